//! The syntax of proofs, as text and in binary.
//!
//! A binary step is `a` or `d` and then the numbers of the text, but for the one before LRAT's `d`.
//! A number n is stored as 2|n|, plus 1 if it is negative, in groups of seven bits from the lowest.

use alloc::{format, string::String, vec, vec::Vec};

use super::{Cause, CheckError, Format};

const BUFFER_LEN: usize = 64 << 10;
/// More bytes than any number takes.
const WORD_LEN: usize = 32;
/// The literals or the hints of one step, which then take 16 GiB.
const MAX_LIST_LEN: usize = 1 << 31;

/// Writes the next bytes of a proof to a buffer and returns their number, which is 0 at the end.
pub type Source<'a> = &'a mut dyn FnMut(&mut [u8]) -> Result<usize, Cause>;

/// A lemma or a deletion.
#[derive(Default)]
pub struct Step {
    pub is_deletion: bool,
    /// The number of an LRAT lemma.
    pub number: u64,
    /// Each is within ±(2³¹ − 1).
    pub literals: Vec<i64>,
    /// The hints of an LRAT lemma, or the numbers that an LRAT deletion lists.
    pub hints: Vec<i64>,
}

pub struct Steps<'a> {
    source: Source<'a>,
    format: Format,
    /// The bytes from `start` to `end` are still to be parsed.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    is_drained: bool,
    is_binary: bool,
    line: u64,
    /// The line on which the latest step began.
    step_line: u64,
}

impl<'a> Steps<'a> {
    pub fn new(source: Source<'a>, format: Format) -> Self {
        Self {
            source,
            format,
            buffer: vec![0; BUFFER_LEN],
            start: 0,
            end: 0,
            is_drained: false,
            is_binary: false,
            line: 1,
            step_line: 1,
        }
    }

    /// Tells binary from text, which never starts with `a` and never holds a zero byte.
    pub fn begin(&mut self) -> Result<(), Cause> {
        match self.peek(BUFFER_LEN)? {
            [b'a', ..] => self.is_binary = true,
            [b'd', rest @ ..] => {
                self.is_binary = rest.contains(&0) || !rest.iter().take(WORD_LEN).all(u8::is_ascii);
            }
            [0xef, 0xbb, 0xbf, ..] => self.start += 3,
            _ => {}
        }
        Ok(())
    }

    pub fn error(&self, cause: Cause) -> CheckError {
        let line = match cause {
            Cause::Syntax { .. } if !self.is_binary => self.line,
            _ => self.step_line,
        };
        CheckError { line, cause, is_binary: self.is_binary }
    }

    /// Reads a step, and returns whether there was one.
    pub fn read(&mut self, step: &mut Step) -> Result<bool, Cause> {
        if !self.is_binary {
            self.skip_blanks()?;
        }
        let Some(&first) = self.peek(1)?.first() else { return Ok(false) };
        self.step_line = self.line;
        let is_lrat = self.format == Format::Lrat;
        if self.is_binary {
            if !matches!(first, b'a' | b'd') {
                return Err(Cause::Syntax {
                    expected: "`a` or `d`",
                    found: format!("{first:#04x}"),
                });
            }
            self.start += 1;
            self.line += 1;
            step.is_deletion = first == b'd';
        }
        if is_lrat && !(self.is_binary && step.is_deletion) {
            step.number = self.number("a clause's number", 0, i64::MAX)? as u64;
        }
        if !self.is_binary {
            self.skip_blanks()?;
            step.is_deletion = self.peek(1)?.first() == Some(&b'd');
            self.start += usize::from(step.is_deletion);
        }
        if is_lrat && step.is_deletion {
            self.list(&mut step.hints, "a clause's number", 0, i64::MAX)?;
        } else {
            self.list(&mut step.literals, "a literal", (-i32::MAX).into(), i32::MAX.into())?;
            if is_lrat {
                self.list(&mut step.hints, "a hint", -i64::MAX, i64::MAX)?;
            }
        }
        Ok(true)
    }

    /// Reads the numbers up to a 0.
    fn list(
        &mut self,
        list: &mut Vec<i64>,
        expected: &'static str,
        least: i64,
        most: i64,
    ) -> Result<(), Cause> {
        list.clear();
        loop {
            match self.number(expected, least, most)? {
                0 => return Ok(()),
                number => {
                    if list.len() == MAX_LIST_LEN || list.try_reserve(1).is_err() {
                        return Err(Cause::OutOfMemory);
                    }
                    list.push(number);
                }
            }
        }
    }

    #[inline(always)]
    fn number(&mut self, expected: &'static str, least: i64, most: i64) -> Result<i64, Cause> {
        let is_binary = self.is_binary;
        if !is_binary {
            self.skip_blanks()?;
        }
        let bytes = self.peek(WORD_LEN)?;
        let (number, len) = if is_binary { binary_number(bytes)? } else { text_number(bytes)? };
        match number {
            Some(number) if (least..=most).contains(&number) => {
                self.start += len;
                Ok(number)
            }
            _ if is_binary => {
                Err(Cause::Syntax { expected, found: format!("{:02x?}", &bytes[..len]) })
            }
            _ => {
                let word = bytes.iter().take(WORD_LEN).take_while(|&&byte| !is_blank(byte)).count();
                Err(Cause::Syntax {
                    expected,
                    found: String::from_utf8_lossy(&bytes[..word]).into(),
                })
            }
        }
    }

    /// Skips comments too, and counts lines.
    #[inline(always)]
    fn skip_blanks(&mut self) -> Result<(), Cause> {
        let mut in_comment = false;
        loop {
            match *self.peek(2)? {
                [b'\r', b'\n', ..] => {}
                [b'\r' | b'\n', ..] => (self.line, in_comment) = (self.line + 1, false),
                [b'c', ..] => in_comment = true,
                [byte, ..] if in_comment || is_blank(byte) => {}
                _ => return Ok(()),
            }
            self.start += 1;
        }
    }

    /// The next bytes: `wanted` or more, unless the proof ends sooner.
    #[inline(always)]
    fn peek(&mut self, wanted: usize) -> Result<&[u8], Cause> {
        if self.end - self.start < wanted {
            self.refill(wanted)?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    #[cold]
    fn refill(&mut self, wanted: usize) -> Result<(), Cause> {
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        while self.end < wanted && !self.is_drained {
            let count = (self.source)(&mut self.buffer[self.end..])?;
            self.end += count;
            self.is_drained = count == 0;
        }
        Ok(())
    }
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r' | 0x1a)
}

/// The value of the first word, if it is a number of at most 19 digits, and its length.
#[inline(always)]
fn text_number(bytes: &[u8]) -> Result<(Option<i64>, usize), Cause> {
    if matches!(bytes, [] | [b'-']) {
        return Err(Cause::CutShort);
    }
    let sign = usize::from(bytes[0] == b'-');
    let (mut size, mut len) = (0, sign);
    for digit in bytes[sign..].iter().take(19).take_while(|byte| byte.is_ascii_digit()) {
        size = size * 10 + u64::from(digit - b'0');
        len += 1;
    }
    let is_whole = len > sign && bytes.get(len).is_none_or(|&byte| is_blank(byte));
    Ok((signed(size, sign == 1).filter(|_| is_whole), len))
}

/// The value of the first number, if it has at most 63 bits, and its length.
#[inline(always)]
fn binary_number(bytes: &[u8]) -> Result<(Option<i64>, usize), Cause> {
    let mut code = 0;
    for index in 0..9 {
        let Some(&byte) = bytes.get(index) else { return Err(Cause::CutShort) };
        code |= u64::from(byte & 0x7f) << (7 * index);
        if byte < 0x80 {
            return Ok((signed(code >> 1, code & 1 == 1), index + 1));
        }
    }
    Ok((None, 9))
}

/// There is no negative zero.
fn signed(size: u64, is_negative: bool) -> Option<i64> {
    let size = i64::try_from(size).ok().filter(|&size| size >= i64::from(is_negative))?;
    Some(if is_negative { -size } else { size })
}
