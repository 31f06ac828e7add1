//! The map of a network.

use super::Network;
use crate::adjustment::Role;
use crate::plot::{Figure, Ink, Marker, Point, Projection, Symbol, ellipse};
use crate::quantity::rounding;
use crate::report::adjusted::magnify;
use crate::uncertainty::region::{Ellipse, estimated_region_factor};

/// Beyond these counts only every so many are drawn, to keep the map quick.
const MOST_LINES: usize = 4000;
const MOST_ELLIPSES: usize = 2500;

impl Network {
    pub(super) fn map(&self, probability: f64, relative: bool) -> Figure {
        let Self {
            survey,
            solution,
            lines,
        } = self;
        let mut figure = Figure::new(
            "map",
            "The network",
            Projection::Map,
            &["East (m)", "North (m)"],
        );
        let segment = |ends: [usize; 2]| -> Vec<Point> {
            ends.map(|point| solution.points[point].position.into())
                .to_vec()
        };
        figure.lines(
            Ink::Muted,
            0.5,
            lines
                .iter()
                .step_by(lines.len() / MOST_LINES + 1)
                .map(|&line| segment(line))
                .collect(),
        );
        let suspects = solution
            .sights
            .iter()
            .zip(&solution.checks)
            .filter(|(_, check)| check.size() > solution.critical)
            .map(|(&sight, _)| &survey.sights[sight]);
        let suspects: Vec<_> = suspects
            .filter(|sight| sight.kind.involves()[0])
            .take(MOST_LINES)
            .map(|sight| segment([sight.from, sight.to]))
            .collect();
        if !suspects.is_empty() {
            figure.lines(Ink::Alert, 2.0, suspects).named("Suspect");
        }
        let factor = estimated_region_factor(probability, 2, solution.dof());
        let (magnified, times) = magnify(&solution.points, factor);
        let count = if relative {
            lines.len()
        } else {
            solution.points.len()
        };
        let outline = |at: usize| {
            let (centre, standard) = match relative {
                true => (
                    lines[at]
                        .iter()
                        .map(|&end| solution.points[end].position / 2.0)
                        .sum(),
                    Ellipse::of(&solution.relative_covariance(lines[at])),
                ),
                false => (
                    solution.points[at].position,
                    Ellipse::of(&solution.points[at].covariance),
                ),
            };
            (standard.major > 0.0).then(|| {
                ellipse(
                    centre,
                    standard.semi_axes().map(|axis| axis * factor * magnified),
                    if count > 300 { 10 } else { 36 },
                )
            })
        };
        let (stride, kind) = (
            count / MOST_ELLIPSES + 1,
            if relative {
                "relative ellipses"
            } else {
                "ellipses"
            },
        );
        figure
            .lines(
                Ink::Accent,
                1.5,
                (0..count).step_by(stride).filter_map(outline).collect(),
            )
            .named(format!(
                "{} {kind}{times}",
                rounding::probability(probability)
            ));
        for (fixed, ink, symbol, name) in [
            (false, Ink::Accent, Symbol::Circle, "Adjusted"),
            (true, Ink::Text, Symbol::Triangle, "Fixed"),
        ] {
            let shown = (0..survey.points.len()).filter(|&point| {
                survey.points[point].observed[0]
                    && (survey.points[point].roles[0] == Role::Fixed) == fixed
            });
            let marker = |point: usize| Marker {
                handle: survey.is_plan.then(|| point.to_string()),
                ..Marker::new(solution.points[point].position, &survey.names.list[point])
            };
            if let Some(markers) =
                Some(shown.map(marker).collect::<Vec<_>>()).filter(|markers| !markers.is_empty())
            {
                figure.markers(ink, symbol, markers).named(name);
            }
        }
        figure.select = Some("point".into());
        let thinned = if stride > 1 || lines.len() >= MOST_LINES {
            " Only some of the lines and ellipses are drawn; the tables have them all."
        } else {
            ""
        };
        let action = if survey.is_plan {
            "Drag a point to try another layout."
        } else {
            "Click a point to select it."
        };
        figure.hinted(action).captioned(format!(
            "Points: {}. Lines: {}.{thinned}",
            survey.points.len(),
            lines.len()
        ))
    }
}
