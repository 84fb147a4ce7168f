#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod codegen;
mod displacement;
mod error;
mod groups;
mod iterators;
mod level;
pub mod map;
mod minimal;
mod prefetch;
mod retry;
mod scheme;
#[cfg(feature = "serde")]
mod serde;
pub mod set;
mod simd;
pub mod stored;
#[cfg(feature = "stream")]
pub mod stream;
mod two_level;

pub use astragal_hashing::{Form, Hashed, Key, KeyHasher, frame::FrameError, impl_key};
pub use error::Error;
#[doc(inline)]
pub use map::{StaticMap, TwoLevelMap};
pub use minimal::{MinimalPerfectHash, MinimalPerfectHashBuilder, MinimalPerfectHashView};
#[doc(inline)]
pub use set::{StaticSet, TwoLevelSet};
#[doc(inline)]
pub use stored::{StoredFunction, StoredMap};
