//! Calibration of a total station's distance meter (Kolomiets and Podostroets), with or without reference lengths.

mod budgets;
mod documents;
pub mod fields;
mod fit;
mod judgement;
mod report;
mod study;
mod tables;

pub use study::{LINES, PILLARS, RECORD};

use super::{Analysis, Context, json};
use crate::diagnostic::{Result, name_list};
use crate::quantity::rounding;
use crate::report::{Report, Section};
use crate::study::tables::TableSpec;
use crate::study::{Node, Settings};
use crate::uncertainty::distribution::Shape;
use crate::uncertainty::estimate::Estimate;
use crate::uncertainty::input::Component;
use crate::uncertainty::monte_carlo::Sampler;
use crate::uncertainty::sampling::ModelSampler;
use budgets::Propagation;
use fit::Fit;
use serde_json::{Map, Value, json};
use study::{Calibration, Line};

pub static TABLES: [&TableSpec; 2] = [&LINES, &PILLARS];

pub struct Edm {
    calibration: Calibration,
    propagation: Propagation,
    /// With references, the fit of constant and scale, which may be declined; without, the baseline's adjustment.
    fit: std::result::Result<Fit, String>,
}

impl Calibration {
    /// Rounded readings can close by luck, better than rounding alone allows. Their residuals then say nothing.
    fn closes_too_well(&self, fit: &Fit) -> bool {
        !self.has_references
            && fit
                .s
                .is_some_and(|s| s < (self.resolution.unwrap_or(0.0) / 12f64.sqrt()).max(1e-9))
    }
}

impl Edm {
    pub fn new(study: &Node) -> Result<Self> {
        let calibration = Calibration::read(study)?;
        if calibration.has_references {
            let weather = calibration.weather_errors.filter(|_| calibration.in_field);
            let propagation = Propagation::of_lines(
                &calibration,
                weather,
                calibration.in_field && !calibration.applies_slope,
            )?;
            return Ok(Self {
                fit: Fit::of_corrections(&calibration),
                calibration,
                propagation,
            });
        }
        let fit = Fit::of_baseline(&calibration)?;
        let error = match (
            fit.terms[0]
                .u
                .filter(|_| !calibration.closes_too_well(&fit)),
            calibration.stated_sigma,
        ) {
            (Some(u), _) => Some(Component::student(
                "residuals of the lines",
                u,
                fit.adjustment.redundancy as f64,
            )?),
            (None, Some(sigma)) => Some(Component::with_u(
                "stated σ of a line",
                Shape::Normal,
                sigma * fit.cofactor(0).sqrt(),
            )?),
            (None, None) => (calibration
                .resolution
                .filter(|&step| step > 0.0 && fit.s.is_some()))
            .map(|step| {
                Component::with_u(
                    "resolution",
                    Shape::Normal,
                    step * (fit.cofactor(0) / 12.0).sqrt(),
                )
            })
            .transpose()?,
        };
        Ok(Self {
            propagation: Propagation::of_constant(fit.terms[0].value, error)?,
            fit: Ok(fit),
            calibration,
        })
    }

    /// Output 0 is the constant, and the others are the lines' corrections.
    fn estimate(&self, output: usize, context: &Context) -> Estimate {
        let trials = context.trials(output).filter(|_| output == 0);
        Estimate::new(
            &self.propagation.budgets[output],
            context.settings.coverage,
            trials,
        )
        .stated_by(self.calibration.coverage_factor)
    }

    fn has_uncertainty(&self) -> bool {
        !self.propagation.budgets[0].rows.is_empty()
    }

    fn line_names(&self, wanted: &dyn Fn(&Line) -> bool) -> Option<String> {
        let names: Vec<&str> = self
            .calibration
            .lines
            .iter()
            .filter(|line| wanted(line))
            .map(|line| line.name.as_str())
            .collect();
        (!names.is_empty()).then(|| name_list(&names))
    }

    fn missing_terms(&self) -> Option<String> {
        let calibration = &self.calibration;
        let lacking = |wanted: &dyn Fn(&Line) -> bool, what: &str| {
            let everywhere = calibration.lines.iter().all(wanted);
            self.line_names(wanted).map(|names| {
                if everywhere {
                    what.into()
                } else {
                    format!("{what} on {names}")
                }
            })
        };
        let terms = [
            lacking(
                &|line| line.readings.len() == 1,
                "the scatter (only one reading)",
            ),
            lacking(
                &|line| line.reference_errors.is_empty(),
                "the error of the reference",
            ),
            lacking(
                &|line| calibration.in_field && line.readings[0].height_difference.is_none(),
                "the height difference",
            ),
            calibration
                .resolution
                .is_none()
                .then(|| "the resolution".into()),
            (calibration.in_field && calibration.weather_errors.is_none())
                .then(|| "the errors of the weather".into()),
        ];
        let terms: Vec<String> = terms.into_iter().flatten().collect();
        (!terms.is_empty()).then(|| {
            format!(
                "Not given, and so lacking in the budgets: {}.",
                terms.join("; ")
            )
        })
    }
}

impl Analysis for Edm {
    fn warnings(&self) -> Vec<crate::diagnostic::Warning> {
        let texts = (|| -> Vec<String> {
            let calibration = &self.calibration;
            let mut warnings = vec![self.missing_terms().filter(|_| calibration.has_references)];
            if self
                .fit
                .as_ref()
                .is_ok_and(|fit| calibration.closes_too_well(fit))
            {
                warnings.push(Some(
                "The lines close better than their resolution allows, so their residuals give no uncertainty. It \
                 rests on the σ stated under Tests, or else on the resolution alone."
                    .into(),
            ));
            } else if !self.has_uncertainty() {
                warnings.push(Some(
                "With no redundant line, the constant's uncertainty is unknown. Add a pillar, or state the σ of a \
                 line under Tests."
                    .into(),
            ));
            }
            if !calibration.has_references && !calibration.applies_slope && calibration.in_field {
                warnings.push(Some(
                "The distances are not reduced to the horizontal. Unless all pillars lie on one straight line, that \
                 biases the constant."
                    .into(),
            ));
            }
            if !calibration.in_field && !calibration.applies_slope {
                let sloping = self.line_names(&|line| {
                    line.readings[0]
                        .height_difference
                        .is_some_and(|rise| rise != 0.0)
                });
                warnings.push(sloping.map(|names| {
                format!(
                    "{names}: the laboratory procedure leaves the height difference out. If the line slopes, reduce \
                     it to the horizontal."
                )
            }));
            }
            warnings.push(calibration.has_unused_heights.then(|| {
            "Heights of instrument and target are used only with the pillars' levels, so here they are not. A stated \
             ΔH must run from instrument to reflector."
                .into()
        }));
            let with_suspect = self.line_names(&|line| self.suspect_reading(line).is_some());
            warnings.push(with_suspect.map(|names| {
            format!(
                "{names}: a reading stands apart from the others. It is marked in the table of readings, and still \
                 used."
            )
        }));
            if let Ok(fit) = &self.fit {
                let names: Vec<&str> = fit
                    .suspects
                    .iter()
                    .map(|&line| calibration.lines[line].name.as_str())
                    .collect();
                warnings.push((!names.is_empty()).then(|| {
                    format!(
                        "{}: the line does not fit the others. Check it; it is still used.",
                        name_list(&names)
                    )
                }));
                warnings.push(fit.terms.get(1).filter(|scale| scale.significant).map(|scale| {
                format!(
                    "The corrections change with distance by a significant {} ppm, so one constant does not describe \
                     them. See the fit.",
                    rounding::significant(scale.value * 1e6, 2)
                )
            }));
            }
            let far_off = |line: &Line| {
                line.reference
                    .is_some_and(|reference| (reference - line.distance()).abs() > 0.2)
            };
            warnings.push(self.line_names(&far_off).map(|names| {
            format!("{names}: reading and reference differ by over 0.2 m. Check for a wrong unit or row.")
        }));
            warnings.into_iter().flatten().collect()
        })();
        texts
            .into_iter()
            .map(|text| crate::diagnostic::Warning::new(crate::diagnostic::Code::Unsorted, text))
            .collect()
    }

    fn result(&self, context: &Context) -> Value {
        let (calibration, coverage) = (&self.calibration, context.settings.coverage);
        let corrections = self.corrections(coverage);
        let line = |(at, line): (usize, &Line)| {
            let correction = if calibration.has_references {
                json(&self.estimate(1 + at, context))
            } else {
                json!({"value": corrections[at].value})
            };
            json!({
                "name": line.name, "readings": line.readings.len(), "mean": line.mean_of(|reading| reading.raw),
                "air": line.mean_of(|reading| reading.air), "slope": line.mean_of(|reading| reading.slope),
                "reduced": line.distance(),
                "reference": line.reference, "correction": correction, "suspect_reading": self.suspect_reading(line),
            })
        };
        let constant = self.estimate(0, context);
        let mut result = json!({"constant": if self.has_uncertainty() { json(&constant) } else { json!({"value": constant.value, "u": null}) }});
        result["lines"] = calibration.lines.iter().enumerate().map(line).collect();
        result["conforms"] = self
            .failing_lines(0.0, coverage)
            .map(|failing| failing.is_empty())
            .into();
        if let Ok(fit) = &self.fit {
            let mut terms: Map<_, _> = fit
                .terms
                .iter()
                .map(|term| (term.name.replace(' ', "_"), json(term)))
                .collect();
            terms.extend([
                ("s".into(), fit.s.into()),
                ("dof".into(), fit.adjustment.redundancy.into()),
                ("cofactor".into(), fit.cofactor(0).into()),
            ]);
            result["fit"] = terms.into();
            if !calibration.has_references {
                result["pillars"] = calibration
                    .pillars
                    .list
                    .iter()
                    .cloned()
                    .zip(
                        fit.adjustment.values.as_ref()[1..]
                            .iter()
                            .map(|&at| at.into()),
                    )
                    .collect::<Map<_, _>>()
                    .into();
                result["tests"] = self
                    .tests()
                    .iter()
                    .map(|test| (test.id.into(), json(test)))
                    .collect::<Map<_, _>>()
                    .into();
            }
        }
        result
    }

    fn sections(&self, context: &Context) -> Vec<Section> {
        self.report(context)
    }

    fn sampler(&self, settings: &Settings) -> Option<Box<dyn Sampler>> {
        let Propagation { model, inputs, .. } = &self.propagation;
        let sampler = ModelSampler::new(
            &model.only(&[0]),
            inputs,
            Vec::new(),
            settings.plan?.truncation,
        );
        self.has_uncertainty()
            .then(|| Box::new(sampler) as Box<dyn Sampler>)
    }

    fn document(&self, id: &str, context: &Context) -> Option<Report> {
        self.own_document(id, context)
    }
}

pub fn analyse(study: &Node, _: &crate::study::Settings) -> Result<Box<dyn Analysis>> {
    Ok(Box::new(Edm::new(study)?))
}
