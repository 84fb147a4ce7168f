//! `astragal mph build`.

use std::{borrow::Borrow, env, io};

use anyhow::{Error, Result, anyhow, ensure};
use astragal_perfect_hash::{
    self as perfect_hash, MinimalPerfectHash, MinimalPerfectHashBuilder, StoredFunction, StoredMap,
    stream::{EntryStream, KeyStream, StreamError},
};

use super::{
    entries::{Places, Strings, Values},
    values::{Field, ValueType},
};
use crate::{
    input::{Column, Source, TextOptions},
    output::Destination,
    size::parse_size,
};

/// The part of `--memory` that is left for the process itself and the reader's buffers.
const PROCESS_MEMORY: u64 = 8 << 20;

#[derive(clap::Args)]
pub struct Options {
    /// Files of keys, one a line
    #[arg(value_name = "FILE")]
    sources: Vec<Source>,
    /// Where to write the table
    #[arg(short, long, value_name = "OUT")]
    output: Destination,
    /// Seed of the hash function; another seed numbers the keys differently
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Make the perfect hash about 6% smaller, and somewhat slower to query
    #[arg(long)]
    compact: bool,
    /// Build a map for `mph get`, from lines of KEY, a tab and VALUE
    #[arg(long)]
    values: bool,
    /// With --column for the keys, the column of the values; it implies --values
    #[arg(long, value_name = "NAME|N", requires = "column")]
    values_column: Option<Column>,
    /// What the values are; numbers are checked, and take less room [default: text]
    #[arg(long, value_name = "TYPE")]
    value_type: Option<ValueType>,
    /// Keep the values and not the keys: smaller, but a line that is no key gets some key's value
    #[arg(long)]
    no_keys: bool,
    /// The most memory to take, such as 512M: at least 16M and a byte a key. The rest goes to TMPDIR
    /// [default: hold all the keys]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,
    #[command(flatten)]
    text: TextOptions,
}

pub fn run(mut options: Options) -> Result<()> {
    let sources = Source::or_stdin(std::mem::take(&mut options.sources));
    let values = match &options.values_column {
        Some(column) => Values::In(column),
        None if options.values => {
            ensure!(
                options.text.column.is_none(),
                "--values with --column needs --values-column too"
            );
            Values::AfterTab
        }
        None => {
            ensure!(
                !options.no_keys && options.value_type.is_none(),
                "--no-keys and --value-type need --values"
            );
            Values::None
        }
    };
    options.output.check(&sources)?;
    let mut build = Build {
        builder: MinimalPerfectHash::builder().seed(options.seed).compact(options.compact),
        places: Places::new(&sources, options.memory.map_or(usize::MAX, |_| 256 << 10)),
        options: &options,
        values,
    };
    match (values, options.value_type.unwrap_or_default()) {
        (Values::None, _) => build.function(),
        (_, ValueType::Text) => build.map::<[u8]>(),
        (_, ValueType::U64) => build.map::<u64>(),
        (_, ValueType::I64) => build.map::<i64>(),
        (_, ValueType::F64) => build.map::<f64>(),
    }
}

struct Build<'a> {
    options: &'a Options,
    builder: MinimalPerfectHashBuilder,
    values: Values<'a>,
    places: Places<'a>,
}

impl Build<'_> {
    fn function(&mut self) -> Result<()> {
        let function = if let Some(memory) = self.stream_memory() {
            let mut stream =
                KeyStream::new(self.builder, memory, env::temp_dir()).map_err(advise)?;
            self.read(|key, _| stream.push(key).map_err(advise))?;
            stream.finish().map_err(|error| self.explain_streamed(error))?
        } else {
            let mut keys = Strings::default();
            self.read(|key, _| {
                keys.push(key);
                Ok(())
            })?;
            self.builder
                .build(&Vec::from_iter(keys.iter()))
                .map_err(|error| self.explain(error, &keys))?
        };
        self.options.output.write(|writer| function.write_to(writer))
    }

    fn map<V: Field + ?Sized>(&mut self) -> Result<()> {
        if let Some(memory) = self.stream_memory() {
            return self.streamed_map::<V>(memory);
        }
        let (mut keys, mut values) = (Strings::default(), Strings::default());
        self.read(|key, value| {
            keys.push(key);
            values.push(value);
            V::parse(value).map(drop)
        })?;
        let entries = keys
            .iter()
            .zip(values.iter().map(|value| V::parse(value).expect("it was parsed before")));
        let built = match self.options.no_keys {
            true => StoredFunction::<V>::with_builder(entries, self.builder)
                .map(StoredFunction::into_bytes),
            false => StoredMap::<V>::with_builder(entries, self.builder).map(StoredMap::into_bytes),
        };
        let bytes = built.map_err(|error| self.explain(error, &keys))?;
        self.options.output.write(|writer| writer.write_all(&bytes))
    }

    fn streamed_map<V: Field + ?Sized>(&mut self, memory: u64) -> Result<()> {
        let mut stream =
            EntryStream::<V>::new(self.builder, memory, env::temp_dir()).map_err(advise)?;
        self.read(|key, value| stream.push(key, V::parse(value)?.borrow()).map_err(advise))?;
        // The build runs inside the write, but its failures are not those of the output.
        let mut failure = None;
        let written = self.options.output.write(|writer| {
            let outcome = if self.options.no_keys {
                stream.write_function(writer)
            } else {
                stream.write_map(writer)
            };
            outcome.map_err(|error| match error {
                StreamError::Output(error) => error,
                other => io::Error::other(failure.insert(other).to_string()),
            })
        });
        failure.map_or(written, |error| Err(self.explain_streamed(error)))
    }

    fn stream_memory(&self) -> Option<u64> {
        self.options.memory.map(|memory| memory.saturating_sub(PROCESS_MEMORY))
    }

    fn read(&mut self, take: impl FnMut(&[u8], &[u8]) -> Result<()>) -> Result<()> {
        self.places.read(&self.options.text, self.values, take)
    }

    fn explain(&mut self, error: perfect_hash::Error, keys: &Strings) -> Error {
        match error {
            perfect_hash::Error::RepeatedKey { first, second } => {
                self.repeat(keys.iter().nth(second).unwrap_or_default(), first, second)
            }
            other => other.into(),
        }
    }

    fn explain_streamed(&mut self, error: StreamError) -> Error {
        match error {
            StreamError::RepeatedKey { first, second, bytes } => {
                self.repeat(&bytes.unwrap_or_default(), first, second)
            }
            other => advise(other),
        }
    }

    fn repeat(&mut self, key: &[u8], first: usize, second: usize) -> Error {
        self.places.describe_repeat(key, first, second).map_or_else(|error| error, Error::msg)
    }
}

/// Says which setting would put a streamed build right.
fn advise(error: StreamError) -> Error {
    match error {
        StreamError::InvalidMemory { least } => {
            anyhow!(
                "the build needs --memory {}M or more",
                (least + PROCESS_MEMORY).div_ceil(1 << 20)
            )
        }
        StreamError::TemporaryFile(cause) => {
            // The cause may name the temporary file, which means nothing to the user.
            anyhow!(
                "cannot keep the keys in {} (set TMPDIR): {}",
                env::temp_dir().display(),
                cause.kind()
            )
        }
        other => other.into(),
    }
}
