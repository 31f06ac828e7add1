//! Observed values: their moments, their Johnson curves, and the intervals that hold a given share
//! of them.

use super::bootstrap::{self, Interval};
use super::rules::{Betas, Rule, all_values_curve, four_quantile_curve};
use crate::study::Settings;
use crate::uncertainty::johnson::{Curve, Family};
use crate::uncertainty::statistics::{Moments, coverage_factor, sort, student_cdf};

/// Four parameters cannot be told from fewer values, or fewer distinct ones.
pub const FEWEST_FOR_A_CURVE: usize = 8;
/// To show the ends of an interval, a sample needs one value beyond each.
const VALUES_IN_THE_TAILS: f64 = 2.0;
/// Keeps the rounding of 1 − coverage from asking for one value more.
const ROUNDING: f64 = 1e-9;

pub struct Observed {
    pub sorted: Vec<f64>,
    /// The share of values that the intervals are to hold.
    pub coverage: f64,
    /// A fixed k for the mean.
    coverage_factor: Option<f64>,
    pub moments: Moments,
    /// By the place on the β₁–β₂ plane.
    pub family: Family,
    pub through_quantiles: Option<Curve>,
    pub through_all: Option<Curve>,
    /// By each rule that applies. The normal rule and Student's always do, and come first.
    pub intervals: Vec<Interval>,
    /// Whether the sample has values beyond both ends of the interval.
    pub reaches_tails: bool,
    pub heavily_tied: bool,
}

/// How well the mean of the values is known.
pub struct MeanUncertainty {
    pub u: f64,
    /// The one that the study fixes, or else Student's.
    pub k: f64,
    /// What that factor covers, by Student's distribution.
    pub coverage: f64,
}

impl MeanUncertainty {
    pub fn expanded(&self) -> f64 {
        self.k * self.u
    }
}

impl Observed {
    /// There are at least three values, not all equal.
    pub fn new(mut values: Vec<f64>, settings: &Settings, seed: u64) -> Self {
        let coverage = settings.coverage;
        sort(&mut values);
        let moments = Moments::of(&values);
        let expected_in_tails = values.len() as f64 * (1.0 - coverage);

        let mut observed = Self {
            coverage,
            coverage_factor: settings.coverage_factor,
            moments,
            family: Betas::of(moments).family(),
            through_quantiles: None,
            through_all: None,
            intervals: Vec::new(),
            reaches_tails: expected_in_tails >= VALUES_IN_THE_TAILS - ROUNDING,
            heavily_tied: is_heavily_tied(&values),
            sorted: values,
        };
        observed.fit_curves();

        let rules = observed.applicable_rules();
        observed.intervals = bootstrap::intervals(&observed.sorted, &rules, coverage, seed);
        observed
    }

    fn fit_curves(&mut self) {
        if self.sorted.len() < FEWEST_FOR_A_CURVE || self.heavily_tied {
            return;
        }

        if self.reaches_tails {
            self.through_quantiles = four_quantile_curve(&self.sorted, self.coverage).ok();
        }
        self.through_all = all_values_curve(&self.sorted, self.family).ok();
    }

    fn applicable_rules(&self) -> Vec<Rule> {
        let mut rules = vec![Rule::Normal, Rule::Student];
        if self.reaches_tails {
            rules.push(Rule::Quantiles);
        }
        if self.through_quantiles.is_some() {
            rules.push(Rule::Johnson);
        }
        if self.through_all.is_some() {
            rules.push(Rule::JohnsonAll);
        }
        rules
    }

    /// The curve to report.
    pub fn curve(&self) -> Option<Curve> {
        self.through_quantiles.or(self.through_all)
    }

    pub fn interval(&self, rule: Rule) -> Option<Interval> {
        let mut intervals = self.intervals.iter();
        intervals.find(|interval| interval.rule == rule).copied()
    }

    /// The interval to report. A curve fitted to a sample that does not reach the tails covers too
    /// little, so such a sample gets Student's.
    pub fn stated(&self) -> Interval {
        self.interval(Rule::Johnson)
            .or(self.interval(Rule::Quantiles))
            .or(self.interval(Rule::Student))
            .expect("Student's rule gives an interval for any sample")
    }

    pub fn mean_uncertainty(&self) -> MeanUncertainty {
        let count = self.sorted.len() as f64;
        let dof = count - 1.0;
        let fixed = self.coverage_factor;
        MeanUncertainty {
            u: self.moments.sd / count.sqrt(),
            k: fixed.unwrap_or_else(|| coverage_factor(self.coverage, dof)),
            coverage: fixed.map_or(self.coverage, |k| 2.0 * student_cdf(k, dof) - 1.0),
        }
    }

    /// How many values it takes to show both ends of the interval.
    pub fn fewest_to_reach_tails(&self) -> f64 {
        (VALUES_IN_THE_TAILS / (1.0 - self.coverage) - ROUNDING).ceil()
    }
}

/// Whether values that would be enough for a curve have too few distinct ones, or are mostly one
/// value.
fn is_heavily_tied(sorted: &[f64]) -> bool {
    let mut distinct = 0;
    let mut most_repeats = 0;
    for equal_values in sorted.chunk_by(|left, right| left == right) {
        distinct += 1;
        most_repeats = most_repeats.max(equal_values.len());
    }

    let count = sorted.len();
    let fewest_distinct = FEWEST_FOR_A_CURVE.min(count / 2 + 1);
    count >= FEWEST_FOR_A_CURVE && (distinct < fewest_distinct || 2 * most_repeats > count)
}
