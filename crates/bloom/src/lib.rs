#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// Errors and plain data.
mod error;
mod hash;
mod membership;
mod memory;
mod options;
mod rates;

// Vector kernels.
mod simd;

// What the filters share.
mod filter;
#[cfg(any(feature = "cuckoo", feature = "ribbon"))]
mod sort;
mod table;

// The filters.
mod blocked;
mod classic;
#[cfg(feature = "cuckoo")]
mod cuckoo;
#[cfg(any(feature = "guava", feature = "parquet", feature = "spark"))]
pub mod foreign;
mod fuse;
#[cfg(feature = "ribbon")]
mod ribbon;
mod scalable;
pub mod sizing;

pub use astragal_hashing::{Form, Hashed, Key, KeyHasher, frame::FrameError, impl_key};
#[cfg(target_has_atomic = "64")]
pub use blocked::ConcurrentFilter;
pub use blocked::{BloomFilter, BloomView};
pub use classic::{ClassicFilter, ClassicView, CountingFilter, PartitionedFilter, PartitionedView};
#[cfg(feature = "cuckoo")]
pub use cuckoo::{CuckooFilter, CuckooView};
pub use error::{Error, MergeError};
pub use fuse::{FingerprintWidth, FuseFilter, FuseFilterBuilder, FuseView};
pub use membership::Membership;
pub use options::Options;
#[cfg(all(feature = "ribbon", feature = "std"))]
pub use ribbon::RibbonWriter;
#[cfg(feature = "ribbon")]
pub use ribbon::{RibbonFilter, RibbonFilterBuilder, RibbonView};
pub use scalable::ScalableFilter;
