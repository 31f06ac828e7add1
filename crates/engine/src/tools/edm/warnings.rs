//! What a surveyor must know before signing a calibration.

use super::calibration::{Calibration, Line};
use super::causes::{self, Cause};
use super::fields::{AIR, LINE, STUDY};
use super::solved::Edm;
use crate::diagnostic::{Code, Warning, name_list};
use crate::quantity::rounding;

/// A correction of more metres than this points to a wrong unit or row.
const FAR_OFF: f64 = 0.2;

pub fn of(edm: &Edm) -> Vec<Warning> {
    let calibration = &edm.calibration;
    let causes = [edm.causes_of_failure(), edm.causes_of_scale()].concat();
    let warnings = [
        incomplete_budgets(calibration),
        no_scatter(edm),
        unreduced_baseline(calibration),
        sloping_in_laboratory(calibration),
        sloping_in_field(edm, &causes),
        unknown_slopes(calibration, &causes),
        unapplied_air(&causes),
        unused_heights(calibration),
        suspect_readings(edm),
        suspect_lines(edm),
        scale_error(edm),
        far_from_reference(calibration),
    ];

    let mut all = calibration.entry_warnings.clone();
    all.extend(warnings.into_iter().flatten());
    all
}

/// The lines that a warning is about.
struct Concerned<'a> {
    /// As a list in a sentence.
    names: String,
    first_row: &'a str,
    is_every_line: bool,
}

impl<'a> Concerned<'a> {
    /// `None` if no line is concerned. `is_concerned` gets each line with its index.
    fn find(
        calibration: &'a Calibration,
        is_concerned: &dyn Fn(usize, &Line) -> bool,
    ) -> Option<Self> {
        let mut names = Vec::new();
        let mut first_row = None;
        for (index, line) in calibration.lines.iter().enumerate() {
            if is_concerned(index, line) {
                names.push(line.name.as_str());
                first_row.get_or_insert(line.path());
            }
        }

        Some(Self {
            first_row: first_row?,
            names: name_list(&names),
            is_every_line: names.len() == calibration.lines.len(),
        })
    }

    /// Says on which lines a budget's `term` is lacking, unless it is on all.
    fn lacking(&self, term: &str) -> String {
        if self.is_every_line {
            term.into()
        } else {
            format!("{term} on {}", self.names)
        }
    }
}

/// The terms that the budgets lack.
#[derive(Default)]
struct Gaps {
    terms: Vec<String>,
    /// Where the first of them can be given.
    path: Option<String>,
}

impl Gaps {
    fn of(calibration: &Calibration) -> Self {
        let mut gaps = Self::default();
        if let Some(lines) = Concerned::find(calibration, &|_, line| line.readings.len() == 1) {
            let path = LINE.readings.pointer(lines.first_row);
            gaps.add(lines.lacking("the scatter (only one reading)"), path);
        }
        if let Some(lines) =
            Concerned::find(calibration, &|_, line| line.reference_errors.is_empty())
        {
            let path = STUDY.reference_error.pointer("");
            gaps.add(lines.lacking("the error of the reference"), path);
        }
        if calibration.is_in_field()
            && let Some(lines) =
                Concerned::find(calibration, &|_, line| line.height_difference().is_none())
        {
            let path = LINE.height_difference.pointer(lines.first_row);
            gaps.add(lines.lacking("the height difference"), path);
        }

        if calibration.resolution.is_none() {
            gaps.add("the resolution".into(), STUDY.resolution.pointer(""));
        }
        if calibration.is_in_field() && calibration.weather_errors.is_none() {
            let path = AIR.temperature_error.pointer(&STUDY.air.pointer(""));
            gaps.add("the errors of the weather".into(), path);
        }
        gaps
    }

    fn add(&mut self, term: String, path: String) {
        self.terms.push(term);
        self.path.get_or_insert(path);
    }
}

fn incomplete_budgets(calibration: &Calibration) -> Option<Warning> {
    if !calibration.has_references {
        return None;
    }

    let gaps = Gaps::of(calibration);
    let path = gaps.path?;
    let message = format!(
        "Not given, and so lacking in the budgets: {}.",
        gaps.terms.join("; ")
    );
    Some(Warning::at(Code::IncompleteBudget, path, message))
}

fn no_scatter(edm: &Edm) -> Option<Warning> {
    if let Some(baseline) = edm.baseline()
        && baseline.closes_too_well(&edm.calibration)
    {
        return Some(Warning::at(
            Code::NoSpread,
            STUDY.lines.pointer(""),
            "The lines close better than their resolution allows, so their residuals give no \
             uncertainty. It rests on the σ stated under Tests, or else on the resolution alone.",
        ));
    }

    (!edm.has_uncertainty()).then(|| {
        Warning::at(
            Code::NoRedundancy,
            STUDY.lines.pointer(""),
            "With no redundant line, the constant's uncertainty is unknown. Add a pillar, or state \
             the σ of a line under Tests.",
        )
    })
}

fn unreduced_baseline(calibration: &Calibration) -> Option<Warning> {
    if calibration.has_references || calibration.applies_slope || !calibration.is_in_field() {
        return None;
    }

    Some(Warning::at(
        Code::NotReduced,
        STUDY.apply_slope.pointer(""),
        "The distances are not reduced to the horizontal. Unless all pillars lie on one straight \
         line, that biases the constant.",
    ))
}

fn sloping_in_laboratory(calibration: &Calibration) -> Option<Warning> {
    if calibration.is_in_field() || calibration.applies_slope {
        return None;
    }

    let lines = Concerned::find(calibration, &|_, line| line.slopes())?;
    let message = format!(
        "{}: the laboratory procedure leaves the height difference out. If the line slopes, reduce \
         it to the horizontal.",
        lines.names
    );
    Some(Warning::at(Code::NotReduced, lines.first_row, message))
}

/// The field procedure puts slight slopes into the budget. These are not slight, or change a
/// finding.
fn sloping_in_field(edm: &Edm, causes: &[Cause]) -> Option<Warning> {
    let calibration = &edm.calibration;
    let reduced = edm.if_reduced.as_deref()?;
    let hides_failure = edm.failing_as_read().is_empty() && !reduced.failing_as_read().is_empty();
    let matters = causes.contains(&Cause::Slope) || hides_failure || edm.has_notable_slope();
    if !matters || !calibration.is_in_field() || !calibration.has_references {
        return None;
    }

    let mut message = format!(
        "The lines are not reduced to the horizontal, and their slopes lengthen them by up to {}. \
         Reduced, they give a constant of {} mm",
        rounding::length(edm.largest_unapplied_reduction()),
        rounding::decimals(reduced.propagation.constant.value * 1e3, 2)
    );
    if hides_failure {
        message += ", and the instrument fails";
    }
    message += ". If the readings are slope distances, turn on “Reduce to the horizontal”.";
    let path = STUDY.apply_slope.pointer("");
    Some(Warning::at(Code::NotReduced, path, message))
}

fn unknown_slopes(calibration: &Calibration, causes: &[Cause]) -> Option<Warning> {
    if !causes.contains(&Cause::UnknownSlope) || !calibration.has_references {
        return None;
    }

    let lines = Concerned::find(calibration, &|_, line| line.height_difference().is_none())?;
    let message = format!(
        "{}: with no height difference, a slope would count as an error of the instrument. Give \
         ΔH and reduce to the horizontal, or give 0 if the distances are horizontal.",
        lines.names
    );
    let path = LINE.height_difference.pointer(lines.first_row);
    Some(Warning::at(Code::NotReduced, path, message))
}

fn unapplied_air(causes: &[Cause]) -> Option<Warning> {
    causes.contains(&Cause::Air).then(|| {
        Warning::at(
            Code::NotReduced,
            STUDY.apply_air.pointer(""),
            "The air correction is not applied here, and the corrections could come from the air: \
             1 °C or 3.5 hPa makes about 1 ppm. Unless the instrument applied it for the day's \
             weather, turn on “Apply the air correction”.",
        )
    })
}

fn unused_heights(calibration: &Calibration) -> Option<Warning> {
    Some(Warning::at(
        Code::Unused,
        calibration.unused_height.as_deref()?,
        "Heights of instrument and target are used only with the pillars' levels, so here they are \
         not. A stated ΔH must run from instrument to reflector.",
    ))
}

fn suspect_readings(edm: &Edm) -> Option<Warning> {
    let calibration = &edm.calibration;
    let first = calibration
        .lines
        .iter()
        .find_map(|line| Some(&line.readings[edm.suspect_reading(line)?]))?;

    let lines = Concerned::find(calibration, &|_, line| edm.suspect_reading(line).is_some())?;
    let message = format!(
        "{}: a reading stands apart from the others. It is marked in the table of readings, and \
         still used.",
        lines.names
    );
    let path = LINE.readings.pointer(&first.path);
    Some(Warning::at(Code::SuspectObservation, path, message))
}

fn suspect_lines(edm: &Edm) -> Option<Warning> {
    let suspects = edm.suspect_lines();
    let lines = Concerned::find(&edm.calibration, &|index, _| suspects.contains(&index))?;
    let message = format!(
        "{}: the line does not fit the others. Check it; it is still used.",
        lines.names
    );
    Some(Warning::at(
        Code::SuspectObservation,
        lines.first_row,
        message,
    ))
}

fn scale_error(edm: &Edm) -> Option<Warning> {
    let scale = edm.significant_scale()?;
    let mut message = format!(
        "The corrections change with distance by a significant {} ppm, so one constant does not \
         describe them. See the fit.",
        rounding::significant(scale * 1e6, 2)
    );
    if let Some(causes) = causes::sentence(&edm.causes_of_scale()) {
        message = format!("{message} {causes}");
    }
    Some(Warning::at(
        Code::ScaleError,
        STUDY.lines.pointer(""),
        message,
    ))
}

fn far_from_reference(calibration: &Calibration) -> Option<Warning> {
    let lines = Concerned::find(calibration, &|_, line| {
        line.reference.is_some() && line.correction_to_reference().abs() > FAR_OFF
    })?;
    let message = format!(
        "{}: reading and reference differ by over 0.2 m. Check for a wrong unit or row.",
        lines.names
    );
    Some(Warning::at(
        Code::SuspectObservation,
        lines.first_row,
        message,
    ))
}
