//! Bare numbers of up to 64 bits, where a sample picks between counting, a radix pass and a
//! partition.
//!
//! Signed integers and floats have bits flipped so that they compare as unsigned ones, and flipped
//! back at the end. Everything here is thus compiled once for each width, and in this crate.

use alloc::vec::Vec;
use core::slice;

use astragal_rng::DefaultRng;
use bytemuck::cast_slice_mut;

use super::{
    counting,
    digit::{Digit, Sample},
    halves,
    short::{self, KeySorter},
    unsigned::Unsigned,
};
use crate::{
    distribution::{Distributor, longer_than},
    error::GaveUp,
    merge,
    order::Natural,
    partition, permutation, pivot, quicksort,
    recognize::is,
    simd::{self, Vector},
};

/// Counting fewer bytes takes longer than comparing them.
const FEWEST_COUNTED: usize = 96;

/// A radix pass costs as much as seven vector partitions with eight lanes or more, or five with fewer.
/// So many numbers need no more than that to become short ranges, and more would leave the cache.
const MOST_PARTITIONED: [usize; 2] = [short::CAPACITY << 7, short::CAPACITY << 5];

/// How the bits of a type are ordered.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Unsigned,
    Signed,
    Float,
}

/// A slice of primitives, as their bits.
enum Bits<'a> {
    U8(&'a mut [u8]),
    U16(&'a mut [u16]),
    U32(&'a mut [u32]),
    U64(&'a mut [u64]),
}

#[inline]
fn kind<T>() -> Option<Kind> {
    macro_rules! is_any {
        ($($type:ty),*) => { $(is::<T, $type>())||* };
    }
    if is_any!(u32, u64, usize, u8, u16, char, bool) {
        Some(Kind::Unsigned)
    } else if is_any!(i32, i64, isize, i8, i16) {
        Some(Kind::Signed)
    } else {
        is_any!(f32, f64).then_some(Kind::Float)
    }
}

/// Whether [`sort`] takes this type. Equal values of it cannot be told apart.
#[inline(always)]
pub(crate) fn is_primitive<T>() -> bool {
    kind::<T>().is_some()
}

/// # Safety
///
/// `T` is a primitive. When the borrow ends, the slice holds only values that it held before.
#[inline(always)]
unsafe fn bits<T>(values: &mut [T]) -> Bits<'_> {
    let (start, len) = (values.as_mut_ptr(), values.len());
    // SAFETY: a primitive has the alignment of the unsigned integer of its size.
    unsafe {
        match size_of::<T>() {
            1 => Bits::U8(slice::from_raw_parts_mut(start.cast(), len)),
            2 => Bits::U16(slice::from_raw_parts_mut(start.cast(), len)),
            4 => Bits::U32(slice::from_raw_parts_mut(start.cast(), len)),
            _ => Bits::U64(slice::from_raw_parts_mut(start.cast(), len)),
        }
    }
}

/// Sorts primitives in their own order.
#[inline]
pub(crate) fn sort<T>(values: &mut [T], rng: &mut DefaultRng) {
    let kind = kind::<T>().expect("the type is a primitive");
    // SAFETY: `T` is a primitive, and a sort keeps its values.
    match unsafe { bits(values) } {
        Bits::U8(bits) => sort_u8(bits, kind, rng),
        Bits::U16(bits) => sort_u16(bits, kind, rng),
        Bits::U32(bits) => sort_u32(bits, kind, rng),
        Bits::U64(bits) => sort_u64(bits, kind, rng),
    }
}

#[inline(never)]
fn sort_u8(bits: &mut [u8], kind: Kind, rng: &mut DefaultRng) {
    as_ordinals(bits, kind, |bytes| {
        if bytes.len() >= FEWEST_COUNTED && u32::try_from(bytes.len()).is_ok() {
            counting::sort_bytes(bytes);
        } else {
            quicksort::sort_all(bytes, rng, &mut Natural);
        }
    });
}

#[inline(never)]
fn sort_u16(bits: &mut [u16], kind: Kind, rng: &mut DefaultRng) {
    as_ordinals(bits, kind, |values| sort_unsigned(values, rng, KeySorter::sort_narrow));
}

#[inline(never)]
fn sort_u32(bits: &mut [u32], kind: Kind, rng: &mut DefaultRng) {
    let sort_short = |short: &mut KeySorter, words: &mut [u32], bounds| {
        short.sorter.sort(words, bounds);
        Ok(())
    };
    as_ordinals(bits, kind, |values| sort_unsigned(values, rng, sort_short));
}

#[inline(never)]
fn sort_u64(bits: &mut [u64], kind: Kind, rng: &mut DefaultRng) {
    let mut buffer = Vec::new();
    let sort_short = |short: &mut KeySorter, values: &mut [u64], bounds: (u64, u64)| {
        if u32::try_from(bounds.1 - bounds.0).is_ok() {
            return short.sort_narrow(values, bounds);
        }
        buffer.try_reserve_exact(values.len())?;
        let sources = short.argsort(values, bounds)?;
        // SAFETY: an argsort gives each index once.
        unsafe { permutation::gather(values, sources, &mut buffer) };
        Ok(())
    };
    as_ordinals(bits, kind, |values| sort_unsigned(values, rng, sort_short));
}

/// Counts primitives of 8 or 16 bits on rayon's threads, and says whether these were such.
#[cfg(feature = "rayon")]
pub(crate) fn par_sort_narrow<T>(values: &mut [T]) -> bool {
    use rayon::prelude::*;

    fn count<U: Unsigned>(bits: &mut [U], kind: Kind) -> bool {
        let (counters, threads) = (U::MAX.into() as usize + 1, rayon::current_num_threads());
        // A thread's share should outweigh its table.
        let share = bits.len().div_ceil(threads).max(4 * counters);
        let tables = bits.len().div_ceil(share);
        let Ok(mut counts) = astragal_rng::memory::filled(0, tables * counters) else {
            return false;
        };
        as_ordinals(bits, kind, |values| {
            let shares = values.par_chunks(share).zip(counts.par_chunks_mut(counters));
            shares.for_each(|(share, counts)| counting::count(share, U::cut(0), counts));
            let (totals, others) = counts.split_at_mut(counters);
            for other in others.chunks(counters) {
                totals.iter_mut().zip(other).for_each(|(total, count)| *total += count);
            }
            counting::write(values, U::cut(0), totals);
        });
        true
    }
    let Some(kind) = kind::<T>().filter(|_| counting::suits(values.len(), 0)) else { return false };
    // SAFETY: `T` is a primitive, and a sort keeps its values.
    match unsafe { bits(values) } {
        Bits::U8(bits) => count(bits, kind),
        Bits::U16(bits) => count(bits, kind),
        Bits::U32(_) | Bits::U64(_) => false,
    }
}

/// Runs `sort` while `bits` hold unsigned integers in the order of their `kind`.
fn as_ordinals<U: Unsigned>(bits: &mut [U], kind: Kind, sort: impl FnOnce(&mut [U])) {
    if kind != Kind::Unsigned {
        flip(bits, kind, true);
    }
    sort(bits);
    if kind != Kind::Unsigned {
        flip(bits, kind, false);
    }
}

/// Flips the top bit of each, and the other bits of a negative float.
fn flip<U: Unsigned>(bits: &mut [U], kind: Kind, top_is_set_if_negative: bool) {
    let top = U::MAX ^ (U::MAX >> 1);
    let negative = if kind == Kind::Float { U::MAX } else { top };
    let (if_set, if_clear) = if top_is_set_if_negative { (negative, top) } else { (top, negative) };
    simd::vectorized(
        #[inline(always)]
        move || {
            for word in bits {
                *word = *word ^ if *word >= top { if_set } else { if_clear };
            }
        },
    );
}

fn sort_unsigned<U: Unsigned>(
    values: &mut [U],
    rng: &mut DefaultRng,
    sort_short: impl FnMut(&mut KeySorter, &mut [U], (U, U)) -> Result<(), GaveUp>,
) {
    let short = ShortSorter { sorter: KeySorter::default(), counts: Vec::new(), sort_short };
    let mut sorter = HybridSorter { distributor: Distributor::new(), short };
    let most_runs = merge::MOST_RUNS_FOR_RADIX;
    merge::sort_adaptively::<U, _, false>(
        values,
        most_runs,
        rng,
        &mut Natural,
        &mut |values, rng, _| {
            if sorter.sort(values, None, quicksort::depth_budget(values.len()), rng).is_err() {
                quicksort::sort_all(values, rng, &mut Natural);
            }
        },
    );
}

/// Sorts ranges that fit the cache.
struct ShortSorter<F> {
    sorter: KeySorter,
    counts: Vec<u32>,
    /// Sorts one by way of words, given its bounds.
    sort_short: F,
}

impl<F> ShortSorter<F> {
    fn sort<U: Unsigned>(&mut self, values: &mut [U], rng: &mut DefaultRng) -> Result<(), GaveUp>
    where
        F: FnMut(&mut KeySorter, &mut [U], (U, U)) -> Result<(), GaveUp>,
    {
        let bounds = U::bounds(values);
        if counting::suits(values.len(), (bounds.1 - bounds.0).into()) {
            return counting::sort(values, bounds, &mut self.counts);
        }
        if values.len() >= 16 && short::repeats(values) {
            quicksort::sort_all(values, rng, &mut Natural);
            return Ok(());
        }
        (self.sort_short)(&mut self.sorter, values, bounds)
    }
}

struct HybridSorter<U, F> {
    distributor: Distributor<U>,
    short: ShortSorter<F>,
}

impl<U: Unsigned, F> HybridSorter<U, F>
where
    F: FnMut(&mut KeySorter, &mut [U], (U, U)) -> Result<(), GaveUp>,
{
    /// The longest short range.
    const CAPACITY: usize = if size_of::<U>() == 4 { short::MOST_WORDS } else { short::CAPACITY };

    /// Sorts `values`, of which none is less than `floor`, in at most `depth` passes.
    fn sort(
        &mut self,
        values: &mut [U],
        floor: Option<U>,
        depth: u32,
        rng: &mut DefaultRng,
    ) -> Result<(), GaveUp> {
        let len = values.len();
        if len < 2 {
            return Ok(());
        }
        if len <= short::CAPACITY || len <= Self::CAPACITY && short::looks_even(values) {
            return self.short.sort(values, rng);
        }
        let depth = depth.checked_sub(1).ok_or(GaveUp)?;
        if size_of::<U>() == 2 && counting::suits(len / 4, U::MAX.into()) {
            return counting::sort(values, (U::cut(0), U::MAX), &mut self.short.counts);
        }
        // The gap between two values is often enough to rule counting out.
        let is_spread = !counting::suits(len, values[0].into().abs_diff(values[len / 2].into()));
        if const { size_of::<U>() == 8 }
            && is_spread
            && halves::reorder(cast_slice_mut(values), |words| sort_u32(words, Kind::Unsigned, rng))
        {
            return Ok(());
        }
        let is_partitioned = Vector::<U>::detect()
            .is_some_and(|vector| len <= MOST_PARTITIONED[usize::from(vector.lanes() < 8)]);
        if is_partitioned && is_spread {
            return self.partition(values, floor, depth, rng);
        }
        let sample = Sample::draw(len, rng, &mut |index| values[index].into());
        if counting::suits(len, sample.greatest - sample.least) {
            let bounds = U::bounds(values);
            if bounds.0 == bounds.1 {
                return Ok(());
            } else if counting::suits(len, (bounds.1 - bounds.0).into()) {
                return counting::sort(values, bounds, &mut self.short.counts);
            }
        }
        let digit = Digit::fit::<U>(&sample, len);
        if is_partitioned || sample.is_skewed(digit) {
            return self.partition(values, floor, depth, rng);
        }
        let split = self.distributor.distribute(values, |batch, to| digit.classify(batch, to))?;
        let lens = split.finish(Self::CAPACITY, &mut |_, bucket| self.short.sort(bucket, rng))?;
        for (_, bucket) in longer_than(Self::CAPACITY, values, &lens) {
            self.sort(bucket, None, depth, rng)?;
        }
        Ok(())
    }

    fn partition(
        &mut self,
        values: &mut [U],
        floor: Option<U>,
        depth: u32,
        rng: &mut DefaultRng,
    ) -> Result<(), GaveUp> {
        let pivot = pivot::near_median(values, rng, &mut Natural);
        let parts = partition::split(values, pivot, floor.as_ref(), &mut Natural);
        self.sort(parts.below, floor, depth, rng)?;
        self.sort(parts.above, parts.settled.last().copied(), depth, rng)
    }
}
