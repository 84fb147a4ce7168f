//! Several big powers at once, where the processor makes that cheaper than one at a time.

#[cfg(all(feature = "num-bigint", any(target_arch = "x86", target_arch = "x86_64")))]
mod avx512;
#[cfg(feature = "num-bigint")]
mod floats;

use alloc::vec::Vec;

#[cfg(feature = "num-bigint")]
use super::{Backend, digits::floats::processor};
use crate::integer::Arithmetic;

pub const SIZE: usize = 8;
/// Fewer powers than this take less time one by one than a full group does.
#[cfg(feature = "num-bigint")]
const LEAST_COUNT: usize = 6;

#[cfg(all(feature = "num-bigint", any(target_arch = "x86", target_arch = "x86_64")))]
fn avx512_for<N: Arithmetic>(n: &N, count: usize) -> Option<fearless_simd::Avx512> {
    let pays = count >= LEAST_COUNT && (129..=avx512::MAX_BITS).contains(&n.bit_length());
    pays.then(Backend::detect)?.avx512()
}

/// Up to [`SIZE`] bases to one power modulo the odd `n`, or `None` to take them one by one.
pub fn powers<N: Arithmetic>(bases: &[N], exponent: &N, n: &N) -> Option<Vec<N>> {
    #[cfg(all(feature = "num-bigint", any(target_arch = "x86", target_arch = "x86_64")))]
    if let Some(cpu) = avx512_for(n, bases.len()) {
        return Some(avx512::powers(cpu, bases, exponent, n));
    }
    #[cfg(feature = "num-bigint")]
    if bases.len() >= LEAST_COUNT && floats::LENGTHS.contains(&n.bit_length()) {
        let cpu = processor(Backend::detect())?;
        let big = |value: &N| num_bigint::BigUint::from_words(value.words());
        let bases = Vec::from_iter(bases.iter().map(big));
        let powers = floats::powers(cpu, &bases, &big(exponent), &big(n));
        return Some(powers.iter().map(|power| N::from_words(power.words())).collect());
    }
    let _ = (bases, exponent, n);
    None
}

/// Whether each of up to [`SIZE`] odd numbers passes Fermat's test to base 2, or `None`.
pub fn pass_fermat<N: Arithmetic>(numbers: &[N]) -> Option<Vec<bool>> {
    #[cfg(all(feature = "num-bigint", any(target_arch = "x86", target_arch = "x86_64")))]
    if let Some(cpu) = avx512_for(numbers.iter().max()?, numbers.len()) {
        return Some(avx512::pass_fermat(cpu, numbers));
    }
    let _ = numbers;
    None
}
