//! With AVX2: Baillie-PSW across words.
//!
//! The Lucas ladders run in floats while the integer multiplier,
//! which would be idle, takes the powers. The last few steps differ from word to word, and are scalar.

use fearless_simd::{Avx2, f64x4, i64x4, prelude::*};

use super::scalar::{Candidate, Ladders, ends_window};
use crate::simd::{
    frame::in_frame,
    word_ring::avx2::{Element, GAPS, LANES, RADIX_BITS, WordLaneRing, each, spread},
};

/// Fewer numbers than this take less time in pairs than a full group does.
pub const LEAST_COUNT: usize = 12;

pub fn test(cpu: Avx2, candidates: &[Candidate; LANES]) -> [bool; LANES] {
    let mut ladders = candidates.map(Ladders::new);
    let [even, odd] = cpu.vectorize(
        #[inline(always)]
        || climb(cpu, candidates, &mut ladders),
    );
    core::array::from_fn(|lane| {
        ladders[lane].set_lucas_terms(even.value(lane), odd.value(lane), RADIX_BITS);
        ladders[lane].passes()
    })
}

/// Finishes the powers of `ladders`, and returns the Lucas terms of even and of odd index.
#[inline(always)]
fn climb(
    cpu: Avx2,
    candidates: &[Candidate; LANES],
    ladders: &mut [Ladders; LANES],
) -> [Element; 2] {
    let ring = WordLaneRing::new(cpu, candidates.map(|candidate| candidate.n));
    let parameter = spread(cpu, candidates.map(|candidate| f64::from(candidate.parameter as u32)));
    let steps = candidates.iter().fold(1, |steps, candidate| candidate.steps().max(steps));
    // The bit of the current step is kept at the top, where it is the sign.
    let exponents = candidates.map(Candidate::exponents);
    let turns = exponents.map(|[_, lucas]| ((lucas ^ lucas >> 1) << (64 - steps)) as i64);
    let mut turns = each!(at => i64x4::from_slice(cpu, &turns[4 * at..][..4]));

    // In Montgomery form, a small number is its own high digit.
    let (zero, two) = (f64x4::splat(cpu, 0.0), f64x4::splat(cpu, 2.0));
    let [mut even, mut odd] = [[two; 4], parameter].map(|high| Element { high, low: [zero; 4] });
    for place in (0..steps).rev() {
        let half = Element {
            high: each!(at => turns[at].simd_lt(0).select(odd.high[at], even.high[at])),
            low: each!(at => turns[at].simd_lt(0).select(odd.low[at], even.low[at])),
        };
        turns = each!(at => turns[at] << 1);
        odd = in_frame(
            cpu,
            #[inline(always)]
            || {
                ring.product::<false>(
                    &even,
                    &odd,
                    #[inline(always)]
                    |gap| ladders[gap].square_power(),
                )
            },
        );
        odd.high = each!(at => odd.high[at] - parameter[at]);
        even = in_frame(
            cpu,
            #[inline(always)]
            || {
                ring.product::<true>(
                    &half,
                    &half,
                    #[inline(always)]
                    |gap| ladders[GAPS + gap].square_power(),
                )
            },
        );
        even.high = each!(at => even.high[at] - two);
        if ends_window(place) {
            for ladders in ladders.iter_mut() {
                ladders.halve_power(place);
            }
        }
    }
    [even, odd]
}
