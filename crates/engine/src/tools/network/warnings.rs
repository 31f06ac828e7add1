//! What a surveyor must know before trusting an adjusted network.

use super::fields::STUDY;
use super::kind::{Kind, PlanAndHeight};
use super::solved::Network;
use super::start::Mirror;
use super::survey::Survey;
use crate::diagnostic::{Code, Warning};
use crate::quantity::{angle, rounding};
use crate::report::adjusted::global_test_warning;

/// Over this length, the Earth's curvature less refraction passes 3 mm in height.
const LONG_SIGHT: f64 = 210.0;

pub fn of(network: &Network) -> Vec<Warning> {
    let Network {
        survey, solution, ..
    } = network;
    let mut warnings: Vec<Warning> = solution
        .mirrors
        .iter()
        .map(|other| mirror(survey, other))
        .collect();

    let global_test = global_test_warning(solution.test, solution.scale.is_some());
    let others = [
        solution.is_in_doubt.then(doubt),
        global_test.map(|warning| warning.within(&STUDY.observations.pointer(""))),
        suspect(network),
        beyond_a_turn(survey),
        unobserved(survey),
        not_scaled(network),
        curvature(network),
        not_free(network),
    ];
    warnings.extend(others.into_iter().flatten());
    warnings.extend_from_slice(&survey.warnings);
    warnings
}

fn doubt() -> Warning {
    Warning::at(
        Code::DoubtfulMinimum,
        STUDY.points.pointer(""),
        "The solution is in doubt: it was found from random starts, and a better one may have been \
         missed. Give rough coordinates for the new points.",
    )
}

fn not_free(network: &Network) -> Option<Warning> {
    (network.survey.is_free && network.solution.adjustment.defect == 0).then(|| {
        Warning::at(
            Code::Unused,
            STUDY.datum.pointer(""),
            "The fixed points and observed coordinates hold the network, so it is not adjusted as \
             a free one. To free it, set those points to adjusted.",
        )
    })
}

fn mirror(survey: &Survey, mirror: &Mirror) -> Warning {
    let coordinates = mirror.position.iter().take(survey.dimension());
    let coordinates: Vec<String> = coordinates
        .map(|&coordinate| rounding::decimals(coordinate, 3))
        .collect();
    let message = format!(
        "{} has a mirror solution near ({}) that fits as well. Give it rough coordinates to \
         choose.",
        survey.name(mirror.point),
        coordinates.join(", ")
    );
    Warning::at(Code::MirrorSolution, survey.path_of(mirror.point), message)
}

fn suspect(network: &Network) -> Option<Warning> {
    let worst = network.solution.worst_suspect()?;
    let sight = network.sight(worst);
    let mut message = format!(
        "Suspect: {}, with a standardised residual of {}.",
        network.survey.describe(sight),
        rounding::decimals(network.solution.checks[worst].size(), 1)
    );

    let flagged = network.solution.suspects().count();
    if flagged > 1 {
        message += &format!(
            " In all {flagged} are flagged, some perhaps only because of it: leave out one at a \
             time."
        );
    }
    Some(Warning::at(Code::SuspectObservation, sight.path(), message))
}

fn beyond_a_turn(survey: &Survey) -> Option<Warning> {
    survey
        .used()
        .filter(|sight| sight.kind.is_angle())
        .find_map(|sight| {
            let warning = angle::doubt_beyond_a_turn(std::iter::once(sight.value))?;
            Some(warning.within(&sight.path()))
        })
}

fn unobserved(survey: &Survey) -> Option<Warning> {
    let idle = survey.points_where(&|id| {
        let point = &survey.points[id];
        point.observed == PlanAndHeight::default() && !point.is_fixed_in_plan()
    });
    let path = survey.path_of(*idle.first()?);
    let message = format!("Not observed, and so not adjusted: {}.", survey.list(&idle));
    Some(Warning::at(Code::Unobserved, path, message))
}

fn not_scaled(network: &Network) -> Option<Warning> {
    let was_asked = network.survey.scales_by_residuals && !network.survey.is_plan;
    (was_asked && network.solution.scale.is_none()).then(|| {
        Warning::at(
            Code::NoRedundancy,
            STUDY.scale_by_residuals.pointer(""),
            "With no redundancy the residuals cannot scale the uncertainties, so the stated ones \
             are used.",
        )
    })
}

fn curvature(network: &Network) -> Option<Warning> {
    let has_long_zenith = network.survey.used().any(|sight| {
        let length = (network.position(sight.to) - network.position(sight.from)).norm();
        sight.kind == Kind::Zenith && length > LONG_SIGHT
    });
    (has_long_zenith && network.survey.refraction.is_none()).then(|| {
        Warning::at(
            Code::NotReduced,
            STUDY.refraction.pointer(""),
            "Some zenith angles span over 210 m, where the Earth's curvature passes 3 mm. Unless \
             they are already reduced, give a coefficient of refraction.",
        )
    })
}
