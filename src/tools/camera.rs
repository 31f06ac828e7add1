//! The page for a camera's resolution.

use super::tool_page::{ToolPage, examples};
use crate::form::Form;
use crate::widgets::{group, hint};
use leptos::prelude::*;
use sigmafix_engine::tools::camera::fields::STUDY;

pub static PAGE: ToolPage = ToolPage {
    short_name: "Camera",
    question: "How finely can my camera measure?",
    summary: "Three estimates of the error of a length, from pixel, blur, contrast and noise.",
    sketch: concat!(
        r#"<path d="M12 8h48v48H12zM28 8v48M44 8v48M12 24h48M12 40h48M70 8v48h44"/>"#,
        r#"<path class="accent" d="M70 12c20 0 16 42 42 43M8 50 64 16"/>"#,
    ),
    examples: examples!("camera":
        "markin" => "The paper's example",
        "inspection" => "An inspection camera",
    ),
    blank: r#"{"format": 1, "tool": "camera", "detection_probability": 0.95}"#,
    form,
    simulates: false,
    documents: &[],
};

fn form(study: Form) -> Vec<AnyView> {
    let camera = vec![
        study.row(&[&STUDY.pixel, &STUDY.blur_radius]),
        hint(
            "The blur radius is where the image of a point falls to 0.606 of its peak. That is \
             0.425 of its full width at half maximum.",
        ),
        study.row(&[&STUDY.magnification, &STUDY.gamma]),
    ];
    let signal = vec![
        study.row(&[&STUDY.contrast, &STUDY.signal_to_noise]),
        study.row(&[
            &STUDY.detection_probability,
            &STUDY.threshold_signal_to_noise,
        ]),
    ];
    vec![group("Camera", camera), group("Signal", signal)]
}
