//! `astragal sat solve --proof`: the file that takes the proof.

use std::{io, path::Path, slice};

use anyhow::{Result, ensure};
use astragal_sat::{Error, Formula, Outcome, Search, Status, proof::Format};
use same_file::Handle;

use super::check::PACKINGS;
use crate::{input::Source, output::Destination};

/// Fails now, rather than after the search, if the proof could not be written.
pub fn destination(path: &Path, formula: &Source) -> Result<(Destination, Format)> {
    // Replacing the file that standard output goes to would lose the answer.
    let is_stdout = Handle::stdout().is_ok_and(|it| Source::File(path.into()).is_same_file(&it));
    ensure!(
        path != Path::new("-") && !is_stdout,
        "--proof takes a file of its own, since standard output has the answer"
    );
    let file = Destination::File(path.into());
    file.check_against(slice::from_ref(formula), "the formula")?;
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    ensure!(
        !PACKINGS.contains(&&*extension),
        "{}: a proof is written as plain text; leave off .{extension}, and compress it afterwards",
        path.display()
    );
    let is_lrat = extension == "lrat";
    Ok((file, if is_lrat { Format::Lrat } else { Format::Drat }))
}

/// A search that ends without an answer leaves the file as it was.
pub fn solve(
    search: Search<'_>,
    formula: &Formula,
    file: &Destination,
    format: Format,
) -> Result<Outcome> {
    let mut unanswered = None;
    let mut answered = None;
    let written = file.write(|output| match search.solve_with_proof(formula, format, output) {
        Ok(outcome) if outcome.status == Status::Unknown => {
            unanswered = Some(outcome);
            Err(io::ErrorKind::TimedOut.into())
        }
        Ok(outcome) => {
            answered = Some(outcome);
            Ok(())
        }
        Err(Error::ProofNotWritten { cause, .. }) => Err(io::Error::other(cause)),
        Err(error) => Err(io::Error::other(error)),
    });
    unanswered.map_or_else(|| written.map(|()| answered.expect("the search has run")), Ok)
}
