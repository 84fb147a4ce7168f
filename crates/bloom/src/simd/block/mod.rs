//! Blocks of a whole line, in vector registers: lane i tests or sets one bit of word i.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod scalar;

use astragal_hashing::memory::prefetch_far;
use fearless_simd::{Simd, dispatch, prelude::*, u64x8};

use scalar::{Probes, line_index};
pub use scalar::{mask, pattern};

use crate::{hash, memory::CacheLine, simd::Backend};

/// A table of up to this many lines stays in the second-level cache, where prefetching only costs.
const CACHED_LINES: usize = (512 << 10) / size_of::<CacheLine>();

/// Whether a table is large enough for prefetching to pay.
pub const fn is_large(lines: usize) -> bool {
    lines > CACHED_LINES
}

/// Starts to fetch the lines of up to [`RUN`](hash::RUN) hashes, from a segment of `len` lines at `start`.
#[inline]
pub fn prefetch(start: *const CacheLine, len: usize, hashes: &[u64]) {
    if is_large(len) {
        for &hash in hashes {
            prefetch_far(start.wrapping_add(hash::scale(hash, len as u64) as usize));
        }
    }
}

/// A query of one key that is inlined into its caller, on the CPUs that have one.
#[derive(Clone, Copy)]
pub enum InlineQuery {
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Neon(fearless_simd::Neon),
}

impl InlineQuery {
    pub fn new(backend: Backend) -> Option<Self> {
        core::cfg_select! {
            target_arch = "x86_64" => {
                backend.avx512().map(Self::Avx512).or(backend.avx2().map(Self::Avx2))
            }
            all(target_arch = "aarch64", target_endian = "little") => {
                backend.neon().map(Self::Neon)
            }
            _ => {
                let _ = backend;
                None
            }
        }
    }

    #[inline(always)]
    pub fn contains(self, lines: &[CacheLine], hash: u64) -> bool {
        let _ = (lines, hash);
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(cpu) => avx512::contains(cpu, lines, hash),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(cpu) => avx2::contains(cpu, lines, hash),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon(cpu) => neon::contains(cpu, lines, hash),
        }
    }
}

pub fn contains(backend: Backend, lines: &[CacheLine], hash: u64) -> bool {
    let line = &lines[line_index(hash, lines)];
    dispatch!(backend.level(), simd => holds(simd, line, pattern(hash)))
}

/// Returns whether a bit changed.
pub fn insert(backend: Backend, lines: &mut [CacheLine], hash: u64) -> bool {
    let line = &mut lines[line_index(hash, lines)];
    dispatch!(backend.level(), simd => add(simd, line, pattern(hash)))
}

/// Answers for up to [`RUN`](hash::RUN) hashes.
pub fn contains_run(backend: Backend, lines: &[CacheLine], hashes: &[u64], found: &mut [bool]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = backend.avx512() {
        return avx512::contains_run(avx512, lines, hashes, found);
    } else if let Some(avx2) = backend.avx2() {
        return avx2::contains_run(avx2, lines, hashes, found);
    }
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    if let Some(neon) = backend.neon() {
        for (found, &hash) in found.iter_mut().zip(hashes) {
            *found = neon::contains(neon, lines, hash);
        }
        return;
    }
    dispatch!(backend.level(), simd => {
        let mut probes = Probes::new();
        probes.locate(hashes, lines.len(), 0);
        probes.visit(found, #[inline(always)] |line, pattern| {
            holds(simd, &lines[line], pattern)
        });
    });
}

/// Inserts up to [`RUN`](hash::RUN) hashes, and writes for each whether a bit changed. `lines` starts at line
/// `first` of a segment of `segment_lines` lines, and holds the lines of all the hashes.
pub fn insert_run(
    backend: Backend,
    lines: &mut [CacheLine],
    (first, segment_lines): (usize, usize),
    hashes: &[u64],
    changed: &mut [bool],
) {
    dispatch!(backend.level(), simd => {
        let mut probes = Probes::new();
        probes.locate(hashes, segment_lines, first);
        probes.visit(changed, #[inline(always)] |line, pattern| {
            add(simd, &mut lines[line], pattern)
        });
    });
}

#[inline(always)]
fn masks<S: Simd>(simd: S, pattern: u64) -> u64x8<S> {
    let byte_offsets = u64x8::simd_from(simd, [0, 8, 16, 24, 32, 40, 48, 56]);
    u64x8::splat(simd, 1 << 63) >> ((u64x8::splat(simd, pattern) >> byte_offsets) & 63)
}

#[inline(always)]
fn load<S: Simd>(simd: S, line: &CacheLine) -> u64x8<S> {
    u64x8::simd_from(simd, bytemuck::cast::<CacheLine, [u64; 8]>(*line).map(u64::from_le))
}

#[inline(always)]
fn holds<S: Simd>(simd: S, line: &CacheLine, pattern: u64) -> bool {
    (masks(simd, pattern) & !load(simd, line)).simd_eq(0).all_true()
}

#[inline(always)]
fn add<S: Simd>(simd: S, line: &mut CacheLine, pattern: u64) -> bool {
    let old = load(simd, line);
    let new = old | masks(simd, pattern);
    *line = bytemuck::cast(<[u64; 8]>::from(new).map(u64::to_le));
    new.simd_eq(old).any_false()
}
