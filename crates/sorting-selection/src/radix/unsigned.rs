//! The unsigned integers, to which every primitive of up to 64 bits is reduced.

use core::ops::{BitXor, Shr, Sub};

use bytemuck::Pod;

use crate::simd;

pub(super) trait Unsigned:
    Pod
    + Ord
    + Send
    + Sync
    + Into<u64>
    + Sub<Output = Self>
    + BitXor<Output = Self>
    + Shr<u32, Output = Self>
{
    const MAX: Self;

    /// The low bits of `word`.
    fn cut(word: u64) -> Self;

    /// The least and the greatest.
    fn bounds(keys: &[Self]) -> (Self, Self);
}

macro_rules! unsigned {
    ($($type:ty),*) => {$(
        impl Unsigned for $type {
            const MAX: Self = Self::MAX;

            #[inline(always)]
            fn cut(word: u64) -> Self {
                word as Self
            }

            fn bounds(keys: &[Self]) -> (Self, Self) {
                // AVX2 compares only signed 64-bit words.
                let top = !(Self::MAX >> 1);
                let empty = ((Self::MAX ^ top).cast_signed(), top.cast_signed());
                let (least, greatest) = simd::vectorized(
                    #[inline(always)]
                    move || {
                        let (mut least, mut greatest) = empty;
                        for key in keys {
                            let key = (key ^ top).cast_signed();
                            (least, greatest) = (least.min(key), greatest.max(key));
                        }
                        (least, greatest)
                    },
                );
                (least.cast_unsigned() ^ top, greatest.cast_unsigned() ^ top)
            }
        }
    )*};
}

unsigned!(u8, u16, u32, u64);
