//! Horner's rule in 30-bit limbs, with the widening multiply-add of NEON.
//!
//! The last reduction and the bucket take few wide products, and are left to the scalar multiplier.

use core::arch::aarch64::*;

use fearless_simd::{kernel, prelude::*, u32x4, u64x2};

use super::scalar;
use crate::{
    mersenne89::{BITS, bucket, reduce},
    simd::elementwise,
};

/// A step takes about ten instructions a key here, and fifteen in scalar code, but moving between words
/// and limbs takes those of several steps. By LLVM's models of the Neoverse N2 and V2, fewer
/// coefficients than this do not repay it.
pub(super) const LEAST_COEFFICIENTS: usize = 12;

const LIMB: i32 = 30;
/// What is left of a residue for its third limb.
const TOP_LIMB: i32 = BITS as i32 - 2 * LIMB;

/// Four numbers. The first two limbs are below 2³⁰. The third may hold a carry, and is below 3 × 2³⁰.
type Limbs = [uint32x4_t; 3];
/// A sum of products of limbs, for the first two numbers and for the last two.
type Column = [uint64x2_t; 2];

kernel!(
    /// The twin of [`scalar::hash_slice`].
    pub(super) fn hash_slice(
        neon: Neon,
        coefficients: &[u128],
        buckets: u64,
        keys: &[u64],
        hashes: &mut [u64],
    ) {
        elementwise::check_lengths(keys, hashes);
        let low_bits = |[first, last]: Column, count: i32| {
            let halves = vuzp1q_u32(vreinterpretq_u32_u64(first), vreinterpretq_u32_u64(last));
            vandq_u32(halves, vdupq_n_u32((1 << count) - 1))
        };
        let carry =
            |[first, last]: Column| vshrn_high_n_u64::<LIMB>(vshrn_n_u64::<LIMB>(first), last);
        let limbs = |keys: &[u64]| -> Limbs {
            let words = [u64x2::from_slice(neon, &keys[..2]), u64x2::from_slice(neon, &keys[2..])];
            let from = |place: u32| [(words[0] >> place).into(), (words[1] >> place).into()];
            [low_bits(from(0), LIMB), low_bits(from(30), LIMB), low_bits(from(60), LIMB)]
        };
        let column = |[mut first, mut last]: Column, sum: Limbs, factors: Limbs| {
            for (a, b) in sum.into_iter().zip(factors) {
                first = vmlal_u32(first, vget_low_u32(a), vget_low_u32(b));
                last = vmlal_high_u32(last, a, b);
            }
            [first, last]
        };
        // Products of weight 2⁹⁰ and more wrap around, doubled. No column reaches 2⁶³, and the
        // second stays near 2⁶¹, so its carry fits the third limb.
        let multiply_add = |sum: Limbs, [x0, x1, x2]: Limbs, coefficient: u128| -> Limbs {
            let (twice_x1, twice_x2) = (vaddq_u32(x1, x1), vaddq_u32(x2, x2));
            let lower = vdupq_n_u64(coefficient as u64 % (1 << (2 * LIMB)));
            let upper = vdupq_n_u64((coefficient >> (2 * LIMB)) as u64);
            let third = column([upper; 2], sum, [x2, x1, x0]);
            let wrapped = third.map(|third| vsraq_n_u64::<TOP_LIMB>(lower, third));
            let first = column(wrapped, sum, [x0, twice_x2, twice_x1]);
            let carried = first.map(|first| vshrq_n_u64::<LIMB>(first));
            let second = column(carried, sum, [x1, x0, twice_x2]);
            let top = vaddq_u32(low_bits(third, TOP_LIMB), carry(second));
            [low_bits(first, LIMB), low_bits(second, LIMB), top]
        };
        let limb = |place| vdupq_n_u32((coefficients[0] >> (place * LIMB)) as u32 % (1 << LIMB));
        let leading = [limb(0), limb(1), limb(2)];

        let (key_blocks, last_keys) = keys.as_chunks::<8>();
        let (hash_blocks, last_hashes) = hashes.as_chunks_mut::<8>();
        for (keys, hashes) in key_blocks.iter().zip(hash_blocks) {
            let (keys, mut sums) = ([limbs(&keys[..4]), limbs(&keys[4..])], [leading; 2]);
            for &coefficient in &coefficients[1..] {
                for (sum, keys) in sums.iter_mut().zip(keys) {
                    *sum = multiply_add(*sum, keys, coefficient);
                }
            }
            for (sum, hashes) in sums.into_iter().zip(hashes.as_chunks_mut::<4>().0) {
                let [first, second, third] = sum.map(|limb| u32x4::simd_from(neon, limb));
                for (lane, hash) in hashes.iter_mut().enumerate() {
                    let lower = u64::from(first[lane]) | u64::from(second[lane]) << LIMB;
                    let value = u128::from(lower) | u128::from(third[lane]) << (2 * LIMB);
                    *hash = bucket(reduce(value), buckets);
                }
            }
        }
        scalar::hash_slice(coefficients, buckets, last_keys, last_hashes);
    }
);
