//! The page for a survey network.

use super::tool_page::{ToolPage, examples};
use crate::form::Form;
use crate::widgets::{group, hint};
use leptos::prelude::*;
use sigmafix_engine::tools::network::fields::{STUDY, UNCERTAINTY};

pub static PAGE: ToolPage = ToolPage {
    short_name: "Network",
    question: "How good is my survey network?",
    summary: "Angles and distances adjusted together, from your spreadsheet, GSI or Gama file.",
    sketch: concat!(
        r#"<path d="M12 52 42 14l46-4 20 40-48-4zM42 14l18 32 28-36"/>"#,
        r#"<path class="solid" d="m12 46 5 9H7zM108 44l5 9h-10z"/>"#,
        r#"<ellipse class="accent" cx="42" cy="14" rx="9" ry="5"/>"#,
        r#"<ellipse class="accent" cx="88" cy="10" rx="6" ry="8"/>"#,
        r#"<circle class="accent" cx="60" cy="46" r="5"/>"#,
    ),
    examples: examples!("network":
        "control" => "A control network with a blunder",
        "traverse" => "A traverse",
        "resection" => "A 3D resection and polar points",
        "planned" => "A planned free network",
    ),
    blank: r#"{
        "format": 1, "tool": "network", "angle_unit": "deg",
        "points": [{"role": "fixed", "id": "A"}],
        "observations": [{}, {}, {}],
        "monte_carlo": {"trials": 5000, "seed": 1}
    }"#,
    form,
    simulates: true,
    documents: &[],
};

fn form(study: Form) -> Vec<AnyView> {
    vec![
        group(STUDY.points.label, points(&study)),
        group(STUDY.observations.label, observations(&study)),
        group(STUDY.uncertainties.label, uncertainties(&study)),
    ]
}

fn points(study: &Form) -> Vec<AnyView> {
    vec![
        study.field(&STUDY.points),
        hint(
            "List the known points, as fixed. New ones need no row: their start coordinates are \
             found for you.",
        ),
        study.field(&STUDY.datum),
    ]
}

fn observations(study: &Form) -> Vec<AnyView> {
    vec![
        study.field(&STUDY.observations),
        hint(
            "Drop a spreadsheet of sightings, a Leica GSI file or a GNU Gama file here. With no \
             values at all, the network is a plan.",
        ),
        study.row(&[&STUDY.angle_unit, &STUDY.refraction]),
    ]
}

fn uncertainties(study: &Form) -> Vec<AnyView> {
    let common = study.at(&STUDY.uncertainties);
    let u = &UNCERTAINTY;
    vec![
        common.row(&[&u.direction, &u.zenith, &u.distance]),
        common.row(&[&u.angle, &u.azimuth, &u.coordinate]),
        common.row(&[&u.height_difference, &u.vector]),
        common.row(&[&u.centring, &u.setup_height]),
        hint("For observations with no u of their own. Fill in only the kinds that you have."),
        study.field(&STUDY.scale_by_residuals),
    ]
}
