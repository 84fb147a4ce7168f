//! From keys to the stored form of a ribbon filter, under a limit on memory.
//!
//! The hashes and the payload live in a scratch file. The shards get the same sorted hashes as in a
//! build in memory, so the bytes are the same.

use alloc::vec::Vec;
use core::{fmt, ops::Range};
use std::io::{self, Read, Seek, Write};

use astragal_hashing::{Key, frame};

use super::{
    builder::RibbonFilterBuilder,
    filter::RibbonFilter,
    layout::RibbonLayout,
    runs::{Runs, Scratch, Storage, make_room},
    shards::Shards,
};
use crate::Error;

const MIN_MEMORY: u64 = 8 << 20;
/// The most that a solver, its shard's hashes and their results take.
const SOLVER_MEMORY: usize = 4 << 20;
/// Of the memory that the solvers leave, equal shares go to the hashes that wait for a run, the
/// merge's buffers, its batch and the sort's second buffer, and one to whichever of them is growing.
const SHARES: usize = 5;
/// A merge gains nothing from more words than this, and loses the cache.
const MAX_MERGE_WORDS: usize = 4 << 20;

impl RibbonFilterBuilder {
    /// Goes on under a limit of `memory` bytes, for a set whose hashes or filter need not fit in
    /// memory. `scratch`, such as a temporary file, is overwritten from its start: about 9 bytes for
    /// each key, or 17 at rates under 2⁻²⁰, and the filter.
    ///
    /// # Errors
    ///
    /// When `memory` is under 8 MiB.
    pub fn within<S: Read + Write + Seek>(
        self,
        memory: u64,
        scratch: S,
    ) -> Result<RibbonWriter<S>, Error> {
        if memory < MIN_MEMORY {
            return Err(Error::InvalidMemory { least: MIN_MEMORY });
        }
        let memory = usize::try_from(memory).unwrap_or(usize::MAX);
        let max_threads = (memory / 4 / SOLVER_MEMORY).max(1);
        let share = (memory - max_threads * SOLVER_MEMORY) / SHARES / 16 * 2;
        let state =
            State { builder: self, max_threads, share, runs: Runs::default(), spare: Vec::new() };
        Ok(RibbonWriter { state, scratch: Scratch { end: 0, file: scratch } })
    }
}

/// Builds a [`RibbonFilter`] under a limit on memory, and writes its stored form.
///
/// ```
/// use astragal_bloom::{RibbonFilter, RibbonView};
///
/// let mut writer = RibbonFilter::builder(0.01)?.within(64 << 20, tempfile::tempfile()?)?;
/// writer.insert_slice(&["apple", "pear"])?;
/// let mut bytes = Vec::new();
/// writer.write_to(&mut bytes)?;
/// assert!(RibbonView::from_bytes(&bytes)?.contains("pear"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Guarantees
///
/// The bytes are those of a build in memory, for any limit and number of threads. The limit holds for
/// keys that were chosen without knowledge of the hash function, up to 10⁹ of them at 8 MiB and four
/// times as many for each doubling. After an error the writer is of no further use.
pub struct RibbonWriter<S> {
    state: State,
    scratch: Scratch<S>,
}

/// All but the file, so that the work is compiled once.
struct State {
    /// It holds the hashes that are in no run yet.
    builder: RibbonFilterBuilder,
    max_threads: usize,
    /// The words of one of the [`SHARES`], an even number.
    share: usize,
    runs: Runs,
    spare: Vec<u64>,
}

impl<S: Read + Write + Seek> RibbonWriter<S> {
    /// Adds a key.
    ///
    /// # Errors
    ///
    /// The scratch file's, or when memory runs out.
    pub fn insert<K: Key + ?Sized>(&mut self, key: &K) -> io::Result<()> {
        self.state.room(&mut self.scratch)?;
        self.state.builder.insert(key).map_err(io::Error::other)
    }

    /// Adds each key.
    ///
    /// # Errors
    ///
    /// The scratch file's, or when memory runs out.
    pub fn insert_slice<K: Key>(&mut self, mut keys: &[K]) -> io::Result<()> {
        while !keys.is_empty() {
            let room = self.state.room(&mut self.scratch)? / self.state.builder.words_per_key();
            let (now, later) = keys.split_at(room.min(keys.len()));
            self.state.builder.insert_slice(now).map_err(io::Error::other)?;
            keys = later;
        }
        Ok(())
    }

    /// Builds the filter of the keys so far, and writes its stored form.
    ///
    /// # Errors
    ///
    /// The writer's and the scratch file's, or when memory runs out.
    pub fn write_to(mut self, mut writer: impl Write) -> io::Result<()> {
        self.state.finish(&mut self.scratch, 1, &mut writer)
    }

    /// Writes the very bytes that [`write_to`](Self::write_to) does, with the shards solved on as many
    /// threads of rayon's pool as the limit has room for: one for each 16 MiB.
    ///
    /// # Errors
    ///
    /// As [`write_to`](Self::write_to).
    #[cfg(feature = "rayon")]
    pub fn par_write_to(mut self, mut writer: impl Write) -> io::Result<()> {
        self.state.finish(&mut self.scratch, rayon::current_num_threads(), &mut writer)
    }
}

impl State {
    /// Makes room for more words of hashes, and returns for how many.
    fn room(&mut self, scratch: &mut Scratch<dyn Storage + '_>) -> io::Result<usize> {
        if self.builder.words.len() >= self.share {
            self.spill(scratch)?;
        }
        let words = &mut self.builder.words;
        if words.len() + 2 > words.capacity() {
            make_room(words, (2 * words.len()).max(1024).min(self.share))?;
        }
        Ok(words.capacity().min(self.share) - words.len())
    }

    fn spill(&mut self, scratch: &mut Scratch<dyn Storage + '_>) -> io::Result<()> {
        let spill =
            if self.builder.words_per_key() == 2 { Runs::spill::<2> } else { Runs::spill::<1> };
        spill(&mut self.runs, scratch, &mut self.builder.words, &mut self.spare)
    }

    fn finish(
        mut self,
        scratch: &mut Scratch<dyn Storage + '_>,
        threads: usize,
        writer: &mut dyn Write,
    ) -> io::Result<()> {
        let wide = self.builder.words_per_key() == 2;
        let (mut layout, mut pieces) = (RibbonLayout::empty(wide), Vec::new());
        let solve_layer = if wide { Self::solve_layer::<2> } else { Self::solve_layer::<1> };
        let threads = threads.min(self.max_threads);
        self.spill(scratch)?;
        while !self.runs.is_empty() {
            pieces.push(solve_layer(&mut self, scratch, &mut layout, threads)?);
            self.spill(scratch)?;
        }
        let options = self.builder.options;
        let header = options.header::<RibbonFilter>(layout.payload_len(), layout.to_parameters());
        pieces.reverse();
        let trailer = layout.trailer();
        frame::write_streamed(&header, Pieces { scratch, pieces }.chain(&trailer[..]), writer)
    }

    /// Solves the layer of the present runs, and returns where it is in the scratch file. The keys
    /// that it bumps take their place.
    fn solve_layer<const W: usize>(
        &mut self,
        scratch: &mut Scratch<dyn Storage + '_>,
        layout: &mut RibbonLayout,
        threads: usize,
    ) -> io::Result<Range<u64>> {
        let (runs, budget) = (core::mem::take(&mut self.runs), self.share.min(MAX_MERGE_WORDS));
        let keys = runs.count::<W>(scratch, budget, &mut self.spare)?;
        let options = &mut self.builder.options;
        options.capacity = options.capacity.max(keys);
        let layer = layout.add_layer(keys, options.capacity, options.rate);
        let layer = layer.map_err(io::Error::other)?;
        let piece = scratch.allocate(layer.end - layer.offset);
        let place = |offset: u64| piece.start + (offset - layer.offset);

        let (mut merge, mut shards) = (runs.merge::<W>(budget), Shards::new(layer, threads));
        let mut batch = Vec::new();
        while !merge.is_done() {
            merge.append_batch(scratch, &mut batch, &mut self.spare)?;
            let used = shards.solve(batch.as_chunks::<W>().0, merge.is_done(), |shard| {
                scratch.write(place(shard.table_offset), &shard.table)?;
                scratch.write(place(shard.thresholds_offset), &shard.thresholds)?;
                let mut bumped = &shard.bumped[..];
                while !bumped.is_empty() {
                    let (now, later) = bumped.split_at(self.room(scratch)?.min(bumped.len()));
                    self.builder.words.extend_from_slice(now);
                    bumped = later;
                }
                io::Result::Ok(())
            })?;
            batch.drain(..W * used);
        }
        Ok(piece)
    }
}

/// Reads ranges of the scratch file, from the last to the first.
struct Pieces<'a, 'b> {
    scratch: &'a mut Scratch<dyn Storage + 'b>,
    pieces: Vec<Range<u64>>,
}

impl Read for Pieces<'_, '_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let Some(piece) = self.pieces.last_mut() else { return Ok(0) };
        let len = (piece.end - piece.start).min(bytes.len() as u64) as usize;
        self.scratch.read(piece, &mut bytes[..len])?;
        self.pieces.pop_if(|piece| piece.is_empty());
        Ok(len)
    }
}

impl<S> fmt::Debug for RibbonWriter<S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut writer = formatter.debug_struct("RibbonWriter");
        writer.field("rate", &self.state.builder.options.rate).finish_non_exhaustive()
    }
}
