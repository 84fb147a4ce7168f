#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod algorithm;
pub mod approx;
mod assignment;
pub mod bounds;
mod constraint;
pub mod dimacs;
mod error;
mod evaluate;
mod formula;
pub mod generate;
mod incremental;
mod interrupt;
mod learner;
mod limits;
mod lists;
mod lock;
mod maxsat;
mod problem;
pub mod proof;
mod run;
mod search;
mod simd;
#[cfg(feature = "std")]
mod trace;
mod walk;
mod weighting;

pub use algorithm::Algorithm;
pub use assignment::Assignment;
pub use constraint::Constraint;
pub use error::Error;
pub use evaluate::Evaluation;
pub use formula::{Clause, Formula, Weight};
pub use incremental::{Answer, Models, Query, Solver};
pub use search::{Improvement, Outcome, Search, Status};
