//! Lenstra's elliptic-curve method: which curves to try, and how hard.
//!
//! Modulo an unknown prime factor p, a random curve is a group whose order is a random number near
//! p. If that order has only small prime factors, multiplying a point by all the small primes takes
//! it to infinity modulo p, and a gcd with its denominator reveals p. Each new curve is a new chance,
//! so the cost depends on p and hardly on n.

use alloc::{vec, vec::Vec};

use astragal_rng::{DefaultRng, Rng, below};

use super::{
    budget::Budget,
    control::{Control, Stage},
    divisor::proper_gcd,
    rho,
};
use crate::{
    Natural,
    primality::{FIRST_UNTRIED_PRIME, small_primes},
    primes_in,
    simd::{
        Backend,
        curves::{self, BATCH, Plan},
    },
};

/// Keeps Suyama's terms below 2⁴⁰, and so below every n that comes here.
const SIGMA_CHOICES: u64 = 1 << 18;
/// The second stage reaches this many times as far as the first, at about half the cost.
const SECOND_STAGE_REACH: usize = 64;
/// Both stages together take about this many modular products for each unit of the first's bound.
const PRODUCTS_PER_BOUND: u64 = 26;

/// For factors of so many bits: the first stage's bound, and the batches to try before the next.
const LEVELS: [(u64, u64, u64); 11] = [
    (26, 60, 1),
    (32, 150, 1),
    (40, 500, 1),
    (48, 1_500, 3),
    (56, 4_000, 4),
    (64, 11_000, 8),
    (72, 25_000, 16),
    (84, 60_000, 40),
    (100, 250_000, 100),
    (116, 1_000_000, 250),
    (133, 3_000_000, 1),
];

impl Plan<'static> {
    fn new(bound: u64) -> Self {
        let mut multipliers = Vec::new();
        let mut product = 12u64;
        let primes = small_primes().chain(primes_in(FIRST_UNTRIED_PRIME..=bound));
        for prime in primes.take_while(|&prime| prime <= bound) {
            let power = prime.pow(bound.ilog(prime));
            product = product.checked_mul(power).unwrap_or_else(|| {
                multipliers.push(product);
                power
            });
        }
        multipliers.push(product);

        let reach = SECOND_STAGE_REACH * bound as usize;
        let stride = match reach {
            0..6_000 => 90,
            6_000..20_000 => 210,
            20_000..400_000 => 630,
            400_000..10_000_000 => 2_310,
            _ => 30_030,
        };
        Self { multipliers, stride, giant_steps: reach.div_ceil(stride), is_cancelled: &|| false }
    }
}

/// A proper divisor of the odd `n`, which has over 40 bits, unless the budget runs out first.
pub fn divisor<N: Natural>(
    n: &N,
    budget: &mut Budget,
    rng: &mut DefaultRng,
    control: &Control,
) -> Option<N> {
    Search::new(n, rng, control).run(budget)
}

/// The curves for one number, level by level. Each batch is drawn from the seed and its own index, so
/// the threads that share them change nothing.
pub struct Search<'a, N> {
    n: &'a N,
    seed: u64,
    level: usize,
    /// The batches of this level that have failed.
    tried: u64,
    control: &'a Control<'a>,
}

impl<'a, N: Natural> Search<'a, N> {
    pub fn new(n: &'a N, rng: &mut DefaultRng, control: &'a Control<'a>) -> Self {
        // The first level is for numbers so short that the second would find all their factors at once.
        let level = usize::from(n.bit_length() > 2 * LEVELS[0].0);
        Self { n, seed: rng.next_u64(), level, tried: 0, control }
    }

    /// Goes on until a divisor is found, the budget cannot pay for a batch, or the work is cancelled.
    pub fn run(&mut self, budget: &mut Budget) -> Option<N> {
        let (n, bits, control) = (self.n, self.n.bit_length(), self.control);
        let (backend, is_cancelled) = (Backend::detect(), || control.is_cancelled());
        loop {
            let (factor_bits, bound, batches) = LEVELS[self.level];
            let is_last = factor_bits >= bits.div_ceil(2) || self.level + 1 == LEVELS.len();
            let (batches, price) = (
                if is_last { u64::MAX } else { batches },
                BATCH as u64 * PRODUCTS_PER_BOUND * bound,
            );
            let mut plan = None;
            while self.tried < batches {
                let count = (batches - self.tried)
                    .min(budget.products(bits) / price)
                    .min(control.threads() as u64) as usize;
                if count == 0 || is_cancelled() {
                    return None;
                }
                let share_done = (!is_last).then(|| self.tried as f64 / batches as f64);
                control.report(bits, Stage::Curves { factor_bits }, share_done);
                let plan = &*plan.get_or_insert_with(|| Plan {
                    is_cancelled: &is_cancelled,
                    ..Plan::new(bound)
                });
                let first =
                    self.seed.wrapping_add((self.level as u64) << 48).wrapping_add(self.tried);
                let batch = |(): &mut (), index: usize| {
                    try_batch(backend, n, &draw_terms(first.wrapping_add(index as u64)), plan)
                };
                for found in control.map(&mut vec![(); count], count, batch) {
                    budget.drain(price, bits);
                    self.tried += 1;
                    if found.is_some() {
                        return found;
                    }
                }
            }
            (self.level, self.tried) = (self.level + 1, 0);
        }
    }
}

fn draw_terms(seed: u64) -> [[u64; 4]; BATCH] {
    let mut rng = DefaultRng::new(seed);
    [(); BATCH].map(|()| curves::suyama_terms(6 + below(&mut rng, SIGMA_CHOICES)))
}

/// A few fixed curves, for the many products of two primes of about 24 bits that the sieve meets.
pub struct WordSplitter {
    plan: Plan<'static>,
    terms: [[[u64; 4]; BATCH]; 2],
}

impl WordSplitter {
    pub fn new() -> Self {
        Self { plan: Plan::new(LEVELS[0].1), terms: [0, 1].map(draw_terms) }
    }

    /// A proper divisor of an odd composite, nearly always.
    pub fn divisor(&self, n: u64) -> Option<u64> {
        // The terms must be below n, and the curves are too strong for a shorter one.
        if n >> 40 == 0 {
            return rho::divisor(&n, 1 << 12, &mut DefaultRng::new(n));
        }
        self.terms.iter().find_map(|terms| try_batch(Backend::detect(), &n, terms, &self.plan))
    }
}

/// The divisor from the first curve that finds one.
fn try_batch<N: Natural>(
    backend: Backend,
    n: &N,
    terms: &[[u64; 4]; BATCH],
    plan: &Plan,
) -> Option<N> {
    curves::find_map::<N, N::Ring>(backend, n, terms, plan, |stages| divisor_from(stages, n))
}

/// Where the second stage has found every factor, the first may have found only some.
fn divisor_from<N: Natural>([first, second]: [N; 2], n: &N) -> Option<N> {
    proper_gcd(if second.is_multiple_of(n) { &first } else { &second }, n)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{factor, jacobi, next_prime, pow_mod};

    /// The order of the group that holds Suyama's point, by counting.
    fn order(sigma: u64, p: u64) -> u64 {
        let [u, v, three_u_plus_v, sixteen_v] = curves::suyama_terms(sigma).map(|term| term % p);
        let cube = |x: u64| x * x % p * x % p;
        let over = |a: u64, b: u64| a % p * pow_mod(b, p - 2, p).unwrap() % p;
        let a = 4 * over(cube(p + v - u) * three_u_plus_v, cube(u) * sixteen_v) + p - 2;
        let symbol = |x: u64| i64::from(jacobi((x * x + a * x + 1) % p * x, p).unwrap());
        let trace: i64 = (0..p).map(symbol).sum();
        (p + 1).strict_add_signed(trace * symbol(over(cube(u), cube(v))))
    }

    #[test]
    fn a_curve_finds_a_prime_when_its_order_says_so() {
        let (p, plan) = (100_003, Plan::new(30));
        let n = u128::from(p) * ((1 << 89) - 1);
        let (mut promised, mut missed) = (0, 0);
        for sigma in 6..36 {
            let order = order(sigma, p);
            assert_eq!(order % 12, 0);
            let rest = plan.multipliers.iter().fold(order, |rest, &k| rest / crate::gcd(rest, k));
            let largest = factor(rest).primes().last().copied().unwrap_or(1);
            for backend in Backend::all() {
                let found = try_batch(backend, &n, &[curves::suyama_terms(sigma); BATCH], &plan);
                if rest == largest && (rest == 1 || (7..=30 * 64).contains(&rest)) {
                    assert_eq!(found, Some(p.into()), "σ = {sigma}, order {order}");
                    promised += 1;
                } else if largest > 40 * 64 {
                    assert_eq!(found, None, "σ = {sigma}, order {order}");
                    missed += 1;
                }
            }
        }
        assert!(promised > 0 && missed > 0);
    }

    #[test]
    fn one_attempt_pays_for_the_curves_that_a_hard_number_needs() {
        let mut rng = DefaultRng::new(1);
        for bits in 28..=42 {
            let mut splits = || {
                let [p, q] = [(); 2].map(|()| crate::random_prime::<u128>(&mut rng, bits).unwrap());
                divisor(
                    &(p * q),
                    &mut Budget::for_one_attempt(&(p * q)),
                    &mut rng,
                    &Control::default(),
                )
                .is_some()
            };
            // With ten times the expected work, far fewer than one in ten fail.
            assert!((0..20).filter(|_| splits()).count() >= 18, "two primes of {bits} bits");
        }
    }

    fn back_ends_agree<N: Natural>(lengths: impl Iterator<Item = u64>) {
        let (mut rng, plan) = (DefaultRng::new(1), Plan::new(100));
        let (p, mut found) = (N::from(next_prime(1u64 << 22).unwrap()), 0);
        for bits in lengths {
            // As close under the power of two as it can be, which strains the lazy reduction most.
            let cofactor = (((N::one() << (bits - 1)) / &p) << 1) - N::one();
            let n = crate::previous_prime(cofactor).unwrap() * &p;
            let terms =
                [(); BATCH].map(|()| curves::suyama_terms(6 + below(&mut rng, SIGMA_CHOICES)));
            let portable = curves::one_by_one::<N, N::Ring>(&n, &terms, &plan)
                .find_map(|stages| divisor_from(stages, &n));
            for backend in Backend::all() {
                assert_eq!(try_batch(backend, &n, &terms, &plan), portable, "{n}, {backend:?}");
            }
            found += usize::from(portable.is_some());
        }
        assert!(found > 0);
    }

    #[test]
    fn every_back_end_finds_the_same_divisor() {
        back_ends_agree::<u64>(41..=64);
        back_ends_agree::<u128>(65..=128);
        #[cfg(feature = "num-bigint")]
        {
            let ifma_limits = (3..=11).map(|digits| 52 * digits - 4);
            let limits = ifma_limits.chain([143, 192, 284, 372, 560]);
            back_ends_agree::<num_bigint::BigUint>(limits.flat_map(|bits| bits - 1..=bits + 1));
        }
    }
}
