//! The choice of algorithm for satisfiability.

use crate::Error;

/// How [`Search::solve`](crate::Search::solve) looks for a model.
///
/// # Guarantees
///
/// The default is Las Vegas: given time, it finds a model or shows that there is none. Each of the
/// rest is Monte Carlo with one-sided error: a model is always right, and a search may miss one.
/// Two have a proven chance of success, given in [`bounds`](crate::bounds). The others are
/// heuristics without a bound, and far faster in practice. Space is linear in the formula.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The exact algorithm for 2-SAT. Otherwise clause learning beside probSAT and clause weighting:
    /// mostly learning, unless the formula looks uniformly random. A later release may find another
    /// model from the same seed, which no named algorithm will.
    #[default]
    Auto,
    /// Flips a uniform literal of a broken clause, and restarts after 3n flips for n variables.
    /// See [`schoening_success`](crate::bounds::schoening_success).
    Schoening,
    /// The same walk without restarts, and so on one thread, for 2-SAT.
    /// See [`papadimitriou_success`](crate::bounds::papadimitriou_success).
    Papadimitriou,
    /// Flips a literal of a broken clause that breaks the fewest others; but if each breaks some,
    /// then with chance `noise` a uniform one.
    WalkSat {
        /// From 0 to 1. `None` chooses by the length of the clauses.
        noise: Option<f64>,
    },
    /// Flips a literal of a broken clause with a chance that falls with the number that it breaks.
    ProbSat {
        /// Makes that chance proportional to `base` to the minus that number, for a base of at
        /// least 1. `None` chooses a function by the length of the clauses.
        base: Option<f64>,
    },
    /// Descends greedily, and makes the clauses that are broken in a local minimum weigh more.
    ClauseWeighting,
}

impl Algorithm {
    pub(super) fn validate(self) -> Result<(), Error> {
        match self {
            Self::WalkSat { noise: Some(noise) } if !(0.0..=1.0).contains(&noise) => {
                Err(Error::InvalidNoise(noise))
            }
            Self::ProbSat { base: Some(base) } if !(1.0..f64::INFINITY).contains(&base) => {
                Err(Error::InvalidBase(base))
            }
            _ => Ok(()),
        }
    }
}
