//! The user's own formulas (JCGM 100, 101 and 102).

mod compile;
pub mod fields;
mod joint;
mod report;
mod study;
mod what_if;

pub use compile::{FUNCTIONS, is_constant};

use super::{Analysis, Context, json};
use crate::diagnostic::{Code, Error, Result};
use crate::report::Section;
use crate::study::tables::{CORRELATIONS, TableSpec};
use crate::study::{Node, Settings};
use crate::uncertainty::budget::{Budget, covariance_matrix};
use crate::uncertainty::estimate::Estimate;
use crate::uncertainty::monte_carlo::Sampler;
use crate::uncertainty::sampling::{ModelSampler, unreachable_correlations};
use nalgebra::DMatrix;
use serde_json::{Map, Value};
use study::{Output, Worksheet};

pub static TABLES: [&TableSpec; 1] = [&CORRELATIONS];

pub struct Formula {
    sheet: Worksheet,
    budgets: Vec<Budget>,
    covariance: DMatrix<f64>,
}

impl Formula {
    pub fn new(study: &Node) -> Result<Self> {
        let sheet = Worksheet::read(study)?;
        let budget = |(at, output): (usize, &Output)| {
            Budget::new(&sheet.model, &sheet.inputs, at).map_err(|error| {
                Error::at(
                    Code::Unsorted,
                    format!("{}/formula", output.path),
                    format!("{}: {}", output.name, error.message),
                )
            })
        };
        let budgets: Vec<Budget> = sheet
            .outputs
            .iter()
            .enumerate()
            .map(budget)
            .collect::<Result<_>>()?;
        Ok(Self {
            covariance: covariance_matrix(&budgets.iter().collect::<Vec<_>>(), &sheet.inputs),
            sheet,
            budgets,
        })
    }

    fn names(&self) -> Vec<&str> {
        self.sheet
            .outputs
            .iter()
            .map(|output| output.name.as_str())
            .collect()
    }

    fn estimate(&self, output: usize, context: &Context) -> Estimate {
        Estimate::new(
            &self.budgets[output],
            context.settings.coverage,
            context.trials(output),
        )
    }
}

impl Analysis for Formula {
    fn warnings(&self) -> Vec<crate::diagnostic::Warning> {
        let texts = (|| -> Vec<String> {
            let doubts =
                self.budgets
                    .iter()
                    .zip(&self.sheet.outputs)
                    .filter_map(|(budget, output)| {
                        budget
                            .doubt(&output.name, &output.unit)
                            .map(|warning| warning.message)
                    });
            // Kelvins do not say whether they are a difference, but so cold a result most likely is one.
            let frozen = self
                .budgets
                .iter()
                .zip(&self.sheet.outputs)
                .filter(|(budget, output)| output.unit.offset != 0.0 && budget.value < 150.0);
            let frozen = frozen.map(|(_, Output { name, unit, .. })| {
                format!(
                    "{name} is shown as a temperature in {}. If it is a difference, show it in K.",
                    unit.symbol
                )
            });
            let turns = self.sheet.inputs.list.iter().any(|input| {
                input.unit.symbol.contains("rad/") || input.unit.symbol.contains("deg/")
            });
            let in_hertz = self
                .sheet
                .outputs
                .iter()
                .filter(|output| turns && output.unit.symbol.ends_with("Hz"));
            let in_hertz = in_hertz.map(|output| {
            format!(
                "{} is shown in hertz, which here is 1/s: 1 rad/s counts as 1 Hz. For cycles, divide by 2*pi.",
                output.name
            )
        });
            doubts
                .chain(frozen)
                .chain(in_hertz)
                .chain(unreachable_correlations(&self.sheet.inputs).map(|warning| warning.message))
                .chain(self.sheet.warnings.iter().cloned())
                .collect()
        })();
        texts
            .into_iter()
            .map(|text| crate::diagnostic::Warning::new(crate::diagnostic::Code::Unsorted, text))
            .collect()
    }

    fn result(&self, context: &Context) -> Value {
        let output = |(at, output): (usize, &Output)| {
            let estimate = self.estimate(at, context);
            let mut result = json(&estimate);
            result["unit"] = output.unit.dimension.si_unit().symbol.into();
            if let Some((probability, _)) = self.conformity(at, &estimate) {
                result["conformity"] = probability.into();
            }
            if output.target_u.is_some() {
                result["requirements"] = json(&self.requirements(at));
            }
            if self.sheet.sweep.is_some() {
                result["sweep"] = json(&self.sweep_of(at, context.settings.coverage));
            }
            (output.name.clone(), result)
        };
        let count = self.budgets.len();
        let matrix = |entry: &dyn Fn(usize, usize) -> Option<f64>| {
            (0..count)
                .map(|a| (0..count).map(|b| entry(a, b)).collect::<Value>())
                .collect::<Value>()
        };
        let mut result = serde_json::json!({"outputs": self.sheet.outputs.iter().enumerate().map(output).collect::<Map<_, _>>()});
        result["covariance"] = matrix(&|a, b| Some(self.covariance[(a, b)]));
        result["correlation"] = matrix(&|a, b| Some(self.correlation(a, b)));
        if let Some(run) = context.run {
            result["monte_carlo"]["correlation"] =
                matrix(&|a, b| self.simulated_correlation(run, a, b));
        }
        result
    }

    fn sections(&self, context: &Context) -> Vec<Section> {
        self.report(context)
    }

    fn sampler(&self, settings: &Settings) -> Option<Box<dyn Sampler>> {
        Some(Box::new(ModelSampler::new(
            &self.sheet.model,
            &self.sheet.inputs,
            self.pairs(),
            settings.plan?.truncation,
        )))
    }
}

pub fn analyse(study: &Node, _: &crate::study::Settings) -> Result<Box<dyn Analysis>> {
    Ok(Box::new(Formula::new(study)?))
}
