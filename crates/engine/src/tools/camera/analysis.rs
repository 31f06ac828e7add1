//! What a camera study offers to a session.

use super::fields::STUDY;
use super::model::Camera;
use super::result::CameraResult;
use crate::diagnostic::{Code, Result, Warning};
use crate::report::Section;
use crate::report::result::to_json;
use crate::study::{Node, Settings};
use crate::tools::{Analysis, Context};
use serde_json::Value;

pub fn analyse(study: &Node, _: &Settings) -> Result<Box<dyn Analysis>> {
    Ok(Box::new(Camera::new(study)?))
}

impl Analysis for Camera {
    fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if self.cutoff_frequency().is_none() {
            warnings.push(Warning::at(
                Code::NotResolved,
                STUDY.contrast.pointer(""),
                "The threshold contrast is 1 or more, so nothing is resolved. Raise the contrast \
                 or the signal-to-noise ratio.",
            ));
        }
        if self.levels() < 1.0 {
            warnings.push(Warning::at(
                Code::NotResolved,
                STUDY.signal_to_noise.pointer(""),
                "The signal is below its threshold, so a pixel holds less than one level and no \
                 edge is detected.",
            ));
        }
        warnings
    }

    fn result(&self, _: &Context) -> Value {
        to_json(&CameraResult::of(self))
    }

    fn sections(&self, context: &Context) -> Vec<Section> {
        self.report(context.view)
    }
}
