//! Bounds on counts and on weighted sums of literals, as clauses.

mod adder;
mod diagram;
mod inequality;
mod network;
mod output;
mod product;

use alloc::vec::Vec;

use crate::{Error, Formula, Weight};
use output::Output;

/// A bound on how many literals are true, or on the sum of their coefficients.
///
/// A literal counts as often as it is given, and may stand beside its negation. Coefficients may be
/// zero or negative, and sums never overflow. A constraint that cannot hold is no error: it makes
/// the formula unsatisfiable.
///
/// ```
/// use astragal_sat::{Constraint, Formula, Search};
///
/// let mut formula = Formula::new();
/// formula.declare_variables(4)?;
/// formula.add_constraint(&Constraint::exactly(2, 1..=4))?;
/// formula.add_constraint(&Constraint::sum_equals(9, [(2, 1), (3, 2), (5, 3), (7, 4)]))?;
/// let model = Search::new(1).solve(&formula)?.assignment.unwrap();
/// assert!(model.literals().take(4).eq([1, -2, -3, 4]));
/// # Ok::<(), astragal_sat::Error>(())
/// ```
///
/// # Guarantees
///
/// Deterministic. Values of the constraint's variables extend to a model of its clauses just if they
/// meet it. Each bound on n variables is encoded by itself, so an equation takes two:
///
/// | bound | encoding | clauses |
/// | --- | --- | --- |
/// | at least one | a clause | 1 |
/// | at most one | pairs up to n = 7, and then rows and columns | 2n + O(√n) |
/// | k or n − k, with k ≤ n / 2 | a sorting network, cut off at k | O(n log² k) |
/// | a sum | a decision diagram, if 65,536 + 32n nodes are enough | at most 2 a node |
/// | any other sum | adders | about 14 for each 1 bit of the coefficients |
///
/// Except with adders, unit propagation finds every literal that a bound and a partial assignment
/// imply. Later releases may choose other clauses and helpers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint {
    terms: Vec<(i64, i32)>,
    least: Option<i128>,
    most: Option<i128>,
}

impl Constraint {
    /// No two of the literals are true.
    pub fn at_most_one(literals: impl IntoIterator<Item = i32>) -> Self {
        Self::at_most(1, literals)
    }

    /// One of the literals is true, and no other.
    pub fn exactly_one(literals: impl IntoIterator<Item = i32>) -> Self {
        Self::exactly(1, literals)
    }

    /// At most `count` of the literals are true.
    pub fn at_most(count: usize, literals: impl IntoIterator<Item = i32>) -> Self {
        Self { terms: ones(literals), least: None, most: Some(count as i128) }
    }

    /// At least `count` of the literals are true.
    pub fn at_least(count: usize, literals: impl IntoIterator<Item = i32>) -> Self {
        Self { terms: ones(literals), least: Some(count as i128), most: None }
    }

    /// Exactly `count` of the literals are true.
    pub fn exactly(count: usize, literals: impl IntoIterator<Item = i32>) -> Self {
        Self { least: Some(count as i128), ..Self::at_most(count, literals) }
    }

    /// The terms (coefficient, literal) whose literals are true sum to at most `bound`.
    pub fn sum_at_most(bound: i64, terms: impl IntoIterator<Item = (i64, i32)>) -> Self {
        Self { terms: terms.into_iter().collect(), least: None, most: Some(bound.into()) }
    }

    /// The terms (coefficient, literal) whose literals are true sum to at least `bound`.
    pub fn sum_at_least(bound: i64, terms: impl IntoIterator<Item = (i64, i32)>) -> Self {
        Self { terms: terms.into_iter().collect(), least: Some(bound.into()), most: None }
    }

    /// The terms (coefficient, literal) whose literals are true sum to exactly `bound`.
    pub fn sum_equals(bound: i64, terms: impl IntoIterator<Item = (i64, i32)>) -> Self {
        Self { least: Some(bound.into()), ..Self::sum_at_most(bound, terms) }
    }

    /// The literals as they were given, which may be invalid.
    pub(crate) fn literals(&self) -> impl Iterator<Item = i32> + Clone {
        self.terms.iter().map(|&(_, literal)| literal)
    }

    /// The clauses, with helpers above the `taken` variables and the constraint's own.
    fn encode(&self, taken: usize) -> Result<Formula, Error> {
        let mut output = Output(Formula::new());
        output.0.declare_variables(taken.max(self.highest_variable()))?;
        if self.literals().any(|literal| literal == 0) {
            return Err(Error::ZeroLiteral);
        }
        for (sign, bound) in [(-1, self.least), (1, self.most)] {
            let Some(bound) = bound else { continue };
            let terms = self.terms.iter().map(|term| (sign * i128::from(term.0), term.1));
            inequality::at_most(sign * bound, terms, &mut output)?;
        }
        Ok(output.0)
    }

    /// The same bounds and coefficients for other literals.
    pub(crate) fn with_literals(&self, literals: Vec<i32>) -> Self {
        let terms = self.terms.iter().zip(literals).map(|(term, literal)| (term.0, literal));
        Self { terms: terms.collect(), ..*self }
    }

    fn highest_variable(&self) -> usize {
        self.literals().map(i32::unsigned_abs).max().unwrap_or(0) as usize
    }
}

fn ones(literals: impl IntoIterator<Item = i32>) -> Vec<(i64, i32)> {
    literals.into_iter().map(|literal| (1, literal)).collect()
}

impl Formula {
    /// Adds hard clauses that enforce a constraint, and declares its variables.
    ///
    /// **Declare your own variables first**, with [`Self::declare_variables`], or take each from
    /// [`Self::new_variable`]. The clauses may use helper variables, which get the next numbers above
    /// [`Self::variables`] and the constraint's own. A later clause that means something else by such
    /// a number changes the formula's meaning, and nothing can detect that.
    ///
    /// # Errors
    ///
    /// When a literal is 0, or a limit of this type would be passed. The formula stays as it was.
    pub fn add_constraint(&mut self, constraint: &Constraint) -> Result<(), Error> {
        let encoding = constraint.encode(self.variables())?;
        self.reserve_weighted(encoding.clauses.len(), encoding.clauses.items().len())?;
        encoding.clauses.iter().try_for_each(|clause| self.add_weighted(Weight::Hard, clause))?;
        self.declare_variables(encoding.variables())
    }
}
