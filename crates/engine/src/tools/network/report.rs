//! The report of a network.

use super::blunders::{SEARCH_COMMAND, removable_suspect};
use super::dxf::DXF_DOWNLOAD;
use super::map::{self, CHOSEN_POINT, Ellipses};
use super::solved::Network;
use super::tables;
use crate::adjustment::PointId;
use crate::quantity::{Unit, rounding};
use crate::report::{ANSWER_SECTION, Block, Control, Section, adjusted};
use crate::study::edit::Edit;
use crate::tools::analysis::Context;

const METHOD: [&str; 6] = [
    "All observations are adjusted together by weighted least squares in a local Cartesian frame: \
     east, north and up. No map projection or scale factor is applied. Each set of directions has \
     its own unknown orientation.",
    "$C = (J^T*W*J)^(-1)",
    "Where fixed and uncertain points leave the frame open, the datum points move as little as \
     possible from their start coordinates, and their covariance has the least trace.",
    "An observation's redundancy number r is the share of its own error that shows in its \
     residual v. It is suspect when its standardised residual w exceeds the critical value: 3.29, \
     or more in a large network; Pope's τ when the results are scaled by the residuals. The \
     detectable error is found four times in five by a test at 0.1 %.",
    "$w = v/(u*sqrt(r))",
    "Monte Carlo adds noise to the adjusted observations and solves the network again to \
     convergence.",
];

pub fn sections(network: &Network, context: &Context) -> Vec<Section> {
    let Network {
        survey,
        solution,
        lines,
    } = network;
    let view = context.view;
    let weakest = adjusted::weakest(&solution.points);
    let (chosen, point_control) = view.choose(CHOSEN_POINT, "Point", &survey.names.list, weakest);
    let (probability, probability_control) =
        adjusted::region_probability(view, context.settings.coverage);
    let name = &survey.names.list[chosen];
    // Surveyors read millimetres, also where a network is better than that.
    let unit = Unit::length_for(solution.points[weakest].radial_u().clamp(1e-4, 1.0));
    let has_plan = !lines.is_empty();

    let subject = if survey.is_plan {
        "Planned uncertainty"
    } else {
        "Position"
    };
    let note = if chosen == weakest {
        ", the weakest point"
    } else {
        ""
    };
    let mut blocks = vec![Block::controls([point_control])];
    blocks.extend(answer(network, PointId::new(chosen), context));
    let mut sections = vec![Section::new(
        ANSWER_SECTION,
        format!("{subject} of {name}{note}"),
        blocks,
    )];

    if has_plan {
        let (index, ellipse_control) =
            view.choose("ellipses", "Ellipses", &["Absolute", "Relative"], 0);
        let figure = map::figure(
            network,
            probability,
            [Ellipses::Absolute, Ellipses::Relative][index],
        );
        let controls = Block::controls([ellipse_control, probability_control]);
        sections.push(Section::new("map", "Map", vec![controls, figure.into()]));
    }

    let dxf = has_plan.then(|| Control::Download {
        label: "Save the points as DXF".into(),
        id: DXF_DOWNLOAD.into(),
    });
    let points = tables::points(network, &unit, context);
    sections.push(Section::new(
        "points",
        "Coordinates",
        vec![points, Block::controls([dxf])],
    ));

    let title = if survey.is_plan {
        "Reliability"
    } else {
        "Residuals"
    };
    sections.push(Section::new(
        "residuals",
        title,
        vec![tables::residuals(network, view)],
    ));

    if has_plan {
        let relative = tables::relative(network, &unit, view);
        sections.push(Section::new("relative", "Between observed points", vec![relative]).folded());
    }

    let planes = solution.points[chosen].principal_planes(name, context.run, probability);
    sections.push(Section::new("cloud", format!("{name} close up"), planes).folded());
    sections.push(Section::method(&METHOD));
    sections
}

fn answer(network: &Network, point: PointId, context: &Context) -> Vec<Block> {
    let Network {
        survey, solution, ..
    } = network;
    let expansion = adjusted::Expansion::new(context.settings, solution.dof());

    let mut blocks = solution.points[point].answers(["E", "N", "H"], expansion);
    if blocks.is_empty() {
        blocks.push(Block::Answer(
            survey.name(point).into(),
            "is not adjusted".into(),
        ));
    }
    blocks.push(summary(network));

    if survey.is_plan {
        blocks.push(Block::Text(
            "This is a plan: no observation has a value yet.".into(),
        ));
    } else {
        blocks.extend(adjusted::global_test(
            solution.test,
            solution.scale.is_some(),
        ));
    }
    blocks.extend(blunder_controls(network));
    blocks.extend(adjusted::monte_carlo_verdict(
        &solution.points,
        &survey.names.list,
        context.run,
    ));
    blocks
}

fn summary(network: &Network) -> Block {
    let solution = &network.solution;
    let adjusted_points = solution
        .points
        .iter()
        .filter(|point| point.output.is_some())
        .count();

    let used = solution.sights.len();
    let observations = match network.survey.sights.len() - used {
        0 => used.to_string(),
        left_out => format!("{used} ({left_out} left out)"),
    };
    let datum = match solution.adjustment.defect {
        0 => "fixed or observed".into(),
        defect => format!("free, defect {defect}"),
    };
    let uncertainties = match solution.scale {
        Some(scale) => format!("scaled by {}", rounding::significant(scale, 3)),
        None => "as stated".into(),
    };

    Block::facts(vec![
        ("Points adjusted", adjusted_points.to_string()),
        ("Observations", observations),
        ("Redundancy", solution.adjustment.redundancy.to_string()),
        ("Datum", datum),
        ("Uncertainties", uncertainties),
    ])
}

fn blunder_controls(network: &Network) -> Option<Block> {
    let sight = &network.survey.sights[removable_suspect(&network.survey, &network.solution)?];
    Some(Block::Controls(vec![
        Control::Edit {
            label: format!("Leave out {}", network.survey.describe(sight)),
            edit: Edit::leave_out(&sight.path(), true),
        },
        Control::Edit {
            label: "Search for blunders, one at a time".into(),
            edit: Edit::Command(SEARCH_COMMAND.into()),
        },
    ]))
}
