//! Reads a part of a file, and searches it for matches or for lines.

use std::{
    io::{ErrorKind, Read},
    ops::Range,
};

use anyhow::{Context, Result, ensure};
use astragal_strings::{Match, MatchKind, PatternSet};
use memchr::{memchr, memchr2, memrchr};
use same_file::Handle;

use super::{
    found::{End, Found, Sink, Span},
    map::map,
    options::{Options, Report},
    parts::Part,
    patterns,
    select::Selector,
};
use crate::input::{self, Reader};

/// Small enough that a piece is still in the second-level cache when it is searched. It is also how
/// far GNU grep looks for a zero byte before it prints anything.
const PIECE_LEN: usize = 96 << 10;
/// A mapped piece needs no buffer beside it in that cache, and a longer one spreads the cost of
/// starting a search.
const MAPPED_PIECE_LEN: usize = 4 * PIECE_LEN;
/// The longest line, without its end.
const MAX_LINE_LEN: usize = 16 << 20;
/// Large enough to repay opening the file again, and small enough to keep a few parts' results.
const PART_LEN: u64 = 2 << 20;

/// What all threads share.
pub struct Search<'a> {
    set: &'a PatternSet,
    options: &'a Options,
    /// No match is longer: under case folding, a character may stand for one of a third its length.
    reach: u64,
    /// Whether a match can go on past a carriage return.
    has_return: bool,
    /// Standard output, if it is a file in which each result would be found again.
    output: Option<Handle>,
}

impl<'a> Search<'a> {
    pub fn new(set: &'a PatternSet, options: &'a Options) -> Self {
        let is_file = |output: &Handle| output.as_file().metadata().is_ok_and(|it| it.is_file());
        let can_repeat = options.report() == Report::Each && options.most_results() > 1;
        Self {
            set,
            options,
            reach: 3 * patterns::of(set).map(<[u8]>::len).max().unwrap_or(0) as u64,
            has_return: patterns::of(set).any(|pattern| pattern.contains(&b'\r')),
            output: Handle::stdout().ok().filter(|output| can_repeat && is_file(output)),
        }
    }

    pub fn part_len(&self) -> u64 {
        PART_LEN.max(8 * self.reach)
    }

    /// `buffer` is kept from part to part.
    pub fn run(&self, part: &Part, buffer: &mut Vec<u8>, sink: Sink<'_>) {
        let (mut found, mut end) = (Found::default(), End::default());
        if !part.input.is_settled() {
            buffer.resize(buffer.len().max(2 * PIECE_LEN), 0);
            let mut sink = |found: &mut Found| sink(found) && !part.input.is_settled();
            end.error = self.try_run(part, buffer, &mut found, &mut end, &mut sink).err();
        }
        found.end = Some(end);
        sink(&mut found);
    }

    fn try_run(
        &self,
        part: &Part,
        buffer: &mut Vec<u8>,
        found: &mut Found,
        end: &mut End,
        sink: Sink<'_>,
    ) -> Result<()> {
        let source = &part.input.source;
        // Each line printed would be found again, until the disk was full.
        let is_output = self.output.as_ref().is_some_and(|output| source.is_same_file(output));
        ensure!(!is_output, "{source}: the input is also the output");
        // The bytes before a part show whether it starts inside a line, or inside a character.
        let offset = part.offsets.start.saturating_sub(char::MAX_LEN_UTF8 as u64);
        let mut text = Text { reader: part.open(offset, self.options)?, offset, hint: None };
        end.was_opened = true;
        let outcome = if self.options.lines {
            self.find_lines(part, &mut text, buffer, found, sink).map(|lines| end.lines = lines)
        } else {
            self.find_matches(part, &mut text, &mut buffer[..PIECE_LEN], found, sink)
        };
        end.hint = text.hint;
        outcome.with_context(|| source.to_string())
    }

    fn find_matches(
        &self,
        part: &Part,
        text: &mut Text,
        buffer: &mut [u8],
        found: &mut Found,
        sink: Sink<'_>,
    ) -> Result<()> {
        let mut stream = self.set.searcher().kind(MatchKind::Overlapping).stream()?;
        let (first, is_listed) = (text.offset, self.options.report() == Report::Each);
        let mut is_wanted = true;
        // Without a match, it hands over what there is, since the next read may wait.
        let mut note = |matched: Option<Match<u64>>| {
            if let Some(matched) =
                matched.filter(|it| is_wanted && part.offsets.contains(&(first + it.start())))
            {
                let offsets = first + matched.start()..first + matched.end();
                found.count += 1;
                found
                    .spans
                    .extend(is_listed.then_some(Span { offsets, pattern: matched.pattern() }));
            }
            is_wanted = is_wanted && (matched.is_some() && !found.is_full() || sink(found));
            is_wanted
        };
        let outcome = loop {
            if !note(None) || text.offset >= part.offsets.end.saturating_add(self.reach) {
                break Ok(());
            }
            let piece = match text.read(buffer) {
                Ok(len @ 1..) => &buffer[..len],
                ended => break ended.map(drop),
            };
            // No pattern holds a line end, so the matches of a whole line need not wait for the next.
            let line_end =
                memchr::memrchr2(b'\n', if self.has_return { b'\n' } else { b'\r' }, piece);
            let (lines, rest) = piece.split_at(line_end.map_or(0, |end| end + 1));
            let mut on_match = |matched| _ = note(Some(matched));
            if !lines.is_empty() {
                stream.push(lines, &mut on_match);
                stream.end_record(&mut on_match);
            }
            stream.push(rest, on_match);
        };
        stream.finish(|matched| _ = note(Some(matched)));
        outcome
    }

    /// Selects from a part's lines without copying them, up to any that is binary or long. Returns
    /// where the first line that it has left starts, unless it has not come to the first.
    fn find_mapped_lines(
        &self,
        part: &Part,
        selector: &mut Selector<'_>,
        found: &mut Found,
        sink: Sink<'_>,
    ) -> Result<Option<u64>> {
        // The last part may be of a file that is small, packed or still growing.
        let Range { start, end } = part.offsets;
        let first = start.saturating_sub(1);
        let mapped =
            (!part.is_last()).then(|| map(&part.input.source, first..end + PIECE_LEN as u64));
        let Some(bytes) = mapped.flatten() else { return Ok(None) };
        let mut from = match (start, memchr2(b'\n', 0, &bytes)) {
            (0, _) => 0,
            (_, Some(feed)) if bytes[feed] == b'\n' => feed + 1,
            _ => return Ok(None),
        };
        let limit = (end - first) as usize;
        while from < limit && !selector.has_enough() && sink(found) {
            let piece = &bytes[from..bytes.len().min(from + MAPPED_PIECE_LEN)];
            let past_limit = piece.get(limit - 1 - from..).and_then(|rest| memchr(b'\n', rest));
            let last_feed = past_limit.map(|feed| limit - 1 - from + feed);
            let Some(last_feed) = last_feed.or_else(|| memrchr(b'\n', piece)) else { break };
            // Searching first hides the wait for main memory, and is undone if there is a zero.
            let before = (selector.clone(), found.mark());
            selector.select(&piece[..=last_feed], first + from as u64, found)?;
            if !self.options.binary_as_text && memchr(0, piece).is_some() {
                *selector = before.0;
                found.truncate(before.1);
                break;
            }
            from += last_feed + 1;
        }
        Ok(Some(first + from as u64))
    }

    /// Returns the number of the part's lines, if lines are numbered.
    fn find_lines(
        &self,
        part: &Part,
        text: &mut Text,
        buffer: &mut Vec<u8>,
        found: &mut Found,
        sink: Sink<'_>,
    ) -> Result<u64> {
        let mut selector = Selector::new(self.set, self.options);
        // The first `kept` bytes of the buffer are the start of a line. At first, that may be a line
        // of the part before.
        let (mut kept, mut is_foreign) = (0, part.offsets.start > 0);
        if let Some(offset) = self.find_mapped_lines(part, &mut selector, found, sink)? {
            if offset < part.offsets.end {
                text.reader = part.open(offset, self.options)?;
            }
            (text.offset, is_foreign) = (offset, false);
        }
        while !selector.has_enough() && sink(found) {
            let offset = text.offset - kept as u64;
            if offset >= part.offsets.end {
                break;
            }
            buffer.resize(buffer.len().max(kept + PIECE_LEN), 0);
            let len = text.read(&mut buffer[kept..kept + PIECE_LEN])?;
            if len == 0 {
                buffer[kept] = b'\n';
                let last_line = &buffer[..kept + usize::from(kept > 0)];
                selector.select(last_line, offset, found)?;
                break;
            }
            let filled = kept + len;
            if !self.options.binary_as_text
                && let Some(zero) = memchr(0, &buffer[kept..filled])
            {
                let zero = offset + (kept + zero) as u64;
                found.binary_from.get_or_insert(if zero < PIECE_LEN as u64 { 0 } else { zero });
                // As in grep, a zero ends a line, which keeps the lines of a binary file short.
                buffer[kept..filled]
                    .iter_mut()
                    .for_each(|byte| *byte = if *byte == 0 { b'\n' } else { *byte });
            }
            // The first line that starts at `limit` or later, or the end of the buffer.
            let line_from = |limit: u64| {
                let before = (limit.saturating_sub(offset + 1)).min(filled as u64) as usize;
                let before = before.max(kept);
                memchr(b'\n', &buffer[before..filled]).map(|end| before + end + 1)
            };
            let first_len = memchr(b'\n', &buffer[kept..filled]).map_or(filled, |end| kept + end);
            ensure!(
                first_len <= MAX_LINE_LEN,
                "the line at byte {offset} is longer than {} MiB",
                MAX_LINE_LEN >> 20
            );
            let Some(start) = (if is_foreign { line_from(part.offsets.start) } else { Some(0) })
            else {
                continue;
            };
            is_foreign = false;
            let whole = memrchr(b'\n', &buffer[kept..filled]).map_or(0, |end| kept + end + 1);
            let end = line_from(part.offsets.end).unwrap_or(whole);
            selector.select(&buffer[start..end], offset + start as u64, found)?;
            if end > 0 {
                buffer.copy_within(end..filled, 0);
            }
            kept = filled - end;
        }
        Ok(selector.lines_before)
    }
}

/// A reader that knows where it is.
struct Text {
    reader: Reader,
    offset: u64,
    hint: Option<String>,
}

impl Text {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let len = loop {
            match self.reader.read(buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => break outcome?,
            }
        };
        if self.offset == 0 {
            self.hint = why_nothing_matches(&buffer[..len]);
        }
        self.offset += len as u64;
        Ok(len)
    }
}

/// What the start of a file tells of a form in which its text cannot be seen.
fn why_nothing_matches(head: &[u8]) -> Option<String> {
    Some(match (input::compression(head), head) {
        (Some("gzip"), _) => "it looks like gzip: pipe it through zcat, or pass -z".into(),
        (Some("xz"), _) => "it looks like xz: pipe it through xzcat, or pass -z".into(),
        (Some(format), _) => format!("it looks like {format}: pass -z"),
        (None, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) => {
            "it looks like UTF-16: pipe it through iconv -f utf-16 -t utf-8, or pass --lines".into()
        }
        (None, _) => return None,
    })
}
