//! The kernels' safe face, for a slice of any type that turns out to be a number.

use core::{marker::PhantomData, mem::transmute_copy, slice};

use bytemuck::{cast_slice, cast_slice_mut};

use super::{
    Backend,
    dispatch::{InstructionSet, Words},
    encoding::Encoding,
    network,
    partition::Ties,
    stable_partition, ties,
};

/// Proof that `T` is a primitive number of 32 or 64 bits, and that the CPU has kernels for it.
#[derive(Debug)]
pub struct Vector<T> {
    instructions: InstructionSet,
    encoding: Encoding,
    element: PhantomData<fn(T) -> T>,
}

impl<T> Vector<T> {
    /// The best kernels for `T`. For a type that has none, this compiles to `None`.
    #[inline]
    pub(crate) fn detect() -> Option<Self> {
        Encoding::of::<T>()?;
        Self::on(Backend::detect())
    }

    /// The kernels for `T` on `backend`, if it has any.
    #[inline]
    pub(crate) fn on(backend: Backend) -> Option<Self> {
        let (encoding, instructions) = (Encoding::of::<T>()?, InstructionSet::of(backend)?);
        Some(Self { instructions, encoding, element: PhantomData })
    }

    /// The longest slice that the network sorts. The other kernels take only longer ones.
    #[inline]
    pub(crate) fn capacity(&self) -> usize {
        network::MOST_ROWS * self.lanes()
    }

    /// The numbers in a register.
    #[inline]
    pub(crate) fn lanes(&self) -> usize {
        self.instructions.register_bytes() / size_of::<T>()
    }

    #[inline]
    pub(crate) fn sort_short(&self, values: &mut [T]) {
        self.instructions.sort_short(self.words(values), self.encoding);
    }

    /// Partitions `values` around `pivot`, and counts those that go left.
    #[inline]
    pub(crate) fn partition(&self, values: &mut [T], pivot: &T, ties: Ties) -> usize {
        // SAFETY: `T` has an encoding, so it is a primitive number of one of these two sizes.
        let pivot = unsafe {
            if size_of::<T>() == 4 {
                transmute_copy::<T, i32>(pivot).into()
            } else {
                transmute_copy(pivot)
            }
        };
        self.instructions.partition(self.words(values), pivot, self.encoding, ties)
    }

    #[inline]
    pub(crate) fn run_len(&self, values: &mut [T], descending: bool) -> usize {
        let encoding = if descending { self.encoding.reversed() } else { self.encoding };
        self.instructions.ascending_len(self.words(values), encoding)
    }

    #[inline]
    fn words<'a>(&self, values: &'a mut [T]) -> Words<'a> {
        let (start, len) = (values.as_mut_ptr(), values.len());
        // SAFETY: `T` has an encoding, so it is a primitive number with the size and alignment of
        // `i32` or of `i64`, and every bit pattern is valid in both types.
        unsafe {
            match size_of::<T>() {
                4 => Words::Narrow(slice::from_raw_parts_mut(start.cast(), len)),
                _ => Words::Wide(slice::from_raw_parts_mut(start.cast(), len)),
            }
        }
    }
}

impl Vector<u32> {
    /// See [`columns::sort`](super::columns::sort).
    #[inline]
    pub(crate) fn sort_columns(&self, table: &[u32], counts: &mut [u32], sorted: &mut [u32]) {
        self.instructions.sort_columns(cast_slice(table), counts, cast_slice_mut(sorted));
    }
}

/// The index of the first word that agrees with the next one, but for its `low_bits`.
#[inline]
pub(crate) fn first_tie(backend: Backend, words: &[u32], low_bits: u32) -> Option<usize> {
    match InstructionSet::of(backend) {
        Some(instructions) => instructions.first_tie(cast_slice(words), low_bits),
        None => ties::first_scalar(cast_slice(words), low_bits),
    }
}

/// Moves the words whose top bit is set to the front, clears that bit, and counts them. Each side
/// keeps its order. `spare` is at least as long.
#[inline]
pub(crate) fn partition_by_mark(backend: Backend, words: &mut [u32], spare: &mut [u32]) -> usize {
    let (words, spare) = (cast_slice_mut(words), cast_slice_mut(spare));
    match InstructionSet::of(backend) {
        Some(instructions) => instructions.partition_by_mark(words, spare),
        None => stable_partition::by_mark_scalar(words, spare),
    }
}

/// Runs an ordinary loop, which the compiler vectorizes for the best instruction set of the CPU.
/// The closure must be `#[inline(always)]`.
#[inline(always)]
pub(crate) fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    match InstructionSet::of(Backend::detect()) {
        Some(instructions) => instructions.vectorize(work),
        None => work(),
    }
}
