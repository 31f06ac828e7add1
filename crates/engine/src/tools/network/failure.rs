//! Why a network could not be adjusted, in a surveyor's words.

use super::fields::STUDY;
use super::survey::Survey;
use crate::adjustment::{Axis, Failure, Meaning, ParameterId, PointId};
use crate::diagnostic::{Code, Error, name_list};

/// `order` has the index of the sight behind each of the adjustment's observations.
pub fn explain(survey: &Survey, failure: Failure, order: &[usize]) -> Error {
    match failure {
        Failure::Undetermined(parameters) => undetermined(survey, &parameters),
        Failure::NoDatum(freedoms) => {
            let verbs: Vec<&str> = freedoms.iter().map(|freedom| freedom.verb()).collect();
            let message = format!(
                "The datum is missing: the whole network can still {}. Fix more points, or adjust \
                 it as a free network.",
                name_list(&verbs)
            );
            Error::at(Code::NoDatum, STUDY.datum.pointer(""), message)
        }
        Failure::Coincident(observation) => {
            let sight = &survey.sights[order[observation]];
            let message = format!(
                "The points of {} coincide, or lie straight above each other. Check their \
                 coordinates.",
                survey.describe(sight)
            );
            Error::at(Code::Coincident, sight.path(), message)
        }
        Failure::Covariance(observation) => Error::at(
            Code::InvalidCorrelation,
            survey.sights[order[observation]].path(),
            "The correlations of this group contradict each other: their matrix is not positive \
             definite.",
        ),
        Failure::NoConvergence => Error::at(
            Code::NoConvergence,
            STUDY.observations.pointer(""),
            "The adjustment did not converge. Look for a gross error: a wrong name or unit, or \
             swapped east and north.",
        ),
        Failure::TooLarge => Error::at(
            Code::LimitExceeded,
            STUDY.observations.pointer(""),
            Failure::TOO_LARGE,
        ),
    }
}

fn undetermined(survey: &Survey, parameters: &[ParameterId]) -> Error {
    let mut points = Vec::new();
    let mut only_heights = true;
    for parameter in parameters {
        let meaning = parameter.meaning(survey.points.len());
        only_heights &= matches!(meaning, Meaning::Coordinate(_, Axis::Z));

        let point = match meaning {
            Meaning::Coordinate(point, _) => point,
            Meaning::Other(set) => survey.set_stations[set],
        };
        if points.last() != Some(&point) {
            points.push(point);
        }
    }

    let what = if only_heights { "height" } else { "position" };
    let message = format!(
        "Undetermined: the observations do not fix the {what} of {}. Add an observation there, or \
         fix or remove the point.",
        survey.list(&points)
    );
    let first = points.first().copied().unwrap_or(PointId::new(0));
    Error::at(Code::Undetermined, survey.path_of(first), message)
}
