//! `astragal search --lines`, beside GNU grep where there is one.

mod support;

use std::{
    fs,
    io::{self, BufRead, BufReader, Read, Write},
    process::{Command, Stdio},
};

use astragal_rng::{DefaultRng, below};
use support::{Folder, Outcome};

const POEM: &str =
    "The cat sat\n\non the mat, the Cat\ncat\nconcatenate cat_s\r\nżółw Żółwik\n-cat-cat-\nthe";
const FLAGS: [&str; 15] = [
    "-n",
    "-b",
    "-o",
    "-w",
    "-x",
    "-v",
    "-c",
    "-l",
    "-L",
    "-q",
    "-m2",
    "-H",
    "--no-filename",
    "-i",
    "--color=always",
];

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("poem", POEM);
    folder.write("other", "dog\n");
    folder.write("empty", "");
    folder.write("binary", "a cat\0cat\ndog\n");
    folder.write("words", "cat\nthe\nŻÓŁW\ncat sat\nat\n");
    fs::create_dir_all(folder.path("tree/branch")).unwrap();
    folder.write("tree/branch/leaf", POEM);
    folder
}

/// GNU grep with `-F` in a UTF-8 locale.
fn grep(folder: &Folder, arguments: &[&str]) -> Command {
    let mut grep = Command::new("grep");
    grep.arg("-F").args(arguments).current_dir(folder.path(""));
    grep.env("LC_ALL", "C.UTF-8").env_remove("GREP_COLORS").env_remove("GREP_COLOR");
    grep.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    grep
}

/// Before 3.5, grep gave `-L` another status and printed its note on binary files as a result.
fn has_gnu_grep() -> bool {
    let printed =
        Command::new("grep").arg("--version").output().map(|it| it.stdout).unwrap_or_default();
    let printed = String::from_utf8_lossy(&printed);
    let minor = printed
        .strip_prefix("grep (GNU grep) 3.")
        .and_then(|rest| rest.lines().next()?.parse().ok());
    let has_it = cfg!(target_os = "linux") && minor.is_some_and(|minor: u32| minor >= 5);
    if !has_it {
        eprintln!("skipped: there is no GNU grep 3.5 or later");
    }
    has_it
}

#[track_caller]
fn assert_same_as_grep(folder: &Folder, arguments: &[&str]) {
    let mut ours = folder.command("search --lines");
    ours.args(arguments);
    let [ours, theirs] =
        [ours, grep(folder, arguments)].map(|command| Outcome::of(command, POEM.as_bytes()));
    let messages =
        |it: &Outcome| it.stderr.lines().filter(|line| !line.contains("warning")).count();
    assert_eq!((ours.code, messages(&ours)), (theirs.code, messages(&theirs)), "{arguments:?}");
    if ours.stdout.len() < 10_000 {
        assert_eq!(ours.stdout, theirs.stdout, "{arguments:?}");
    }
    assert!(ours.stdout == theirs.stdout, "{arguments:?}");
}

#[test]
fn each_pair_of_flags_is_as_in_grep() {
    if !has_gnu_grep() {
        return;
    }
    let folder = folder();
    for (first, second) in FLAGS.iter().flat_map(|&first| FLAGS.map(|second| (first, second))) {
        assert_same_as_grep(&folder, &[first, second, "-f", "words", "poem", "other"]);
    }
}

#[test]
fn random_flags_patterns_and_files_are_as_in_grep() {
    if !has_gnu_grep() {
        return;
    }
    let patterns: [&[&str]; 8] = [
        &["-f", "words"],
        &["-e", "cat"],
        &["-e", "-cat", "-e", "żółw"],
        &["-e", "dog\nthe"],
        &["-e", "absent"],
        &["-e", ""],
        &["-e", "", "-e", "cat"],
        &["-f", "empty"],
    ];
    let files: [&[&str]; 9] = [
        &[],
        &["poem"],
        &["other", "-", "empty"],
        &["missing", "poem"],
        &["binary", "poem"],
        &["-a", "binary"],
        &["tree", "other"],
        &["-r", "tree/"],
        &["-m0", "poem"],
    ];
    let (folder, mut rng) = (folder(), DefaultRng::new(1));
    let mut draw = |bound: usize| below(&mut rng, bound as u64) as usize;
    for _ in 0..500 {
        let flags: Vec<&str> = (0..draw(5)).map(|_| FLAGS[draw(FLAGS.len())]).collect();
        assert_same_as_grep(&folder, &[&flags, patterns[draw(8)], files[draw(9)]].concat());
    }
}

#[test]
fn a_large_file_is_as_in_grep_on_any_number_of_threads() {
    let (folder, mut rng) = (folder(), DefaultRng::new(1));
    let words = ["cat ", "dog ", "a\n", "cattle ", "\n", "bird and fish "];
    let mut text: String = (0..600_000).map(|_| words[below(&mut rng, 6) as usize]).collect();
    // One line spans a whole part, and another starts exactly where one does.
    text.insert_str(1_500_000, &"-".repeat(3_000_000));
    text += &"dog\n".repeat(600_000);
    text.replace_range((6 << 20) - 1..(6 << 20) + 3, "\ncat");
    folder.write("large", text + "the cat");
    for flags in [
        "-nb -e cat",
        "-vc -e cat",
        "-nm150000 -e a -e t",
        "-cx -e a -e d -e o -e g",
        "-onw -e cat",
    ] {
        let printed = |threads: u32| {
            folder.run(&format!("search --lines {flags} large poem large --threads {threads}"))
        };
        assert!(printed(1) == printed(3), "{flags}");
        if has_gnu_grep() {
            assert_same_as_grep(&folder, &flags.split(' ').chain(["large"]).collect::<Vec<_>>());
        }
    }
}

#[test]
fn lines_are_printed_with_their_numbers_and_matches() {
    let folder = folder();
    let printed = |flags: &str| folder.run(&format!("search --lines {flags}")).success();
    assert_eq!(printed("-nw -e cat poem"), "1:The cat sat\n4:cat\n7:-cat-cat-\n");
    assert_eq!(printed("-obi -e ŻÓŁW poem"), "56:żółw\n64:Żółw\n");
    assert_eq!(printed("-x --color=always -e cat poem"), "\x1b[01;31m\x1b[Kcat\x1b[m\x1b[K\n");
    assert_eq!(printed("-rl -e cat"), "binary\npoem\ntree/branch/leaf\nwords\n");
    folder.run("search -n -e cat poem").assert_error("--lines");
    assert!(folder.run("search -h").success().contains("Usage:"));
}

#[cfg(unix)]
#[test]
fn a_link_inside_a_folder_is_not_followed() {
    let folder = folder();
    std::os::unix::fs::symlink("..", folder.path("tree/up")).unwrap();
    assert_eq!(folder.run("search --lines -rl -e cat tree").success(), "tree/branch/leaf\n");
}

#[test]
fn utf16_with_a_mark_gives_the_clean_lines() {
    let folder = folder();
    let clean = folder.run("search --lines -ni -f words poem").success();
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let wide: Vec<u8> = format!("\u{feff}{POEM}").encode_utf16().flat_map(order).collect();
        folder.write("wide", &wide);
        assert_eq!(folder.run("search --lines -ni -f words wide").success(), clean);
        assert_eq!(folder.pipe(&wide, "search --lines -ni -f words").success(), clean);
    }
}

#[test]
fn a_file_is_binary_from_its_first_zero_or_wholly_if_that_comes_early() {
    let folder = folder();
    folder.write("late", "cat\n".to_owned() + &"\n".repeat(200_000) + "cat\ndog\0cat\n");
    for (file, lines) in [("binary", ""), ("late", "cat\ncat\n")] {
        let outcome = folder.run(&format!("search --lines -e cat {file}"));
        let note = format!("astragal: {file}: binary file matches\n");
        assert_eq!((outcome.code, outcome.stdout.as_str(), outcome.stderr), (0, lines, note));
    }
}

#[test]
fn a_zero_in_a_large_file_ends_a_line_wherever_the_parts_are_cut() {
    let folder = folder();
    for zero in [10, 1_000_003, (2 << 20) - 1, (2 << 20) + 3] {
        let mut text = b"a catcat\n".repeat(700_000);
        let whole = zero / 9;
        text[zero] = 0;
        folder.write("large", &text);
        let halves = text[9 * whole..][..9].split(|&byte| byte == 0);
        let own = halves.filter(|half| half.windows(3).any(|it| it == b"cat")).count();
        for threads in [1, 2] {
            let search = format!("search --lines -e cat large --threads {threads}");
            let count = folder.run(&format!("{search} -c")).success();
            assert_eq!(count, format!("{}\n", 699_999 + own), "{zero}, {threads}");
            let printed = folder.run(&search).stdout.lines().count();
            assert_eq!(printed, if zero == 10 { 0 } else { whole }, "{zero}, {threads}");
        }
    }
}

#[test]
fn an_endless_input_ends_at_the_answer_or_at_the_longest_line() {
    let folder = folder();
    let run = |flags: &str, head: &[u8], rest: u8| {
        Outcome::of(
            folder.command(&format!("search --lines -e cat {flags}")),
            head.chain(io::repeat(rest)),
        )
    };
    assert_eq!(run("-q", b"cat", b'\n').success(), "");
    assert_eq!(run("-m1", b"cat", b'\n').success(), "cat\n");
    run("", b"dog\n", b'x').assert_error("the line at byte 4 is longer than 16 MiB");
}

#[test]
fn a_line_is_printed_before_the_input_ends() {
    let folder = folder();
    let mut child = folder.command("search --lines -n -e cat").spawn().unwrap();
    let (mut stdin, mut stdout) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    for number in [2, 4] {
        let mut line = String::new();
        stdin.write_all(b"dog\ncat\n").and_then(|()| stdout.read_line(&mut line)).unwrap();
        assert_eq!(line, format!("{number}:cat\n"));
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

/// The command cannot get past its first part, which is mapped, until its output is read.
#[cfg(target_os = "linux")]
#[test]
fn a_mapped_file_that_is_cut_short_is_an_error() {
    use std::io::Read;

    let folder = Folder::new();
    folder.write("large", "a line\n".repeat(1 << 20));
    let mut child = folder.command("search --lines --threads 1 -e line large").spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    folder.write("large", "");
    let output = child.wait_with_output().unwrap();
    let message = b"astragal: a file was cut short while it was being searched\n";
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(2), &message[..]));
}
