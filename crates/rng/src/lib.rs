#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![deny(unsafe_code)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod distributions;
#[doc(hidden)]
pub mod memory;
pub mod monte_carlo;
pub mod repetition;
pub mod sequences;
#[doc(hidden)]
pub mod simd;
#[doc(hidden)]
pub mod testing;

mod bisection;
mod error;
mod generators;
mod log_mass;
mod words;

pub use distributions::Distribution;
pub use error::Error;
pub use generators::{BulkRng, DefaultRng, Lcg, Mt19937, Mt19937_64, Pcg64, Philox, fresh_seed};
#[cfg(feature = "std")]
pub use generators::{EntropyError, SystemRng, ThreadRng};
pub use rand_core::{self, Rng, SeedableRng, TryRng};
pub use words::{below, fill_words, unit};
