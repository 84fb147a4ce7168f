//! Memory for tables: in whole cache lines where a key has one line, and always asked for fallibly.

use alloc::{collections::TryReserveError, vec::Vec};
use core::slice;

use astragal_hashing::memory;
use astragal_rng::memory::{Aligned, CACHE_LINE};

use crate::Error;

/// Eight little-endian words.
pub type CacheLine = [u8; CACHE_LINE];

/// Lines that start on multiples of 64 bytes, so that none costs two cache misses.
pub struct CacheLines(Vec<Aligned<CacheLine>>);

const _: () = assert!(size_of::<Aligned<CacheLine>>() == CACHE_LINE);

impl CacheLines {
    pub fn zeroed(count: u64) -> Result<Self, Error> {
        table_of(Aligned([0; CACHE_LINE]), count).map(Self)
    }
}

impl AsRef<[CacheLine]> for CacheLines {
    #[inline(always)]
    fn as_ref(&self) -> &[CacheLine] {
        // SAFETY: the wrapper is no larger than its line, so the lines follow each other.
        unsafe { slice::from_raw_parts(self.0.as_ptr().cast(), self.0.len()) }
    }
}

impl AsMut<[CacheLine]> for CacheLines {
    #[inline(always)]
    fn as_mut(&mut self) -> &mut [CacheLine] {
        // SAFETY: as in `as_ref`, and the borrow is exclusive.
        unsafe { slice::from_raw_parts_mut(self.0.as_mut_ptr().cast(), self.0.len()) }
    }
}

impl PartialEq for CacheLines {
    fn eq(&self, other: &Self) -> bool {
        self.as_ref() == other.as_ref()
    }
}

/// The copy asks for huge pages too.
impl Clone for CacheLines {
    fn clone(&self) -> Self {
        let mut lines = Vec::with_capacity(self.0.len());
        memory::advise_huge_pages(lines.spare_capacity_mut());
        lines.extend_from_slice(&self.0);
        Self(lines)
    }
}

#[cfg(target_has_atomic = "64")]
pub use atomic::AtomicCacheLines;

#[cfg(target_has_atomic = "64")]
mod atomic {
    use alloc::vec::Vec;
    use core::sync::atomic::AtomicU64;

    use super::{Aligned, CacheLine, CacheLines};

    type AtomicLine = Aligned<[AtomicU64; 8]>;

    /// [`CacheLines`] that threads share. The two types of line have one size and alignment, so
    /// collecting one from the other reuses the allocation.
    pub struct AtomicCacheLines(Vec<AtomicLine>);

    impl AtomicCacheLines {
        #[inline(always)]
        pub fn words(&self) -> &[AtomicU64] {
            const { assert!(size_of::<AtomicLine>() == 64) };
            // SAFETY: a line is exactly eight atomic words, and the lines follow each other.
            unsafe { core::slice::from_raw_parts(self.0.as_ptr().cast(), 8 * self.0.len()) }
        }
    }

    impl From<CacheLines> for AtomicCacheLines {
        fn from(lines: CacheLines) -> Self {
            let share = |line: Aligned<CacheLine>| {
                Aligned(bytemuck::cast::<_, [u64; 8]>(line.0).map(AtomicU64::new))
            };
            Self(lines.0.into_iter().map(share).collect())
        }
    }

    impl From<AtomicCacheLines> for CacheLines {
        fn from(lines: AtomicCacheLines) -> Self {
            let own = |line: AtomicLine| Aligned(bytemuck::cast(line.0.map(AtomicU64::into_inner)));
            Self(lines.0.into_iter().map(own).collect())
        }
    }
}

/// `count` copies of a value, in memory that suits random access.
pub fn table_of<T: Clone>(value: T, count: u64) -> Result<Vec<T>, Error> {
    let mut table = table_with_capacity(count)?;
    table.resize(count as usize, value);
    Ok(table)
}

/// Room for `count` values, in memory that suits random access.
pub fn table_with_capacity<T>(count: u64) -> Result<Vec<T>, Error> {
    let bytes = count.checked_mul(size_of::<T>() as u64).ok_or(Error::TooLarge)?;
    isize::try_from(bytes).map_err(|_| Error::TooLarge)?;
    memory::table_with_capacity(count as usize).map_err(|_| Error::OutOfMemory { bytes })
}

/// Makes room for `count` more values, and for growth. A first allocation asks for huge pages.
pub fn reserve<T>(values: &mut Vec<T>, count: usize) -> Result<(), Error> {
    grow(values, count, Vec::try_reserve)
}

/// Like [`reserve`], with no room to spare.
#[cfg(all(feature = "ribbon", feature = "std"))]
pub fn reserve_exact<T>(values: &mut Vec<T>, count: usize) -> Result<(), Error> {
    grow(values, count, Vec::try_reserve_exact)
}

#[inline]
fn grow<T>(
    values: &mut Vec<T>,
    count: usize,
    try_reserve: fn(&mut Vec<T>, usize) -> Result<(), TryReserveError>,
) -> Result<(), Error> {
    if count > values.spare_capacity_mut().len() {
        let len = (values.len() as u64).saturating_add(count as u64);
        let bytes = len.saturating_mul(size_of::<T>() as u64);
        try_reserve(values, count).map_err(|_| Error::OutOfMemory { bytes })?;
        if values.is_empty() {
            memory::advise_huge_pages(values.spare_capacity_mut());
        }
    }
    Ok(())
}
