//! `cargo xtask weight`: what it costs to depend on each library, beside its peer.
//!
//! Each crate is the one dependency, with its default features, of an empty package outside the
//! checkout. That package gets the workspace's lock file, and so the versions that are tested here.

use std::{collections::BTreeSet, fs, time::Instant};

use anyhow::{Context, Result};

use crate::workspace::{self, Package, cargo};

/// Each library, and a peer that its README names and `benches` races.
const PEERS: [(&str, &str); 8] = [
    ("astragal-bloom", "fastbloom"),
    ("astragal-hashing", "foldhash"),
    ("astragal-number-theory", "primal"),
    ("astragal-perfect-hash", "ptr_hash"),
    ("astragal-rng", "rand_distr"),
    ("astragal-sat", "varisat"),
    ("astragal-sorting-selection", "radsort"),
    ("astragal-strings", "aho-corasick"),
];

#[derive(clap::Args)]
pub struct Options {
    /// Only this library, such as `bloom`
    #[arg(value_name = "CRATE")]
    only: Option<String>,
}

pub fn run(options: &Options) -> Result<()> {
    let packages = workspace::packages()?;
    let benches = packages.iter().find(|package| package.name == "astragal-benches");
    let peers = &benches.context("the workspace has no benches")?.dependencies;
    let mut libraries = workspace::published(&packages, options.only.as_deref())?;
    libraries.retain(|package| package.is_library());
    libraries.sort_by_key(|package| &package.name);

    println!("| crate | dependencies | seconds | peer | dependencies | seconds |");
    println!("| --- | ---: | ---: | --- | ---: | ---: |");
    for library @ Package { name, .. } in libraries {
        let peer = PEERS.iter().find(|(ours, _)| ours == name);
        let peer = peer.and_then(|(_, peer)| peers.iter().find(|it| it.name == *peer));
        let peer = peer.with_context(|| format!("{name} has no peer in benches/Cargo.toml"))?;
        let ours = weigh(name, &format!("{{ path = {:?} }}", library.folder()))?;
        let theirs = weigh(&peer.name, &format!("{:?}", peer.req))?;
        println!(
            "| {} | {ours} | {} | {theirs} |",
            name.trim_start_matches("astragal-"),
            peer.name
        );
    }
    Ok(())
}

/// The two cells of the crate `name`. `source` is the right-hand side of its line in a manifest.
fn weigh(name: &str, source: &str) -> Result<String> {
    let folder = tempfile::tempdir()?;
    let manifest = format!(
        "[package]\nname = \"user\"\nedition = \"2024\"\n[lib]\npath = \"lib.rs\"\n\
         [dependencies]\n{name} = {source}\n[workspace]\n"
    );
    fs::write(folder.path().join("Cargo.toml"), manifest)?;
    fs::write(folder.path().join("lib.rs"), "")?;
    for file in ["Cargo.lock", "rust-toolchain.toml"] {
        fs::copy(workspace::root().join(file), folder.path().join(file))?;
    }
    let cargo = |arguments| workspace::capture(cargo(arguments).current_dir(&folder));

    // This also downloads the crates, so that the clock has only the build.
    let tree = cargo("tree --quiet --edges normal,build --prefix none")?;
    let began = Instant::now();
    cargo("build --quiet --release --offline --jobs 2 --target-dir target")?;
    Ok(format!("{} | {:.1}", count_dependencies(&tree), began.elapsed().as_secs_f64()))
}

/// The distinct crates of a tree, but for the empty package and the crate that is weighed.
fn count_dependencies(tree: &str) -> usize {
    let name_and_version = |line| Vec::from_iter(str::split(line, ' ').take(2));
    BTreeSet::from_iter(tree.lines().skip(2).map(name_and_version)).len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_version_of_a_dependency_counts_once() {
        let tree = "user v0.0.0 (/user)\ndice v1.0.0\nsyn v1.0.0\nsyn v2.0.0\nsyn v2.0.0 (*)\n";
        assert_eq!(count_dependencies(tree), 2);
        assert_eq!(count_dependencies("user v0.0.0 (/user)\ndice v1.0.0\n"), 0);
    }
}
