//! The numbers that `prime test` and `factor` work through.

use std::{ffi::OsString, io::Write, ops::ControlFlow, process::ExitCode};

use anyhow::Result;

use super::{Number, expression::split_line};
use crate::{
    input::{Lines, Source, TextOptions},
    output,
};

#[derive(clap::Args)]
pub struct Numbers {
    /// Numbers of up to 65,536 bits, such as 97, 1_000_003 or 0xffff, or expressions with + - * / ^ !
    /// and brackets. With none, or for `-`, they are read from standard input, where white space divides them
    #[arg(value_name = "N", allow_negative_numbers = true)]
    arguments: Vec<OsString>,
    #[command(flatten)]
    text: TextOptions,
}

impl Numbers {
    /// Has `answer` print a line for each number, until it breaks off. A bad token is reported and
    /// passed over. Returns the status that was earned.
    pub fn answer_each(
        mut self,
        answer: impl FnMut(&Number, &mut dyn Write) -> Result<ControlFlow<()>>,
    ) -> Result<ExitCode> {
        if self.arguments.is_empty() {
            self.arguments.push("-".into());
        }
        let mut printer = Printer { stdout: output::stdout(), answer };
        for argument in &self.arguments {
            let flow = match argument == "-" {
                true => printer.read_stdin(&self.text)?,
                false => printer.take(argument.as_encoded_bytes().trim_ascii(), None)?,
            };
            if flow.is_break() {
                break;
            }
        }
        printer.stdout.flush()?;
        Ok(output::earned())
    }
}

struct Printer<W, F> {
    stdout: W,
    answer: F,
}

impl<W: Write, F: FnMut(&Number, &mut dyn Write) -> Result<ControlFlow<()>>> Printer<W, F> {
    fn read_stdin(&mut self, options: &TextOptions) -> Result<ControlFlow<()>> {
        self.stdout.flush()?;
        let mut lines = Lines::open(&Source::Stdin, &options.without_advice())?;
        while let Some(batch) = lines.next_batch()? {
            for (line, &line_number) in batch.lines.iter().zip(&batch.numbers) {
                for token in split_line(line) {
                    if self.take(token, Some(line_number))?.is_break() {
                        return Ok(ControlFlow::Break(()));
                    }
                }
            }
            self.stdout.flush()?;
        }
        Ok(ControlFlow::Continue(()))
    }

    fn take(&mut self, token: &[u8], line_number: Option<u64>) -> Result<ControlFlow<()>> {
        let parsed = Number::parse(token);
        // Earlier answers should neither wait for a slow one nor come after a later message.
        if !matches!(parsed, Ok(Number::Narrow(n)) if n >> 96 == 0) {
            self.stdout.flush()?;
        }
        match (parsed, line_number) {
            (Ok(number), _) => return (self.answer)(&number, &mut self.stdout),
            (Err(bad), None) => output::report(bad),
            (Err(bad), Some(at)) => {
                output::report(format_args!("{}: {bad}", Source::Stdin.line(at)));
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
