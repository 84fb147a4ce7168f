//! `astragal sat`, as a competition's scripts would use it.

mod support;

use std::io::Write;

use astragal_rng::DefaultRng;
use astragal_sat::{
    Assignment, Formula,
    dimacs::{self, Format},
    generate,
};
use flate2::{Compression, write::GzEncoder};

use support::Folder;

/// A folder with uniform 3-SAT in `formula.cnf`.
fn folder_with(variables: usize, clauses: usize) -> (Folder, Formula) {
    let formula = generate::uniform(&mut DefaultRng::new(1), variables, clauses, 3).unwrap();
    let folder = Folder::new();
    folder.write("formula.cnf", dimacs::display(&formula, Format::Cnf).to_string());
    (folder, formula)
}

fn lines<'a>(output: &'a str, kind: &'a str) -> impl Iterator<Item = &'a str> {
    output.lines().filter_map(move |line| line.strip_prefix(kind))
}

/// Checks that the `o` lines fall, and that the one `v` line has the cost of the last.
#[track_caller]
fn assert_bits_match_cost(output: &str, formula: &Formula) {
    let costs: Vec<u64> = lines(output, "o ").map(|cost| cost.parse().unwrap()).collect();
    assert!(costs.is_sorted_by(|before, after| before > after));
    let [bits] = lines(output, "v ").collect::<Vec<_>>()[..] else { panic!("{output}") };
    let assignment: Assignment = bits.bytes().map(|bit| bit == b'1').collect();
    assert_eq!(assignment.variables(), formula.variables());
    assert_eq!(Some(&formula.evaluate(&assignment).cost), costs.last());
    assert!(lines(output, "s ").eq(["SATISFIABLE"]));
}

#[test]
fn a_model_is_printed_on_short_lines_that_end_in_zero() {
    let (folder, formula) = folder_with(3000, 6000);
    for algorithm in ["auto", "probsat", "walksat", "clause-weighting", "papadimitriou"] {
        let outcome = folder.run(&format!("sat solve formula.cnf --algorithm {algorithm}"));
        assert_eq!(outcome.code, 10);
        assert!(lines(&outcome.stdout, "s ").eq(["SATISFIABLE"]));
        assert!(outcome.stdout.lines().all(|line| line.len() <= 78));
        let words = lines(&outcome.stdout, "v ").flat_map(|line| line.split(' '));
        let literals: Vec<i32> = words.map(|word| word.parse().unwrap()).collect();
        assert!(literals.iter().map(|literal| literal.abs()).eq((1..=3000).chain([0])));
        assert!(formula.is_satisfied_by(&literals.iter().map(|&literal| literal > 0).collect()));
    }
}

#[test]
fn each_verdict_has_its_lines_and_exit_code() {
    let clash = "h -1 -2 0\n5 1 0\n3 2 0\n";
    for (command, input, code, stdout) in [
        ("solve", "p cnf 2 2\n-1 0\n1 2 0\n%\n0\n", 10, "s SATISFIABLE\nv -1 2 0\n"),
        ("solve -", "p cnf 0 0\n", 10, "s SATISFIABLE\nv 0\n"),
        ("solve", "p cnf 2 4\n1 2 0 1 -2 0 -1 2 0 -1 -2 0", 20, "s UNSATISFIABLE\n"),
        ("max --time-limit 0", clash, 30, "o 3\ns OPTIMUM FOUND\nv 10\n"),
        ("max --flip-limit 0", clash, 10, "o 3\ns SATISFIABLE\nv 10\n"),
        ("max", "h 1 0\n4 -1 0\n6.0 -1 0\n", 30, "o 10\ns OPTIMUM FOUND\nv 1\n"),
        ("max", "h 1 0\nh -1 0\n", 20, "s UNSATISFIABLE\n"),
        ("max", "p wcnf 0 0", 30, "o 0\ns OPTIMUM FOUND\nv \n"),
    ] {
        let outcome = Folder::new().pipe(input, &format!("sat {command}"));
        assert_eq!((outcome.code, &*outcome.stdout, &*outcome.stderr), (code, stdout, ""));
    }
}

#[test]
fn at_a_limit_solve_is_unknown_and_max_has_its_best() {
    let (folder, formula) = folder_with(2000, 20_000);
    for limit in ["--time-limit 0.05", "--time-limit 0 --flip-limit 5000 --threads 2"] {
        assert_eq!(folder.run(&format!("sat solve formula.cnf {limit}")).success(), "s UNKNOWN\n");
        let outcome = folder.run(&format!("sat max formula.cnf {limit}"));
        assert_eq!(outcome.code, 10);
        assert_bits_match_cost(&outcome.stdout, &formula);
    }
}

#[test]
fn the_seed_decides_the_model_and_the_threads_do_not() {
    let (folder, _) = folder_with(300, 1100);
    let model = |options| folder.run(&format!("sat solve formula.cnf {options}")).stdout;
    assert_eq!(model("--seed 5"), model("--seed 5 --threads 3"));
    assert_ne!(model("--seed 5"), model("--seed 6"));
}

#[test]
fn approx_states_what_is_guaranteed_and_what_is_reached() {
    let (folder, formula) = folder_with(200, 2001);
    let output = folder.run("sat approx formula.cnf").stdout;
    assert_bits_match_cost(&output, &formula);
    let number = |kind| lines(&output, kind).next().unwrap().parse::<u64>().unwrap();
    assert_eq!(number("c guaranteed weight "), 1751);
    assert_eq!(number("c reached weight "), 2001 - number("o "));

    let broken = folder.pipe("h 1 0\nh -1 0\n2 1 0\n", "sat approx").success();
    let expected = "c a hard clause counts as 3\nc guaranteed weight 4\nc reached weight 5\n\
                    c broken hard clauses 1\ns UNKNOWN\n";
    assert_eq!(broken, expected);
}

#[test]
fn packed_and_recoded_files_give_the_same_answer() {
    let folder = Folder::new();
    let text = b"p cnf 3 2\n1 -2 0\n2 3 -1 0\n";
    // The same text, as liblzma packs it.
    let xz = b"\xfd7zXZ\0\0\x04\xe6\xd6\xb4F\x02\0!\x01\x16\0\0\0t/\xe5\xa3\x01\0\x19p\x20cnf\
        \x203\x202\n1\x20-2\x200\n2\x203\x20-1\x200\n\0\0\0%\x19g\x87\x1b\x9a{\xee\0\
        \x012\x1a\x20\x18\x940\x1f\xb6\xf3}\x01\0\0\0\0\x04YZ";
    let mut gzip = GzEncoder::new(Vec::new(), Compression::fast());
    gzip.write_all(text).unwrap();
    let utf16 = [0xff, 0xfe].into_iter().chain(text.iter().flat_map(|&byte| [byte, 0])).collect();
    let expected = folder.pipe(text, "sat approx");
    assert_eq!(expected.code, 30);
    for variant in [gzip.finish().unwrap(), xz.to_vec(), utf16] {
        assert_eq!(folder.pipe(variant, "sat approx"), expected);
    }
}

#[test]
fn a_lone_zero_or_a_low_top_comes_with_a_warning() {
    for (command, input, code, stdout, warning) in [
        ("solve", "p cnf 2 2\n1 2 0\n-2 0\n0\n", 10, "s SATISFIABLE\nv 1 -2 0\n", "0 on line 4"),
        ("solve", "p cnf 2 2\n1 2 0\n0\n", 20, "s UNSATISFIABLE\n", "line 3 has an empty clause"),
        ("max", "h 1 0\n4 -1 0\n6 0\n", 30, "o 10\ns OPTIMUM FOUND\nv 1\n", "line 3 has an empty"),
        ("max", "p wcnf 1 2 1\n1 1 0\n2 -1 0\n", 20, "s UNSATISFIABLE\n", "header's top is 1"),
    ] {
        let outcome = Folder::new().pipe(input, &format!("sat {command}"));
        assert_eq!((outcome.code, &*outcome.stdout), (code, stdout));
        assert!(outcome.stderr.lines().count() == 1 && outcome.stderr.contains(warning), "{input}");
    }
}

#[test]
fn a_header_that_miscounts_is_a_warning_with_both_counts() {
    let outcome = Folder::new().pipe("p cnf 1 1\n1 0\n-1 0\n", "sat solve");
    assert_eq!(outcome.code, 20);
    assert!(outcome.stderr.contains("declares 1 clauses, and there are 2"), "{outcome:?}");
}

#[test]
fn errors_name_the_file_the_line_and_the_cause() {
    let folder = Folder::new();
    for (command, text, cause) in [
        ("solve", "p cnf 3 5\n1 2 0\n-1 3", "bad, line 3: the text ends inside a clause"),
        ("solve", "p cnf 2147483648 1\n1 0\n", "bad, line 1: more than 268435456 variables"),
        ("solve", "p wcnf 1 1\n1 1 0\n", "use `sat max`"),
        ("max", "18446744073709551614 1 0\n2 -1 0\n", "bad, line 2: the weights"),
        ("max --time-limit -1", "", "expected a number of seconds"),
        ("max --time-limit nan", "", "expected a number of seconds"),
    ] {
        folder.write("bad", text);
        folder.run(&format!("sat {command} bad")).assert_error(cause);
    }
    folder.run("sat solve missing.cnf").assert_error("missing.cnf");
}

#[cfg(unix)]
fn send(signal: &str, child: &std::process::Child) {
    let kill = format!("kill -s {signal} {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

#[cfg(unix)]
#[test]
fn a_signal_ends_max_with_the_best_so_far() {
    use std::io::{BufRead, BufReader, Read};

    let (folder, formula) = folder_with(200, 2000);
    for signal in ["TERM", "INT"] {
        let mut child = folder.command("sat max formula.cnf --time-limit 0").spawn().unwrap();
        let mut stdout = BufReader::new(child.stdout.take().unwrap());
        let mut output = String::new();
        stdout.read_line(&mut output).unwrap();
        send(signal, &child);
        stdout.read_to_string(&mut output).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(10));
        assert_bits_match_cost(&output, &formula);
    }
}

#[cfg(unix)]
#[test]
fn a_signal_ends_solve_while_it_prints_a_long_model() {
    use std::{
        io::{self, Read},
        os::unix::process::ExitStatusExt,
    };

    let folder = Folder::new();
    folder.write("wide.cnf", "p cnf 1000000 1\n1000000 0\n");
    let mut child = folder.command("sat solve wide.cnf").spawn().unwrap();
    let mut stdout = child.stdout.take().unwrap();
    stdout.read_exact(&mut [0]).unwrap();
    send("INT", &child);
    io::copy(&mut stdout, &mut io::sink()).unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(2));
}

#[test]
fn the_time_limit_ends_solve_while_its_input_stalls() {
    let folder = Folder::new();
    for head in ["", "p cnf 2 2\n1 2 0\n-1"] {
        let mut child = folder.command("sat solve --time-limit 0.01").spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        // On a busy machine the command may have ended by now.
        let _ = stdin.write_all(head.as_bytes());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stdout[..]), (Some(0), &b"s UNKNOWN\n"[..]));
    }
}

#[test]
fn a_closed_pipe_ends_a_search_without_a_limit() {
    let (folder, _) = folder_with(200, 2000);
    let mut child = folder.command("sat max --time-limit 0").spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(&folder.read("formula.cnf")).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(10), vec![]));
}

#[test]
fn a_refutation_comes_with_a_proof_in_the_format_of_its_name() {
    let (folder, _) = folder_with(100, 600);
    for (name, zeros) in [("proof.drat", 1), ("proof", 1), ("proof.lrat", 2)] {
        let outcome = folder.run(&format!("sat solve formula.cnf --proof {name}"));
        assert_eq!((outcome.code, &*outcome.stdout), (20, "s UNSATISFIABLE\n"));
        let text = String::from_utf8(folder.read(name)).unwrap();
        let last = text.lines().last().unwrap();
        assert_eq!(last.split(' ').filter(|&word| word == "0").count(), zeros);
        let checked = folder.run(&format!("sat check formula.cnf --proof {name}"));
        assert_eq!(checked.success(), "s VERIFIED\n");
    }
}

#[test]
fn a_proof_replaces_no_file_unless_there_is_an_answer() {
    let (folder, _) = folder_with(100, 600);
    folder.write("old", "kept");
    let outcome = folder.run("sat solve formula.cnf --proof old --flip-limit 10");
    assert_eq!(outcome.success(), "s UNKNOWN\n");
    assert_eq!(folder.read("old"), b"kept");
    folder.run("sat solve formula.cnf --proof formula.cnf").assert_error("replace the formula");
    folder.run("sat solve formula.cnf --proof missing/proof").assert_error("cannot write");
    folder.run("sat solve formula.cnf --proof -").assert_error("takes a file");
    folder.run("sat solve formula.cnf --proof p.lrat.gz").assert_error("leave off .gz");
}

#[cfg(unix)]
#[test]
fn a_proof_does_not_replace_the_file_that_takes_the_answer() {
    let (folder, _) = folder_with(100, 600);
    for name in ["/dev/stdout", "answer"] {
        let arguments = format!("sat solve formula.cnf --proof {name}");
        let command = folder.command_after("exec >answer", &arguments);
        support::Outcome::of(command, std::io::empty()).assert_error("a file of its own");
    }
    let piped = folder.run("sat solve formula.cnf --proof /dev/stdout");
    assert!(piped.stdout.ends_with("\n0\ns UNSATISFIABLE\n"));
}

#[cfg(unix)]
#[test]
fn a_proof_streams_to_a_checker_through_a_named_pipe() {
    let (folder, _) = folder_with(100, 600);
    let mut solve = folder.command("sat solve formula.cnf --proof pipe");
    let pipe = solve.get_current_dir().unwrap().join("pipe");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let solver = solve.spawn().unwrap();
    let proof = std::fs::read(pipe).unwrap();
    assert_eq!(solver.wait_with_output().unwrap().status.code(), Some(20));
    assert_eq!(folder.pipe(proof, "sat check formula.cnf --proof -").success(), "s VERIFIED\n");
}
