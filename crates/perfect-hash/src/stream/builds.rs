//! The builds: of a perfect hash from keys, and of a stored table from entries.

use alloc::vec::Vec;
use core::{fmt, marker::PhantomData};
use std::{io::Write, path::PathBuf};

use astragal_hashing::{Form, Key, KeyHasher, encoding};

use super::{
    error::{Result, StreamError},
    sorter::Sorter,
    spool::Spool,
};
use crate::{
    Error, MinimalPerfectHash, MinimalPerfectHashBuilder,
    minimal::SortedBuild,
    retry::{self, DRAWS, Setback},
    stored::{Format, Tally, Value},
};

const MAX_KEYS: usize = u32::MAX as usize;
/// For one section of the perfect hash, and the files' buffers.
const SECTION_MEMORY: u64 = 6 << 20;
const LEAST_SORT_MEMORY: u64 = 2 << 20;

/// Builds a [`MinimalPerfectHash`] from keys that come one at a time, under a memory limit. The
/// [module](super) has the guarantees.
///
/// ```
/// use astragal_perfect_hash::{MinimalPerfectHash, stream::KeyStream};
///
/// let mut stream = KeyStream::new(MinimalPerfectHash::builder(), 64 << 20, std::env::temp_dir())?;
/// for row in 0..1000 {
///     stream.push(&format!("row {row}"))?;
/// }
/// assert!(stream.finish()?.index("row 7") < 1000);
/// # Ok::<(), astragal_perfect_hash::stream::StreamError>(())
/// ```
pub struct KeyStream {
    builder: MinimalPerfectHashBuilder,
    memory: u64,
    folder: PathBuf,
    /// For each key, its encoding and then its value, under the length of the encoding.
    spool: Spool,
    len: usize,
    /// The last of those records.
    record: Vec<u8>,
}

impl KeyStream {
    /// A build with these settings that allocates at most `memory` bytes, and keeps its temporary files
    /// in `folder`.
    ///
    /// # Errors
    ///
    /// When the limit is under 8 MiB, or no file can be made in the folder.
    pub fn new(
        builder: MinimalPerfectHashBuilder,
        memory: u64,
        folder: impl Into<PathBuf>,
    ) -> Result<Self> {
        let folder = folder.into();
        let stream = Self {
            builder,
            memory,
            spool: Spool::new(&folder)?,
            folder,
            len: 0,
            record: Vec::new(),
        };
        stream.sort_memory().map(|_| stream)
    }

    /// Adds a key.
    ///
    /// # Errors
    ///
    /// When the temporary file cannot be written, or at the 2³²-th key.
    pub fn push<K: Key + ?Sized>(&mut self, key: &K) -> Result {
        self.push_with(key, &[])
    }

    fn push_with<K: Key + ?Sized>(&mut self, key: &K, value: &[u8]) -> Result {
        if self.len == MAX_KEYS {
            return Err(
                Error::TooManyKeys { found: MAX_KEYS.saturating_add(1), limit: MAX_KEYS }.into()
            );
        }
        self.record.clear();
        key.with_form(|form| {
            encoding::write(form, &mut |piece| self.record.extend_from_slice(piece));
        });
        let key_len = self.record.len() as u64;
        self.record.extend_from_slice(value);
        self.spool.push(key_len, &self.record)?;
        self.len += 1;
        Ok(())
    }

    /// Builds the function.
    ///
    /// # Errors
    ///
    /// When a key repeats, the limit is too low for this many keys, or a temporary file fails.
    pub fn finish(mut self) -> Result<MinimalPerfectHash> {
        self.build()
    }

    fn build(&mut self) -> Result<MinimalPerfectHash> {
        self.spool.flush()?;
        if self.len == 0 {
            return Ok(self.builder.build::<u8>(&[])?);
        }
        let mut hasher = self.builder.hasher;
        for draw in 1..=DRAWS {
            match self.attempt(hasher)? {
                Ok(function) => return Ok(function),
                Err(Setback::OutOfMemory) => return Err(Error::OutOfMemory.into()),
                Err(_) => {
                    hasher = retry::try_successor(&hasher, draw, |digester| self.digest(digester))?;
                }
            }
        }
        Err(Error::Inseparable.into())
    }

    fn attempt(
        &self,
        hasher: KeyHasher,
    ) -> Result<core::result::Result<MinimalPerfectHash, Setback>> {
        let count = self.len as u64;
        let mut sorter = Sorter::new(&self.folder, self.sort_memory()?, count, 4 * count)?;
        self.for_each_key(|position, key| sorter.push(hasher.hash(&key), &position.to_le_bytes()))?;
        let sorted = sorter.finish()?;

        let mut build = SortedBuild::new(self.builder.settings, self.len);
        // Of the pairs that share a hash, the one that ends first. If its keys are equal, no repeat is earlier.
        let (mut previous, mut pair) = (None, None::<[u32; 2]>);
        sorted.for_each(|hash, position| {
            let position = u32::from_le_bytes(position.try_into().expect("4 bytes"));
            if let Some((earlier_hash, first)) = previous.replace((hash, position))
                && earlier_hash == hash
            {
                pair = pair.filter(|&[_, second]| second < position).or(Some([first, position]));
                build = Err(Setback::Uneven);
            }
            if let Ok(going) = &mut build
                && let Err(setback) = going.push(hash)
            {
                build = Err(setback);
            }
            Ok(())
        })?;
        if let Some(pair) = pair {
            self.refuse_repeat(pair)?;
        }
        Ok(build.and_then(|build| build.finish(hasher)).map(MinimalPerfectHash))
    }

    /// An error if the keys at these positions are equal.
    fn refuse_repeat(&self, [first, second]: [u32; 2]) -> Result {
        let mut encoded = Vec::new();
        self.for_each_key(|position, key| {
            if position == first {
                encoding::write(key, &mut |piece| encoded.extend_from_slice(piece));
            } else if position == second && encoding::strip(key, &encoded).is_some() {
                let bytes = if let Form::Bytes(bytes) = key { Some(bytes.to_vec()) } else { None };
                return Err(StreamError::RepeatedKey {
                    first: first as usize,
                    second: second as usize,
                    bytes,
                });
            }
            Ok(())
        })
    }

    fn digest(&self, digester: &KeyHasher) -> Result<u128> {
        let mut sum = 0u128;
        self.for_each_key(|_, key| {
            sum = sum.wrapping_add(digester.hash128(&key));
            Ok(())
        })?;
        Ok(sum)
    }

    fn for_each_key(&self, mut visit: impl FnMut(u32, Form<'_>) -> Result) -> Result {
        let mut position = 0;
        self.spool.for_each(|_, record| {
            position += 1;
            with_key(record, |key| visit(position - 1, key))
        })
    }

    /// What the limit leaves for a sort, after a byte a key for the perfect hash and what it bumps.
    fn sort_memory(&self) -> Result<u64> {
        let reserved = SECTION_MEMORY + self.len as u64;
        let left = self.memory.checked_sub(reserved).filter(|&left| left >= LEAST_SORT_MEMORY);
        left.ok_or(StreamError::InvalidMemory { least: reserved + LEAST_SORT_MEMORY })
    }
}

fn with_key(record: &[u8], visit: impl FnOnce(Form<'_>) -> Result) -> Result {
    let damaged = || Err(StreamError::TemporaryFile(std::io::ErrorKind::InvalidData.into()));
    encoding::decode(record, |key, _| visit(key)).unwrap_or_else(damaged)
}

/// Writes a [`StoredMap`](crate::StoredMap) or a [`StoredFunction`](crate::StoredFunction) from entries
/// that come one at a time, under a memory limit. The [module](super) has the guarantees.
///
/// ```
/// use astragal_perfect_hash::{MinimalPerfectHash, StoredMap, stream::EntryStream};
///
/// let builder = MinimalPerfectHash::builder();
/// let mut stream = EntryStream::<u64>::new(builder, 64 << 20, std::env::temp_dir())?;
/// for root in 0..1000 {
///     stream.push(&(root * root), &root)?;
/// }
/// let mut file = Vec::new();
/// stream.write_map(&mut file)?;
/// assert_eq!(StoredMap::<u64>::from_bytes(file)?.get(&144), Some(12));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct EntryStream<V: ?Sized> {
    keys: KeyStream,
    tally: Tally,
    values: PhantomData<V>,
}

impl<V: Value + ?Sized> EntryStream<V> {
    /// A build with the arguments of [`KeyStream::new`].
    ///
    /// # Errors
    ///
    /// Those of [`KeyStream::new`].
    pub fn new(
        builder: MinimalPerfectHashBuilder,
        memory: u64,
        folder: impl Into<PathBuf>,
    ) -> Result<Self> {
        Ok(Self {
            keys: KeyStream::new(builder, memory, folder)?,
            tally: Tally::default(),
            values: PhantomData,
        })
    }

    /// Adds an entry.
    ///
    /// # Errors
    ///
    /// Those of [`KeyStream::push`].
    pub fn push<K: Key + ?Sized>(&mut self, key: &K, value: &V) -> Result {
        value.with_bytes(|value| {
            self.keys.push_with(key, value)?;
            let record = &self.keys.record;
            self.tally.add(V::TYPE, &record[..record.len() - value.len()], value);
            Ok(())
        })
    }

    /// Writes the stored map. Nothing is written until the keys are known to be distinct.
    ///
    /// # Errors
    ///
    /// The writer's, and those of [`KeyStream::finish`].
    pub fn write_map(self, writer: impl Write) -> Result {
        self.write::<true>(writer)
    }

    /// Writes the stored function, which keeps no keys.
    ///
    /// # Errors
    ///
    /// Those of [`write_map`](Self::write_map).
    pub fn write_function(self, writer: impl Write) -> Result {
        self.write::<false>(writer)
    }

    fn write<const HAS_KEYS: bool>(self, writer: impl Write) -> Result {
        let Self { mut keys, tally, .. } = self;
        let function = keys.build()?;
        let mut sorter =
            Sorter::new(&keys.folder, keys.sort_memory()?, keys.len as u64, keys.spool.len())?;
        // The length of the key rides in the label, below the index.
        keys.spool.for_each(|key_len, record| {
            with_key(record, |key| {
                sorter.push((function.index(&key) as u64) << 32 | key_len, record)
            })
        })?;
        drop(keys.spool);
        let sorted = sorter.finish()?;

        let (mut writer, mut outcome) = (std::io::BufWriter::new(writer), Ok(()));
        let mut sink = |piece: &[u8]| {
            if outcome.is_ok() {
                outcome = writer.write_all(piece);
            }
        };
        Format::<HAS_KEYS>::new(V::TYPE, tally).write(&function, &mut sink, |visit| {
            sorted.for_each(|label, record| {
                let (key, value) = record.split_at(label as u32 as usize);
                visit(key, value);
                Ok(())
            })
        })?;
        outcome.and_then(|()| writer.flush()).map_err(StreamError::Output)
    }
}

impl fmt::Debug for KeyStream {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("KeyStream")
            .field("len", &self.len)
            .field("memory", &self.memory)
            .finish_non_exhaustive()
    }
}

impl<V: ?Sized> fmt::Debug for EntryStream<V> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("EntryStream").field(&self.keys).finish()
    }
}
