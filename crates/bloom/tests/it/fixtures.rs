//! A file of each kind and format version, kept for ever: each must open, and the same settings
//! must go on giving the same bytes.

use std::{fs, path::Path};

#[cfg(feature = "cuckoo")]
use astragal_bloom::CuckooFilter;
use astragal_bloom::{
    BloomFilter, ClassicFilter, CountingFilter, FingerprintWidth, FuseFilter, FuseFilterBuilder,
    KeyHasher, Options, PartitionedFilter, ScalableFilter,
};
#[cfg(feature = "ribbon")]
use astragal_bloom::{RibbonFilter, RibbonFilterBuilder};

fn texts() -> Vec<String> {
    (0..60).map(|len| "é".repeat(len % 3) + &"k".repeat(len)).collect()
}

fn numbers() -> Vec<i64> {
    (0..60).map(|shift| -3 << shift).collect()
}

macro_rules! assert_fixture {
    ($name:expr, $type:ident, $empty:expr, $finish:expr) => {{
        let mut built = $empty;
        let _ = (built.insert_slice(&texts()), built.insert_slice(&numbers()));
        let built: $type = $finish(built);
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join($name);
        let stored = fs::read(path).unwrap();
        let loaded = $type::from_bytes(&stored).unwrap();
        assert!(texts().iter().all(|key| loaded.contains(key)), "{}", $name);
        assert!(numbers().iter().all(|key| loaded.contains(key)), "{}", $name);
        assert!(built.to_bytes() == stored, "{} is no longer built as it was", $name);
    }};
    ($name:expr, $type:ident, $options:expr) => {
        assert_fixture!($name, $type, $type::with_options($options).unwrap(), |filter| filter)
    };
}

#[test]
fn version_1() {
    let at = |rate| Options::new(120, rate).seed(7).tag(9);
    assert_fixture!("blocked-1.bloom", BloomFilter, at(0.01));
    assert_fixture!("blocked-1-short-blocks.bloom", BloomFilter, Options::new(1000, 0.2));
    assert_fixture!("blocked-1-wide.bloom", BloomFilter, at(1e-18));
    let keyed = KeyHasher::keyed(*b"sixteen byte key");
    assert_fixture!("blocked-1-keyed.bloom", BloomFilter, at(1e-7).hasher(keyed));
    assert_fixture!("classic-1.bloom", ClassicFilter, at(0.01));
    assert_fixture!("classic-1-wide.bloom", ClassicFilter, at(1e-18));
    assert_fixture!("partitioned-1.bloom", PartitionedFilter, at(0.01));
    assert_fixture!("counting-1.bloom", CountingFilter, at(0.01));
    assert_fixture!("scalable-1.bloom", ScalableFilter, Options::new(64, 0.01).seed(7));
    #[cfg(feature = "cuckoo")]
    assert_fixture!("cuckoo-1.bloom", CuckooFilter, at(0.02));
    #[cfg(feature = "cuckoo")]
    assert_fixture!("cuckoo-1-long-fingerprints.bloom", CuckooFilter, at(1e-7));
    #[cfg(feature = "ribbon")]
    for (name, rate) in [("ribbon-1.bloom", 0.014), ("ribbon-1-wide.bloom", 1e-7)] {
        // Enough keys that some are bumped.
        let mut builder = RibbonFilter::builder(rate).unwrap().seed(7).tag(9);
        builder.insert_slice(&Vec::from_iter(0..1500)).unwrap();
        let finish = |builder: RibbonFilterBuilder| builder.build().unwrap();
        assert_fixture!(name, RibbonFilter, builder, finish);
    }
    for width in [FingerprintWidth::Bits8, FingerprintWidth::Bits16, FingerprintWidth::Bits32] {
        let name = format!("fuse-1-{}.bloom", width.bits());
        let finish = |builder: FuseFilterBuilder| builder.build(width).unwrap();
        assert_fixture!(&name, FuseFilter, FuseFilter::builder().seed(7), finish);
    }
}

/// A file with several shards would be a large fixture, so its checksum stands for it.
#[cfg(feature = "ribbon")]
#[test]
fn a_ribbon_filter_of_several_shards_keeps_its_bytes() {
    let bytes = RibbonFilter::from_keys(&Vec::from_iter(0..150_000), 0.01).unwrap().to_bytes();
    assert_eq!(
        (bytes.len(), u64::from_le_bytes(*bytes.last_chunk().unwrap())),
        (126_984, 15_841_022_864_379_874_877)
    );
}
