//! The primality test of words. In a slice, those that survive trial division wait until they fill the lanes.
//!
//! With NEON only trial division is in vectors, for the reason that [`word_ring`](super::word_ring) gives.

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod avx2;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod avx512;
pub mod scalar;
#[cfg(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64"))]
mod trial_division;

#[cfg(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64"))]
use fearless_simd::Level;

use self::scalar::{Candidate, Ladders, Screened, screen};
use super::{Backend, enabled_level};

/// The test of one word, with trial division in vectors where the processor has them.
pub fn is_prime_word(n: u64) -> bool {
    match enabled_level(Backend::detect()) {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx512(cpu) => fearless_simd::Simd::vectorize(
            cpu,
            #[inline(always)]
            || avx512::screen(cpu, n, crate::tables::INVERSES.len()).is_prime(),
        ),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx2(cpu) => fearless_simd::Simd::vectorize(
            cpu,
            #[inline(always)]
            || trial_division::screen(cpu, n).is_prime(),
        ),
        #[cfg(target_arch = "aarch64")]
        Level::Neon(cpu) => trial_division::screen(cpu, n).is_prime(),
        _ => screen(n).is_prime(),
    }
}

/// Sets each of `answers` to whether the number at its index is prime.
pub fn test_slice(backend: Backend, numbers: &[u64], answers: &mut [bool]) {
    match enabled_level(backend) {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx512(cpu) if numbers.len() > 2 => fearless_simd::Simd::vectorize(
            cpu,
            #[inline(always)]
            || {
                // The full test is cheaper here than alone, so fewer primes are worth trying first.
                in_groups(
                    numbers,
                    answers,
                    #[inline(always)]
                    |n| avx512::screen(cpu, n, crate::tables::ODD_PRIMES.len()),
                    |group| avx512::test(cpu, group),
                );
            },
        ),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx2(cpu) if numbers.len() >= avx2::LEAST_COUNT => fearless_simd::Simd::vectorize(
            cpu,
            #[inline(always)]
            || {
                in_groups(
                    numbers,
                    answers,
                    #[inline(always)]
                    |n| trial_division::screen(cpu, n),
                    |group| avx2::test(cpu, group),
                );
            },
        ),
        #[cfg(target_arch = "aarch64")]
        Level::Neon(cpu) => {
            in_groups(numbers, answers, |n| trial_division::screen(cpu, n), test_pair);
        }
        _ => in_groups(numbers, answers, screen, test_pair),
    }
}

#[inline(always)]
fn in_groups<const SIZE: usize>(
    numbers: &[u64],
    answers: &mut [bool],
    screen: impl Fn(u64) -> Screened,
    test: impl Fn(&[Candidate; SIZE]) -> [bool; SIZE],
) {
    // The unused places of the last group are tested too, so they hold something valid.
    let mut group = [Candidate { n: 7, parameter: 3 }; SIZE];
    let (mut indices, mut waiting) = ([0; SIZE], 0);
    for (index, &n) in numbers.iter().enumerate() {
        match screen(n) {
            Screened::Settled(is_prime) => answers[index] = is_prime,
            Screened::Open(candidate) => {
                (group[waiting], indices[waiting]) = (candidate, index);
                waiting += 1;
            }
        }
        if waiting == SIZE || (waiting > 0 && index + 1 == numbers.len()) {
            for (&index, passes) in indices[..waiting].iter().zip(test(&group)) {
                answers[index] = passes;
            }
            waiting = 0;
        }
    }
}

fn test_pair(&[first, second]: &[Candidate; 2]) -> [bool; 2] {
    let mut ladders = [Ladders::new(first), Ladders::new(second)];
    for place in (0..first.steps().max(second.steps())).rev() {
        ladders[0].step(place);
        ladders[1].step(place);
    }
    [ladders[0].passes(), ladders[1].passes()]
}

#[cfg(test)]
mod tests {
    use alloc::{vec, vec::Vec};

    use astragal_rng::{DefaultRng, Rng};

    use super::*;
    use crate::is_prime_u64;

    fn check(numbers: &[u64]) {
        let expected: Vec<bool> = numbers.iter().map(|&n| is_prime_u64(n)).collect();
        assert!(numbers.iter().map(|&n| crate::is_prime(n)).eq(expected.iter().copied()));
        for backend in Backend::all() {
            let mut answers: Vec<bool> = expected.iter().map(|answer| !answer).collect();
            test_slice(backend, numbers, &mut answers);
            assert_eq!(answers, expected, "{backend:?}");
        }
    }

    #[test]
    fn every_back_end_agrees_with_the_single_test() {
        let mut rng = DefaultRng::new(1);
        let mut numbers = vec![0, 1, 2, 1_194_649, 12_327_121, u64::MAX, u64::MAX - 58];
        numbers.extend((0..100_000).map(|index| rng.next_u64() >> (index % 64) | 1));
        // Many twos on either side; and p(2p − 1), of which many fool base 2.
        numbers
            .extend((1..200).flat_map(|k| (0..56).flat_map(move |s| [(k << s) + 1, (k << s) - 1])));
        numbers.extend((1 << 31..(1 << 31) + 50_000).map(|p| p * (2 * p - 1)));
        check(&numbers);

        numbers.retain(|&n| matches!(screen(n), Screened::Open(_)));
        for length in 0..50 {
            check(&numbers[length..2 * length]);
        }
    }
}
