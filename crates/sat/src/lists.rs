//! Many short lists in one allocation.

use alloc::{collections::TryReserveError, vec, vec::Vec};
use core::ops::{Index, Range};

use astragal_rng::memory::{advise_huge_pages, prefetch};

use crate::interrupt::{Interrupted, PERIOD, Poll, Pulse};

/// The items that a [`Gatherer`] places at once: more than the misses that a core can overlap.
const BATCH: usize = 256;

/// Lists laid end to end. List `i` is `items[starts[i]..starts[i + 1]]`, and the items after the
/// last start are the open list, which is still being written.
///
/// Callers keep the number of items within `u32`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lists<T> {
    items: Vec<T>,
    starts: Vec<u32>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { items: Vec::new(), starts: vec![0] }
    }
}

impl<T: Copy + Default> Lists<T> {
    pub fn with_capacity(lists: usize, items: usize) -> Self {
        let mut starts = roomy(lists + 1);
        starts.push(0);
        Self { items: roomy(items), starts }
    }

    /// Sorts items into lists of known `lengths`. `visit` must pass exactly that many for each.
    #[inline]
    pub fn gather(
        lengths: impl Iterator<Item = u32>,
        poll: Poll<'_>,
        visit: impl FnOnce(&mut Gatherer<T>) -> Result<(), Interrupted>,
    ) -> Result<Self, Interrupted> {
        let mut cursors = roomy(lengths.size_hint().0 + 1);
        cursors.push(0);
        let (mut total, mut pulse) = (0, Pulse::new(poll));
        for length in lengths {
            pulse.count(1)?;
            cursors.push(total);
            total += length;
        }
        let items = long_table(T::default(), total as usize, poll)?;
        let mut gatherer = Gatherer { cursors, items, batch: Vec::with_capacity(BATCH) };
        visit(&mut gatherer)?;
        gatherer.place_batch();
        Ok(Self { items: gatherer.items, starts: gatherer.cursors })
    }

    pub fn try_reserve(&mut self, lists: usize, items: usize) -> Result<(), TryReserveError> {
        self.starts.try_reserve(lists)?;
        self.items.try_reserve(items)
    }

    /// Adds an item to the open list.
    #[inline]
    pub fn push(&mut self, item: T) {
        self.items.push(item);
    }

    /// Ends the open list and begins another.
    #[inline]
    pub fn close(&mut self) {
        self.starts.push(self.items.len() as u32);
    }

    /// Adds items to the open list, and ends it.
    #[inline]
    pub fn add(&mut self, items: &[T]) {
        self.items.extend_from_slice(items);
        self.close();
    }

    pub fn clear(&mut self) {
        self.items.clear();
        self.starts.truncate(1);
    }

    #[inline]
    pub fn open(&self) -> &[T] {
        &self.items[self.starts[self.len()] as usize..]
    }

    pub fn discard_open(&mut self) {
        self.items.truncate(self.starts[self.len()] as usize);
    }

    /// Removes the last closed list, and empties the open one.
    pub fn pop(&mut self) {
        self.starts.pop();
        self.discard_open();
    }

    /// Keeps the lists that `keep` accepts, and of their items what `convert` makes of them.
    /// An interrupt leaves nonsense.
    pub fn retain(
        &mut self,
        poll: Poll<'_>,
        keep: impl Fn(usize) -> bool,
        convert: impl Fn(T) -> Option<T>,
    ) -> Result<(), Interrupted> {
        let (mut lists, mut items, mut start, mut pulse) = (0, 0, 0, Pulse::new(poll));
        for list in 0..self.len() {
            let end = self.starts[list + 1] as usize;
            pulse.count(1 + end - start)?;
            if keep(list) {
                for place in start..end {
                    if let Some(item) = convert(self.items[place]) {
                        self.items[items] = item;
                        items += 1;
                    }
                }
                lists += 1;
                self.starts[lists] = items as u32;
            }
            start = end;
        }
        self.starts.truncate(lists + 1);
        self.items.truncate(items);
        Ok(())
    }

    /// The number of closed lists.
    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The items of all lists, the open one included.
    #[inline]
    pub fn items(&self) -> &[T] {
        &self.items
    }

    #[inline]
    pub fn starts(&self) -> &[u32] {
        &self.starts
    }

    /// Where a list is in [`Self::items`].
    #[inline]
    pub fn span(&self, list: usize) -> Range<usize> {
        self.starts[list] as usize..self.starts[list + 1] as usize
    }

    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.starts.windows(2).map(|span| &self.items[span[0] as usize..span[1] as usize])
    }

    /// Calls `visit` with each list and its number.
    #[inline]
    pub fn visit<'a>(
        &'a self,
        poll: Poll<'_>,
        mut visit: impl FnMut(usize, &'a [T]),
    ) -> Result<(), Interrupted> {
        let mut pulse = Pulse::new(poll);
        for (list, items) in self.iter().enumerate() {
            pulse.count(1 + items.len())?;
            visit(list, items);
        }
        Ok(())
    }

    /// The length of the longest list.
    pub fn longest(&self) -> usize {
        self.starts.windows(2).map(|span| span[1] - span[0]).max().unwrap_or(0) as usize
    }
}

impl<T: Copy + Default> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: usize) -> &[T] {
        &self.items[self.span(list)]
    }
}

/// The receiver of [`Lists::gather`]. In a large formula an item misses the caches twice, for its
/// list's cursor and for its place, so it takes both steps for a batch at a time.
pub struct Gatherer<T> {
    /// The cursor of list `i` is at `i + 1`, so that it ends up as the start of the next list.
    cursors: Vec<u32>,
    items: Vec<T>,
    /// Items that wait, each with the index of its cursor.
    batch: Vec<(usize, T)>,
}

impl<T> Gatherer<T> {
    #[inline]
    pub fn add(&mut self, list: usize, item: T) {
        prefetch(self.cursors.as_ptr().wrapping_add(list + 1));
        self.batch.push((list + 1, item));
        if self.batch.len() == BATCH {
            self.place_batch();
        }
    }

    fn place_batch(&mut self) {
        for (index, _) in &mut self.batch {
            let cursor = &mut self.cursors[*index];
            *index = *cursor as usize;
            *cursor += 1;
            prefetch(self.items.as_ptr().wrapping_add(*index));
        }
        self.batch.drain(..).for_each(|(place, item)| self.items[place] = item);
    }
}

/// Like `vec![value; len]`, on huge pages if it is large.
pub fn table<T: Clone>(value: T, len: usize) -> Vec<T> {
    let mut table = roomy(len);
    table.resize(len, value);
    table
}

/// A [`table`] with an entry for each clause or more, whose pages alone take long to get.
pub fn long_table<T: Clone>(value: T, len: usize, poll: Poll<'_>) -> Result<Vec<T>, Interrupted> {
    let mut table = roomy(len);
    lengthen(&mut table, value, len, poll).map(|()| table)
}

/// Like [`Vec::resize`].
pub fn lengthen<T: Clone>(
    table: &mut Vec<T>,
    value: T,
    len: usize,
    poll: Poll<'_>,
) -> Result<(), Interrupted> {
    let mut pulse = Pulse::new(poll);
    table.reserve(len.saturating_sub(table.len()));
    while table.len() + PERIOD < len {
        table.resize(table.len() + PERIOD, value.clone());
        pulse.count(PERIOD)?;
    }
    table.resize(len, value);
    Ok(())
}

/// Like [`slice::to_vec`]. It asks for no huge pages, since the copy is going to grow.
pub fn copy<T: Copy>(items: &[T], poll: Poll<'_>) -> Result<Vec<T>, Interrupted> {
    let (mut copy, mut pulse) = (Vec::with_capacity(items.len()), Pulse::new(poll));
    for chunk in items.chunks(PERIOD) {
        pulse.count(chunk.len())?;
        copy.extend_from_slice(chunk);
    }
    Ok(copy)
}

fn roomy<T>(capacity: usize) -> Vec<T> {
    let mut table = Vec::with_capacity(capacity);
    advise_huge_pages(table.spare_capacity_mut());
    table
}
