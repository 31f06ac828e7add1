//! Counts of trials in fine bins, from which quantiles are read without keeping or sorting the trials.
//!
//! Within one `width` of the centre there are 1 024 bins a side. Further out, bins grow in proportion to the
//! distance, so heavy tails need little room. A quantile is off by less than one bin: (width + distance)/1 024.

use crate::sums::Sums;
use serde::{Deserialize, Serialize};

const DROPPED_BITS: u32 = 52 - 10;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Histogram {
    width: f64,
    first_bin: i32,
    counts: Vec<u32>,
}

/// The exponent and leading mantissa bits of 1 + |t| number the bins without a logarithm.
#[inline(always)]
fn bin(t: f64) -> i32 {
    let outward = (((t.abs() + 1.0).to_bits() - 1f64.to_bits()) >> DROPPED_BITS) as i32;
    outward ^ ((t.to_bits() as i64 >> 63) as i32)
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
        self.reach(bin(sums.least * scale) - 1, bin(sums.most * scale) + 1);
        let (first, counts) = (self.first_bin, self.counts.as_mut_slice());
        for value in values {
            counts[(bin((value - centre) * scale) - first) as usize] += 1;
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.reach(other.first_bin, other.first_bin + other.counts.len() as i32);
        let start = (other.first_bin - self.first_bin) as usize;
        for (mine, theirs) in self.counts[start..].iter_mut().zip(&other.counts) {
            *mine += theirs;
        }
    }

    pub fn clear(&mut self) {
        self.counts.fill(0);
    }

    fn reach(&mut self, low: i32, high: i32) {
        if low < self.first_bin {
            self.counts.splice(
                0..0,
                std::iter::repeat_n(0, (self.first_bin - low) as usize),
            );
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
        let distance =
            f64::from_bits(1f64.to_bits() + (u64::from(bin.unsigned_abs()) << DROPPED_BITS)) - 1.0;
        (distance * self.width).copysign(f64::from(bin))
    }

    /// Each occupied bin in order: its edges as deviations from the centre, and its count.
    pub fn bins(&self) -> impl Iterator<Item = (f64, f64, u32)> {
        let occupied = self
            .counts
            .iter()
            .enumerate()
            .filter(|(_, count)| **count > 0);
        occupied.map(|(index, &count)| (self.edge(index), self.edge(index + 1), count))
    }

    /// The deviations that leave `tail` trials below the first and as many above the second.
    pub fn ends(&self, tail: f64) -> [f64; 2] {
        let locate = |bins: &mut dyn Iterator<Item = (usize, &u32)>| {
            let mut passed = 0.0;
            for (index, &count) in bins.filter(|(_, count)| **count > 0) {
                if passed + f64::from(count) >= tail {
                    return (index, (tail - passed) / f64::from(count));
                }
                passed += f64::from(count);
            }
            (0, 0.0)
        };
        let (low, up) = locate(&mut self.counts.iter().enumerate());
        let (high, down) = locate(&mut self.counts.iter().enumerate().rev());
        let within = |index: usize, share: f64| {
            self.edge(index) + share * (self.edge(index + 1) - self.edge(index))
        };
        [within(low, up), within(high, 1.0 - down)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Stream;

    #[test]
    fn quantiles_are_within_one_bin_of_sorting_even_for_cauchy_tails() {
        let mut stream = Stream::new(3, 0);
        for heavy in [false, true] {
            let mut values: Vec<f64> = (0..20_001)
                .map(|_| 5e6 + stream.normal() / if heavy { stream.normal() } else { 1.0 })
                .collect();
            let mut whole = Histogram::new(4.0);
            for part in values.chunks(777) {
                let mut histogram = Histogram::new(4.0);
                histogram.add(part, 5e6, &Sums::of(part, 5e6));
                whole.merge(&histogram);
            }
            values.sort_by(f64::total_cmp);
            for rank in [10, 500, 9_000] {
                let sorted = [values[rank] - 5e6, values[20_000 - rank] - 5e6];
                for (end, exact) in whole.ends(rank as f64 + 0.5).into_iter().zip(sorted) {
                    assert!(
                        (end - exact).abs() < (4.0 + exact.abs()) / 1024.0,
                        "{end} against {exact}"
                    );
                }
            }
        }
    }
}
