//! Where a camera's estimates do not hold, and what its study has to no effect.

use super::fields::STUDY;
use super::model::Camera;
use crate::diagnostic::{Code, Warning};
use crate::quantity::rounding;
use crate::study::field::Spec;
use crate::study::{COMMON, Node, entries};

pub fn of(study: &Node, camera: &Camera) -> Vec<Warning> {
    let warnings = [
        nothing_resolved(camera),
        no_edge(camera),
        beyond_nyquist(camera),
        unused(study, &COMMON.coverage),
        unused(study, &COMMON.coverage_factor),
        unused(study, &COMMON.monte_carlo),
    ];
    warnings.into_iter().flatten().collect()
}

fn nothing_resolved(camera: &Camera) -> Option<Warning> {
    camera.cutoff_frequency().is_none().then(|| {
        Warning::at(
            Code::NotResolved,
            STUDY.contrast.pointer(""),
            "The threshold contrast is 1 or more, so nothing is resolved. Raise the contrast or \
             the signal-to-noise ratio.",
        )
    })
}

fn no_edge(camera: &Camera) -> Option<Warning> {
    (camera.levels() < 1.0).then(|| {
        Warning::at(
            Code::NotResolved,
            STUDY.signal_to_noise.pointer(""),
            "The signal is below its threshold, so a pixel holds less than one level and no edge \
             is detected.",
        )
    })
}

fn beyond_nyquist(camera: &Camera) -> Option<Warning> {
    let cutoff = camera.cutoff_frequency()?;
    let nyquist = camera.nyquist_frequency();
    if cutoff <= nyquist {
        return None;
    }

    let message = format!(
        "The cut-off of {} lines/mm is beyond the Nyquist limit of these pixels, {} lines/mm. \
         Finer detail is aliased, so take two pixels, {}, as the finest period on the sensor.",
        rounding::significant(cutoff / 1e3, 3),
        rounding::significant(nyquist / 1e3, 3),
        rounding::length(nyquist.recip())
    );
    let path = STUDY.pixel.pointer("");
    Some(Warning::at(Code::BeyondNyquist, path, message))
}

fn unused(study: &Node, field: &Spec) -> Option<Warning> {
    let message = "This has no effect: a camera's estimates are limits of resolution, not \
                   uncertainties. Remove it.";
    entries::unused(&study.at(field), true, message)
}
