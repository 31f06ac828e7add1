//! The pictures of the test bench.

use super::Underwater;
use super::model::{self, RANGE};
use super::poses::{Pose, SimulatedPose};
use crate::linear::Vector;
use crate::plot::field::Field;
use crate::plot::{ColourBar, Figure, Ink, Mark, Marker, Projection, Symbol, curve, ellipse, xy};
use crate::quantity::rounding;
use crate::report::Block;
use crate::tools::Context;

const AXES: [&str; 3] = ["x (m)", "y (m)", "z (m)"];

type Quantity = (&'static str, &'static str, fn(&Pose) -> Option<f64>);
type SimulatedQuantity = (&'static str, &'static str, fn(&Pose, SimulatedPose) -> f64);

const QUANTITIES: [Quantity; 4] = [
    ("Range", "m", |pose| Some(pose.range)),
    ("Range uncertainty", "% of the range", |pose| {
        Some(100.0 * pose.range_u / pose.range)
    }),
    ("Position uncertainty", "% of the range", |pose| {
        Some(100.0 * pose.position_u? / pose.range)
    }),
    ("Combined uncertainty", "% of the range", |pose| {
        Some(100.0 * pose.relative_combined_u)
    }),
];

const SIMULATED: [SimulatedQuantity; 3] = [
    ("Monte Carlo minus budget", "µm", |pose, own| {
        1e6 * (own.u - pose.range_u)
    }),
    ("Interval length", "% of the range", |pose, own| {
        100.0 * own.interval_length / pose.range
    }),
    ("Numerical tolerance", "µm", |_, own| 1e6 * own.tolerance),
];

/// Both frames have z downwards.
const SONAR_AXES: [&str; 3] = ["x′ (m)", "y′ (m)", "z′ (m)"];

fn underwater_scene(id: &str, title: &str, axes: [&str; 3]) -> Figure {
    let mut figure = Figure::new(id, title, Projection::Space, &axes);
    figure.axes[2].reversed = true;
    figure
}

fn add_sonar(figure: &mut Figure, at: Vector, axes: [Vector; 3], transponder: Vector) {
    let size = 0.16 * (transponder - at).norm();
    figure
        .lines(Ink::Second, 1.5, vec![vec![at.into(), transponder.into()]])
        .dashed()
        .named("Range");
    figure
        .lines(
            Ink::Accent,
            2.0,
            axes.iter()
                .map(|axis| vec![at.into(), (at + axis * size).into()])
                .collect(),
        )
        .named("Sonar's axes");
    figure.add(
        Ink::Text,
        Mark::Labels(
            axes.iter()
                .zip(["x′", "y′", "z′"])
                .map(|(axis, name)| Marker::new(at + axis * size * 1.25, name))
                .collect(),
        ),
    );
    figure.markers(Ink::Accent, Symbol::Circle, vec![Marker::new(at, "")]);
    figure.markers(
        Ink::Second,
        Symbol::Triangle,
        vec![Marker::new(transponder, "transponder")],
    );
}

impl Underwater {
    pub(super) fn rig_figures(&self) -> Vec<Block> {
        let (values, pose) = (self.rig.inputs.values(), self.own_pose());
        let (transponder, axes) = (
            Vector::new(values[0], values[1], values[2]),
            model::axes(pose.heading, pose.tilt, pose.roll).map(Vector::from),
        );
        let (sonar, mut rig) = (
            axes[2] * (values[3] + values[7]),
            underwater_scene("rig", "The rig", AXES),
        );
        let side = 0.12 * pose.range;
        rig.areas(
            Ink::Muted,
            0.3,
            vec![
                [(1.0, 1.0), (1.0, -1.0), (-1.0, -1.0), (-1.0, 1.0)]
                    .map(|(x, y)| xy(x * side, y * side))
                    .to_vec(),
            ],
        )
        .named("Platform");
        let radius = sonar.x.hypot(sonar.y);
        rig.lines(
            Ink::Muted,
            1.0,
            vec![ellipse(
                Vector::z() * sonar.z,
                [Vector::x() * radius, Vector::y() * radius],
                48,
            )],
        );
        rig.lines(Ink::Text, 4.0, vec![vec![[0.0; 3], sonar.into()]])
            .named("Arm");
        add_sonar(&mut rig, sonar, axes, transponder);
        let [heading, tilt, roll] = [pose.heading, pose.tilt, pose.roll]
            .map(|angle| rounding::decimals(angle.to_degrees(), 1));
        let (seen, mut view) = (
            Vector::from(pose.position.unwrap_or_default()),
            underwater_scene("sonar-frame", "As the sonar sees it", SONAR_AXES),
        );
        view.lines(
            Ink::Muted,
            1.0,
            vec![vec![
                [0.0; 3],
                xy(seen.x, 0.0),
                xy(seen.x, seen.y),
                seen.into(),
            ]],
        );
        add_sonar(
            &mut view,
            Vector::zeros(),
            [Vector::x(), Vector::y(), Vector::z()],
            seen,
        );
        let place = seen
            .iter()
            .map(|&coordinate| rounding::decimals(coordinate, 3))
            .collect::<Vec<_>>()
            .join(", ");
        vec![
            rig.small()
                .captioned(format!(
                    "Heading {heading}°, tilt {tilt}°, roll {roll}°, with z downwards."
                ))
                .into(),
            view.small()
                .captioned(format!("The transponder is at ({place}) m."))
                .into(),
        ]
    }

    pub(super) fn cloud_blocks(&self, context: &Context) -> Vec<Block> {
        let (chosen, control) = context.view.choose(
            "colour",
            "Colour by",
            &QUANTITIES.map(|quantity| quantity.0),
            0,
        );
        let ((name, unit, quantity), mut figure) = (
            QUANTITIES[chosen],
            underwater_scene(
                "cloud",
                "Reference positions in the sonar's frame",
                SONAR_AXES,
            ),
        );
        let (mut points, mut values) = (Vec::new(), Vec::new());
        for (pose, [x, y, z]) in self
            .poses
            .iter()
            .filter_map(|pose| Some((pose, pose.position?)))
        {
            // A roll only turns the position about z.
            let (sine, cosine) = pose.roll.sin_cos();
            let (x, y) = (cosine * x - sine * y, sine * x + cosine * y);
            points.extend([[x, y, z], [-x, -y, z]]);
            values.extend([quantity(pose).unwrap_or(f64::INFINITY) as f32; 2]);
        }
        let caption = format!(
            "{} positions, for roll 0° and 180°.",
            rounding::count(points.len() as u64)
        );
        figure.colour_bar = Some(ColourBar::spanning(format!("{name} ({unit})"), &values));
        figure.add(
            Ink::Accent,
            Mark::Dots {
                points,
                radius: 1.5,
                opacity: 1.0,
                values,
            },
        );
        figure.markers(
            Ink::Text,
            Symbol::Cross,
            vec![Marker::new([0.0; 3], "sonar")],
        );
        let plan = crate::report::Control::Download {
            label: "Save the test plan (CSV)".into(),
            id: "plan".into(),
        };
        vec![
            Block::controls([control, Some(plan)]),
            figure.captioned(caption).into(),
        ]
    }

    fn map(&self, name: &str, unit: &str, value: &dyn Fn(usize) -> Option<f64>) -> Option<Block> {
        let (mut figure, [headings, tilts]) = (
            Figure::new(
                &name.to_lowercase().replace(' ', "-"),
                name,
                Projection::Chart,
                &["Heading (°)", "Tilt (°)"],
            ),
            self.rig.grid.as_ref()?,
        );
        let span = |angles: &[f64]| {
            let half = angles
                .get(1)
                .map_or(0.01, |second| (second - angles[0]) / 2.0);
            (
                (angles[0] - half).to_degrees(),
                (angles[angles.len() - 1] + half).to_degrees(),
            )
        };
        let ((left, right), (bottom, top)) = (span(headings), span(tilts));
        let values: Vec<f32> = (0..self.poses.len())
            .map(|at| {
                value(at)
                    .filter(|value| value.is_finite())
                    .map_or(f32::INFINITY, |value| value as f32)
            })
            .collect();
        let bar = ColourBar::spanning(unit, &values);
        let caption = match values.iter().any(|value| value.is_finite()) {
            true => {
                format!(
                    "From {} to {} {unit}.",
                    rounding::significant(bar.low, 4),
                    rounding::significant(bar.high, 4)
                )
            }
            false => "Not yet run.".into(),
        };
        figure.add(
            Ink::Accent,
            Mark::Field(Field {
                bounds: [left, bottom, right, top],
                columns: headings.len(),
                values,
                smooth: false,
            }),
        );
        let marker =
            |pose: &Pose| Marker::new(xy(pose.heading.to_degrees(), pose.tilt.to_degrees()), "");
        if self.poses.iter().any(|pose| pose.singular) {
            figure
                .markers(
                    Ink::Alert,
                    Symbol::Cross,
                    self.poses
                        .iter()
                        .filter(|pose| pose.singular)
                        .map(marker)
                        .collect(),
                )
                .unframed()
                .named("Singular");
        }
        figure
            .markers(Ink::Text, Symbol::Square, vec![marker(&self.own_pose())])
            .unframed()
            .named("Open pose");
        (figure.colour_bar, figure.pick) = (Some(bar), Some("pose".into()));
        Some(
            figure
                .small()
                .hinted("Click to open a pose.")
                .captioned(caption)
                .into(),
        )
    }

    pub(super) fn maps(&self) -> Vec<Block> {
        QUANTITIES
            .iter()
            .filter_map(|(name, unit, quantity)| {
                self.map(name, unit, &|at| quantity(&self.poses[at]))
            })
            .collect()
    }

    pub(super) fn simulated_maps(&self, context: &Context) -> Vec<Block> {
        let map = |(name, unit, quantity): &SimulatedQuantity| {
            self.map(name, unit, &|at| {
                Some(quantity(
                    &self.poses[at],
                    SimulatedPose::from_row(context.sweep.get(at)?)?,
                ))
            })
        };
        SIMULATED.iter().filter_map(map).collect()
    }

    pub(super) fn source_level_blocks(&self) -> Option<Vec<Block>> {
        let (simulated, range) = (
            self.rig.simulated_range.as_ref()?,
            self.budgets[RANGE].value,
        );
        let level = self.source_level(simulated.distance)?;
        let mut figure = Figure::new(
            "source-level",
            "Source level against simulated range",
            Projection::Chart,
            &["Simulated range (m)", "Source level (dB)"],
        );
        figure.axes[0].logarithmic = true;
        figure.line(
            Ink::Accent,
            curve(
                range.log10(),
                (2.0 * simulated.distance).log10(),
                &|power| self.source_level(10f64.powf(power)).unwrap_or(level),
            ),
        );
        let (shown, distance) = (
            rounding::decimals(level, 1),
            rounding::plain(simulated.distance),
        );
        figure.markers(
            Ink::Second,
            Symbol::Square,
            vec![Marker::new(
                xy(simulated.distance.log10(), level),
                &format!("{shown} dB"),
            )],
        );
        let caption = format!(
            "It falls from {} dB at the real range, by spreading and absorption.",
            rounding::plain(simulated.level)
        );
        Some(vec![
            Block::Answer(
                format!("{shown} dB"),
                format!("makes the transponder sound {distance} m away"),
            ),
            figure.captioned(caption).into(),
        ])
    }
}
