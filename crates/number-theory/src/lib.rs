#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![deny(unsafe_code)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod algebra;
mod congruences;
mod count;
mod double_word;
mod error;
mod factor;
mod fibonacci;
mod group;
mod hanoi;
mod integer;
mod modular;
mod montgomery;
mod multiplicative;
mod natural;
mod primality;
mod primes;
mod proof;
mod range;
mod ring;
mod roots;
mod sieve;
mod simd;
mod tables;
mod wheel;
mod word;

pub use congruences::chinese_remainder;
pub use count::{nth_prime, prime_count, prime_count_in};
pub use error::Error;
pub use factor::{DEFAULT_EFFORT, Factorization, Factorizer, Progress, Stage, factor, factor_with};
pub use fibonacci::{FibonacciMemo, fibonacci, fibonacci_mod};
pub use group::{discrete_log, multiplicative_order, primitive_root};
pub use hanoi::{Hanoi, Move, Peg};
pub use modular::{gcd, inverse_mod, jacobi, mul_mod, pow_mod};
pub use montgomery::{Montgomery, Residue};
pub use multiplicative::{divisors, moebius, totient};
pub use natural::{Natural, Operand};
#[cfg(feature = "num-bigint")]
pub use num_bigint::BigUint;
pub use primality::{
    Evidence, Primality, baillie_psw, fermat, is_prime, is_prime_slice, is_prime_u64, is_witness,
    miller_rabin, miller_rabin_rounds, primality, trial_division,
};
pub use primes::{next_prime, previous_prime, random_prime, random_prime_in, random_safe_prime};
#[cfg(feature = "num-bigint")]
pub use proof::lucas_lehmer;
pub use proof::{Certificate, proth, provable_prime};
pub use roots::sqrt_mod;
pub use sieve::{Primes, primes_in};
