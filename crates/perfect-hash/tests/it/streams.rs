//! Builds from streams, against builds in memory.

use std::{env::temp_dir, io};

use astragal_perfect_hash::{
    Key, KeyHasher, MinimalPerfectHash, MinimalPerfectHashBuilder, StoredFunction, StoredMap,
    stream::{EntryStream, KeyStream, StreamError},
};

use crate::inputs;

/// The least limit for a number of keys.
fn least(keys: usize) -> u64 {
    (8 << 20) + keys as u64
}

fn stream<K: Key>(
    builder: MinimalPerfectHashBuilder,
    memory: u64,
    keys: &[K],
) -> Result<MinimalPerfectHash, StreamError> {
    let mut stream = KeyStream::new(builder, memory, temp_dir())?;
    keys.iter().try_for_each(|key| stream.push(key))?;
    stream.finish()
}

fn check<K: Key>(builder: MinimalPerfectHashBuilder, keys: &[K]) {
    assert!(stream(builder, least(keys.len()), keys).unwrap() == builder.build(keys).unwrap());
}

#[test]
fn a_function_has_the_bytes_of_one_built_in_memory() {
    let (builder, keys) = (MinimalPerfectHash::builder(), Vec::from_iter(0..600_000));
    for len in [0, 1, 2, 17, 3000, 600_000] {
        check(builder, &keys[..len]);
    }
    check(builder.compact(true).seed(3).tag(9), &keys[..320_000]);
    check(builder.hasher(KeyHasher::keyed([1; 16])), &keys[..500]);
    check(builder, &Vec::from_iter((0..500).map(|row| (Some((-row, "a")), vec![row; 3], row))));
    check(builder, &inputs::colliding_once());
    check(builder, &inputs::always_colliding(100));
    assert!(
        stream(builder, u64::MAX, &keys[..3000]).unwrap() == builder.build(&keys[..3000]).unwrap()
    );
}

#[test]
fn hashes_that_crowd_one_section_are_given_up() {
    check(MinimalPerfectHash::builder(), &inputs::with_hashes(0..340_000));
}

#[test]
fn tables_have_the_bytes_of_those_built_in_memory() {
    let builder = MinimalPerfectHash::builder().seed(1);
    for len in [0, 1, 60_000] {
        let mut rows =
            Vec::from_iter((0..len).map(|row| (format!("row {row}"), "v".repeat(row % 90))));
        rows.iter_mut().take(1).for_each(|(_, value)| *value = "long".repeat(1 << 20));
        let (mut map, mut function) = (Vec::new(), Vec::new());
        let mut texts = EntryStream::<str>::new(builder, least(len), temp_dir()).unwrap();
        let mut numbers = EntryStream::<u64>::new(builder, least(len), temp_dir()).unwrap();
        for (key, value) in &rows {
            texts.push(key, value).unwrap();
            numbers.push(key, &(value.len() as u64)).unwrap();
        }
        texts.write_map(&mut map).unwrap();
        numbers.write_function(&mut function).unwrap();
        let lengths = rows.iter().map(|(key, value)| (key, value.len() as u64));
        assert!(
            function == StoredFunction::<u64>::with_builder(lengths, builder).unwrap().into_bytes()
        );
        assert!(map == StoredMap::<str>::with_builder(rows, builder).unwrap().into_bytes());
    }
}

#[test]
fn the_first_repeat_is_named_among_collisions_and_later_repeats() {
    let mut keys = inputs::always_colliding(20);
    keys.extend((0..150_000).map(|row| format!("row {}", row % 100).into_bytes()));
    match stream(MinimalPerfectHash::builder(), least(keys.len()), &keys) {
        Err(StreamError::RepeatedKey { first: 20, second: 120, bytes: Some(key) }) => {
            assert_eq!(key, b"row 0");
        }
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_low_limit_a_missing_folder_and_a_full_writer_are_named() {
    let builder = MinimalPerfectHash::builder();
    let message = KeyStream::new(builder, least(0) - 1, temp_dir()).unwrap_err().to_string();
    assert_eq!(message, "the build needs a memory limit of at least 8 MiB");
    let outcome = stream(builder, least(2), &[1, 2, 3]);
    assert!(
        matches!(outcome, Err(StreamError::InvalidMemory { least: needed }) if needed == least(3))
    );

    let folder = tempfile::tempdir().unwrap();
    let outcome = KeyStream::new(builder, 1 << 30, folder.path().join("missing"));
    assert!(matches!(outcome, Err(StreamError::TemporaryFile(_))));

    let entries = EntryStream::<u64>::new(builder, 1 << 30, folder.path()).unwrap();
    let outcome = entries.write_map(io::Cursor::new([0; 100]));
    assert!(matches!(outcome, Err(StreamError::Output(_))));
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}
