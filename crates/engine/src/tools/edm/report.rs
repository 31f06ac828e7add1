//! The sections of a calibration's report.

use super::budgets::{FieldTerms, Propagation, TYPICAL_ERRORS};
use super::calibration::Calibration;
use super::solved::Edm;
use super::{chart, conclusion, fit_tables, tables};
use crate::quantity::Unit;
use crate::report::scalar::Scalar;
use crate::report::{ANSWER_SECTION, Block, Section, View};
use crate::tools::analysis::Context;
use crate::uncertainty::estimate::Estimate;

pub const GAIN_SECTION: &str = "gain";
pub const READINGS_SECTION: &str = "readings";

const METHOD_WITH_REFERENCES: &[&str] = &[
    "Each line's correction Δ is its reference length less its reduced mean reading (Kolomiets and \
     Podostroets). Its budget has the scatter of the readings, the reference and the resolution, \
     and in the field the weather and any slope left unreduced. The constant R is the mean \
     correction:",
    "$u_R^2 = Σ((Δ_i - R)^2)/(n*(n - 1)) + Σ(u_i^2)/n",
    "The second term is not divided by n again, which is cautious for errors that differ between \
     lines and right for those that they share. Monte Carlo checks the coverage under that same \
     rule. Beyond the paper, constant, scale and cyclic terms are fitted with equal weights and \
     given t tests:",
    "$Δ = c + s*D + a*sin(2*π*D/U) + b*cos(2*π*D/U)",
    "The air correction uses the IAG (1999) group index.",
];

const METHOD_WITHOUT_REFERENCES: &[&str] = &[
    "The pillars stand on one line at unknown positions y. Each line's reduced mean reading x \
     gives one equation of equal weight:",
    "$x_pq + v = abs(y_q - y_p) - δ",
    "The constant δ and its uncertainty follow by least squares. This is the model of the ISO \
     17123-4 full test; no conformity to that standard is claimed. An error of scale cannot be \
     seen without a reference length.",
];

pub fn sections(edm: &Edm, context: &Context) -> Vec<Section> {
    let calibration = &edm.calibration;
    let view = context.view;
    let constant = edm.constant_estimate(context);
    let mut sections = vec![answer(edm, &constant), corrections(edm, context)];

    let fit = fit_tables::blocks(edm, view);
    if calibration.has_references {
        sections.push(line_budgets(edm, context));
        sections.push(Section::new("fit", "Constant, scale and cyclic terms", fit));
        let gain = laboratory_gain(calibration, view).unwrap_or_default();
        sections.push(Section::new(
            GAIN_SECTION,
            "What the laboratory gains",
            gain,
        ));
    } else {
        sections.push(Section::new("fit", "Adjustment and tests", fit));
    }

    let reductions = tables::reductions(calibration, view);
    sections.push(Section::new("reductions", "Reductions", vec![reductions]));
    let readings = tables::readings(edm, view);
    sections.push(Section::new(READINGS_SECTION, "Readings", vec![readings]).folded());

    if edm.has_uncertainty() {
        sections.push(intervals(&constant, view));
    }
    sections.push(Section::method(if calibration.has_references {
        METHOD_WITH_REFERENCES
    } else {
        METHOD_WITHOUT_REFERENCES
    }));
    sections
}

fn answer(edm: &Edm, constant: &Estimate) -> Section {
    let mut blocks = conclusion::blocks(edm, constant);
    blocks.extend(conclusion::scalar(constant).verdict());

    let left_out = edm.calibration.rows_left_out;
    if left_out > 0 {
        blocks.push(Block::Text(format!("Rows left out: {left_out}.")));
    }
    Section::new(ANSWER_SECTION, "Additive constant", blocks)
}

fn corrections(edm: &Edm, context: &Context) -> Section {
    let chart = chart::figure(edm, context.settings.coverage);
    let table = tables::corrections(edm, context);
    Section::new("corrections", "Lines", vec![chart.into(), table])
}

/// On paper, every line's budget; on the screen, the chosen one's.
fn line_budgets(edm: &Edm, context: &Context) -> Section {
    let lines = &edm.calibration.lines;
    let names: Vec<&str> = lines.iter().map(|line| line.name.as_str()).collect();
    let (chosen, control) = context.view.choose("line", "Line", &names, 0);

    let mut blocks = vec![Block::controls([control])];
    for (line, name) in names.iter().enumerate() {
        if context.view.whole || line == chosen {
            let estimate = edm.line_estimate(line, context);
            let scalar = Scalar::new(name, &estimate, Unit::known("mm"));
            blocks.extend(scalar.budget(&format!("line-{}", line + 1), context.view, false));
        }
    }
    Section::new("budget", "Budget of each line", blocks)
}

/// The same readings with and without the terms that only the field has.
fn laboratory_gain(calibration: &Calibration, view: &View) -> Option<Vec<Block>> {
    let weather_errors = calibration.weather_errors.unwrap_or(TYPICAL_ERRORS);
    let field_terms = FieldTerms::new(calibration, Some(weather_errors));
    let field = Propagation::of_lines(calibration, field_terms).ok()?;
    let laboratory = Propagation::of_lines(calibration, FieldTerms::NONE).ok()?;

    let mut text = String::from(
        "The same readings, with and without the terms for weather and height difference.",
    );
    if calibration.weather_errors.is_none() {
        text += " The field is taken as in the paper's example: errors of 0.2 K and 2 hPa.";
    }

    let table = tables::gain(calibration, &field, &laboratory, view);
    Some(vec![Block::Text(text), table])
}

fn intervals(constant: &Estimate, view: &View) -> Section {
    let scalar = conclusion::scalar(constant);
    let mut blocks = scalar.intervals("constant", view);
    blocks.extend(scalar.budget("constant", view, false));
    Section::new("intervals", "The constant's intervals and budget", blocks).folded()
}
