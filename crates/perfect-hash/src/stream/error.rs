//! Why a build from a stream fails.

use alloc::{collections::TryReserveError, vec::Vec};
use std::io;

use crate::Error;

/// Why a build from a stream failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StreamError {
    /// A key occurs twice. Of all repeats, this is the one that the stream reaches first.
    #[error("the key at position {second} repeats the key at position {first}")]
    RepeatedKey {
        /// The position in the stream, from 0, where the key first occurs.
        first: usize,
        /// The position where it occurs again.
        second: usize,
        /// The key, if it is text or a byte string.
        bytes: Option<Vec<u8>>,
    },
    /// The memory limit is too low, for any build or for this many keys.
    #[error("the build needs a memory limit of at least {} MiB", least.div_ceil(1 << 20))]
    InvalidMemory {
        /// The least limit, in bytes.
        least: u64,
    },
    /// A key and its value take 4 GiB or more.
    #[error("an entry takes 4 GiB or more")]
    EntryTooLong,
    /// The build failed as one in memory can.
    #[error(transparent)]
    Build(#[from] Error),
    /// A temporary file could not be made, written or read.
    #[error("cannot use a temporary file: {0}")]
    TemporaryFile(io::Error),
    /// The writer of the result failed.
    #[error(transparent)]
    Output(io::Error),
}

impl From<TryReserveError> for StreamError {
    fn from(_: TryReserveError) -> Self {
        Self::Build(Error::OutOfMemory)
    }
}

pub(super) type Result<T = ()> = core::result::Result<T, StreamError>;
