//! The command's reader of what a SAT solver printed. Any file must end in a claim or an error, and a
//! model that is printed again must read the same.

#![no_main]

#[allow(dead_code, reason = "only the model is compared")]
#[path = "../../crates/cli/src/sat/claim.rs"]
mod claim;
#[allow(dead_code, unused_imports, reason = "only the decoder is used")]
#[path = "../../crates/cli/src/input/mod.rs"]
mod input;
#[allow(dead_code, reason = "only the reader's warning is used")]
#[path = "../../crates/cli/src/output.rs"]
mod output;
#[path = "../../crates/cli/src/quote.rs"]
mod quote;
#[allow(dead_code, reason = "only a file is read")]
#[path = "../../crates/cli/src/source.rs"]
mod source;

use std::io::Write;

use claim::Claim;
use input::{EncodingOption, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for is_weighted in [false, true] {
        let Some(model) = read(bytes, is_weighted) else { continue };
        assert!(model.is_sorted_by(|a, b| (a.abs(), a) < (b.abs(), b)) && !model.contains(&0));
        let lines = String::from_iter(model.iter().rev().map(|literal| format!("v {literal}\r\n")));
        assert_eq!(read(format!("s SATISFIABLE\n{lines}v 0").as_bytes(), false), Some(model));
    }
});

fn read(bytes: &[u8], is_weighted: bool) -> Option<Vec<i32>> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    let source = Source::File(file.path().into());
    Claim::read(&source, &EncodingOption::default(), is_weighted).ok()?.model
}
