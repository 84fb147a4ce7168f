//! Eight residues of one modulus side by side, one in each lane.
//!
//! R is at least 16n and residues are signed, which makes reduction lazy: a product is within 0.6n
//! of zero, and so is the product of two sums or differences of products. So a sum or difference may
//! be multiplied, but not added to or subtracted from, and it needs no carries.

use fearless_simd::{f64x8, prelude::*};

use crate::simd::digits::floats::{Cpu, HAS_CPU, Radix, Signed, Sum};
use crate::{algebra::Ring, word::word_inverse};

type Vector = f64x8<Cpu>;
/// Eight numbers: their lowest digits, then the next, and so on.
type Lanes<const DIGITS: usize> = [Vector; DIGITS];

/// Longer products are called rather than inlined, to keep the code in cache.
const INLINE_DIGITS: usize = 3;

/// With NEON, a square in twelve digits takes 1,100 instructions a lane. At those lengths the scalar
/// one takes from 1,100 to 1,900, and more of them issue in a cycle.
const MAX_DIGITS: usize = if cfg!(target_arch = "aarch64") { 8 } else { 12 };
/// The most bits that a modulus may have.
pub const MAX_BITS: u64 = LaneRing::<MAX_DIGITS>::MAX_BITS;

/// Something to do in a ring of any length.
pub trait Work {
    type Output;

    fn run<const DIGITS: usize>(self, ring: &LaneRing<DIGITS>) -> Self::Output;
}

/// Does `work` in the shortest ring for the odd `n`, which is given in words and has `bits` bits.
pub fn run<W: Work>(cpu: Cpu, n: &[u64], bits: u64, work: W) -> W::Output {
    // This keeps the rings out of other targets' builds. Emulated, they would take many minutes to compile.
    if const { !HAS_CPU } {
        unreachable!("no processor of this target runs the float kernels");
    }
    match bits {
        _ if bits <= LaneRing::<2>::MAX_BITS => work.run(&LaneRing::<2>::new(cpu, n)),
        _ if bits <= LaneRing::<3>::MAX_BITS => work.run(&LaneRing::<3>::new(cpu, n)),
        _ if bits <= LaneRing::<4>::MAX_BITS => work.run(&LaneRing::<4>::new(cpu, n)),
        _ if bits <= LaneRing::<6>::MAX_BITS => work.run(&LaneRing::<6>::new(cpu, n)),
        _ if bits <= LaneRing::<8>::MAX_BITS => work.run(&LaneRing::<8>::new(cpu, n)),
        _ => work.run(&LaneRing::<MAX_DIGITS>::new(cpu, n)),
    }
}

pub struct LaneRing<const DIGITS: usize> {
    modulus: Lanes<DIGITS>,
    /// −1/n mod B.
    inverse: Vector,
}

impl<const DIGITS: usize> LaneRing<DIGITS> {
    /// A digit of a sum may reach B, though the top one is small. With the multiple of n, a column
    /// therefore comes to at most 1.25 B² for each digit but one, and a [`Sum`] must hold that.
    const RADIX: Radix =
        Radix { bits: 51 - (5 * (DIGITS - 1)).div_ceil(4).next_power_of_two().ilog2() };

    /// The logarithm of R.
    pub const RADIX_BITS: u64 = DIGITS as u64 * Self::RADIX.bits as u64;
    pub const MAX_BITS: u64 = Self::RADIX_BITS - 4;

    fn new(cpu: Cpu, n: &[u64]) -> Self {
        let inverse = Self::transpose(cpu, [&[word_inverse(n[0]).wrapping_neg()]; 8])[0];
        Self { modulus: Self::transpose(cpu, [n; 8]), inverse }
    }

    fn transpose(cpu: Cpu, numbers: [&[u64]; 8]) -> Lanes<DIGITS> {
        let mut lanes = [Vector::splat(cpu, 0.0); DIGITS];
        for (lane, words) in numbers.into_iter().enumerate() {
            let digits = Self::RADIX.digits(words.iter().copied());
            lanes.iter_mut().zip(digits).for_each(|(all, digit)| all[lane] = digit);
        }
        lanes
    }

    /// The element that holds these numbers as they are. Each is below n, and in words.
    pub fn spread(&self, numbers: [&[u64]; 8]) -> Lanes<DIGITS> {
        Self::transpose(self.inverse.simd, numbers)
    }

    /// The number in one lane of a product.
    pub fn value(product: &Lanes<DIGITS>, lane: usize) -> Signed {
        Self::RADIX.value(product.iter().map(|digits| digits[lane]))
    }

    #[inline(always)]
    fn product<const SQUARE: bool>(&self, a: &Lanes<DIGITS>, b: &Lanes<DIGITS>) -> Lanes<DIGITS> {
        let empty = Sum::<Vector>::zero(self.inverse.simd, Self::RADIX);
        let mut halves = [[empty; DIGITS]; 2];
        let columns = halves.as_flattened_mut();
        for row in 0..DIGITS {
            if SQUARE {
                columns[2 * row].add_product(a[row], a[row]);
                add_row(&mut columns[2 * row + 1..], a[row] + a[row], &a[row + 1..]);
            } else {
                add_row(&mut columns[row..], a[row], b);
            }
        }
        let down = 1.0 / Self::RADIX.base();
        for place in 0..DIGITS {
            let Sum { high, low } = columns[place];
            end_step();
            let mut multiple = empty;
            multiple.add_product(low, self.inverse);
            end_step();
            // This clears the low digit, so there is nothing to round away.
            let carry = multiple.low.mul_add_precise(self.modulus[0], low) + (high - empty.high);
            add_row(&mut columns[place + 1..], multiple.low, &self.modulus[1..]);
            columns[place + 1].low = carry.mul_add_precise(down, columns[place + 1].low);
        }
        end_step();
        let mut digits = [empty.low; DIGITS];
        digits[0] = columns[DIGITS].low;
        for place in 1..DIGITS {
            let high = columns[DIGITS + place - 1].high;
            let rounded = high + digits[place - 1];
            digits[place - 1] += high - rounded;
            digits[place] =
                (rounded - empty.high).mul_add_precise(down, columns[DIGITS + place].low);
        }
        digits
    }

    #[inline(always)]
    fn sized_product<const SQUARE: bool>(
        &self,
        a: &Lanes<DIGITS>,
        b: &Lanes<DIGITS>,
    ) -> Lanes<DIGITS> {
        // Unoptimized, a dozen inlined products would take over a megabyte of stack.
        if const { DIGITS <= INLINE_DIGITS && !cfg!(debug_assertions) } {
            self.product::<SQUARE>(a, b)
        } else {
            self.outlined_product::<SQUARE>(a, b)
        }
    }

    #[inline(never)]
    pub fn outlined_product<const SQUARE: bool>(
        &self,
        a: &Lanes<DIGITS>,
        b: &Lanes<DIGITS>,
    ) -> Lanes<DIGITS> {
        self.vectorize(
            #[inline(always)]
            || self.product::<SQUARE>(a, b),
        )
    }
}

/// Keeps the registers of each vector in step. Left alone, the compiler finishes one of them first,
/// and every instruction waits for the one before it.
#[inline(always)]
fn end_step() {
    core::hint::black_box(());
}

#[inline(always)]
fn add_row(columns: &mut [Sum<Vector>], factor: Vector, digits: &[Vector]) {
    for place in 0..digits.len() {
        columns[place].add_product(factor, digits[place]);
    }
}

impl<const DIGITS: usize> Ring for LaneRing<DIGITS> {
    type Element = Lanes<DIGITS>;

    #[inline(always)]
    fn add(&self, a: &Lanes<DIGITS>, b: &Lanes<DIGITS>) -> Lanes<DIGITS> {
        let mut sum = *a;
        for place in 0..DIGITS {
            sum[place] += b[place];
        }
        sum
    }

    #[inline(always)]
    fn sub(&self, a: &Lanes<DIGITS>, b: &Lanes<DIGITS>) -> Lanes<DIGITS> {
        let mut difference = *a;
        for place in 0..DIGITS {
            difference[place] -= b[place];
        }
        difference
    }

    #[inline(always)]
    fn mul(&self, a: &Lanes<DIGITS>, b: &Lanes<DIGITS>) -> Lanes<DIGITS> {
        self.sized_product::<false>(a, b)
    }

    #[inline(always)]
    fn square(&self, a: &Lanes<DIGITS>) -> Lanes<DIGITS> {
        self.sized_product::<true>(a, a)
    }

    #[inline(always)]
    fn vectorize<T>(&self, work: impl FnOnce() -> T) -> T {
        self.inverse.simd.vectorize(work)
    }
}

#[cfg(all(test, feature = "num-bigint"))]
#[cfg(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64"))]
mod tests {
    use astragal_rng::{DefaultRng, Rng};
    use num_bigint::{BigInt, BigUint};

    use super::*;
    use crate::{
        integer::Arithmetic,
        simd::{Backend, digits::floats::processor},
    };

    /// Multiplies sums whose digits are at their limits, by moduli whose digits are too.
    fn check<const DIGITS: usize>(cpu: Cpu, rng: &mut DefaultRng) {
        let (bits, base) = (LaneRing::<DIGITS>::RADIX.bits, LaneRing::<DIGITS>::RADIX.base());
        let exact = |number: &Lanes<DIGITS>, lane: usize| {
            number.iter().rfold(BigInt::ZERO, |sum, digits| (sum << bits) + digits[lane] as i64)
        };
        let all_ones = (BigUint::from(1u8) << LaneRing::<DIGITS>::MAX_BITS) - 1u8;
        let halves = (1..DIGITS as u32).map(|place| BigUint::from(1u8) << (bits * place - 1));
        let strained = &all_ones - halves.sum::<BigUint>();
        let random = all_ones.random_up_to(rng) | (&all_ones ^ &all_ones >> 1) | BigUint::from(1u8);
        for n in [all_ones, strained, random] {
            let ring = LaneRing::<DIGITS>::new(cpu, &n.to_u64_digits());
            let n = BigInt::from(n);
            for _ in 0..100 {
                let [a, b] = [(); 2].map(|()| {
                    let mut number = [(); DIGITS].map(|()| {
                        let mut digit = |lane| match lane % 4 {
                            0 | 1 => base - f64::from(rng.next_u32()),
                            2 => f64::from(rng.next_u32()) - base,
                            _ => (rng.next_u64() as i64 >> (63 - bits)) as f64,
                        };
                        Vector::from_fn(cpu, &mut digit)
                    });
                    number[DIGITS - 1] = (ring.modulus[DIGITS - 1] * 1.19).floor();
                    number
                });
                for (product, b) in [(ring.mul(&a, &b), &b), (ring.square(&a), &a)] {
                    for lane in 0..8 {
                        let found = exact(&product, lane);
                        let scaled = &found << (bits as usize * DIGITS);
                        assert_eq!((scaled - exact(&a, lane) * exact(b, lane)) % &n, BigInt::ZERO);
                        assert!(found.magnitude() * 5u8 <= n.magnitude() * 3u8);
                        assert!(product.iter().all(|digits| digits[lane].abs() <= base / 2.0));
                        let residue = LaneRing::value(&product, lane).modulo(n.magnitude());
                        assert_eq!(BigInt::from(residue), (found + &n) % &n);
                    }
                }
            }
        }
    }

    #[test]
    fn products_are_exact_at_the_limits_of_their_digits() {
        let Some(cpu) = Backend::all().find_map(processor) else { return };
        for check in [check::<2>, check::<3>, check::<4>, check::<6>, check::<8>, check::<12>] {
            check(cpu, &mut DefaultRng::new(1));
        }
    }
}
