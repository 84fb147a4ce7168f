//! `astragal search`: every occurrence of many fixed strings, or the lines that have one.
//!
//! The files are cut into `parts`, which `threads` hand to `scan`. What is `found` there goes to
//! `print` in order.

mod format;
mod found;
mod map;
mod options;
mod parts;
mod patterns;
mod print;
mod scan;
mod select;
mod threads;

use std::{process::ExitCode, thread};

use anyhow::{Result, ensure};
use astragal_strings::PatternSet;
pub use options::Options;

use crate::{input::Source, output};
use options::Report;
use print::Printer;
use scan::Search;

pub fn run(options: Options) -> Result<ExitCode> {
    ensure!(
        !(options.lists.is_empty() && options.patterns.is_empty()),
        "no pattern was given: put -e before a pattern, or --file before a list of them"
    );
    let reads_stdin =
        options.files.contains(&Source::Stdin) || options.files.is_empty() && !options.recursive;
    ensure!(
        !(options.lists.contains(&Source::Stdin) && reads_stdin),
        "standard input cannot hold both the patterns and the text: name a file for one of them"
    );
    let set = patterns::read(&options)?;
    if set.is_empty() {
        output::warn("the list of patterns is empty, so nothing can match");
    }
    output::earn(1);
    if is_hopeless(&set, &options) {
        return Ok(output::earned());
    }
    let threads = match options.threads {
        0 => thread::available_parallelism().map_or(1, usize::from),
        threads => threads.into(),
    };
    let (search, mut printer) = (Search::new(&set, &options), Printer::new(&set, &options));
    let parts = parts::all(&options, search.part_len(), threads);
    threads::run(&search, parts, threads, &mut printer)?;
    Ok(if printer.has_answer() { ExitCode::SUCCESS } else { output::earned() })
}

/// Where plainly no line can be selected, grep opens no file and prints no count.
fn is_hopeless(set: &PatternSet, options: &Options) -> bool {
    let selects_none = if options.invert_match {
        let matches_all = !set.is_empty() && patterns::of(set).all(<[u8]>::is_empty);
        matches_all && !options.whole_words && !options.whole_lines
    } else {
        set.is_empty()
    };
    options.lines
        && options.report() != Report::FilesWithoutMatch
        && (selects_none || options.max_count == Some(0))
}
