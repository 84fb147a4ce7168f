//! Sorting by the bits of a key, most significant first.
//!
//! A long range is distributed into buckets that fit the cache, by a digit that a sample fits to
//! its keys. Within a bucket, keys are cut to 32-bit words, which `short` sorts.

mod counting;
mod digit;
mod halves;
mod keys;
mod primitives;
mod short;
mod strings;
mod unsigned;

pub(crate) use keys::sort as sort_by_key;
#[cfg(feature = "rayon")]
pub(crate) use primitives::par_sort_narrow;
pub(crate) use primitives::{is_primitive, sort as sort_primitives};
pub(crate) use strings::sort as sort_by_bytes;
