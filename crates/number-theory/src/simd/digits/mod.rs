//! Numbers as streams of digits narrower than a word, which is how the vector kernels hold them.

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
pub mod avx512;
pub mod floats;

/// The digits of a number, lowest first, and then zeros without end.
pub fn from_words(words: impl Iterator<Item = u64>, bits: u32) -> impl Iterator<Item = u64> {
    regroup(words.chain(core::iter::repeat(0)), 64, bits)
}

/// The words of a number, lowest first, from digits of at least 32 bits.
pub fn to_words(digits: impl Iterator<Item = u64>, bits: u32) -> impl Iterator<Item = u64> {
    regroup(digits.chain([0, 0]), bits, 64)
}

/// Cuts a stream of `from`-bit pieces into `to`-bit pieces, and drops an incomplete last one.
fn regroup(mut pieces: impl Iterator<Item = u64>, from: u32, to: u32) -> impl Iterator<Item = u64> {
    let (mut buffer, mut held) = (0u128, 0);
    core::iter::from_fn(move || {
        while held < to {
            buffer |= u128::from(pieces.next()?) << held;
            held += from;
        }
        let piece = buffer as u64 & u64::MAX >> (64 - to);
        buffer >>= to;
        held -= to;
        Some(piece)
    })
}
