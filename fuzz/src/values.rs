//! The command's fields: a value of a Parquet column or of a map, a row of a breach list, and a size.
//! Each must end in a result or an error of one line, and a plain one must read as std reads it.

#![no_main]

#[allow(dead_code, reason = "only rows are read")]
#[path = "../../crates/cli/src/bloom/breach.rs"]
mod breach;
#[allow(dead_code, reason = "only numbers are read")]
#[path = "../../crates/cli/src/mph/values.rs"]
mod map_values;
#[allow(dead_code, reason = "only named by the reader of rows")]
#[path = "../../crates/cli/src/output.rs"]
mod output;
#[path = "../../crates/cli/src/bloom/values.rs"]
mod parquet_values;
#[path = "../../crates/cli/src/quote.rs"]
mod quote;
#[path = "../../crates/cli/src/size.rs"]
mod size;
#[allow(dead_code, reason = "only a file's name is used")]
#[path = "../../crates/cli/src/source.rs"]
mod source;

mod input {
    pub use crate::source::Source;
}

use std::borrow::Borrow;

use astragal_bloom::foreign::{LogicalType as L, PhysicalType as P};
use breach::{Rows, SHA1_DIGITS};
use map_values::Field;
use parquet_values::ValueType;

libfuzzer_sys::fuzz_target!(|field: &[u8]| {
    let text = str::from_utf8(field).unwrap_or_default();
    let integer = text.parse::<i64>().ok();
    read_for_parquet(field, integer);
    read_as_row(field);

    let value = <i64 as Field>::parse(field).map(|value| *value.borrow());
    assert!(integer.is_none() || value.ok() == integer);
    if let Ok(value) = <f64 as Field>::parse(field) {
        let mut printed = Vec::new();
        <f64 as Field>::print(*value.borrow(), &mut printed).unwrap();
        let [value, again] = [*value.borrow(), *<f64 as Field>::parse(&printed).unwrap().borrow()];
        assert!(value == again || value.is_nan() && again.is_nan());
    }

    let size = size::parse_size(text);
    if let Ok(number) = text.parse::<u32>() {
        assert_eq!(size, Ok(number.into()));
        assert_eq!(size::parse_size(&format!("{text}K")), Ok(u64::from(number) << 10));
    }
});

fn read_for_parquet(field: &[u8], integer: Option<i64>) {
    let numbers = [(P::Int32, 4), (P::Int64, 8), (P::Int96, 12), (P::Float, 4), (P::Double, 8)];
    let strings = [(P::FixedLenByteArray(3), 3), (P::FixedLenByteArray(16), 16), (P::ByteArray, 0)];
    let scaled = |scale| [L::Decimal { scale }, L::Time { scale }, L::Timestamp { scale }];
    let logicals = [&[L::Plain, L::Unsigned, L::Date, L::Uuid][..], &scaled(3), &scaled(1000)];
    for (physical, len) in numbers.into_iter().chain(strings) {
        for &logical in logicals.iter().copied().flatten() {
            let Some(kind) = ValueType::new(physical, logical) else { continue };
            let mut key = Vec::new();
            if let Err(error) = kind.push(field, &mut key) {
                assert!(key.is_empty() && !error.to_string().contains('\n'));
            }
            assert!(len == 0 || [0, len].contains(&key.len()));
            match (physical, logical, integer) {
                (P::Int64, L::Plain, Some(integer)) => assert_eq!(key, integer.to_le_bytes()),
                (P::Int64, L::Decimal { scale: 3 }, Some(integer)) if field.len() < 100 => {
                    let expected = integer.checked_mul(1000).map(i64::to_le_bytes);
                    assert_eq!(key, expected.map_or(Vec::new(), Vec::from));
                }
                _ => {}
            }
        }
    }
}

fn read_as_row(row: &[u8]) {
    let is_too_rare = breach::is_too_rare(row, 10);
    let source = input::Source::File("21BD1.txt".into());
    let Ok(digest) = Rows::<SHA1_DIGITS, 20>::new(&source, 10).parse(row) else {
        return assert_ne!(breach::flag_for(row), Some("sha1"));
    };
    let (hash, count) = str::from_utf8(row).unwrap().split_once(':').unwrap();
    let digits = String::from_iter(digest.map(|byte| format!("{byte:02X}")));
    assert_eq!(digits, format!("{}{}", &"21BD1"[..SHA1_DIGITS - hash.len()], hash.to_uppercase()));
    let count: f64 = count.trim().replace(',', "").parse().unwrap();
    assert_eq!(is_too_rare, count < 10.0);
}
