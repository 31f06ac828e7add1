//! Counts of trials in fine bins, from which quantiles are read without keeping or sorting the
//! trials.
//!
//! Within one `width` of the centre there are 1 024 bins a side. Further out, bins grow in
//! proportion to the distance, so heavy tails need little room. A quantile is off by less than one
//! bin: (width + distance)/1 024.

use crate::sums::Sums;
use serde::{Deserialize, Serialize};

/// Of the 52 bits of a mantissa, ten are kept: 1 024 bins to each doubling.
const DROPPED_BITS: u32 = 52 - 10;
const BITS_OF_ONE: u64 = 1f64.to_bits();

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Histogram {
    width: f64,
    /// The number of the bin that `counts` starts with. Bins below the centre are negative.
    first_bin: i32,
    counts: Vec<u32>,
}

/// A range of values, and the trials or the probability in it.
#[derive(Clone, Copy, Debug)]
pub struct Bin {
    pub low: f64,
    pub high: f64,
    pub weight: f64,
}

/// Where a count of trials from one end runs out.
struct Crossing {
    index: usize,
    /// The share of that bin's trials that were counted.
    share: f64,
}

impl Histogram {
    pub fn new(width: f64) -> Self {
        Self {
            width,
            first_bin: 0,
            counts: Vec::new(),
        }
    }

    /// Counts finite `values`, whose `sums` about `centre` tell how far the bins must reach.
    pub fn add(&mut self, values: &[f64], centre: f64, sums: &Sums) {
        if values.is_empty() {
            return;
        }

        let scale = 1.0 / self.width;
        let lowest = bin_number(sums.least * scale);
        let highest = bin_number(sums.most * scale);
        self.reach(lowest - 1, highest + 1);

        let first_bin = self.first_bin;
        let counts = self.counts.as_mut_slice();
        for value in values {
            let bin = bin_number((value - centre) * scale);
            counts[(bin - first_bin) as usize] += 1;
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.reach(other.first_bin, other.first_bin + other.counts.len() as i32);

        let start = (other.first_bin - self.first_bin) as usize;
        for (count, added) in self.counts[start..].iter_mut().zip(&other.counts) {
            *count += added;
        }
    }

    /// Takes out so many trials that were all counted at this `deviation` from the centre.
    pub fn remove(&mut self, deviation: f64, trials: u32) {
        let bin = bin_number(deviation * (1.0 / self.width));
        if let Some(count) = self.counts.get_mut((bin - self.first_bin) as usize) {
            *count = count.saturating_sub(trials);
        }
    }

    pub fn clear(&mut self) {
        self.counts.fill(0);
    }

    /// Each occupied bin in order, with its edges as deviations from the centre.
    pub fn bins(&self) -> impl Iterator<Item = Bin> {
        let counts = self.counts.iter().enumerate();
        let occupied = counts.filter(|(_, count)| **count > 0);
        occupied.map(|(index, &count)| Bin {
            low: self.edge(index),
            high: self.edge(index + 1),
            weight: f64::from(count),
        })
    }

    /// The deviations that leave `tail` trials below the first and as many above the second.
    pub fn ends(&self, tail: f64) -> [f64; 2] {
        let from_below = count_off(&mut self.counts.iter().enumerate(), tail);
        let from_above = count_off(&mut self.counts.iter().enumerate().rev(), tail);
        [
            self.within(from_below.index, from_below.share),
            self.within(from_above.index, 1.0 - from_above.share),
        ]
    }

    /// Makes room for the bins numbered from `low` to `high`.
    fn reach(&mut self, low: i32, high: i32) {
        if low < self.first_bin {
            let missing = (self.first_bin - low) as usize;
            self.counts.splice(0..0, std::iter::repeat_n(0, missing));
            self.first_bin = low;
        }

        let needed = (high - self.first_bin + 1).max(0) as usize;
        if needed > self.counts.len() {
            self.counts.resize(needed, 0);
        }
    }

    /// The lower edge of the bin at `index`, as a deviation from the centre.
    fn edge(&self, index: usize) -> f64 {
        let bin = self.first_bin + index as i32;
        let outward = u64::from(bin.unsigned_abs());
        let widths = f64::from_bits(BITS_OF_ONE + (outward << DROPPED_BITS)) - 1.0;
        (widths * self.width).copysign(f64::from(bin))
    }

    /// The deviation that lies `share` of the way up the bin at `index`.
    fn within(&self, index: usize, share: f64) -> f64 {
        let low = self.edge(index);
        low + share * (self.edge(index + 1) - low)
    }
}

/// The bin of a deviation of so many `widths`. The exponent and leading mantissa bits of
/// 1 + |widths| number the bins without a logarithm.
#[inline(always)]
fn bin_number(widths: f64) -> i32 {
    let outward = (((widths.abs() + 1.0).to_bits() - BITS_OF_ONE) >> DROPPED_BITS) as i32;

    // All ones below the centre, where it turns 0, 1, 2, … into −1, −2, −3, …
    let sign_mask = (widths.to_bits() as i64 >> 63) as i32;
    outward ^ sign_mask
}

/// Goes through `counts`, each with its index, until `trials` have been passed.
fn count_off(counts: &mut dyn Iterator<Item = (usize, &u32)>, trials: f64) -> Crossing {
    let mut passed = 0.0;
    for (index, &count) in counts.filter(|(_, count)| **count > 0) {
        let count = f64::from(count);
        if passed + count >= trials {
            let share = (trials - passed) / count;
            return Crossing { index, share };
        }
        passed += count;
    }

    Crossing {
        index: 0,
        share: 0.0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Stream;

    const CENTRE: f64 = 5e6;
    const WIDTH: f64 = 4.0;

    fn merged_from_parts(values: &[f64]) -> Histogram {
        let mut whole = Histogram::new(WIDTH);
        for part in values.chunks(777) {
            let mut histogram = Histogram::new(WIDTH);
            histogram.add(part, CENTRE, &Sums::of(part, CENTRE));
            whole.merge(&histogram);
        }
        whole
    }

    #[test]
    fn quantiles_are_within_one_bin_of_sorting_even_for_cauchy_tails() {
        let mut stream = Stream::new(3, 0);
        for is_cauchy in [false, true] {
            let mut values = Vec::new();
            for _ in 0..20_001 {
                let normal = stream.normal();
                let divisor = if is_cauchy { stream.normal() } else { 1.0 };
                values.push(CENTRE + normal / divisor);
            }
            let histogram = merged_from_parts(&values);
            values.sort_by(f64::total_cmp);

            for rank in [10, 500, 9_000] {
                let ends = histogram.ends(rank as f64 + 0.5);
                let by_sorting = [values[rank] - CENTRE, values[20_000 - rank] - CENTRE];
                for (end, exact) in ends.into_iter().zip(by_sorting) {
                    let one_bin = (WIDTH + exact.abs()) / 1024.0;
                    assert!((end - exact).abs() < one_bin, "{end} against {exact}");
                }
            }
        }
    }
}
