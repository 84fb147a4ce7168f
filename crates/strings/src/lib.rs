#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod compare;
mod error;
mod field;
mod finder;
mod monte_carlo;
pub mod naive;
mod rolling;
mod set;
mod simd;
mod substrings;
mod table;
mod unicode;

pub use astragal_hashing::frame::FrameError;
pub use error::Error;
pub use finder::{Finder, Offsets, find, find_iter, find_overlapping_iter, rfind};
pub use monte_carlo::UnverifiedFinder;
pub use rolling::{RollingHash, Window};
#[cfg(feature = "std")]
pub use set::ReadMatches;
pub use set::{
    Match, MatchKind, Matches, PatternSet, PatternSetBuilder, PatternSetView, Searcher, Stream,
};
pub use substrings::{Fingerprints, Passage, Winnower, shared_passages};
