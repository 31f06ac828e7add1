//! Why a multilateration cannot be solved, in a surveyor's words.

use super::equations::Selection;
use super::fields::{Offsets, STUDY};
use super::samples::ON_A_STATION;
use super::survey::Survey;
use crate::adjustment::{Axis, Failure, Meaning, ParameterId};
use crate::diagnostic::{Code, Error, Result, name_list};
use crate::report::adjusted::AdjustedPoint;

/// A station's variance may be this many times a typical line's u · length.
const BEARABLE_CURVATURE: f64 = 10.0;

/// An error of the layout as a whole. It is shown at the stations.
pub fn of_layout(code: Code, message: &str) -> Error {
    Error::at(code, STUDY.stations.pointer(""), message)
}

/// How many shifts and turns leave all distances unchanged.
pub fn datum_defect(dimension: usize) -> usize {
    3 * (dimension - 1)
}

pub fn explain(survey: &Survey, failure: Failure) -> Error {
    match failure {
        Failure::Undetermined(parameters) => undetermined(survey, &parameters),
        Failure::NoDatum(_) => of_layout(
            Code::NoDatum,
            "The layout is degenerate: the targets can turn about the stations. Add a station off \
             their line.",
        ),
        Failure::Coincident(observation) => {
            let message = match survey.lines.get(observation) {
                Some(line) => &format!(
                    "{} falls exactly on station {}. Move one of them.",
                    survey.name(line.target),
                    survey.name(line.station)
                ),
                None => "Two points coincide. Move one of them.",
            };
            of_layout(Code::Coincident, message)
        }
        Failure::NoConvergence | Failure::Covariance(_) => of_layout(
            Code::NoConvergence,
            "The adjustment did not converge. Look for a blunder among the distances, give rough \
             positions, or spread the layout.",
        ),
        Failure::TooLarge => of_layout(Code::LimitExceeded, Failure::TOO_LARGE),
    }
}

/// A refusal shows no warnings, but an uncertainty that lacks its unit may be its cause.
pub fn with_doubtful_unit(survey: &Survey, mut error: Error) -> Error {
    let mut warnings = survey.warnings.iter();
    if let Some(doubt) = warnings.find(|warning| warning.code == Code::DoubtfulUnit) {
        error.message += &format!(" Also check {doubt}");
    }
    error
}

fn undetermined(survey: &Survey, parameters: &[ParameterId]) -> Error {
    let mut names: Vec<String> = Vec::new();
    for parameter in parameters {
        names.push(match parameter.meaning(survey.point_count()) {
            Meaning::Coordinate(point, _) => survey.name(point).into(),
            Meaning::Other(station) => format!("the offset of {}", survey.names.list[station]),
        });
    }
    names.dedup();

    let message = format!(
        "The layout is degenerate: the distances do not determine {}. Add targets, and spread \
         targets and stations out of any one line or plane.",
        name_list(&names)
    );
    of_layout(Code::Undetermined, &message)
}

/// Refuses a planned target that is on a station, from which it has no direction.
pub fn check_planned_places(survey: &Survey) -> Result<()> {
    for line in survey.lines.iter().filter(|_| survey.is_plan) {
        let arm = survey.given_position(line.target) - survey.given_position(line.station);
        if arm.norm() <= ON_A_STATION {
            let message = format!(
                "{} is planned exactly on station {}. Move one of them.",
                survey.name(line.target),
                survey.name(line.station)
            );
            let path = &survey.stations[line.station].path;
            return Err(Error::at(Code::Coincident, path, message));
        }
    }
    Ok(())
}

/// Refuses a target that its lines cannot fix wherever the stations are.
pub fn check_sight_lines(survey: &Survey, selection: &Selection) -> Result<()> {
    let needed = survey.dimension;
    for target in survey.target_ids() {
        let mut seen_from = Vec::new();
        for &line in &selection.lines_at[target] {
            let station = survey.lines[line].station;
            if seen_from.len() < needed && !seen_from.contains(&station) {
                seen_from.push(station);
            }
        }

        if seen_from.len() < needed {
            let message = format!(
                "{} has distances from {} of the {needed} stations that it needs. Add one, or \
                 remove the target.",
                survey.name(target),
                seen_from.len()
            );
            return Err(Error::at(
                Code::TooFew,
                survey.path_of_target(target),
                message,
            ));
        }
    }
    Ok(())
}

/// Refuses a self-calibration that has fewer distances than unknowns.
pub fn check_counts(survey: &Survey, selection: &Selection) -> Result<()> {
    let dimension = survey.dimension;
    let stations = survey.stations.len();
    if stations <= dimension {
        let message = format!(
            "Self-calibration in {dimension}D needs at least {} stations.",
            dimension + 1
        );
        return Err(of_layout(Code::TooFew, &message));
    }

    let unknowns_of_each = dimension + usize::from(survey.offsets == Offsets::Estimated);
    let station_unknowns = stations * unknowns_of_each - datum_defect(dimension);
    if survey.lines.len() < station_unknowns + dimension * survey.target_count() {
        let spare_lines_of_a_target = stations - dimension;
        let needed = station_unknowns.div_ceil(spare_lines_of_a_target);
        return Err(too_few_targets(survey, needed));
    }

    for station in survey.station_ids() {
        if selection.lines_at[station].len() < unknowns_of_each {
            let message = format!(
                "{} needs distances to at least {unknowns_of_each} targets.",
                survey.name(station)
            );
            return Err(Error::at(
                Code::TooFew,
                &survey.stations[station].path,
                message,
            ));
        }
    }
    Ok(())
}

fn too_few_targets(survey: &Survey, needed: usize) -> Error {
    let unknowns = if survey.offsets == Offsets::Estimated {
        "stations and their offsets"
    } else {
        "stations"
    };
    let message = format!(
        "Too few targets: to self-calibrate {} {unknowns} takes at least {needed} targets, each \
         seen from every station. There are {}, with {} distances. Measure more target positions.",
        survey.stations.len(),
        survey.target_count(),
        survey.lines.len()
    );
    Error::at(Code::TooFew, STUDY.distances.pointer(""), message)
}

/// Noise can make a degenerate self-calibration solvable on paper. It shows as stations so
/// uncertain that the curvature of the spheres, which the covariance ignores, far exceeds the
/// noise.
pub fn check_firm(survey: &Survey, points: &[AdjustedPoint]) -> Result<()> {
    let lines = survey.lines.iter();
    let total: f64 = lines
        .map(|line| BEARABLE_CURVATURE * line.u * line.value.abs())
        .sum();
    let bearable_variance = total / survey.lines.len() as f64;

    let loose: Vec<ParameterId> = survey
        .station_ids()
        .filter(|&station| points[station].covariance.trace() > bearable_variance)
        .map(|station| station.coordinate(Axis::X))
        .collect();
    if loose.is_empty() {
        Ok(())
    } else {
        Err(undetermined(survey, &loose))
    }
}
