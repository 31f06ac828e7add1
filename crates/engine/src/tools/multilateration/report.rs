//! The sections of a multilateration's report, in their order.

use super::paper::Comparison;
use super::solved::Solved;
use super::survey::Survey;
use super::{answer, charts, map, scene, tables};
use crate::adjustment::PointId;
use crate::quantity::Unit;
use crate::report::{ANSWER_SECTION, Block, Control, Section, adjusted};
use crate::tools::analysis::Context;

const METHOD: [&str; 7] = [
    "One least-squares adjustment finds all targets T, and the stations H and offsets o where \
     those are not fixed. Uncertain stations and calibrated offsets enter it as observations.",
    "$d + o = abs(T - H)",
    "The covariance follows from the stated uncertainties; the variance factor is shown beside it \
     and does not scale it. The radial uncertainty is the root of its trace.",
    "$C = (J^T*W*J)^(-1)",
    "With unknown stations the inverse is the one of least trace over all points. It does not \
     depend on the frame, and it covers estimated offsets, which Guillory (2022) leaves open. The \
     paper's head-by-head approximation (equations 44 to 48) and its equation 53 ignore the \
     correlation between points; they are shown for comparison only.",
    "Monte Carlo adds noise to the fitted distances, solves again to convergence, and registers a \
     self-calibration to the fitted points by Horn's method.",
    "An ellipsoid is scaled by the root of the χ² quantile: 1.88, 2.80 and 3.37 for 68 %, 95 % and \
     99 %. The paper's 3.58 is the factor for 99.5 %. Its equation 42 has a polar angle; here the \
     elevation is counted from the horizontal.",
];

pub fn sections(solved: Solved, context: &Context) -> Vec<Section> {
    let Solved { survey, solution } = solved;
    let (chosen, point_control) = choose_point(solved, context);
    let layout = &solution.layout;
    let mut map = map::section(survey, layout.stations(), layout.targets(), context);

    let mut sections = vec![answer_section(solved, chosen, point_control, context)];
    if survey.is_plan {
        sections.extend(map.take());
    }
    sections.extend(picture_sections(solved, chosen, context));

    let unit = Unit::length_for(solved.targets()[0].radial_u());
    let comparison = Comparison::new(solved);
    sections.push(coordinates_section(solved, &unit, context));
    sections.push(comparison_section(solved, &comparison, &unit, context));
    if !survey.between.is_empty() {
        sections.push(between_section(solved, &comparison, &unit, context));
    }
    if !survey.is_plan {
        let table = tables::residuals(solved, context);
        sections.push(Section::new("residuals", "Residuals", vec![table]));
    }

    sections.extend(map);
    sections.push(Section::method(&METHOD));
    sections
}

/// Only what is needed to mend the layout.
pub fn sections_of_failed_plan(survey: &Survey, context: &Context) -> Vec<Section> {
    let blocks = vec![answer::improve_button()];
    let mut sections = vec![Section::new(ANSWER_SECTION, "Planned layout", blocks)];
    sections.extend(map::section(survey, &survey.given_stations(), &[], context));
    sections
}

/// The point that the report is about, and the control that chooses it.
fn choose_point(solved: Solved, context: &Context) -> (PointId, Option<Control>) {
    let survey = solved.survey;
    let default = if survey.is_plan {
        solved.weakest_target()
    } else {
        survey.nth_target(0)
    };

    let names = &survey.names.list;
    let (index, control) = context
        .view
        .choose(scene::POINT_KEY, "Point", names, default.index());
    (PointId::new(index), control)
}

fn answer_section(
    solved: Solved,
    chosen: PointId,
    point_control: Option<Control>,
    context: &Context,
) -> Section {
    let name = solved.survey.name(chosen);
    let title = if solved.survey.is_plan {
        format!("Planned uncertainty of {name}")
    } else {
        format!("Position of {name}")
    };

    let mut blocks = vec![Block::controls([point_control])];
    blocks.extend(answer::blocks(solved, chosen, context));
    Section::new(ANSWER_SECTION, title, blocks)
}

/// The whole layout, any mirror solutions in it, and the chosen point close up.
fn picture_sections(solved: Solved, chosen: PointId, context: &Context) -> Vec<Section> {
    let (probability, control) =
        adjusted::region_probability(context.view, context.settings.coverage);
    let scene = scene::figure(solved, chosen, probability);
    let blocks = vec![Block::controls([control]), scene.into()];
    let mut sections = vec![Section::new("scene", "Layout", blocks)];

    if !solved.solution.mirrors.is_empty() {
        let table = tables::mirrors(solved, context);
        sections.push(Section::new("mirrors", "Mirror solutions", vec![table]));
    }

    let name = solved.survey.name(chosen);
    let planes = solved.solution.points[chosen].principal_planes(name, context.run, probability);
    sections.push(Section::new("cloud", format!("{name} close up"), planes));
    sections
}

fn coordinates_section(solved: Solved, unit: &Unit, context: &Context) -> Section {
    let mut blocks = vec![tables::points(solved, unit, context)];
    if solved.survey.offset_count() > 0 {
        blocks.push(tables::offsets(solved, context));
    }
    Section::new("points", "Coordinates", blocks)
}

fn comparison_section(
    solved: Solved,
    comparison: &Comparison,
    unit: &Unit,
    context: &Context,
) -> Section {
    let ids = solved.survey.point_ids();
    let adjusted: Vec<PointId> = ids
        .filter(|&point| solved.solution.points[point].output.is_some())
        .collect();
    let blocks = vec![
        charts::methods(solved, comparison, &adjusted, unit, context.run).into(),
        tables::methods(solved, comparison, &adjusted, unit, context),
    ];
    Section::new("comparison", "Methods compared", blocks)
}

fn between_section(
    solved: Solved,
    comparison: &Comparison,
    unit: &Unit,
    context: &Context,
) -> Section {
    let mut blocks = vec![tables::between(solved, comparison, unit, context)];
    blocks.extend(charts::between(solved, unit).map(Block::from));
    Section::new("between", "Between points", blocks)
}
