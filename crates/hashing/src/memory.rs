//! Memory for tables that are probed at random, where the time goes to cache and TLB misses.
//!
//! This serves the other Astragal crates and is not part of the stable interface.

use alloc::{collections::TryReserveError, vec::Vec};

use astragal_rng::memory::with_capacity;
pub use astragal_rng::memory::{advise_huge_pages, prefetch, prefetch_far};

/// An empty vector with room for `capacity` items. On Linux, a large one asks for huge pages.
///
/// # Errors
///
/// When the memory cannot be had.
pub fn table_with_capacity<T>(capacity: usize) -> Result<Vec<T>, TryReserveError> {
    let mut table = with_capacity(capacity)?;
    advise_huge_pages(table.spare_capacity_mut());
    Ok(table)
}

/// Like `vec![value; len]`, on the memory of [`table_with_capacity`].
///
/// # Errors
///
/// When the memory cannot be had.
pub fn table_of<T: Clone>(value: T, len: usize) -> Result<Vec<T>, TryReserveError> {
    let mut table = table_with_capacity(len)?;
    table.resize(len, value);
    Ok(table)
}
