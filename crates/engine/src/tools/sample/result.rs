//! The result of a sample, in SI units.

use super::bootstrap::Interval;
use super::experiment::{COVERAGES, Coverage, Experiment, LEVELS, Level, Outcome, Rival};
use super::observed::Observed;
use super::rules::{Betas, Rule};
use super::study::Sample;
use crate::uncertainty::johnson::{Curve, Family};
use crate::uncertainty::monte_carlo::Run;
use serde::{Serialize, Serializer};

#[derive(Serialize)]
pub struct SampleResult {
    #[serde(flatten)]
    observed: Option<ObservedResult>,
    #[serde(skip_serializing_if = "Option::is_none")]
    experiment: Option<ExperimentResult>,
}

#[derive(Serialize)]
struct ObservedResult {
    count: usize,
    mean: f64,
    sd: f64,
    skewness: f64,
    /// The excess over that of a normal distribution.
    kurtosis: f64,
    beta1: f64,
    beta2: f64,
    /// The standard uncertainty of the mean.
    mean_u: f64,
    mean_expanded: f64,
    mean_k: f64,
    /// The probability that `mean_k` gives.
    mean_coverage: f64,
    family_by_moments: Family,
    /// The curve through four quantiles, or else the one fitted to all values.
    johnson: Option<Curve>,
    johnson_all: Option<Curve>,
    /// The rule of the interval to report.
    stated: Rule,
    #[serde(serialize_with = "by_rule")]
    intervals: Vec<Interval>,
}

#[derive(Serialize)]
struct ExperimentResult {
    sample_size: usize,
    repetitions: u64,
    quantiles: Vec<QuantileResult>,
    intervals: Vec<CoverageResult>,
}

/// One quantile of the mix, and each rule's estimates of it once there is a run.
#[derive(Serialize)]
struct QuantileResult {
    level: f64,
    exact: f64,
    johnson: Option<Estimates>,
    normal: Option<Estimates>,
}

/// Over the repetitions.
#[derive(Serialize)]
struct Estimates {
    mean: f64,
    sd: f64,
}

/// The wanted coverage, and what each rule's intervals hold once there is a run.
#[derive(Serialize)]
struct CoverageResult {
    coverage: f64,
    johnson: Option<Shares>,
    normal: Option<Shares>,
}

/// Means over the repetitions.
#[derive(Serialize)]
struct Shares {
    of_sample: f64,
    of_population: f64,
}

fn by_rule<S: Serializer>(intervals: &[Interval], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(intervals.iter().map(|interval| (interval.rule, interval)))
}

impl SampleResult {
    pub fn new(sample: &Sample, run: Option<&Run>) -> Self {
        let experiment = sample.experiment.as_ref();
        Self {
            observed: sample.observed.as_ref().map(ObservedResult::new),
            experiment: experiment.map(|experiment| ExperimentResult::new(experiment, run)),
        }
    }
}

impl ObservedResult {
    fn new(observed: &Observed) -> Self {
        let moments = observed.moments;
        let Betas { beta1, beta2 } = Betas::of(moments);
        let of_mean = observed.mean_uncertainty();

        // As with the curve, `johnson` falls back on the fit to all values.
        let mut intervals = observed.intervals.clone();
        if observed.interval(Rule::Johnson).is_none()
            && let Some(mut fallback) = observed.interval(Rule::JohnsonAll)
        {
            fallback.rule = Rule::Johnson;
            intervals.push(fallback);
        }

        Self {
            count: observed.sorted.len(),
            mean: moments.mean,
            sd: moments.sd,
            skewness: moments.skewness,
            kurtosis: moments.kurtosis,
            beta1,
            beta2,
            mean_u: of_mean.u,
            mean_expanded: of_mean.expanded(),
            mean_k: of_mean.k,
            mean_coverage: of_mean.coverage,
            family_by_moments: observed.family,
            johnson: observed.curve(),
            johnson_all: observed.through_all,
            stated: observed.stated().rule,
            intervals,
        }
    }
}

impl ExperimentResult {
    fn new(experiment: &Experiment, run: Option<&Run>) -> Self {
        let quantiles = LEVELS.iter().map(|level| QuantileResult {
            level: level.probability,
            exact: experiment.truth.quantile(level.probability),
            johnson: Estimates::of(run, level, Rival::Johnson),
            normal: Estimates::of(run, level, Rival::Normal),
        });
        let intervals = COVERAGES.iter().map(|&coverage| CoverageResult {
            coverage: coverage.probability(),
            johnson: Shares::of(run, coverage, Rival::Johnson),
            normal: Shares::of(run, coverage, Rival::Normal),
        });

        Self {
            sample_size: experiment.sample_size,
            repetitions: run.map_or(0, Run::trials),
            quantiles: quantiles.collect(),
            intervals: intervals.collect(),
        }
    }
}

impl Estimates {
    fn of(run: Option<&Run>, level: &Level, rival: Rival) -> Option<Self> {
        let moments = level.estimates(run?, rival)?;
        Some(Self {
            mean: moments.mean,
            sd: moments.sd,
        })
    }
}

impl Shares {
    fn of(run: Option<&Run>, coverage: Coverage, rival: Rival) -> Option<Self> {
        let of_sample = coverage.outcome(run?, rival, Outcome::ShareOfSample)?;
        let of_population = coverage.outcome(run?, rival, Outcome::ShareOfPopulation)?;
        Some(Self {
            of_sample: of_sample.mean,
            of_population: of_population.mean,
        })
    }
}
