//! `cargo xtask`: the workspace's checks, benchmarks and generated files.

mod bench;
mod ci;
mod compat;
mod conformance;
mod cross;
mod debian;
mod dependency_rule;
mod docs;
mod fuzz;
mod generated;
mod guarantees;
mod interop;
mod layers;
mod metadata;
mod package;
mod python;
mod sanitize;
mod weight;
mod workspace;

use clap::Parser;

/// The workspace's checks, benchmarks and generated files.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Format, clippy, tests, rustdoc, the dependency rule, the layers, and each crate without default features
    Ci,
    /// Time each case of benches/targets.tsv beside its peer
    Bench(bench::Options),
    /// Check that the public API holds all that the last release had
    Compat(compat::Options),
    /// Check the crates against the corpus that ASTRAGAL_CORPUS names
    Conformance(conformance::Options),
    /// Run the tests of pinned values, fixtures and back ends on other machines, under qemu-user
    Cross(cross::Options),
    /// Rewrite the generated files and build the rustdoc
    Docs(docs::Options),
    /// Run cargo-fuzz on each parser, under AddressSanitizer
    Fuzz(fuzz::Options),
    /// Measure each stated bound, and write docs/guarantees.md
    Guarantees(guarantees::Options),
    /// Check against the real outside programs: all of them, or the parts named
    Interop(interop::Options),
    /// Check that no modules of a crate import each other in a circle
    Layers(layers::Options),
    /// Package the crates without publishing, and try each from its package and from git
    Package(package::Options),
    /// Run ruff and mypy on the Python files
    Python,
    /// Run the unit and integration tests under AddressSanitizer
    Sanitize(sanitize::Options),
    /// Count the dependencies of each library and of its peer, and time a clean build of each
    Weight(weight::Options),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Ci => ci::run(),
        Task::Bench(options) => bench::run(&options),
        Task::Compat(options) => compat::run(&options),
        Task::Conformance(options) => conformance::run(&options),
        Task::Cross(options) => cross::run(&options),
        Task::Docs(options) => docs::run(&options),
        Task::Fuzz(options) => fuzz::run(&options),
        Task::Guarantees(options) => guarantees::run(&options),
        Task::Interop(options) => interop::run(&options),
        Task::Layers(options) => layers::run(&options),
        Task::Package(options) => package::run(&options),
        Task::Python => python::run(),
        Task::Sanitize(options) => sanitize::run(&options),
        Task::Weight(options) => weight::run(&options),
    }
}
