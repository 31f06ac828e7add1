//! An uncertain scalar: its budget, its coverage intervals by every rule, and Monte Carlo's verdict on them.

use super::budget::{Budget, Row};
use super::convolution::convolve;
use super::johnson::Curve;
use super::monte_carlo::{Cumulative, Marginal, Run, Stop, numerical_tolerance};
use super::statistics::{coverage_factor, normal_quantile};
use serde::{Serialize, Serializer};

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Rule {
    Normal,
    Student,
    Kurtosis,
    Convolution,
    Johnson,
    MonteCarlo,
    Shortest,
    /// A factor that the user fixed.
    Given,
}

impl Rule {
    pub fn label(self) -> &'static str {
        match self {
            Self::Normal => "Normal",
            Self::Student => "Student",
            Self::Kurtosis => "Kurtosis",
            Self::Convolution => "Convolution",
            Self::Johnson => "Johnson",
            Self::MonteCarlo => "Monte Carlo",
            Self::Shortest => "Shortest",
            Self::Given => "Given k",
        }
    }
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub k: Option<f64>,
    /// The probability that it really holds: by Monte Carlo if there is one, else by the convolution.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub covers: Option<f64>,
    /// Whether both ends lie within the numerical tolerance of Monte Carlo's (JCGM 101 clause 8).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub validated: Option<bool>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Simulated {
    pub mean: f64,
    pub u: f64,
    pub skewness: f64,
    pub kurtosis: f64,
    pub trials: u64,
    pub failed: u64,
    pub seed: u64,
    pub stopped: Option<Stop>,
    pub tolerance: f64,
    /// The verdict on the Student interval, which is the one that JCGM 100 prescribes.
    pub validates: bool,
    /// Whether there were enough trials for that verdict to stand clear of their own noise.
    pub decisive: bool,
    #[serde(skip)]
    pub marginal: Marginal,
}

#[derive(Clone, Debug, Serialize)]
pub struct Estimate {
    pub value: f64,
    pub u: f64,
    pub dof: f64,
    pub kurtosis: Option<f64>,
    pub coverage: f64,
    /// The rule behind `k` and `expanded`.
    pub stated: Rule,
    pub k: f64,
    pub expanded: f64,
    pub budget: Vec<Row>,
    #[serde(serialize_with = "as_map")]
    pub intervals: Vec<(Rule, Interval)>,
    /// Rules that do not apply, with the reason.
    #[serde(serialize_with = "as_map")]
    pub declined: Vec<(Rule, String)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub johnson: Option<Curve>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub monte_carlo: Option<Simulated>,
    /// The distribution of the linearised model.
    #[serde(skip)]
    pub linearised: Option<Cumulative>,
}

fn as_map<S: Serializer, T: Serialize>(
    pairs: &[(Rule, T)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(rule, value)| (rule, value)))
}

/// The kurtosis method (Botsiura 2024, eq. 34), or why it does not apply.
fn kurtosis_factor(budget: &Budget, coverage: f64) -> Result<f64, &'static str> {
    let eta = budget.kurtosis;
    let (cubic, normal) = match coverage {
        p if (p - 0.95).abs() < 1e-9 => (0.1085, 1.96),
        p if (p - 0.9545).abs() < 1e-6 => (0.12, 2.0),
        _ => return Err("It is defined for 95 % and 95.45 % only."),
    };
    if budget.correlated {
        Err("It needs independent inputs.")
    } else if budget.dof <= 4.0 || !eta.is_finite() {
        Err("There is no kurtosis at 4 degrees of freedom or fewer.")
    } else if eta <= 0.0 {
        Ok(cubic * eta.powi(3) + 0.1 * eta + normal)
    } else {
        Ok(coverage_factor(coverage, 6.0 / eta + 4.0) * ((3.0 + eta) / (3.0 + 2.0 * eta)).sqrt())
    }
}

/// The rule by which a result is stated, and its factor: Student's while u itself is in doubt, else the kurtosis
/// method where it applies, else the convolution.
pub fn stated_factor(budget: &Budget, coverage: f64) -> (Rule, f64) {
    let shape_matters = budget.dof > 1e3 && budget.kurtosis != 0.0 && budget.u > 0.0;
    match (kurtosis_factor(budget, coverage), &budget.terms) {
        (Ok(k), _) if shape_matters => (Rule::Kurtosis, k),
        (_, Some(terms)) if shape_matters => (
            Rule::Convolution,
            convolve(terms, coverage).symmetric(coverage).1 / budget.u,
        ),
        _ if budget.dof.is_infinite() => (Rule::Normal, coverage_factor(coverage, budget.dof)),
        _ => (Rule::Student, coverage_factor(coverage, budget.dof)),
    }
}

impl Estimate {
    /// `trials` is a run, and this quantity's place among its outputs.
    pub fn new(budget: &Budget, coverage: f64, trials: Option<(&Run, usize)>) -> Self {
        let (stated, k) = stated_factor(budget, coverage);
        let mut estimate = Self {
            value: budget.value,
            u: budget.u,
            dof: budget.dof,
            kurtosis: (!budget.correlated).then_some(budget.kurtosis),
            coverage,
            stated,
            k,
            expanded: k * budget.u,
            budget: budget.rows.clone(),
            intervals: Vec::new(),
            declined: Vec::new(),
            johnson: None,
            monte_carlo: None,
            linearised: None,
        };
        estimate.add_factor(Rule::Normal, Ok(normal_quantile(0.5 + coverage / 2.0)));
        estimate.add_factor(Rule::Student, Ok(coverage_factor(coverage, budget.dof)));
        estimate.add_factor(Rule::Kurtosis, kurtosis_factor(budget, coverage));
        let linearised = budget.terms.as_ref().map(|terms| convolve(terms, coverage));
        let factor = |sum: &Cumulative| {
            if budget.u > 0.0 {
                sum.symmetric(coverage).1 / budget.u
            } else {
                k
            }
        };
        let declined = "It needs inputs that are independent, or jointly normal.";
        estimate.add_factor(
            Rule::Convolution,
            linearised.as_ref().map(factor).ok_or(declined),
        );
        estimate.linearised = linearised.map(|sum| sum.shifted(budget.value));
        match trials.and_then(|(run, output)| Some((run, run.marginal(output)?))) {
            Some((run, marginal)) => estimate.add_trials(run, marginal),
            None => estimate
                .declined
                .push((Rule::Johnson, "It is fitted to Monte Carlo trials.".into())),
        }
        if let Some(truth) = estimate.distribution().cloned() {
            estimate
                .intervals
                .iter_mut()
                .for_each(|(_, at)| at.covers = Some(truth.between(at.low, at.high)));
        }
        estimate
    }

    /// States the result with a `given` factor, or else with Student's, as a procedure may prescribe.
    pub fn stated_by(mut self, given: Option<f64>) -> Self {
        (self.stated, self.k) = given.map_or_else(
            || (Rule::Student, coverage_factor(self.coverage, self.dof)),
            |k| (Rule::Given, k),
        );
        self.expanded = self.k * self.u;
        if given.is_some() {
            let (low, high) = (self.value - self.expanded, self.value + self.expanded);
            let covers = self.distribution().map(|truth| truth.between(low, high));
            self.intervals.insert(
                0,
                (
                    Rule::Given,
                    Interval {
                        low,
                        high,
                        k: given,
                        covers,
                        validated: None,
                    },
                ),
            );
        }
        self
    }

    fn add_factor(&mut self, rule: Rule, factor: Result<f64, &str>) {
        match factor {
            Ok(k) => self.add_ends(
                rule,
                (self.value - k * self.u, self.value + k * self.u),
                Some(k),
            ),
            Err(reason) => self.declined.push((rule, reason.into())),
        }
    }

    fn add_ends(&mut self, rule: Rule, (low, high): (f64, f64), k: Option<f64>) {
        self.intervals.push((
            rule,
            Interval {
                low,
                high,
                k,
                covers: None,
                validated: None,
            },
        ));
    }

    fn add_trials(&mut self, run: &Run, marginal: Marginal) {
        let moments = marginal.moments;
        let tolerance = numerical_tolerance(
            if self.u > 0.0 { self.u } else { moments.sd },
            run.plan.digits,
        );
        let (low, high) = marginal.cumulative.symmetric(self.coverage);
        for (_, interval) in &mut self.intervals {
            interval.validated =
                Some((interval.low - low).abs().max((interval.high - high).abs()) <= tolerance);
        }
        match Curve::through_quantiles(&|p| marginal.cumulative.quantile(p), self.coverage) {
            Ok(curve) => {
                self.add_ends(Rule::Johnson, curve.interval(self.coverage), None);
                self.johnson = Some(curve);
            }
            Err(error) => self.declined.push((Rule::Johnson, error.message)),
        }
        self.add_ends(Rule::MonteCarlo, (low, high), None);
        self.add_ends(
            Rule::Shortest,
            marginal.cumulative.shortest(self.coverage),
            None,
        );
        let student = self
            .interval(Rule::Student)
            .map_or((low, high), |at| (at.low, at.high));
        let mut simulated = Simulated {
            mean: moments.mean,
            u: moments.sd,
            skewness: moments.skewness,
            kurtosis: moments.kurtosis,
            trials: run.trials(),
            failed: run.failed(),
            seed: run.plan.seed,
            stopped: run.stop(),
            tolerance,
            validates: false,
            decisive: false,
            marginal,
        };
        let verdict = simulated.judge(student, self.coverage);
        (simulated.validates, simulated.decisive) = (verdict.holds, verdict.decisive);
        self.monte_carlo = Some(simulated);
    }

    pub fn interval(&self, rule: Rule) -> Option<&Interval> {
        self.intervals
            .iter()
            .find(|(own, _)| *own == rule)
            .map(|(_, interval)| interval)
    }

    /// The best knowledge of the distribution: Monte Carlo's, else the linearised model's.
    pub fn distribution(&self) -> Option<&Cumulative> {
        self.monte_carlo
            .as_ref()
            .map(|simulated| &simulated.marginal.cumulative)
            .or(self.linearised.as_ref())
    }
}

pub struct Verdict {
    /// How far the worse end lies from Monte Carlo's.
    pub gap: f64,
    pub holds: bool,
    pub decisive: bool,
}

impl Simulated {
    pub fn judge(&self, (low, high): (f64, f64), coverage: f64) -> Verdict {
        let (own_low, own_high) = self.marginal.cumulative.symmetric(coverage);
        let (gap, noise) = (
            (low - own_low).abs().max((high - own_high).abs()),
            self.marginal.end_noise,
        );
        let decisive = noise <= self.tolerance / 5.0 || (gap - self.tolerance).abs() > noise;
        Verdict {
            gap,
            holds: gap <= self.tolerance,
            decisive,
        }
    }
}
