//! `cargo xtask fuzz`: each target of fuzz/ under libFuzzer and AddressSanitizer.

use std::{fs, process::Command};

use anyhow::{Context, Result, ensure};

use crate::workspace::{self, cargo};

struct Target {
    name: &'static str,
    /// Where the search starts: folders of the workspace, and texts.
    folders: &'static [&'static str],
    texts: &'static [&'static [u8]],
}

const TARGETS: [Target; 12] = [
    Target {
        name: "frame",
        folders: &["crates/bloom/tests/fixtures", "crates/perfect-hash/tests/fixtures"],
        texts: &[],
    },
    Target { name: "tables", folders: &["crates/perfect-hash/tests/fixtures"], texts: &[] },
    Target { name: "patterns", folders: &["crates/strings/tests/fixtures"], texts: &[] },
    Target { name: "foreign", folders: &["crates/bloom/tests/fixtures/foreign"], texts: &[] },
    Target { name: "parquet_file", folders: &["crates/bloom/tests/fixtures/foreign"], texts: &[] },
    Target {
        name: "dimacs",
        folders: &[],
        texts: &[
            b"c note\r\np cnf 3 2\r\n1 -2 3 0\r\n-1\t2147483647\n0\n%\n0\n",
            b"p wcnf 2 3 10\n10 1 2 0\n3 -1 0\n4 -2",
            b"\xef\xbb\xbfh 1 2 0\n9223372036854775807 -1 0\n",
        ],
    },
    Target {
        name: "proof",
        folders: &[],
        texts: &[
            b"c note\r\n1 2 0\nd 3 2 1 0\n9 -1 0\n1 0\n2 0\n0\n",
            b"a\x02\x04\0d\x06\x04\x02\0a\x02\0a\x04\0a\0",
            b"9 1 2 0 1 5 0\n9 d 1 0\n10 9 0 0\n11 1 0 9 3 7 0\n12 -9 1 0 -10 11 0\n",
        ],
    },
    Target {
        name: "lines",
        folders: &["crates/cli/data", "crates/cli/tests/fixtures/packed"],
        texts: &[
            b"\xef\xbb\xbfa\r\n\r\nb\rcaf\xe9",
            b"\xff\xfea\0\r\0\n\0\x3d\xd8\xb2\xdf",
            b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x4b\xe4\x02\0\x07\xa1\xea\xdd\x02\0\0\0",
        ],
    },
    Target {
        name: "numbers",
        folders: &[],
        texts: &[b"+0x00_fF", b"340282366920938463463374607431768211456", b"(10^71-1)/9 + 3!*2**5"],
    },
    Target {
        name: "values",
        folders: &[],
        texts: &[
            b"-12.50e-1",
            b"1.5GiB",
            b"2024-02-29T13:45:00.5+01:00",
            b"{123e4567-e89b-12d3-a456-426614174000}",
            b"0018A45C4D1DEF81644B54AB7F969B88D65:1,352",
        ],
    },
    Target {
        name: "claim",
        folders: &[],
        texts: &[
            b"c note\r\ns SATISFIABLE\nv 1 -2\nv 3 0\n",
            b"o 7\ns OPTIMUM FOUND\nv 0110",
            b"SAT\n-1 2 0",
        ],
    },
    Target {
        name: "certificate",
        folders: &["crates/number-theory/tests/fixtures"],
        texts: &[b"pocklington 1\n11\n23 2\n47 2\n"],
    },
];

#[derive(clap::Args)]
pub struct Options {
    /// Only these, by their names in fuzz/src
    #[arg(value_name = "TARGET")]
    only: Vec<String>,
    /// How long each target runs
    #[arg(long, default_value_t = 600)]
    seconds: u32,
}

pub fn run(options: &Options) -> Result<()> {
    for name in &options.only {
        ensure!(
            TARGETS.iter().any(|target| target.name == name),
            "there is no target called {name}"
        );
    }
    let tools = workspace::target().join("tools");
    let program = tools.join("bin/cargo-fuzz");
    if !program.exists() {
        workspace::run(cargo("install --locked --debug cargo-fuzz --root").arg(&tools))?;
    }
    let is_wanted = |target: &&Target| {
        options.only.is_empty() || options.only.iter().any(|name| name == target.name)
    };
    for target in TARGETS.iter().filter(is_wanted) {
        let folder = workspace::target().join("fuzz");
        let corpus = folder.join("corpus").join(target.name);
        fs::create_dir_all(&corpus)?;
        for (index, text) in target.texts.iter().enumerate() {
            fs::write(corpus.join(format!("start-{index}")), text)?;
        }
        let mut command = Command::new(&program);
        // The sanitizers are unstable flags, though the pinned toolchain ships their runtime.
        command.current_dir(workspace::root()).env("RUSTC_BOOTSTRAP", "1");
        command.args([
            "fuzz",
            "run",
            "--codegen-units=16",
            "--features=libfuzzer-sys/link_libfuzzer",
        ]);
        command.arg("--target-dir").arg(&folder).arg(target.name).arg(corpus).args(target.folders);
        command.args(["--", "-timeout=10", "-verbosity=0", "-print_final_stats=1"]);
        command.arg(format!("-max_total_time={}", options.seconds));
        workspace::run(&mut command)
            .context("a finding is kept in fuzz/artifacts; building needs g++")?;
    }
    Ok(())
}
