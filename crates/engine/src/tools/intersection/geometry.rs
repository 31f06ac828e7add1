//! Judges the rays to a target: whether they fix it at all, how well they cross, and whether they
//! agree.

use super::descent::Ending;
use super::estimator::{Estimator, LeastSquares};
use super::fields::BEARING;
use super::model::{EastNorth, Line, Ray, lines_about};
use super::search::{Fit, Search};
use super::step::nearest_point;
use super::survey::{Bearing, End, Survey, Target};
use super::weights::BearingErrors;
use crate::diagnostic::{Code, Error, Result, Warning, name_list};
use crate::quantity::{angle, rounding};
use crate::uncertainty::statistics::chi_square_quantile;

/// Rays nearer to parallel than this, a fifth of an arcsecond, have no usable crossing.
const PARALLEL: f64 = 1e-6;
/// Points within so many metres of each other count as one.
const COINCIDENT: f64 = 1e-9;
/// The usual field rule: cross at 30° to 150°.
const WEAK_DEGREES: f64 = 30.0;
/// Keeps rounding error from making a crossing of exactly 30° weak.
const SINE_ROUNDING: f64 = 1e-9;
/// In radians, about 30°: no slip of reading leaves a residual so large.
const GROSS_RESIDUAL: f64 = 0.5;
/// Bearings that keep to their stated errors pass the test of their residuals this often.
const AGREEMENT_PROBABILITY: f64 = 0.99;

pub struct Geometry {
    pub estimator: Estimator,
    /// The angle between the two rays that cross most squarely.
    pub crossing_angle: f64,
    /// Each bearing's azimuth to the fix less the measured one.
    pub residuals: Vec<f64>,
    pub warnings: Vec<Warning>,
}

impl Geometry {
    pub fn of(survey: &Survey, target: &Target) -> Result<Self> {
        let rays = survey.measured_rays(target);
        let bundle = Bundle {
            survey,
            target,
            lines: lines_about(&rays, rays[0].station),
            rays,
        };
        let crossing_angle = bundle.crossing_angle()?;

        let mut geometry = if target.is_overdetermined() {
            bundle.adjusted(crossing_angle)?
        } else {
            bundle.crossed(crossing_angle)?
        };
        if let Some(warning) = weak_angle(target, crossing_angle) {
            geometry.warnings.insert(0, warning);
        }
        Ok(geometry)
    }
}

/// The rays to one target, in the order of its bearings.
struct Bundle<'a> {
    survey: &'a Survey,
    target: &'a Target,
    rays: Vec<Ray<f64>>,
    /// The same, about the first station. So are all points here.
    lines: Vec<Line<f64>>,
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
        } else if ids.len() == 1 && last.taken_at == End::Target {
            let message =
                format!("{name} has bearings only to {stations}. Add one to another station.");
            Error::at(
                Code::Undetermined,
                BEARING.from.pointer(&last.path),
                message,
            )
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

    /// Of two bearings.
    fn crossed(&self, crossing_angle: f64) -> Result<Geometry> {
        let point = nearest_point(&self.lines);
        self.check_ahead(point)?;
        Ok(Geometry {
            estimator: Estimator::Crossing,
            crossing_angle,
            residuals: self.residuals(point),
            warnings: Vec::new(),
        })
    }

    /// Of three bearings or more.
    fn adjusted(&self, crossing_angle: f64) -> Result<Geometry> {
        let errors = BearingErrors::of(self.survey, self.target);
        let search = Search::new(&self.lines, &errors);
        let outcome = search.run();
        let fit = outcome.best;
        self.check_converged(&fit, search.weighted_start)?;

        // Angles that fit grossly, of lines that meet behind a station, are a bearing the wrong
        // way.
        let residuals = self.residuals(fit.point);
        let disagreement = disagreement(self.target, &fit);
        let is_gross = residuals
            .iter()
            .any(|residual| residual.abs() > GROSS_RESIDUAL);
        if !fit.weights.are_stated || is_gross && disagreement.is_some() {
            self.check_meeting(search.weighted_start)?;
        }

        let mut warnings = Vec::from_iter(disagreement);
        warnings.extend(outcome.rival.map(|rival| self.rival_warning(&fit, rival)));

        let position = self.rays[0].station.plus(fit.point);
        let estimator = LeastSquares::new(&self.rays, position, fit.weights, &errors);
        Ok(Geometry {
            estimator: Estimator::LeastSquares(estimator),
            crossing_angle,
            residuals,
            warnings,
        })
    }

    fn residuals(&self, point: EastNorth<f64>) -> Vec<f64> {
        let lines = self.lines.iter();
        lines.map(|line| line.offsets(point).misclosure()).collect()
    }

    /// Refuses a fit that is no minimum. Where the lines meet tells best what is wrong.
    fn check_converged(&self, fit: &Fit, meeting: EastNorth<f64>) -> Result<()> {
        if fit.ending == Ending::Minimum {
            return Ok(());
        }

        self.check_meeting(meeting)?;
        let mut message = format!(
            "The bearings to {} disagree too much to give a fix.",
            self.target.name
        );
        if let Ending::Behind(bearing) = fit.ending {
            let station = self.survey.station_of(&self.target.bearings[bearing]);
            message += &format!(" They fit best at or behind {}.", station.id);
        }
        message += " Look for a mistyped one.";
        Err(Error::at(Code::NoConvergence, self.target.path(), message))
    }

    /// Refuses lines that meet behind a station, both with their weights and without.
    fn check_meeting(&self, weighted: EastNorth<f64>) -> Result<()> {
        self.check_ahead(nearest_point(&self.lines))
            .or_else(|_| self.check_ahead(weighted))
    }

    /// Refuses a point that is not ahead of every station.
    fn check_ahead(&self, point: EastNorth<f64>) -> Result<()> {
        let mut facing_away = Vec::new();
        for (line, bearing) in self.lines.iter().zip(&self.target.bearings) {
            if line.offsets(point).along <= COINCIDENT {
                facing_away.push(bearing);
            }
        }

        if facing_away.is_empty() {
            Ok(())
        } else {
            Err(self.behind(&facing_away))
        }
    }

    fn behind(&self, facing_away: &[&Bearing]) -> Error {
        let first = facing_away[0];
        let suspect = match first.taken_at {
            End::Station => "swapped stations",
            End::Target => "From and To the wrong way round",
        };
        let message = format!(
            "The lines to {} cross at or behind {}. Look for a bearing 180° out, or for {suspect}.",
            self.target.name,
            name_list(&self.station_ids(facing_away))
        );
        Error::at(Code::NoIntersection, first.azimuth_path(), message)
    }

    fn rival_warning(&self, fit: &Fit, rival: EastNorth<f64>) -> Warning {
        let message = format!(
            "The bearings to {} fit as well or better at a place {} from this fix, so it is in \
             doubt. Check them, or add one that crosses them squarely.",
            self.target.name,
            rounding::length(rival.distance_to(fit.point))
        );
        Warning::at(Code::DoubtfulMinimum, self.target.path(), message)
    }

    fn station_ids(&self, bearings: &[&Bearing]) -> Vec<&str> {
        let mut ids: Vec<&str> = bearings
            .iter()
            .map(|bearing| self.survey.station_of(bearing).id.as_str())
            .collect();
        ids.dedup();
        ids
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
fn disagreement(target: &Target, fit: &Fit) -> Option<Warning> {
    let redundancy = target.bearings.len() as f64 - 2.0;
    let fails = fit.weights.are_stated
        && fit.squares > chi_square_quantile(AGREEMENT_PROBABILITY, redundancy);
    if !fails {
        return None;
    }

    let message = format!(
        "The bearings to {} disagree {} times as much as their stated errors allow, so its \
         uncertainty is understated. Look for a blunder among the residuals.",
        target.name,
        rounding::significant((fit.squares / redundancy).sqrt(), 2)
    );
    Some(Warning::at(Code::GlobalTestFailed, target.path(), message))
}
