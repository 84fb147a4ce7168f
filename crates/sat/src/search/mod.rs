//! A search: its builder, and its two entry points.

mod optimize;
mod outcome;
mod portfolio;
mod rounds;
mod settings;
mod solve;
mod team;

use alloc::boxed::Box;
use core::{fmt, sync::atomic::AtomicBool};
#[cfg(feature = "std")]
use std::{io::Write, string::ToString, time::Duration};

pub use outcome::{Improvement, Outcome, Status};
#[cfg(test)]
pub use portfolio::Portfolio;
pub use settings::Settings;

use crate::{Algorithm, Assignment, Error, Formula};
#[cfg(feature = "std")]
use crate::{proof, trace::Trace};

/// A search for a model, for a proof that there is none, or for a cheap assignment.
///
/// A search is a series of runs, of local search and of clause learning, whose lengths are counted
/// work. Threads take the runs in order, and the answer is the one that a single thread would reach.
/// So a seed and a flip limit give the same [`Outcome`] on every platform and for every number of
/// threads. The one exception is a search that its time limit, or cancellation, cuts short.
///
/// ```
/// use astragal_sat::{Formula, Search, Status};
///
/// let formula = Formula::from_clauses([[1, 2, 3], [-1, -2, -3], [1, -2, 3], [-1, 2, 3]])?;
/// let outcome = Search::new(7).flip_limit(1000).solve(&formula)?;
/// assert_eq!(outcome.status, Status::Satisfiable);
/// # Ok::<(), astragal_sat::Error>(())
/// ```
#[must_use = "a search does nothing until `solve` or `optimize` is called"]
pub struct Search<'a> {
    settings: Settings<'a>,
}

impl<'a> Search<'a> {
    /// The flip limit of a search that has no limit of either kind and cannot be cancelled.
    pub const DEFAULT_FLIP_LIMIT: u64 = settings::DEFAULT_FLIP_LIMIT;

    /// A search on one thread with the default algorithm.
    pub fn new(seed: u64) -> Self {
        Self { settings: Settings::new(seed) }
    }

    /// Chooses the algorithm of [`Self::solve`]. [`Self::optimize`] has only one.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { settings: Settings { algorithm, ..self.settings } }
    }

    /// Stops after this many flips, over all runs and threads; `u64::MAX` is no limit. Clause
    /// learning counts its work in flips that would take about as long.
    pub fn flip_limit(self, flips: u64) -> Self {
        Self { settings: Settings { flip_limit: Some(flips), ..self.settings } }
    }

    /// Stops this long after the call. It is heard in the preparation too, but for that of a small
    /// formula, and for the linear time that [`Self::optimize`] needs to reach its derandomized start.
    #[cfg(feature = "std")]
    pub fn time_limit(self, time: Duration) -> Self {
        Self { settings: Settings { time_limit: Some(time), ..self.settings } }
    }

    /// Stops, with the best result so far, soon after another thread or the callback sets `flag`.
    /// It is heard in the preparation too, but for that of a small formula. Unlike a limit, it can
    /// end [`Self::optimize`] before the derandomized start, with [`Status::Unknown`].
    pub fn cancel_on(self, flag: &'a AtomicBool) -> Self {
        Self { settings: Settings { cancel: Some(flag), ..self.settings } }
    }

    /// Gives each run this many flips, and at least one, in place of a length that grows from run
    /// to run. `u64::MAX` means no restarts, and so one run on one thread; if that is a local
    /// search, it proves nothing. A learner goes on from run to run, and has restarts of its own.
    pub fn restart_interval(self, flips: u64) -> Self {
        Self { settings: Settings { restart_interval: Some(flips.max(1)), ..self.settings } }
    }

    /// Starts the first run from this assignment, but for the variables that simplification
    /// decides. The result is never worse than it.
    pub fn start_from(self, assignment: &'a Assignment) -> Self {
        Self { settings: Settings { start: Some(assignment), ..self.settings } }
    }

    /// Works on this many runs at once, or with 0 on as many as there are cores. At most 256 threads
    /// are used, at most 8 by [`Self::optimize`], and at most 3 by the default algorithm on a
    /// formula that does not look random.
    #[cfg(feature = "std")]
    pub fn threads(self, threads: usize) -> Self {
        Self { settings: Settings { threads, ..self.settings } }
    }

    /// Calls `callback` with each assignment that is better than all before it, one call at a time.
    /// With several threads the steps vary from search to search; the last cost is the outcome's.
    pub fn on_improvement(self, callback: impl FnMut(&Improvement<'_>) + Send + 'a) -> Self {
        Self { settings: Settings { callback: Some(Box::new(callback)), ..self.settings } }
    }

    /// Looks for an assignment that satisfies every clause, whatever it weighs.
    ///
    /// # Guarantees
    ///
    /// The default algorithm is Las Vegas: it ends with a model or with `Unsatisfiable`, unless a
    /// limit comes first and the status is `Unknown`. The worst case takes exponential time. The
    /// named ones are Monte Carlo, and refute only what unit propagation or 2-SAT does. None is ever
    /// wrong, and a model has passed [`Formula::evaluate`]. Preparation takes linear time, and space
    /// is linear in the formula, plus the learned clauses.
    ///
    /// # Errors
    ///
    /// When the start is not of the formula's size, or the algorithm's parameter is out of range.
    pub fn solve(self, formula: &Formula) -> Result<Outcome, Error> {
        self.validate(formula)?;
        Ok(solve::solve(self.settings, formula, None))
    }

    /// Like [`Self::solve`], and writes to `output` the clauses that it derives. If the status is
    /// `Unsatisfiable` they are a proof of that, for [`proof::check`] or any other checker.
    ///
    /// ```
    /// use astragal_sat::{Formula, Search, Status, proof::{self, Format}};
    ///
    /// let formula = Formula::from_clauses([[1, 2], [1, -2], [-1, 2], [-1, -2]])?;
    /// let mut text = Vec::new();
    /// let outcome = Search::new(1).solve_with_proof(&formula, Format::Lrat, &mut text)?;
    /// assert_eq!(outcome.status, Status::Unsatisfiable);
    /// proof::check(&formula, text, Format::Lrat)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Guarantees
    ///
    /// The outcome is that of [`Self::solve`], and the text too is the same for any number of
    /// threads. DRAT adds little time. LRAT makes it two to four times as long, and keeps a second
    /// copy of the clauses.
    ///
    /// # Errors
    ///
    /// As for [`Self::solve`], and when `output` fails, which ends the search.
    #[cfg(feature = "std")]
    pub fn solve_with_proof(
        self,
        formula: &Formula,
        format: proof::Format,
        mut output: impl Write,
    ) -> Result<Outcome, Error> {
        self.validate(formula)?;
        let (mut trace, mut failure) = (Trace::new(formula, format, &mut output), None);
        let outcome = solve::solve(
            self.settings,
            formula,
            Some(&mut |problem, journal, interrupt| {
                trace.append(problem, journal, interrupt).map_err(|it| failure = Some(it))
                    == Ok(true)
            }),
        );
        let written = failure.map_or_else(|| trace.finish(), Err);
        written
            .map(|()| outcome)
            .map_err(|cause| Error::ProofNotWritten { cause: cause.to_string() })
    }

    /// Looks for an assignment that satisfies the hard clauses and breaks the least soft weight.
    ///
    /// # Guarantees
    ///
    /// Las Vegas and anytime: it ends with `Optimal` or `Unsatisfiable`, both proven, or at a limit
    /// with the best so far. The assignment and its cost have passed [`Formula::evaluate`]. It starts
    /// from [`derandomized`](crate::approx::derandomized), so without hard clauses it reaches at
    /// least the expected weight under any flip or time limit. Preparation takes linear time, and space is linear
    /// in the formula, plus what is learned. A later release may find another assignment, or a better
    /// one, from the same seed.
    ///
    /// # Errors
    ///
    /// As for [`Self::solve`].
    pub fn optimize(self, formula: &Formula) -> Result<Outcome, Error> {
        self.validate(formula)?;
        Ok(optimize::optimize(self.settings, formula))
    }

    fn validate(&self, formula: &Formula) -> Result<(), Error> {
        match (self.settings.start.map(Assignment::variables), formula.variables()) {
            (Some(given), expected) if given != expected => {
                Err(Error::StartSize { given, expected })
            }
            _ => self.settings.algorithm.validate(),
        }
    }
}

impl fmt::Debug for Search<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Search"))
            .field("seed", &self.settings.seed)
            .field("algorithm", &self.settings.algorithm)
            .field("flip_limit", &self.settings.flip_limit)
            .finish_non_exhaustive()
    }
}
