//! Four keys at a time with 32-bit products, and four more in the scalar multiplier meanwhile.

use core::arch::aarch64::*;

use fearless_simd::{kernel, prelude::*, u32x4, u64x2};

use super::scalar::Coefficients;
use crate::simd::elementwise;

kernel!(
    /// NEON multiplies only halves of words. The high half of a product is that of low × low, plus
    /// the two cross products modulo 2³².
    pub(super) fn hash_slice(neon: Neon, function: Coefficients, keys: &[u64], hashes: &mut [u32]) {
        elementwise::check_lengths(keys, hashes);
        let halves = |word: u64| [word as u32, (word >> 32) as u32].map(|half| vdupq_n_u32(half));
        let (key_offset, half_offset) = (halves(function.key_offset), halves(function.half_offset));
        let addend = vdupq_n_u64(function.addend);
        let shift = vdupq_n_s32(function.bits.count() as i32 - 32);
        // A comparison gives −1 where the low halves carry.
        let add = |[low, high]: [uint32x4_t; 2], [other_low, other_high]: [uint32x4_t; 2]| {
            let sum = vaddq_u32(low, other_low);
            [sum, vsubq_u32(vaddq_u32(high, other_high), vcltq_u32(sum, other_low))]
        };
        let four_hashes = |keys: &[u64]| {
            let two = |at| vreinterpretq_u32_u64(u64x2::from_slice(neon, &keys[at..][..2]).into());
            let (low, high) = (vuzp1q_u32(two(0), two(2)), vuzp2q_u32(two(0), two(2)));
            let whole = add([low, high], key_offset);
            let half = add([high, vdupq_n_u32(0)], half_offset);
            let first = vmlal_u32(addend, vget_low_u32(whole[0]), vget_low_u32(half[0]));
            let second = vmlal_high_u32(addend, whole[0], half[0]);
            let top = vuzp2q_u32(vreinterpretq_u32_u64(first), vreinterpretq_u32_u64(second));
            vshlq_u32(vmlaq_u32(vmlaq_u32(top, whole[0], half[1]), whole[1], half[0]), shift)
        };

        let (key_blocks, last_keys) = keys.as_chunks::<8>();
        let (hash_blocks, last_hashes) = hashes.as_chunks_mut::<8>();
        for (keys, hashes) in key_blocks.iter().zip(hash_blocks) {
            u32x4::simd_from(neon, four_hashes(&keys[..4])).store_slice(&mut hashes[..4]);
            elementwise::one_by_one(&keys[4..], &mut hashes[4..], |key| function.hash(key));
        }
        elementwise::one_by_one(last_keys, last_hashes, |key| function.hash(key));
    }
);
