#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod classic;
pub mod distributed;
mod error;
pub mod family;
pub mod frame;
mod key;
mod key_hasher;
pub mod map;
#[doc(hidden)]
pub mod memory;
mod mersenne89;
mod occupancy;
#[cfg(feature = "serde")]
mod serde;
pub mod set;
mod simd;
mod top_bits;

pub use error::Error;
#[doc(hidden)]
pub use key::encoding;
pub use key::{Form, Hashed, Integer, Key};
pub use key_hasher::KeyHasher;
#[doc(inline)]
pub use map::{ChainedMap, LinearMap};
pub use occupancy::Bins;
#[doc(inline)]
pub use set::{ChainedSet, LinearSet};
