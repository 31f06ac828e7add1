//! The frame in which a self-calibration is reported. Distances fix neither it nor its handedness.

use super::start::Method;
use super::study::Survey;
use crate::adjustment::ranging::span;
use crate::adjustment::registration::Pose;
use crate::diagnostic::{Code, Error, Result};
use crate::linear::Vector;
use crate::quantity::rounding;
use nalgebra::Matrix3;

pub struct Placement {
    pub pose: Pose,
    pub description: String,
    pub warning: Option<String>,
}

/// The reflection of the last coordinate.
fn flip(dimension: usize) -> Matrix3<f64> {
    Matrix3::from_diagonal(&Vector::from_fn(|axis, _| {
        if axis == dimension - 1 { -1.0 } else { 1.0 }
    }))
}

/// The best fit of `positions` to the given ones, with a reflection if that fits better; and the
/// number of directions in which those extend. Only the points for which `is_placed` holds take part.
fn fit_to_given(
    survey: &Survey,
    positions: &[Vector],
    is_placed: &dyn Fn(usize) -> bool,
) -> (Pose, usize) {
    let (dimension, flip) = (survey.dimension, flip(survey.dimension));
    let hinted = (0..positions.len())
        .filter(|&point| is_placed(point))
        .filter_map(|point| Some((positions[point], survey.given[point]?)));
    let (own, given): (Vec<Vector>, Vec<Vector>) = hinted.unzip();
    let flipped: Vec<Vector> = own.iter().map(|point| flip * point).collect();
    let [straight, mirrored] = [&own, &flipped].map(|from| Pose::fit(from, &given, dimension));
    let extent = span(&given, dimension);
    let reflect =
        extent == dimension && mirrored.misfit(&flipped, &given) < straight.misfit(&own, &given);
    (
        if reflect {
            Pose {
                rotation: mirrored.rotation * flip,
                ..mirrored
            }
        } else {
            straight
        },
        extent,
    )
}

/// The motion from the frame of the given positions to that of `positions`, if enough are given to fix it.
pub fn from_given(
    survey: &Survey,
    positions: &[Vector],
    is_placed: &dyn Fn(usize) -> bool,
) -> Option<Pose> {
    let (pose, extent) = fit_to_given(survey, positions, is_placed);
    let rotation = pose.rotation.transpose();
    (extent == survey.dimension).then(|| Pose {
        rotation,
        shift: -(rotation * pose.shift),
    })
}

/// The motion, which may be a reflection, that takes `positions` into the frame that the study asks for.
pub fn placement(survey: &Survey, positions: &[Vector], method: Method) -> Result<Placement> {
    let (dimension, last, flip) = (
        survey.dimension,
        survey.dimension - 1,
        flip(survey.dimension),
    );
    let (pose, hint_span) = fit_to_given(survey, positions, &|_| true);
    let (reflect, handed) = (
        pose.rotation.determinant() < 0.0,
        hint_span == dimension || method == Method::Angles,
    );
    let unhanded = |convention: String| {
        (!handed).then(|| {
            format!(
                "Distances cannot tell a layout from its mirror image, so the handedness is undetermined{convention}. \
                 Rough positions of {} points settle it.",
                dimension + 1
            )
        })
    };
    let offsets = survey
        .given
        .iter()
        .zip(positions)
        .filter_map(|(given, &own)| Some((pose.apply(own) - (*given)?).norm()));
    let (furthest, size) = (
        offsets.fold(0.0, f64::max),
        positions
            .iter()
            .map(|point| (point - positions[0]).norm())
            .fold(0.0, f64::max),
    );
    let contradiction = (furthest > 0.25 * size).then(|| {
        format!(
            "The solution lies up to {} from the rough positions. Check them: they may have led to a false minimum.",
            rounding::length(furthest)
        )
    });
    let unhanded = |convention: String| contradiction.or_else(|| unhanded(convention));
    if survey.fit_to_given || survey.is_plan {
        if hint_span < last {
            return Err(Error::at(
                Code::Unsorted,
                "/frame",
                format!(
                    "To fit the frame to given points, give the positions of at least {dimension} that are well apart."
                ),
            ));
        }
        return Ok(Placement {
            pose,
            description: format!(
                "fitted to the {} given positions",
                survey.given.iter().flatten().count()
            ),
            warning: unhanded(String::new()),
        });
    }
    let (origin, x) = (positions[0], (positions[1] - positions[0]).normalize());
    let size = positions[..survey.stations.len()]
        .iter()
        .map(|point| (point - origin).norm())
        .fold(0.0, f64::max);
    let third = (2..positions.len())
        .find(|&point| x.cross(&(positions[point] - origin)).norm() > 1e-3 * size);
    let Some(third) = third.filter(|_| x.x.is_finite()) else {
        return Err(Error::at(
            Code::Unsorted,
            "/stations",
            "The first two stations coincide, or all points lie on one line, so they set no frame.",
        ));
    };
    let z = if dimension == 2 {
        Vector::z()
    } else {
        x.cross(&(positions[third] - origin)).normalize()
    };
    let mut rotation = Matrix3::from_rows(&[x.transpose(), z.cross(&x).transpose(), z.transpose()]);
    let height = |point: usize| (rotation * (positions[point] - origin))[last];
    let witness = (2..positions.len())
        .find(|&point| height(point).abs() > 1e-3 * size)
        .unwrap_or(third);
    if reflect || (!handed && height(witness) < 0.0) {
        rotation = flip * rotation;
    }
    let plane = if dimension == 3 {
        format!(", {} in the xy plane", survey.name(third))
    } else {
        String::new()
    };
    Ok(Placement {
        pose: Pose {
            rotation,
            shift: -(rotation * origin),
        },
        description: format!(
            "{} at the origin, {} on the x axis{plane}",
            survey.name(0),
            survey.name(1)
        ),
        warning: unhanded(format!(
            ": {} is put at positive {}",
            survey.name(witness),
            ["x", "y", "z"][last]
        )),
    })
}
