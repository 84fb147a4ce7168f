//! Random polynomials over a prime field (Carter and Wegman).
//!
//! Exactly one polynomial with k coefficients passes through any k points. So if the coefficients
//! are uniform, so are the values at k different keys, and they are independent. A line with a slope
//! other than zero sends two keys to a uniform pair of *different* values, which makes collisions
//! no more likely than under a truly random function.

use astragal_rng::Rng;

use super::full_width::{Family, FullWidth};
use crate::{
    Error, mersenne89,
    simd::{Backend, polynomial},
};

/// Carter and Wegman's universal family: (a·x + b) mod p, spread over any number of buckets.
///
/// The prime p is 2⁸⁹ − 1, so the bound covers every `u64`. A residue r goes to bucket
/// ⌊r × buckets / 2⁸⁹⌋, which keeps the bound of the textbook's r mod buckets and saves the division.
///
/// ```
/// use astragal_hashing::family::CarterWegman;
/// use astragal_rng::DefaultRng;
///
/// let function = CarterWegman::with_buckets(&mut DefaultRng::new(1), 1000)?;
/// assert!(function.hash(u64::MAX) < 1000);
/// assert_eq!(function.collision_bound(), 0.001);
/// # Ok::<(), astragal_hashing::Error>(())
/// ```
///
/// # Guarantees
///
/// Monte Carlo, in constant time and space. Two different keys that do not depend on the draw
/// collide with chance at most 1 / buckets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CarterWegman(Polynomial<2>);

impl CarterWegman {
    /// Draws a function onto `0..buckets`.
    ///
    /// # Errors
    ///
    /// When `buckets` is 0.
    pub fn with_buckets<R: Rng + ?Sized>(rng: &mut R, buckets: u64) -> Result<Self, Error> {
        Error::check_buckets(buckets)?;
        Ok(Self(Polynomial { buckets, ..Self::draw(rng).0 }))
    }

    /// The number of buckets.
    pub const fn buckets(&self) -> u64 {
        self.0.buckets
    }

    /// The bucket of a key.
    #[inline]
    pub fn hash(&self, key: u64) -> u64 {
        self.0.hash(key)
    }

    /// Writes the [`hash`](Self::hash) of each key to `hashes`, in vector lanes with AVX-512.
    ///
    /// # Panics
    ///
    /// When the slices differ in length.
    pub fn hash_slice(&self, keys: &[u64], hashes: &mut [u64]) {
        self.0.hash_slice(keys, hashes);
    }

    /// A bound on the chance, over the draw, that two different keys collide.
    pub const fn collision_bound(&self) -> f64 {
        1.0 / self.0.buckets as f64
    }
}

impl Family for CarterWegman {}

impl FullWidth for CarterWegman {
    fn draw<R: Rng + ?Sized>(rng: &mut R) -> Self {
        let coefficients = [mersenne89::draw(1, rng), mersenne89::draw(0, rng)];
        Self(Polynomial { coefficients, buckets: u64::MAX })
    }

    #[inline]
    fn table_hash(&self, key: u64) -> u64 {
        self.0.table_hash(key)
    }
}

/// A `K`-independent hash: a random polynomial with `K` coefficients, modulo 2⁸⁹ − 1.
///
/// Variance bounds such as those of second-moment sketches need `K` = 4, and linear probing 5.
///
/// ```
/// use astragal_hashing::family::Polynomial;
/// use astragal_rng::DefaultRng;
///
/// let coin = Polynomial::<4>::with_buckets(&mut DefaultRng::new(1), 2)?;
/// let heads: u64 = (0..10_000).map(|key| coin.hash(key)).sum();
/// assert!(heads.abs_diff(5000) < 250);
/// # Ok::<(), astragal_hashing::Error>(())
/// ```
///
/// A `K` under 2 does not compile:
///
/// ```compile_fail
/// # use astragal_hashing::family::Polynomial;
/// Polynomial::<1>::with_buckets(&mut astragal_rng::DefaultRng::new(1), 2);
/// ```
///
/// # Guarantees
///
/// Monte Carlo, in O(`K`) time and space. The hashes of any `K` different keys that do not depend
/// on the draw are independent, and each takes each value with a chance within 2⁻⁸⁸ of 1 / buckets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Polynomial<const K: usize> {
    coefficients: [u128; K],
    buckets: u64,
}

impl<const K: usize> Polynomial<K> {
    /// Draws a function onto `0..buckets`.
    ///
    /// # Errors
    ///
    /// When `buckets` is 0.
    pub fn with_buckets<R: Rng + ?Sized>(rng: &mut R, buckets: u64) -> Result<Self, Error> {
        Error::check_buckets(buckets)?;
        Ok(Self { buckets, ..Self::draw(rng) })
    }

    /// The number of buckets.
    pub const fn buckets(&self) -> u64 {
        self.buckets
    }

    /// The bucket of a key.
    #[inline]
    pub fn hash(&self, key: u64) -> u64 {
        mersenne89::bucket(mersenne89::evaluate(&self.coefficients, key), self.buckets)
    }

    /// Writes the [`hash`](Self::hash) of each key to `hashes`, in vector lanes with AVX-512, or
    /// with NEON for a polynomial of twelve coefficients or more.
    ///
    /// # Panics
    ///
    /// When the slices differ in length.
    pub fn hash_slice(&self, keys: &[u64], hashes: &mut [u64]) {
        polynomial::hash_slice(Backend::detect(), &self.coefficients, self.buckets, keys, hashes);
    }

    /// A bound on the chance, over the draw, that two different keys collide.
    pub const fn collision_bound(&self) -> f64 {
        1.0 / self.buckets as f64 + 1.0 / mersenne89::PRIME as f64
    }
}

impl<const K: usize> Family for Polynomial<K> {}

impl<const K: usize> FullWidth for Polynomial<K> {
    fn draw<R: Rng + ?Sized>(rng: &mut R) -> Self {
        const { assert!(K >= 2, "a polynomial hash needs at least two coefficients") };
        Self { coefficients: core::array::from_fn(|_| mersenne89::draw(0, rng)), buckets: u64::MAX }
    }

    #[inline]
    fn table_hash(&self, key: u64) -> u64 {
        mersenne89::evaluate(&self.coefficients, key) as u64
    }
}
