//! One number, as people write it.

use std::fmt;

use num_bigint::BigUint;

use super::expression::{self, Fault, MAX_BITS, MAX_NESTING, MAX_OPERATORS};
use crate::quote::quote;

#[derive(Debug, PartialEq, Eq)]
pub enum Number {
    Narrow(u128),
    Big(BigUint),
}

/// A token that has no value, or too long a one. It displays as the message.
#[derive(Debug)]
pub struct BadToken<'a> {
    token: &'a [u8],
    fault: Fault,
}

impl Number {
    /// Reads an optional `+`, and then a number or an expression.
    pub fn parse(token: &[u8]) -> Result<Self, BadToken<'_>> {
        Self::parse_with(token, false)
    }

    /// Also takes `1e9`, which where digits matter is more likely a mistake.
    pub fn parse_scientific(token: &[u8]) -> Result<Self, BadToken<'_>> {
        Self::parse_with(token, true)
    }

    fn parse_with(token: &[u8], scientific: bool) -> Result<Self, BadToken<'_>> {
        let unsigned = token.strip_prefix(b"+").unwrap_or(token);
        // Most tokens are short numbers, which need no allocation.
        let narrow = expression::digits(unsigned).and_then(|(radix, mut digits)| {
            digits.try_fold(0u128, |value, digit| {
                value.checked_mul(radix.into())?.checked_add(digit.into())
            })
        });
        if let Some(value) = narrow {
            return Ok(Self::Narrow(value));
        }
        let value = expression::evaluate(unsigned, scientific)
            .map_err(|fault| BadToken { token, fault })?;
        Ok(u128::try_from(&value).map_or(Self::Big(value), Self::Narrow))
    }
}

impl fmt::Display for BadToken<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} ", quote(self.token))?;
        match self.fault {
            Fault::NotANumber => write!(formatter, "is not a natural number"),
            Fault::TooLong => write!(formatter, "has more than {MAX_BITS} bits"),
            Fault::TooDeep => write!(formatter, "is nested more than {MAX_NESTING} deep"),
            Fault::TooManyOperators => write!(formatter, "has more than {MAX_OPERATORS} operators"),
            Fault::DivisionByZero => write!(formatter, "divides by zero"),
            Fault::Inexact => write!(formatter, "has a division that leaves a remainder"),
            Fault::Negative => write!(formatter, "has a negative value, exponent or factorial"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(token: &str) -> Result<Number, String> {
        Number::parse(token.as_bytes()).map_err(|bad| bad.to_string())
    }

    #[test]
    fn every_spelling_of_one_number() {
        for token in ["1000", "+1000", "0001000", "1_000", "0x3e8", "+0X03_E8", "0x_3e8"] {
            assert_eq!(parse(token), Ok(Number::Narrow(1000)), "{token}");
        }
        assert_eq!(parse(&"0".repeat(100_000)), Ok(Number::Narrow(0)));
    }

    #[test]
    fn what_is_not_a_number() {
        for token in
            ["", "+", "-1", "++1", "_1", "0x", "0x_", "0x+1", "1e3", "1.0", "1,000", "ff", "１"]
        {
            assert_eq!(parse(token), Err(format!("\"{token}\" is not a natural number")));
        }
    }

    #[test]
    fn the_limits_of_each_size() {
        let power_of_two = |exponent: u64| BigUint::from(1u8) << exponent;
        assert_eq!(parse(&u128::MAX.to_string()), Ok(Number::Narrow(u128::MAX)));
        for fits in [power_of_two(128), power_of_two(MAX_BITS) - 1u8] {
            assert_eq!(parse(&format!("{fits:#x}")), Ok(Number::Big(fits.clone())));
            assert_eq!(parse(&format!("00{fits}")), Ok(Number::Big(fits)));
        }
        for token in [power_of_two(MAX_BITS).to_string(), format!("1{}", "0".repeat(1_000_000))] {
            assert!(parse(&token).unwrap_err().ends_with("\"... has more than 65536 bits"));
        }
    }
}
