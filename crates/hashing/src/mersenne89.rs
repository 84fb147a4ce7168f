//! Polynomials modulo 2⁸⁹ − 1, the least Mersenne prime in which all `u64` keys are different.
//!
//! Since 2⁸⁹ ≡ 1, a number is reduced by adding its bits from the 89th up to those below.

use astragal_rng::Rng;

pub(crate) const BITS: u32 = 89;
pub(crate) const PRIME: u128 = (1 << BITS) - 1;

/// A uniform residue in `least..PRIME`, where `least` is 0 or 1. A draw misses that range with
/// chance at most 2⁻⁸⁸, so a generator that misses it twice is stuck, and gets 1.
pub(crate) fn draw<R: Rng + ?Sized>(least: u128, rng: &mut R) -> u128 {
    let mut candidate = || (u128::from(rng.next_u64()) | u128::from(rng.next_u64()) << 64) & PRIME;
    (0..2).map(|_| candidate()).find(|residue| (least..PRIME).contains(residue)).unwrap_or(1)
}

/// The value at `key` of a polynomial, by Horner's rule. The leading coefficient comes first.
#[inline(always)]
pub(crate) fn evaluate(coefficients: &[u128], key: u64) -> u128 {
    // Each step keeps the sum under 2⁹¹, so one full reduction at the end is enough.
    let sum = coefficients.iter().fold(0, |sum, coefficient| {
        let (high, low) = split_product(sum, key);
        high + low + coefficient
    });
    reduce(sum)
}

/// The least residue of a number that is at most a few bits longer than the prime.
#[inline(always)]
pub(crate) fn reduce(sum: u128) -> u128 {
    let sum = (sum >> BITS) + (sum & PRIME);
    if sum < PRIME { sum } else { sum - PRIME }
}

/// ⌊residue × buckets / 2⁸⁹⌋. Like `residue % buckets`, it gives each bucket at most
/// ⌈2⁸⁹ / buckets⌉ residues, which is all that the bounds need, and it takes no division.
#[inline(always)]
pub(crate) fn bucket(residue: u128, buckets: u64) -> u64 {
    split_product(residue, buckets).0 as u64
}

/// The quotient and the remainder of `wide × word` by 2⁸⁹, for `wide` under 2⁹¹.
#[inline(always)]
fn split_product(wide: u128, word: u64) -> (u128, u128) {
    let word = u128::from(word);
    let low = u128::from(wide as u64) * word;
    let high = (wide >> 64) * word + (low >> 64);
    (high >> (BITS - 64), (high << 64 | u128::from(low as u64)) & PRIME)
}

#[cfg(test)]
pub(crate) mod tests {
    use astragal_rng::DefaultRng;

    use super::*;

    /// Polynomials whose sums reach the prime exactly, pass it, and carry between limbs.
    pub(crate) fn polynomials() -> impl Iterator<Item = alloc::vec::Vec<u128>> {
        let mut rng = DefaultRng::new(3);
        let random = (1..7).map(move |length| (0..length).map(|_| draw(0, &mut rng)).collect());
        let extreme: [&[u128]; 5] =
            [&[PRIME - 1; 6], &[1, PRIME - 1], &[PRIME - 1, 3], &[1, (1 << 52) - 1], &[0, 0]];
        random.chain(extreme.map(<[u128]>::to_vec))
    }

    #[test]
    fn agrees_with_multiplication_by_doubling() {
        let multiply = |wide: u128, word: u64| {
            (0..64).rev().fold(0, |sum, bit| (2 * sum + wide * u128::from(word >> bit & 1)) % PRIME)
        };
        for coefficients in polynomials() {
            for key in [0, 1, 2, 3, 1 << 52, 0x0123_4567_89ab_cdef, u64::MAX] {
                let expected = coefficients
                    .iter()
                    .fold(0, |sum, coefficient| (multiply(sum, key) + coefficient) % PRIME);
                assert_eq!(evaluate(&coefficients, key), expected);
                assert_eq!(u128::from(bucket(expected, 1000)), (expected * 1000) >> BITS);
            }
        }
        assert_eq!(bucket(PRIME - 1, u64::MAX), u64::MAX - 1);
    }
}
