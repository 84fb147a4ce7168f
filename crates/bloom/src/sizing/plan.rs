//! What a filter would cost, without making it.

use crate::{
    Error, blocked, classic,
    fuse::{FingerprintWidth, FuseLayout},
    hash,
    rates::search,
    scalable,
    table::Layout,
};

/// The size that a filter takes for a capacity and a rate.
///
/// A Bloom filter's is the smallest at which its rate, filled to capacity, is at most the promised one
/// not only on average but with four standard deviations to spare. The margin is under 2% of the
/// bits from 10⁵ keys up, and grows as the capacity shrinks.
///
/// ```
/// use astragal_bloom::sizing::Plan;
///
/// let plan = Plan::blocked(1_000_000_000, 0.01)?;
/// assert_eq!(plan.bits / 8 / 1_000_000, 1262); // megabytes
/// assert!(plan.expected_rate <= 0.01);
/// # Ok::<(), astragal_bloom::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// The size of the table in bits.
    pub bits: u64,
    /// The number of places that stand for each key: bits, counters, buckets, cells or bands.
    pub probes: u32,
    /// The rate to ask for, to get this filter.
    pub promised_rate: f64,
    /// The mean rate of such filters at capacity.
    pub expected_rate: f64,
}

impl Plan {
    /// The plan of a [`BloomFilter`](crate::BloomFilter).
    ///
    /// # Errors
    ///
    /// When `rate` is not between 0 and 1, or the filter would be too large for its format.
    pub fn blocked(capacity: u64, rate: f64) -> Result<Self, Error> {
        Self::new::<blocked::BlockedLayout>(capacity, rate)
    }

    /// The plan of a [`ClassicFilter`](crate::ClassicFilter).
    ///
    /// # Errors
    ///
    /// As [`blocked`](Self::blocked).
    pub fn classic(capacity: u64, rate: f64) -> Result<Self, Error> {
        Self::new::<classic::ClassicLayout<false>>(capacity, rate)
    }

    /// The plan of a [`PartitionedFilter`](crate::PartitionedFilter).
    ///
    /// # Errors
    ///
    /// As [`blocked`](Self::blocked).
    pub fn partitioned(capacity: u64, rate: f64) -> Result<Self, Error> {
        Self::new::<classic::ClassicLayout<true>>(capacity, rate)
    }

    /// The plan of a [`CountingFilter`](crate::CountingFilter).
    ///
    /// # Errors
    ///
    /// As [`blocked`](Self::blocked).
    pub fn counting(capacity: u64, rate: f64) -> Result<Self, Error> {
        let classic = Self::classic(capacity, rate)?;
        Ok(Self { bits: classic.bits * classic::COUNTER_BITS, ..classic })
    }

    /// The plan of a [`CuckooFilter`](crate::CuckooFilter).
    ///
    /// # Errors
    ///
    /// As [`blocked`](Self::blocked), and when the rate is too low for this kind.
    #[cfg(feature = "cuckoo")]
    pub fn cuckoo(capacity: u64, rate: f64) -> Result<Self, Error> {
        let layout = crate::cuckoo::CuckooLayout::for_rate(capacity, rate)?;
        Ok(Self {
            bits: layout.bits(),
            probes: 2,
            promised_rate: rate,
            expected_rate: layout.rate(capacity),
        })
    }

    /// The plan of a [`ScalableFilter`](crate::ScalableFilter) that has not grown yet.
    ///
    /// # Errors
    ///
    /// As [`blocked`](Self::blocked), and when the rate is too low for this kind.
    pub fn scalable(capacity: u64, rate: f64) -> Result<Self, Error> {
        hash::check_rate(rate)?;
        Ok(Self::of(scalable::stage_layout(capacity, rate, 0)?, capacity, rate))
    }

    /// The plan of a [`FuseFilter`](crate::FuseFilter) of `keys` distinct keys. A rare set takes a
    /// few percent more.
    ///
    /// # Errors
    ///
    /// As [`blocked`](Self::blocked), and when the rate is too low for this kind.
    pub fn fuse(keys: u64, rate: f64) -> Result<Self, Error> {
        let width = FingerprintWidth::for_rate(keys, rate)?;
        let layout = FuseLayout::new(keys.try_into().map_err(|_| Error::TooLarge)?, width, 1.0, 1)?;
        Ok(Self {
            bits: 8 * layout.table_len(),
            probes: 3,
            promised_rate: rate,
            expected_rate: width.rate(keys),
        })
    }

    /// The plan of a [`RibbonFilter`](crate::RibbonFilter) of `keys` distinct keys. Its size depends
    /// on the keys, by about 0.1% at 10⁵ of them, and this is the mean.
    ///
    /// # Errors
    ///
    /// As [`blocked`](Self::blocked), and when the rate is too low for this kind.
    #[cfg(feature = "ribbon")]
    pub fn ribbon(keys: u64, rate: f64) -> Result<Self, Error> {
        let bits = crate::ribbon::expected_bits(keys, rate)?;
        Ok(Self { bits, probes: 1, promised_rate: rate, expected_rate: rate })
    }

    /// The plan with the lowest rate that takes at most `bits`. `kind` is one of the functions above.
    ///
    /// ```
    /// use astragal_bloom::{BloomFilter, sizing::Plan};
    ///
    /// let plan = Plan::within(8 << 20, 500_000, Plan::blocked)?;
    /// assert!(BloomFilter::new(500_000, plan.promised_rate)?.bits() <= 8 << 20);
    /// # Ok::<(), astragal_bloom::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When no rate fits.
    pub fn within(
        bits: u64,
        capacity: u64,
        kind: fn(u64, f64) -> Result<Self, Error>,
    ) -> Result<Self, Error> {
        // Positive floats are in the order of their bit patterns.
        let plan = |rate: u64| kind(capacity, f64::from_bits(rate));
        let fits = |rate: u64| plan(rate).is_ok_and(|plan| plan.bits <= bits);
        let rate = search::least(1e-40f64.to_bits(), 0.999f64.to_bits(), fits);
        plan(rate.ok_or(Error::TooFewBits(bits))?)
    }

    fn new<L: Layout>(capacity: u64, rate: f64) -> Result<Self, Error> {
        Ok(Self::of(L::for_rate(capacity, rate)?, capacity, rate))
    }

    fn of(layout: impl Layout, capacity: u64, rate: f64) -> Self {
        Self {
            bits: layout.cells(),
            probes: layout.probes(),
            promised_rate: rate,
            expected_rate: layout.expected_rate(capacity),
        }
    }
}
