//! Pair-multiply-shift (Thorup): a strongly universal hash in one 64-bit multiplication.
//!
//! Split the key x into halves, x = 2³² h + l. The top 32 bits of (c·h + d·l + b) mod 2⁶⁴ are
//! strongly universal for random c, d and b, by Dietzfelbinger's argument for multiply-add-shift.
//! The product (a₁ + x)(a₂ + h) expands to that form with c = a₁ + 2³² a₂ and d = a₂, plus a term
//! x·h that depends on the key alone and so does no harm.

use astragal_rng::Rng;

use crate::{
    Error,
    simd::{
        Backend,
        pair_multiply_shift::{self, Coefficients},
    },
    top_bits::TopBits,
};

/// A strongly universal hash of up to 32 bits, made for vector lanes.
///
/// ```
/// use astragal_hashing::family::PairMultiplyShift;
/// use astragal_rng::DefaultRng;
///
/// let function = PairMultiplyShift::with_bits(&mut DefaultRng::new(1), 20)?;
/// let keys: Vec<u64> = (0..1000).collect();
/// let mut hashes = vec![0; keys.len()];
/// function.hash_slice(&keys, &mut hashes);
/// assert_eq!(hashes[7], function.hash(7));
/// # Ok::<(), astragal_hashing::Error>(())
/// ```
///
/// # Guarantees
///
/// Monte Carlo, in constant time and space. The hashes of two different keys that do not depend on
/// the draw are independent and uniform, so they collide with chance exactly 1 / 2^bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PairMultiplyShift(Coefficients);

impl PairMultiplyShift {
    /// Draws a function onto `0..2^bits`.
    ///
    /// # Errors
    ///
    /// When `bits` is over 32.
    pub fn with_bits<R: Rng + ?Sized>(rng: &mut R, bits: u32) -> Result<Self, Error> {
        Ok(Self(Coefficients {
            bits: TopBits::new(bits, u32::BITS)?,
            key_offset: rng.next_u64(),
            half_offset: rng.next_u64(),
            addend: rng.next_u64(),
        }))
    }

    /// The number of bits in a hash.
    pub const fn bits(&self) -> u32 {
        self.0.bits.count()
    }

    /// The hash of a key.
    #[inline]
    pub const fn hash(&self, key: u64) -> u32 {
        self.0.hash(key)
    }

    /// Writes the [`hash`](Self::hash) of each key to `hashes`, in vector lanes with AVX2,
    /// AVX-512 or NEON.
    ///
    /// # Panics
    ///
    /// When the slices differ in length.
    pub fn hash_slice(&self, keys: &[u64], hashes: &mut [u32]) {
        pair_multiply_shift::hash_slice(Backend::detect(), self.0, keys, hashes);
    }

    /// The chance, over the draw, that two different keys collide.
    pub const fn collision_bound(&self) -> f64 {
        self.0.bits.chance_of_a_value()
    }
}

#[cfg(test)]
mod tests {
    use astragal_rng::DefaultRng;

    use super::*;
    use crate::simd::elementwise;

    #[test]
    fn every_backend_agrees_with_the_one_key_form() {
        for bits in [0, 1, 19, 32] {
            let function = PairMultiplyShift::with_bits(&mut DefaultRng::new(2), bits).unwrap();
            elementwise::assert_backends_agree(
                |word| word,
                |key| function.hash(key),
                |backend, keys, hashes| {
                    pair_multiply_shift::hash_slice(backend, function.0, keys, hashes);
                },
            );
        }
    }
}
