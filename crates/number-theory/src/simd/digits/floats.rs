//! Digits for AVX2 and NEON, which have no wide integer product but have a fused multiply-add of floats.
//!
//! The idea is that of Emmart, Zheng and Weems: one fused step rounds the low half of a product away,
//! and a second recovers it. Digits are signed whole numbers of about 48 bits, held in `f64`. Every
//! result is exact, or is a rounding that the next step makes good.

use alloc::vec::Vec;

use fearless_simd::prelude::*;
#[cfg(feature = "num-bigint")]
use num_bigint::BigUint;

use crate::simd::{Backend, digits, enabled_level};

/// The instruction set of the float kernels. Where there is none, [`processor`] keeps them from running.
pub type Cpu = core::cfg_select! {
    any(target_arch = "x86", target_arch = "x86_64") => { fearless_simd::Avx2 }
    all(target_arch = "aarch64", target_endian = "little") => { fearless_simd::Neon }
    _ => { fearless_simd::Fallback }
};

/// Whether the target has that instruction set.
pub const HAS_CPU: bool = cfg!(any(
    target_arch = "x86",
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_endian = "little")
));

/// The proof of that instruction set, where it is the best that the back end has.
#[inline(always)]
pub fn processor(backend: Backend) -> Option<Cpu> {
    match enabled_level(backend) {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        fearless_simd::Level::Avx2(cpu) => Some(cpu),
        #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
        fearless_simd::Level::Neon(cpu) => Some(cpu),
        _ => None,
    }
}

/// The base B of the digits, which lie between about −B/2 and B/2.
#[derive(Clone, Copy)]
pub struct Radix {
    pub bits: u32,
}

impl Radix {
    pub const fn base(self) -> f64 {
        (1u64 << self.bits) as f64
    }

    /// The floats within 2⁵¹ B of this one are exactly the multiples of B.
    pub const fn anchor(self) -> f64 {
        (3u64 << 51) as f64 * self.base()
    }

    /// The digits of a number, lowest first, and then zeros without end.
    pub fn digits(self, words: impl Iterator<Item = u64>) -> impl Iterator<Item = f64> {
        digits::from_words(words, self.bits).scan(0, move |carry, digit| {
            let total = digit as i64 + *carry;
            *carry = (total + (1 << (self.bits - 1))) >> self.bits;
            Some((total - (*carry << self.bits)) as f64)
        })
    }

    pub fn value(self, digits: impl Iterator<Item = f64>) -> Signed {
        let digits: Vec<i64> = digits.map(|digit| digit as i64).collect();
        let sign = digits.iter().rfind(|&&digit| digit != 0).map_or(1, |digit| digit.signum());
        let unsigned = digits.iter().scan(0, |carry, digit| {
            let total = sign * digit + *carry;
            *carry = total >> self.bits;
            Some((total - (*carry << self.bits)) as u64)
        });
        Signed { is_negative: sign < 0, magnitude: digits::to_words(unsigned, self.bits).collect() }
    }
}

pub struct Signed {
    #[cfg_attr(not(feature = "num-bigint"), expect(dead_code, reason = "a gcd needs no sign"))]
    is_negative: bool,
    /// Words, lowest first.
    pub magnitude: Vec<u64>,
}

#[cfg(feature = "num-bigint")]
impl Signed {
    /// The least residue, for a magnitude below `n`.
    pub fn modulo(self, n: &BigUint) -> BigUint {
        let magnitude: BigUint = crate::integer::Arithmetic::from_words(self.magnitude.into_iter());
        if self.is_negative { n - magnitude } else { magnitude }
    }
}

/// A sum of products of digits, in each lane: `high` − anchor + `low`. Its magnitude must stay below
/// 2⁵¹ B, and each product adds at most B/2 to that of `low`.
#[derive(Clone, Copy)]
pub struct Sum<V> {
    pub high: V,
    pub low: V,
}

impl<V: SimdFloat<Cpu, Element = f64>> Sum<V> {
    #[inline(always)]
    pub fn zero(cpu: Cpu, radix: Radix) -> Self {
        // Adding to the negative zero changes nothing, so the compiler leaves that step out.
        Self { high: V::splat(cpu, radix.anchor()), low: V::splat(cpu, -0.0) }
    }

    #[inline(always)]
    pub fn add_product(&mut self, a: V, b: V) {
        let high = a.mul_add_precise(b, self.high);
        self.low += a.mul_add_precise(b, self.high - high);
        self.high = high;
    }
}
