//! Chooses the prefilters for the trie, from the patterns alone.
//!
//! The text is unknown, but is likely to be written in the patterns' alphabet. So the frequencies
//! of their bytes give an estimate of the offsets that each prefilter would pass, and the cheapest
//! in all is taken. Costs are in cycles for a byte of text, as measured on Zen 3. A wrong guess
//! costs time, and never a match.

use alloc::vec::Vec;
use core::ops::Range;

use astragal_rng::{
    DefaultRng,
    memory::{filled, with_capacity},
};

use super::prefilter::Prefilter;
use crate::{
    Error,
    set::patterns::{Id, Patterns},
    simd::{
        teddy::{BUCKETS, MAX_PLACES, Nibbles, SHAPES, Teddy, nibbles_of},
        window_filter::{MAX_DISTANCE, WindowFilter, Windows},
    },
};

/// Listing an offset that has passed, and a step or two in the trie.
const CANDIDATE_COST: f32 = 30.0;
/// One of Teddy's lookups, for a low nibble and for a high one.
const NIBBLE_COSTS: (f32, f32) = (0.045, 0.05);
/// One probe of a window filter, with its share of combining them.
const PROBE_COST: f32 = 1.4;
/// The dense tier, whatever the text.
const AUTOMATON_COST: f32 = 16.0;
/// With more patterns than this, each of Teddy's buckets allows nearly every nibble.
const MAX_TEDDY: usize = 96;
/// Short patterns blunt a prefilter for the others, so the lengths between two of these may get their
/// own.
const CUTS: [usize; 5] = [0, 3, 4, 5, usize::MAX];

#[expect(clippy::large_enum_variant, reason = "there are only a few, on the stack")]
enum Design {
    Teddy(Teddy),
    Windows(Windows),
}

/// A prefilter for the patterns of some lengths, before its table is made.
struct Choice {
    lens: Range<usize>,
    design: Design,
    cost: f32,
}

/// Prefilters that together pass every offset where a pattern starts.
pub(in crate::set) struct Plan([Option<Choice>; Self::MAX_PREFILTERS]);

impl Plan {
    pub(super) const MAX_PREFILTERS: usize = CUTS.len() - 1;

    /// Tries each way to cut the patterns by length, by dynamic programming.
    pub(in crate::set) fn new(patterns: &Patterns<'_>, ids: &[Id]) -> Result<Self, Error> {
        let model = Model::of(patterns, ids);
        let mut is_used = [false; Self::MAX_PREFILTERS];
        for &id in ids {
            is_used[CUTS[1..].partition_point(|&cut| cut <= patterns.len(id))] = true;
        }
        let classes = || (0..Self::MAX_PREFILTERS).filter(|&class| is_used[class]);
        // For the classes up to each one: their least cost, and the last prefilter.
        let mut costs = [f32::MAX; Self::MAX_PREFILTERS];
        let mut lasts = [const { None::<Choice> }; Self::MAX_PREFILTERS];
        let mut members = with_capacity(ids.len())?;
        for last in classes() {
            let mut before = 0.0;
            for first in classes().take_while(|&first| first <= last) {
                let lens = CUTS[first]..CUTS[last + 1];
                members.clear();
                members.extend(ids.iter().filter(|&&id| lens.contains(&patterns.len(id))));
                let choice = model.choose(patterns, &members, lens)?;
                if before + choice.cost < costs[last] {
                    (costs[last], lasts[last]) = (before + choice.cost, Some(choice));
                }
                before = costs[first];
            }
        }
        let mut covered = usize::MAX;
        for choice in lasts.iter_mut().rev() {
            choice.take_if(|choice| choice.lens.end > covered);
            covered = choice.as_ref().map_or(covered, |choice| choice.lens.start);
        }
        Ok(Self(lasts))
    }

    fn cost(&self) -> f32 {
        self.0.iter().flatten().map(|choice| choice.cost).sum()
    }

    /// Whether so many offsets would pass that an automaton is quicker.
    pub(in crate::set) fn is_dense(&self) -> bool {
        self.cost() > AUTOMATON_COST
    }

    pub(super) fn build<'a>(
        self,
        patterns: &Patterns<'_>,
        ids: &[Id],
        rng: &mut DefaultRng,
    ) -> Result<Vec<Prefilter<'a>>, Error> {
        let mut prefilters = with_capacity(self.0.iter().flatten().count())?;
        for Choice { lens, design, .. } in self.0.into_iter().flatten() {
            let members =
                ids.iter().map(|&id| patterns.get(id)).filter(|it| lens.contains(&it.len()));
            prefilters.push(match design {
                Design::Teddy(teddy) => Prefilter::Teddy(teddy),
                Design::Windows(windows) => {
                    let bits = table_bits(members.clone().count()).min(8 * windows.len as u32 + 1);
                    let mut filter = WindowFilter::new(windows, bits, patterns.case, rng)?;
                    members.for_each(|pattern| filter.insert(pattern));
                    Prefilter::Windows(filter)
                }
            });
        }
        Ok(prefilters)
    }
}

/// A collision costs far more than a probe of the second-level cache, so a window filter is kept
/// empty for as long as it fits there.
fn table_bits(count: usize) -> u32 {
    let bits = count.next_power_of_two().ilog2();
    let in_first_cache = (bits + 7).clamp(12, 15);
    in_first_cache.max((bits + 5).min(17)).max(bits + 3).min(19)
}

/// What the text is taken to look like.
struct Model {
    /// The frequency of each value of the low and of the high nibble.
    nibbles: [[f32; 16]; 2],
    /// The chance that a byte of the text goes on as a pattern does.
    agreement: f32,
}

impl Model {
    fn of(patterns: &Patterns<'_>, ids: &[Id]) -> Self {
        let mut counts = [0u32; 256];
        for &id in ids.iter().step_by(ids.len().div_ceil(1024)) {
            patterns.get(id).iter().take(16).for_each(|&byte| counts[usize::from(byte)] += 1);
        }
        let total = counts.iter().sum::<u32>() as f32;
        // A third of the text is taken to be other things, such as spaces and markup.
        let (mut nibbles, mut repeats) = ([[1.0 / 48.0; 16]; 2], 0.0);
        for (byte, &count) in counts.iter().enumerate() {
            let share = count as f32 / total;
            nibbles[0][byte & 15] += share / 1.5;
            nibbles[1][byte >> 4] += share / 1.5;
            repeats += share * (count as f32 - 1.0).max(0.0) / total;
        }
        // In a language, the bytes before make a byte somewhat easier to guess.
        let agreement = f32::min(1.25 * repeats, repeats + 0.03).clamp(0.02, 1.0);
        Self { nibbles, agreement }
    }

    fn choose(
        &self,
        patterns: &Patterns<'_>,
        ids: &[Id],
        lens: Range<usize>,
    ) -> Result<Choice, Error> {
        let shortest = ids.iter().map(|&id| patterns.len(id)).min().unwrap_or(1);
        let mut best =
            Choice { lens, design: Design::Windows(windows(1, shortest)), cost: f32::MAX };
        let mut consider = |design, cost| {
            if cost < best.cost {
                (best.design, best.cost) = (design, cost);
            }
        };
        for stride in [1, 2, 4].into_iter().filter(|&stride| stride <= shortest) {
            let windows = windows(stride, shortest);
            let rate = self.window_rate(windows, patterns, ids);
            consider(Design::Windows(windows), PROBE_COST / stride as f32 + CANDIDATE_COST * rate);
        }
        for (shape, &(low, high)) in SHAPES.iter().enumerate().filter(|_| ids.len() <= MAX_TEDDY) {
            let (teddy, rate) =
                self.teddy(shape, shortest.saturating_sub(MAX_PLACES), patterns, ids)?;
            let lookups = NIBBLE_COSTS.0 * low as f32 + NIBBLE_COSTS.1 * high as f32;
            consider(Design::Teddy(teddy), lookups + CANDIDATE_COST * rate);
        }
        Ok(best)
    }

    /// The share of offsets that pass a window filter, by agreeing with a pattern or by collision.
    fn window_rate(&self, windows: Windows, patterns: &Patterns<'_>, ids: &[Id]) -> f32 {
        let Windows { stride, len, lead, distance } = windows;
        let holds_both = |&&id: &&Id| lead + stride - 1 + distance + len <= patterns.len(id);
        let both = if distance == 0 { 0 } else { ids.iter().filter(holds_both).count() };
        let (only, both) = ((ids.len() - both) as f32, both as f32);
        let agrees = |bytes: usize| (0..bytes).fold(1.0, |chance, _| chance * self.agreement);
        let collides = 1.0 / (1 << table_bits(ids.len())) as f32;
        // Patterns share windows, so that a sum overstates how many there are.
        let saturated = |rate: f32| rate / (1.0 + rate);
        let one_of_two = saturated(both * (agrees(len) + collides));
        let shared = both * agrees(len + distance.min(len));
        saturated(only * (agrees(len) + collides) + shared) + one_of_two * one_of_two
    }

    /// Deals the patterns into buckets, and returns the share of offsets that pass. As in FDR, they
    /// are sorted by length and bytes, and dynamic programming finds the best places to cut.
    fn teddy(
        &self,
        shape: usize,
        lead: usize,
        patterns: &Patterns<'_>,
        ids: &[Id],
    ) -> Result<(Teddy, f32), Error> {
        let places = SHAPES[shape].0;
        let mut heads = with_capacity(ids.len())?;
        heads.extend(ids.iter().map(|&id| &patterns.get(id)[lead..]));
        heads.sort_unstable_by_key(|head| (head.len().min(places), *head));
        let mut nibbles = with_capacity(heads.len())?;
        nibbles.extend(heads.iter().map(|head| nibbles_of(head, patterns.case)));

        // For the first `end` patterns in `used` buckets: the least rate, and where the last starts.
        let mut best = filled([(f32::MAX, 0); BUCKETS + 1], heads.len() + 1)?;
        best[0] = [(0.0, 0); BUCKETS + 1];
        for end in 1..=heads.len() {
            let mut bucket = Bucket::default();
            for start in (0..end).rev() {
                let rate = bucket.add(&nibbles[start], SHAPES[shape], self);
                for used in 1..=BUCKETS {
                    let total = best[start][used - 1].0 + rate;
                    if total < best[end][used].0 {
                        best[end][used] = (total, start);
                    }
                }
            }
        }
        let (mut teddy, mut end) = (Teddy::new(shape, lead), heads.len());
        for bucket in (0..BUCKETS).rev() {
            let start = best[end][bucket + 1].1;
            nibbles[start..end].iter().for_each(|nibbles| teddy.insert(bucket, nibbles));
            end = start;
        }
        Ok((teddy, best[heads.len()][BUCKETS].0))
    }
}

/// The longest windows that the shortest pattern has room for. In a long one they are at its end,
/// past a start that many may share.
fn windows(stride: usize, shortest: usize) -> Windows {
    let room = shortest + 1 - stride;
    let len = room.min(8);
    let spare = (room - len).min(MAX_DISTANCE) / stride * stride;
    let distance = if stride == 4 { spare } else { spare.max(if len < 7 { 2 } else { 4 }) };
    Windows { stride, len, lead: (room - len).saturating_sub(distance), distance }
}

/// One of Teddy's buckets: the values that it allows for each nibble, and their frequency.
#[derive(Default)]
struct Bucket {
    allowed: Nibbles,
    frequencies: [[f32; MAX_PLACES]; 2],
}

impl Bucket {
    /// Adds a pattern, and returns the share of offsets that pass.
    fn add(&mut self, pattern: &Nibbles, (low, high): (usize, usize), model: &Model) -> f32 {
        let mut rate = 1.0;
        for (half, places) in [low, high].into_iter().enumerate() {
            for (place, values) in pattern[half].iter().enumerate().take(places) {
                let mut added = values & !self.allowed[half][place];
                self.allowed[half][place] |= added;
                while added != 0 {
                    self.frequencies[half][place] +=
                        model.nibbles[half][added.trailing_zeros() as usize];
                    added &= added - 1;
                }
                rate *= self.frequencies[half][place];
            }
        }
        rate
    }
}
