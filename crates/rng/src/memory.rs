//! Fallible allocation, alignment, huge pages and prefetching, for every Astragal crate.
//!
//! This module is not part of the stable interface.

#![allow(unsafe_code, reason = "a prefetch and advice on pages have no safe form")]

use alloc::{collections::TryReserveError, vec::Vec};

/// The bytes of a cache line, on the CPUs that the kernels are tuned for.
pub const CACHE_LINE: usize = 64;

/// A buffer that starts a cache line, so that no vector of it straddles two.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Aligned<T>(pub T);

/// An empty vector with room for exactly `capacity` items.
///
/// # Errors
///
/// When the memory cannot be had.
pub fn with_capacity<T>(capacity: usize) -> Result<Vec<T>, TryReserveError> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity)?;
    Ok(items)
}

/// Like `vec![value; len]`.
///
/// # Errors
///
/// When the memory cannot be had.
pub fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>, TryReserveError> {
    let mut items = with_capacity(len)?;
    items.resize(len, value);
    Ok(items)
}

/// Asks Linux to back `memory` with huge pages. It helps only before the memory is first written.
pub fn advise_huge_pages<T>(memory: &mut [T]) {
    #[cfg(all(feature = "std", target_os = "linux"))]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let start = memory.as_mut_ptr().cast::<u8>();
        let skipped = start.align_offset(HUGE_PAGE);
        let length = size_of_val(memory).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if length > 0 {
            // SAFETY: the range lies within `memory`, and this advice leaves its contents alone.
            // A refusal only costs speed.
            unsafe { libc::madvise(start.add(skipped).cast(), length, libc::MADV_HUGEPAGE) };
        }
    }
    let _ = memory;
}

/// Starts a load with the hint of each architecture.
macro_rules! start_load {
    ($address:expr, $x86_hint:ident, $arm_instruction:literal) => {
        core::cfg_select! {
            all(target_arch = "x86_64", target_feature = "sse") => {
                use core::arch::x86_64::{$x86_hint, _mm_prefetch};
                // SAFETY: SSE is enabled, and a prefetch never faults.
                unsafe { _mm_prefetch::<$x86_hint>($address.cast()) }
            }
            target_arch = "aarch64" => {
                // SAFETY: a prefetch never faults and changes no register.
                unsafe {
                    core::arch::asm!(
                        $arm_instruction,
                        in(reg) $address,
                        options(nostack, readonly, preserves_flags),
                    );
                }
            }
            _ => {
                let _ = $address;
            }
        }
    };
}

/// Starts loading the cache line at `address`, which need not be valid.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    start_load!(address, _MM_HINT_T0, "prfm pldl1keep, [{}]");
}

/// Like [`prefetch`], but only as far as the second-level cache, which can wait for more lines at
/// once. On Zen 4, a stream of random lines from main memory arrives nearly twice as fast.
#[inline(always)]
pub fn prefetch_far<T>(address: *const T) {
    start_load!(address, _MM_HINT_T1, "prfm pldl2keep, [{}]");
}
