//! Vector kernels, each with its scalar twin. The back end never changes a result.

mod autovectorized;
pub mod big_powers;
#[cfg(feature = "num-bigint")]
pub mod big_product;
#[cfg(feature = "num-bigint")]
mod column;
pub mod curves;
pub mod digits;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod frame;
mod lane_ring;
mod level;
pub mod progressions;
pub mod residues;
pub mod wheel_hits;
pub mod word_ring;
pub mod word_test;

pub(crate) use astragal_rng::simd::Backend;
pub use autovectorized::autovectorized;
pub use level::enabled_level;
