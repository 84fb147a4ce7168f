//! 64-bit integers that lie close together, such as timestamps, sorted as 32-bit words.
//!
//! Their distances from a base are packed into the first half of their own memory. Every pass of
//! the sort then moves half as many bytes, and a vector holds twice as many numbers.

use bytemuck::cast_slice_mut;

use crate::simd;

/// The numbers that are converted at once, by way of a buffer, since the two forms overlap.
const BATCH: usize = 512;
/// The numbers that are looked at to find a base.
const PROBES: usize = 16;

/// If the numbers are close enough together, lets `reorder` move their distances, and returns `true`.
pub(super) fn reorder(values: &mut [u64], reorder: impl FnOnce(&mut [u32])) -> bool {
    let Some(base) = likely_base(values) else { return false };
    let len = values.len();
    let packed = pack(values, base);
    if packed == len {
        reorder(&mut cast_slice_mut(values)[..len]);
    }
    unpack(&mut values[..packed], base);
    packed == len
}

/// The base that leaves equal room on both sides of a few of the numbers, if they leave any.
fn likely_base(values: &[u64]) -> Option<u64> {
    let probes = || values.iter().step_by(values.len().div_ceil(PROBES));
    let (&least, &greatest) = probes().min().zip(probes().max())?;
    let room = u64::from(u32::MAX).checked_sub(greatest - least)?;
    Some(least.saturating_sub(room / 2).min(u64::MAX - u64::from(u32::MAX)))
}

/// Packs the numbers up to the first batch with one that is out of reach, and counts them.
fn pack(values: &mut [u64], base: u64) -> usize {
    simd::vectorized(
        #[inline(always)]
        move || {
            let mut words = [0; BATCH];
            for first in (0..values.len()).step_by(BATCH) {
                let (len, mut bits) = (BATCH.min(values.len() - first), 0);
                for (word, value) in words.iter_mut().zip(&values[first..first + len]) {
                    bits |= value.wrapping_sub(base);
                    *word = value.wrapping_sub(base) as u32;
                }
                if bits > u32::MAX.into() {
                    return first;
                }
                cast_slice_mut(values)[first..first + len].copy_from_slice(&words[..len]);
            }
            values.len()
        },
    )
}

fn unpack(values: &mut [u64], base: u64) {
    simd::vectorized(
        #[inline(always)]
        move || {
            let mut words = [0u32; BATCH];
            for first in (0..values.len()).step_by(BATCH).rev() {
                let len = BATCH.min(values.len() - first);
                words[..len].copy_from_slice(&cast_slice_mut(values)[first..first + len]);
                for (value, &word) in values[first..first + len].iter_mut().zip(&words) {
                    *value = base + u64::from(word);
                }
            }
        },
    );
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use astragal_rng::{DefaultRng, below};

    use super::*;

    fn numbers(least: u64, len: usize) -> Vec<u64> {
        let mut rng = DefaultRng::new(least);
        (0..len).map(|_| least + below(&mut rng, 1 << 30)).collect()
    }

    #[test]
    fn close_numbers_are_sorted_by_their_distances() {
        for least in [0, u32::MAX.into(), (1 << 63) - (1 << 29), u64::MAX - (1 << 30)] {
            for len in [1, 2, BATCH - 1, BATCH, BATCH + 1, 5 * BATCH + 3] {
                let (mut values, mut expected) = (numbers(least, len), numbers(least, len));
                assert!(reorder(&mut values, <[u32]>::sort_unstable));
                expected.sort_unstable();
                assert_eq!(values, expected);
            }
        }
    }

    #[test]
    fn one_far_number_leaves_them_all_as_they_were() {
        let far = [(1 << 40, 0), (1 << 40, 1 << 41), (0, u64::MAX), (u64::MAX - (1 << 30), 0)];
        for (least, far) in far {
            for place in [0, 1, BATCH - 1, BATCH, 3 * BATCH + 1, 4 * BATCH + 2] {
                let mut values = numbers(least, 4 * BATCH + 3);
                values[place] = far;
                let before = values.clone();
                assert!(!reorder(&mut values, <[u32]>::reverse));
                assert_eq!(values, before);
            }
        }
    }
}
