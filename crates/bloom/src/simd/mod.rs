//! Vector kernels: hashes and tables in, answers out. The back end never changes a result.

#[cfg(feature = "ribbon")]
pub mod band;
pub mod block;

pub(crate) use astragal_rng::simd::Backend;
