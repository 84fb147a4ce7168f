//! A learner, and the caller's clauses in its numbering.

use alloc::vec::Vec;
use core::cell::Cell;

use crate::{
    Assignment, Error, Formula,
    formula::highest_variable,
    interrupt::Interrupt,
    learner::{Budget, Learner, Options, Verdict},
    problem::Literal,
};

#[derive(Clone)]
pub struct State {
    pub learner: Learner,
    /// For each of the caller's variables, ours or 0. Those of ours that nobody has are helpers.
    numbers: Vec<i32>,
    /// Models are checked against these. The learner gets them as it needs them.
    pub clauses: Formula,
    /// How many of their literals the learner has been warned of, and how many clauses it has.
    restored: usize,
    loaded: usize,
    /// The polls for which the next search may overrun its deadline.
    grace: u64,
}

/// The learner's form of a literal in our numbering.
pub fn literal(ours: i32) -> Literal {
    Literal::new(ours.unsigned_abs() as usize - 1, ours > 0)
}

impl State {
    pub fn new(seed: u64) -> Self {
        let learner = Learner::new(seed, Options::default());
        let clauses = Formula::new();
        Self { learner, numbers: Vec::new(), clauses, restored: 0, loaded: 0, grace: 0 }
    }

    pub fn variables(&self) -> usize {
        self.numbers.len()
    }

    pub fn declare(&mut self, variables: usize) -> Result<(), Error> {
        if variables > Formula::MAX_VARIABLES {
            return Err(Error::TooManyVariables);
        }
        let more = variables.saturating_sub(self.numbers.len());
        self.numbers.try_reserve(more).map_err(|_| Error::OutOfMemory)?;
        self.numbers.resize(self.numbers.len() + more, 0);
        Ok(())
    }

    /// The caller's literals in our numbering.
    pub fn rename(&mut self, literals: &[i32]) -> Result<Vec<i32>, Error> {
        if literals.contains(&0) {
            return Err(Error::ZeroLiteral);
        }
        self.declare(highest_variable(literals))?;
        let rename = |&literal: &i32| {
            let number = &mut self.numbers[literal.unsigned_abs() as usize - 1];
            if *number == 0 {
                *number = self.clauses.new_variable()?;
            }
            Ok(*number * literal.signum())
        };
        literals.iter().map(rename).collect()
    }

    /// Searches until the learner's count of conflicts reaches `conflicts`.
    ///
    /// Some passes start over after an interrupt, so a series of deadlines that are all shorter than
    /// one of those would get nowhere. Each search that was in vain doubles the grace of the next.
    pub fn solve(
        &mut self,
        assumptions: &[i32],
        conflicts: u64,
        interrupt: Interrupt<'_>,
    ) -> Option<Verdict> {
        let (before, grace, late_polls) = (self.progress(), self.grace, Cell::new(0));
        let poll = || {
            late_polls.set(late_polls.get() + u64::from(interrupt.is_late()));
            late_polls.get() > grace || interrupt.is_cancelled()
        };
        let mut budget = Budget::until(&poll);
        budget.conflicts = conflicts;
        let verdict = self.load(&mut budget).and_then(|()| {
            self.learner.assume(&Vec::from_iter(assumptions.iter().copied().map(literal)));
            self.learner.solve(&mut budget)
        });
        let was_in_vain = verdict.is_none() && self.progress() == before;
        self.grace = if was_in_vain && late_polls.get() > grace { 2 * grace + 1 } else { 0 };
        verdict
    }

    /// Counts of the work that no later search does again.
    fn progress(&self) -> (usize, usize, u64) {
        (self.restored, self.loaded, self.learner.conflicts)
    }

    fn load(&mut self, budget: &mut Budget<'_>) -> Option<()> {
        let (clauses, learner) = (&self.clauses.clauses, &mut self.learner);
        learner.grow_within(self.clauses.variables(), budget).then_some(())?;
        let ticks = learner.ticks;
        learner.restore(
            (clauses.items()[self.restored..].iter())
                .take_while(|_| !budget.is_interrupted_after(1, ticks))
                .inspect(|_| self.restored += 1)
                .copied()
                .map(literal),
        );
        let mut literals = Vec::new();
        while self.loaded < clauses.len() {
            learner.ticks += 2;
            (!budget.is_interrupted(learner.ticks)).then_some(())?;
            literals.clear();
            literals.extend(clauses[self.loaded].iter().copied().map(literal));
            if Literal::normalize(&mut literals) {
                learner.add(&literals);
            }
            self.loaded += 1;
        }
        Some(())
    }

    /// The model of the last search, in the caller's numbering. None is returned but through this.
    pub fn model(&self, assumptions: &[i32]) -> Assignment {
        let ours = Assignment::from_iter(self.learner.assignment());
        let is_assumed = assumptions.iter().all(|&assumed| ours.is_true(assumed));
        assert!(is_assumed && self.clauses.is_satisfied_by(&ours), "the checker rejects a model");
        self.numbers.iter().map(|&number| ours.is_true(number)).collect()
    }
}
