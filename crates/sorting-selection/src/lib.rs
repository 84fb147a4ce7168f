#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(test)]
extern crate std;

// Errors, keys and orders.
mod error;
mod key;
mod number;
pub mod order;
mod projection;
mod recognize;

// Vector kernels.
mod simd;

// Steps that the algorithms share.
mod distribution;
mod key_index;
mod network;
mod pairs;
mod partition;
mod permutation;
mod pivot;
mod runs;

// The algorithms, each written once for every order and back end, and the choice among them.
mod bfprt;
mod extremes;
mod heapsort;
mod insertion;
mod merge;
#[cfg(feature = "rayon")]
mod parallel;
mod quickselect;
mod quicksort;
mod radix;
mod ranking;
mod samplesort;
mod stable_quicksort;
mod strategy;

// What a user calls.
mod functions;
pub mod numbers;
pub mod plain;
mod sorter;

pub use error::Error;
pub use functions::{
    median, median_of_medians, partial_sort, select, select_by, select_by_key, select_many, sort,
    sort_by, sort_by_key, stable_sort, stable_sort_by, stable_sort_by_bytes, stable_sort_by_key,
    top_k, top_k_of,
};
#[cfg(feature = "rayon")]
pub use functions::{par_sort, par_stable_sort};
pub use sorter::Sorter;
