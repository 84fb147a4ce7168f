//! Queries with NEON: one table look-up fetches the eight bytes of a line that hold the key's bits,
//! and a shift brings each bit to the top of its byte. Intrinsics can be inlined into any caller,
//! since NEON is part of the target.

use core::arch::aarch64::*;

use fearless_simd::{prelude::*, u8x64};

use super::scalar::{line_index, pattern};
use crate::memory::CacheLine;

/// Where the top byte of each word is in a line.
const TOP_BYTES: u64 = 0x3f37_2f27_1f17_0f07;
const TOP_BITS: u64 = 0x8080_8080_8080_8080;

fearless_simd::kernel!(
    #[inline]
    pub fn contains(neon: Neon, lines: &[CacheLine], hash: u64) -> bool {
        let line = u8x64::from_slice(neon, &lines[line_index(hash, lines)]);
        let (places, seven) = (vcreate_u8(pattern(hash)), vdup_n_u8(7));
        let indices = veor_u8(vcreate_u8(TOP_BYTES), vand_u8(vshr_n_u8::<3>(places), seven));
        let bytes = vqtbl4_u8(line.into(), indices);
        let shifted = vshl_u8(bytes, vreinterpret_s8_u8(vand_u8(places, seven)));
        !vget_lane_u64::<0>(vreinterpret_u64_u8(shifted)) & TOP_BITS == 0
    }
);
