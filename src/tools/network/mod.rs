use super::{ToolPage, examples};
use crate::form::{ANGLE_UNITS, Form};
use crate::widgets::{group, hint, row};
use leptos::prelude::*;
use sigmafix_engine::tools::network::{OBSERVATIONS, POINTS};

pub static PAGE: ToolPage = ToolPage {
    short_name: "Network",
    question: "How good is my survey network?",
    summary: "Angles and distances adjusted together, from your spreadsheet, GSI or Gama file.",
    sketch: r#"<path d="M12 52 42 14l46-4 20 40-48-4zM42 14l18 32 28-36"/><path class="solid" d="m12 46 5 9H7zM108 44l5 9h-10z"/><ellipse class="accent" cx="42" cy="14" rx="9" ry="5"/><ellipse class="accent" cx="88" cy="10" rx="6" ry="8"/><circle class="accent" cx="60" cy="46" r="5"/>"#,
    examples: examples!("network":
        "control" => "A control network with a blunder",
        "traverse" => "A traverse",
        "resection" => "A 3D resection and polar points",
        "planned" => "A planned free network",
    ),
    blank: r#"{"format": 1, "tool": "network", "angle_unit": "deg", "points": [{"role": "fixed", "id": "A"}], "observations": [{}, {}, {}],
        "monte_carlo": {"trials": 5000, "seed": 1}}"#,
    form,
    simulates: true,
    documents: &[],
};

fn uncertainties(form: &Form) -> Vec<AnyView> {
    let common = form.at("uncertainties");
    vec![
        row(vec![
            common.text("direction", "Direction", "2 arcsec"),
            common.text("zenith", "Zenith angle", "3 arcsec"),
            common.text("distance", "Distance", "2 mm + 2 ppm"),
        ]),
        row(vec![
            common.text("angle", "Angle", "3 arcsec"),
            common.text("azimuth", "Azimuth", "5 arcsec"),
            common.text("coordinate", "Coordinate", "10 mm"),
        ]),
        row(vec![
            common.text("height_difference", "Height difference", "1 mm"),
            common.text("vector", "Vector, E or N", "5 mm"),
        ]),
        row(vec![
            common.text("centring", "Centring", "none"),
            common.text("setup_height", "Instrument or target height", "none"),
        ]),
        hint("For observations with no u of their own. Fill in only the kinds that you have."),
        form.check("scale_by_residuals", "Scale the results by the residuals"),
    ]
}

fn form(form: Form) -> Vec<AnyView> {
    let points = vec![
        form.table(&POINTS),
        hint(
            "List the known points, as fixed. New ones need no row: their start coordinates are found for you.",
        ),
        form.select(
            "datum",
            "Datum",
            &[
                ("points", "By the points' roles"),
                ("free", "Free network, over all points"),
            ],
        ),
    ];
    let observations = vec![
        form.table(&OBSERVATIONS),
        hint(
            "Drop a spreadsheet of sightings, a Leica GSI file or a GNU Gama file here. With no values at all, the \
             network is a plan.",
        ),
        row(vec![
            form.select("angle_unit", "Bare angles", ANGLE_UNITS),
            form.text("refraction", "Refraction k, with curvature", "not applied"),
        ]),
    ];
    vec![
        group("Points", points),
        group("Observations", observations),
        group("Standard uncertainties", uncertainties(&form)),
    ]
}
