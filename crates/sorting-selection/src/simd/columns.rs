//! Sorts many tiny buckets at once, one in each lane.
//!
//! The buckets are the columns of a table of 16 rows. A sorting network over the rows then needs no
//! shuffle at all, and one transposition turns each column into a run in memory.

use super::{encoding::Encoding, lanes::Lanes, network};

/// The words that a column holds.
pub(crate) const ROWS: usize = network::MOST_ROWS;
/// The columns come in multiples of this, which is the most lanes that a back end has.
pub(crate) const COLUMN_MULTIPLE: usize = 16;

/// Sorts each column of `table`, which has `ROWS` rows of unsigned words padded with the greatest, and
/// writes the columns to `sorted` one after another. Each takes up as many places as `counts` says,
/// even if that is more than it holds. Its count is replaced by the first of those places.
#[inline(always)]
pub(super) fn sort<L: Lanes<Word = i32>>(
    lanes: L,
    table: &[i32],
    counts: &mut [u32],
    sorted: &mut [i32],
) {
    let encoding = Encoding::UNSIGNED_WORDS;
    let stride = table.len() / ROWS;
    assert!(counts.len() <= stride);
    let mut start = 0;
    for (group, counts) in counts.chunks_exact_mut(L::COUNT).enumerate() {
        let mut rows = [lanes.splat(0); ROWS];
        for (index, row) in rows.iter_mut().enumerate() {
            // SAFETY: the group's columns are within a row, and the rows are within the table.
            *row = lanes.load(unsafe {
                let first = index * stride + group * L::COUNT;
                table.get_unchecked(first..first + L::COUNT)
            });
        }
        let rows = network::sort_columns(lanes, encoding.encode(lanes, rows));
        let columns = lanes.transpose(encoding.decode(lanes, rows));
        for (count, column) in counts.iter_mut().zip(columns.chunks_exact(ROWS / L::COUNT)) {
            // The padding is written too, and the next column overwrites it.
            if let Some(target) = sorted.get_mut(start..start + ROWS) {
                for (&part, target) in column.iter().zip(target.chunks_exact_mut(L::COUNT)) {
                    lanes.store(part, target);
                }
            } else {
                for (&part, target) in column.iter().zip(sorted[start..].chunks_mut(L::COUNT)) {
                    lanes.store_clipped(part, target);
                }
            }
            start += core::mem::replace(count, start as u32) as usize;
        }
    }
}
