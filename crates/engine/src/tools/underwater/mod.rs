//! A pool test bench for underwater positioning systems (Zhu 2020).

pub mod fields;
mod figures;
pub mod model;
mod poses;
mod report;
mod sonar;
mod study;

pub use study::{NOISE, READINGS};

use super::{Analysis, Context, Sweep, json};
use crate::diagnostic::{Code, Error, Result, name_list};
use crate::plot::extent;
use crate::quantity::{Unit, rounding};
use crate::report::Section;
use crate::study::edit::set;
use crate::study::tables::TableSpec;
use crate::study::{Node, Settings};
use crate::uncertainty::budget::Budget;
use crate::uncertainty::estimate::Estimate;
use crate::uncertainty::model::Model;
use crate::uncertainty::monte_carlo::Sampler;
use crate::uncertainty::sampling::ModelSampler;
use model::{HEADING, INPUTS, RANGE, ROLL, TILT};
use poses::{Comparison, Pose, SimulatedPose};
use serde_json::{Value, json};
use study::Rig;

pub static TABLES: [&TableSpec; 2] = [&NOISE, &READINGS];

const OUTPUTS: [&str; 4] = ["x", "y", "z", "range"];

pub struct Underwater {
    rig: Rig,
    model: Model,
    each_output: [Model; 4],
    budgets: Vec<Budget>,
    /// The sweep, at the study's own roll.
    poses: Vec<Pose>,
    comparisons: Vec<Comparison>,
}

impl Underwater {
    pub fn new(study: &Node) -> Result<Self> {
        let rig = Rig::read(study)?;
        let values = rig.inputs.values();
        if model::regularity(values[HEADING], values[TILT]) <= poses::SINGULAR {
            return Err(Error::at(
                Code::Unsorted,
                "/inputs/heading/value",
                "The model is singular at tilt 90° with heading ±90°: the sonar's axes are undefined. Move off that \
                 pose.",
            ));
        }
        let model = Model::trace(INPUTS.len(), &|inputs| model::locate(inputs).to_vec());
        let range = model.values(&values)[RANGE];
        if range < 1e-9 {
            return Err(Error::at(
                Code::Unsorted,
                "/inputs/x/value",
                "The transponder is at the sonar itself. Move one of them.",
            ));
        } else if rig
            .simulated_range
            .as_ref()
            .is_some_and(|simulated| simulated.distance < range)
        {
            return Err(Error::at(
                Code::Unsorted,
                "/simulated_range/distance",
                format!(
                    "A simulated range cannot be shorter than the real one, {} m.",
                    rounding::decimals(range, 3)
                ),
            ));
        }
        let budgets = (0..OUTPUTS.len())
            .map(|output| Budget::new(&model, &rig.inputs, output))
            .collect::<Result<_>>()?;
        let mut bench = Self {
            each_output: [0, 1, 2, 3].map(|output| model.only(&[output])),
            rig,
            model,
            budgets,
            poses: Vec::new(),
            comparisons: Vec::new(),
        };
        bench.poses = bench.swept(values[ROLL]);
        bench.comparisons = bench
            .rig
            .readings
            .iter()
            .map(|reading| bench.compare(reading))
            .collect();
        Ok(bench)
    }

    fn own_pose(&self) -> Pose {
        self.pose([HEADING, TILT, ROLL].map(|at| self.rig.inputs.list[at].value))
    }

    fn estimate(&self, output: usize, context: &Context) -> Estimate {
        Estimate::new(
            &self.budgets[output],
            context.settings.coverage,
            context.trials(output),
        )
    }

    fn source_level(&self, distance: f64) -> Option<f64> {
        self.rig.simulated_range.as_ref().map(|own| {
            model::source_level(
                own.level,
                own.absorption,
                self.budgets[RANGE].value,
                distance,
            )
        })
    }

    /// The least and the most of something over the sweep.
    fn over_sweep(&self, quantity: fn(&Pose) -> Option<f64>) -> (f64, f64) {
        extent(self.poses.iter().filter_map(quantity))
    }
}

impl Analysis for Underwater {
    fn warnings(&self) -> Vec<crate::diagnostic::Warning> {
        let texts = (|| -> Vec<String> {
            let mut warnings: Vec<String> = self
                .budgets
                .iter()
                .zip(OUTPUTS)
                .filter_map(|(budget, name)| {
                    budget
                        .doubt(name, &Unit::length_for(budget.u))
                        .map(|warning| warning.message)
                })
                .collect();
            if self.own_pose().singular {
                warnings.push(
                "This pose is near the singularity at tilt 90° with heading ±90°. The range holds, but the direction \
                 is poorly known."
                    .into(),
            );
            }
            let exact: Vec<&str> = self.rig.inputs.list[..7]
                .iter()
                .filter(|input| input.components.is_empty())
                .map(|input| input.name.as_str())
                .collect();
            warnings.extend((!exact.is_empty()).then(|| {
                format!(
                    "Taken as exact, as no error is given: {}.",
                    name_list(&exact)
                )
            }));
            warnings
        })();
        texts
            .into_iter()
            .map(|text| crate::diagnostic::Warning::new(crate::diagnostic::Code::Unsorted, text))
            .collect()
    }

    fn result(&self, context: &Context) -> Value {
        let own = self.own_pose();
        let mut result = json!({
            "relative_range_u": own.range_u / own.range,
            "relative_position_u": own.position_u.map(|u| u / own.range),
            "relative_combined_u": own.relative_combined_u,
            "source_level": self.rig.simulated_range.as_ref().and_then(|simulated| self.source_level(simulated.distance)),
        });
        OUTPUTS
            .iter()
            .enumerate()
            .for_each(|(output, &name)| result[name] = json(&self.estimate(output, context)));
        if !self.poses.is_empty() {
            let row = |(at, pose): (usize, &Pose)| {
                let mut row = json(pose);
                row["monte_carlo"] = json(&context.sweep.get(at).and_then(SimulatedPose::from_row));
                row
            };
            result["sweep"] = json!({
                "poses": self.poses.len(),
                "singular_poses": self.poses.iter().filter(|pose| pose.singular).count(),
                "max_relative_range_u": self.over_sweep(|pose| Some(pose.range_u / pose.range)).1,
                "max_relative_position_u": self.over_sweep(|pose| Some(pose.position_u? / pose.range)).1,
                "max_relative_combined_u": self.over_sweep(|pose| Some(pose.relative_combined_u)).1,
            });
            result["sweep"]["rows"] = self.poses.iter().enumerate().map(row).collect();
        }
        if !self.comparisons.is_empty() {
            result["sonar"] =
                json!({"conforms": self.sonar_conforms(), "readings": json(&self.comparisons)});
        }
        result
    }

    fn sections(&self, context: &Context) -> Vec<Section> {
        self.report(context)
    }

    fn sampler(&self, settings: &Settings) -> Option<Box<dyn Sampler>> {
        Some(Box::new(ModelSampler::new(
            &self.model,
            &self.rig.inputs,
            Vec::new(),
            settings.plan?.truncation,
        )))
    }

    fn sweep(&self, settings: &Settings) -> Option<Sweep> {
        let (plan, grid) = (settings.plan?, self.rig.grid.as_ref()?);
        let mut numbers: Vec<f64> = grid.concat();
        for (at, input) in self.rig.inputs.list.iter().enumerate() {
            numbers.extend((!(HEADING..=ROLL).contains(&at)).then_some(input.value));
            numbers.extend(input.components.iter().flat_map(|own| {
                [
                    at as f64,
                    own.distribution.scale(),
                    own.distribution.quantile(0.9),
                ]
            }));
        }
        numbers.extend([
            plan.coverage,
            plan.digits as f64,
            plan.seed as f64,
            plan.truncation.unwrap_or(0.0),
        ]);
        Some(Sweep {
            rows: self.poses.len(),
            seconds: self.poses.len() as f64 * 1e-4 * 100f64.powi(plan.digits as i32 - 1),
            key: numbers,
        })
    }

    fn sweep_row(&self, settings: &Settings, row: usize) -> Vec<f64> {
        settings
            .plan
            .map_or_else(Vec::new, |plan| self.simulate_pose(plan, row))
    }

    /// A click on a map opens the nearest pose.
    fn move_handle(&self, study: &mut Value, _: &str, to: [f64; 2], _: f64) {
        let distance = |pose: &&Pose| {
            (pose.heading.to_degrees() - to[0]).hypot(pose.tilt.to_degrees() - to[1])
        };
        if let Some(pose) = self
            .poses
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        {
            for (name, angle) in [("heading", pose.heading), ("tilt", pose.tilt)] {
                set(
                    study,
                    &format!("/inputs/{name}/value"),
                    format!(
                        "{} deg",
                        crate::study::edit::snapped(angle.to_degrees(), 1e-6)
                    )
                    .into(),
                );
            }
        }
    }

    fn download(&self, id: &str, context: &Context) -> Option<super::Download> {
        (id == "plan").then(|| super::Download {
            name: "test-plan.csv".into(),
            text: self.test_plan(context),
        })
    }
}

pub fn analyse(study: &Node, _: &crate::study::Settings) -> Result<Box<dyn Analysis>> {
    Ok(Box::new(Underwater::new(study)?))
}
