//! `astragal sat check`.

mod support;

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use support::Folder;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("yes.cnf", "p cnf 3 2\n1 2 0\n-1 3 0\n");
    folder.write("no.cnf", "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n");
    folder.write("max.wcnf", "h -1 -2 0\n5 1 0\n3 2 0\n");
    folder.write("max.txt", "p wcnf 2 3 9\n9 -1 -2 0\n5 1 0\n3 2 0\n");
    folder
}

/// Asserts that a check fails for `reason`, or holds if that is empty.
#[track_caller]
fn assert_verdict(folder: &Folder, arguments: &str, input: impl AsRef<[u8]>, reason: &str) {
    let outcome = folder.pipe(input, &format!("sat check {arguments}"));
    let expected = match reason {
        "" => (0, "s VERIFIED\n".into(), String::new()),
        _ => (1, format!("c {reason}\ns NOT VERIFIED\n"), String::new()),
    };
    assert_eq!((outcome.code, outcome.stdout, outcome.stderr), expected);
}

#[test]
fn a_model_needs_a_true_literal_in_each_clause() {
    let folder = folder();
    for (output, reason) in [
        (&*folder.run("sat solve yes.cnf").stdout, ""),
        ("c banner\r\nc\r\ns SATISFIABLE\r\nv 3 1\r\nv -2 0\r\nc exit 10\r\n", ""),
        ("SAT\n-1 2 -3 0\n", ""),
        ("v 3 2 2 2000000000 0", ""),
        ("v 1 2 -3 0", "clause 2 has no true literal: -1 3 0"),
        ("v -1 0", "clause 1 has no true literal: 1 2 0; variable 2 has no value"),
        ("v 1 3 -1 0", "the model has both 1 and -1"),
        ("s SATISFIABLE\n", "the output has no model"),
        ("UNSAT\n", "the output says UNSAT, so it has no model to check"),
        ("s UNKNOWN\nv 1 3 0", "the output says UNKNOWN, so it has no model to check"),
    ] {
        assert_verdict(&folder, "yes.cnf --model -", output, reason);
    }
}

#[test]
fn an_assignment_of_a_weighted_formula_costs_what_its_last_o_line_says() {
    let folder = folder();
    for (output, reason) in [
        (&*folder.run("sat approx max.wcnf").stdout, ""),
        ("o 8\no 5\ns SATISFIABLE\nv 01\n", ""),
        ("o 3\nv 1 -2\n", ""),
        ("o 3\no 5\nv 10\n", "the last `o` line says 5, and the model costs 3"),
        ("o 0\nv 11\n", "hard clause 1 has no true literal: -1 -2 0"),
        ("o 8\nv 0\n", "clause 3 has no true literal: 2 0; variable 2 has no value"),
    ] {
        assert_verdict(&folder, "max.wcnf --model -", output, reason);
        assert_verdict(&folder, "max.txt --model -", output, reason);
    }
    assert_verdict(
        &folder,
        "max.wcnf --model -",
        "v 10",
        "there is no `o` line, and the model costs 3",
    );
    let remark = "c that no model costs less is not checked\ns VERIFIED\n";
    let best = folder.run("sat max max.wcnf").stdout;
    assert_eq!(folder.pipe(best, "sat check max.wcnf --model -").success(), remark);
}

#[test]
fn a_line_of_values_may_be_longer_than_any_other() {
    let (folder, padding) = (folder(), " ".repeat(17 << 20));
    let output = format!("o 3\nv 1{padding}-2\n");
    assert_verdict(&folder, "max.wcnf --model -", output, "");
}

#[test]
fn a_proof_is_told_by_its_name_or_its_content() {
    let folder = folder();
    let proofs: [&[u8]; 6] = [
        b"1 0\nd 1 2 0\n0\n",
        b"1 0 0\n",
        b"a\x02\0a\0",
        b"c hints\n5 1 0 1 2 0\n6 0 5 3 4 0\n",
        b"4 d 0\n5 1 0 1 2 0\n6 0 5 3 4 0\n",
        b"a\x0a\x02\0\x02\x04\0a\x0c\0\x0a\x06\x08\0",
    ];
    for proof in proofs {
        assert_verdict(&folder, "no.cnf --proof -", proof, "");
    }
    let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
    packed.write_all(b"5 1 0\n1 2 0\n6 0\n5 3 4 0\n").unwrap();
    folder.write("proof.lrat.gz", packed.finish().unwrap());
    assert_verdict(&folder, "no.cnf --proof proof.lrat.gz", "", "");
}

#[test]
fn a_wrong_proof_is_refused_with_its_line() {
    let folder = folder();
    let neither = "the lemma follows neither by unit propagation nor by RAT on its first literal";
    for (proof, reason) in [
        ("d 1 2 0\n1 0\n", &*format!("line 2: {neither}")),
        ("a\0", &format!("step 1: {neither}")),
        ("5 1 0 1 2 0\n6 0 5 3 0\n", "line 2: the hints end without a conflict"),
        ("", "line 1: the proof ends without the empty clause"),
        ("1", "line 1: the proof ends inside a lemma or a deletion"),
    ] {
        assert_verdict(&folder, "no.cnf --proof -", proof, &format!("the proof fails at {reason}"));
    }
}

#[test]
fn what_cannot_be_read_is_an_error() {
    let folder = folder();
    for (arguments, input, cause) in [
        ("no.cnf", "", "--model"),
        ("no.cnf --model - --proof -", "", "cannot be used with"),
        ("- --proof -", "", "standard input cannot be both"),
        ("no.cnf --proof missing", "", "missing: "),
        (
            "no.cnf --proof no.cnf",
            "",
            "no.cnf, line 1: expected a literal, found \"p\" (read as DRAT)",
        ),
        ("max.wcnf --proof -", "", "proofs are about CNF"),
        ("max.txt --model -", "v 1 -2 0", "has no `o` line"),
        ("yes.cnf --model -", "c\rv 1 x 0", "line 2: expected a literal, found \"x\""),
        ("yes.cnf --model -", "v -2147483648", "line 1: expected a literal"),
        ("yes.cnf --model -", "o -1", "line 1: expected a cost"),
        ("yes.cnf --model yes.cnf", "", "line 1: expected a solver's `s`, `v`, `o` or `c` line"),
    ] {
        folder.pipe(input, &format!("sat check {arguments}")).assert_error(cause);
    }
}
