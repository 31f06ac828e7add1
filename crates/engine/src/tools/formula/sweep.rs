//! How a result and its uncertainty change as one input runs through a range.

use super::outputs::Output;
use super::solution::Formula;
use crate::plot::{Figure, Ink, Point, Projection, extent, xy};
use crate::quantity::rounding;
use crate::report::{Block, Cell, View};
use crate::tools::Context;
use crate::uncertainty::budget::Budget;
use crate::uncertainty::estimate::stated_factor;
use crate::uncertainty::input::Input;
use serde::Serialize;

#[derive(Serialize)]
pub struct SweepStep {
    /// The value of the swept input. The other fields are of the result.
    pub input: f64,
    pub value: f64,
    pub u: f64,
    pub expanded: f64,
}

/// The sweep as one output sees it.
pub struct SweptOutput<'a> {
    input: &'a Input,
    output: &'a Output,
    /// Those at which the formula has no budget are left out.
    pub steps: Vec<SweepStep>,
    has_gaps: bool,
}

impl Formula {
    /// `None` if the study has no sweep.
    pub(super) fn sweep_of(&self, output: usize, coverage: f64) -> Option<SweptOutput<'_>> {
        let swept = self.sheet.sweep.as_ref()?;
        let mut inputs = self.sheet.inputs.clone();

        let mut steps = Vec::new();
        for input in &swept.steps {
            inputs.list[swept.index] = input.clone();
            if let Ok(budget) = Budget::new(&self.sheet.model, &inputs, output) {
                let k = self.coverage_factor.unwrap_or_else(|| {
                    let (_, k) = stated_factor(&budget, coverage);
                    k
                });
                steps.push(SweepStep {
                    input: input.value,
                    value: budget.value,
                    u: budget.u,
                    expanded: budget.u * k,
                });
            }
        }

        Some(SweptOutput {
            input: &self.sheet.inputs.list[swept.index],
            output: &self.sheet.outputs[output],
            has_gaps: steps.len() < swept.steps.len(),
            steps,
        })
    }

    pub(super) fn sweep_blocks(&self, output: usize, context: &Context) -> Vec<Block> {
        let Some(sweep) = self.sweep_of(output, context.settings.coverage) else {
            return Vec::new();
        };
        vec![
            sweep.value_figure().into(),
            sweep.uncertainty_figure().into(),
            sweep.table(context.view),
        ]
    }
}

impl SweptOutput<'_> {
    fn value_figure(&self) -> Figure {
        let Output { name, unit, .. } = self.output;
        let mut figure = Figure::new(
            &format!("sweep-{name}"),
            format!("{name} against {}", self.input.name),
            Projection::Chart,
            &[&self.input_heading(), &unit.heading(name)],
        );

        let mut band = self.path(&|step| unit.express(step.value - step.expanded));
        let upper_edge = self.path(&|step| unit.express(step.value + step.expanded));
        band.extend(upper_edge.into_iter().rev());
        figure.areas(Ink::Accent, 0.25, vec![band]).named("± U");

        let values = self.path(&|step| unit.express(step.value));
        figure.line(Ink::Accent, values).named(name);

        let mut caption = String::from("By the budget at each step.");
        if self.has_gaps {
            caption += " Steps at which the formula is undefined are left out.";
        }
        figure.small().captioned(caption)
    }

    fn uncertainty_figure(&self) -> Figure {
        let Output { name, unit, .. } = self.output;
        let mut figure = Figure::new(
            &format!("sweep-u-{name}"),
            format!("Its uncertainty against {}", self.input.name),
            Projection::Chart,
            &[&self.input_heading(), &unit.heading("u")],
        );

        let sizes = self.path(&|step| step.u / unit.factor);
        figure
            .line(Ink::Accent, sizes)
            .named("Standard uncertainty");

        let (least, most) = extent(self.steps.iter().map(|step| step.u));
        figure.small().captioned(format!(
            "u runs from {} to {}.",
            rounding::size(least, unit),
            rounding::size(most, unit)
        ))
    }

    fn table(&self, view: &View) -> Block {
        let Output { name, unit, .. } = self.output;
        view.table(
            &format!("sweep-{name}"),
            "Steps of the sweep",
            &[
                &self.input_heading(),
                &unit.heading(name),
                &unit.heading("u"),
                &unit.heading("U"),
            ],
            self.steps.len(),
            &|row| self.row(&self.steps[row]),
        )
    }

    fn row(&self, step: &SweepStep) -> Vec<Cell> {
        let unit = &self.output.unit;
        let expanded = step.expanded / unit.factor;
        vec![
            Cell::digits(self.input.unit.express(step.input), 6),
            Cell::matching(unit.express(step.value), expanded),
            Cell::digits(step.u / unit.factor, 2),
            Cell::digits(expanded, 2),
        ]
    }

    fn input_heading(&self) -> String {
        self.input.unit.heading(&self.input.name)
    }

    /// The curve of `y` against the input.
    fn path(&self, y: &dyn Fn(&SweepStep) -> f64) -> Vec<Point> {
        self.steps
            .iter()
            .map(|step| xy(self.input.unit.express(step.input), y(step)))
            .collect()
    }
}
