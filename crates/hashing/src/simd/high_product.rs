//! The high word of a product of two words, which no vector instruction gives.
//!
//! AArch64 keeps to its scalar `umulh`, which the large cores issue two at a time. For the same two
//! keys, NEON would take four widening products and six or more shifts, masks and sums.

use super::{Backend, elementwise};

/// How to compute ⌊(a × b + c) / 2⁶⁴⌋.
#[derive(Clone, Copy)]
pub(crate) enum HighProduct {
    /// In one wide multiplication, for one key.
    Wide,
    /// From four products of halves, which the compiler can put in vector lanes.
    #[cfg_attr(
        not(any(test, target_arch = "x86", target_arch = "x86_64")),
        expect(dead_code, reason = "only AVX-512 has lanes enough")
    )]
    ByHalves,
}

impl HighProduct {
    #[inline(always)]
    pub(crate) const fn of(self, a: u64, b: u64, c: u64) -> u64 {
        const fn halves(word: u64) -> (u64, u64) {
            (word & u32::MAX as u64, word >> 32)
        }
        match self {
            Self::Wide => ((a as u128 * b as u128 + c as u128) >> 64) as u64,
            Self::ByHalves => {
                // A word has room for a product of two halves and for two more halves.
                let ((a0, a1), (b0, b1), (c0, c1)) = (halves(a), halves(b), halves(c));
                let (middle, carry) = halves(a1 * b0 + c1 + ((a0 * b0 + c0) >> 32));
                a1 * b1 + carry + ((a0 * b1 + middle) >> 32)
            }
        }
    }
}

/// The slice form of a hash that takes high products. Four multiplications in place of one pay only
/// in the eight lanes of AVX-512.
#[inline(always)]
pub(crate) fn hash_slice(
    backend: Backend,
    keys: &[u64],
    hashes: &mut [u64],
    hash: impl Fn(HighProduct, u64) -> u64,
) {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(avx512) = backend.avx512() {
        return fearless_simd::Simd::vectorize(
            avx512,
            #[inline(always)]
            move || {
                elementwise::one_by_one(keys, hashes, move |key| hash(HighProduct::ByHalves, key));
            },
        );
    }
    let _ = backend;
    elementwise::one_by_one(keys, hashes, |key| hash(HighProduct::Wide, key));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halves_carry_as_the_wide_product_does() {
        let halves = [0, 1, 1 << 31, u64::from(u32::MAX) - 1, u32::MAX.into()];
        let words = || halves.into_iter().flat_map(|high| halves.map(|low| high << 32 | low));
        for (a, b) in words().flat_map(|a| words().map(move |b| (a, b))) {
            for c in words() {
                assert_eq!(HighProduct::ByHalves.of(a, b, c), HighProduct::Wide.of(a, b, c));
            }
        }
    }
}
