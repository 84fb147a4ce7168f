//! Eight residues of a few words each, one in each lane. The twins are the rings of `crate::ring`.

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
pub mod avx512;
pub mod floats;
