//! Trial division of one word by several primes at once, with the 32-bit products of AVX2 or NEON.

use core::ops::Range;

use fearless_simd::{prelude::*, u32x8};

use super::scalar::{self, Screened};
use crate::{
    tables::{INVERSES, ODD_PRIMES},
    word::FIRST_UNTRIED_PRIME,
};

/// Where a word is cut into three pieces. Weighted by their places modulo a prime of the table, they
/// sum to less than 2³².
const CUTS: [u32; 3] = [0, 22, 43];
/// These settle three odd numbers in four, with one branch.
const FIRST_DIVISORS: usize = 32;

/// For each piece, its weight times 1/p mod 2³²; and then ⌈2³²/p⌉.
static DIVISORS: [[u32; ODD_PRIMES.len()]; 4] = {
    let (mut tables, mut index) = ([[0; ODD_PRIMES.len()]; 4], 0);
    while index < ODD_PRIMES.len() {
        let (prime, mut piece) = (ODD_PRIMES[index] as u64, 0);
        while piece < CUTS.len() {
            tables[piece][index] =
                ((1 << CUTS[piece]) % prime).wrapping_mul(INVERSES[index]) as u32;
            piece += 1;
        }
        tables[3][index] = u32::MAX / prime as u32 + 1;
        index += 1;
    }
    tables
};

/// [`scalar::screen`] with eight primes at a time.
#[inline(always)]
pub fn screen(cpu: impl Simd, n: u64) -> Screened {
    if n < FIRST_UNTRIED_PRIME.pow(2) || n.is_multiple_of(2) {
        Screened::Settled(scalar::is_small_prime(n))
    } else if has_factor_among(cpu, n, 0..FIRST_DIVISORS)
        || has_factor_among(cpu, n, FIRST_DIVISORS..ODD_PRIMES.len())
    {
        Screened::Settled(false)
    } else {
        Screened::survivor(n)
    }
}

#[inline(always)]
fn has_factor_among(cpu: impl Simd, n: u64, indices: Range<usize>) -> bool {
    let pieces = [n % (1 << CUTS[1]), (n % (1 << CUTS[2])) >> CUTS[1], n >> CUTS[2]];
    // Multiplying by 1/p takes the multiples of p, and only those, below the bound.
    let mut differences = u32x8::splat(cpu, 0);
    for index in indices.step_by(8) {
        let mut product = u32x8::splat(cpu, 0);
        for (table, piece) in DIVISORS.iter().zip(pieces) {
            product += u32x8::from_slice(cpu, &table[index..index + 8]) * piece as u32;
        }
        let bound = u32x8::from_slice(cpu, &DIVISORS[3][index..index + 8]);
        differences |= product.min(bound) ^ bound;
    }
    !differences.simd_eq(0).all_true()
}

#[cfg(test)]
mod tests {
    use astragal_rng::{DefaultRng, Rng};
    use fearless_simd::dispatch;

    use super::*;
    use crate::simd::Backend;

    /// The ladders would hide a missed factor from a test of the whole.
    #[test]
    fn every_back_end_settles_what_the_scalar_twin_does() {
        let outcome = |screened| match screened {
            Screened::Settled(is_prime) => Some(is_prime),
            Screened::Open(_) => None,
        };
        let mut rng = DefaultRng::new(1);
        let random = (0..50_000).map(|index| rng.next_u64() >> (index % 48) | 1);
        for n in random.chain(u64::MAX - 10_000..=u64::MAX) {
            for backend in Backend::all() {
                let found = dispatch!(backend.level(), simd => screen(simd, n));
                assert_eq!(outcome(found), outcome(scalar::screen(n)), "{n}, {backend:?}");
            }
        }
    }
}
