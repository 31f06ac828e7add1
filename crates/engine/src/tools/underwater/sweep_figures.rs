//! The pictures of the sweep: a cloud of positions, and maps over heading and tilt.

use super::bench::Underwater;
use super::figures::{ORIGIN, SONAR_AXES, underwater_scene};
use super::plan::TEST_PLAN;
use super::pose::Pose;
use super::rig::Grid;
use super::simulation::SimulatedPose;
use crate::plot::field::Field;
use crate::plot::{Bounds, ColourBar, Figure, Ink, Mark, Marker, Projection, Symbol, xy};
use crate::quantity::rounding;
use crate::report::{Block, Control, View};
use crate::tools::Context;

/// Half the width of a map's cell, in radians, where the sweep has only one angle and so no step.
const HALF_OF_A_LONE_CELL: f64 = 0.01;

/// Something that a map or the cloud can show.
struct Quantity<F> {
    map_id: &'static str,
    name: &'static str,
    unit: &'static str,
    value: F,
}

type FromBudget = fn(&Pose) -> Option<f64>;
type FromTrials = fn(&Pose, SimulatedPose) -> f64;

const QUANTITIES: [Quantity<FromBudget>; 4] = [
    Quantity {
        map_id: "range",
        name: "Range",
        unit: "m",
        value: |pose| Some(pose.range),
    },
    Quantity {
        map_id: "range-uncertainty",
        name: "Range uncertainty",
        unit: "% of the range",
        value: |pose| Some(100.0 * pose.range_u / pose.range),
    },
    Quantity {
        map_id: "position-uncertainty",
        name: "Position uncertainty",
        unit: "% of the range",
        value: |pose| Some(100.0 * pose.position_u? / pose.range),
    },
    Quantity {
        map_id: "combined-uncertainty",
        name: "Combined uncertainty",
        unit: "% of the range",
        value: |pose| Some(100.0 * pose.relative_combined_u),
    },
];

const SIMULATED_QUANTITIES: [Quantity<FromTrials>; 3] = [
    Quantity {
        map_id: "monte-carlo-minus-budget",
        name: "Monte Carlo minus budget",
        unit: "µm",
        value: |pose, simulated| 1e6 * (simulated.u - pose.range_u),
    },
    Quantity {
        map_id: "interval-length",
        name: "Interval length",
        unit: "% of the range",
        value: |pose, simulated| 100.0 * simulated.interval_length / pose.range,
    },
    Quantity {
        map_id: "numerical-tolerance",
        name: "Numerical tolerance",
        unit: "µm",
        value: |_, simulated| 1e6 * simulated.tolerance,
    },
];

impl<F> Quantity<F> {
    fn empty_map(&self) -> Figure {
        let axes = ["Heading (°)", "Tilt (°)"];
        Figure::new(self.map_id, self.name, Projection::Chart, &axes)
    }
}

impl Underwater {
    pub(super) fn cloud_blocks(&self, view: &View) -> Vec<Block> {
        if self.swept_poses.is_empty() {
            return Vec::new();
        }

        let names = QUANTITIES.map(|quantity| quantity.name);
        let (chosen, chooser) = view.choose("colour", "Colour by", &names, 0);
        let save_plan = Control::Download {
            label: "Save the test plan (CSV)".into(),
            id: TEST_PLAN.into(),
        };
        vec![
            Block::controls([chooser, Some(save_plan)]),
            self.cloud(&QUANTITIES[chosen]).into(),
        ]
    }

    fn cloud(&self, colour: &Quantity<FromBudget>) -> Figure {
        let mut points = Vec::new();
        let mut values = Vec::new();
        for pose in &self.swept_poses {
            let Some([rolled_x, rolled_y, z]) = pose.position else {
                continue;
            };

            // A roll only turns the position about z.
            let (sine, cosine) = pose.attitude.roll.sin_cos();
            let x = cosine * rolled_x - sine * rolled_y;
            let y = sine * rolled_x + cosine * rolled_y;
            let value = (colour.value)(pose).unwrap_or(f64::INFINITY) as f32;
            points.extend([[x, y, z], [-x, -y, z]]);
            values.extend([value, value]);
        }

        let title = "Reference positions in the sonar's frame";
        let mut figure = underwater_scene("cloud", title, SONAR_AXES);
        let label = format!("{} ({})", colour.name, colour.unit);
        figure.colour_bar = Some(ColourBar::spanning(label, &values));

        let count = rounding::count(points.len() as u64);
        let dots = Mark::Dots {
            points,
            radius: 1.5,
            opacity: 1.0,
            values,
        };
        figure.add(Ink::Accent, dots);
        figure.markers(Ink::Text, Symbol::Cross, vec![Marker::new(ORIGIN, "sonar")]);
        figure.captioned(format!("{count} positions, for roll 0° and 180°."))
    }

    pub(super) fn maps(&self) -> Vec<Block> {
        let mut maps = Vec::new();
        for quantity in &QUANTITIES {
            maps.extend(self.fill_map(quantity.empty_map(), quantity.unit, &|pose| {
                (quantity.value)(&self.swept_poses[pose])
            }));
        }
        maps
    }

    pub(super) fn simulated_maps(&self, context: &Context) -> Vec<Block> {
        if context.sweep.is_empty() {
            return Vec::new();
        }

        let mut maps = Vec::new();
        for quantity in &SIMULATED_QUANTITIES {
            maps.extend(self.fill_map(quantity.empty_map(), quantity.unit, &|pose| {
                let simulated = SimulatedPose::of(pose, context)?;
                Some((quantity.value)(&self.swept_poses[pose], simulated))
            }));
        }
        maps
    }

    /// Gives each pose of the sweep a cell, coloured by its `value`. `None` if there is no sweep.
    fn fill_map(
        &self,
        mut figure: Figure,
        unit: &str,
        value: &dyn Fn(usize) -> Option<f64>,
    ) -> Option<Block> {
        let grid = self.rig.grid.as_ref()?;
        let values: Vec<f32> = (0..grid.pose_count())
            .map(|pose| match value(pose) {
                Some(value) if value.is_finite() => value as f32,
                _ => f32::INFINITY,
            })
            .collect();

        let bar = ColourBar::spanning(unit, &values);
        let caption = if values.iter().any(|value| value.is_finite()) {
            let low = rounding::significant(bar.low, 4);
            let high = rounding::significant(bar.high, 4);
            format!("From {low} to {high} {unit}.")
        } else {
            "Not yet run.".into()
        };

        let field = Field {
            bounds: map_bounds(grid),
            columns: grid.headings.len(),
            values,
            smooth: false,
        };
        figure.add(Ink::Accent, Mark::Field(field));
        self.mark_poses(&mut figure);
        figure.colour_bar = Some(bar);
        figure.pick = Some("pose".into());

        let figure = figure.small().hinted("Click to open a pose.");
        Some(figure.captioned(caption).into())
    }

    fn mark_poses(&self, figure: &mut Figure) {
        let singular: Vec<Marker> = self
            .swept_poses
            .iter()
            .filter(|pose| pose.is_nearly_singular)
            .map(pose_marker)
            .collect();
        if !singular.is_empty() {
            figure
                .markers(Ink::Alert, Symbol::Cross, singular)
                .unframed()
                .named("Singular");
        }

        figure
            .markers(
                Ink::Text,
                Symbol::Square,
                vec![pose_marker(&self.open_pose)],
            )
            .unframed()
            .named("Open pose");
    }
}

fn pose_marker(pose: &Pose) -> Marker {
    let attitude = pose.attitude;
    let place = xy(attitude.heading.to_degrees(), attitude.tilt.to_degrees());
    Marker::new(place, "")
}

fn map_bounds(grid: &Grid) -> Bounds {
    let [left, right] = outer_edges(&grid.headings);
    let [bottom, top] = outer_edges(&grid.tilts);
    [left, bottom, right, top]
}

/// Where the first cell starts and the last one ends, in degrees. Each is centred on its angle.
fn outer_edges(angles: &[f64]) -> [f64; 2] {
    let first = angles[0];
    let last = angles[angles.len() - 1];
    let half_cell = match angles.get(1) {
        Some(second) => (second - first) / 2.0,
        None => HALF_OF_A_LONE_CELL,
    };
    [
        (first - half_cell).to_degrees(),
        (last + half_cell).to_degrees(),
    ]
}
