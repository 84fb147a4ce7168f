//! The top bits of (x + a₁)(h + a₂) + b, where h is the high half of the key x.

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod avx2;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod avx512;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod scalar;

use super::{Backend, elementwise};
pub(crate) use scalar::Coefficients;

pub(crate) fn hash_slice(
    backend: Backend,
    function: Coefficients,
    keys: &[u64],
    hashes: &mut [u32],
) {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(proof) = backend.avx512() {
        return avx512::hash_slice(proof, function, keys, hashes);
    } else if let Some(proof) = backend.avx2() {
        return avx2::hash_slice(proof, function, keys, hashes);
    }
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    if let Some(proof) = backend.neon() {
        return neon::hash_slice(proof, function, keys, hashes);
    }
    let _ = backend;
    elementwise::one_by_one(keys, hashes, |key| function.hash(key));
}
