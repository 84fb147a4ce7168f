//! From keys to the hashes that tables work on.
//!
//! A non-member whose hash equals that of one of n keys is a false positive in any table, so 64 bits
//! put a floor of n / 2⁶⁴ under the rate. Where that matters a filter is *wide* and takes 128.

use astragal_hashing::{Key, KeyHasher};

use crate::Error;

/// The most keys that a slice operation works on at a time. A longer run spreads the wait for its
/// first cache line over more keys, and a shorter one takes less stack.
pub const RUN: usize = 512;

/// Hashing stops to prefetch after this many keys: about the lines that a core can wait for at once.
const PREFETCH_STEP: usize = 32;

/// An odd multiplier whose powers have no short lattice vectors (Steele and Vigna).
pub const MULTIPLIER: u64 = 0xd134_2543_de82_ef95;

/// Equal hashes may take at most this share of a rate.
const COLLISION_SHARE: f64 = 1.0 / 16.0;

/// The hash of one key. `high` is 0 unless the filter is wide.
#[derive(Clone, Copy, Debug)]
pub struct Hash {
    pub low: u64,
    pub high: u64,
}

impl Hash {
    #[inline(always)]
    pub fn of<K: Key + ?Sized>(key: &K, hasher: &KeyHasher, wide: bool) -> Self {
        if wide { Self::wide(key, hasher) } else { Self { low: hasher.hash(key), high: 0 } }
    }

    /// Another hash of the same key. It is a bijection, so that no bit is lost, and it stirs the high
    /// half into the low.
    #[inline(always)]
    pub const fn rehashed(self) -> Self {
        let stirred = self.low.wrapping_add(self.high);
        let stirred = (stirred ^ (stirred >> 32)).wrapping_mul(MULTIPLIER);
        let stirred = (stirred ^ (stirred >> 29)).wrapping_mul(MULTIPLIER);
        Self { low: stirred ^ (stirred >> 32), high: self.high }
    }

    /// From its low word, and its high one if `W` is 2.
    #[cfg(feature = "ribbon")]
    #[inline(always)]
    pub fn from_words<const W: usize>(words: [u64; W]) -> Self {
        Self { low: words[0], high: words.get(1).copied().unwrap_or(0) }
    }

    #[cfg(feature = "ribbon")]
    #[inline(always)]
    pub fn to_words<const W: usize>(self) -> [u64; W] {
        core::array::from_fn(|index| [self.low, self.high][index])
    }

    #[inline(never)]
    fn wide<K: Key + ?Sized>(key: &K, hasher: &KeyHasher) -> Self {
        let hash = hasher.hash128(key);
        Self { low: hash as u64, high: (hash >> 64) as u64 }
    }
}

/// The hashes of up to [`RUN`] keys. `high` is empty unless the filter is wide.
#[derive(Clone, Copy, Debug)]
pub struct Run<'a> {
    pub low: &'a [u64],
    pub high: &'a [u64],
}

impl Run<'_> {
    #[inline(always)]
    pub fn get(&self, index: usize) -> Hash {
        Hash { low: self.low[index], high: self.high.get(index).copied().unwrap_or(0) }
    }

    #[inline(always)]
    pub fn hashes(&self) -> impl Iterator<Item = Hash> {
        (0..self.low.len()).map(|index| self.get(index))
    }
}

/// Room for the hashes of a run.
pub struct RunBuffer {
    low: [u64; RUN],
    high: [u64; RUN],
}

impl RunBuffer {
    #[inline]
    pub const fn new() -> Self {
        Self { low: [0; RUN], high: [0; RUN] }
    }

    /// Hashes up to [`RUN`] keys.
    #[inline]
    pub fn hash<K: Key>(&mut self, keys: &[K], hasher: &KeyHasher, wide: bool) -> Run<'_> {
        self.fill(0, keys, hasher, wide);
        self.run(keys.len(), wide)
    }

    /// Like [`hash`](Self::hash), but shows `prefetch` the low hashes a few at a time as they are made.
    #[inline]
    pub fn hash_prefetching<K: Key>(
        &mut self,
        keys: &[K],
        hasher: &KeyHasher,
        wide: bool,
        prefetch: impl Fn(&[u64]),
    ) -> Run<'_> {
        for (start, keys) in (0..).step_by(PREFETCH_STEP).zip(keys.chunks(PREFETCH_STEP)) {
            self.fill(start, keys, hasher, wide);
            prefetch(&self.low[start..][..keys.len()]);
        }
        self.run(keys.len(), wide)
    }

    #[inline]
    fn fill<K: Key>(&mut self, start: usize, keys: &[K], hasher: &KeyHasher, wide: bool) {
        let low = &mut self.low[start..][..keys.len()];
        if !wide {
            return hasher.hash_slice(keys, low);
        }
        for ((key, low), high) in keys.iter().zip(low).zip(&mut self.high[start..]) {
            Hash { low: *low, high: *high } = Hash::wide(key, hasher);
        }
    }

    #[inline]
    fn run(&self, len: usize, wide: bool) -> Run<'_> {
        Run { low: &self.low[..len], high: if wide { &self.high[..len] } else { &[] } }
    }
}

/// Maps a hash evenly onto `0..bound`, by its high bits.
#[inline(always)]
pub const fn scale(hash: u64, bound: u64) -> u64 {
    ((hash as u128 * bound as u128) >> 64) as u64
}

/// The same as [`scale`], from the 32-bit multiplications that vector units have.
#[inline(always)]
pub const fn scale_narrow(hash: u64, bound: u32) -> u32 {
    let carry = (hash as u32 as u64 * bound as u64) >> 32;
    (((hash >> 32) * bound as u64 + carry) >> 32) as u32
}

/// A bound on the chance that a non-member has the hash of one of `keys` keys.
pub fn collision_rate(keys: f64, wide: bool) -> f64 {
    libm::ldexp(keys, if wide { -128 } else { -64 })
}

/// Whether a filter must be wide to promise `rate` for `capacity` keys.
pub fn needs_wide(capacity: u64, rate: f64) -> Result<bool, Error> {
    check_rate(rate)?;
    let lowest = |wide: bool| collision_rate(capacity.max(1) as f64, wide) / COLLISION_SHARE;
    if rate < lowest(true) {
        return Err(Error::RateTooLow { rate, lowest: lowest(true) });
    }
    Ok(rate < lowest(false))
}

pub fn check_rate(rate: f64) -> Result<(), Error> {
    if rate > 0.0 && rate < 1.0 { Ok(()) } else { Err(Error::InvalidRate(rate)) }
}
