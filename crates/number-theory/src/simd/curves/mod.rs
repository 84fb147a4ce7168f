//! A batch of elliptic curves modulo one number, one curve in each lane.

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod avx512;
mod floats;
mod scalar;

pub use self::scalar::{BATCH, Plan, suyama_terms};
use super::{Backend, digits::floats::processor};
use crate::{algebra::Modular, integer::Arithmetic};

/// Shows `judge` the residues that each curve's two stages end with, until it gives an answer.
pub fn find_map<N: Arithmetic + From<u64>, R: Modular<N>>(
    backend: Backend,
    n: &N,
    terms: &[[u64; 4]; BATCH],
    plan: &Plan,
    judge: impl Fn([N; 2]) -> Option<N>,
) -> Option<N> {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(cpu) = backend.avx512()
        && n.bit_length() <= avx512::MAX_BITS
    {
        return avx512::run(cpu, n, terms, plan).find_map(judge);
    }
    match processor(backend) {
        Some(cpu) if floats::LENGTHS.contains(&n.bit_length()) => {
            floats::run(cpu, n, terms, plan).find_map(judge)
        }
        _ => one_by_one::<N, R>(n, terms, plan).find_map(judge),
    }
}

/// The scalar twin, which starts on a curve only when it is asked for its residues.
pub fn one_by_one<N: From<u64>, R: Modular<N>>(
    n: &N,
    terms: &[[u64; 4]; BATCH],
    plan: &Plan,
) -> impl Iterator<Item = [N; 2]> {
    let ring = R::new(n);
    terms.iter().map(move |terms| {
        let terms = terms.map(|term| ring.enter(&N::from(term)));
        scalar::run(&ring, &terms, plan).map(|residue| ring.leave(&residue))
    })
}
