//! Teddy, Langdale's prefilter for a few patterns, from Hyperscan.
//!
//! The patterns are dealt into eight buckets, one for each bit of a byte. For a place in the
//! patterns, a table of 16 bytes says which buckets allow each value of a nibble there, and one
//! shuffle looks up a whole vector of the text. An offset remains if some bucket passes every place.
//!
//! In text the low nibble holds most of the information, and costs fewer instructions. So some
//! shapes leave out the high nibbles, and look at more places instead.

use astragal_hashing::frame::FrameError;
use astragal_rng::memory::prefetch;
use fearless_simd::{dispatch, prelude::*, u8x16, u8x64};

use super::{Backend, bit_list::GROUP};
use crate::{
    compare::Case,
    table::{Reader, Writer},
};

pub(crate) const BUCKETS: usize = 8;
pub(crate) const MAX_PLACES: usize = 8;
/// The bytes that the offsets of one group can reach.
const REACH: usize = GROUP + MAX_PLACES;
/// The offsets that one branch rules out, where they are listed.
const STEP: usize = 2 * GROUP;

/// The text starts loading this far on, since the processor's own prefetching stops at each page.
const PREFETCH_DISTANCE: usize = 2048;

/// At how many places the low nibble is looked up, and at how many the high one.
pub(crate) const SHAPES: [(usize, usize); 6] = [(2, 2), (4, 0), (5, 0), (8, 0), (4, 4), (5, 5)];

/// For the low and the high nibble of each place, the values that some patterns allow, as bits.
pub(crate) type Nibbles = [[u16; MAX_PLACES]; 2];

/// Past its end, a pattern allows everything.
pub(crate) fn nibbles_of(bytes: &[u8], case: Case) -> Nibbles {
    let mut nibbles = [[u16::MAX; MAX_PLACES]; 2];
    for (place, &byte) in bytes.iter().take(MAX_PLACES).enumerate() {
        let is_blurred = case == Case::Folded && byte.is_ascii_alphabetic();
        let other_case = if is_blurred { byte ^ 0x20 } else { byte };
        nibbles[0][place] = 1 << (byte & 15);
        nibbles[1][place] = 1 << (byte >> 4) | 1 << (other_case >> 4);
    }
    nibbles
}

/// Calls a method of the [`Tables`] for the shape and the back end in hand.
macro_rules! in_shape {
    ($teddy:ident, $backend:ident, $method:ident $arguments:tt) => {
        match SHAPES[$teddy.shape] {
            (2, 2) => in_shape!(2, 2, $teddy, $backend, $method $arguments),
            (4, 0) => in_shape!(4, 0, $teddy, $backend, $method $arguments),
            (5, 0) => in_shape!(5, 0, $teddy, $backend, $method $arguments),
            (8, 0) => in_shape!(8, 0, $teddy, $backend, $method $arguments),
            (4, 4) => in_shape!(4, 4, $teddy, $backend, $method $arguments),
            _ => in_shape!(5, 5, $teddy, $backend, $method $arguments),
        }
    };
    ($low:literal, $high:literal, $teddy:ident, $backend:ident, $method:ident $arguments:tt) => {
        dispatch!($backend.level(), simd => Tables::<_, $low, $high>::new(simd, $teddy).$method $arguments)
    };
}

#[derive(Clone)]
pub(crate) struct Teddy {
    /// The number of one of the `SHAPES`.
    shape: usize,
    /// The first place is this far into a pattern.
    lead: usize,
    tables: [[[u8; 16]; MAX_PLACES]; 2],
}

impl Teddy {
    pub(crate) fn new(shape: usize, lead: usize) -> Self {
        Self { shape, lead, tables: [[[0; 16]; MAX_PLACES]; 2] }
    }

    pub(crate) fn insert(&mut self, bucket: usize, nibbles: &Nibbles) {
        for (table, allowed) in
            self.tables.as_flattened_mut().iter_mut().zip(nibbles.as_flattened())
        {
            for (value, buckets) in table.iter_mut().enumerate() {
                *buckets |= u8::from(allowed >> value & 1 == 1) << bucket;
            }
        }
    }

    /// Adds the offsets that remain to the masks.
    #[inline]
    pub(crate) fn scan(&self, backend: Backend, text: &[u8], masks: &mut [u64]) {
        let text = text.get(self.lead..).unwrap_or_default();
        in_shape!(self, backend, scan(text, masks));
    }

    /// Lists the offsets that remain, which is quicker than masks are if they are rare. It stops short
    /// of `len` offsets where the list or the text nears its end. Returns the number of offsets that it
    /// has looked at, and of those listed.
    pub(crate) fn list(
        &self,
        backend: Backend,
        text: &[u8],
        len: u16,
        list: &mut [u16],
    ) -> (usize, usize) {
        let text = text.get(self.lead..).unwrap_or_default();
        let text = &text[..text.len().min(usize::from(len) + MAX_PLACES)];
        in_shape!(self, backend, list(text, list))
    }

    pub(crate) fn store(&self, writer: &mut Writer<'_>) {
        writer.numbers([self.shape, self.lead]);
        writer.bytes(self.tables.as_flattened().as_flattened());
    }

    pub(crate) fn open(reader: &mut Reader<'_, '_, '_>) -> Result<Self, FrameError> {
        let mut teddy = Self::new(reader.number(SHAPES.len() - 1)?, reader.number(1 << 16)?);
        reader.fill(teddy.tables.as_flattened_mut().as_flattened_mut())?;
        Ok(teddy)
    }
}

/// The tables of one shape, in registers.
struct Tables<S: Simd, const LOW: usize, const HIGH: usize> {
    simd: S,
    low: [u8x64<S>; LOW],
    high: [u8x64<S>; HIGH],
}

impl<S: Simd, const LOW: usize, const HIGH: usize> Tables<S, LOW, HIGH> {
    #[inline(always)]
    fn new(simd: S, teddy: &Teddy) -> Self {
        let [low, high] = &teddy.tables;
        Self { simd, low: Self::spread(simd, low), high: Self::spread(simd, high) }
    }

    #[inline(always)]
    fn spread<const N: usize>(simd: S, tables: &[[u8; 16]; MAX_PLACES]) -> [u8x64<S>; N] {
        let mut spread = [u8x64::splat(simd, 0); N];
        for place in 0..N {
            spread[place] = u8x64::block_splat(u8x16::simd_from(simd, tables[place]));
        }
        spread
    }

    #[inline(always)]
    fn scan(&self, mut text: &[u8], masks: &mut [u64]) {
        let mut masks = masks.iter_mut();
        while let Some(bytes) = text.first_chunk::<REACH>() {
            let Some(mask) = masks.next() else { return };
            *mask |= Self::mask(self.buckets(bytes));
            text = &text[GROUP..];
        }
        for mask in masks {
            let mut padded = [0; REACH];
            padded[..text.len()].copy_from_slice(text);
            *mask |= Self::mask(self.buckets(&padded));
            text = text.get(GROUP..).unwrap_or_default();
        }
    }

    #[inline(always)]
    fn list(&self, text: &[u8], list: &mut [u16]) -> (usize, usize) {
        let (mut rest, mut listed) = (text, 0);
        while let Some(bytes) = rest.first_chunk::<{ STEP + MAX_PLACES }>() {
            let (first, second) = (self.buckets(bytes), self.buckets(&bytes[GROUP..]));
            if !(first | second).simd_eq(0).all_true() {
                core::hint::cold_path();
                let Some(room) = list.get_mut(listed..listed + STEP) else { break };
                let mut mask =
                    u128::from(Self::mask(second)) << GROUP | u128::from(Self::mask(first));
                let count = mask.count_ones() as usize;
                for offset in &mut room[..count] {
                    *offset = (text.len() - rest.len()) as u16 + mask.trailing_zeros() as u16;
                    mask &= mask - 1;
                }
                listed += count;
            }
            rest = &rest[STEP..];
        }
        (text.len() - rest.len(), listed)
    }

    /// For each offset of a group, the buckets that pass.
    #[inline(always)]
    fn buckets(&self, bytes: &[u8]) -> u8x64<S> {
        prefetch(bytes.as_ptr().wrapping_add(PREFETCH_DISTANCE));
        let mut buckets = u8x64::splat(self.simd, u8::MAX);
        for place in 0..LOW {
            let lanes = u8x64::from_slice(self.simd, &bytes[place..place + GROUP]);
            buckets &= self.low[place].swizzle_dyn_within_blocks(lanes & 15);
            if let Some(high) = self.high.get(place) {
                buckets &= high.swizzle_dyn_within_blocks(lanes >> 4);
            }
        }
        buckets
    }

    #[inline(always)]
    fn mask(buckets: u8x64<S>) -> u64 {
        !buckets.simd_eq(0).to_bitmask()
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use astragal_rng::{DefaultRng, Rng};

    use super::*;

    impl Teddy {
        /// The scalar twin of `scan`, for one offset.
        fn admits(&self, text: &[u8], offset: usize) -> bool {
            let byte = |place| usize::from(*text.get(offset + self.lead + place).unwrap_or(&0));
            let (low, high) = SHAPES[self.shape];
            let low = (0..low).map(|place| self.tables[0][place][byte(place) & 15]);
            let high = (0..high).map(|place| self.tables[1][place][byte(place) >> 4]);
            low.chain(high).fold(u8::MAX, |all, buckets| all & buckets) != 0
        }
    }

    #[test]
    fn every_back_end_agrees_with_the_scalar_twin() {
        let mut rng = DefaultRng::new(1);
        let mut text = [0; 400];
        rng.fill_bytes(&mut text);
        for (shape, len) in (0..SHAPES.len()).flat_map(|shape| (1..300).map(move |n| (shape, n))) {
            let mut teddy = Teddy::new(shape, len % 11);
            let tables = teddy.tables.as_flattened_mut().as_flattened_mut();
            tables.fill_with(|| (rng.next_u64() | rng.next_u64()) as u8);
            let text = &text[len % 67..][..len];
            for backend in Backend::all() {
                let mut masks = vec![0; len.div_ceil(GROUP)];
                teddy.scan(backend, text, &mut masks);
                let agrees = |at: usize| {
                    (masks[at / GROUP] >> (at % GROUP) & 1 == 1) == teddy.admits(text, at)
                };
                assert!((0..len).all(agrees), "{backend:?}, {shape}, {len}");

                let mut list = vec![0; STEP + len % 200];
                let (seen, listed) = teddy.list(backend, text, 256, &mut list);
                let expected = (0..seen).filter(|&at| teddy.admits(text, at));
                assert!(list[..listed].iter().map(|&at| usize::from(at)).eq(expected));
                assert!(seen <= len.min(256) && (seen > 0 || len < STEP + 18), "{len}");
            }
        }
    }
}
