//! Eight curves at once, with the floats of AVX2 or NEON.

use alloc::vec::Vec;
use core::{array, ops::RangeInclusive};

use super::scalar::{self, BATCH, Plan};
use crate::{
    integer::Arithmetic,
    simd::{
        digits::floats::Cpu,
        lane_ring::floats::{self as lanes, LaneRing, Work},
    },
};

/// In one word, the scalar product is faster. Against NEON it is in two words too, where a step of a
/// ladder takes 560 scalar instructions, or from 500 to 1,100 vector ones for each lane.
pub const LENGTHS: RangeInclusive<u64> =
    (if cfg!(target_arch = "aarch64") { 129 } else { 65 })..=lanes::MAX_BITS;

/// For each curve, what [`scalar::run`] returns, times some unit, from 0 to n.
pub fn run<N: Arithmetic>(
    cpu: Cpu,
    n: &N,
    terms: &[[u64; 4]; BATCH],
    plan: &Plan,
) -> impl Iterator<Item = [N; 2]> {
    let stages = Curves { terms, plan }.modulo(cpu, &Vec::from_iter(n.words()), n.bit_length());
    stages.into_iter().map(|stages| stages.map(|words| N::from_words(words.into_iter())))
}

struct Curves<'a> {
    terms: &'a [[u64; 4]; BATCH],
    plan: &'a Plan<'a>,
}

impl Curves<'_> {
    /// Being free of type parameters, this is compiled once, and not again in each calling crate.
    fn modulo(self, cpu: Cpu, n: &[u64], bits: u64) -> [[Vec<u64>; 2]; BATCH] {
        lanes::run(cpu, n, bits, self)
    }
}

impl Work for Curves<'_> {
    type Output = [[Vec<u64>; 2]; BATCH];

    fn run<const DIGITS: usize>(self, ring: &LaneRing<DIGITS>) -> Self::Output {
        let term = |index| ring.spread(self.terms.each_ref().map(|terms| &terms[index..=index]));
        let stages = scalar::run(ring, &array::from_fn(term), self.plan);
        array::from_fn(|lane| stages.each_ref().map(|stage| LaneRing::value(stage, lane).magnitude))
    }
}
