//! One question to a [`Solver`](crate::Solver), and its answers.

use alloc::vec::Vec;
use core::{fmt, iter::FusedIterator, sync::atomic::AtomicBool};
#[cfg(feature = "std")]
use std::time::Duration;

use super::state::{State, literal};
use crate::{Assignment, Error, interrupt::Interrupt, learner::Verdict};

/// What a [`Solver`](crate::Solver) has found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// A model of the clauses and the assumptions, with a value for every variable.
    Satisfiable(Assignment),
    /// The failed assumptions, in the order given: the clauses have no model with even these alone.
    /// They need not be the fewest. If there are none, the clauses have no model at all.
    Unsatisfiable(Vec<i32>),
    /// A limit came first. The next search goes on from what this one learned.
    Unknown,
}

impl Answer {
    /// The model, if there is one.
    pub fn into_model(self) -> Option<Assignment> {
        if let Self::Satisfiable(model) = self { Some(model) } else { None }
    }
}

/// The assumptions and limits of one search. See [`Solver::query`](crate::Solver::query).
#[must_use = "a query does nothing until `solve` or `models` is called"]
pub struct Query<'a> {
    state: &'a mut State,
    assumptions: Vec<i32>,
    /// The learner's count at which to stop.
    conflicts: u64,
    interrupt: Interrupt<'a>,
}

impl<'a> Query<'a> {
    pub(super) fn new(state: &'a mut State) -> Self {
        Self {
            state,
            assumptions: Vec::new(),
            conflicts: u64::MAX,
            interrupt: Interrupt::default(),
        }
    }

    /// Requires these literals too, for this search alone.
    pub fn assuming(mut self, literals: &[i32]) -> Self {
        self.assumptions.extend_from_slice(literals);
        self
    }

    /// Gives up after more conflicts than this. This limit is the same on every machine.
    pub fn conflict_limit(self, conflicts: u64) -> Self {
        let last = self.state.learner.conflicts.saturating_add(conflicts);
        Self { conflicts: last.saturating_add(1), ..self }
    }

    /// Stops this long from now.
    ///
    /// A series of searches always advances, however short their limits. After a search whose time
    /// ran out before it had achieved anything, the next may overrun by a few milliseconds, and
    /// each further one by twice as much: at worst by a few passes over the formula.
    #[cfg(feature = "std")]
    pub fn time_limit(self, time: Duration) -> Self {
        Self { interrupt: self.interrupt.within(time), ..self }
    }

    /// Stops soon after another thread sets `flag`, whatever earlier searches achieved.
    pub fn cancel_on(self, flag: &'a AtomicBool) -> Self {
        Self { interrupt: self.interrupt.on(flag), ..self }
    }

    /// Looks for one model.
    ///
    /// # Errors
    ///
    /// When an assumption is 0 or past [`Formula::MAX_VARIABLES`](crate::Formula::MAX_VARIABLES).
    pub fn solve(mut self) -> Result<Answer, Error> {
        let assumed = self.state.rename(&self.assumptions)?;
        Ok(self.answer(&assumed))
    }

    /// Lists models: one for each way in which models set `variables`. The limits are for the whole
    /// list, and the solver's clauses have the same models afterwards.
    ///
    /// ```
    /// let mut solver = astragal_sat::Solver::new(1);
    /// solver.add(&[1, 2])?;
    /// solver.add(&[3, 4, 5])?;
    /// assert_eq!(solver.query().models(1..=2)?.count(), 3);
    ///
    /// // A limit ends the list too, so keep it, and ask why it ended.
    /// let mut models = solver.query().assuming(&[-1]).conflict_limit(1000).models(1..=5)?;
    /// assert_eq!(models.by_ref().count(), 7);
    /// assert!(models.is_complete());
    /// # Ok::<(), astragal_sat::Error>(())
    /// ```
    ///
    /// # Guarantees
    ///
    /// Las Vegas. A clause rules out each model for as long as the list lives, so space grows with
    /// their number, and so does the time for each.
    ///
    /// # Errors
    ///
    /// As for [`Self::solve`], for the variables too.
    pub fn models(self, variables: impl IntoIterator<Item = i32>) -> Result<Models<'a>, Error> {
        let mut variables = Vec::from_iter(variables);
        variables.sort_unstable_by_key(|variable| variable.unsigned_abs());
        variables.dedup_by_key(|variable| variable.unsigned_abs());
        let shown = variables.iter().copied().zip(self.state.rename(&variables)?).collect();
        let mut assumed = self.state.rename(&self.assumptions)?;
        assumed.push(self.state.clauses.new_variable()?);
        Ok(Models { query: self, assumed, shown, ending: None })
    }

    /// `assumed` begins with the assumptions, in the learner's numbering.
    pub(super) fn answer(&mut self, assumed: &[i32]) -> Answer {
        match self.state.solve(assumed, self.conflicts, self.interrupt) {
            None => Answer::Unknown,
            Some(Verdict::Satisfiable) => Answer::Satisfiable(self.state.model(assumed)),
            Some(Verdict::Unsatisfiable(failed)) => {
                let mut failed = alloc::collections::BTreeSet::from_iter(failed);
                let pairs = self.assumptions.iter().zip(assumed);
                let failing = pairs.filter(|&(_, &ours)| failed.remove(&literal(ours)));
                Answer::Unsatisfiable(failing.map(|(&given, _)| given).collect())
            }
        }
    }
}

impl fmt::Debug for Query<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Query");
        fields.field("assumptions", &self.assumptions).finish_non_exhaustive()
    }
}

/// The models of a [`Query`], found one at a time.
#[derive(Debug)]
pub struct Models<'a> {
    query: Query<'a>,
    /// The last is the variable under which earlier models are ruled out.
    assumed: Vec<i32>,
    /// The variables that tell models apart, as the caller and as the learner number them.
    shown: Vec<(i32, i32)>,
    /// Once it has ended, whether that was for want of models.
    ending: Option<bool>,
}

impl Models<'_> {
    /// Whether the list has ended because there are no more models, and not at a limit.
    pub fn is_complete(&self) -> bool {
        self.ending == Some(true)
    }

    fn guard(&self) -> i32 {
        self.assumed[self.assumed.len() - 1]
    }
}

impl Iterator for Models<'_> {
    type Item = Assignment;

    fn next(&mut self) -> Option<Assignment> {
        self.ending.is_none().then_some(())?;
        let model = match self.query.answer(&self.assumed) {
            Answer::Satisfiable(model) => model,
            other => {
                self.ending = Some(other != Answer::Unknown);
                return None;
            }
        };
        let differs = |&(given, ours): &(i32, i32)| if model.is_true(given) { -ours } else { ours };
        let clause =
            Vec::from_iter(self.shown.iter().map(differs).chain([-self.guard()]).map(literal));
        let learner = &mut self.query.state.learner;
        learner.restore(clause.iter().copied());
        clause.iter().for_each(|&literal| learner.freeze(literal));
        learner.add(&clause);
        Some(model)
    }
}

impl FusedIterator for Models<'_> {}

impl Drop for Models<'_> {
    fn drop(&mut self) {
        let retired = literal(-self.guard());
        let state = &mut *self.query.state;
        state.learner.grow(state.clauses.variables());
        state.learner.add(&[retired]);
    }
}
