//! Measures each bound that the crates state, through their public APIs, and fails on a broken one.
//!
//! Given a folder, it writes `guarantees.md` and `plots/` there. Given `--quick`, it makes fewer
//! trials and writes nothing.

mod check;
mod figures;
mod page;
mod plot;
mod study;

// One module for each subject.
mod comparisons;
mod consistent_hashing;
mod estimators;
mod families;
mod filters;
mod fingerprints;
mod maps;
mod occupancy;
mod perfect_hash;
mod primality;
mod quasi_monte_carlo;
mod sampling;
mod sat;

use std::{path::Path, process::ExitCode, time::Instant};

use astragal_rng::DefaultRng;

use crate::study::Study;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
type Subject = fn(&mut Study, &mut DefaultRng) -> Result;

/// Each has its own stream of one seed, so that a change to one leaves the others' figures alone.
const SUBJECTS: [(&str, Subject); 13] = [
    ("filters", filters::measure),
    ("families", families::measure),
    ("maps", maps::measure),
    ("occupancy", occupancy::measure),
    ("perfect hashing", perfect_hash::measure),
    ("comparisons", comparisons::measure),
    ("fingerprints", fingerprints::measure),
    ("primality", primality::measure),
    ("sat", sat::measure),
    ("estimators", estimators::measure),
    ("sampling", sampling::measure),
    ("consistent hashing", consistent_hashing::measure),
    ("quasi-random", quasi_monte_carlo::measure),
];

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let outcome = match arguments.as_slice() {
        [flag] if flag == "--quick" => measure(Study::quick()).map(drop),
        [folder] if Path::new(folder).is_dir() => {
            measure(Study::full()).and_then(|study| page::write(&study, Path::new(folder)))
        }
        _ => Err("expected `--quick`, or the folder to write to".into()),
    };
    outcome
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| 0.into())
}

fn measure(mut study: Study) -> Result<Study> {
    for ((name, subject), mut rng) in SUBJECTS.into_iter().zip(DefaultRng::streams(0)) {
        let start = Instant::now();
        subject(&mut study, &mut rng).map_err(|error| format!("{name}: {error}"))?;
        eprintln!("{name:<16}{:5.1} s", start.elapsed().as_secs_f64());
    }
    study.verdict()?;
    println!("{} promises hold, in {} checks", study.claims().len(), study.check_count());
    Ok(study)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_promise_holds_in_the_quick_study() {
        assert!(measure(Study::quick()).unwrap().check_count() > 0);
    }
}
