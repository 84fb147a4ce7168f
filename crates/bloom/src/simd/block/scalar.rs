//! The definition of a key's bits in a block, which the vector code follows.

use crate::{
    hash::{self, MULTIPLIER, RUN},
    memory::CacheLine,
};

#[inline(always)]
pub fn line_index(hash: u64, lines: &[CacheLine]) -> usize {
    hash::scale(hash, lines.len() as u64) as usize
}

/// The low six bits of byte i say which bit of word i is the key's, counted from the top. The block
/// comes from the high bits of the hash, and the multiplication keeps the high bytes from following it.
#[inline(always)]
pub const fn pattern(hash: u64) -> u64 {
    hash.wrapping_mul(MULTIPLIER)
}

/// The key's bit in word number `word` of its block.
#[inline(always)]
pub const fn mask(pattern: u64, word: usize) -> u64 {
    (1 << 63) >> ((pattern >> (8 * word)) & 63)
}

/// The line and the pattern of each hash of a run.
pub struct Probes {
    lines: [u32; RUN],
    patterns: [u64; RUN],
}

impl Probes {
    #[inline(always)]
    pub const fn new() -> Self {
        Self { lines: [0; _], patterns: [0; _] }
    }

    /// The compiler vectorizes this loop for each back end that it is inlined into.
    #[inline(always)]
    pub fn locate(&mut self, hashes: &[u64], segment_lines: usize, first_line: usize) {
        for ((&hash, line), bits) in hashes.iter().zip(&mut self.lines).zip(&mut self.patterns) {
            *line = hash::scale_narrow(hash, segment_lines as u32) - first_line as u32;
            *bits = pattern(hash);
        }
    }

    /// Writes the answer of `probe` for each line and pattern.
    #[inline(always)]
    pub fn visit<T>(&self, answers: &mut [T], mut probe: impl FnMut(usize, u64) -> T) {
        for ((answer, &line), &pattern) in answers.iter_mut().zip(&self.lines).zip(&self.patterns) {
            *answer = probe(line as usize, pattern);
        }
    }
}
