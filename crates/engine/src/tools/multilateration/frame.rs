//! The frame in which a self-calibration is reported. Distances fix neither it nor its handedness.

use super::failure;
use super::fields::{Frame, STUDY};
use super::layout::Layout;
use super::start::Method;
use super::survey::Survey;
use crate::adjustment::PointId;
use crate::adjustment::ranging::span;
use crate::adjustment::registration::Pose;
use crate::diagnostic::{Code, Error, Result, Warning};
use crate::linear::Vector;
use crate::quantity::rounding;
use nalgebra::Matrix3;

/// The stations that set the frame when it is not fitted.
const AT_ORIGIN: PointId = PointId::new(0);
const ON_X_AXIS: PointId = PointId::new(1);
/// A point is off an axis or a plane if it is further from it than this share of the stations'
/// reach.
const CLEARLY_OFF: f64 = 1e-3;
/// A rough position contradicts the solution if it is off by more than this share of the layout's
/// reach.
const CONTRADICTION: f64 = 0.25;

pub struct Placement {
    /// It may be a reflection.
    pub pose: Pose,
    pub description: String,
    pub warning: Option<Warning>,
}

/// The motion that takes the layout into the frame that the study asks for.
pub fn placement(survey: &Survey, layout: &Layout, method: Method) -> Result<Placement> {
    let fit = FitToGiven::new(survey, layout, &|_| true);
    let handedness = if fit.is_reflection() {
        Handedness::Mirrored
    } else if fit.span == survey.dimension || method == Method::Angles {
        Handedness::Right
    } else {
        Handedness::Undetermined
    };

    let mut placement = if survey.frame == Frame::Given || survey.is_plan {
        on_given_positions(survey, &fit, handedness)?
    } else {
        on_first_stations(survey, layout, handedness)?
    };
    placement.warning = contradiction(survey, layout, &fit.pose).or(placement.warning);
    Ok(placement)
}

/// The motion from the frame of the given positions to that of the layout, if enough are given to
/// fix it.
pub fn from_given(
    survey: &Survey,
    layout: &Layout,
    is_placed: &dyn Fn(PointId) -> bool,
) -> Option<Pose> {
    let fit = FitToGiven::new(survey, layout, is_placed);
    let rotation = fit.pose.rotation.transpose();
    (fit.span == survey.dimension).then(|| Pose {
        rotation,
        shift: -(rotation * fit.pose.shift),
    })
}

/// What rough positions or angles say of the layout that was found.
#[derive(Clone, Copy, PartialEq)]
enum Handedness {
    Right,
    Mirrored,
    Undetermined,
}

/// The best fit of a layout to the given positions, with a reflection if that fits better.
struct FitToGiven {
    pose: Pose,
    /// The number of directions in which the given positions extend.
    span: usize,
}

impl FitToGiven {
    /// Only the points for which `is_placed` holds take part.
    fn new(survey: &Survey, layout: &Layout, is_placed: &dyn Fn(PointId) -> bool) -> Self {
        let mut found = Vec::new();
        let mut given = Vec::new();
        for point in survey.point_ids().filter(|&point| is_placed(point)) {
            if let Some(position) = survey.given[point] {
                found.push(layout.positions[point]);
                given.push(position);
            }
        }

        let dimension = survey.dimension;
        let flip = flip(dimension);
        let flipped: Vec<Vector> = found.iter().map(|position| flip * position).collect();
        let straight = Pose::fit(&found, &given, dimension);
        let mirrored = Pose::fit(&flipped, &given, dimension);

        let span = span(&given, dimension);
        let is_mirrored = span == dimension
            && mirrored.misfit(&flipped, &given) < straight.misfit(&found, &given);
        let pose = if is_mirrored {
            Pose {
                rotation: mirrored.rotation * flip,
                ..mirrored
            }
        } else {
            straight
        };
        Self { pose, span }
    }

    fn is_reflection(&self) -> bool {
        self.pose.rotation.determinant() < 0.0
    }
}

/// The reflection of the last coordinate.
fn flip(dimension: usize) -> Matrix3<f64> {
    let mut flip = Matrix3::identity();
    flip[(dimension - 1, dimension - 1)] = -1.0;
    flip
}

fn on_given_positions(
    survey: &Survey,
    fit: &FitToGiven,
    handedness: Handedness,
) -> Result<Placement> {
    let dimension = survey.dimension;
    if fit.span < dimension - 1 {
        let message = format!(
            "To fit the frame to given points, give the positions of at least {dimension} that are \
             well apart."
        );
        return Err(Error::at(Code::Missing, STUDY.frame.pointer(""), message));
    }

    let given_count = survey.given.iter().flatten().count();
    Ok(Placement {
        pose: fit.pose,
        description: format!("fitted to the {given_count} given positions"),
        warning: (handedness == Handedness::Undetermined).then(|| no_handedness(survey, None)),
    })
}

fn on_first_stations(
    survey: &Survey,
    layout: &Layout,
    handedness: Handedness,
) -> Result<Placement> {
    let origin = layout.positions[AT_ORIGIN];
    let x = (layout.positions[ON_X_AXIS] - origin).normalize();
    let in_plane = first_point_off(layout, &|arm| x.cross(&arm).norm());
    let Some(in_plane) = in_plane.filter(|_| x.x.is_finite()) else {
        return Err(failure::of_layout(
            Code::NoDatum,
            "The first two stations coincide, or all points lie on one line, so they set no frame.",
        ));
    };

    let z = if survey.dimension == 2 {
        Vector::z()
    } else {
        x.cross(&(layout.positions[in_plane] - origin)).normalize()
    };
    let mut rotation = Matrix3::from_rows(&[x.transpose(), z.cross(&x).transpose(), z.transpose()]);

    // If nothing settles the handedness, the first point with a clear height is put on the positive
    // side.
    let up = survey.dimension - 1;
    let witness = first_point_off(layout, &|arm| (rotation * arm)[up].abs()).unwrap_or(in_plane);
    let needs_flip = match handedness {
        Handedness::Right => false,
        Handedness::Mirrored => true,
        Handedness::Undetermined => (rotation * (layout.positions[witness] - origin))[up] < 0.0,
    };
    if needs_flip {
        rotation = flip(survey.dimension) * rotation;
    }

    Ok(Placement {
        pose: Pose {
            rotation,
            shift: -(rotation * origin),
        },
        description: describe_axes(survey, in_plane),
        warning: (handedness == Handedness::Undetermined)
            .then(|| no_handedness(survey, Some(witness))),
    })
}

/// The first point after the two on the x axis that is clearly off an axis or a plane. `distance`
/// says how far off a vector from the origin ends.
fn first_point_off(layout: &Layout, distance: &dyn Fn(Vector) -> f64) -> Option<PointId> {
    let origin = layout.positions[AT_ORIGIN];
    let least = CLEARLY_OFF * reach(layout.stations());
    PointId::all(layout.positions.len())
        .find(|&point| point > ON_X_AXIS && distance(layout.positions[point] - origin) > least)
}

/// How far the furthest lies from the first station.
fn reach(positions: &[Vector]) -> f64 {
    positions
        .iter()
        .map(|position| (position - positions[AT_ORIGIN]).norm())
        .fold(0.0, f64::max)
}

fn describe_axes(survey: &Survey, in_plane: PointId) -> String {
    let first = survey.name(AT_ORIGIN);
    let second = survey.name(ON_X_AXIS);
    if survey.dimension == 3 {
        let third = survey.name(in_plane);
        format!("{first} at the origin, {second} on the x axis, {third} in the xy plane")
    } else {
        format!("{first} at the origin, {second} on the x axis")
    }
}

/// `witness` is the point that was put on the positive side, if one was.
fn no_handedness(survey: &Survey, witness: Option<PointId>) -> Warning {
    let needed = survey.dimension + 1;
    let message = match witness {
        Some(witness) => format!(
            "Distances cannot tell a layout from its mirror image, so the handedness is \
             undetermined: {} is put at positive {}. Rough positions of {needed} points settle it.",
            survey.name(witness),
            if survey.dimension == 3 { "z" } else { "y" }
        ),
        None => format!(
            "Distances cannot tell a layout from its mirror image, so the handedness is \
             undetermined. Rough positions of {needed} points settle it."
        ),
    };
    Warning::at(Code::MirrorSolution, STUDY.stations.pointer(""), message)
}

fn contradiction(survey: &Survey, layout: &Layout, to_given: &Pose) -> Option<Warning> {
    let mut furthest = AT_ORIGIN;
    let mut largest_miss = 0.0;
    for point in survey.point_ids() {
        let Some(given) = survey.given[point] else {
            continue;
        };
        let miss = (to_given.apply(layout.positions[point]) - given).norm();
        if miss > largest_miss {
            furthest = point;
            largest_miss = miss;
        }
    }
    if largest_miss <= CONTRADICTION * reach(&layout.positions) {
        return None;
    }

    let path = match survey.stations.get(furthest.index()) {
        Some(station) => station.path.clone(),
        None => STUDY.targets.pointer(""),
    };
    let message = format!(
        "The solution lies up to {} from the rough positions. Check them: they may have led to a \
         false minimum.",
        rounding::length(largest_miss)
    );
    Some(Warning::at(Code::Conflict, path, message))
}
