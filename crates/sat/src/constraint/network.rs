//! At most k, by a merge sort of the literals that keeps only the places up to the bound.
//!
//! A sorted list counts in unary: its ith literal says that at least i inputs are true. Short lists
//! are merged directly, as in Bailleux and Boufkhad's totalizer, and long ones by Batcher's odd-even
//! merge. The mixture is due to Abío, Nieuwenhuis, Oliveras and Rodríguez-Carbonell.

use alloc::vec::Vec;

use super::output::Output;
use crate::Error;

/// Lists are merged directly up to this product of their lengths. Past it, splitting them once
/// saves more clauses than it adds helpers.
const MOST_DIRECT: usize = 100;

/// `most` is less than the number of literals.
pub fn at_most(most: usize, literals: &[i32], output: &mut Output) -> Result<(), Error> {
    let least_false = literals.len() - most;
    if most < least_false {
        let count = Network { output, is_upward: true }.sort(literals, most + 1)?;
        output.add(&[-count[most]])
    } else {
        let negations: Vec<i32> = literals.iter().map(|literal| -literal).collect();
        let count = Network { output, is_upward: false }.sort(&negations, least_false)?;
        output.add(&[count[least_false - 1]])
    }
}

struct Network<'a> {
    output: &'a mut Output,
    /// Whether true inputs force the count up, or else false inputs force it down. A bound needs
    /// only one of the two.
    is_upward: bool,
}

/// Each step returns the first `places` of its result.
impl Network<'_> {
    fn sort(&mut self, literals: &[i32], places: usize) -> Result<Vec<i32>, Error> {
        if literals.len() < 2 {
            return Ok(literals.into());
        }
        let (left, right) = literals.split_at(literals.len() / 2);
        let (left, right) = (self.sort(left, places)?, self.sort(right, places)?);
        self.merge(&left, &right, places)
    }

    fn merge(&mut self, left: &[i32], right: &[i32], places: usize) -> Result<Vec<i32>, Error> {
        let [left, right] = [left, right].map(|list| &list[..places.min(list.len())]);
        let places = places.min(left.len() + right.len());
        if left.is_empty() || right.is_empty() {
            return Ok([left, right].concat());
        }
        if left.len().saturating_mul(right.len()) <= MOST_DIRECT {
            return self.merge_directly(left, right, places);
        }
        let alternate = |list: &[i32], first| -> Vec<i32> {
            list.iter().copied().skip(first).step_by(2).collect()
        };
        let odd = self.merge(&alternate(left, 0), &alternate(right, 0), places / 2 + 1)?;
        let even = self.merge(&alternate(left, 1), &alternate(right, 1), places / 2)?;
        // Interleaved, the two are sorted but for one pair of neighbours.
        let mut merged = Vec::from([odd[0]]);
        for index in 0..places / 2 {
            let pair = [even.get(index..=index), odd.get(index + 1..=index + 1)];
            let [first, second] = pair.map(Option::unwrap_or_default);
            merged.extend(self.merge(first, second, places - merged.len())?);
        }
        Ok(merged)
    }

    fn merge_directly(
        &mut self,
        left: &[i32],
        right: &[i32],
        places: usize,
    ) -> Result<Vec<i32>, Error> {
        let merged = self.output.variables(places)?;
        let under = |list: &[i32], count: usize| Some(-list[count.checked_sub(1)?]);
        let over = |list: &[i32], count: usize| list.get(count).copied();
        for in_left in 0..=left.len() {
            for in_right in 0..=right.len() {
                let sum = in_left + in_right;
                if self.is_upward && (1..=places).contains(&sum) {
                    let reached = Some(merged[sum - 1]);
                    self.output.add_some([
                        under(left, in_left),
                        under(right, in_right),
                        reached,
                    ])?;
                } else if !self.is_upward && sum < places {
                    let not_over = Some(-merged[sum]);
                    self.output.add_some([over(left, in_left), over(right, in_right), not_over])?;
                }
            }
        }
        Ok(merged)
    }
}
