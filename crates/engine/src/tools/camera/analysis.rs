//! What a camera study offers to a session.

use super::model::Camera;
use super::result::CameraResult;
use super::warnings;
use crate::diagnostic::{Result, Warning};
use crate::report::Section;
use crate::report::result::to_json;
use crate::study::{Node, Settings};
use crate::tools::{Analysis, Context};
use serde_json::Value;

struct CameraStudy {
    camera: Camera,
    warnings: Vec<Warning>,
}

pub fn analyse(study: &Node, _: &Settings) -> Result<Box<dyn Analysis>> {
    let camera = Camera::new(study)?;
    let warnings = warnings::of(study, &camera);
    Ok(Box::new(CameraStudy { camera, warnings }))
}

impl Analysis for CameraStudy {
    fn warnings(&self) -> Vec<Warning> {
        self.warnings.clone()
    }

    fn result(&self, _: &Context) -> Value {
        to_json(&CameraResult::of(&self.camera))
    }

    fn sections(&self, context: &Context) -> Vec<Section> {
        self.camera.report(context.view)
    }
}
