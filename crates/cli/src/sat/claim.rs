//! What a solver printed: the competitions' `s`, `v` and `o` lines, or MiniSat's result file.

use std::io::{BufRead, BufReader, Read};

use anyhow::{Context, Result, anyhow, bail, ensure};

use crate::{
    input::{EncodingOption, Source},
    quote::quote,
};

/// Only values make a line longer than this.
const LONG_LINE: usize = 16 << 20;
/// Room for a literal of each of the most variables that a formula can have.
const MAX_LINE: u64 = 4 << 30;

#[derive(Default)]
pub struct Claim {
    /// A status that comes with no model, such as `UNKNOWN`.
    pub denial: Option<String>,
    pub is_optimum: bool,
    /// The cost on the last `o` line.
    pub cost: Option<u128>,
    /// The literals that are called true, sorted by variable and without repeats.
    pub model: Option<Vec<i32>>,
}

impl Claim {
    /// With `is_weighted`, or an `o` line, a lone word of 0s and 1s is a value for each variable.
    pub fn read(source: &Source, text: &EncodingOption, is_weighted: bool) -> Result<Self> {
        let (mut claim, mut values, mut number) = (Self::default(), Vec::new(), 0);
        let mut reader = BufReader::new(source.open_text(text)?);
        while let Some(lines) = read_to_lf(&mut reader).with_context(|| source.line(number + 1))? {
            for line in lines.strip_suffix(b"\r").unwrap_or(&lines).split(|&byte| byte == b'\r') {
                number += 1;
                if let Some(words) = claim.read_line(line).with_context(|| source.line(number))? {
                    values.push((number, words.to_vec()));
                }
            }
        }
        if !values.is_empty() {
            let may_be_bits = is_weighted || claim.is_about_cost();
            claim.model = Some(match &values[..] {
                [(_, bits)] if may_be_bits && bits.iter().all(|byte| b"01".contains(byte)) => {
                    let literal = |(name, &bit): (i32, _)| if bit == b'1' { name } else { -name };
                    (1..=i32::MAX).zip(bits).map(literal).collect()
                }
                _ => literals(source, &values)?,
            });
        }
        Ok(claim)
    }

    pub fn is_about_cost(&self) -> bool {
        self.cost.is_some() || self.is_optimum
    }

    /// Notes a status or a cost, and returns the words of a line of values.
    fn read_line<'a>(&mut self, line: &'a [u8]) -> Result<Option<&'a [u8]>> {
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
        let line = line.strip_suffix(b"\x1a").unwrap_or(line).trim_ascii();
        let first = line.split(u8::is_ascii_whitespace).next().unwrap_or_default();
        let rest = line[first.len()..].trim_ascii();
        match first {
            [] | [b'c', ..] => {}
            b"v" => return Ok(Some(rest)),
            [b'-' | b'0'..=b'9', ..] => return Ok(Some(line)),
            b"o" => {
                let cost =
                    parse(rest).ok_or_else(|| anyhow!("expected a cost, found {}", quote(rest)));
                self.cost = Some(cost?);
            }
            _ => match if first == b"s" { rest } else { line } {
                b"SATISFIABLE" | b"SAT" => {}
                [b'O', ..] if rest.starts_with(b"OPTIMUM") => self.is_optimum = true,
                status @ (b"UNSATISFIABLE" | b"UNSAT" | b"UNKNOWN" | b"INDET") => {
                    self.denial = Some(String::from_utf8_lossy(status).into());
                }
                _ => bail!("expected a solver's `s`, `v`, `o` or `c` line, found {}", quote(line)),
            },
        }
        Ok(None)
    }
}

/// The bytes up to the next LF, unless the text has ended.
fn read_to_lf(reader: &mut impl BufRead) -> Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    loop {
        let len = reader.by_ref().take(LONG_LINE as u64).read_until(b'\n', &mut bytes)?;
        if bytes.pop_if(|last| *last == b'\n').is_some() {
            return Ok(Some(bytes));
        }
        if len < LONG_LINE {
            return Ok(Some(bytes).filter(|bytes| !bytes.is_empty()));
        }
        let is_of_values = |byte: &u8| b"v-0123456789 \t\r".contains(byte);
        let has_values = bytes.iter().rev().take(100).all(is_of_values);
        ensure!(has_values, "the line is longer than 16 MiB, and is no list of values");
        ensure!((bytes.len() as u64) < MAX_LINE, "the line is longer than 4 GiB");
    }
}

fn literals(source: &Source, lines: &[(u64, Vec<u8>)]) -> Result<Vec<i32>> {
    let mut literals = Vec::new();
    for (number, line) in lines {
        for word in line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()) {
            match parse(word) {
                Some(0) => {}
                Some(literal) if literal != i32::MIN => literals.push(literal),
                _ => bail!("{}: expected a literal, found {}", source.line(*number), quote(word)),
            }
        }
    }
    literals.sort_unstable_by_key(|&literal| (literal.abs(), literal));
    literals.dedup();
    Ok(literals)
}

fn parse<T: std::str::FromStr>(word: &[u8]) -> Option<T> {
    str::from_utf8(word).ok()?.parse().ok()
}
