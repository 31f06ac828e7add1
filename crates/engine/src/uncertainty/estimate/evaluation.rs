//! Evaluates every rule for one output.

use super::coverage::{FixedCoverage, student_coverage};
use super::rule::{Rule, convolution_factor, is_skewed, kurtosis_factor, stated_factor};
use super::simulated::Simulated;
use crate::uncertainty::budget::{Budget, Row};
use crate::uncertainty::convolution::convolve;
use crate::uncertainty::johnson::Curve;
use crate::uncertainty::monte_carlo::{Cumulative, Run};
use crate::uncertainty::statistics::{coverage_factor, normal_quantile};
use serde::{Serialize, Serializer};

/// With more degrees of freedom, Student's interval is hardly widened.
const MANY_DEGREES_OF_FREEDOM: f64 = 100.0;
/// A doubt in u counts if it gives this share of 1/ν.
const SHARE_OF_DOUBT: f64 = 0.1;

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
    /// The coverage factor, if the interval is the value ± k·u.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub k: Option<f64>,
    /// The probability that it really holds: by Monte Carlo if there is one, else by the
    /// convolution.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub covers: Option<f64>,
    /// Whether both ends lie within the numerical tolerance of Monte Carlo's (JCGM 101 clause 8).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub validated: Option<bool>,
}

impl Interval {
    fn between((low, high): (f64, f64)) -> Self {
        Self {
            low,
            high,
            k: None,
            covers: None,
            validated: None,
        }
    }
}

/// A value with its uncertainty, and its coverage interval by every rule that applies.
///
/// ```
/// use sigmafix_engine::quantity::Unit;
/// use sigmafix_engine::uncertainty::budget::Budget;
/// use sigmafix_engine::uncertainty::estimate::{Estimate, Rule};
/// use sigmafix_engine::uncertainty::input::{Component, Input, Inputs};
/// use sigmafix_engine::uncertainty::model::Model;
///
/// let inputs = Inputs::new(vec![Input {
///     name: "reading".into(),
///     value: 20.0,
///     unit: Unit::known("m"),
///     components: vec![Component::of_resolution("rounding", 0.02)?],
/// }]);
/// let model = Model::trace(1, &|readings| vec![readings[0]]);
/// let estimate = Estimate::new(&Budget::new(&model, &inputs, 0)?, 0.99, None);
///
/// // The error is uniform within ±a, so u = a/√3, and 99 % of it lies within ±0.99·a.
/// assert_eq!(estimate.stated, Rule::Convolution);
/// assert!((estimate.k - 0.99 * 3f64.sqrt()).abs() < 1e-12);
/// assert!((estimate.expanded - 0.0099).abs() < 1e-12);
///
/// // The normal rule reaches beyond ±a, and so covers everything.
/// let json = serde_json::to_value(&estimate)?;
/// let covers = json.pointer("/intervals/normal/covers").and_then(|covers| covers.as_f64());
/// assert!(covers.is_some_and(|covers| (covers - 1.0).abs() < 1e-8));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize)]
pub struct Estimate {
    pub value: f64,
    pub u: f64,
    pub dof: f64,
    /// Excess kurtosis; `None` if inputs are correlated.
    pub kurtosis: Option<f64>,
    pub coverage: f64,
    /// The rule behind `k` and `expanded`.
    pub stated: Rule,
    pub k: f64,
    pub expanded: f64,
    /// What a fixed k covers, in place of `coverage`.
    #[serde(flatten)]
    pub fixed: Option<FixedCoverage>,
    pub budget: Vec<Row>,
    #[serde(serialize_with = "by_rule")]
    pub intervals: Vec<(Rule, Interval)>,
    /// Rules that do not apply, with the reason.
    #[serde(serialize_with = "by_rule")]
    pub declined: Vec<(Rule, String)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub johnson: Option<Curve>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub monte_carlo: Option<Simulated>,
    /// The distribution of the linearised model.
    #[serde(skip)]
    pub linearised: Option<Cumulative>,
    /// The size of a full turn, if it is a direction.
    #[serde(skip)]
    pub turn: Option<f64>,
    /// Whether a stated `dof` widens Student's interval, but not the distribution.
    #[serde(skip)]
    pub has_stated_dof: bool,
    /// Whether a tool has found that the budget is not to be trusted.
    #[serde(skip)]
    pub is_unreliable: bool,
}

/// Writes a map whose keys are the serde names of the rules.
fn by_rule<S: Serializer, T: Serialize>(
    entries: &[(Rule, T)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(entries.iter().map(|(rule, entry)| (rule, entry)))
}

/// Whether few degrees of freedom come in part from errors that are not drawn from a t.
fn has_stated_dof(budget: &Budget) -> bool {
    let stated = budget.rows.iter().filter(|row| !row.is_drawn_wider());
    let doubt: f64 = stated.map(|row| row.share.powi(2) / row.dof).sum();
    budget.dof < MANY_DEGREES_OF_FREEDOM && doubt * budget.dof > SHARE_OF_DOUBT
}

impl Estimate {
    /// `trials` is a run, and this quantity's place among its outputs.
    pub fn new(budget: &Budget, coverage: f64, trials: Option<(&Run, usize)>) -> Self {
        let mut estimate = Self::without_intervals(budget, coverage);

        estimate.add_factor(Rule::Normal, normal_quantile(0.5 + coverage / 2.0));
        estimate.add_factor(Rule::Student, coverage_factor(coverage, budget.dof));
        match kurtosis_factor(budget, coverage) {
            Ok(k) => estimate.add_factor(Rule::Kurtosis, k),
            Err(reason) => estimate.decline(Rule::Kurtosis, reason),
        }
        estimate.add_convolution(budget);

        if let Some((run, output)) = trials
            && let Some(marginal) = run.marginal(output)
        {
            estimate.add_trials(Simulated::new(run, marginal, budget.u));
        } else {
            estimate.decline(Rule::Johnson, "It is fitted to Monte Carlo trials.");
        }

        let mut intervals = std::mem::take(&mut estimate.intervals);
        for (_, interval) in &mut intervals {
            interval.covers = estimate.probability_of(interval);
        }
        estimate.intervals = intervals;
        estimate
    }

    /// States the result with a `given` factor, or else with Student's, as a procedure may
    /// prescribe.
    pub fn stated_by(mut self, given: Option<f64>) -> Self {
        if let Some(k) = given {
            self.stated = Rule::Given;
            self.k = k;

            let mut interval = self.interval_with_factor(k);
            interval.covers = self.probability_of(&interval);
            self.fixed = Some(self.fixed_coverage(&interval));
            self.intervals.insert(0, (Rule::Given, interval));
        } else {
            self.stated = Rule::Student;
            self.k = coverage_factor(self.coverage, self.dof);
        }

        self.expanded = self.k * self.u;
        self
    }

    fn fixed_coverage(&self, interval: &Interval) -> FixedCoverage {
        let mut fixed = FixedCoverage::new(match &self.linearised {
            Some(linearised) => linearised.between(interval.low, interval.high),
            None => student_coverage(self.k, self.dof),
        });

        if let Some(simulated) = &self.monte_carlo {
            fixed.check_against(simulated, interval.low, interval.high);
        }
        if self.has_stated_dof {
            fixed.allow_for_dof(self.k, self.dof);
        }
        fixed
    }

    pub fn interval(&self, wanted: Rule) -> Option<&Interval> {
        let (_, interval) = self.intervals.iter().find(|(rule, _)| *rule == wanted)?;
        Some(interval)
    }

    /// The best knowledge of the distribution: Monte Carlo's, else the linearised model's.
    pub fn distribution(&self) -> Option<&Cumulative> {
        match &self.monte_carlo {
            Some(simulated) => Some(&simulated.marginal.cumulative),
            None => self.linearised.as_ref(),
        }
    }

    fn without_intervals(budget: &Budget, coverage: f64) -> Self {
        let (stated, k) = stated_factor(budget, coverage);
        Self {
            value: budget.value,
            u: budget.u,
            dof: budget.dof,
            kurtosis: (!budget.correlated).then_some(budget.kurtosis),
            coverage,
            stated,
            k,
            expanded: k * budget.u,
            fixed: None,
            budget: budget.rows.clone(),
            intervals: Vec::new(),
            declined: Vec::new(),
            johnson: None,
            monte_carlo: None,
            linearised: None,
            turn: budget.turn,
            has_stated_dof: has_stated_dof(budget),
            is_unreliable: false,
        }
    }

    fn add_convolution(&mut self, budget: &Budget) {
        let Some(terms) = &budget.terms else {
            let reason = "It needs inputs that are independent, or jointly normal.";
            self.decline(Rule::Convolution, reason);
            return;
        };

        let sum = convolve(terms, self.coverage);
        if is_skewed(budget) {
            let (low, high) = sum.symmetric(self.coverage);
            self.add_ends(Rule::Convolution, (self.value + low, self.value + high));
            self.add_factor(
                Rule::Centred,
                sum.half_width_about(0.0, self.coverage) / self.u,
            );
        } else if self.u > 0.0 {
            self.add_factor(
                Rule::Convolution,
                convolution_factor(&sum, self.u, self.coverage),
            );
        } else {
            self.add_factor(Rule::Convolution, self.k);
        }
        self.linearised = Some(sum.shifted(self.value));
    }

    /// Judges the intervals so far, and adds those that come from the trials.
    fn add_trials(&mut self, mut simulated: Simulated) {
        let coverage = self.coverage;
        for (rule, interval) in &mut self.intervals {
            let ends = simulated.ends_for(*rule, self.value, coverage);
            let verdict = simulated.judge((interval.low, interval.high), ends);
            interval.validated = Some(verdict.holds);
            if *rule == Rule::Student {
                simulated.validates = verdict.holds;
                simulated.decisive = verdict.decisive;
            }
        }

        let trials = &simulated.marginal.cumulative;
        match Curve::through_quantiles(&|p| trials.quantile(p), coverage) {
            Ok(curve) => {
                self.add_ends(Rule::Johnson, curve.interval(coverage));
                self.johnson = Some(curve);
            }
            Err(error) => self.decline(Rule::Johnson, &error.message),
        }

        self.add_ends(Rule::MonteCarlo, trials.symmetric(coverage));
        self.add_ends(Rule::Shortest, trials.shortest(coverage));
        self.monte_carlo = Some(simulated);
    }

    fn add_factor(&mut self, rule: Rule, k: f64) {
        self.intervals.push((rule, self.interval_with_factor(k)));
    }

    fn add_ends(&mut self, rule: Rule, ends: (f64, f64)) {
        self.intervals.push((rule, Interval::between(ends)));
    }

    fn decline(&mut self, rule: Rule, reason: &str) {
        self.declined.push((rule, reason.into()));
    }

    fn interval_with_factor(&self, k: f64) -> Interval {
        let expanded = k * self.u;
        Interval {
            k: Some(k),
            ..Interval::between((self.value - expanded, self.value + expanded))
        }
    }

    fn probability_of(&self, interval: &Interval) -> Option<f64> {
        Some(self.distribution()?.between(interval.low, interval.high))
    }
}
