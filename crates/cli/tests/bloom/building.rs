//! `build`.

use astragal_bloom::{BloomFilter, RibbonFilter};

use crate::{
    FOREIGN, KINDS, json, lines,
    support::{Folder, Outcome},
};

#[test]
fn every_kind_holds_its_keys_and_keeps_its_rate() {
    let folder = Folder::new();
    folder.write("keys", lines("key", 0..5000));
    for kind in KINDS {
        folder.run(&format!("bloom build keys -o f --kind {kind} --fpp 1% --seed 9")).success();
        assert_eq!(folder.run("bloom query f keys -c").success(), "5000\n");
        let hits = folder.pipe(lines("other", 0..50_000), "bloom query f -c").success();
        // Five standard deviations above 1%.
        assert!(hits.trim().parse::<u32>().unwrap() < 612, "{kind}: {hits}");
        let info = json(&folder, "info f");
        assert_eq!(
            (&info["kind"], &info["seed"], &info["capacity"]),
            (&kind.into(), &9.into(), &5000.into())
        );
        assert!(info["estimated_rate"].as_f64().unwrap() <= 0.01);
        assert_eq!(info["bytes"], folder.read("f").len());
    }
}

#[test]
fn the_file_is_the_one_that_the_library_builds() {
    let folder = Folder::new();
    folder.pipe("apple\npear\n", "bloom build -o f").success();
    assert_eq!(
        folder.read("f"),
        BloomFilter::from_keys(&["apple", "pear"], 0.01).unwrap().to_bytes()
    );
}

#[test]
fn a_pipe_sizes_itself_as_a_file_does() {
    let folder = Folder::new();
    // Long enough to go from memory to a temporary file.
    let list = lines(&"x".repeat(1000), 0..20_000).replace("7\n", "7\r\n\r\n");
    folder.write("keys", &list);
    folder.write("more", "last");
    folder.run("bloom build keys more -o file").success();
    folder.pipe(&list, "bloom build - more -o pipe").success();
    assert_eq!(folder.read("pipe"), folder.read("file"));
    assert_eq!(json(&folder, "info pipe")["capacity"], 20_001);
}

#[test]
fn an_empty_list_gives_a_filter_that_holds_nothing() {
    let folder = Folder::new();
    for kind in KINDS.into_iter().chain(["blocked --capacity 100"]) {
        let outcome = folder.run(&format!("bloom build -o f --kind {kind}"));
        assert!(outcome.code == 0 && outcome.stderr.contains("no keys"), "{outcome:?}");
        assert_eq!(folder.pipe(lines("", 0..5000), "bloom query f").code, 1);
    }
}

#[test]
fn too_many_keys_draw_a_warning_with_the_real_rate_and_none_is_lost() {
    let folder = Folder::new();
    folder.write("keys", lines("key", 0..3000));
    let outcome = folder.run("bloom build keys -o f --capacity 1000");
    let rate = json(&folder, "info f")["estimated_rate"].as_f64().unwrap();
    let expected =
        format!("3000 lines exceed the capacity of 1000: the false-positive rate is {rate:.4}");
    assert!(outcome.code == 0 && rate > 0.1, "{outcome:?}");
    assert!(outcome.stderr.contains(expected.trim_end_matches('0')), "{outcome:?}");
    assert_eq!(folder.run("bloom query f keys -c").success(), "3000\n");
    assert!(folder.run("bloom build keys -o f --capacity 2999").stderr.contains("exceed"));

    folder.run("bloom build keys keys -o f --capacity 3000").success();
    // At a high rate, so many keys are taken for repeats that their count stays under the capacity.
    let warning =
        folder.run("bloom build keys keys -o f --capacity 2800 --fpp 0.3 --kind classic").stderr;
    assert!(warning.contains("6000 lines, with about "), "{warning}");
    folder.run("bloom build keys -o f --capacity 10 --kind scalable").success();
}

#[test]
fn a_foreign_filter_holds_text_or_integers() {
    let folder = Folder::new();
    folder.write("keys", lines("", -500..500));
    for (build, keys) in FOREIGN.into_iter().flat_map(|build| [(build, "text"), (build, "i64")]) {
        folder.run(&format!("bloom build keys -o f --format {build} --keys {keys}")).success();
        let format = build.split(' ').next().unwrap();
        let query = format!("bloom query f keys -c --format {format} --keys {keys}");
        assert_eq!(folder.run(&query).success(), "1000\n");
        let info = json(&folder, &format!("info f --format {format}"));
        assert!((950..1050).contains(&info["estimated_keys"].as_u64().unwrap()), "{info}");
        assert!(
            info["promised_rate"].is_null() && info["estimated_rate"].as_f64().unwrap() < 0.013
        );
    }
}

#[test]
fn a_foreign_sizing_that_misses_the_rate_draws_a_warning() {
    let outcome = Folder::new().pipe("a\nb\n", "bloom build -o f --format guava --fpp 1e-7");
    assert!(outcome.code == 0 && outcome.stderr.contains("guava's own sizing"), "{outcome:?}");
}

#[test]
fn a_failed_build_names_the_cause_and_leaves_the_old_file() {
    let folder = Folder::new();
    folder.write("f", "old");
    folder.write("keys", "1\n2\nthree\n");
    for (options, cause) in [
        ("--fpp 0", "above 0 and below 1"),
        ("--fpp 1", "above 0 and below 1"),
        ("--fpp -0.1", "above 0 and below 1"),
        ("--fpp NaN", "above 0 and below 1"),
        ("--fpp 1e-300", "the lowest for this filter"),
        ("--fpp 1e-12 --kind fuse", "the lowest for this filter"),
        ("--capacity -1", "whole number"),
        ("--capacity 1.5", "whole number"),
        ("--capacity 18446744073709551615", "cannot make the filter"),
        ("missing", "missing: "),
        ("--keys i64", "keys, line 3: \"three\" is not a decimal integer"),
        ("--keys sha1 --ignore-case", "apply to text"),
        ("--format guava --kind classic", "leave out --kind"),
        ("--format guava --normalize nfc", "cannot record --keys text --normalize nfc"),
        ("--format parquet --seed 1", "no seed"),
        ("--format spark --seed 2147483648", "under 2^31"),
        ("--spark-version 1", "needs --format spark"),
    ] {
        folder.run(&format!("bloom build keys -o f {options}")).assert_error(cause);
        assert_eq!(folder.read("f"), b"old");
    }
    folder.run("bloom build keys -o nowhere/f").assert_error("nowhere/f: cannot write");
    folder.run("bloom build ./f -o f").assert_error("f: the output would replace the keys");
    folder.run("mph build f -o f").assert_error("f: the output would replace the keys");
    let redirected = std::fs::File::open(folder.path("f")).unwrap();
    let output = folder.command("bloom build -o f").stdin(redirected).output().unwrap();
    assert_eq!((output.status.code(), folder.read("f")), (Some(2), b"old".into()));
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn a_cuckoo_filter_takes_repeats_once_and_refuses_to_overflow() {
    let folder = Folder::new();
    folder
        .pipe(lines("key", 0..100).repeat(50), "bloom build -o f --kind cuckoo --capacity 100")
        .success();
    assert_eq!(json(&folder, "info f")["estimated_keys"], 100);
    let before = folder.read("f");
    let outcome =
        folder.pipe(lines("key", 0..1000), "bloom build -o f --kind cuckoo --capacity 100");
    outcome.assert_error("give a --capacity over 100");
    assert_eq!(folder.read("f"), before);
}

#[test]
fn a_ribbon_filter_has_the_same_bytes_for_any_memory_and_threads() {
    let folder = Folder::new();
    let list = lines("", 0..400_000);
    folder.write("keys", &list);
    let expected = RibbonFilter::from_keys(&Vec::from_iter(list.lines()), 0.01).unwrap().to_bytes();
    for options in ["--memory 32M --threads 1", "--memory 1T --threads 3", "--threads 0"] {
        folder.run(&format!("bloom build keys -o f --kind ribbon {options}")).success();
        assert!(folder.read("f") == expected, "{options}");
    }
    folder.run("bloom build keys -o f --kind ribbon --memory 1M").assert_error("at least 32M");
    folder.run("bloom build keys -o f --memory 1G").assert_error("need --kind ribbon");
    let mut command = folder.command("bloom build keys -o f --kind ribbon --memory 32M");
    command.env("TMPDIR", folder.path("missing"));
    Outcome::of(command, &b""[..]).assert_error("set TMPDIR");
}
