//! Johnson-curve intervals for observed values (Samoilichenko 2009).

mod experiment;
pub mod fields;
mod observed;
mod report;

use super::{Analysis, Context, json};
use crate::diagnostic::{Code, Result};
use crate::quantity::{Measure, Unit, rounding};
use crate::report::Section;
use crate::study::tables::{Column, Kind, TableSpec};
use crate::study::{Node, Settings};
use crate::uncertainty::monte_carlo::Sampler;
use crate::uncertainty::statistics::coverage_factor;
use experiment::Experiment;
use observed::{FEWEST_FOR_A_CURVE, Observed, Rule};
use serde_json::{Map, Value};

/// Its rows are the values themselves, so its one column has no field.
pub static VALUES: TableSpec = TableSpec {
    field: "values",
    title: "Values",
    columns: &[Column::new(
        "",
        "Value",
        Kind::Number,
        "values result results x reading measured",
    )],
    sample: "10.86",
};

pub static TABLES: [&TableSpec; 1] = [&VALUES];

pub struct Sample {
    unit: Unit,
    coverage: f64,
    observed: Option<Observed>,
    experiment: Option<Experiment>,
}

impl Sample {
    pub fn new(study: &Node, settings: &Settings) -> Result<Self> {
        study.only_common_and("values unit experiment")?;
        let (unit, field) = (
            study
                .get("unit")
                .optional_old(Node::unit)?
                .unwrap_or_else(Unit::one),
            study.get("values"),
        );
        let mut values = field.quantities(&Measure::assuming(unit.clone()))?;
        let experiment = study.get("experiment").optional_old(Experiment::read)?;
        if unit.is_angle {
            crate::quantity::angle::gather(&mut values);
        }
        let observed = match values[..] {
            [] if experiment.is_some() => None,
            [] | [_] | [_, _] => {
                return Err(field.error(
                    Code::Unsorted,
                    format!(
                        "Too few values: there are {}, and at least 3 are needed.",
                        values.len()
                    ),
                ));
            }
            [first, ..] if values.iter().all(|&value| value == first) => {
                return Err(field.error(Code::Unsorted,
                    "All the values are equal, so a constant sample shows no spread. Their resolution limits what can \
                     be said.",
                ));
            }
            _ => Some(Observed::new(
                values,
                settings.coverage,
                settings.plan.map_or(1, |plan| plan.seed),
            )),
        };
        Ok(Self {
            unit,
            coverage: settings.coverage,
            observed,
            experiment,
        })
    }

    /// The standard uncertainty of the mean, and Student's factor for it.
    fn mean_uncertainty(&self, observed: &Observed) -> (f64, f64) {
        let count = observed.sorted.len() as f64;
        (
            observed.moments.sd / count.sqrt(),
            coverage_factor(self.coverage, count - 1.0),
        )
    }
}

impl Analysis for Sample {
    fn warnings(&self) -> Vec<crate::diagnostic::Warning> {
        let texts = (|| -> Vec<String> {
            let Some(observed) = &self.observed else {
                return Vec::new();
            };
            let (count, needed, p) = (
                observed.sorted.len(),
                (2.0 / (1.0 - self.coverage) - 1e-9).ceil(),
                rounding::probability(self.coverage),
            );
            let mut warnings = Vec::new();
            if !observed.reaches_tails {
                let curve = if count < FEWEST_FOR_A_CURVE {
                    "They are also too few for a Johnson curve."
                } else {
                    "The Johnson curve is fitted to all of them, and is a rough guide only."
                };
                warnings.push(format!(
                "{count} values are too few to show the ends of a {p} interval; that takes {needed}. The stated \
                 interval assumes that they are normal. {curve}"
            ));
            }
            if observed.heavily_tied
                || (observed.reaches_tails && observed.through_quantiles.is_none())
            {
                let fallback = if observed.reaches_tails {
                    " The stated interval is the sample's own quantiles."
                } else {
                    ""
                };
                let cause = match observed.sorted.windows(2).any(|pair| pair[0] == pair[1]) {
                    true => {
                        "So many values are tied that no smooth curve passes through their quantiles."
                    }
                    false => "No Johnson curve passes through the quantiles of these values.",
                };
                warnings.push(format!("{cause}{fallback}"));
            }
            if observed.reaches_tails && (count as f64) < 4.0 * needed {
                warnings.push(format!(
                "Each end rests on the few most extreme of {count} values. Such an interval tends to hold a little \
                 less than {p} of new ones; see the uncertainty of its ends."
            ));
            }
            warnings
        })();
        texts
            .into_iter()
            .map(|text| crate::diagnostic::Warning::new(crate::diagnostic::Code::Unsorted, text))
            .collect()
    }

    fn result(&self, context: &Context) -> Value {
        let mut result = serde_json::json!({});
        if let Some(observed) = &self.observed {
            let (moments, (u, k)) = (observed.moments, self.mean_uncertainty(observed));
            let name = |rule: Rule| json(&rule).as_str().unwrap_or_default().to_string();
            let mut intervals: Map<_, _> = observed
                .intervals
                .iter()
                .map(|(rule, interval)| (name(*rule), json(interval)))
                .collect();
            if let Some(fallback) = intervals.get("johnson_all").cloned() {
                intervals.entry("johnson").or_insert(fallback);
            }
            result = serde_json::json!({
                "count": observed.sorted.len(), "mean": moments.mean, "sd": moments.sd, "skewness": moments.skewness,
                "kurtosis": moments.kurtosis,
                "beta1": moments.skewness.powi(2), "beta2": moments.kurtosis + 3.0, "mean_u": u, "mean_expanded": k * u,
                "family_by_moments": json(&observed.family), "johnson": json(&observed.curve()),
                "johnson_all": json(&observed.through_all),
                "stated": name(observed.stated().0), "intervals": intervals,
            });
        }
        if let Some(experiment) = &self.experiment {
            result["experiment"] = experiment.result(context.run);
        }
        result
    }

    fn sections(&self, context: &Context) -> Vec<Section> {
        self.report(context)
    }

    fn sampler(&self, _: &Settings) -> Option<Box<dyn Sampler>> {
        Some(Box::new(self.experiment.clone()?))
    }
}

pub fn analyse(study: &Node, settings: &crate::study::Settings) -> Result<Box<dyn Analysis>> {
    Ok(Box::new(Sample::new(study, settings)?))
}
