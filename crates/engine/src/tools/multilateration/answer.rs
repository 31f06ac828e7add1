//! The first section of the report: the chosen point, and how far the whole can be trusted.

use super::solved::Solved;
use super::start::Method;
use super::survey::Survey;
use crate::adjustment::PointId;
use crate::plot::extent;
use crate::quantity::rounding;
use crate::report::{Block, Control, adjusted};
use crate::study::edit::Edit;
use crate::tools::analysis::Context;

pub const AXIS_NAMES: [&str; 3] = ["x", "y", "z"];

pub fn blocks(solved: Solved, chosen: PointId, context: &Context) -> Vec<Block> {
    let Solved { survey, solution } = solved;
    let expansion = adjusted::Expansion::new(context.settings, f64::INFINITY);
    let point = &solution.points[chosen];

    let mut blocks = point.answers(AXIS_NAMES, expansion);
    if blocks.is_empty() {
        let position = solved.in_words(point.position, chosen);
        blocks.push(Block::Answer(position, "m, held fixed".into()));
    }
    blocks.push(facts(solved, chosen));

    if survey.is_plan {
        let text = "This is a plan: nothing has been measured, and every station is taken to see \
                    every target.";
        blocks.push(Block::Text(text.into()));
        blocks.extend(moved_samples(survey));
        blocks.push(improve_button());
    } else {
        blocks.extend(adjusted::global_test(solution.test, false));
    }

    if let Some(worst) = solution.worst_suspect() {
        let line = &survey.lines[worst];
        blocks.push(Block::Controls(vec![Control::Edit {
            label: format!("Leave out {}", survey.describe(line)),
            edit: Edit::leave_out(&line.path(), true),
        }]));
    }
    blocks.extend(adjusted::monte_carlo_verdict(
        &solution.points,
        &survey.names.list,
        context.run,
    ));
    blocks
}

fn moved_samples(survey: &Survey) -> Option<Block> {
    let shape = if survey.dimension == 3 {
        "plane"
    } else {
        "line"
    };
    (survey.moved_samples > 0).then(|| {
        Block::Text(format!(
            "Distances do not fix a target on a station or in the {shape} of the stations, so the \
             volume is judged further in at {} of its {} places.",
            survey.moved_samples,
            survey.target_count()
        ))
    })
}

pub fn improve_button() -> Block {
    Block::Controls(vec![Control::Edit {
        label: "Improve the layout".into(),
        edit: Edit::Command("improve".into()),
    }])
}

fn facts(solved: Solved, chosen: PointId) -> Block {
    let Solved { survey, solution } = solved;
    let radial_u = solution.points[chosen].radial_u();
    let mut facts = vec![("Radial u", describe_radial_u(survey, radial_u))];

    if survey.target_count() > 1 {
        facts.push(("All targets", describe_all_targets(solved)));
    }
    facts.push(("Redundancy", solution.redundancy.to_string()));
    if let Some(share) = survey.air_correction {
        let parts_per_million = rounding::decimals(share * 1e6, 2);
        facts.push(("Air correction", format!("{parts_per_million} ppm")));
    }

    if let Some(calibration) = &solution.calibration {
        let start = match calibration.method {
            Method::RoughPositions => "rough positions",
            Method::Angles => "the heads' angles",
            Method::Distances => "distances alone",
        };
        facts.push(("Started from", start.into()));
        facts.push(("Frame", calibration.frame.clone()));
    }
    Block::facts(facts)
}

/// If all distances have the same σ, it is also given as a multiple of that.
fn describe_radial_u(survey: &Survey, radial_u: f64) -> String {
    let size = rounding::length(radial_u);
    match survey.distance_u {
        Some(u) if u.relative == 0.0 && survey.lines.iter().all(|line| line.u == u.constant) => {
            format!(
                "{size} ({} σ)",
                rounding::decimals(radial_u / u.constant, 2)
            )
        }
        _ => size,
    }
}

fn describe_all_targets(solved: Solved) -> String {
    let (best, worst) = extent(solved.targets().iter().map(|target| target.radial_u()));
    format!(
        "{} to {} ({})",
        rounding::length(best),
        rounding::length(worst),
        solved.survey.name(solved.weakest_target())
    )
}
