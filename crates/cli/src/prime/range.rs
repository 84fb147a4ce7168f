//! `astragal prime list` and `prime count`.

use std::{ffi::OsString, io::Write, ops::RangeInclusive, process::ExitCode};

use anyhow::{Context, Result, anyhow};
use astragal_number_theory::{prime_count_in, primes_in};

use super::number::Number;
use crate::{output, quote::quote};

#[derive(clap::Args)]
#[command(allow_missing_positional = true, allow_negative_numbers = true)]
pub struct Range {
    /// The first number [default: 0]
    #[arg(value_name = "FROM")]
    first: Option<OsString>,
    /// The last number, below 2^64. Either may be an expression, such as 1e9 or 10^18+10^6
    #[arg(value_name = "TO")]
    last: OsString,
}

impl Range {
    fn numbers(&self) -> Result<RangeInclusive<u64>> {
        let first = self.first.as_ref().map_or(Ok(0), end).context("FROM")?;
        let last = end(&self.last).context("TO")?;
        if first > last {
            output::warn("FROM is above TO, so the range is empty");
        }
        Ok(first..=last)
    }

    pub fn list(&self) -> Result<ExitCode> {
        let (mut stdout, mut digits) = (output::stdout(), itoa::Buffer::new());
        for prime in primes_in(self.numbers()?) {
            stdout.write_all(digits.format(prime).as_bytes())?;
            stdout.write_all(b"\n")?;
        }
        stdout.flush()?;
        Ok(ExitCode::SUCCESS)
    }

    pub fn count(&self) -> Result<ExitCode> {
        let mut stdout = output::stdout();
        writeln!(stdout, "{}", prime_count_in(self.numbers()?)?)?;
        stdout.flush()?;
        Ok(ExitCode::SUCCESS)
    }
}

fn end(argument: &OsString) -> Result<u64> {
    let token = argument.as_encoded_bytes().trim_ascii();
    let word = match Number::parse_scientific(token).map_err(|bad| anyhow!("{bad}"))? {
        Number::Narrow(value) => u64::try_from(value).ok(),
        Number::Big(_) => None,
    };
    word.with_context(|| format!("{} is not below 2^64", quote(token)))
}
