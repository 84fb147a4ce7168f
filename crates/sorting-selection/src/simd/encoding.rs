//! Every number as a signed integer that has the same order.
//!
//! An unsigned integer needs its top bit flipped. A float is a sign and a magnitude, so a negative
//! one needs its other bits flipped. The kernels do this in registers, and memory is never changed
//! to the encoded form.

use core::{any::TypeId, mem::transmute_copy};

use super::lanes::Lanes;

/// The low bits in which words may differ under [`Encoding::as_floats_near`].
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
pub(super) const FLOAT_KEY_BITS: u32 = 61;

/// If `T` is a primitive number of 32 or 64 bits, a map to `u64` that keeps its order.
#[inline]
pub(crate) fn ordinals<T>() -> Option<impl Fn(&T) -> u64> {
    Encoding::of::<T>()?;
    Some(|number: &T| {
        // SAFETY: `T` has an encoding, so it is a primitive number of one of these two sizes.
        let word: i64 = unsafe {
            if size_of::<T>() == 4 {
                transmute_copy::<T, i32>(number).into()
            } else {
                transmute_copy(number)
            }
        };
        let flips = Encoding::of::<T>().map_or(0, |encoding| encoding.flips(word));
        (word ^ flips).abs_diff(i64::MIN)
    })
}

/// The bits to flip in a word to get its key. For 32-bit words, both are sign-extended.
#[derive(Clone, Copy, Debug)]
pub(super) struct Encoding {
    always: i64,
    /// Never includes the sign, which therefore still tells how to decode.
    if_negative: i64,
}

impl Encoding {
    /// That of `u32`, for a kernel in which the compiler should see it.
    pub const UNSIGNED_WORDS: Self = Self { always: i32::MIN as i64, if_negative: 0 };

    /// `Some` only if `T` is a primitive number of 32 or 64 bits.
    #[inline]
    pub fn of<T>() -> Option<Self> {
        let sign = match size_of::<T>() {
            4 => i64::from(i32::MIN),
            8 => i64::MIN,
            _ => return None,
        };
        // `typeid` ignores lifetimes, so that `T` need not be `'static`. Numbers have none.
        let is = |number: TypeId| typeid::of::<T>() == number;
        if is(TypeId::of::<u32>()) || is(TypeId::of::<u64>()) || is(TypeId::of::<usize>()) {
            Some(Self { always: sign, if_negative: 0 })
        } else if is(TypeId::of::<i32>()) || is(TypeId::of::<i64>()) || is(TypeId::of::<isize>()) {
            Some(Self { always: 0, if_negative: 0 })
        } else if is(TypeId::of::<f32>()) || is(TypeId::of::<f64>()) {
            Some(Self { always: 0, if_negative: !sign })
        } else {
            None
        }
    }

    #[inline]
    pub fn reversed(self) -> Self {
        Self { always: !self.always, ..self }
    }

    /// For 64-bit words whose top three bits are those of `word`, an encoding in the same order
    /// whose keys start with 001. As floats, such keys are positive and normal.
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    #[inline(always)]
    pub fn as_floats_near(self, word: i64) -> Self {
        let flips = self.flips(word);
        let top = (word ^ flips) & (-1 << FLOAT_KEY_BITS);
        Self { always: flips ^ top ^ (1 << FLOAT_KEY_BITS), if_negative: 0 }
    }

    /// The bits in which `word` and its key differ.
    #[inline(always)]
    pub fn flips(self, word: i64) -> i64 {
        self.always ^ if word < 0 { self.if_negative } else { 0 }
    }

    /// The word whose key is `key`.
    #[inline(always)]
    pub fn word_of(self, key: i64) -> i64 {
        key ^ self.flips(key ^ self.always)
    }

    #[inline(always)]
    pub fn encode<L: Lanes, const ROWS: usize>(
        self,
        lanes: L,
        mut rows: [L::Register; ROWS],
    ) -> [L::Register; ROWS] {
        self.flip_negatives(lanes, &mut rows);
        self.flip_all(lanes, &mut rows);
        rows
    }

    #[inline(always)]
    pub fn decode<L: Lanes, const ROWS: usize>(
        self,
        lanes: L,
        mut rows: [L::Register; ROWS],
    ) -> [L::Register; ROWS] {
        self.flip_all(lanes, &mut rows);
        self.flip_negatives(lanes, &mut rows);
        rows
    }

    #[inline(always)]
    fn flip_all<L: Lanes, const ROWS: usize>(self, lanes: L, rows: &mut [L::Register; ROWS]) {
        for row in rows {
            *row = lanes.xor(*row, lanes.splat(self.always));
        }
    }

    /// Integers skip this, at the cost of one predictable branch for all the rows.
    #[inline(always)]
    fn flip_negatives<L: Lanes, const ROWS: usize>(self, lanes: L, rows: &mut [L::Register; ROWS]) {
        if self.if_negative != 0 {
            for row in rows {
                *row = lanes.xor(*row, lanes.where_negative(*row, lanes.splat(self.if_negative)));
            }
        }
    }
}
