//! Arithmetic on whole numbers, as people paste it: `2^128+1`, `(10^71-1)/9`, `30!+1`.
//!
//! The size of each result is bounded before it is computed, so that `9^9^9` is refused at once.

use num_bigint::{BigInt, BigUint, Sign};

/// The bits of a number. A value on the way to it may have twice as many, as in `2^65536-1`.
pub const MAX_BITS: u64 = 65_536;
const MAX_WORKING_BITS: u64 = 2 * MAX_BITS;
/// The last factorial within those.
const MAX_FACTORIAL: u32 = 10_944;
pub const MAX_NESTING: usize = 32;
pub const MAX_OPERATORS: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    NotANumber,
    TooLong,
    TooDeep,
    TooManyOperators,
    DivisionByZero,
    Inexact,
    Negative,
}

/// A number alone: an optional `0x`, and digits, which underscores may divide. Returns the radix and
/// the digits' values, without leading zeros.
pub fn digits(literal: &[u8]) -> Option<(u32, impl Iterator<Item = u32>)> {
    let (radix, text) = match literal {
        [b'0', b'x' | b'X', digits @ ..] => (16, digits),
        _ => (10, literal),
    };
    let digit = move |byte: &u8| char::from(*byte).to_digit(radix);
    let is_valid = !literal.starts_with(b"_")
        && text.iter().any(|byte| digit(byte).is_some())
        && text.iter().all(|byte| digit(byte).is_some() || *byte == b'_');
    is_valid.then(|| (radix, text.iter().filter_map(digit).skip_while(|&digit| digit == 0)))
}

/// The value of `text`. With `scientific`, `1e9` is a number too.
pub fn evaluate(text: &[u8], scientific: bool) -> Result<BigUint, Fault> {
    let mut parser = Parser { rest: text, scientific, nesting: 0, operators: 0 };
    let value = parser.sum()?;
    match value.into_parts() {
        _ if !parser.rest.trim_ascii().is_empty() => Err(Fault::NotANumber),
        (Sign::Minus, _) => Err(Fault::Negative),
        (_, magnitude) if magnitude.bits() > MAX_BITS => Err(Fault::TooLong),
        (_, magnitude) => Ok(magnitude),
    }
}

struct Parser<'a> {
    rest: &'a [u8],
    scientific: bool,
    nesting: usize,
    operators: usize,
}

type Value = Result<BigInt, Fault>;

impl Parser<'_> {
    /// Passes over one of the spellings of an operator, if it comes next.
    fn accept(&mut self, spellings: &[&str]) -> Result<bool, Fault> {
        let next = self.rest.trim_ascii_start();
        let Some(rest) = spellings.iter().find_map(|it| next.strip_prefix(it.as_bytes())) else {
            return Ok(false);
        };
        (self.rest, self.operators) = (rest, self.operators + 1);
        if self.operators > MAX_OPERATORS { Err(Fault::TooManyOperators) } else { Ok(true) }
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Value) -> Value {
        if self.nesting == MAX_NESTING {
            return Err(Fault::TooDeep);
        }
        self.nesting += 1;
        let value = parse(self);
        self.nesting -= 1;
        value
    }

    fn sum(&mut self) -> Value {
        let mut value = self.product()?;
        loop {
            if self.accept(&["+"])? {
                value += self.product()?;
            } else if self.accept(&["-", "−"])? {
                value -= self.product()?;
            } else {
                return Ok(value);
            }
        }
    }

    fn product(&mut self) -> Value {
        let mut value = self.power()?;
        loop {
            if self.accept(&["*", "×", "·"])? {
                value = bounded(value * self.power()?)?;
            } else if self.accept(&["/"])? {
                let divisor = self.power()?;
                let quotient = value.checked_div(&divisor).ok_or(Fault::DivisionByZero)?;
                if &quotient * divisor != value {
                    return Err(Fault::Inexact);
                }
                value = quotient;
            } else {
                return Ok(value);
            }
        }
    }

    /// Powers group from the right, and a factorial binds tighter.
    fn power(&mut self) -> Value {
        let mut base = self.operand()?;
        // A second `!` is left over and refused: `n!!` means the double factorial to some.
        if self.accept(&["!"])? {
            base = factorial(&base)?;
        }
        if self.accept(&["^", "**"])? { raise(base, &self.nested(Self::power)?) } else { Ok(base) }
    }

    fn operand(&mut self) -> Value {
        if self.accept(&["("])? {
            let value = self.nested(Self::sum)?;
            return if self.accept(&[")"])? { Ok(value) } else { Err(Fault::NotANumber) };
        }
        let next = self.rest.trim_ascii_start();
        let length =
            next.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
        let (text, rest) = next.split_at(length);
        self.rest = rest;
        match text.iter().position(|byte| byte.eq_ignore_ascii_case(&b'e')) {
            Some(at) if self.scientific && digits(text).is_none() => {
                bounded(literal(&text[..at])? * raise(10.into(), &literal(&text[at + 1..])?)?)
            }
            _ => literal(text),
        }
    }
}

fn literal(text: &[u8]) -> Value {
    let (radix, digits) = digits(text).ok_or(Fault::NotANumber)?;
    // A digit holds over three bits, so this many are too many, and the rest need no converting.
    let digits =
        Vec::from_iter(digits.take(MAX_WORKING_BITS as usize / 3).map(|digit| digit as u8));
    bounded(BigInt::from_radix_be(Sign::Plus, &digits, radix).ok_or(Fault::NotANumber)?)
}

fn bounded(value: BigInt) -> Value {
    if value.bits() > MAX_WORKING_BITS { Err(Fault::TooLong) } else { Ok(value) }
}

fn raise(base: BigInt, exponent: &BigInt) -> Value {
    if exponent.sign() == Sign::Minus {
        return Err(Fault::Negative);
    }
    if base.bits() <= 1 && exponent.bits() > 1 {
        return Ok(base.pow(2 + u32::from(exponent.bit(0))));
    }
    match u32::try_from(exponent) {
        Ok(exponent) if base.bits().saturating_sub(1) * u64::from(exponent) < MAX_WORKING_BITS => {
            bounded(base.pow(exponent))
        }
        _ => Err(Fault::TooLong),
    }
}

fn factorial(value: &BigInt) -> Value {
    match u32::try_from(value) {
        Ok(last @ ..=MAX_FACTORIAL) => {
            bounded((1..=last).fold(1.into(), |product: BigInt, factor| product * factor))
        }
        _ if value.sign() == Sign::Minus => Err(Fault::Negative),
        _ => Err(Fault::TooLong),
    }
}

/// The expressions of a line. White space divides them, unless an operator or an open bracket reaches
/// across it. After a number alone, a sign that touches its digits starts the next number.
pub fn split_line(mut line: &[u8]) -> impl Iterator<Item = &[u8]> {
    const BINARY: [&str; 8] = ["+", "-", "−", "*", "×", "·", "/", "^"];
    std::iter::from_fn(move || {
        line = line.trim_ascii_start();
        let (mut end, mut open, mut is_bare) = (0, 0isize, true);
        loop {
            let rest = line[end..].trim_ascii_start();
            let word = rest.split(u8::is_ascii_whitespace).next().unwrap_or_default();
            let is_signed_number = is_bare && matches!(word, [b'+' | b'-', b'0'..=b'9', ..]);
            let continues = || {
                open > 0
                    || BINARY.iter().any(|operator| line[..end].ends_with(operator.as_bytes()))
                    || BINARY.iter().any(|operator| word.starts_with(operator.as_bytes()))
                        && !is_signed_number
            };
            if word.is_empty() || end > 0 && !continues() {
                let expression;
                (expression, line) = line.split_at(end);
                return (end > 0).then_some(expression);
            }
            is_bare &= end == 0
                && word[1..].iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
            open += word
                .iter()
                .map(|&byte| isize::from(byte == b'(') - isize::from(byte == b')'))
                .sum::<isize>();
            end = line.len() - rest.len() + word.len();
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(text: &str) -> Result<String, Fault> {
        evaluate(text.as_bytes(), false).map(|value| value.to_string())
    }

    #[test]
    fn precedence_and_spellings() {
        let cases = [
            ("2+3*4", "14"),
            ("2^3^2", "512"),
            ("2**3*2", "16"),
            ("2^3!", "64"),
            ("3!^2", "36"),
            ("10-4-3", "3"),
            ("1-2+3", "2"),
            ("36/6/2", "3"),
            (" ( 0x10 − 1 ) × 2 ", "30"),
            ("0^0+0!", "2"),
            ("(1-2)^(10^30+1)+1^(10^30)", "0"),
            ("20!+1", "2432902008176640001"),
        ];
        for (text, expected) in cases {
            assert_eq!(value(text), Ok(expected.into()), "{text}");
        }
        assert_eq!(value("(10^71-1)/9"), Ok("1".repeat(71)));
        assert_eq!(evaluate(b"2e3+0x1e1", true), Ok(2481u32.into()));
    }

    #[test]
    fn each_fault() {
        let cases = [
            (Fault::NotANumber, &["", "2^", "(2", "2)", "2 3", "5!!", "2(3)", "2^-1", "1e3"][..]),
            (
                Fault::TooLong,
                &["9^9^9", "2^65536", "99999999999!", "10945!/10944!", "2^131072/2^131071"],
            ),
            (Fault::DivisionByZero, &["1/0"]),
            (Fault::Inexact, &["7/2*2"]),
            (Fault::Negative, &["1-2", "2^(1-2)", "(1-2)!"]),
        ];
        for (fault, texts) in cases {
            texts.iter().for_each(|text| assert_eq!(value(text), Err(fault), "{text}"));
        }
    }

    #[test]
    fn each_limit_is_reached_and_not_passed() {
        assert_eq!(evaluate(b"2^65536-1", false).map(|value| value.bits()), Ok(MAX_BITS));
        assert_eq!(value("10944!/10943!"), Ok("10944".into()));
        let nested = |depth| value(&format!("{}7{}", "(".repeat(depth), ")".repeat(depth)));
        assert_eq!(
            [nested(32), nested(33), nested(1 << 20)],
            [Ok("7".into()), Err(Fault::TooDeep), Err(Fault::TooDeep)]
        );
        assert_eq!(value(&("1^".repeat(33) + "1")), Err(Fault::TooDeep));
        let sum = |operators| value(&("1+".repeat(operators) + "1"));
        assert_eq!([sum(256), sum(257)], [Ok("257".into()), Err(Fault::TooManyOperators)]);
    }

    #[test]
    fn white_space_divides_a_line_except_inside_an_expression() {
        let split = |line: &str| {
            split_line(line.as_bytes())
                .map(|it| String::from_utf8_lossy(it).into_owned())
                .collect::<Vec<_>>()
        };
        assert_eq!(split(" 4 +5\t-6  7 "), ["4", "+5", "-6", "7"]);
        assert_eq!(
            split("2^128 + 1 ( 10 ^ 7 -1 ) / 9 2^5 -1 3"),
            ["2^128 + 1", "( 10 ^ 7 -1 ) / 9", "2^5 -1", "3"]
        );
        assert_eq!(split("  "), [""; 0]);
    }
}
