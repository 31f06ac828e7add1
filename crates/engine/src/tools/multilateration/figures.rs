//! The pictures of a multilateration.

use super::Solved;
use super::paper::Comparison;
use super::planning::{Predictor, Region};
use super::study::{Stations, Survey};
use crate::linear::{Vector, centroid};
use crate::plot::field::bounds_about;
use crate::plot::{Figure, Ink, Marker, Point, Projection, Symbol, ellipse, extent, xy};
use crate::quantity::{Unit, rounding};
use crate::report::adjusted::{MOST_ELLIPSOIDS, magnify};
use crate::report::{Block, Control, Section};
use crate::tools::Context;
use crate::uncertainty::region::{Ellipsoid, region_factor};

const AXES: [&str; 3] = ["x (m)", "y (m)", "z (m)"];
const MOST_CHARTED: usize = 60;

fn add_regions(figure: &mut Figure, survey: &Survey, project: &dyn Fn(Vector) -> Point) {
    let edges = |region: Region| {
        region
            .edges()
            .into_iter()
            .map(|edge| edge.map(project).to_vec())
            .collect()
    };
    for (region, ink, name) in [
        (survey.planning.room, Ink::Muted, "Box for stations"),
        (survey.planning.volume, Ink::Second, "Working volume"),
    ] {
        if let Some(region) = region.filter(|_| survey.is_plan) {
            if figure.projection == Projection::Map {
                figure.lines(Ink::White, 3.0, edges(region));
            }
            figure.lines(ink, 1.0, edges(region)).dashed().named(name);
        }
    }
}

impl Solved<'_> {
    pub(super) fn scene(self, chosen: usize, probability: f64) -> Figure {
        let (survey, points) = (self.survey, &self.solution.points);
        let mut figure = Figure::new(
            "scene",
            "Stations and targets",
            if survey.dimension == 3 {
                Projection::Space
            } else {
                Projection::Map
            },
            &AXES,
        );
        add_regions(&mut figure, survey, &Point::from);
        let sight = |&line: &usize| {
            [survey.lines[line].station, survey.lines[line].target]
                .map(|point| points[point].position.into())
                .to_vec()
        };
        figure
            .lines(
                Ink::Second,
                1.0,
                self.solution.by_point[chosen]
                    .iter()
                    .take(MOST_ELLIPSOIDS)
                    .map(sight)
                    .collect(),
            )
            .named(format!("Lines to {}", survey.name(chosen)));
        let factor = region_factor(probability, survey.dimension);
        let (
            crate::report::adjusted::Magnification {
                times: magnified,
                note: times,
            },
            stride,
        ) = (magnify(points, factor), points.len() / MOST_ELLIPSOIDS + 1);
        let mut outlines = Vec::new();
        for (_, point) in points.iter().enumerate().filter(|&(at, point)| {
            point.output.is_some()
                && (at % stride == 0 || at == chosen || at < survey.stations.len())
        }) {
            let (ellipsoid, planes) = (
                Ellipsoid::of(&point.covariance),
                &[[0, 1], [1, 2], [0, 2]][..2 * survey.dimension - 3],
            );
            outlines.extend(planes.iter().map(|plane| {
                ellipse(
                    point.position,
                    plane.map(|axis| ellipsoid.semi_axis(axis) * factor * magnified),
                    28,
                )
            }));
        }
        let shape = if survey.dimension == 3 {
            "ellipsoids"
        } else {
            "ellipses"
        };
        figure.lines(Ink::Accent, 1.0, outlines).named(format!(
            "{} {shape}{times}",
            rounding::probability(probability)
        ));
        let marker = |point: usize| Marker::new(points[point].position, survey.name(point));
        let images = self
            .solution
            .mirrors
            .iter()
            .filter(|(_, mirror)| !mirror.hinted)
            .map(|(_, mirror)| Marker::new(mirror.other.position, ""));
        if let Some(images) = Some(images.collect::<Vec<_>>()).filter(|images| !images.is_empty()) {
            figure
                .markers(Ink::Alert, Symbol::Cross, images)
                .named("Mirror solution");
        }
        figure
            .markers(
                Ink::Accent,
                Symbol::Circle,
                survey.targets().map(marker).collect(),
            )
            .named("Target");
        figure
            .markers(
                Ink::Text,
                Symbol::Triangle,
                (0..survey.stations.len()).map(marker).collect(),
            )
            .named("Station");
        figure.select = Some("point".into());
        let thinned = if stride > 1 {
            format!(" One in {stride} of the {shape} is drawn.")
        } else {
            String::new()
        };
        figure
            .hinted("Click a point to select it.")
            .captioned(format!(
                "Stations: {}. Targets: {}.{thinned}",
                survey.stations.len(),
                survey.targets().len()
            ))
    }

    pub(super) fn comparison_chart(
        self,
        comparison: &Comparison,
        adjusted: &[usize],
        unit: &Unit,
        context: &Context,
    ) -> Figure {
        let shown = &adjusted[..adjusted.len().min(MOST_CHARTED)];
        let mut figure = Figure::new(
            "comparison",
            "Radial uncertainty of each point",
            Projection::Chart,
            &["Point", &unit.heading("Radial u")],
        );
        figure.axes[0].categories = shown
            .iter()
            .map(|&point| self.survey.name(point).into())
            .collect();
        let series = |size: &dyn Fn(usize) -> Option<f64>| -> Vec<Point> {
            shown
                .iter()
                .enumerate()
                .filter_map(|(at, &point)| Some(xy(at as f64, size(point)? / unit.factor)))
                .collect()
        };
        let bar = |top: Point| {
            vec![
                xy(top[0] - 0.3, 0.0),
                xy(top[0] - 0.3, top[1]),
                xy(top[0] + 0.3, top[1]),
                xy(top[0] + 0.3, 0.0),
            ]
        };
        figure
            .areas(
                Ink::Accent,
                0.35,
                series(&|point| Some(self.solution.points[point].radial_u()))
                    .into_iter()
                    .map(bar)
                    .collect(),
            )
            .named("Rigorous");
        if let Some(name) = self.paper_method() {
            figure
                .markers(
                    Ink::Second,
                    Symbol::Cross,
                    series(&|point| comparison.radial_u(point))
                        .into_iter()
                        .map(|at| Marker::new(at, ""))
                        .collect(),
                )
                .named(name);
        }
        if context.run.is_some() {
            figure
                .dots(
                    Ink::Text,
                    series(&|point| self.solution.points[point].mrse(context.run)),
                )
                .named("Monte Carlo");
        }
        figure.captioned(format!(
            "{} of the {} adjusted points. The table below has the figures of all.",
            shown.len(),
            adjusted.len()
        ))
    }

    pub(super) fn between_chart(self, unit: &Unit) -> Option<Figure> {
        let compared: Vec<_> = self
            .survey
            .between
            .iter()
            .filter_map(|between| Some((between, between.measured?, self.between(between))))
            .collect();
        let mut figure = Figure::new(
            "between",
            "Computed against direct distances",
            Projection::Chart,
            &["Pair", &unit.heading("From the direct distance")],
        );
        figure.axes[0].categories = compared
            .iter()
            .map(|row| row.0.points.map(|point| self.survey.name(point)).join("–"))
            .collect();
        let computed = compared.iter().enumerate().map(|(at, (_, direct, own))| {
            (
                at as f64 - 0.1,
                (own.0 - direct.0) / unit.factor,
                2.0 * own.1 / unit.factor,
            )
        });
        let direct = compared
            .iter()
            .enumerate()
            .map(|(at, (_, direct, _))| (at as f64 + 0.1, 0.0, 2.0 * direct.1 / unit.factor));
        figure
            .error_bars(Ink::Accent, &computed.collect::<Vec<_>>())
            .named("Multilateration ± 2u");
        figure
            .error_bars(Ink::Muted, &direct.collect::<Vec<_>>())
            .named("Direct ± 2u");
        let agreeing = compared
            .iter()
            .filter(|row| row.2.2.is_some_and(|en| en.abs() <= 1.0))
            .count();
        (!compared.is_empty()).then(|| {
            figure.captioned(format!(
                "{agreeing} of {} agree within their expanded uncertainties (|En| ≤ 1).",
                compared.len()
            ))
        })
    }
}

/// The uncertainty map on a movable slice. In a plan, its stations can be dragged.
pub fn slice(
    survey: &Survey,
    stations: &[Vector],
    targets: &[Vector],
    context: &Context,
) -> Option<Section> {
    let (mut predictor, view) = (Predictor::new(survey)?, context.view);
    let (plane, plane_control) = view.choose(
        "slice.plane",
        "Slice",
        &["x–y", "x–z", "y–z"][..2 * survey.dimension - 3],
        0,
    );
    let [across, up, depth] = [[0, 1, 2], [0, 2, 1], [1, 2, 0]][plane];
    let corners = survey
        .planning
        .room
        .iter()
        .chain(&survey.planning.volume)
        .flat_map(|region| [region.least, region.most]);
    let all: Vec<Vector> = stations
        .iter()
        .chain(targets)
        .copied()
        .chain(corners)
        .collect();
    let (low, high) = extent(all.iter().map(|point| point[depth]));
    let level = view
        .number(&format!("slice.{depth}"))
        .unwrap_or_else(|| centroid(if targets.is_empty() { &all } else { targets })[depth]);
    let slider = (survey.dimension == 3).then(|| Control::Slider {
        key: format!("slice.{depth}"),
        label: format!("at {}", AXES[depth]),
        low: low - 0.1,
        high: high + 0.1,
        value: level,
    });
    let project = |point: Vector| xy(point[across], point[up]);
    let mut figure = Figure::new(
        "slice",
        "Uncertainty map",
        Projection::Map,
        &[AXES[across], AXES[up]],
    );
    let bounds = view.bounds(&figure.id).unwrap_or_else(|| {
        bounds_about(&all.iter().map(|&point| project(point)).collect::<Vec<_>>())
    });
    let place = |x: f64, y: f64| {
        Vector::ith(across, x)
            + Vector::ith(up, y)
            + Vector::ith(depth, if survey.dimension == 3 { level } else { 0.0 })
    };
    let summary = figure.uncertainty_map(bounds, survey.tolerance, &mut |x, y| {
        predictor.radial_u(stations, place(x, y))
    });
    add_regions(&mut figure, survey, &project);
    figure.dots(
        Ink::White,
        targets
            .iter()
            .step_by(targets.len() / 500 + 1)
            .map(|&target| project(target))
            .collect(),
    );
    let marker = |at: usize| Marker {
        handle: survey.is_plan.then(|| format!("{at}/{across}/{up}")),
        ..Marker::new(project(stations[at]), survey.name(at))
    };
    figure
        .markers(
            Ink::Text,
            Symbol::Triangle,
            (0..stations.len()).map(marker).collect(),
        )
        .named("Station");
    let assumption = match survey.mode == Stations::Unknown
        || survey.offsets == super::study::Offsets::Estimated
    {
        true => ", if the stations and offsets were known exactly",
        false => "",
    };
    let caption = format!(
        "The radial standard uncertainty of a target seen from every station{assumption}. {summary}"
    );
    let figure = figure.hinted(if survey.is_plan {
        "Drag a station to move it."
    } else {
        ""
    });
    let section = Section::new(
        "uncertainty-map",
        "Where this layout works",
        vec![
            Block::controls([plane_control, slider]),
            figure.captioned(caption).into(),
        ],
    );
    Some(if survey.is_plan {
        section
    } else {
        section.folded()
    })
}
