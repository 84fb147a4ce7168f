//! `cargo xtask ci`: everything that a change must pass, quickest first.

use anyhow::Result;

use crate::{
    dependency_rule, docs, layers, metadata,
    workspace::{self, Package, cargo},
};

/// The suites of benchmarks whose peers are also what tests compare against.
const TESTED_SUITES: [&str; 2] = ["astragal-benches/rng", "astragal-benches/strings"];

pub fn run() -> Result<()> {
    // Most runs start from nothing, and then incremental compilation only costs time.
    let step = |arguments: &str| workspace::run(cargo(arguments).env("CARGO_INCREMENTAL", "0"));
    let packages = workspace::packages()?;

    step("fmt --all --check")?;
    dependency_rule::check(&packages)?;
    layers::run(&layers::Options::default())?;
    metadata::check(&packages)?;
    step("clippy --locked --workspace --all-targets --all-features -- -D warnings")?;
    for package in packages.iter().filter(|package| package.is_library()) {
        step(&format!("clippy --locked -p {} --no-default-features -- -D warnings", package.name))?;
    }
    docs::run(&docs::Options { check: true })?;
    // One choice of packages and features for all tests, so that each library is compiled once.
    let tested = tested(&packages);
    step(&format!("test --locked --tests {tested}"))?;
    step(&format!("test --locked --doc {tested}"))
}

/// Everything with all of its features, but for the fuzz targets and the peers that no test needs.
fn tested(packages: &[Package]) -> String {
    let libraries = packages.iter().filter(|package| package.is_library());
    let features = libraries.flat_map(|Package { name, features, .. }| {
        features.keys().map(move |feature| format!("{name}/{feature}"))
    });
    let features = Vec::from_iter(features.chain(TESTED_SUITES.map(String::from))).join(",");
    format!("--workspace --exclude astragal-fuzz --no-default-features -F {features}")
}
