//! `cargo xtask sanitize`: the unit and integration tests under AddressSanitizer.

use anyhow::Result;

use crate::workspace::{self, Package, cargo};

/// With a target named, the flags do not reach build scripts and macros, which could not take them.
const TARGET: &str = "x86_64-unknown-linux-gnu";
/// This test of the command runs under `ulimit -v`, and the sanitizer reserves terabytes of addresses.
const LEFT_OUT: &str = "limits";

#[derive(clap::Args)]
pub struct Options {
    /// Only this crate, such as `bloom`, or `astragal` for the command
    #[arg(value_name = "CRATE")]
    only: Option<String>,
}

pub fn run(options: &Options) -> Result<()> {
    let packages = workspace::packages()?;
    let wanted = workspace::published(&packages, options.only.as_deref())?;
    // Cargo picks tests by name in all of its packages, and libraries have a test of that name too.
    let (libraries, command): (Vec<_>, _) =
        wanted.into_iter().partition(|package| package.is_library());
    let libraries = test(&libraries, ["--tests".into()]);

    let targets = command.iter().flat_map(|package| &package.targets);
    let tests = targets.filter(|target| target.kind == ["test"] && target.name != LEFT_OUT);
    let tests = tests.map(|target| format!("--test={}", target.name));
    libraries.and(test(&command, tests.chain(["--bins".into()])))
}

fn test(packages: &[&Package], tests: impl IntoIterator<Item = String>) -> Result<()> {
    if packages.is_empty() {
        return Ok(());
    }
    let mut command = cargo("test --locked --no-fail-fast --all-features --target");
    command.arg(TARGET).arg("--target-dir").arg(workspace::target().join("sanitize"));
    command.args(packages.iter().flat_map(|package| ["-p", &package.name])).args(tests);
    // The sanitizers are unstable flags, though the pinned toolchain ships their runtime.
    command.env("RUSTC_BOOTSTRAP", "1").env("RUSTFLAGS", "-Zsanitizer=address");
    command.env("CARGO_PROFILE_DEV_DEBUG", "line-tables-only");
    // Tests ask for more memory than there is, and expect an error where the sanitizer would abort.
    // One cuts a mapped file short, and expects the command to handle the signal.
    workspace::run(command.env("ASAN_OPTIONS", "allocator_may_return_null=1:handle_sigbus=0"))
}
