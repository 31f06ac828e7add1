//! The map of a network.

use super::solved::Network;
use crate::adjustment::PointId;
use crate::linear::Vector;
use crate::plot::{Figure, Ink, Marker, Point, Projection, Symbol, ellipse};
use crate::quantity::rounding;
use crate::report::adjusted::magnify;
use crate::uncertainty::region::{Ellipse, estimated_region_factor};

/// The view's key for the point that the report is about. A click on the map sets it.
pub const CHOSEN_POINT: &str = "point";

/// Beyond these counts only every so many are drawn, to keep the map quick.
const MOST_LINES: usize = 4000;
const MOST_ELLIPSES: usize = 2500;
/// More ellipses than this are so small that a coarse outline looks the same.
const MOST_SMOOTH_ELLIPSES: usize = 300;

#[derive(Clone, Copy)]
pub enum Ellipses {
    /// One at each point.
    Absolute,
    /// One in the middle of each line.
    Relative,
}

pub fn figure(network: &Network, probability: f64, ellipses: Ellipses) -> Figure {
    let mut figure = Figure::new(
        "map",
        "The network",
        Projection::Map,
        &["East (m)", "North (m)"],
    );
    draw_lines(&mut figure, network);
    draw_ellipses(&mut figure, network, probability, ellipses);
    draw_points(&mut figure, network);
    figure.select = Some(CHOSEN_POINT.into());

    let mut caption = format!(
        "Points: {}. Lines: {}.",
        network.survey.points.len(),
        network.lines.len()
    );
    if ellipses.count(network) >= MOST_ELLIPSES || network.lines.len() >= MOST_LINES {
        caption += " Only some of the lines and ellipses are drawn; the tables have them all.";
    }
    let hint = if network.survey.is_plan {
        "Drag a point to try another layout."
    } else {
        "Click a point to select it."
    };
    figure.hinted(hint).captioned(caption)
}

fn segment(network: &Network, from: PointId, to: PointId) -> Vec<Point> {
    vec![network.position(from).into(), network.position(to).into()]
}

fn draw_lines(figure: &mut Figure, network: &Network) {
    let drawn = network
        .lines
        .iter()
        .step_by(network.lines.len() / MOST_LINES + 1);
    figure.lines(
        Ink::Muted,
        0.5,
        drawn
            .map(|line| segment(network, line.from, line.to))
            .collect(),
    );

    let suspects: Vec<Vec<Point>> = network
        .solution
        .suspects()
        .map(|observation| network.sight(observation))
        .filter(|sight| sight.kind.traits().involves.plan)
        .take(MOST_LINES)
        .map(|sight| segment(network, sight.from, sight.to))
        .collect();
    if !suspects.is_empty() {
        figure.lines(Ink::Alert, 2.0, suspects).named("Suspect");
    }
}

fn draw_ellipses(figure: &mut Figure, network: &Network, probability: f64, ellipses: Ellipses) {
    let factor = estimated_region_factor(probability, 2, network.solution.dof());
    let magnification = magnify(&network.solution.points, factor);
    let count = ellipses.count(network);
    let segments = if count > MOST_SMOOTH_ELLIPSES { 10 } else { 36 };

    let mut outlines = Vec::new();
    for index in (0..count).step_by(count / MOST_ELLIPSES + 1) {
        let (centre, standard) = ellipses.nth(network, index);
        if standard.major > 0.0 {
            let semi_axes = standard
                .semi_axes()
                .map(|axis| axis * factor * magnification.times);
            outlines.push(ellipse(centre, semi_axes, segments));
        }
    }

    let kind = match ellipses {
        Ellipses::Absolute => "ellipses",
        Ellipses::Relative => "relative ellipses",
    };
    let legend = format!(
        "{} {kind}{}",
        rounding::probability(probability),
        magnification.note
    );
    figure.lines(Ink::Accent, 1.5, outlines).named(legend);
}

impl Ellipses {
    fn count(self, network: &Network) -> usize {
        match self {
            Self::Absolute => network.solution.points.len(),
            Self::Relative => network.lines.len(),
        }
    }

    /// Its centre, and the standard ellipse there.
    fn nth(self, network: &Network, index: usize) -> (Vector, Ellipse) {
        match self {
            Self::Absolute => {
                let point = &network.solution.points[index];
                (point.position, Ellipse::of(&point.covariance))
            }
            Self::Relative => {
                let line = network.lines[index];
                let middle = (network.position(line.from) + network.position(line.to)) / 2.0;
                (middle, network.relative_ellipse(line))
            }
        }
    }
}

fn draw_points(figure: &mut Figure, network: &Network) {
    let survey = &network.survey;
    let mut adjusted = Vec::new();
    let mut fixed = Vec::new();
    for point in survey
        .point_ids()
        .filter(|&point| survey.points[point].observed.plan)
    {
        let markers = if survey.points[point].is_fixed_in_plan() {
            &mut fixed
        } else {
            &mut adjusted
        };
        markers.push(Marker {
            handle: survey.is_plan.then(|| point.index().to_string()),
            ..Marker::new(network.position(point), survey.name(point))
        });
    }

    if !adjusted.is_empty() {
        figure
            .markers(Ink::Accent, Symbol::Circle, adjusted)
            .named("Adjusted");
    }
    if !fixed.is_empty() {
        figure
            .markers(Ink::Text, Symbol::Triangle, fixed)
            .named("Fixed");
    }
}
