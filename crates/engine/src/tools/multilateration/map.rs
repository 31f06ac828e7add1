//! The uncertainty map on a movable slice. In a plan, its stations can be dragged.

use super::planning::Predictor;
use super::scene::{AXIS_LABELS, add_planning_boxes};
use super::survey::Survey;
use crate::adjustment::{Axis, PointId};
use crate::linear::{Vector, centroid};
use crate::plot::field::bounds_about;
use crate::plot::{Bounds, Figure, Ink, Marker, Point, Projection, Symbol, extent, xy};
use crate::report::{Block, Control, Section, View};
use crate::tools::analysis::Context;

const FIGURE_ID: &str = "slice";
const MOST_DOTS: usize = 500;
/// The slice can be moved this many metres beyond the layout.
const SLIDER_MARGIN: f64 = 0.1;

const PLANE_NAMES: [&str; 3] = ["x–y", "x–z", "y–z"];
/// In the same order.
const PLANES: [Plane; 3] = [
    Plane {
        across: Axis::X,
        up: Axis::Y,
        depth: Axis::Z,
    },
    Plane {
        across: Axis::X,
        up: Axis::Z,
        depth: Axis::Y,
    },
    Plane {
        across: Axis::Y,
        up: Axis::Z,
        depth: Axis::X,
    },
];

/// How the axes lie on the screen.
#[derive(Clone, Copy)]
struct Plane {
    across: Axis,
    up: Axis,
    depth: Axis,
}

/// A station that is dragged, and the axes that it moves along.
pub struct Handle {
    pub station: PointId,
    pub across: Axis,
    pub up: Axis,
}

impl Handle {
    /// `<station>/<axis across>/<axis up>`.
    fn name(&self) -> String {
        format!(
            "{}/{}/{}",
            self.station.index(),
            self.across.index(),
            self.up.index()
        )
    }

    pub fn named(name: &str) -> Option<Self> {
        let mut numbers = name
            .split('/')
            .filter_map(|part| part.parse::<usize>().ok());
        Some(Self {
            station: PointId::new(numbers.next()?),
            across: *Axis::ALL.get(numbers.next()?)?,
            up: *Axis::ALL.get(numbers.next()?)?,
        })
    }
}

/// A cut through a layout.
struct Slice<'a> {
    survey: &'a Survey,
    stations: &'a [Vector],
    targets: &'a [Vector],
    plane: Plane,
    /// The coordinate in depth at which it cuts.
    level: f64,
}

/// `None` if the study has no common uncertainty of a distance.
pub fn section(
    survey: &Survey,
    stations: &[Vector],
    targets: &[Vector],
    context: &Context,
) -> Option<Section> {
    let predictor = Predictor::new(survey)?;
    let view = context.view;
    let plane_count = if survey.dimension == 3 { 3 } else { 1 };
    let (chosen, plane_control) =
        view.choose("slice.plane", "Slice", &PLANE_NAMES[..plane_count], 0);

    let mut slice = Slice {
        survey,
        stations,
        targets,
        plane: PLANES[chosen],
        level: 0.0,
    };
    let mut slider = None;
    if survey.dimension == 3 {
        slider = Some(slice.choose_level(view));
    }

    let bounds = view
        .bounds(FIGURE_ID)
        .unwrap_or_else(|| slice.first_bounds());
    let blocks = vec![
        Block::controls([plane_control, slider]),
        slice.figure(bounds, predictor).into(),
    ];
    let mut section = Section::new("uncertainty-map", "Where this layout works", blocks);
    section.folded = !survey.is_plan;
    Some(section)
}

impl Slice<'_> {
    /// All that the map should take in: the points, and the corners of a plan's boxes.
    fn landmarks(&self) -> Vec<Vector> {
        let planning = &self.survey.planning;
        let mut landmarks = [self.stations, self.targets].concat();
        for region in planning.room.iter().chain(&planning.volume) {
            landmarks.push(region.least);
            landmarks.push(region.most);
        }
        landmarks
    }

    /// Takes the level from the view, or else the middle of the targets. Returns the slider that
    /// moves it.
    fn choose_level(&mut self, view: &View) -> Control {
        let depth = self.plane.depth.index();
        let landmarks = self.landmarks();
        let middle = if self.targets.is_empty() {
            centroid(&landmarks)
        } else {
            centroid(self.targets)
        };

        let key = format!("slice.{depth}");
        self.level = view.number(&key).unwrap_or(middle[depth]);

        let (low, high) = extent(landmarks.iter().map(|landmark| landmark[depth]));
        Control::Slider {
            key,
            label: format!("at {}", AXIS_LABELS[depth]),
            low: low - SLIDER_MARGIN,
            high: high + SLIDER_MARGIN,
            value: self.level,
        }
    }

    fn first_bounds(&self) -> Bounds {
        let landmarks = self.landmarks();
        let on_screen: Vec<Point> = landmarks.iter().map(|&point| self.project(point)).collect();
        bounds_about(&on_screen)
    }

    fn project(&self, point: Vector) -> Point {
        xy(
            point[self.plane.across.index()],
            point[self.plane.up.index()],
        )
    }

    /// The point of the slice that lies here on the screen.
    fn point(&self, across: f64, up: f64) -> Vector {
        Vector::ith(self.plane.across.index(), across)
            + Vector::ith(self.plane.up.index(), up)
            + Vector::ith(self.plane.depth.index(), self.level)
    }

    fn figure(&self, bounds: Bounds, mut predictor: Predictor) -> Figure {
        let survey = self.survey;
        let labels = [self.plane.across, self.plane.up].map(|axis| AXIS_LABELS[axis.index()]);
        let mut figure = Figure::new(FIGURE_ID, "Uncertainty map", Projection::Map, &labels);
        let summary = figure.uncertainty_map(bounds, survey.tolerance, &mut |across, up| {
            predictor.radial_u(self.stations, self.point(across, up))
        });

        add_planning_boxes(&mut figure, survey, &|point| self.project(point));
        let shown = self
            .targets
            .iter()
            .step_by(self.targets.len() / MOST_DOTS + 1);
        figure.dots(
            Ink::White,
            shown.map(|&target| self.project(target)).collect(),
        );
        let markers = survey.station_ids().map(|station| self.marker(station));
        figure
            .markers(Ink::Text, Symbol::Triangle, markers.collect())
            .named("Station");

        if survey.is_plan {
            figure = figure.hinted("Drag a station to move it.");
        }
        figure.captioned(caption(survey, &summary))
    }

    fn marker(&self, station: PointId) -> Marker {
        let marker = Marker::new(
            self.project(self.stations[station]),
            self.survey.name(station),
        );
        if !self.survey.is_plan {
            return marker;
        }

        let handle = Handle {
            station,
            across: self.plane.across,
            up: self.plane.up,
        };
        marker.draggable(handle.name())
    }
}

fn caption(survey: &Survey, summary: &str) -> String {
    if survey.is_joint() {
        format!(
            "The radial standard uncertainty of a target seen from every station, if the stations \
             and offsets were known exactly. {summary}"
        )
    } else {
        format!("The radial standard uncertainty of a target seen from every station. {summary}")
    }
}
