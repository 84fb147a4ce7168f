//! The command's numbers and expressions. A number alone must have the value that num-bigint reads,
//! and an expression must keep its value in brackets.

#![no_main]

#[path = "../../crates/cli/src/prime/expression.rs"]
mod expression;
#[path = "../../crates/cli/src/prime/number.rs"]
mod number;
#[path = "../../crates/cli/src/quote.rs"]
mod quote;

use expression::Fault;
use num_bigint::BigUint;
use number::Number;

libfuzzer_sys::fuzz_target!(|token: &[u8]| {
    let is_printed = |byte: &&u8| !byte.is_ascii_whitespace();
    let pieces = expression::split_line(token).flatten();
    assert!(pieces.filter(is_printed).eq(token.iter().filter(is_printed)));

    let scientific = Number::parse_scientific(token).ok();
    let number = match Number::parse(token) {
        Ok(number) => number,
        Err(bad) => {
            // Only a number that is too long can be all digits, and the message is one line.
            assert!(
                token.is_empty() || token.len() > 19_000 || !token.iter().all(u8::is_ascii_digit)
            );
            return assert!(!bad.to_string().contains('\n'));
        }
    };
    assert_eq!(scientific.as_ref(), Some(&number));
    let value = match number {
        Number::Narrow(value) => BigUint::from(value),
        Number::Big(value) => value,
    };
    let unsigned = token.strip_prefix(b"+").unwrap_or(token);
    if expression::digits(unsigned).is_some() {
        let text = str::from_utf8(unsigned).unwrap().to_lowercase().replace('_', "");
        let (digits, radix) = text.strip_prefix("0x").map_or((&*text, 10), |digits| (digits, 16));
        assert_eq!(BigUint::parse_bytes(digits.as_bytes(), radix).as_ref(), Some(&value));
    }
    match expression::evaluate(&[b"(", unsigned, b")"].concat(), false) {
        Ok(bracketed) => assert_eq!(bracketed, value),
        Err(fault) => assert!(matches!(fault, Fault::TooDeep | Fault::TooManyOperators)),
    }
});
