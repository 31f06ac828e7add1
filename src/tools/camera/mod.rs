use super::{ToolPage, examples};
use crate::form::Form;
use crate::widgets::{group, row};
use leptos::prelude::*;

pub static PAGE: ToolPage = ToolPage {
    short_name: "Camera",
    question: "How finely can my camera measure?",
    summary: "Three estimates of the error of a length, from pixel, blur, contrast and noise.",
    sketch: r#"<path d="M12 8h48v48H12zM28 8v48M44 8v48M12 24h48M12 40h48M70 8v48h44"/><path class="accent" d="M70 12c20 0 16 42 42 43M8 50 64 16"/>"#,
    examples: examples!("camera":
        "markin" => "The paper's example",
        "inspection" => "An inspection camera",
    ),
    blank: r#"{"format": 1, "tool": "camera", "detection_probability": 0.95}"#,
    form,
    simulates: false,
    documents: &[],
};

fn form(form: Form) -> Vec<AnyView> {
    let camera = vec![
        row(vec![
            form.text("pixel", "Pixel pitch", "10 um"),
            form.text("blur_radius", "Blur radius of the lens", "5.9 um"),
        ]),
        row(vec![
            form.text("magnification", "Magnification (image ÷ object)", "none"),
            form.text("gamma", "Response exponent γ", "1 (linear)"),
        ]),
    ];
    let signal = vec![
        row(vec![
            form.text("contrast", "Contrast, 0 to 1", "0.5"),
            form.text("signal_to_noise", "Signal-to-noise ratio", "30"),
        ]),
        row(vec![
            form.text("detection_probability", "Detection probability", "0.95"),
            form.text("threshold_signal_to_noise", "or threshold ratio", "2.6"),
        ]),
    ];
    vec![group("Camera", camera), group("Signal", signal)]
}
