//! Montgomery arithmetic modulo one word, or modulo one word in each lane.
//!
//! AArch64 keeps to one word. A product takes it three multiplications, which the large cores issue
//! two at a time. In the floats of NEON it would take 31 operations for two words, on two or four pipes.

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
pub mod avx2;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
pub mod avx512;
pub mod scalar;
