//! The answer of a calibration: the constant, what to do with it, and pass or fail.

use super::fields::DecisionRule;
use super::solved::Edm;
use super::{causes, hypotheses};
use crate::diagnostic::name_list;
use crate::quantity::{Spread, Unit, rounding};
use crate::report::scalar::Scalar;
use crate::report::{Block, Tone};
use crate::uncertainty::estimate::Estimate;

pub fn blocks(edm: &Edm, constant: &Estimate) -> Vec<Block> {
    let millimetres = if constant.expanded > 0.0 {
        rounding::matching(constant.value * 1e3, constant.expanded * 1e3)
    } else {
        rounding::decimals(constant.value * 1e3, 2)
    };

    let answer = if edm.has_uncertainty() {
        Scalar::new("Constant", constant, Unit::known("mm")).answer()
    } else {
        let statement = format!("Constant = {millimetres} mm");
        Block::Answer(statement, "(uncertainty unknown)".into())
    };
    vec![
        answer,
        instruction(constant, &millimetres),
        decision(edm, constant),
    ]
}

/// The constant as the sentences of a report name it.
pub fn scalar(constant: &Estimate) -> Scalar<'_> {
    Scalar::new("the constant", constant, Unit::known("mm"))
}

/// `millimetres` is the constant as it is shown.
fn instruction(constant: &Estimate, millimetres: &str) -> Block {
    // The sign is that of the rounded number, so that it agrees with what is shown.
    let is_negative = millimetres.starts_with('−');
    let plus = if is_negative { "" } else { "+" };

    let is_clear_of_zero = constant.value.abs() > constant.expanded;
    let meaning = if !is_clear_of_zero {
        "That is within its uncertainty of zero."
    } else if is_negative {
        "The instrument reads too long."
    } else {
        "The instrument reads too short."
    };
    Block::Answer(
        format!("Add {plus}{millimetres} mm to each reading."),
        meaning.into(),
    )
}

fn decision(edm: &Edm, constant: &Estimate) -> Block {
    let Some(limit) = edm.calibration.specification else {
        let note = "No pass or fail is stated: no maker's limit is given.";
        return Block::Note(Tone::Neutral, note.into());
    };
    let Some(failing) = edm.failing_lines(0.0, constant.coverage) else {
        let note = "No pass or fail is stated: guarded acceptance needs an uncertainty.";
        return Block::Note(Tone::Neutral, note.into());
    };

    let finding = if failing.is_empty() {
        format!(
            "Pass: every line as read is within {}.",
            limit_in_words(limit)
        )
    } else {
        failure(edm, constant, limit, &failing)
    };
    let mut sentences = vec![finding.as_str(), rule(edm.calibration.decision_rule)];

    if !edm.calibration.has_references {
        sentences.push("The scale is not tested.");
    }
    if hypotheses::tests(edm).iter().any(|test| !test.passed) {
        sentences.push("A statistical test, which is apart from this rule, answers no.");
    }
    Block::verdict(failing.is_empty(), sentences.join(" "))
}

fn failure(edm: &Edm, constant: &Estimate, limit: Spread, failing: &[usize]) -> String {
    let lines = &edm.calibration.lines;
    let names: Vec<&str> = failing
        .iter()
        .map(|&line| lines[line].name.as_str())
        .collect();

    let still_failing = edm.failing_lines(constant.value, constant.coverage);
    let outlook = if still_failing.is_some_and(|lines| lines.is_empty()) {
        "With the constant applied it would pass."
    } else {
        "With the constant applied it would still fail."
    };
    let mut sentences = vec![
        format!(
            "Fail: outside {} as read on {}.",
            limit_in_words(limit),
            name_list(&names)
        ),
        outlook.into(),
    ];

    sentences.extend(causes::sentence(&edm.causes_of_failure()));
    if let Some(reduced) = &edm.if_reduced
        && reduced.failing_as_read().is_empty()
    {
        sentences.push("Reduced to the horizontal it would pass.".into());
    }
    sentences.join(" ")
}

fn limit_in_words(limit: Spread) -> String {
    format!(
        "±({} mm + {} ppm)",
        rounding::plain(limit.constant * 1e3),
        rounding::plain(limit.relative * 1e6)
    )
}

fn rule(rule: DecisionRule) -> &'static str {
    match rule {
        DecisionRule::Simple => {
            "Decision rule: simple acceptance; each line's correction must lie within the limit, \
             with no allowance for its uncertainty."
        }
        DecisionRule::Guarded => {
            "Decision rule: guarded acceptance; each line's correction, widened by its expanded \
             uncertainty, must lie within the limit."
        }
    }
}
