//! One big modular power, with the digits of each number along the lanes.
//!
//! Montgomery's reduction is done for the whole number at once, so that no digit waits for the one
//! before it: q = −ab/n mod R takes the lower half of one product, and (ab + qn)/R the upper half of
//! another. R is at least 4n and residues are signed, so each stays within n of zero.

use alloc::{vec, vec::Vec};
use core::{cell::RefCell, ops::Range};

use fearless_simd::{Avx2, f64x4, prelude::*};
use num_bigint::BigUint;

use crate::simd::digits::floats::{Radix, Sum};
use crate::{algebra::sliding_window, integer::Arithmetic, word::word_inverse};

/// Below these, the scalar product is as fast. Digits narrow as numbers grow, and are still far
/// wider than their carries at the end.
pub const LENGTHS: Range<u64> = 833..1 << 21;
const LANES: usize = 4;

type Vector = f64x4<Avx2>;
/// Four neighbouring digits. A `Vec` of these is quicker to allocate than one of aligned vectors.
type Digits = [f64; LANES];
/// Four neighbouring digits, and the fours that start one, two and three places lower.
type Windows = [Vector; LANES];

/// `base` to a power modulo the odd `n`, for a base below n.
pub fn power(cpu: Avx2, base: &BigUint, exponent: &BigUint, n: &BigUint) -> BigUint {
    let ring = WideRing::new(cpu, n);
    let enter = |value: &BigUint| ring.layout.digits(&((value << ring.layout.bits()) % n));
    let one = BigUint::from(1u8);
    let square = |a: &Vec<Digits>| ring.product::<true>(a, a);
    let mul = |a: &Vec<Digits>, b: &Vec<Digits>| ring.product::<false>(a, b);
    let power = sliding_window(enter(&one), &enter(base), exponent, square, mul);
    let digits = mul(&power, &ring.layout.digits(&one));
    ring.layout.radix.value(digits.into_iter().flatten()).modulo(n)
}

#[derive(Clone, Copy)]
struct Layout {
    radix: Radix,
    vectors: usize,
}

impl Layout {
    /// A column has one product of about B²/4 for each digit, and a [`Sum`] must hold them.
    fn with_vectors(vectors: usize) -> Self {
        Self { radix: Radix { bits: 52 - (LANES * vectors).ilog2() }, vectors }
    }

    /// The shortest that serves a modulus of so many bits.
    fn for_modulus(bits: u64) -> Self {
        let mut layouts = (1..).map(Self::with_vectors);
        layouts.find(|layout| layout.bits() >= bits + 2).expect("the layouts grow without end")
    }

    /// The logarithm of R.
    fn bits(self) -> u64 {
        (LANES * self.vectors) as u64 * u64::from(self.radix.bits)
    }

    /// The digits of a value modulo R.
    fn digits(self, value: &BigUint) -> Vec<Digits> {
        let digits: Vec<f64> =
            self.radix.digits(value.words()).take(LANES * self.vectors).collect();
        digits.as_chunks().0.to_vec()
    }
}

struct WideRing {
    cpu: Avx2,
    layout: Layout,
    modulus: Vec<Windows>,
    /// −1/n mod R.
    inverse: Vec<Windows>,
    scratch: RefCell<Scratch>,
}

struct Scratch {
    factor: Vec<Windows>,
    /// The columns of ab + qn, and then those of q.
    columns: Vec<Sum<Vector>>,
}

impl WideRing {
    fn new(cpu: Avx2, n: &BigUint) -> Self {
        let layout = Layout::for_modulus(n.bits());
        let blank = vec![[Vector::splat(cpu, 0.0); LANES]; layout.vectors + 1];
        let windows = |value: &BigUint| {
            let mut windows = blank.clone();
            fill_windows(cpu, &mut windows, &layout.digits(value));
            windows
        };
        let (modulus, inverse) = (windows(n), windows(&negated_inverse(n, layout.bits())));
        let columns = vec![Sum::zero(cpu, layout.radix); 3 * layout.vectors];
        Self { cpu, layout, modulus, inverse, scratch: Scratch { factor: blank, columns }.into() }
    }

    /// ab/R mod n. With `SQUARE`, b must be a.
    fn product<const SQUARE: bool>(&self, a: &[Digits], b: &[Digits]) -> Vec<Digits> {
        let Scratch { factor, columns } = &mut *self.scratch.borrow_mut();
        let (cpu, Layout { radix, vectors }, mut result) = (self.cpu, self.layout, a.to_vec());
        cpu.vectorize(
            #[inline(always)]
            || {
                columns.fill(Sum::zero(cpu, radix));
                let (total, multiple) = columns.split_at_mut(2 * vectors);
                fill_windows(cpu, factor, b);
                for (pass, digits) in a.iter().enumerate() {
                    if SQUARE {
                        add_square_rows(&mut total[2 * pass..], rows(cpu, digits), &factor[pass..]);
                    } else {
                        add_rows(&mut total[pass..], rows(cpu, digits), factor);
                    }
                }
                // Carrying now makes room for qn, which lets each digit have one more bit.
                let mut carries = Carries::new(cpu, radix);
                for columns in total.iter_mut() {
                    *columns = Sum { low: carries.next(*columns), ..Sum::zero(cpu, radix) };
                }
                for (pass, digits) in total[..vectors].iter().enumerate() {
                    add_rows(&mut multiple[pass..], rows(cpu, &digits.low), &self.inverse);
                }
                Carries::new(cpu, radix).settle(multiple, &mut result);
                // The lower half comes to a multiple of R, and its top columns alone tell which.
                let upper = &mut total[vectors - 1..];
                for (pass, digits) in result.iter().enumerate() {
                    add_rows(upper, rows(cpu, digits), &self.modulus[vectors - 1 - pass..]);
                }
                let mut carries = Carries::new(cpu, radix);
                carries.next(upper[0]);
                carries.settle(&upper[1..], &mut result);
            },
        );
        result
    }
}

/// −1/n modulo 2^`bits` or a greater power of two, by Newton's method.
fn negated_inverse(n: &BigUint, bits: u64) -> BigUint {
    let lowest = n.words().next().expect("n is odd");
    let (mut inverse, mut good_bits) = (BigUint::from(word_inverse(lowest).wrapping_neg()), 64);
    while good_bits < bits {
        good_bits = (2 * good_bits).min(bits);
        let mask = (BigUint::from(1u8) << good_bits) - 1u8;
        inverse = (((n * &inverse + 2u8) & &mask) * inverse) & mask;
    }
    inverse
}

#[inline(always)]
fn fill_windows(cpu: Avx2, windows: &mut [Windows], number: &[Digits]) {
    let mut below = Vector::splat(cpu, 0.0);
    for (place, windows) in windows.iter_mut().enumerate() {
        let here: Vector = number.get(place).copied().unwrap_or_default().simd_into(cpu);
        *windows = [here, below.slide::<3>(here), below.slide::<2>(here), below.slide::<1>(here)];
        below = here;
    }
}

#[inline(always)]
fn rows(cpu: Avx2, &[a, b, c, d]: &Digits) -> [Vector; LANES] {
    [Vector::splat(cpu, a), Vector::splat(cpu, b), Vector::splat(cpu, c), Vector::splat(cpu, d)]
}

/// Adds four digits times a number, as far as both the columns and the number reach.
#[inline(always)]
fn add_rows(columns: &mut [Sum<Vector>], rows: [Vector; LANES], number: &[Windows]) {
    for (column, windows) in columns.iter_mut().zip(number) {
        let mut sum = *column;
        for row in 0..LANES {
            sum.add_product(rows[row], windows[row]);
        }
        *column = sum;
    }
}

/// Adds the squares of a number's first four digits, and twice their products with each later one.
#[inline(always)]
fn add_square_rows(columns: &mut [Sum<Vector>], [a, b, c, d]: [Vector; LANES], number: &[Windows]) {
    let from_first: Vector = [1.0, 2.0, 2.0, 2.0].simd_into(a.simd);
    let from_third: Vector = [0.0, 0.0, 1.0, 2.0].simd_into(a.simd);
    columns[0].add_product(a * from_first, number[0][0]);
    columns[0].add_product(b * from_third, number[0][1]);
    add_rows(&mut columns[1..2], [a + a, b + b, c * from_first, d * from_third], &number[1..2]);
    add_rows(&mut columns[2..], [a + a, b + b, c + c, d + d], &number[2..]);
}

/// Turns columns into digits, from the lowest up. Two rounds of carrying, each for all lanes at once,
/// leave a digit within 2⁵³/B of its range.
struct Carries {
    radix: Radix,
    /// What each round took out of the last four columns.
    first: Vector,
    second: Vector,
}

impl Carries {
    #[inline(always)]
    fn new(cpu: Avx2, radix: Radix) -> Self {
        Self { radix, first: Vector::splat(cpu, 0.0), second: Vector::splat(cpu, 0.0) }
    }

    #[inline(always)]
    fn next(&mut self, columns: Sum<Vector>) -> Vector {
        let (anchor, down) = (self.radix.anchor(), 1.0 / self.radix.base());
        let first = columns.high - anchor;
        let totals = self.first.slide::<3>(first).mul_add_precise(down, columns.low);
        let second = (totals + anchor) - anchor;
        let digits = self.second.slide::<3>(second).mul_add_precise(down, totals - second);
        (self.first, self.second) = (first, second);
        digits
    }

    #[inline(always)]
    fn settle(mut self, columns: &[Sum<Vector>], digits: &mut [Digits]) {
        for (digits, &columns) in digits.iter_mut().zip(columns) {
            *digits = self.next(columns).into();
        }
    }
}

#[cfg(test)]
mod tests {
    use astragal_rng::DefaultRng;
    use num_bigint::BigInt;

    use super::*;

    /// Each layout that is the last of its digit width, and some others.
    const VECTORS: [usize; 11] = [1, 2, 3, 4, 7, 8, 12, 15, 31, 63, 127];

    #[test]
    fn powers_agree_with_num_bigint() {
        let Some(cpu) = crate::simd::Backend::detect().avx2() else { return };
        let (mut rng, one) = (DefaultRng::new(1), BigUint::from(1u8));
        let edges = VECTORS.map(|vectors| Layout::with_vectors(vectors).bits());
        for bits in edges.into_iter().flat_map(|edge| [edge - 2, edge - 1]) {
            let (lowest, all_ones) = (&one << (bits - 1) | &one, (&one << bits) - 1u8);
            for n in [all_ones.random_up_to(&mut rng) | &lowest, all_ones, lowest] {
                for base in [BigUint::ZERO, &n - 1u8, (&n - 1u8).random_up_to(&mut rng)] {
                    let expected = base.modpow(&0x1d3u32.into(), &n);
                    assert_eq!(power(cpu, &base, &0x1d3u32.into(), &n), expected, "{base} mod {n}");
                }
            }
        }
    }

    #[test]
    fn products_are_exact_at_the_limits_of_their_digits() {
        let Some(cpu) = crate::simd::Backend::detect().avx2() else { return };
        for layout in VECTORS.map(Layout::with_vectors) {
            let exact = |number: &[Digits]| {
                let digits = number.as_flattened().iter();
                digits.rfold(BigInt::ZERO, |sum, &digit| (sum << layout.radix.bits) + digit as i64)
            };
            let filled = |digit: f64| {
                let mut number = vec![[digit; LANES]; layout.vectors];
                number[layout.vectors - 1][LANES - 1] = layout.radix.base() / 4.0 - 1.0;
                number
            };
            let half = layout.radix.base() / 2.0;
            let n = exact(&filled(half - 1.0));
            let ring = WideRing::new(cpu, n.magnitude());
            for (a, b) in [(half - 3.0, half - 5.0), (half - 7.0, -half - 1.0)] {
                let (a, b) = (filled(a), filled(b));
                let products = [ring.product::<false>(&a, &b), ring.product::<true>(&b, &b)];
                for (product, a) in products.iter().zip([&a, &b]) {
                    let error = (exact(product) << layout.bits()) - exact(a) * exact(&b);
                    assert_eq!(error % &n, BigInt::ZERO);
                    assert!(exact(product).magnitude() < n.magnitude());
                }
            }
        }
    }
}
