//! Where an encoding takes its helper variables from, and puts its clauses.

use alloc::vec::Vec;

use crate::{Error, Formula};

/// The clauses so far, in a formula whose variables include those that are taken.
pub struct Output(pub Formula);

impl Output {
    pub fn variable(&mut self) -> Result<i32, Error> {
        self.0.new_variable()
    }

    pub fn variables(&mut self, count: usize) -> Result<Vec<i32>, Error> {
        (0..count).map(|_| self.variable()).collect()
    }

    pub fn add(&mut self, literals: &[i32]) -> Result<(), Error> {
        self.0.add(literals)
    }

    /// Adds the clause of those literals that are there.
    pub fn add_some(&mut self, literals: [Option<i32>; 3]) -> Result<(), Error> {
        let (mut clause, mut len) = ([0; 3], 0);
        for literal in literals.into_iter().flatten() {
            clause[len] = literal;
            len += 1;
        }
        self.add(&clause[..len])
    }
}
