//! A prefilter for thousands of short patterns, after FDR in Hyperscan (Wang, Hong, Chang, Park,
//! Langdale, Hu and Zhu).
//!
//! At every first, second or fourth offset, a window of up to eight bytes is hashed to one byte of
//! a table. That byte has a bit for each offset that the probe answers for, in each of three roles:
//! the first of two windows of a pattern, the second, and the only one of a pattern too short for
//! two. So a longer pattern must pass two probes, and the text is still hashed only once.
//!
//! FDR shifts each probe into a running state. Here vectors hash the windows beforehand and combine
//! the bytes afterwards, so that a probe is two loads and nothing else.

#![expect(unsafe_code, reason = "a bounds check would be as much again as a probe")]

use astragal_hashing::{frame::FrameError, memory::table_of};
use astragal_rng::{DefaultRng, Rng};
use fearless_simd::{dispatch, prelude::*, u8x16, u8x32, u8x64, u32x8};

use super::{
    Backend,
    bit_list::{BATCH, GROUP},
};
use crate::{
    Error,
    compare::{Case, word_at},
    table::{self, Reader, Table, Writer, ensure},
};

pub(crate) const MAX_DISTANCE: usize = 16;
/// The bytes whose windows are hashed together, and those that the windows reach.
const UNIT: usize = 32;
const REACH: usize = UNIT + 8;
/// The probes whose indices are kept at once.
const INDICES: usize = 256;

/// Where a pattern's windows are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Windows {
    /// 1, 2 or 4. At 4 there are no bits for an only window, so each pattern must hold both.
    pub(crate) stride: usize,
    pub(crate) len: usize,
    /// The first window starts from this far into a pattern to `stride - 1` bytes farther.
    pub(crate) lead: usize,
    /// From the first window to the second: a multiple of the stride.
    pub(crate) distance: usize,
}

#[derive(Clone)]
pub(crate) struct WindowFilter<'a> {
    windows: Windows,
    /// One for each half of a word. Their low zeros push the bytes past a window out of the products.
    multipliers: [u32; 2],
    blur: u32,
    /// The length is a power of two from 2 to 2³¹.
    table: Table<'a, 1>,
}

impl<'a> WindowFilter<'a> {
    /// An empty filter of 2^`bits` bytes.
    pub(crate) fn new(
        windows: Windows,
        bits: u32,
        case: Case,
        rng: &mut DefaultRng,
    ) -> Result<Self, Error> {
        Ok(Self {
            windows,
            multipliers: [4, 8].map(|end: usize| {
                (rng.next_u32() | 1).unbounded_shl(8 * end.saturating_sub(windows.len) as u32)
            }),
            blur: case.blur() as u32,
            table: table_of([0], 1 << bits.max(1))?.into(),
        })
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        table::heap_bytes(&self.table)
    }

    pub(crate) fn insert(&mut self, pattern: &[u8]) {
        let Windows { stride, len, lead, distance } = self.windows;
        for bit in 0..stride {
            let first = lead + stride - 1 - bit;
            let mut mark = |at: usize, role: usize| {
                let index = self.index::<8>(word_at(pattern, at));
                self.table.to_mut()[index][0] |= 1 << (role * stride + bit);
            };
            if first + distance + len <= pattern.len() {
                mark(first, 0);
                mark(first + distance, 1);
            } else {
                mark(first, 2);
            }
        }
    }

    /// The index of a window whose bytes are at most the first `WIDTH` of a word.
    #[inline(always)]
    fn index<const WIDTH: usize>(&self, word: u64) -> usize {
        let product = |half: usize| {
            ((word >> (32 * half)) as u32 | self.blur).wrapping_mul(self.multipliers[half])
        };
        let hash = product(0).wrapping_add(if WIDTH > 4 { product(1) } else { 0 });
        ((u64::from(hash) * self.table.len() as u64) >> 32) as usize
    }

    #[inline(always)]
    fn probe<const WIDTH: usize>(&self, word: u64) -> u64 {
        // SAFETY: the index is the length of the table, which is not 0, times a fraction below 1.
        unsafe { self.table.get_unchecked(self.index::<WIDTH>(word))[0].into() }
    }

    /// The offsets that remain of the first 64. This is the scalar twin of `scan`, and has nothing
    /// to set up.
    #[inline]
    pub(crate) fn first_group(&self, text: &[u8]) -> u64 {
        match (self.windows.stride, self.windows.len > 4) {
            (1, _) => self.first_group_by::<1, 8>(text),
            (2, false) => self.first_group_by::<2, 4>(text),
            (2, true) => self.first_group_by::<2, 8>(text),
            (_, _) => self.first_group_by::<4, 8>(text),
        }
    }

    /// It loads `WIDTH` bytes for each window.
    #[inline(never)]
    fn first_group_by<const STRIDE: usize, const WIDTH: usize>(&self, text: &[u8]) -> u64 {
        let Windows { len, lead, distance, .. } = self.windows;
        let text = text.get(lead + STRIDE - 1..).unwrap_or_default();
        let Some(last) = text.len().checked_sub(len) else { return 0 };
        let bits = (1 << STRIDE) - 1;
        let (mut firsts, mut seconds, mut only) = (0, 0, 0);
        let mut push = |roles: u64| {
            firsts = (firsts << STRIDE) + (roles & bits);
            seconds = (seconds << STRIDE) + (roles >> STRIDE & bits);
            only = (only << STRIDE) + (roles >> (2 * STRIDE) & bits);
        };
        let mut rest = last.min(GROUP - 1) / STRIDE + 1;
        while rest > 0 && (rest - 1) * STRIDE + WIDTH > text.len() {
            rest -= 1;
            push(self.probe::<WIDTH>(word_at(text, rest * STRIDE)));
        }
        for at in (0..rest).rev().map(|probe| probe * STRIDE) {
            let mut window = [0; 8];
            // SAFETY: the loop above has taken each probe whose bytes go past the text.
            window[..WIDTH].copy_from_slice(unsafe { text.get_unchecked(at..at + WIDTH) });
            push(self.probe::<WIDTH>(u64::from_le_bytes(window)));
        }
        seconds >>= distance;
        if last >= GROUP {
            for at in
                (GROUP..=last.min(GROUP + MAX_DISTANCE)).step_by(STRIDE).take(distance / STRIDE)
            {
                seconds |=
                    (self.probe::<WIDTH>(word_at(text, at)) >> STRIDE & bits) << (at - distance);
            }
        }
        firsts & seconds | only
    }

    /// Adds the offsets that remain to the masks of a batch.
    pub(crate) fn scan(&self, backend: Backend, text: &[u8], masks: &mut [u64]) {
        let indices = &mut [0; INDICES];
        let Windows { stride, len, lead, .. } = self.windows;
        let (level, text) = (backend.level(), text.get(lead + stride - 1..).unwrap_or_default());
        macro_rules! scan {
            ($stride:literal, $is_wide:literal) => {{
                let roles = &mut [0; BATCH / $stride + GROUP];
                dispatch!(level, simd => self.scan_lanes::<_, $stride, $is_wide>(simd, text, masks, roles, indices))
            }};
        }
        match (stride, len > 4) {
            (1, false) => scan!(1, false),
            (1, true) => scan!(1, true),
            (2, false) => scan!(2, false),
            (2, true) => scan!(2, true),
            (_, false) => scan!(4, false),
            (_, true) => scan!(4, true),
        }
    }

    #[inline(always)]
    fn scan_lanes<S: Simd, const STRIDE: usize, const IS_WIDE: bool>(
        &self,
        simd: S,
        text: &[u8],
        masks: &mut [u64],
        roles: &mut [u8],
        indices: &mut [u32; INDICES],
    ) {
        let Windows { len, distance, .. } = self.windows;
        let offsets = (GROUP * masks.len() + distance).min((text.len() + 1).saturating_sub(len));
        // A run fills whole vectors of roles from whole units of indices.
        let run = (UNIT / STRIDE).max(16);
        let probes = offsets.div_ceil(STRIDE).next_multiple_of(run);
        let (table, mut first) = (&self.table[..], 0);
        while first < probes {
            let count = INDICES.min(probes - first);
            let indices = &mut indices[..count];
            self.hash::<S, STRIDE, IS_WIDE>(
                simd,
                text.get(STRIDE * first..).unwrap_or_default(),
                indices,
            );
            for (indices, roles) in
                indices.chunks_exact(run).zip(roles[first..].chunks_exact_mut(run))
            {
                for (vector, roles) in roles.as_chunks_mut().0.iter_mut().enumerate() {
                    let probe = |lane| indices[place::<STRIDE>(16 * vector + lane)] as usize;
                    // SAFETY: `hash` has just written these indices, and shifted each down to below
                    // the length of the table.
                    let found =
                        u8x16::from_fn(simd, |lane| unsafe { table.get_unchecked(probe(lane))[0] });
                    // The roles are zeros so far. Adding to them makes the compiler load the bytes
                    // straight into lanes.
                    *roles = (found | u8x16::simd_from(simd, *roles)).into();
                }
            }
            first += indices.len();
        }
        combine::<S, STRIDE>(simd, roles, distance / STRIDE, masks);
    }

    /// Overwrites whole units of `indices`, each in the order of `place`. Zeros follow the text.
    #[inline(always)]
    fn hash<S: Simd, const STRIDE: usize, const IS_WIDE: bool>(
        &self,
        simd: S,
        mut text: &[u8],
        indices: &mut [u32],
    ) {
        let whole =
            (indices.len() / (UNIT / STRIDE)).min(text.len().saturating_sub(REACH - UNIT) / UNIT);
        let (indices, last_indices) = indices.split_at_mut(whole * (UNIT / STRIDE));
        let keys = (32 - self.table.len().ilog2(), self.blur, self.multipliers);
        for (unit, indices) in indices.chunks_exact_mut(UNIT / STRIDE).enumerate() {
            // SAFETY: the text reaches this far past each of the `whole` units.
            let bytes = unsafe { &*text.as_ptr().add(UNIT * unit).cast::<[u8; REACH]>() };
            hash_unit::<S, STRIDE, IS_WIDE>(simd, keys, bytes, indices);
        }
        text = &text[UNIT * whole..];
        for indices in last_indices.chunks_exact_mut(UNIT / STRIDE) {
            let mut padded = [0; REACH];
            padded[..text.len()].copy_from_slice(text);
            hash_unit::<S, STRIDE, IS_WIDE>(simd, keys, &padded, indices);
            text = text.get(UNIT..).unwrap_or_default();
        }
    }

    pub(crate) fn store(&self, writer: &mut Writer<'_>) {
        let Windows { stride, len, lead, distance } = self.windows;
        writer.numbers([stride, len, lead, distance]);
        writer.numbers(self.multipliers.map(|multiplier| multiplier as usize));
        writer.table(&self.table);
    }

    pub(crate) fn open(reader: &mut Reader<'a, '_, '_>, case: Case) -> Result<Self, FrameError> {
        let (stride, len) = (reader.number(4)?, reader.number(8)?);
        let (lead, distance) = (reader.number(1 << 16)?, reader.number(MAX_DISTANCE)?);
        let (multipliers, table) =
            ([reader.word()? as u32, reader.word()? as u32], reader.table()?);
        let fits = stride.is_power_of_two() && len > 0 && distance.is_multiple_of(stride);
        let is_sized = table.len().is_power_of_two() && table.len() > 1;
        ensure(fits && is_sized, "a window filter has an impossible shape")?;
        let windows = Windows { stride, len, lead, distance };
        Ok(Self { windows, multipliers, blur: case.blur() as u32, table })
    }
}

/// Where the index of a probe is. A vector of indices holds the windows at every fourth offset.
#[inline(always)]
const fn place<const STRIDE: usize>(probe: usize) -> usize {
    let (within, vectors) = (probe % (UNIT / STRIDE), 4 / STRIDE);
    probe - within + within % vectors * 8 + within / vectors
}

#[inline(always)]
fn words<S: Simd>(simd: S, bytes: &[u8; REACH], first: usize) -> u32x8<S> {
    let lanes: u32x8<S> = u8x32::from_slice(simd, &bytes[first..first + UNIT]).bitcast();
    if cfg!(target_endian = "big") { lanes.swap_bytes() } else { lanes }
}

#[inline(always)]
fn hash_unit<S: Simd, const STRIDE: usize, const IS_WIDE: bool>(
    simd: S,
    (shift, blur, [low, high]): (u32, u32, [u32; 2]),
    bytes: &[u8; REACH],
    indices: &mut [u32],
) {
    for (vector, indices) in indices.as_chunks_mut().0.iter_mut().enumerate() {
        let mut hashes = (words(simd, bytes, STRIDE * vector) | blur) * low;
        if IS_WIDE {
            hashes += (words(simd, bytes, STRIDE * vector + 4) | blur) * high;
        }
        *indices = (hashes >> shift).into();
    }
}

/// Adds the offsets whose probes have the roles of a pattern's windows, `skipped` probes apart.
#[inline(always)]
fn combine<S: Simd, const STRIDE: usize>(simd: S, roles: &[u8], skipped: usize, masks: &mut [u64]) {
    let bit_of_lane = u8x64::from_fn(simd, |lane| 1 << (lane % STRIDE));
    for (number, masks) in masks.chunks_mut(STRIDE).enumerate() {
        let firsts = u8x64::from_slice(simd, &roles[GROUP * number..][..GROUP]);
        let seconds = u8x64::from_slice(simd, &roles[GROUP * number + skipped..][..GROUP]);
        let mut remaining = [firsts & seconds >> STRIDE as u32; 4];
        if STRIDE < 4 {
            remaining[0] |= firsts >> (2 * STRIDE) as u32;
        }
        // Each probe gets a lane for each of its offsets.
        if STRIDE >= 2 {
            (remaining[0], remaining[1]) = remaining[0].interleave(remaining[0]);
        }
        if STRIDE == 4 {
            (remaining[2], remaining[3]) = remaining[1].interleave(remaining[1]);
            (remaining[0], remaining[1]) = remaining[0].interleave(remaining[0]);
        }
        for (group, &lanes) in remaining.iter().enumerate().take(STRIDE) {
            if let Some(mask) = masks.get_mut(group) {
                *mask |= (lanes & bit_of_lane).simd_eq(bit_of_lane).to_bitmask();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use super::*;

    #[test]
    fn every_back_end_agrees_with_the_scalar_twin() {
        let mut rng = DefaultRng::new(1);
        let mut text = vec![0; 4300];
        rng.fill_bytes(&mut text);
        for len in (1..=400usize).chain([4095, 4096, 4097, 4200]) {
            for (stride, case) in [1, 2, 4]
                .into_iter()
                .zip([Case::Exact, Case::Folded].into_iter().cycle().skip(len % 2))
            {
                let distance = len % 5 * stride;
                let windows = Windows { stride, len: 1 + len % 8, lead: len % 3, distance };
                let mut filter = WindowFilter::new(windows, 10, case, &mut rng).unwrap();
                rng.fill_bytes(filter.table.to_mut().as_flattened_mut());
                let text = &text[len % 67..][..len];
                for backend in Backend::all() {
                    let mut masks = vec![0; len.min(BATCH).div_ceil(GROUP)];
                    filter.scan(backend, text, &mut masks);
                    // Where a window goes past the text, a false candidate does no harm.
                    let inside = len.saturating_sub(windows.lead + stride + distance + windows.len);
                    for (start, &mask) in (0..).step_by(GROUP).zip(&masks) {
                        let twin = filter.first_group(&text[start..]);
                        let free = u64::MAX.unbounded_shl(inside.saturating_sub(start) as u32);
                        let agrees = twin & !mask == 0 && mask & !twin & !free == 0;
                        assert!(agrees, "{backend:?}, {windows:?}, {len}, {start}");
                    }
                }
            }
        }
    }
}
