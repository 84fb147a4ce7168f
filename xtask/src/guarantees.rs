//! `cargo xtask guarantees`: each stated bound beside its measurement.
//!
//! The measuring is a package of its own, so that xtask builds without the libraries.

use anyhow::Result;

use crate::workspace::{self, cargo};

#[derive(clap::Args)]
pub struct Options {
    /// Make fewer trials, in the dev profile, and write nothing
    #[arg(long)]
    quick: bool,
}

pub fn run(options: &Options) -> Result<()> {
    let mut program = cargo("run --locked -p guarantees");
    if options.quick {
        program.args(["--", "--quick"]);
    } else {
        program.args(["--release", "--", "docs"]);
    }
    workspace::run(&mut program)
}
