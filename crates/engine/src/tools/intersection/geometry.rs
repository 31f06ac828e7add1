//! Judges the rays to a target: whether they fix it at all, how well they cross, and how to weight them.

use super::model::{self, Ray};
use super::study::Survey;
use crate::diagnostic::{Code, Error, Result, name_list};
use crate::linear::whitener;
use crate::quantity::rounding;
use crate::uncertainty::statistics::chi_square_quantile;
use nalgebra::{DMatrix, DVector};

/// Rays nearer to parallel than this, a fifth of an arcsecond, have no usable crossing.
const PARALLEL: f64 = 1e-6;
const COINCIDENT: f64 = 1e-9;
/// The usual field rule: cross at 30° to 150°.
const WEAK_DEGREES: f64 = 30.0;

pub struct Geometry {
    pub whitener: DMatrix<f64>,
    /// The angle between the two rays that cross most squarely.
    pub crossing_angle: f64,
    /// Each bearing's azimuth to the fix less the measured one.
    pub residuals: Vec<f64>,
    pub warnings: Vec<String>,
}

impl Geometry {
    pub fn of(survey: &Survey, target: usize) -> Result<Self> {
        let (rays, name) = (survey.measured_rays(target), &survey.targets.list[target]);
        let crossing_angle = crossing_angle(survey, target, &rays)?;
        let mut point = model::nearest_point(&rays);
        check_ahead(survey, target, &rays, point)?;
        let (mut weights, mut weighted) = (DMatrix::identity(rays.len(), rays.len()), false);
        // The weights depend a little on where the point is.
        for _ in 0..if rays.len() > 2 { 2 } else { 0 } {
            let covariance = angular_covariance(survey, target, &rays, point);
            // Bearings with no error of their own would have infinite weight; they get a very large one.
            let floor = DMatrix::identity(rays.len(), rays.len()) * (1e-9 * covariance.max());
            (weights, weighted) =
                whitener(&(covariance + floor)).map_or((weights, false), |weights| (weights, true));
            point = model::fix(&rays, &weights);
            if !point[0].is_finite() {
                let message = format!(
                    "The bearings to {name} disagree too much to give a fix. Look for a mistyped one."
                );
                return Err(Error::at(
                    Code::Unsorted,
                    &survey.bearings[target][0].path,
                    message,
                ));
            }
        }
        let residuals: Vec<f64> = rays.iter().map(|ray| ray.misclosure(point)).collect();
        let mut warnings = Vec::new();
        if crossing_angle.sin() < WEAK_DEGREES.to_radians().sin() - 1e-9 {
            warnings.push(format!(
                "Weak angle: the rays to {name} cross at {}°, so it is poorly fixed along them. Aim for 30° to 150°.",
                rounding::significant(crossing_angle.to_degrees(), if crossing_angle > 1.0 { 4 } else { 2 })
            ));
        }
        let (squares, redundancy) = (
            (&weights * DVector::from_column_slice(&residuals)).norm_squared(),
            rays.len() as f64 - 2.0,
        );
        if weighted && squares > chi_square_quantile(0.99, redundancy) {
            warnings.push(format!(
                "The bearings to {name} disagree {} times as much as their stated errors allow, so its uncertainty is \
                 understated. Look for a blunder among the residuals.",
                rounding::significant((squares / redundancy).sqrt(), 2)
            ));
        }
        Ok(Self {
            whitener: weights,
            crossing_angle,
            residuals,
            warnings,
        })
    }
}

fn station_names(survey: &Survey, target: usize, wanted: &dyn Fn(usize) -> bool) -> Vec<String> {
    let bearings = survey.bearings[target]
        .iter()
        .enumerate()
        .filter(|(at, _)| wanted(*at));
    let mut names: Vec<String> = bearings
        .map(|(_, bearing)| survey.stations[bearing.station].id.clone())
        .collect();
    names.dedup();
    names
}

fn crossing_angle(survey: &Survey, target: usize, rays: &[Ray<f64>]) -> Result<f64> {
    let (name, bearings, stations) = (
        &survey.targets.list[target],
        &survey.bearings[target],
        station_names(survey, target, &|_| true),
    );
    let last = &bearings[bearings.len() - 1];
    let pairs = rays
        .iter()
        .enumerate()
        .flat_map(|(at, a)| rays[..at].iter().map(move |b| (a, b)));
    let apart = pairs.filter(|(a, b)| (a.east - b.east).hypot(a.north - b.north) > COINCIDENT);
    let angles = apart.map(|(a, b)| crate::quantity::angle::wrap(a.azimuth - b.azimuth).abs());
    match angles.max_by(|a, b| a.sin().total_cmp(&b.sin())) {
        None if stations.len() == 1 => Err(Error::at(
            Code::Unsorted,
            format!("{}/to", last.path),
            format!(
                "{name} is seen only from {}. Add a bearing from another station.",
                stations[0]
            ),
        )),
        None => Err(Error::at(
            Code::Unsorted,
            &survey.stations[last.station].path,
            format!(
                "Stations {} are coincident, so their bearings cannot fix {name}. Check their coordinates.",
                name_list(&stations)
            ),
        )),
        Some(angle) if angle.sin() < PARALLEL => Err(Error::at(
            Code::Unsorted,
            format!("{}/azimuth", last.path),
            format!(
                "The rays from {} to {name} are parallel, so they fix no point. Check the azimuths, or add a station \
                 off to one side.",
                name_list(&stations)
            ),
        )),
        Some(angle) => Ok(angle),
    }
}

fn check_ahead(survey: &Survey, target: usize, rays: &[Ray<f64>], point: [f64; 2]) -> Result<()> {
    let behind = |at: usize| rays[at].offsets(point).0 <= COINCIDENT;
    let Some(first) = (0..rays.len()).find(|&at| behind(at)) else {
        return Ok(());
    };
    let (name, stations) = (
        &survey.targets.list[target],
        name_list(&station_names(survey, target, &behind)),
    );
    Err(Error::at(
        Code::Unsorted,
        format!("{}/azimuth", survey.bearings[target][first].path),
        format!(
            "The lines to {name} cross at or behind {stations}. Look for a bearing 180° out, or for swapped stations."
        ),
    ))
}

/// The covariance of the misclosures at `point`: a station's errors are shared by all its bearings.
fn angular_covariance(
    survey: &Survey,
    target: usize,
    rays: &[Ray<f64>],
    point: [f64; 2],
) -> DMatrix<f64> {
    let (bearings, variance) = (&survey.bearings[target], |input: usize| {
        survey.inputs.list[input].u().powi(2)
    });
    DMatrix::from_fn(rays.len(), rays.len(), |a, b| {
        if bearings[a].station != bearings[b].station {
            return 0.0;
        }
        let (east, north, [of_east, of_north]) = (
            point[0] - rays[a].east,
            point[1] - rays[a].north,
            survey.stations[bearings[a].station].observer.variances,
        );
        let position = (north * north * of_east + east * east * of_north)
            / (east * east + north * north).powi(2);
        position
            + variance(bearings[a].orientation)
            + if a == b {
                variance(bearings[a].angle)
            } else {
                0.0
            }
    })
}
