//! The filters, through their public interface.

mod concurrent;
mod counting;
#[cfg(feature = "cuckoo")]
mod cuckoo;
mod fixtures;
#[cfg(all(feature = "guava", feature = "parquet", feature = "spark"))]
mod foreign;
mod fuse;
mod operations;
#[cfg(feature = "parquet")]
mod parquet_file;
mod promise;
#[cfg(feature = "ribbon")]
mod ribbon;
mod scalable;
mod sizing;
mod storage;
mod support;
