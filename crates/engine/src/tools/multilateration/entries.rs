//! Warnings of fields that have no effect, and of uncertainties that seem to lack their unit.

use super::fields::{AIR, BETWEEN, DISTANCE, STATION, STUDY};
use super::fields::{Frame, Offsets, RefractiveIndex, Stations};
use super::survey::Survey;
use crate::adjustment::ranging::mirror_image;
use crate::diagnostic::Warning;
use crate::study::Node;
use crate::study::entries::{Column, has, raw_rows, unused};

/// Radio ranging is good to a few decimetres, so from here on a bare number is more likely meant in
/// millimetres or micrometres.
const DOUBTFUL_METRES: f64 = 0.5;
/// A rough position this near to its mirror image, in metres, picks no side.
const NO_LEAN: f64 = 1e-6;

pub fn warnings(study: &Node, survey: &Survey) -> Vec<Warning> {
    let mut warnings = of_stations(study, survey);
    warnings.extend(of_distances(study, survey));
    warnings.extend(of_options(study, survey));
    warnings.extend(of_units(study, survey));
    warnings.into_iter().flatten().collect()
}

fn of_stations(study: &Node, survey: &Survey) -> Vec<Option<Warning>> {
    let stations = raw_rows(study, &STUDY.stations).iter();
    let all_have_u = stations
        .filter(|row| has(row, &STATION.id))
        .all(|row| has(row, &STATION.u));
    let is_uncertain = survey.stations_are == Stations::Uncertain;
    let common_u = study.at(&STUDY.station_u);

    vec![
        unused(
            &common_u,
            !is_uncertain,
            "The stations are not set to uncertain, so this u is not used. Set them to uncertain, \
             or remove it.",
        ),
        unused(
            &common_u,
            is_uncertain && all_have_u,
            "Every station has its own u, so this one is not used.",
        ),
        Column::new(study, &STUDY.stations, &STATION.u).wholly_unused(
            survey.is_self_calibration(),
            "The stations are set to unknown, so the u in their table is not used.",
        ),
        Column::new(study, &STUDY.stations, &STATION.offset_u).wholly_unused(
            survey.offsets == Offsets::Estimated,
            "The offsets are estimated, so the u of an offset is not used. Set them to known to \
             use it.",
        ),
    ]
}

fn of_distances(study: &Node, survey: &Survey) -> Vec<Option<Warning>> {
    let has_angles = survey.lines.iter().any(|line| line.direction.is_some());
    vec![
        Column::new(study, &STUDY.distances, &DISTANCE.azimuth).wholly_unused(
            has_angles && !survey.is_self_calibration(),
            "Angles only start a self-calibration, so they are not used here. To adjust angles \
             too, use the network tool.",
        ),
        Column::new(study, &STUDY.distances, &DISTANCE.elevation).wholly_unused(
            survey.is_self_calibration() && survey.dimension == 2,
            "The study is in 2D, so elevations are not used and the distances are taken as level.",
        ),
        Column::new(study, &STUDY.between, &BETWEEN.u).unused(
            &|row| !has(row, &BETWEEN.measured),
            "This u is not used, as its row has no measured distance. Add that, or remove it.",
        ),
    ]
}

fn of_options(study: &Node, survey: &Survey) -> Vec<Option<Warning>> {
    let air = study.at(&STUDY.air);
    vec![
        unused(
            &study.at(&STUDY.frame),
            survey.frame == Frame::Given && !survey.is_self_calibration(),
            "Only a self-calibration has a frame to choose. The stations' own coordinates set it \
             here.",
        ),
        unused(
            &study.at(&STUDY.side),
            survey.side.is_some() && rough_positions_pick_every_side(survey),
            "Every target has a rough position, which chooses its side, so this is not used.",
        ),
        unused(
            &air,
            survey.is_plan,
            "A plan has no measured distances, so the air correction is not used.",
        ),
        unused(
            &air.at(&AIR.carbon_dioxide),
            air.read(&AIR.index) == Ok(RefractiveIndex::Group),
            "The group index takes no account of CO₂, so this is not used.",
        ),
        unused(
            &study.at(&STUDY.planning),
            !survey.is_plan,
            "The study has distances, so it is no plan, and the box and the volume do not affect \
             its result.",
        ),
        unused(
            &study.at(&STUDY.tolerance),
            survey.distance_u.is_none(),
            "The tolerance is for the uncertainty map, which needs the common uncertainty of a \
             distance. Give that, or remove this.",
        ),
    ]
}

/// In a plan, the side is for the measurements to come.
fn rough_positions_pick_every_side(survey: &Survey) -> bool {
    if survey.is_plan || survey.is_self_calibration() {
        return false;
    }

    let stations = survey.given_stations();
    survey.target_ids().all(|target| {
        survey.given[target].is_some_and(|rough| {
            (mirror_image(&stations, rough, survey.dimension) - rough).norm() > NO_LEAN
        })
    })
}

fn of_units(study: &Node, survey: &Survey) -> Vec<Option<Warning>> {
    let mut warnings = vec![
        study
            .at(&STUDY.distance_u)
            .doubt_bare_metres(DOUBTFUL_METRES),
    ];
    let mut columns = vec![
        Column::new(study, &STUDY.distances, &DISTANCE.u),
        Column::new(study, &STUDY.between, &BETWEEN.u),
    ];
    if survey.stations_are == Stations::Uncertain {
        warnings.push(
            study
                .at(&STUDY.station_u)
                .doubt_bare_metres(DOUBTFUL_METRES),
        );
        columns.push(Column::new(study, &STUDY.stations, &STATION.u));
    }
    if survey.offsets == Offsets::Known {
        columns.push(Column::new(study, &STUDY.stations, &STATION.offset_u));
    }

    for column in columns {
        warnings.push(column.bare_metres(DOUBTFUL_METRES));
    }
    warnings
}
