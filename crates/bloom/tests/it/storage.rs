//! Saving, loading, views, and files that are not what they should be.

use astragal_bloom::{
    BloomFilter, BloomView, ClassicFilter, ClassicView, CountingFilter, FrameError, FuseFilter,
    FuseView, PartitionedFilter, PartitionedView, ScalableFilter,
};
#[cfg(feature = "cuckoo")]
use astragal_bloom::{CuckooFilter, CuckooView};
#[cfg(feature = "ribbon")]
use astragal_bloom::{RibbonFilter, RibbonView};

use crate::support::{count_found, for_each_kind};

/// Opens bytes in some way, and counts what it holds of the numbers under 2000.
type Opener = fn(&[u8]) -> Result<u64, FrameError>;

macro_rules! opener {
    ($open:path) => {
        |bytes| $open(bytes).map(|filter| count_found(&filter, 0..2000))
    };
}

/// A filter of each kind over 0..100, with each way to open it.
fn stored() -> Vec<(Vec<u8>, Vec<Opener>)> {
    let keys = Vec::from_iter(0..100);
    let mut scalable = ScalableFilter::new(10, 0.1).unwrap();
    scalable.insert_slice(&keys).unwrap();
    vec![
        (
            BloomFilter::from_keys(&keys, 0.01).unwrap().to_bytes(),
            vec![opener!(BloomFilter::from_bytes), opener!(BloomView::from_bytes)],
        ),
        (
            ClassicFilter::from_keys(&keys, 0.01).unwrap().to_bytes(),
            vec![opener!(ClassicFilter::from_bytes), opener!(ClassicView::from_bytes)],
        ),
        (
            PartitionedFilter::from_keys(&keys, 0.01).unwrap().to_bytes(),
            vec![opener!(PartitionedFilter::from_bytes), opener!(PartitionedView::from_bytes)],
        ),
        (
            FuseFilter::from_keys(&keys, 0.004).unwrap().to_bytes(),
            vec![opener!(FuseFilter::from_bytes), opener!(FuseView::from_bytes)],
        ),
        (
            CountingFilter::from_keys(&keys, 0.1).unwrap().to_bytes(),
            vec![opener!(CountingFilter::from_bytes)],
        ),
        #[cfg(feature = "cuckoo")]
        (
            CuckooFilter::from_keys(&keys, 0.01).unwrap().to_bytes(),
            vec![opener!(CuckooFilter::from_bytes), opener!(CuckooView::from_bytes)],
        ),
        #[cfg(feature = "ribbon")]
        (
            RibbonFilter::from_keys(&keys, 0.01).unwrap().to_bytes(),
            vec![opener!(RibbonFilter::from_bytes), opener!(RibbonView::from_bytes)],
        ),
        (scalable.to_bytes(), vec![opener!(ScalableFilter::from_bytes)]),
    ]
}

#[test]
fn a_file_gives_back_the_filter() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("filter");
    for_each_kind!(Filter => {
        let filter = Filter::from_keys(&Vec::from_iter(0..50_000), 1e-5).unwrap();
        filter.save(&path).unwrap();
        assert_eq!(std::fs::read(&path).unwrap(), filter.to_bytes());
        assert_eq!(Filter::load(&path).unwrap(), filter);
        assert_eq!(Filter::read_from(&filter.to_bytes()[..]).unwrap(), filter);
    });
}

#[test]
fn a_view_answers_as_its_filter_does_at_any_address() {
    for (bytes, openers) in stored() {
        let expected = openers[0](&bytes).unwrap();
        assert!(expected >= 100);
        for (offset, open) in [0, 1, 8, 33].into_iter().zip(openers.iter().rev().cycle()) {
            let moved = [&vec![0; offset][..], &bytes].concat();
            assert_eq!(open(&moved[offset..]).unwrap(), expected);
        }
    }
    let filter = PartitionedFilter::from_keys(&Vec::from_iter(0..777), 0.003).unwrap();
    let bytes = filter.to_bytes();
    let view = PartitionedView::from_bytes(&bytes).unwrap();
    assert_eq!(view.estimated_len(), filter.estimated_len());
    assert_eq!(view.estimated_rate(), filter.estimated_rate());
}

#[test]
fn any_cut_or_changed_byte_is_an_error() {
    for (bytes, openers) in stored() {
        for open in openers {
            for place in 0..bytes.len() {
                let mut changed = bytes.clone();
                changed[place] ^= 1 << (place % 8);
                assert!(open(&changed).is_err() && open(&bytes[..place]).is_err(), "at {place}");
            }
            assert!(matches!(open(&[&bytes[..], &[0]].concat()), Err(FrameError::Long { .. })));
            assert!(matches!(open(b"123456\nletmein\n"), Err(FrameError::Foreign)));
        }
    }
}

#[test]
fn another_kind_is_named() {
    let bytes = ClassicFilter::new(10, 0.1).unwrap().to_bytes();
    assert_eq!(
        BloomFilter::from_bytes(&bytes).unwrap_err().to_string(),
        "the file holds a classic Bloom filter, not a blocked Bloom filter"
    );
}

/// Each parameter, and each word of a scalable filter's first stage, under a checksum that matches.
#[test]
fn forged_parameters_never_panic() {
    let values = [0, 1, 2, 3, 8, 9, 64, 255, 256, u32::MAX.into(), 1 << 32, 1 << 60, u64::MAX];
    for (bytes, openers) in stored() {
        let mut refused = 0;
        for (place, value) in (40..192).step_by(8).flat_map(|place| values.map(|v| (place, v))) {
            let mut forged = bytes[..bytes.len() - 8].to_vec();
            forged[place..place + 8].copy_from_slice(&value.to_le_bytes());
            forged.extend(twox_hash::XxHash3_64::oneshot(&forged).to_le_bytes());
            for outcome in openers.iter().map(|open| open(&forged)) {
                assert!(!matches!(outcome, Err(FrameError::Checksum | FrameError::OutOfMemory)));
                refused += u32::from(matches!(outcome, Err(FrameError::Invalid(_))));
            }
        }
        assert!(refused > 10);
    }
}

#[test]
#[cfg(feature = "serde")]
fn serde_keeps_the_filter_and_notices_damage() {
    for_each_kind!(Filter => {
        let filter = Filter::from_keys(&["a", "b"], 0.01).unwrap();
        let json = serde_json::to_string(&filter).unwrap();
        assert_eq!(serde_json::from_str::<Filter>(&json).unwrap(), filter);
        assert!(serde_json::from_str::<Filter>(&json.replace(",0,0,", ",0,1,")).is_err());
    });
}
