//! Input that is past a limit, or too big for the memory, is an error and never an abort.

#![cfg(target_os = "linux")]

mod support;

use std::{
    fs,
    io::{self, Cursor, Read, Write},
};

use flate2::{Compression, write::GzEncoder};
use support::{Folder, Outcome};

/// 48 MiB of address space. The limit on processor time only turns a hang into a failure.
const CONFINEMENT: &str = "ulimit -v 49152 && ulimit -t 120";
const OLD_OUTPUT: &[u8] = b"from an earlier run";
/// 2²⁰ times `x`, under a header that asks for a dictionary of 4 GiB.
const MEBIBYTE_XZ: &[u8] = include_bytes!("fixtures/mebibyte.xz");

/// A text that goes on for ever.
struct Endless<'a> {
    piece: &'a [u8],
    rest: &'a [u8],
}

fn endless(piece: &[u8]) -> Endless<'_> {
    Endless { piece, rest: piece }
}

impl Read for Endless<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() {
            self.rest = self.piece;
        }
        self.rest.read(buffer)
    }
}

fn gzip(text: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap()
}

/// A folder with a list `keys`, its `filter` and `table`, and an old file `out`.
struct Confined(Folder);

impl Confined {
    fn new() -> Self {
        let folder = Folder::new();
        folder.write("keys", "a\nb\n");
        folder.write("out", OLD_OUTPUT);
        folder.run("bloom build keys -o filter").success();
        folder.run("mph build keys -o table").success();
        Self(folder)
    }

    fn pipe(&self, input: impl Read + Send, arguments: &str) -> Outcome {
        Outcome::of(self.0.command_after(CONFINEMENT, arguments), input)
    }

    /// Asserts an error that names `cause`, and that no file has appeared or been replaced.
    #[track_caller]
    fn assert_refuses(&self, input: impl Read + Send, arguments: &str, cause: &str) {
        let files = || fs::read_dir(self.0.path("")).unwrap().count();
        let before = files();
        self.pipe(input, arguments).assert_error(cause);
        assert_eq!((files(), &*self.0.read("out")), (before, OLD_OUTPUT), "{arguments}");
    }
}

#[test]
fn an_endless_line_is_refused_by_every_reader_however_it_is_packed() {
    let confined = Confined::new();
    let too_long = "standard input, line 1: the line is longer than 16 MiB";
    let no_literal = "standard input, line 1: expected a literal";
    let plain = vec![b'x'; 1 << 20];
    for (arguments, cause) in [
        ("bloom build -o out", too_long),
        ("bloom query filter", too_long),
        ("bloom query --list - keys", too_long),
        ("mph build -o out", too_long),
        ("bloom build --column 1 -o out", too_long),
        ("mph build --values -o out", too_long),
        ("mph build --memory 16M -o out", too_long),
        ("mph index table", too_long),
        ("prime verify", too_long),
        ("sat check keys --model -", too_long),
        ("search --lines -e a", "the line at byte 0 is longer than 16 MiB"),
        ("search -f - keys", too_long),
        ("prime test", too_long),
        ("factor", too_long),
        ("sat solve", no_literal),
    ] {
        confined.assert_refuses(endless(&plain), arguments, cause);
    }
    for packed in [&gzip(&plain), MEBIBYTE_XZ] {
        confined.assert_refuses(endless(packed), "bloom build -o out", too_long);
        confined.assert_refuses(endless(packed), "sat solve", no_literal);
    }
}

#[test]
fn input_that_streams_may_be_larger_than_the_memory() {
    let confined = Confined::new();
    let long_line = || io::repeat(b'c').take(64 << 20);
    let searched = confined.pipe(long_line().chain(&b"a"[..]), "search -f keys");
    assert_eq!(searched.success(), "67108864:a\n");
    let formula = long_line().chain(&b"\np cnf 1 1\n1 0\n"[..]);
    assert_eq!(confined.pipe(formula, "sat solve").stdout, "s SATISFIABLE\nv 1 0\n");

    let line = "k".repeat(1023) + "\n";
    let lines = || endless(line.as_bytes()).take(64 << 20);
    confined.pipe(lines(), "bloom build -o out --capacity 100").success();
    assert_eq!(confined.pipe(lines(), "bloom query out -c").success(), "65536\n");
}

#[test]
fn options_past_their_limits_are_refused() {
    let confined = Confined::new();
    for (options, cause) in [
        ("--capacity 2e19", "from 0 to 2^64 - 1"),
        ("--capacity 3e11", "too large for its format"),
        ("--capacity 1e18 --kind classic", "too large for its format"),
        ("--capacity 1e18 --kind partitioned", "too large for its format"),
        ("--capacity 1e18 --kind counting", "too large for its format"),
        ("--capacity 1e18 --kind scalable", "too large for its format"),
        ("--capacity 1.5e10 --format guava", "too large for its format"),
        ("--capacity 1.5e10 --format spark", "too large for its format"),
        ("--capacity 1e6 --fpp 4e-32", "under 4.7e-32"),
        ("--kind fuse --fpp 2e-10", "under 2.3e-10"),
        ("--kind cuckoo --capacity 2e10", "too large for its format"),
        ("--kind cuckoo --capacity 1e6 --fpp 1e-9", "the lowest for this filter"),
        ("--kind ribbon --fpp 1e-20", "under 1.1e-19"),
        ("--kind ribbon --memory 31M", "at least 32M"),
        ("--kind ribbon --threads 1025", "not in 0..=1024"),
        ("--format guava --fpp 1e-78", "under 1.7e-77"),
        ("--format spark --seed 2147483648", "under 2^31"),
    ] {
        let arguments = format!("bloom build -o out {options}");
        confined.assert_refuses(endless(b"key\n"), &arguments, cause);
    }
    for (arguments, cause) in [
        ("bloom plan --capacity 3e11 --fpp 1%", "too large for its format"),
        ("bloom plan --capacity 1e19 --bits 1e19", "too few for this capacity"),
        ("bloom plan --capacity 2e12 --fpp 1% --kind ribbon", "too large for its format"),
        ("mph build --memory 15M -o out", "needs --memory 16M or more"),
        ("prime count 2^64", "not below 2^64"),
        ("prime count 1e99999999999", "more than 65536 bits"),
        ("prime generate --bits 65537", "from 2 to 65536"),
        ("prime generate --bits 4294967295 --safe", "from 3 to 65536"),
    ] {
        confined.assert_refuses(io::empty(), arguments, cause);
    }
}

#[test]
fn a_filter_within_the_limits_but_not_the_memory_is_an_error() {
    let confined = Confined::new();
    let kinds = ["blocked", "classic", "partitioned", "counting", "scalable"];
    let kinds = kinds.map(|kind| format!("--kind {kind}"));
    let formats = ["parquet", "guava", "spark"].map(|format| format!("--format {format}"));
    for option in kinds.iter().chain(&formats) {
        let arguments = format!("bloom build keys -o out --capacity 1e10 {option}");
        confined.assert_refuses(io::empty(), &arguments, "not enough memory for the filter");
    }
}

#[test]
fn endless_keys_patterns_and_clauses_run_out_of_memory() {
    let confined = Confined::new();
    let lines = "1 2 3 0\n".repeat(10_000);
    for (arguments, subject) in [
        ("bloom build --kind fuse -o out", "the filter"),
        ("mph build -o out", "the table and its keys"),
        ("search -f - keys", "the patterns"),
        ("sat solve", "the formula"),
        ("sat max", "the formula"),
    ] {
        let cause = format!("not enough memory for {subject}");
        confined.assert_refuses(endless(lines.as_bytes()), arguments, &cause);
    }
    let packed = gzip(lines.as_bytes());
    confined.assert_refuses(endless(&packed), "mph build -o out", "not enough memory");
}

#[test]
fn input_that_fits_while_the_work_on_it_does_not_is_an_error() {
    let confined = Confined::new();
    let one_clause = "p cnf 268435456 1\n1 268435456 0\n";
    for command in ["solve", "max", "approx"] {
        let arguments = format!("sat {command}");
        confined.assert_refuses(one_clause.as_bytes(), &arguments, "not enough memory");
    }
    // The stream's buffer has twice the length of the longest pattern.
    let pattern = io::repeat(b'a').take(16 << 20);
    confined.assert_refuses(pattern, "search -f - keys", "not enough memory");
    // This ligature stands for eighteen letters.
    let key = "\u{fdfa}".repeat(1 << 20);
    let arguments = "bloom build -o out --capacity 1 --normalize nfkc";
    confined.assert_refuses(key.as_bytes(), arguments, "not enough memory");
}

#[test]
fn a_stored_file_is_believed_only_as_far_as_its_bytes_go() {
    let confined = Confined::new();
    let with_payload_len = |name: &str| {
        let mut bytes = confined.0.read(name);
        bytes[40..48].copy_from_slice(&(1u64 << 60).to_le_bytes());
        bytes
    };
    let foreign = |header: &[u8]| [header, &[0; 1000]].concat();
    let parquet = b"\x15\xc0\xff\xff\xff\x0f\x1c\x1c\0\0\x1c\x1c\0\0\x1c\x1c\0\0\0";
    let spark = b"\0\0\0\x01\0\0\0\x07\x7f\xff\xff\xff";
    let many_probes = b"\0\0\0\x01\0\0\x1f\x41\0\0\0\x7d";
    for (bytes, arguments, cause) in [
        (with_payload_len("filter"), "bloom info", "cut short"),
        (with_payload_len("filter"), "bloom merge -o out filter", "cut short"),
        (with_payload_len("table"), "mph index", "cut short"),
        (foreign(parquet), "bloom info --format parquet", "declares 2147483635"),
        (foreign(b"\x01\x07\x7f\xff\xff\xff"), "bloom info --format guava", "declares 17179869182"),
        (foreign(spark), "bloom info --format spark", "declares 17179869188"),
        (foreign(many_probes), "bloom info --format spark", "hash functions is impossible"),
    ] {
        confined.0.write("lying", &bytes);
        let keys = if arguments == "mph index" { "keys" } else { "" };
        confined.assert_refuses(io::empty(), &format!("{arguments} lying {keys}"), cause);
        confined.assert_refuses(&*bytes, &format!("{arguments} - {keys}"), cause);
    }
}

#[test]
fn an_endless_stream_is_no_stored_file() {
    let confined = Confined::new();
    let with_endless_tail = |name| Cursor::new(confined.0.read(name)).chain(io::repeat(0));
    confined.assert_refuses(io::repeat(0), "mph index - keys", "not an Astragal file");
    confined.assert_refuses(with_endless_tail("table"), "mph index - keys", "goes on past");
    for format in ["native", "parquet", "guava", "spark"] {
        // The smaller ends within the bytes that are read to find its length.
        for capacity in [2, 1000] {
            let build = format!("bloom build keys -o f --capacity {capacity} --format {format}");
            assert_eq!(confined.0.run(&build).code, 0);
            let query = format!("bloom query - keys --format {format}");
            assert_eq!(confined.pipe(&*confined.0.read("f"), &query).success(), "a\nb\n");
            confined.assert_refuses(with_endless_tail("f"), &query, "goes on past");
            confined.assert_refuses(io::repeat(0), &query, "standard input: not a");
        }
    }
}

#[test]
fn numbers_past_their_limits_are_refused() {
    let confined = Confined::new();
    let just_past = format!("0x1{}", "0".repeat(65_536 / 4));
    for command in ["prime test", "factor"] {
        confined.assert_refuses(just_past.as_bytes(), command, "more than 65536 bits");
        confined.assert_refuses(io::repeat(b'9').take(16 << 20), command, "more than 65536 bits");
    }
    let arguments = "bloom build -o out --keys i64";
    confined.assert_refuses(&b"9223372036854775808"[..], arguments, "to 2^63 - 1");
}

#[test]
fn formulas_past_their_limits_are_refused_and_their_counts_reserve_nothing() {
    let confined = Confined::new();
    for (text, cause) in [
        ("p cnf 268435457 1\n", "line 1: more than 268435456 variables"),
        ("p cnf 1 1\n-268435457 0\n", "line 2: more than 268435456 variables"),
        ("p cnf 1 18446744073709551616\n", "line 1: more than 2147483647 clauses"),
        ("18446744073709551614 1 0\n1 2 0\n", "line 2: the weights of the soft clauses sum"),
    ] {
        confined.assert_refuses(text.as_bytes().chain(endless(b"1 1 0\n")), "sat max", cause);
    }
    let boast = confined.pipe(&b"p cnf 1 2000000000\n1 0\n"[..], "sat solve");
    assert_eq!(boast.stdout, "s SATISFIABLE\nv 1 0\n");
}

#[test]
fn any_number_of_threads_gives_the_answer_or_an_error() {
    let confined = Confined::new();
    let formula = "p cnf 3 4\n1 2 3 0\n-1 -2 -3 0\n1 -2 3 0\n-1 2 3 0\n".as_bytes();
    let outcome = confined.pipe(formula, &format!("sat solve --threads {}", usize::MAX));
    if outcome != confined.pipe(formula, "sat solve") {
        outcome.assert_error("not enough memory");
    }
}
