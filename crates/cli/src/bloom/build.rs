//! `astragal bloom build`.

use std::{env, num::NonZeroUsize, thread};

use anyhow::{Context, Result, bail, ensure};
use astragal_bloom::{
    BloomFilter, ClassicFilter, CountingFilter, CuckooFilter, FingerprintWidth, FuseFilter,
    PartitionedFilter, RibbonFilter, ScalableFilter,
    foreign::{GuavaFilter, ParquetFilter, SparkFilter, SparkVersion},
};
use tempfile::SpooledTempFile;

use super::{
    arguments::{Format, Kind, name, parse_count, parse_rate},
    distinct::DistinctCuckoo,
    facts::Rate,
    filter::{OwnedFilter, Statistics},
    keys::{Keys, with_slice},
    list::List,
    treatment::Treatment,
};
use crate::{
    input::{Source, TextOptions},
    memory,
    output::{self, Destination},
    size::parse_size,
};

/// A foreign format's own sizing draws a warning when it misses the rate by this factor.
const FOREIGN_SLACK: f64 = 2.0;
const DEFAULT_MEMORY: u64 = 1 << 30;
const MIN_MEMORY: u64 = 32 << 20;
/// The part of `--memory` that is kept for the program, its reader and the names of range files.
const OWN_MEMORY: u64 = 22 << 20;
/// A scratch file up to this size stays in memory, so that a short list needs no temporary folder.
const SMALL_SCRATCH: usize = 1 << 20;
/// Fewer keys are one shard of a ribbon filter, and have no use for threads.
const SHARD_KEYS: u64 = 70_000;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  astragal bloom build passwords.txt -o passwords.bloom --fpp 0.1% --ignore-case
  astragal bloom build pwnedpasswords.txt -o pwned.bloom --keys sha1
  astragal bloom build ranges/ -o pwned.bloom --keys ntlm --min-count 10 --kind ribbon --memory 256M
  seq 1000 | astragal bloom build -o ids.bin --keys i64 --format guava")]
pub struct Options {
    /// Files of keys, one a line; for hashes, also folders of Pwned Passwords range files
    #[arg(value_name = "FILE")]
    sources: Vec<Source>,
    /// Where to write the filter
    #[arg(short, long, value_name = "OUT")]
    output: Destination,
    /// The highest false-positive rate, such as 0.001 or 0.1%
    #[arg(long, value_name = "P", default_value = "0.01", value_parser = parse_rate)]
    #[arg(allow_negative_numbers = true)]
    fpp: f64,
    /// The number of distinct keys to make room for [default: the number of lines]
    #[arg(long, value_name = "N", value_parser = parse_count, allow_negative_numbers = true)]
    capacity: Option<u64>,
    /// The seed of the hash function [default: 0]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// The kind of a native filter [default: blocked]
    #[arg(long, value_enum)]
    kind: Option<Kind>,
    /// Whose file format, hash and sizing to use
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// The version of Spark's format; releases before 4.1 read only 1 [default: 2]
    #[arg(long, value_name = "1|2", value_parser = clap::value_parser!(u8).range(1..=2))]
    spark_version: Option<u8>,
    /// The most memory that the build of a ribbon filter takes, such as 256M; the rest goes to TMPDIR
    /// [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,
    /// The threads that build a ribbon filter; 0 means one for each core [default: 0]
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: Option<u16>,
    /// Leave out the hashes whose count is under N
    #[arg(long, value_name = "N", value_parser = parse_count, allow_negative_numbers = true)]
    min_count: Option<u64>,
    #[command(flatten)]
    treatment: Treatment,
    #[command(flatten)]
    text: TextOptions,
}

pub fn run(options: &Options) -> Result<()> {
    options.check()?;
    let sources = Source::or_stdin(options.sources.clone());
    options.output.check(&sources)?;
    let min_count = options.min_count.unwrap_or(1).max(1);
    let mut list = List::new(&sources, &options.text, options.treatment, min_count)?;
    match options.kind {
        Some(Kind::Fuse) => return build_fuse(list, options),
        Some(Kind::Ribbon) => return build_ribbon(list, options),
        _ => {}
    }
    let capacity = match options.capacity {
        Some(capacity) => capacity,
        None => {
            // A rate that no capacity allows is refused before the list is read.
            options.empty_filter(1)?;
            list.count()?
        }
    };
    let mut filter = options.empty_filter(capacity)?;
    let mut new_keys = 0;
    let lines = list.read(|keys| filter.insert(keys).map(|count| new_keys += count as u64))?;
    options.output.write(|output| filter.write(output))?;
    if options.kind != Some(Kind::Scalable) {
        warn_of_rate(&*filter, options, capacity, lines, new_keys);
    }
    Ok(())
}

impl Options {
    /// Refuses what would otherwise be ignored, or be forgotten by the time of a query.
    fn check(&self) -> Result<()> {
        self.treatment.check()?;
        ensure!(
            self.spark_version.is_none() || self.format == Format::Spark,
            "--spark-version needs --format spark"
        );
        ensure!(
            self.min_count.is_none() || self.treatment.keys.is_hash(),
            "--min-count needs --keys sha1 or --keys ntlm"
        );
        ensure!(
            self.kind == Some(Kind::Ribbon) || (self.memory.is_none() && self.threads.is_none()),
            "--memory and --threads need --kind ribbon: the others are built whole, on one thread"
        );
        ensure!(
            self.memory.is_none_or(|memory| memory >= MIN_MEMORY),
            "--memory must be at least 32M"
        );
        if self.format == Format::Native {
            return Ok(());
        }
        let format = name(self.format);
        ensure!(self.kind.is_none(), "--format {format} has one kind of filter: leave out --kind");
        ensure!(
            !self.treatment.keys.is_hash() && !self.treatment.changes_text(),
            "--format {format} cannot record {}, so a query would miss keys",
            self.treatment
        );
        let takes_seed = self.format == Format::Spark && self.spark_version != Some(1);
        ensure!(
            takes_seed || self.seed.unwrap_or(0) == 0,
            "this format has no seed: only native filters and version 2 of Spark's take --seed"
        );
        Ok(())
    }

    fn empty_filter(&self, capacity: u64) -> Result<Box<dyn OwnedFilter>> {
        let (seed, rate) = (self.seed.unwrap_or(0), self.fpp);
        let build = || -> Result<Box<dyn OwnedFilter>> {
            let capacity = usize::try_from(capacity)?;
            let tag = self.treatment.to_tag();
            let native = astragal_bloom::Options::new(capacity, rate).seed(seed).tag(tag);
            Ok(match (self.format, self.kind.unwrap_or_default()) {
                (Format::Parquet, _) => Box::new(ParquetFilter::new(capacity, rate)?),
                (Format::Guava, _) => Box::new(GuavaFilter::new(capacity, rate)?),
                (Format::Spark, _) => Box::new(SparkFilter::new(capacity, rate, self.spark()?)?),
                (_, Kind::Blocked) => Box::new(BloomFilter::with_options(native)?),
                (_, Kind::Classic) => Box::new(ClassicFilter::with_options(native)?),
                (_, Kind::Partitioned) => Box::new(PartitionedFilter::with_options(native)?),
                (_, Kind::Counting) => Box::new(CountingFilter::with_options(native)?),
                (_, Kind::Scalable) => Box::new(ScalableFilter::with_options(native)?),
                (_, Kind::Cuckoo) => {
                    Box::new(DistinctCuckoo::new(CuckooFilter::with_options(native)?))
                }
                (_, kind @ (Kind::Fuse | Kind::Ribbon)) => {
                    bail!("a {} filter takes no inserts", name(kind))
                }
            })
        };
        build().context("cannot make the filter")
    }

    fn spark(&self) -> Result<SparkVersion> {
        if self.spark_version == Some(1) {
            return Ok(SparkVersion::V1);
        }
        let seed = self.seed.unwrap_or(0).try_into().ok();
        Ok(SparkVersion::V2 { seed: seed.context("Spark's seed must be under 2^31")? })
    }
}

/// It is sized by its keys, so it needs no count and no capacity.
fn build_fuse(list: List<'_>, options: &Options) -> Result<()> {
    let width = |keys: u64| {
        FingerprintWidth::for_rate(keys, options.fpp).context("cannot make a fuse filter")
    };
    width(0)?;
    let mut builder =
        FuseFilter::builder().seed(options.seed.unwrap_or(0)).tag(options.treatment.to_tag());
    let lines = list.read(|keys| Ok(with_slice!(keys, |keys| builder.insert_slice(keys))?))?;
    let filter = builder.build(width(lines)?).context("cannot make a fuse filter")?;
    options.output.write(|output| filter.write_to(output))
}

/// It too is sized by its keys.
fn build_ribbon(list: List<'_>, options: &Options) -> Result<()> {
    let memory = options.memory.unwrap_or(DEFAULT_MEMORY) - OWN_MEMORY;
    let builder = RibbonFilter::builder(options.fpp).context("cannot make a ribbon filter")?;
    let builder = builder.seed(options.seed.unwrap_or(0)).tag(options.treatment.to_tag());
    let scratch = SpooledTempFile::new(SMALL_SCRATCH);
    let mut writer = builder.within(memory, scratch)?;
    let folder = || format!("cannot keep the hashes in {} (set TMPDIR)", env::temp_dir().display());
    let lines =
        list.read(|keys| with_slice!(keys, |keys| writer.insert_slice(keys)).with_context(folder))?;

    let cores = || thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let asked = options.threads.filter(|&threads| threads > 0);
    let threads = asked.map_or_else(cores, usize::from).min(lines.div_ceil(SHARD_KEYS) as usize);
    // Threads change nothing but the time, so it goes on without those that the system refuses.
    let has_pool = threads > 1
        && memory::check_room_for_thread().is_ok()
        && rayon::ThreadPoolBuilder::new().num_threads(threads).build_global().is_ok();
    options.output.write(|output| {
        if has_pool { writer.par_write_to(output) } else { writer.write_to(output) }
    })
}

fn warn_of_rate(
    filter: &dyn OwnedFilter,
    options: &Options,
    capacity: u64,
    lines: u64,
    new_keys: u64,
) {
    if lines <= capacity && options.format == Format::Native {
        return;
    }
    let Statistics { estimated_rate: rate, estimated_keys, .. } = filter.statistics();
    let real =
        format!("the false-positive rate is {}, for {} asked", Rate(rate), Rate(options.fpp));
    // A key that was not new is a repeat or a false positive. Many more than the second can explain
    // show that there are fewer keys than lines.
    let false_positives = rate * lines as f64;
    let has_repeats =
        (lines - new_keys) as f64 > false_positives + 3.0 * (1.0 + false_positives.sqrt());
    let misses_promise = options.format == Format::Native && rate > options.fpp;
    if lines > capacity && (!has_repeats || new_keys > capacity || misses_promise) {
        let distinct = if has_repeats {
            format!(", with about {estimated_keys:.0} keys,")
        } else {
            String::new()
        };
        output::warn(format_args!(
            "{lines} lines{distinct} exceed the capacity of {capacity}: {real}"
        ));
    } else if rate > FOREIGN_SLACK * options.fpp {
        output::warn(format_args!("with {}'s own sizing {real}", name(options.format)));
    }
}
