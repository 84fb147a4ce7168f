//! Ranges that fit the cache, sorted as 32-bit words.
//!
//! One radix pass deals the words into the columns of a table, about nine to a column, and a vector
//! network sorts a register's worth of columns at once. The few words that overflow a column are
//! added afterwards. If many do, the words are not evenly spread, and quicksort takes them instead.
//!
//! A wider key shares its word with its index, and keeps only its leading bits. Keys that then tie
//! are sorted again by the bits that follow.

use alloc::vec::Vec;

use super::unsigned::Unsigned;
use crate::{
    error::GaveUp,
    quicksort,
    simd::{self, Backend, COLUMN_MULTIPLE, ROWS, Vector},
};

/// The most keys to sort at once. Their indices leave 19 bits, on which one in 60 ties.
pub(super) const CAPACITY: usize = 1 << 13;
/// The most bare words. Their table is in the second-level cache, which costs less than two more
/// partitions would. `Scale` has room for 4,095 columns.
pub(super) const MOST_WORDS: usize = 1 << 15;
/// The mean length of a column. At 9, one column in 90 overflows.
const COLUMN_LEN: usize = 9;
/// Fewer words take one network, or two and a partition, which is quicker than a table.
const FEWEST_DEALT: usize = 192;

/// The words whose columns are computed at once.
const BATCH: usize = 256;

/// Spreads a range of words evenly over the columns.
#[derive(Clone, Copy)]
struct Scale {
    least: u32,
    /// Brings the top bit of the range's span to the top of the word.
    shift: u32,
    /// In units of 2⁻²⁰.
    factor: u32,
    last: u32,
}

impl Scale {
    fn new(least: u32, greatest: u32, columns: usize) -> Self {
        let shift = ((greatest - least) | 1).leading_zeros();
        let cells = (((greatest - least) | 1) << shift >> 18) + 1;
        Self { least, shift, factor: ((columns as u32) << 20) / cells, last: columns as u32 - 1 }
    }

    #[inline(always)]
    fn column(self, word: u32) -> u16 {
        let cell = word.wrapping_sub(self.least) << self.shift >> 18;
        (cell.wrapping_mul(self.factor) >> 20).min(self.last) as u16
    }
}

/// Sorts words, with memory that the next range uses again.
#[derive(Default)]
pub(super) struct WordSorter {
    table: Vec<u32>,
    counts: Vec<u32>,
    overflow: Vec<u32>,
}

impl WordSorter {
    /// Sorts up to `MOST_WORDS` words from `least` to `greatest`.
    pub fn sort(&mut self, words: &mut [u32], bounds: (u32, u32)) {
        if words.len() < FEWEST_DEALT || self.deal(words, bounds).is_err() {
            quicksort::sort_words(words);
        }
    }

    /// Sorts by way of the table, or leaves the words as they are.
    fn deal(&mut self, words: &mut [u32], (least, greatest): (u32, u32)) -> Result<(), GaveUp> {
        let vector = Vector::<u32>::detect().ok_or(GaveUp)?;
        let columns = (words.len() / COLUMN_LEN).next_multiple_of(COLUMN_MULTIPLE);
        // An odd number of cache lines, so that the rows fall in different cache sets.
        let stride = columns | COLUMN_MULTIPLE;
        let most_overflowing = words.len() / 8;
        let table = refill(&mut self.table, u32::MAX, ROWS * stride)?;
        let places = refill(&mut self.counts, 0, columns)?;
        places.iter_mut().zip(0..).for_each(|(place, column)| *place = column);
        let overflow = &mut self.overflow;
        overflow.clear();
        overflow.try_reserve_exact(most_overflowing + BATCH.min(words.len()))?;

        let scale = Scale::new(least, greatest, columns);
        let column_of = |word: u32| usize::from(scale.column(word));
        let mut chosen = [0; BATCH];
        for batch in words.chunks(BATCH) {
            simd::vectorized(
                #[inline(always)]
                || chosen.iter_mut().zip(batch).for_each(|(to, &word)| *to = scale.column(word)),
            );
            let mut deal = |word: u32, column: u16| {
                // SAFETY: the scale gives only columns that exist.
                let next = unsafe { places.get_unchecked_mut(usize::from(column)) };
                let place = core::mem::replace(next, *next + stride as u32);
                match table.get_mut(place as usize) {
                    Some(place) => *place = word,
                    None => spill(overflow, word),
                }
            };
            let (groups, rest) = batch.as_chunks::<8>();
            for (words, columns) in groups.iter().zip(chosen.as_chunks::<8>().0) {
                words.iter().zip(columns).for_each(|(&word, &column)| deal(word, column));
            }
            rest.iter().for_each(|&word| deal(word, scale.column(word)));
            if overflow.len() > most_overflowing {
                return Err(GaveUp);
            }
        }
        // This divides by the stride, exactly for any place under 2²⁴.
        let (counts, reciprocal) = (places, (1u64 << 35).div_ceil(stride as u64) as u32);
        simd::vectorized(
            #[inline(always)]
            || {
                for place in &mut *counts {
                    *place = ((u64::from(*place) * u64::from(reciprocal)) >> 35) as u32;
                }
            },
        );
        vector.sort_columns(table, counts, words);

        quicksort::sort_words(overflow);
        for extra in overflow.chunk_by(|&a, &b| column_of(a) == column_of(b)) {
            let column = &mut words[counts[column_of(extra[0])] as usize..][..ROWS + extra.len()];
            column[ROWS..].copy_from_slice(extra);
            quicksort::sort_words(column);
        }
        Ok(())
    }
}

/// Whether two of a few evenly spaced values, of at least 16, are equal. There are then likely so few
/// distinct ones that quicksort, which settles equal values together, is the quickest.
#[inline]
pub(super) fn repeats<U: Unsigned>(values: &[U]) -> bool {
    let probes: [U; 16] = core::array::from_fn(|index| values[index * (values.len() / 16)]);
    let (first, second) = probes.split_at(8);
    first.iter().fold(false, |found, a| second.iter().fold(found, |found, b| found | (a == b)))
}

/// Whether a few evenly spaced values, of at least 64, fill the quarters of their range about alike.
pub(super) fn looks_even<U: Unsigned>(values: &[U]) -> bool {
    let probes: [U; 64] = core::array::from_fn(|index| values[index * (values.len() / 64)]);
    let (least, greatest) = U::bounds(&probes);
    let quarter = (greatest - least).into() / 4;
    let below =
        |end| probes.iter().filter(|&&probe| (probe - least).into() < end * quarter).count();
    let ends = [0, below(1), below(2), below(3), probes.len()];
    ends.is_sorted_by(|&start, &end| end - start <= 24)
}

#[cold]
#[inline(never)]
fn spill(overflow: &mut Vec<u32>, word: u32) {
    overflow.push(word);
}

fn refill(buffer: &mut Vec<u32>, value: u32, len: usize) -> Result<&mut [u32], GaveUp> {
    buffer.clear();
    buffer.try_reserve_exact(len)?;
    buffer.resize(len, value);
    Ok(buffer)
}

/// Sorts keys of other widths by way of words.
#[derive(Default)]
pub(super) struct KeySorter {
    pub sorter: WordSorter,
    words: Vec<u32>,
}

impl KeySorter {
    /// Sorts integers from `least` to `greatest`, which are less than 2³² apart.
    pub fn sort_narrow<U: Unsigned>(
        &mut self,
        values: &mut [U],
        (least, greatest): (U, U),
    ) -> Result<(), GaveUp> {
        let words = resize(&mut self.words, values.len())?;
        simd::vectorized(
            #[inline(always)]
            || {
                for (word, &value) in words.iter_mut().zip(&*values) {
                    *word = (value - least).into() as u32;
                }
            },
        );
        self.sorter.sort(words, (0, (greatest - least).into() as u32));
        simd::vectorized(
            #[inline(always)]
            move || {
                for (value, &word) in values.iter_mut().zip(&*words) {
                    *value = U::cut(least.into() + u64::from(word));
                }
            },
        );
        Ok(())
    }

    /// The indices of two to `CAPACITY` keys within `bounds`, by key and then by index.
    #[inline]
    pub fn argsort<'a, U: Unsigned>(
        &'a mut self,
        keys: &[U],
        bounds: (U, U),
    ) -> Result<impl Iterator<Item = usize> + use<'a, U>, GaveUp> {
        let packing = self.sort_indices(keys, bounds)?;
        Ok(self.words[..keys.len()].iter().map(move |&word| packing.index(word)))
    }

    fn sort_indices<U: Unsigned>(
        &mut self,
        keys: &[U],
        bounds: (U, U),
    ) -> Result<Packing<U>, GaveUp> {
        let words = resize(&mut self.words, keys.len())?;
        let packing = Packing::new(bounds, (keys.len() - 1).ilog2() + 1);
        let target = &mut *words;
        simd::vectorized(
            #[inline(always)]
            move || {
                for (index, (word, &key)) in target.iter_mut().zip(keys).enumerate() {
                    *word = packing.word(key, index);
                }
            },
        );
        sort_packed(words, packing, keys, &mut self.sorter);
        Ok(packing)
    }
}

/// The first `len` words of `buffer`, whatever they hold.
fn resize(buffer: &mut Vec<u32>, len: usize) -> Result<&mut [u32], GaveUp> {
    if len > buffer.len() {
        buffer.try_reserve_exact(len - buffer.len())?;
        buffer.resize(len, 0);
    }
    Ok(&mut buffer[..len])
}

/// How a key and its index share a word.
#[derive(Clone, Copy)]
struct Packing<U> {
    least: U,
    greatest: U,
    index_bits: u32,
    /// The low bits of a key that do not fit.
    cut_bits: u32,
}

impl<U: Unsigned> Packing<U> {
    fn new((least, greatest): (U, U), index_bits: u32) -> Self {
        let key_bits = u64::BITS - (greatest - least).into().leading_zeros();
        let cut_bits = (key_bits + index_bits).saturating_sub(u32::BITS);
        Self { least, greatest, index_bits, cut_bits }
    }

    #[inline(always)]
    fn word(self, key: U, index: usize) -> u32 {
        (((key - self.least) >> self.cut_bits).into() as u32) << self.index_bits | index as u32
    }

    #[inline(always)]
    fn index(self, word: u32) -> usize {
        (word & ((1 << self.index_bits) - 1)) as usize
    }

    #[inline(always)]
    fn ties(self, a: u32, b: u32) -> bool {
        (a ^ b) >> self.index_bits == 0
    }
}

/// Sorts words by their whole keys. Each round settles 19 bits or more, so they nest four deep.
fn sort_packed<U: Unsigned>(
    words: &mut [u32],
    packing: Packing<U>,
    keys: &[U],
    sorter: &mut WordSorter,
) {
    sorter.sort(words, (0, packing.word(packing.greatest, packing.index(u32::MAX))));
    if packing.cut_bits == 0 {
        return;
    }
    let key = |word: u32| keys[packing.index(word)];
    let mut rest = words;
    while let Some(first) = simd::first_tie(Backend::detect(), rest, packing.index_bits) {
        let len = rest[first..].iter().take_while(|&&word| packing.ties(word, rest[first])).count();
        let tied;
        (tied, rest) = rest[first..].split_at_mut(len);
        if let [a, b] = tied {
            (*a, *b) = core::hint::select_unpredictable(key(*b) < key(*a), (*b, *a), (*a, *b));
            continue;
        }
        let bounds = tied.iter().fold((U::MAX, U::cut(0)), |(least, greatest), &word| {
            (key(word).min(least), key(word).max(greatest))
        });
        if bounds.0 < bounds.1 {
            let finer = Packing::new(bounds, packing.index_bits);
            tied.iter_mut().for_each(|word| *word = finer.word(key(*word), packing.index(*word)));
            sort_packed(tied, finer, keys, sorter);
        }
    }
}
