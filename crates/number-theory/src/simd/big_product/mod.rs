//! The Montgomery product of one pair of big numbers. Each back end has digits of its own width, so
//! the ring that holds the digits chooses among them.
//!
//! AArch64 keeps to the scalar product. A square modulo 2,048 bits takes it 3,200 multiplications,
//! which Neoverse N2 and V2 issue two at a time. In the floats of NEON it would take 7,500 operations and
//! 1,900 copies, on two or four pipes; in 28-bit digits, 4,100 widening products, on half of those.

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
pub mod avx2;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
pub mod avx512;
pub mod scalar;
