//! The picture of the stations and targets, with their coverage regions.

use super::region::Region;
use super::solved::Solved;
use super::survey::Survey;
use crate::adjustment::PointId;
use crate::linear::Vector;
use crate::plot::{Figure, Ink, Marker, Point, Projection, Symbol, ellipse};
use crate::quantity::rounding;
use crate::report::adjusted::{AdjustedPoint, MOST_ELLIPSOIDS, magnify};
use crate::uncertainty::region::{Ellipsoid, region_factor};

/// The key under which the view holds the chosen point.
pub const POINT_KEY: &str = "point";
pub const AXIS_LABELS: [&str; 3] = ["x (m)", "y (m)", "z (m)"];
const OUTLINE_SEGMENTS: usize = 28;

pub fn figure(solved: Solved, chosen: PointId, probability: f64) -> Figure {
    let survey = solved.survey;
    let projection = if survey.dimension == 3 {
        Projection::Space
    } else {
        Projection::Map
    };
    let mut figure = Figure::new("scene", "Stations and targets", projection, &AXIS_LABELS);
    figure.select = Some(POINT_KEY.into());

    add_planning_boxes(&mut figure, survey, &Point::from);
    add_lines(&mut figure, solved, chosen);
    add_coverage_regions(&mut figure, solved, chosen, probability);
    add_markers(&mut figure, solved);

    figure
        .hinted("Click a point to select it.")
        .captioned(caption(survey))
}

pub fn add_planning_boxes(figure: &mut Figure, survey: &Survey, project: &dyn Fn(Vector) -> Point) {
    if !survey.is_plan {
        return;
    }
    if let Some(room) = survey.planning.room {
        add_box(figure, room, Ink::Muted, "Box for stations", project);
    }
    if let Some(volume) = survey.planning.volume {
        add_box(figure, volume, Ink::Second, "Working volume", project);
    }
}

fn add_box(
    figure: &mut Figure,
    region: Region,
    ink: Ink,
    name: &str,
    project: &dyn Fn(Vector) -> Point,
) {
    let mut edges = Vec::new();
    for [from, to] in region.edges() {
        edges.push(vec![project(from), project(to)]);
    }

    if figure.projection == Projection::Map {
        figure.lines(Ink::White, 3.0, edges.clone());
    }
    figure.lines(ink, 1.0, edges).dashed().named(name);
}

fn add_lines(figure: &mut Figure, Solved { survey, solution }: Solved, chosen: PointId) {
    let mut paths = Vec::new();
    for &index in solution.lines_at(chosen).iter().take(MOST_ELLIPSOIDS) {
        let line = &survey.lines[index];
        paths.push(vec![
            solution.points[line.station].position.into(),
            solution.points[line.target].position.into(),
        ]);
    }

    let legend = format!("Lines to {}", survey.name(chosen));
    figure.lines(Ink::Second, 1.0, paths).named(legend);
}

fn add_coverage_regions(figure: &mut Figure, solved: Solved, chosen: PointId, probability: f64) {
    let Solved { survey, solution } = solved;
    let factor = region_factor(probability, survey.dimension);
    let magnification = magnify(&solution.points, factor);
    let stride = stride(survey);

    let mut paths = Vec::new();
    for (id, point) in survey.point_ids().zip(&solution.points) {
        let is_shown = id.index() % stride == 0 || id == chosen || survey.is_station(id);
        if is_shown && point.output.is_some() {
            paths.extend(outlines(point, factor, magnification.times));
        }
    }

    let legend = format!(
        "{} {}{}",
        rounding::probability(probability),
        shapes(survey),
        magnification.note
    );
    figure.lines(Ink::Accent, 1.0, paths).named(legend);
}

/// The point's region where each of its principal planes cuts it.
fn outlines(point: &AdjustedPoint, factor: f64, magnification: f64) -> Vec<Vec<Point>> {
    let planes: &[[usize; 2]] = if point.dimension() == 3 {
        &[[0, 1], [1, 2], [0, 2]]
    } else {
        &[[0, 1]]
    };

    let ellipsoid = Ellipsoid::of(&point.covariance);
    let mut outlines = Vec::new();
    for plane in planes {
        let semi_axes = plane.map(|axis| ellipsoid.semi_axis(axis) * factor * magnification);
        outlines.push(ellipse(point.position, semi_axes, OUTLINE_SEGMENTS));
    }
    outlines
}

fn add_markers(figure: &mut Figure, solved: Solved) {
    let images: Vec<Marker> = solved
        .solution
        .open_mirrors()
        .map(|mirror| Marker::new(mirror.other.position, ""))
        .collect();
    if !images.is_empty() {
        figure
            .markers(Ink::Alert, Symbol::Cross, images)
            .named("Mirror solution");
    }

    let targets = markers(solved, &mut solved.survey.target_ids());
    figure
        .markers(Ink::Accent, Symbol::Circle, targets)
        .named("Target");

    let stations = markers(solved, &mut solved.survey.station_ids());
    figure
        .markers(Ink::Text, Symbol::Triangle, stations)
        .named("Station");
}

fn markers(solved: Solved, points: &mut dyn Iterator<Item = PointId>) -> Vec<Marker> {
    let Solved { survey, solution } = solved;
    points
        .map(|point| Marker::new(solution.points[point].position, survey.name(point)))
        .collect()
}

/// One target in so many has its region drawn.
fn stride(survey: &Survey) -> usize {
    survey.point_count() / MOST_ELLIPSOIDS + 1
}

fn shapes(survey: &Survey) -> &'static str {
    if survey.dimension == 3 {
        "ellipsoids"
    } else {
        "ellipses"
    }
}

fn caption(survey: &Survey) -> String {
    let mut caption = format!(
        "Stations: {}. Targets: {}.",
        survey.stations.len(),
        survey.target_count()
    );

    let stride = stride(survey);
    if stride > 1 {
        caption += &format!(" One in {stride} of the {} is drawn.", shapes(survey));
    }
    caption
}
