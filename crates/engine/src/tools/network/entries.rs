//! Warnings of fields that have no effect, and of uncertainties that seem to lack their unit.

use super::fields::{HeightRole, OBSERVATION, POINT, PointRole, STUDY, UNCERTAINTY};
use super::kind::{Ends, Kind, SetUp};
use super::survey::{Sight, Survey};
use crate::diagnostic::Warning;
use crate::study::Node;
use crate::study::entries::{Column, has, unused};
use crate::study::field::Spec;
use serde_json::Value;

/// Few surveyed lengths are worse than this, so a bare number from here on is more likely meant in
/// millimetres.
const DOUBTFUL_METRES: f64 = 0.2;

pub fn warnings(study: &Node, survey: &Survey) -> Vec<Warning> {
    let mut warnings = of_points(study);
    warnings.extend(of_observations(study, survey));
    warnings.extend(of_common_uncertainties(study, survey));
    warnings.into_iter().flatten().collect()
}

fn of_points(study: &Node) -> Vec<Option<Warning>> {
    let u = Column::new(study, &STUDY.points, &POINT.u);
    vec![
        u.unused(
            &|row| !is_uncertain(row),
            "This point's role is not uncertain, so its u is not used. Change the role, or remove \
             the u.",
        )
        .or_else(|| u.bare_metres(DOUBTFUL_METRES)),
        Column::new(study, &STUDY.points, &POINT.height_role).unused(
            &|row| !has(row, &POINT.height) && has_height_control(row),
            "This point has no height to hold, so the role of its height is not used. Give the \
             height.",
        ),
    ]
}

fn is_uncertain(point: &Value) -> bool {
    let point = Node::root(point);
    point.read(&POINT.role) == Ok(PointRole::Uncertain)
        || point.read(&POINT.height_role) == Ok(HeightRole::Uncertain)
}

fn has_height_control(point: &Value) -> bool {
    let role = Node::root(point).read(&POINT.height_role);
    matches!(role, Ok(HeightRole::Fixed | HeightRole::Uncertain))
}

/// A field book fills in the set and the heights for every reading of a pointing, so those are
/// idle only if no observation at all takes them.
fn of_observations(study: &Node, survey: &Survey) -> Vec<Option<Warning>> {
    let takes_heights = survey.sights.iter().any(|sight| {
        let traits = sight.kind.traits();
        traits.involves.height && traits.ends == Ends::Two
    });
    let has_rise = survey.sights.iter().any(|sight| sight.rise != 0.0);
    let heights = [&OBSERVATION.instrument_height, &OBSERVATION.target_height];

    vec![
        column(study, &OBSERVATION.back).unused(
            &|row| ends(row).is_some_and(|ends| ends != Ends::Three),
            "Only an angle has a backsight, so this one is not used. Change the kind to angle, or \
             remove it.",
        ),
        column(study, &OBSERVATION.to).unused(
            &|row| {
                OBSERVATION.to.of(row) != OBSERVATION.from.of(row) && ends(row) == Some(Ends::One)
            },
            "A coordinate belongs to one point, so this second one is not used. For a difference \
             between two, change the kind.",
        ),
        column(study, &OBSERVATION.set).wholly_unused(
            survey.set_stations.is_empty(),
            "Only directions form sets, and the network has none, so this is not used.",
        ),
        heights
            .into_iter()
            .filter(|_| !takes_heights && has_rise)
            .find_map(|height| {
                column(study, height).unused(
                    &|row| Node::root(height.of(row)).length() != Ok(0.0),
                    "The heights of instrument and target are not used, as no observation involves \
                 height. A distance is taken as level; if it is not, make it a slope distance.",
                )
            }),
        column(study, &OBSERVATION.u).bare_metres(DOUBTFUL_METRES),
    ]
}

fn column<'a>(study: &'a Node<'a>, field: &'a Spec) -> Column<'a> {
    Column::new(study, &STUDY.observations, field)
}

fn ends(observation: &Value) -> Option<Ends> {
    let kind: Kind = Node::root(observation).read(&OBSERVATION.kind).ok()?;
    Some(kind.traits().ends)
}

fn of_common_uncertainties(study: &Node, survey: &Survey) -> Vec<Option<Warning>> {
    let common = study.at(&STUDY.uncertainties);
    let mut warnings = Vec::new();
    for &field in STUDY.uncertainties.fields() {
        let sights = survey.sights.iter();
        let mut affected = sights.filter(|sight| is_affected(sight, field)).peekable();
        if affected.peek().is_none() {
            continue;
        }

        let node = common.at(field);
        warnings.push(if affected.any(|sight| takes_common_u(study, survey, sight)) {
            node.doubt_bare_metres(DOUBTFUL_METRES)
        } else {
            unused(
                &node,
                node.length() != Ok(0.0),
                "This is not used: every observation that it applies to has its own u, which is \
                 taken as its whole uncertainty.",
            )
        });
    }
    warnings
}

/// Whether this `field` of the common uncertainties is for its kind.
fn is_affected(sight: &Sight, field: &Spec) -> bool {
    let traits = sight.kind.traits();
    let of_setting_up = match traits.set_up {
        SetUp::Unaffected => None,
        SetUp::Along | SetUp::Across | SetUp::AcrossBoth => Some(UNCERTAINTY.centring.name),
        SetUp::Heights => Some(UNCERTAINTY.setup_height.name),
    };
    field.name == traits.common_u.name || Some(field.name) == of_setting_up
}

fn takes_common_u(study: &Node, survey: &Survey, sight: &Sight) -> bool {
    if sight.row.is_some() {
        return sight.has_common_u;
    }

    let path = survey.points[sight.from].path.as_deref();
    let point = path.and_then(|path| study.raw().pointer(path));
    point.is_some_and(|point| !has(point, &POINT.u))
}
