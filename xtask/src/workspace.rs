//! Where the workspace is, what it holds, and how commands are run in it.

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

/// A member of the workspace, as `cargo metadata` describes it.
#[derive(Default, Deserialize)]
pub struct Package {
    pub name: String,
    pub version: String,
    pub description: Option<String>,
    pub keywords: Vec<String>,
    pub categories: Vec<String>,
    pub features: BTreeMap<String, Vec<String>>,
    pub dependencies: Vec<Dependency>,
    pub targets: Vec<BuildTarget>,
    pub manifest_path: PathBuf,
}

#[derive(Default, Deserialize)]
pub struct Dependency {
    pub name: String,
    /// The versions that will do, such as `^1.2`.
    pub req: String,
}

#[derive(Deserialize)]
pub struct BuildTarget {
    pub name: String,
    /// Such as `lib`, `bin` or `test`.
    pub kind: Vec<String>,
}

impl Package {
    /// Whether this is one of the published library crates.
    pub fn is_library(&self) -> bool {
        self.name.strip_prefix("astragal-").is_some_and(|name| !["benches", "fuzz"].contains(&name))
    }

    /// Whether this is a library or the command.
    pub fn is_published(&self) -> bool {
        self.is_library() || self.name == "astragal"
    }

    pub fn folder(&self) -> &Path {
        self.manifest_path.parent().expect("a manifest is in a folder")
    }
}

pub fn root() -> PathBuf {
    // Cargo sets this when it runs a binary, so it stays right when the checkout moves.
    let xtask = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    Path::new(&xtask).parent().expect("xtask is inside the workspace").into()
}

/// Where Cargo puts what it builds, and where the tasks put what they install.
pub fn target() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// The text of a file, named from the root.
pub fn read(path: &str) -> Result<String> {
    fs::read_to_string(root().join(path)).with_context(|| format!("cannot read {path}"))
}

pub fn packages() -> Result<Vec<Package>> {
    packages_at(&root())
}

/// The members of a copy of the workspace.
pub fn packages_at(root: &Path) -> Result<Vec<Package>> {
    #[derive(Deserialize)]
    struct Metadata {
        packages: Vec<Package>,
    }
    let json = capture(cargo("metadata --no-deps --format-version 1").current_dir(root))?;
    Ok(serde_json::from_str::<Metadata>(&json)?.packages)
}

/// The published packages, or `only` the one with that name, with or without `astragal-`.
pub fn published<'a>(packages: &'a [Package], only: Option<&str>) -> Result<Vec<&'a Package>> {
    let is_wanted = |package: &&Package| {
        let names = [&package.name, package.name.trim_start_matches("astragal-")];
        package.is_published() && only.is_none_or(|only| names.contains(&only))
    };
    let wanted: Vec<_> = packages.iter().filter(is_wanted).collect();
    ensure!(!wanted.is_empty(), "no published crate is called {}", only.unwrap_or_default());
    Ok(wanted)
}

/// Cargo at the root, with `arguments` split at spaces.
pub fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(root()).args(arguments.split_whitespace());
    command
}

/// Shows a command, runs it, and fails if it does.
pub fn run(command: &mut Command) -> Result<()> {
    let line = describe(command);
    eprintln!("$ {line}");
    let status = command.status().with_context(|| format!("cannot start `{line}`"))?;
    ensure!(status.success(), "`{line}` failed: {status}");
    Ok(())
}

/// Runs a command for its standard output, and fails if it does.
pub fn capture(command: &mut Command) -> Result<String> {
    let line = describe(command);
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot start `{line}`"))?;
    ensure!(output.status.success(), "`{line}` failed: {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

fn describe(command: &Command) -> String {
    let program = Path::new(command.get_program()).file_name();
    let words = program.into_iter().chain(command.get_args());
    words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ")
}
