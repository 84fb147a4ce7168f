//! Selection near either end, where nearly every element need only be looked at.
//!
//! A threshold that few elements pass is found first. The test against it is a branch that is
//! almost never taken, and the elements that fail it stay where they are.

use alloc::vec::Vec;

use astragal_rng::{
    DefaultRng,
    memory::{CACHE_LINE, prefetch},
};

use crate::{Error, order::Order, pivot, quickselect, simd};

/// A rank is near an end if it is within one part in this many.
const RARITY: usize = 128;
/// A shorter slice has too small a sample to aim with.
const SHORTEST: usize = 1 << 14;
/// The scan is bound by memory, of which one core reads more from two places at once than from one.
/// Eight are better still on Zen 3, but on Zen 5 they take twice as long.
const STREAMS: usize = 2;
/// The bytes of an element that the compiler can still test several of at once.
const LARGEST_IN_VECTORS: usize = 8;
/// Bytes, in each stream. Prefetching only as far as the second-level cache is no faster.
const LOOKAHEAD: usize = 8192;

/// Settles `rank`, which is in range.
pub(crate) fn select<T>(
    values: &mut [T],
    rank: usize,
    rng: &mut DefaultRng,
    order: &mut impl Order<T>,
) {
    let len = values.len();
    let mut wanted = 0..len;
    if size_of::<T>() > 0 && len >= SHORTEST && is_near_an_end(rank, len) {
        let pivot = choose_threshold(values, rank, rng, order);
        values.swap(0, pivot);
        let (first, rest) = values.split_at_mut(1);
        let threshold = &first[0];
        // If too few pass, by bad luck or because many tie, the whole slice is searched.
        if rank < len / 2 {
            let passed = sift::<T, _, true>(rest, threshold, order);
            values.swap(0, passed);
            wanted = if rank <= passed { 0..passed + 1 } else { wanted };
        } else {
            let passed = sift::<T, _, false>(rest, threshold, order) + 1;
            if rank >= len - passed {
                move_to_back(values, passed);
                wanted = len - passed..len;
            }
        }
    }
    let rank = rank - wanted.start;
    quickselect::select(&mut values[wanted], &[rank], rng, order);
}

pub(crate) fn is_near_an_end(rank: usize, len: usize) -> bool {
    rank.min(len - 1 - rank) <= len / RARITY
}

/// Moves the first `count` elements to the back, in any order.
pub(crate) fn move_to_back<T>(values: &mut [T], count: usize) {
    let moved = count.min(values.len() - count);
    let (front, back) = values.split_at_mut(values.len() - moved);
    front[..moved].swap_with_slice(back);
}

/// The place of an element that very likely lies just inside `rank`, which is near an end.
///
/// An element that passes the threshold costs about as much as one that is sampled, so the sample
/// is smaller than quickselect's: about √n.
pub(crate) fn choose_threshold<T>(
    values: &mut [T],
    rank: usize,
    rng: &mut DefaultRng,
    order: &mut impl Order<T>,
) -> usize {
    let (len, sample_len) = (values.len(), values.len().isqrt());
    // The sampled elements beyond the rank are about Poisson. More than this many, which costs a
    // search of the whole slice, come in under one sample in 100.
    let mean = (rank.min(len - 1 - rank) + 1) as f64 / sample_len as f64;
    let from_end = (mean + 3.0 * libm::sqrt(mean) + 0.8) as usize;
    let aim = if rank < len / 2 { from_end } else { sample_len - 1 - from_end };
    quickselect::select(pivot::sample(values, sample_len, rng), &[aim], rng, order);
    aim
}

/// Moves the few elements that are `LESS` than `threshold`, or else greater, to the front, and
/// counts them.
pub(crate) fn sift<T, O: Order<T>, const LESS: bool>(
    values: &mut [T],
    threshold: &T,
    order: &mut O,
) -> usize {
    if const { O::MAY_HAVE_KEY } && order.key_len().is_some_and(|len| len <= 8) {
        let bound = order.key_word(threshold, 0);
        return sift_by(values, move |value| {
            let word = order.key_word(value, 0);
            if LESS { word < bound } else { word > bound }
        });
    }
    sift_by(
        values,
        move |value| if LESS { order.less(value, threshold) } else { order.less(threshold, value) },
    )
}

/// Each element is asked about once.
#[inline(never)]
fn sift_by<T>(values: &mut [T], passes: impl FnMut(&T) -> bool) -> usize {
    if const { size_of::<T>() <= LARGEST_IN_VECTORS } {
        simd::vectorized(
            #[inline(always)]
            move || sift_in_groups::<T, 32>(values, passes),
        )
    } else {
        sift_in_groups::<T, 4>(values, passes)
    }
}

/// Tests a group from each stream in turn. Small elements are tested together, in vectors.
#[inline(always)]
fn sift_in_groups<T, const GROUP: usize>(
    values: &mut [T],
    mut passes: impl FnMut(&T) -> bool,
) -> usize {
    // An odd number of groups keeps the streams out of each other's cache sets.
    let groups = values.len() / (STREAMS * GROUP);
    let stream_len = GROUP * (groups.saturating_sub(1) | 1).min(groups);
    // What has passed gathers at the front of its stream, up to here.
    let mut ends: [usize; STREAMS] = core::array::from_fn(|stream| stream * stream_len);
    for offset in (0..stream_len).step_by(GROUP) {
        for (stream, end) in ends.iter_mut().enumerate() {
            let start = stream * stream_len + offset;
            // SAFETY: the group lies within its stream, and the streams within the slice.
            let group = unsafe { values.get_unchecked(start..start + GROUP) };
            for line in (0..GROUP * size_of::<T>()).step_by(CACHE_LINE.max(size_of::<T>())) {
                prefetch(group.as_ptr().wrapping_byte_add(LOOKAHEAD + line));
            }
            if const { size_of::<T>() > LARGEST_IN_VECTORS } {
                for index in 0..GROUP {
                    // SAFETY: this is an element of the group.
                    if passes(unsafe { values.get_unchecked(start + index) }) {
                        core::hint::cold_path();
                        values.swap(*end, start + index);
                        *end += 1;
                    }
                }
                continue;
            }
            let mut chosen = 0u32;
            for (index, value) in group.iter().enumerate() {
                chosen |= u32::from(passes(value)) << index;
            }
            while chosen != 0 {
                values.swap(*end, start + chosen.trailing_zeros() as usize);
                (*end, chosen) = (*end + 1, chosen & (chosen - 1));
            }
        }
    }
    let mut passed = 0;
    let gathered = ends.into_iter().enumerate().flat_map(|(stream, end)| stream * stream_len..end);
    for place in gathered.chain(STREAMS * stream_len..values.len()) {
        if place < STREAMS * stream_len || passes(&values[place]) {
            values.swap(passed, place);
            passed += 1;
        }
    }
    passed
}

/// The `count` greatest items of a stream.
///
/// Items gather until there are about twice as many as are wanted. A selection then keeps the
/// greater half, and the least of those is the threshold for the items to come.
pub(crate) struct Greatest<T> {
    kept: Vec<T>,
    count: usize,
    /// Whether the first of `kept` is such a threshold.
    has_threshold: bool,
}

impl<T> Greatest<T> {
    pub fn new(count: usize) -> Self {
        Self { kept: Vec::new(), count, has_threshold: false }
    }

    #[inline]
    pub fn extend(
        &mut self,
        items: impl IntoIterator<Item = T>,
        rng: &mut DefaultRng,
        order: &mut impl Order<T>,
    ) -> Result<(), Error> {
        let most = self.count.saturating_mul(2).saturating_add(32);
        let mut items = items.into_iter();
        loop {
            let next = match self.kept.first() {
                Some(least) if self.has_threshold => items.find(|item| order.less(least, item)),
                _ => items.find(|_| self.count > 0),
            };
            let Some(item) = next else { return Ok(()) };
            if self.kept.len() == self.kept.capacity() {
                let more = self.kept.len().max(4).min(most - self.kept.len());
                self.kept.try_reserve_exact(more).map_err(|_| Error::OutOfMemory)?;
            }
            self.kept.push(item);
            if self.kept.len() == most {
                self.prune(rng, order);
            }
        }
    }

    /// The items, in no order.
    pub fn finish(mut self, rng: &mut DefaultRng, order: &mut impl Order<T>) -> Vec<T> {
        if self.kept.len() > self.count {
            self.prune(rng, order);
        }
        self.kept
    }

    fn prune(&mut self, rng: &mut DefaultRng, order: &mut impl Order<T>) {
        let spare = self.kept.len() - self.count;
        quickselect::select(&mut self.kept, &[spare], rng, order);
        self.kept.drain(..spare);
        self.has_threshold = true;
    }
}
