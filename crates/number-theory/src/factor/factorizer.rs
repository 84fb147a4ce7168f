//! The public calls, and the loop over the pieces of a number.

use alloc::{vec, vec::Vec};
use core::{fmt, sync::atomic::AtomicBool};

use astragal_rng::{DefaultRng, Rng, fresh_seed};

use super::{
    budget::{Budget, DEFAULT_EFFORT},
    control::{Control, Progress},
    divisor::remove,
    factorization::Factorization,
    ladder::Ladder,
    perfect_power, quadratic_sieve, trial,
};
use crate::{Natural, Operand, is_prime};

/// Every number of 80 digits has at most this many bits.
const DEFAULT_SIEVE_BITS: u64 = 266;

/// The prime factors of `n`.
///
/// ```
/// # use astragal_number_theory::factor;
/// assert_eq!(factor(360u64).prime_powers(), [(2, 3), (3, 2), (5, 1)]);
/// assert!(factor((1u128 << 64) + 1).primes().eq(&[274_177, 67_280_421_310_721]));
/// ```
///
/// It chooses by size among trial division, perfect powers, Pollard's rho and p − 1, elliptic curves
/// (ECM) and the self-initialising quadratic sieve (SIQS). [`Factorizer`] has the options.
///
/// # Guarantees
///
/// Las Vegas, and complete up to 80 digits, which can take minutes. It seeds itself, so that no input
/// is always slow. A longer composite gets [`DEFAULT_EFFORT`], and may leave an
/// [`unfinished`](Factorization::unfinished) part. Each factor has passed
/// [`primality`](crate::primality), with its chance of error, and the result has been multiplied back.
///
/// With p the second largest prime factor, it is expected on heuristic grounds to take the lesser of
/// exp(√(2 ln p ln ln p)) and exp(√(ln n ln ln n)) steps. Below 2¹²⁸, should all else fail, it falls
/// back on trial division. The sieve holds about 100 MB at 80 digits. Not constant-time.
/// Which parts are left unfinished may change from one release to the next.
#[doc(alias = "factorize", alias = "factorint", alias = "siqs", alias = "ecm")]
pub fn factor<N: Natural>(n: impl Operand<N>) -> Factorization<N> {
    Factorizer::new().factor(n)
}

/// [`factor`] with a chosen generator, and with `effort` as the bound on all its work.
///
/// `effort` bounds the work on pieces of more than 128 bits. It is a count of operations, so the
/// time is roughly in proportion to it; see [`DEFAULT_EFFORT`]. A piece is sieved only if the effort
/// covers what that is expected to cost. Trial division and one primality test come on top, as do
/// smaller pieces, which are always finished.
///
/// # Guarantees
///
/// Those of [`factor`], but complete only below 2¹²⁸. It takes one word from `rng`, and the same word
/// and effort give the same answer on every platform, finished or not.
pub fn factor_with<N: Natural>(
    rng: &mut (impl Rng + ?Sized),
    n: impl Operand<N>,
    effort: u64,
) -> Factorization<N> {
    Factorizer::new().seed(rng.next_u64()).effort(effort).sieve_up_to(0).factor(n)
}

/// [`factor`] with options: how far to go, when to stop, and whom to tell.
///
/// ```
/// use std::time::Duration;
///
/// use astragal_number_theory::Factorizer;
///
/// # #[cfg(feature = "std")] {
/// let factorizer = Factorizer::new().time_limit(Duration::from_secs(60));
/// let found = factorizer.factor(u128::MAX);
/// assert_eq!((found.primes().count(), found.unfinished()), (9, None));
/// # }
/// ```
///
/// # Guarantees
///
/// Those of [`factor`]. Unless it is stopped, a seed gives the same answer on every platform and on
/// any number of threads. A stop is noticed within a fraction of a second, except during a primality
/// test, and pieces of up to 128 bits are finished all the same.
#[derive(Clone, Copy)]
#[must_use]
pub struct Factorizer<'a> {
    seed: Option<u64>,
    effort: u64,
    sieve_bits: u64,
    #[cfg(feature = "std")]
    time_limit: Option<core::time::Duration>,
    control: Control<'a>,
}

impl<'a> Factorizer<'a> {
    /// The options of [`factor`].
    pub fn new() -> Self {
        Self {
            seed: None,
            effort: DEFAULT_EFFORT,
            sieve_bits: DEFAULT_SIEVE_BITS,
            #[cfg(feature = "std")]
            time_limit: None,
            control: Control::default(),
        }
    }

    /// Fixes the draws, which decide the time and what is left unfinished. By default each call
    /// takes a seed from the system.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Finishes each composite of up to `bits` bits, whatever it costs. The default is 266, for 80
    /// digits. The sieve goes no further than 333, for 100 digits, which takes hours.
    pub fn sieve_up_to(self, bits: u64) -> Self {
        Self { sieve_bits: bits.min(quadratic_sieve::MAX_BITS), ..self }
    }

    /// Bounds the work on the composites that are longer than that. See [`DEFAULT_EFFORT`].
    pub fn effort(self, effort: u64) -> Self {
        Self { effort, ..self }
    }

    /// Stops each call after this long, with what it has found.
    #[cfg(feature = "std")]
    pub fn time_limit(self, limit: core::time::Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Stops once `flag` is set, with what it has found.
    pub fn cancel_on(mut self, flag: &'a AtomicBool) -> Self {
        self.control.cancel = Some(flag);
        self
    }

    /// Calls `report` between the steps of the work on a composite of more than 128 bits.
    pub fn on_progress(mut self, report: &'a (dyn Fn(Progress) + Sync)) -> Self {
        self.control.on_progress = Some(report);
        self
    }

    /// [`factor`](Self::factor), with the curves and the sieve on all the threads of rayon's pool.
    #[cfg(feature = "rayon")]
    pub fn par_factor<N: Natural>(&self, n: impl Operand<N>) -> Factorization<N> {
        Self { control: Control { is_parallel: true, ..self.control }, ..*self }.factor(n)
    }

    /// The prime factors of `n`.
    pub fn factor<N: Natural>(&self, n: impl Operand<N>) -> Factorization<N> {
        let (n, mut found) = (n.lend(), Factorization::new());
        if n.is_zero() {
            found.leave_unfinished(N::zero(), 1);
            return found;
        }
        let mut ladder = Ladder {
            rng: DefaultRng::new(self.seed.unwrap_or_else(fresh_seed)),
            budget: Budget::new(self.effort),
            free_bits: self.sieve_bits,
            control: Control {
                #[cfg(feature = "std")]
                deadline: self
                    .time_limit
                    .and_then(|limit| std::time::Instant::now().checked_add(limit)),
                ..self.control
            },
        };
        let mut pieces = vec![(trial::remove_small_primes(n, &mut found), 1)];
        let mut unsplit: Vec<(N, u64)> = Vec::new();
        while let Some((piece, exponent)) = take_smallest(&mut pieces) {
            if is_prime(&piece) {
                // A piece that outlasted the budget may hold this prime too.
                pieces.extend(unsplit.extract_if(.., |(other, _)| other.is_multiple_of(&piece)));
                let elsewhere =
                    pieces.iter_mut().map(|(other, times)| *times * remove(other, &piece));
                found.insert(elsewhere.sum::<u64>() + exponent, piece);
            } else if let Some((root, degree)) = perfect_power::root(&piece) {
                pieces.push((root, exponent * degree));
            } else if let Some(divisor) = ladder.split(&piece) {
                pieces.extend([(piece / &divisor, exponent), (divisor, exponent)]);
            } else {
                unsplit.push((piece, exponent));
            }
        }
        for (piece, exponent) in unsplit {
            found.leave_unfinished(piece, exponent);
        }
        assert!(found.product() == *n, "the factors of {n} do not multiply back to it");
        found
    }
}

impl Default for Factorizer<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Factorizer<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Factorizer");
        fields.field("seed", &self.seed).field("effort", &self.effort);
        fields.field("sieve_bits", &self.sieve_bits).finish_non_exhaustive()
    }
}

/// Small pieces go first, so that their primes are taken out of the large ones for nothing.
fn take_smallest<N: Natural>(pieces: &mut Vec<(N, u64)>) -> Option<(N, u64)> {
    pieces.retain(|(piece, _)| !piece.is_one());
    pieces.sort_unstable_by(|a, b| b.cmp(a));
    pieces.pop()
}
