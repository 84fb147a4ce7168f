//! The work to be done, in order: each file under the arguments, and a large one in several parts.

use std::{
    fs::File,
    io::{Read, Seek, SeekFrom},
    iter,
    ops::Range,
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use anyhow::{Context, Result, anyhow, bail};
use walkdir::WalkDir;

use super::options::Options;
use crate::input::{self, Reader, Source};

/// A lone thread keeps no results waiting, so only the size of a map limits its parts.
const JOINED_PARTS: u64 = 8;

/// A file, as all its parts know it.
pub struct Input {
    pub source: Source,
    /// Whether its name goes in front of its results.
    pub is_labelled: bool,
    /// Anything but a regular file may keep its reader waiting, and can be read only once.
    pub is_regular: bool,
    /// Why a folder could not be listed.
    fault: Option<String>,
    is_settled: AtomicBool,
}

impl Input {
    fn new(source: Source, is_labelled: bool, is_regular: bool) -> Self {
        Self { source, is_labelled, is_regular, fault: None, is_settled: false.into() }
    }

    /// Whether the rest of the file need not be read.
    pub fn is_settled(&self) -> bool {
        self.is_settled.load(Ordering::Relaxed)
    }

    pub fn settle(&self) {
        self.is_settled.store(true, Ordering::Relaxed);
    }
}

/// The matches or lines of a file that start at some offsets. The last part has no end.
#[derive(Clone)]
pub struct Part {
    pub input: Arc<Input>,
    pub offsets: Range<u64>,
}

impl Part {
    pub fn is_last(&self) -> bool {
        self.offsets.end == u64::MAX
    }

    /// The text from `offset` on, which is 0 unless the file is plain.
    pub fn open(&self, offset: u64, options: &Options) -> Result<Reader> {
        let Input { source, is_regular, fault, .. } = &*self.input;
        if let Some(fault) = fault {
            bail!("{source}: {fault}");
        }
        let named = |error| anyhow!("{source}: {error}");
        let mut reader = if let (Source::File(path), true) = (source, is_regular) {
            let mut file = File::open(path).map_err(named)?;
            let is_plain = offset > 0 || is_plain(&file, options);
            file.seek(SeekFrom::Start(offset)).map_err(named)?;
            if is_plain {
                return Ok(Box::new(file));
            }
            Box::new(file)
        } else if matches!(source, Source::File(path) if path.is_dir()) {
            // Reading it fails, which is when grep finds out too.
            return source.open_bytes();
        } else {
            source.open_bytes()?
        };
        if options.decompress {
            reader = input::unpack(reader).with_context(|| source.to_string())?;
        }
        if options.lines {
            reader = input::decode_marked_utf16(reader).with_context(|| source.to_string())?;
        }
        Ok(reader)
    }
}

/// Whether a file is searched as it lies, so that its parts can be read apart.
fn is_plain(file: &File, options: &Options) -> bool {
    let mut head = Vec::with_capacity(16);
    // An error comes again when the file is read in earnest.
    let _ = file.take(16).read_to_end(&mut head);
    let is_packed = options.decompress && input::compression(&head).is_some();
    let is_wide = options.lines && matches!(head[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    !is_packed && !is_wide
}

/// The parts, of `part_len` bytes where a file is cut, or several times that for a lone thread.
pub fn all(options: &Options, part_len: u64, threads: usize) -> impl Iterator<Item = Part> {
    let joined = if threads == 1 { JOINED_PARTS } else { 1 };
    inputs(options).flat_map(move |(input, len)| {
        let can_be_cut = len >= 2 * part_len
            && matches!(&input.source, Source::File(path) if File::open(path).is_ok_and(|file| is_plain(&file, options)));
        // The last part is read and not mapped, so it stays short.
        let last = if can_be_cut { (len / part_len - 1) * part_len } else { 0 };
        let (input, step) = (Arc::new(input), joined * part_len);
        let ranges = (0..last.div_ceil(step)).map(move |n| n * step..last.min((n + 1) * step));
        let ranges = ranges.chain(iter::once(last..u64::MAX));
        ranges.map(move |offsets| Part { input: Arc::clone(&input), offsets })
    })
}

/// Each file, with its length.
fn inputs(options: &Options) -> Box<dyn Iterator<Item = (Input, u64)> + '_> {
    let is_labelled =
        |is_among_others: bool| (is_among_others || options.with_filename) && !options.no_filename;
    if options.recursive && options.files.is_empty() {
        return Box::new(under(Path::new("."), Path::new("."), is_labelled(true)));
    }
    let sources = Source::or_stdin(options.files.clone());
    Box::new(sources.into_iter().flat_map(move |source| -> Box<dyn Iterator<Item = _>> {
        match &source {
            Source::File(folder) if options.recursive && folder.is_dir() => {
                Box::new(under(folder, Path::new(""), is_labelled(true)))
            }
            _ => {
                let len = source.file_len();
                let input = Input::new(source, is_labelled(options.files.len() > 1), len.is_some());
                Box::new(iter::once((input, len.unwrap_or(0))))
            }
        }
    }))
}

/// The regular files under a folder, by name, less a `prefix`. As in grep, links are not followed.
fn under(
    folder: &Path,
    prefix: &'static Path,
    is_labelled: bool,
) -> impl Iterator<Item = (Input, u64)> + use<> {
    let source = move |path: &Path| {
        Source::File(path.strip_prefix(prefix).ok().filter(|_| prefix != "").unwrap_or(path).into())
    };
    WalkDir::new(folder).sort_by_file_name().into_iter().filter_map(move |entry| match entry {
        Ok(entry) => entry.file_type().is_file().then(|| {
            let len = entry.metadata().map_or(0, |metadata| metadata.len());
            (Input::new(source(entry.path()), is_labelled, true), len)
        }),
        Err(error) => {
            let input = Input::new(source(error.path().unwrap_or(prefix)), is_labelled, false);
            let fault = error.io_error().map_or_else(|| error.to_string(), ToString::to_string);
            Some((Input { fault: Some(fault), ..input }, 0))
        }
    })
}
