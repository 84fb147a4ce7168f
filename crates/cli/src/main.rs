//! The `astragal` command. It parses arguments, reads files, calls a library crate and prints.

mod bloom;
mod factor;
mod input;
mod memory;
mod mph;
mod output;
mod prime;
mod quote;
mod sat;
mod search;
mod seconds;
mod size;
mod source;

use std::{
    io::{self, Write},
    process::ExitCode,
};

use anyhow::{Result, bail};
use clap::{CommandFactory, Parser, error::ErrorKind};
use clap_complete::Shell;

/// Randomized algorithms, put to work on files.
///
/// No FILE, or `-`, means standard input. An error exits with status 2.
#[derive(Parser)]
#[command(name = "astragal", version)]
#[command(after_help = "\
Examples:
  astragal bloom build passwords.txt -o passwords.bloom
  astragal search -f tokens.txt app.log
  astragal factor 18446744073709551617

`astragal help COMMAND` has more.")]
enum Command {
    /// Build, query and merge Bloom filters
    #[command(subcommand)]
    Bloom(bloom::Command),
    /// Build and query minimal perfect hash functions
    #[command(subcommand)]
    Mph(mph::Command),
    /// Find many fixed strings: every occurrence, or the lines as grep -F does
    Search(search::Options),
    /// Test, generate, list and count primes
    #[command(subcommand)]
    Prime(prime::Command),
    /// Print the prime factors of numbers
    Factor(factor::Options),
    /// Solve SAT and MaxSAT formulas, and check models and proofs
    #[command(subcommand)]
    Sat(sat::Command),
    /// Print the script that completes this command in a shell
    #[command(after_help = "Example:\n  source <(astragal completions bash)")]
    Completions {
        /// The shell that will run the script
        shell: Shell,
    },
}

fn main() -> ExitCode {
    parse().and_then(run).unwrap_or_else(|error| {
        let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
        if causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe) {
            return output::earned();
        }
        output::report(format_args!("{error:#}"));
        ExitCode::from(2)
    })
}

/// Help is shown in full, but a mistake in the arguments is one line, like any other error.
fn parse() -> Result<Command> {
    Command::try_parse().or_else(|error| {
        if !error.use_stderr()
            || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand
        {
            error.exit();
        }
        let text = error.to_string();
        let lines = text.trim_start_matches("error: ").lines().map(str::trim);
        let cause =
            lines.take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
        let cause = cause.filter(|line| !line.is_empty() && !line.starts_with("tip: to pass"));
        bail!("{} (see --help)", cause.collect::<Vec<_>>().join(" ").replace(" tip:", ";"))
    })
}

fn run(command: Command) -> Result<ExitCode> {
    memory::is_for(match command {
        Command::Bloom(_) => "the filter",
        Command::Mph(_) => "the table and its keys",
        Command::Search(_) => "the patterns",
        Command::Prime(_) | Command::Factor(_) => "the numbers",
        Command::Sat(sat::Command::Check(_)) => "the formula and its model or proof",
        Command::Sat(_) => "the formula",
        Command::Completions { .. } => "the script",
    });
    match command {
        Command::Bloom(command) => bloom::run(command),
        Command::Mph(command) => mph::run(command),
        Command::Search(options) => search::run(options),
        Command::Prime(command) => prime::run(command),
        Command::Factor(options) => factor::run(options),
        Command::Sat(command) => sat::run(command),
        Command::Completions { shell } => {
            // The generator would panic on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "astragal", &mut script);
            let mut stdout = output::stdout();
            stdout.write_all(&script).and_then(|()| stdout.flush())?;
            Ok(ExitCode::SUCCESS)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arguments_are_consistent_and_every_command_has_an_example() {
        fn check(command: &clap::Command) {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            assert!(help.contains("Example"), "{command}");
            command.get_subcommands().for_each(check);
        }
        Command::command().debug_assert();
        check(&Command::command());
    }
}
