//! The one place where the kernels are compiled.

use fearless_simd::Simd;

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
use super::lanes::Neon;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
use super::lanes::{Avx2, Avx512};
use super::{
    Backend, columns,
    encoding::Encoding,
    network,
    partition::{self, Ties},
    runs, stable_partition, ties,
};

/// An instruction set that the CPU has, and that has kernels.
#[derive(Clone, Copy, Debug)]
pub(super) enum InstructionSet {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx512(fearless_simd::Avx512),
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx2(fearless_simd::Avx2),
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Neon(fearless_simd::Neon),
}

/// A slice of numbers, as signed words.
pub(super) enum Words<'a> {
    Narrow(&'a mut [i32]),
    Wide(&'a mut [i64]),
}

/// Calls `kernel(lanes, words, arguments…)`, compiled for the back end and the width in hand.
macro_rules! dispatch {
    ($backend:ident, $kernel:path, $words:ident $(, $argument:ident)*) => {
        match $backend {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            InstructionSet::Avx512(cpu) => dispatch!(@on Avx512 cpu, $kernel, $words $(, $argument)*),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            InstructionSet::Avx2(cpu) => dispatch!(@on Avx2 cpu, $kernel, $words $(, $argument)*),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            InstructionSet::Neon(cpu) => dispatch!(@on Neon cpu, $kernel, $words $(, $argument)*),
        }
    };
    (@on $lanes:ident $cpu:ident, $kernel:path, $words:ident $(, $argument:ident)*) => {
        match $words {
            Words::Narrow(words) => $cpu.vectorize(
                #[inline(always)]
                move || $kernel($lanes::new($cpu), words $(, $argument)*),
            ),
            Words::Wide(words) => $cpu.vectorize(
                #[inline(always)]
                move || $kernel($lanes::new($cpu), words $(, $argument)*),
            ),
        }
    };
}

/// Calls `kernel(lanes, arguments…)`, compiled for the back end and for 32-bit words.
macro_rules! dispatch_narrow {
    ($backend:ident, $kernel:path $(, $argument:ident)*) => {
        match $backend {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            InstructionSet::Avx512(cpu) => cpu.vectorize(
                #[inline(always)]
                move || $kernel(Avx512::new(cpu) $(, $argument)*),
            ),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            InstructionSet::Avx2(cpu) => cpu.vectorize(
                #[inline(always)]
                move || $kernel(Avx2::new(cpu) $(, $argument)*),
            ),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            InstructionSet::Neon(cpu) => cpu.vectorize(
                #[inline(always)]
                move || $kernel(Neon::new(cpu) $(, $argument)*),
            ),
        }
    };
}

impl InstructionSet {
    /// The best that `backend` offers.
    #[inline]
    pub fn of(backend: Backend) -> Option<Self> {
        core::cfg_select! {
            any(target_arch = "x86", target_arch = "x86_64") => {
                backend.avx512().map(Self::Avx512).or_else(|| backend.avx2().map(Self::Avx2))
            }
            all(target_arch = "aarch64", target_endian = "little") => {
                backend.neon().map(Self::Neon)
            }
            _ => { None }
        }
    }

    #[inline]
    pub fn register_bytes(self) -> usize {
        match self {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512(_) => 64,
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2(_) => 32,
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon(_) => 16,
        }
    }

    #[inline(never)]
    pub fn sort_short(self, words: Words<'_>, encoding: Encoding) {
        match self {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512(cpu) => dispatch!(@on Avx512 cpu, network::sort, words, encoding),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2(cpu) => dispatch!(@on Avx2 cpu, network::sort_on_avx2, words, encoding),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon(cpu) => dispatch!(@on Neon cpu, network::sort, words, encoding),
        }
    }

    #[inline(never)]
    pub fn partition(self, words: Words<'_>, pivot: i64, encoding: Encoding, ties: Ties) -> usize {
        dispatch!(self, partition::around, words, pivot, encoding, ties)
    }

    #[inline(never)]
    pub fn ascending_len(self, words: Words<'_>, encoding: Encoding) -> usize {
        dispatch!(self, runs::ascending_len, words, encoding)
    }

    #[inline(never)]
    pub fn sort_columns(self, table: &[i32], counts: &mut [u32], sorted: &mut [i32]) {
        dispatch_narrow!(self, columns::sort, table, counts, sorted);
    }

    #[inline(never)]
    pub fn first_tie(self, words: &[i32], low_bits: u32) -> Option<usize> {
        dispatch_narrow!(self, ties::first, words, low_bits)
    }

    #[inline(never)]
    pub fn partition_by_mark(self, words: &mut [i32], spare: &mut [i32]) -> usize {
        dispatch_narrow!(self, stable_partition::by_mark, words, spare)
    }

    /// Runs `work`, compiled for this instruction set as far as it is inlined.
    #[inline(always)]
    pub fn vectorize<R>(self, work: impl FnOnce() -> R) -> R {
        match self {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512(cpu) => cpu.vectorize(work),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2(cpu) => cpu.vectorize(work),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon(cpu) => cpu.vectorize(work),
        }
    }
}
