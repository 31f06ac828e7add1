//! Judges the rays to a target: whether they fix it at all, how well they cross, and how to weight
//! them.

use super::fields::BEARING;
use super::model::{self, EastNorth, Ray};
use super::survey::{Bearing, Survey, Target};
use crate::diagnostic::{Code, Error, Result, Warning, name_list};
use crate::linear::whitener;
use crate::quantity::{angle, rounding};
use crate::uncertainty::statistics::chi_square_quantile;
use nalgebra::{DMatrix, DVector};

/// Rays nearer to parallel than this, a fifth of an arcsecond, have no usable crossing.
const PARALLEL: f64 = 1e-6;
/// Points within so many metres of each other count as one.
const COINCIDENT: f64 = 1e-9;
/// The usual field rule: cross at 30° to 150°.
const WEAK_DEGREES: f64 = 30.0;
/// Keeps rounding error from making a crossing of exactly 30° weak.
const SINE_ROUNDING: f64 = 1e-9;
/// The weights depend a little on where the point is, so they are found again at the fix.
const WEIGHTING_ROUNDS: usize = 2;
/// Bearings with no error of their own would have infinite weight. With this share of the largest
/// variance added, they get a very large one.
const LEAST_VARIANCE_SHARE: f64 = 1e-9;
/// Bearings that keep to their stated errors pass the test of their residuals this often.
const AGREEMENT_PROBABILITY: f64 = 0.99;

pub struct Geometry {
    pub whitener: DMatrix<f64>,
    /// The angle between the two rays that cross most squarely.
    pub crossing_angle: f64,
    /// Each bearing's azimuth to the fix less the measured one.
    pub residuals: Vec<f64>,
    pub warnings: Vec<Warning>,
}

impl Geometry {
    pub fn of(survey: &Survey, target: &Target) -> Result<Self> {
        let bundle = Bundle {
            survey,
            target,
            rays: survey.measured_rays(target),
        };
        let crossing_angle = bundle.crossing_angle()?;
        let start = model::nearest_point(&bundle.rays);
        bundle.check_ahead(start)?;

        let fit = bundle.fit(start)?;
        let misclosures = bundle.rays.iter().map(|ray| ray.misclosure(fit.point));
        let residuals: Vec<f64> = misclosures.collect();

        let mut warnings = Vec::new();
        warnings.extend(weak_angle(target, crossing_angle));
        if fit.is_weighted {
            warnings.extend(disagreement(target, &fit.whitener, &residuals));
        }

        Ok(Self {
            whitener: fit.whitener,
            crossing_angle,
            residuals,
            warnings,
        })
    }
}

/// The rays to one target, in the order of its bearings.
struct Bundle<'a> {
    survey: &'a Survey,
    target: &'a Target,
    rays: Vec<Ray<f64>>,
}

struct Fit {
    point: EastNorth<f64>,
    whitener: DMatrix<f64>,
    /// Whether the weights come from stated errors, which the residuals can then be held to.
    is_weighted: bool,
}

impl Bundle<'_> {
    /// Refuses rays that have no crossing.
    fn crossing_angle(&self) -> Result<f64> {
        let squarest = self.squarest_angle();
        if let Some(angle) = squarest
            && angle.sin() >= PARALLEL
        {
            return Ok(angle);
        }

        let name = &self.target.name;
        let bearings: Vec<&Bearing> = self.target.bearings.iter().collect();
        let last = bearings[bearings.len() - 1];
        let ids = self.station_ids(&bearings);
        let stations = name_list(&ids);

        Err(if squarest.is_some() {
            let message = format!(
                "The rays from {stations} to {name} are parallel, so they fix no point. Check the \
                 azimuths, or add a station off to one side."
            );
            Error::at(Code::NoIntersection, last.azimuth_path(), message)
        } else if ids.len() == 1 {
            let message =
                format!("{name} is seen only from {stations}. Add a bearing from another station.");
            Error::at(Code::Undetermined, BEARING.to.pointer(&last.path), message)
        } else {
            let message = format!(
                "Stations {stations} are coincident, so their bearings cannot fix {name}. Check \
                 their coordinates."
            );
            Error::at(
                Code::Coincident,
                &self.survey.station_of(last).path,
                message,
            )
        })
    }

    /// Of the angles between rays from different places, the nearest to a right angle.
    fn squarest_angle(&self) -> Option<f64> {
        let mut squarest: Option<f64> = None;
        for (index, ray) in self.rays.iter().enumerate() {
            for earlier in &self.rays[..index] {
                let base = ray.station.minus(earlier.station);
                let is_apart = base.east.hypot(base.north) > COINCIDENT;
                let between = angle::wrap(ray.azimuth - earlier.azimuth).abs();
                if is_apart && squarest.is_none_or(|best| between.sin() >= best.sin()) {
                    squarest = Some(between);
                }
            }
        }
        squarest
    }

    /// Refuses a point that is not ahead of every station.
    fn check_ahead(&self, point: EastNorth<f64>) -> Result<()> {
        let mut facing_away = Vec::new();
        for (ray, bearing) in self.rays.iter().zip(&self.target.bearings) {
            if ray.offsets(point).along <= COINCIDENT {
                facing_away.push(bearing);
            }
        }
        let Some(first) = facing_away.first() else {
            return Ok(());
        };

        let message = format!(
            "The lines to {} cross at or behind {}. Look for a bearing 180° out, or for swapped \
             stations.",
            self.target.name,
            name_list(&self.station_ids(&facing_away))
        );
        Err(Error::at(
            Code::NoIntersection,
            first.azimuth_path(),
            message,
        ))
    }

    fn station_ids(&self, bearings: &[&Bearing]) -> Vec<&str> {
        let mut ids: Vec<&str> = bearings
            .iter()
            .map(|bearing| self.survey.station_of(bearing).id.as_str())
            .collect();
        ids.dedup();
        ids
    }

    fn fit(&self, start: EastNorth<f64>) -> Result<Fit> {
        let count = self.rays.len();
        let mut fit = Fit {
            point: start,
            whitener: DMatrix::identity(count, count),
            is_weighted: false,
        };
        if !self.target.is_overdetermined() {
            return Ok(fit);
        }

        for _ in 0..WEIGHTING_ROUNDS {
            let covariance = self.angular_covariance(fit.point);
            let floor = DMatrix::identity(count, count) * (LEAST_VARIANCE_SHARE * covariance.max());
            let weights = whitener(&(covariance + floor));
            fit.is_weighted = weights.is_some();
            fit.whitener = weights.unwrap_or(fit.whitener);

            fit.point = model::fix(&self.rays, &fit.whitener);
            if !fit.point.east.is_finite() {
                let message = format!(
                    "The bearings to {} disagree too much to give a fix. Look for a mistyped one.",
                    self.target.name
                );
                return Err(Error::at(Code::NoConvergence, self.target.path(), message));
            }
        }
        Ok(fit)
    }

    /// The covariance of the misclosures at `point`: a station's errors are shared by all its
    /// bearings.
    fn angular_covariance(&self, point: EastNorth<f64>) -> DMatrix<f64> {
        let bearings = &self.target.bearings;
        DMatrix::from_fn(bearings.len(), bearings.len(), |row, column| {
            let bearing = &bearings[row];
            if bearing.station != bearings[column].station {
                return 0.0;
            }

            let shared = self.station_variance(bearing, point);
            if row == column {
                shared + self.survey.angle_of(bearing).u().powi(2)
            } else {
                shared
            }
        })
    }

    /// What a station's coordinates and orientation add to the variance of an azimuth to `point`.
    fn station_variance(&self, bearing: &Bearing, point: EastNorth<f64>) -> f64 {
        let observer = self.survey.station_of(bearing).observer;
        let line = point.minus(observer.position);
        let across = line.north * line.north * observer.variances.east
            + line.east * line.east * observer.variances.north;

        let of_coordinates = across / line.length_squared().powi(2);
        of_coordinates + self.survey.orientation_of(bearing).u().powi(2)
    }
}

fn weak_angle(target: &Target, crossing_angle: f64) -> Option<Warning> {
    let is_weak = crossing_angle.sin() < WEAK_DEGREES.to_radians().sin() - SINE_ROUNDING;
    if !is_weak {
        return None;
    }

    // A weak angle of more than a radian is near 180°, where two digits would say little.
    let digits = if crossing_angle > 1.0 { 4 } else { 2 };
    let message = format!(
        "Weak angle: the rays to {} cross at {}°, so it is poorly fixed along them. Aim for 30° \
         to 150°.",
        target.name,
        rounding::significant(crossing_angle.to_degrees(), digits)
    );
    Some(Warning::at(Code::WeakGeometry, target.path(), message))
}

/// The χ² test of the residuals against the stated errors.
fn disagreement(target: &Target, whitener: &DMatrix<f64>, residuals: &[f64]) -> Option<Warning> {
    let squares = (whitener * DVector::from_column_slice(residuals)).norm_squared();
    let redundancy = residuals.len() as f64 - 2.0;
    let fails = squares > chi_square_quantile(AGREEMENT_PROBABILITY, redundancy);
    if !fails {
        return None;
    }

    let message = format!(
        "The bearings to {} disagree {} times as much as their stated errors allow, so its \
         uncertainty is understated. Look for a blunder among the residuals.",
        target.name,
        rounding::significant((squares / redundancy).sqrt(), 2)
    );
    Some(Warning::at(Code::GlobalTestFailed, target.path(), message))
}
