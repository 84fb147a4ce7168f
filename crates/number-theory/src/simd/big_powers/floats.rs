//! Eight modular powers at once, one in each lane, for a modulus too short to fill the lanes itself.

use alloc::vec::Vec;
use core::{array, ops::RangeInclusive};

use num_bigint::BigUint;

use crate::algebra::sliding_window;
use crate::simd::digits::floats::Cpu;
use crate::simd::lane_ring::floats::{self as lanes, LaneRing, Work};

/// With NEON, a ring of more than six digits would pay only when every lane is in use.
pub const LENGTHS: RangeInclusive<u64> =
    129..=if cfg!(target_arch = "aarch64") { LaneRing::<6>::MAX_BITS } else { lanes::MAX_BITS };

/// Each of up to eight bases to one power modulo the odd `n`, which has at most [`lanes::MAX_BITS`].
pub fn powers(cpu: Cpu, bases: &[BigUint], exponent: &BigUint, n: &BigUint) -> Vec<BigUint> {
    lanes::run(cpu, &n.to_u64_digits(), n.bits(), Powers { bases, exponent, n })
}

struct Powers<'a> {
    bases: &'a [BigUint],
    exponent: &'a BigUint,
    n: &'a BigUint,
}

impl Work for Powers<'_> {
    type Output = Vec<BigUint>;

    fn run<const DIGITS: usize>(self, ring: &LaneRing<DIGITS>) -> Vec<BigUint> {
        let Self { bases, exponent, n } = self;
        let enter =
            |value: &BigUint| ((value << LaneRing::<DIGITS>::RADIX_BITS) % n).to_u64_digits();
        let (one, entered) = (enter(&1u8.into()), Vec::from_iter(bases.iter().map(enter)));
        let elements = ring.spread(array::from_fn(|lane| &entered.get(lane).unwrap_or(&one)[..]));
        let square = |a: &_| ring.outlined_product::<true>(a, a);
        let mul = |a: &_, b: &_| ring.outlined_product::<false>(a, b);
        let power = sliding_window(ring.spread([&one; 8]), &elements, exponent, square, mul);
        let values = mul(&power, &ring.spread([&[1]; 8]));
        (0..bases.len()).map(|lane| LaneRing::value(&values, lane).modulo(n)).collect()
    }
}

#[cfg(test)]
mod tests {
    use astragal_rng::DefaultRng;

    use super::*;
    use crate::{
        integer::Arithmetic,
        simd::{Backend, digits::floats::processor},
    };

    #[test]
    fn powers_agree_with_num_bigint() {
        let Some(cpu) = Backend::all().find_map(processor) else { return };
        let (mut rng, one) = (DefaultRng::new(1), BigUint::from(1u8));
        for bits in (129..=lanes::MAX_BITS).step_by(7).chain([143, 192, 284, 372, lanes::MAX_BITS])
        {
            let (lowest, all_ones) = (&one << (bits - 1) | &one, (&one << bits) - 1u8);
            for n in [all_ones.random_up_to(&mut rng) | lowest, all_ones] {
                let mut bases = alloc::vec![BigUint::ZERO, &n - 1u8];
                bases.extend((0..bits / 7 % 7).map(|_| n.random_up_to(&mut rng)));
                let exponent = BigUint::from(0x1d3u32);
                let expected = Vec::from_iter(bases.iter().map(|base| base.modpow(&exponent, &n)));
                assert_eq!(powers(cpu, &bases, &exponent, &n), expected, "modulo {n}");
            }
        }
    }
}
