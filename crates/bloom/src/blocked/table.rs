//! The table of a blocked filter, on its own lines or on borrowed ones.

use astragal_hashing::{
    Key,
    frame::{FrameError, PayloadReader, PayloadWriter},
};

use super::{
    layout::{BlockedLayout, LINE_WORDS},
    statistics,
};
use crate::{
    Error,
    filter::Filter,
    hash::{Hash, RUN, Run},
    memory::{CacheLine, CacheLines},
    simd::{
        Backend,
        block::{self, InlineQuery},
    },
    table::{Borrowed, Fixed, Lookup, Owned},
};

#[derive(Clone, Copy)]
pub struct BlockedTable<S> {
    pub(super) layout: BlockedLayout,
    pub(super) lines: S,
    pub(super) backend: Backend,
    /// Present when a query is one whole line and the CPU has NEON, or AVX2 or more: the usual case.
    one_line: Option<InlineQuery>,
}

impl<S: AsRef<[CacheLine]>> BlockedTable<S> {
    pub(super) fn new(layout: BlockedLayout, lines: S, backend: Backend) -> Self {
        Self {
            layout,
            lines,
            backend,
            one_line: InlineQuery::new(backend)
                .filter(|_| layout.words == LINE_WORDS && layout.segments == 1),
        }
    }

    #[inline(always)]
    fn segment(&self, index: usize) -> &[CacheLine] {
        let count = self.layout.lines as usize;
        &self.lines.as_ref()[index * count..][..count]
    }

    #[inline(always)]
    pub(super) fn words(&self) -> &[[u8; 8]] {
        self.lines.as_ref().as_flattened().as_chunks().0
    }

    #[inline(always)]
    fn contains_scalar(&self, hash: Hash) -> bool {
        let missing = |(word, mask): (usize, u64)| mask & !u64::from_le_bytes(self.words()[word]);
        self.layout.bits(hash).map(missing).fold(0, |all, missing| all | missing) == 0
    }

    #[inline(never)]
    fn contains_in_any_layout(&self, hash: Hash) -> bool {
        if self.layout.words < LINE_WORDS {
            return self.contains_scalar(hash);
        }
        (self.layout.segment_hashes(hash))
            .all(|(index, hash)| block::contains(self.backend, self.segment(index), hash))
    }

    /// Asks each later segment only about the keys that all earlier ones held.
    #[inline(never)]
    fn check_later_segments(&self, run: Run<'_>, found: &mut [bool]) {
        let (mut places, mut hashes, mut answers) = ([0u16; RUN], [0; RUN], [false; RUN]);
        let mut count = found.len();
        places.iter_mut().zip(0..).for_each(|(place, index)| *place = index);
        hashes[..count].copy_from_slice(run.low);
        answers[..count].copy_from_slice(found);
        for segment in 1..self.layout.segments as usize {
            let asked = core::mem::take(&mut count);
            for index in 0..asked {
                let hash = Hash { low: hashes[index], ..run.get(places[index].into()) };
                (places[count], hashes[count]) =
                    (places[index], self.layout.next_segment(hash).low);
                count += usize::from(answers[index]);
            }
            let (lines, answers) = (self.segment(segment), &mut answers[..count]);
            block::prefetch(lines.as_ptr(), lines.len(), &hashes[..count]);
            block::contains_run(self.backend, lines, &hashes[..count], answers);
            places.iter().zip(answers).for_each(|(&place, held)| found[usize::from(place)] = *held);
        }
    }
}

impl<S: AsRef<[CacheLine]>> Filter<BlockedTable<S>> {
    /// [`contains`](Self::contains), with all but the usual case out of line. One segment takes no
    /// more than the low half of a hash.
    #[inline(always)]
    pub(super) fn contains_inline<K: Key + ?Sized>(&self, key: &K) -> bool {
        let Some(query) = self.table.one_line else { return self.contains_outlined(key) };
        query.contains(self.table.lines.as_ref(), self.options.hasher.hash(key))
    }

    #[inline(never)]
    fn contains_outlined<K: Key + ?Sized>(&self, key: &K) -> bool {
        self.contains(key)
    }
}

impl<S: AsRef<[CacheLine]>> Lookup for BlockedTable<S> {
    #[inline(always)]
    fn is_wide(&self) -> bool {
        self.layout.wide
    }

    #[inline(always)]
    fn contains(&self, hash: Hash) -> bool {
        if let Some(query) = self.one_line {
            return query.contains(self.lines.as_ref(), hash.low);
        }
        self.contains_in_any_layout(hash)
    }

    #[inline]
    fn prefetches_early(&self) -> bool {
        block::is_large(self.layout.lines as usize)
    }

    /// The lines of the first segment, which is where most non-members stop.
    #[inline]
    fn prefetch_early(&self, hashes: &[u64]) {
        block::prefetch(self.lines.as_ref().as_ptr(), self.layout.lines as usize, hashes);
    }

    fn contains_run(&self, run: Run<'_>, found: &mut [bool]) {
        if self.layout.words < LINE_WORDS {
            return found
                .iter_mut()
                .zip(run.hashes())
                .for_each(|(found, hash)| *found = self.contains_scalar(hash));
        }
        block::contains_run(self.backend, self.segment(0), run.low, found);
        if self.layout.segments > 1 {
            self.check_later_segments(run, found);
        }
    }
}

impl<S: AsRef<[CacheLine]>> Fixed for BlockedTable<S> {
    type Layout = BlockedLayout;

    fn layout(&self) -> BlockedLayout {
        self.layout
    }

    fn set_cells(&self) -> u64 {
        statistics::set_bits(self.words(), |&word| u64::from_ne_bytes(word))
    }

    fn present_rate(&self) -> f64 {
        statistics::present_rate(self.layout, self.words(), |&word| u64::from_ne_bytes(word))
    }
}

impl BlockedTable<CacheLines> {
    #[inline(always)]
    pub(super) fn words_mut(&mut self) -> &mut [[u8; 8]] {
        self.lines.as_mut().as_flattened_mut().as_chunks_mut().0
    }

    #[inline(always)]
    fn insert_scalar(&mut self, hash: Hash) -> bool {
        self.layout.bits(hash).fold(false, |changed, (index, mask)| {
            let word = &mut self.words_mut()[index];
            let old = u64::from_le_bytes(*word);
            *word = (old | mask).to_le_bytes();
            changed | (old & mask == 0)
        })
    }

    fn combine(&mut self, other: &Self, combine: impl Fn(u8, u8) -> u8) {
        let bytes = self.lines.as_mut().as_flattened_mut().iter_mut();
        bytes.zip(other.lines.as_ref().as_flattened()).for_each(|(a, &b)| *a = combine(*a, b));
    }
}

impl Owned for BlockedTable<CacheLines> {
    fn empty(layout: BlockedLayout) -> Result<Self, Error> {
        Ok(Self::new(layout, CacheLines::zeroed(layout.total_lines())?, Backend::detect()))
    }

    #[inline]
    fn insert(&mut self, hash: Hash) -> bool {
        if self.layout.words < LINE_WORDS {
            return self.insert_scalar(hash);
        }
        let count = self.layout.lines as usize;
        self.layout.segment_hashes(hash).fold(false, |changed, (index, hash)| {
            let segment = &mut self.lines.as_mut()[index * count..][..count];
            changed | block::insert(self.backend, segment, hash)
        })
    }

    fn insert_run(&mut self, run: Run<'_>) -> usize {
        let (len, layout, backend) = (run.low.len(), self.layout, self.backend);
        if layout.words < LINE_WORDS {
            return run.hashes().filter(|&hash| self.insert_scalar(hash)).count();
        }
        let mut is_new = [false; RUN];
        let whole = (0, layout.lines as usize);
        let (first, later) = self.lines.as_mut().split_at_mut(whole.1);
        block::insert_run(backend, first, whole, run.low, &mut is_new[..len]);
        if !later.is_empty() {
            let (hashes, changed) = (&mut [0; RUN][..len], &mut [false; RUN][..len]);
            hashes.copy_from_slice(run.low);
            for segment in later.chunks_mut(whole.1) {
                for (low, hash) in hashes.iter_mut().zip(run.hashes()) {
                    *low = layout.next_segment(Hash { low: *low, ..hash }).low;
                }
                block::prefetch(segment.as_ptr(), segment.len(), hashes);
                block::insert_run(backend, segment, whole, hashes, changed);
                is_new.iter_mut().zip(&*changed).for_each(|(is_new, changed)| *is_new |= changed);
            }
        }
        is_new.iter().map(|&is_new| u16::from(is_new)).sum::<u16>().into()
    }

    fn clear(&mut self) {
        self.lines.as_mut().fill([0; 64]);
    }

    fn union_with(&mut self, other: &Self) {
        self.combine(other, |a, b| a | b);
    }

    fn intersect_with(&mut self, other: &Self) {
        self.combine(other, |a, b| a & b);
    }

    fn payload_len(layout: BlockedLayout) -> u64 {
        layout.total_lines() * size_of::<CacheLine>() as u64
    }

    fn write(&self, payload: &mut PayloadWriter<'_>) {
        payload.write(self.lines.as_ref().as_flattened());
    }

    fn read(&mut self, payload: &mut PayloadReader<'_>) -> Result<(), FrameError> {
        payload.read(self.lines.as_mut().as_flattened_mut())
    }
}

impl<'a> Borrowed<'a> for BlockedTable<&'a [CacheLine]> {
    fn over(layout: BlockedLayout, payload: &'a [u8]) -> Option<Self> {
        (payload.len() as u64 == BlockedTable::payload_len(layout))
            .then(|| Self::new(layout, payload.as_chunks().0, Backend::detect()))
    }
}

impl<S: PartialEq> PartialEq for BlockedTable<S> {
    fn eq(&self, other: &Self) -> bool {
        self.layout == other.layout && self.lines == other.lines
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use astragal_hashing::KeyHasher;

    use super::*;
    use crate::hash::RunBuffer;

    #[test]
    fn every_back_end_agrees_with_the_scalar_twin() {
        let hasher = KeyHasher::new(1);
        let keys: Vec<u32> = (0..2 * RUN as u32).collect();
        let shapes =
            [(1, 8, 1), (3, 8, 1), (5, 8, 3), (3, 4, 1), (3, 2, 1), (3, 1, 1), (9000, 8, 1)];
        for (lines, words, segments) in shapes {
            for (backend, len) in Backend::all().flat_map(|backend| {
                (0..20).chain([63, 64, 65, RUN - 1, RUN]).map(move |len| (backend, len))
            }) {
                let layout = BlockedLayout { lines, words, segments, wide: len % 2 == 1 };
                let hash = |key: &u32| Hash::of(key, &hasher, layout.wide);
                let empty = || {
                    BlockedTable::new(
                        layout,
                        CacheLines::zeroed(layout.total_lines()).unwrap(),
                        backend,
                    )
                };
                let (mut twin, mut by_key, mut by_run) = (empty(), empty(), empty());
                let mut buffer = RunBuffer::new();

                let mut new_keys = 0;
                for key in &keys[..len] {
                    let is_new = twin.insert_scalar(hash(key));
                    assert_eq!(by_key.insert(hash(key)), is_new);
                    new_keys += usize::from(is_new);
                }
                assert_eq!(
                    by_run.insert_run(buffer.hash(&keys[..len], &hasher, layout.wide)),
                    new_keys
                );
                assert!(by_key == twin && by_run == twin, "{layout:?} on {backend:?}");

                // A view at an odd address, asked about members and non-members.
                let mut bytes = alloc::vec![0; 1 + len % 64];
                bytes.extend_from_slice(twin.lines.as_ref().as_flattened());
                let view = BlockedTable::new(layout, bytes[1 + len % 64..].as_chunks().0, backend);
                let queries = &keys[len / 2..][..len];
                let mut found = alloc::vec![false; len];
                view.contains_run(buffer.hash(queries, &hasher, layout.wide), &mut found);
                for (key, found) in queries.iter().zip(found) {
                    let expected = twin.contains_scalar(hash(key));
                    assert_eq!([found, view.contains(hash(key))], [expected; 2], "{backend:?}");
                }
            }
        }
    }
}
