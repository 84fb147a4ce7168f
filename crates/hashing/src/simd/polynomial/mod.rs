//! A polynomial modulo 2⁸⁹ − 1, at many keys.

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod avx512;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod scalar;

use super::Backend;

/// Writes the bucket of the polynomial's value at each key to `hashes`.
#[inline]
pub(crate) fn hash_slice(
    backend: Backend,
    coefficients: &[u128],
    buckets: u64,
    keys: &[u64],
    hashes: &mut [u64],
) {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(proof) = backend.avx512() {
        return avx512::hash_slice(proof, coefficients, buckets, keys, hashes);
    }
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    if let Some(proof) = backend.neon()
        && coefficients.len() >= neon::LEAST_COEFFICIENTS
    {
        return neon::hash_slice(proof, coefficients, buckets, keys, hashes);
    }
    let _ = backend;
    scalar::hash_slice(coefficients, buckets, keys, hashes);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        mersenne89::{bucket, evaluate, tests::polynomials},
        simd::elementwise,
    };

    #[test]
    fn every_backend_agrees_with_the_one_key_form() {
        // Only long ones go to NEON. Leading zeros keep the values that a short one was chosen for.
        let long = polynomials().flat_map(|short| {
            [[&[0; 11], &short[..]].concat(), short.into_iter().cycle().take(13).collect()]
        });
        for coefficients in polynomials().chain(long) {
            for buckets in [1, 1000, u64::MAX] {
                elementwise::assert_backends_agree(
                    |word| word,
                    |key| bucket(evaluate(&coefficients, key), buckets),
                    |backend, keys, hashes| {
                        hash_slice(backend, &coefficients, buckets, keys, hashes);
                    },
                );
            }
        }
    }
}
