//! The pictures of the open pose: the rig, what the sonar sees, and the source level.

use super::bench::Underwater;
use crate::linear::Vector;
use crate::plot::{Figure, Ink, Mark, Marker, Point, Projection, Symbol, curve, ellipse, xy};
use crate::quantity::rounding;
use crate::report::Block;

const PLATFORM_AXES: [&str; 3] = ["x (m)", "y (m)", "z (m)"];
pub const SONAR_AXES: [&str; 3] = ["x′ (m)", "y′ (m)", "z′ (m)"];
pub const ORIGIN: Point = [0.0; 3];

/// How large half the platform's side is drawn, as a share of the range.
const PLATFORM_SHARE: f64 = 0.12;
/// How long the sonar's axes are drawn, as a share of the range.
const AXIS_SHARE: f64 = 0.16;
/// An axis has its label this many times its length from the sonar.
const LABEL_DISTANCE: f64 = 1.25;

/// A figure in space. Both frames have z downwards.
pub fn underwater_scene(id: &str, title: &str, axes: [&str; 3]) -> Figure {
    let mut figure = Figure::new(id, title, Projection::Space, &axes);
    figure.axes[2].reversed = true;
    figure
}

impl Underwater {
    pub(super) fn pose_figures(&self) -> Vec<Block> {
        vec![self.rig_figure().into(), self.sonar_figure().into()]
    }

    fn rig_figure(&self) -> Figure {
        let layout = self.rig.layout();
        let attitude = layout.attitude;
        let axes = attitude.axes();
        let sonar = Vector::from(axes.z) * layout.reach;

        let mut figure = underwater_scene("rig", "The rig", PLATFORM_AXES);
        let platform = square(PLATFORM_SHARE * self.open_pose.range);
        figure
            .areas(Ink::Muted, 0.3, vec![platform])
            .named("Platform");
        figure.lines(Ink::Muted, 1.0, vec![heading_circle(sonar)]);
        figure
            .lines(Ink::Text, 4.0, vec![vec![ORIGIN, sonar.into()]])
            .named("Arm");

        let directions = [axes.x, axes.y, axes.z].map(Vector::from);
        add_sonar(&mut figure, sonar, directions, layout.transponder.into());

        figure.small().captioned(format!(
            "Heading {}°, tilt {}°, roll {}°, with z downwards.",
            rounding::decimals(attitude.heading.to_degrees(), 1),
            rounding::decimals(attitude.tilt.to_degrees(), 1),
            rounding::decimals(attitude.roll.to_degrees(), 1)
        ))
    }

    fn sonar_figure(&self) -> Figure {
        let transponder = self.open_pose.position.unwrap_or_default();
        let [x, y, z] = transponder;

        let mut figure = underwater_scene("sonar-frame", "As the sonar sees it", SONAR_AXES);
        let along_each_axis = vec![ORIGIN, xy(x, 0.0), xy(x, y), transponder];
        figure.lines(Ink::Muted, 1.0, vec![along_each_axis]);

        let directions = [Vector::x(), Vector::y(), Vector::z()];
        add_sonar(&mut figure, Vector::zeros(), directions, transponder.into());

        figure.small().captioned(format!(
            "The transponder is at ({}, {}, {}) m.",
            rounding::decimals(x, 3),
            rounding::decimals(y, 3),
            rounding::decimals(z, 3)
        ))
    }

    /// `None` unless a longer range is simulated.
    pub(super) fn source_level_blocks(&self) -> Option<Vec<Block>> {
        let simulated = self.rig.simulated_range.as_ref()?;
        let range = self.open_pose.range;
        let level = self.source_level()?;
        let decibels = format!("{} dB", rounding::decimals(level, 1));

        let mut figure = Figure::new(
            "source-level",
            "Source level against simulated range",
            Projection::Chart,
            &["Simulated range (m)", "Source level (dB)"],
        );
        figure.axes[0].logarithmic = true;

        let farthest = 2.0 * simulated.distance;
        let levels = curve(range.log10(), farthest.log10(), &|decades| {
            simulated.source_level(range, 10f64.powf(decades))
        });
        let marker = Marker::new(xy(simulated.distance.log10(), level), &decibels);
        figure.line(Ink::Accent, levels);
        figure.markers(Ink::Second, Symbol::Square, vec![marker]);

        let small_print = format!(
            "makes the transponder sound {} m away",
            rounding::plain(simulated.distance)
        );
        let caption = format!(
            "It falls from {} dB at the real range, by spreading and absorption.",
            rounding::plain(simulated.level)
        );
        Some(vec![
            Block::Answer(decibels, small_print),
            figure.captioned(caption).into(),
        ])
    }
}

fn square(half_side: f64) -> Vec<Point> {
    vec![
        xy(half_side, half_side),
        xy(half_side, -half_side),
        xy(-half_side, -half_side),
        xy(-half_side, half_side),
    ]
}

/// The path that the sonar takes as the heading turns.
fn heading_circle(sonar: Vector) -> Vec<Point> {
    let radius = sonar.x.hypot(sonar.y);
    let radii = [Vector::x() * radius, Vector::y() * radius];
    ellipse(Vector::z() * sonar.z, radii, 48)
}

/// Draws the sonar, the `directions` of its axes, and its line to the transponder.
fn add_sonar(figure: &mut Figure, sonar: Vector, directions: [Vector; 3], transponder: Vector) {
    let line = vec![sonar.into(), transponder.into()];
    figure
        .lines(Ink::Second, 1.5, vec![line])
        .dashed()
        .named("Range");

    let length = AXIS_SHARE * (transponder - sonar).norm();
    let mut axes = Vec::new();
    let mut labels = Vec::new();
    for (direction, name) in directions.iter().zip(["x′", "y′", "z′"]) {
        let axis = direction * length;
        axes.push(vec![sonar.into(), (sonar + axis).into()]);
        labels.push(Marker::new(sonar + axis * LABEL_DISTANCE, name));
    }
    figure.lines(Ink::Accent, 2.0, axes).named("Sonar's axes");
    figure.add(Ink::Text, Mark::Labels(labels));

    let transponder = Marker::new(transponder, "transponder");
    figure.markers(Ink::Accent, Symbol::Circle, vec![Marker::new(sonar, "")]);
    figure.markers(Ink::Second, Symbol::Triangle, vec![transponder]);
}
