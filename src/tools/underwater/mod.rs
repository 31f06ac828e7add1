use super::{ToolPage, examples};
use crate::form::{ANGLE_UNITS, Form};
use crate::widgets::{group, hint, row};
use leptos::prelude::*;
use sigmafix_engine::tools::underwater::{NOISE, READINGS};

pub static PAGE: ToolPage = ToolPage {
    short_name: "Underwater",
    question: "Does this sonar meet its specification?",
    summary: "Reference positions from a pool rig, a test plan, and a verdict on the readings.",
    sketch: r#"<path d="M6 12q7-6 14 0t14 0 14 0 14 0 14 0 14 0 14 0M6 60h108M48 26q4 7 0 14M60 26q6 10 0 20"/><path class="accent" d="M24 6v12l12 10"/><path class="solid" d="m98 49 6 11H92z"/>"#,
    examples: examples!("underwater":
        "pool" => "The paper's pool rig",
        "sonar-test" => "A sonar's readings, compared",
    ),
    blank: r#"{"format": 1, "tool": "underwater", "angle_unit": "deg", "monte_carlo": {"digits": 2, "seed": 1}}"#,
    form,
    simulates: true,
    documents: &[],
};

fn errors(form: &Form) -> Vec<AnyView> {
    let lengths = [
        ("x", "x"),
        ("y", "y"),
        ("z", "z"),
        ("arm", "Arm"),
        ("sonar_offset", "Sonar offset"),
    ]
    .map(|(input, label)| (input, label, "0.05 mm"));
    let angles = [("heading", "Heading"), ("tilt", "Tilt"), ("roll", "Roll")]
        .map(|(input, label)| (input, label, "0.1 deg"));
    lengths
        .into_iter()
        .chain(angles)
        .map(|(input, label, size)| form.errors(&format!("inputs/{input}/errors"), label, size))
        .collect()
}

fn sweep(form: &Form) -> Vec<AnyView> {
    let steps = |angle: Form, label: &'static str| {
        row(vec![
            angle.text("from", label, "0 deg"),
            angle.text("to", "To", "90 deg"),
            angle.text("step", "Step", "5 deg"),
        ])
    };
    vec![
        steps(form.at("sweep/heading"), "Heading from"),
        steps(form.at("sweep/tilt"), "Tilt from"),
    ]
}

fn sonar(form: &Form) -> Vec<AnyView> {
    let sonar = form.at("sonar");
    vec![
        hint("Save the test plan under The sweep, fill in its sonar columns, and drop it here."),
        form.table(&READINGS),
        row(vec![
            sonar.text("range_limit", "Limit on range", "2 cm + 0.5 %"),
            sonar.text("direction_limit", "Limit on direction", "1 deg"),
        ]),
        sonar.text("range_u", "The sonar's own u of a range, for En", "1 cm"),
    ]
}

fn form(form: Form) -> Vec<AnyView> {
    let value = |input: &str, label: &'static str, hint: &'static str| {
        form.text(&format!("inputs/{input}/value"), label, hint)
    };
    let rig = vec![
        row(vec![
            value("x", "Transponder x", "10 m"),
            value("y", "y", "0 m"),
            value("z", "z, downwards", "2 m"),
        ]),
        row(vec![
            value("arm", "Arm", "1.1 m"),
            value("sonar_offset", "Sonar beyond its end", "0 m"),
        ]),
        row(vec![
            value("heading", "Heading", "31 deg"),
            value("tilt", "Tilt", "45 deg"),
            value("roll", "Roll", "0 deg"),
        ]),
        form.select("angle_unit", "Bare angles", ANGLE_UNITS),
    ];
    vec![
        group("The rig", rig),
        form.folded("Test a sonar", "readings sonar", sonar),
        form.folded("Sweep", "sweep inputs", sweep),
        group("Errors", errors(&form)),
        group("Noise instruments", vec![form.table(&NOISE)]),
        form.folded("Simulate a longer range", "simulated_range", |form| {
            let own = form.at("simulated_range");
            vec![row(vec![
                own.text("distance", "Distance", "1 km"),
                own.text("source_level_db", "Level (dB)", "190"),
                own.text("absorption_db_per_m", "Loss (dB/m)", "0.01"),
            ])]
        }),
    ]
}
