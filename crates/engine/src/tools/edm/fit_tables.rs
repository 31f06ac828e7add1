//! The tables of the least-squares fit: its terms, its tests and the sections of the baseline.

use super::baseline::Baseline;
use super::calibration::Ends;
use super::causes;
use super::fit::{Fit, FittedTerm, TermKind};
use super::hypotheses::{self, Hypothesis, Test};
use super::solved::{Edm, Solution};
use super::tables::{millimetre_cell, uncertainty_cell};
use crate::quantity::rounding;
use crate::report::{Block, Cell, Digits, View};

pub fn blocks(edm: &Edm, view: &View) -> Vec<Block> {
    match &edm.solution {
        Solution::Trend(trend) => {
            let mut blocks = vec![terms(&trend.fit, view), scatter(&trend.fit)];
            if let Some(causes) = causes::sentence(&edm.causes_of_scale()) {
                blocks.push(Block::Text(format!("The scale is significant. {causes}")));
            }
            blocks
        }
        Solution::NoTrend(declined) => vec![Block::Text(declined.reason())],
        Solution::Baseline(baseline) => baseline_blocks(edm, baseline, view),
    }
}

fn baseline_blocks(edm: &Edm, baseline: &Baseline, view: &View) -> Vec<Block> {
    let mut blocks = vec![terms(&baseline.fit, view), scatter(&baseline.fit)];

    let tests = hypotheses::tests(edm);
    if !tests.is_empty() {
        blocks.push(test_table(&tests, view));
    }
    if tests.len() < Hypothesis::COUNT {
        let advice = "The other tests need a redundant line, the stated σ and an earlier s; see \
                      Tests among the inputs.";
        blocks.push(Block::Text(advice.into()));
    }

    blocks.push(sections(baseline, &edm.calibration.pillars.list, view));
    blocks
}

fn terms(fit: &Fit, view: &View) -> Block {
    view.table(
        "fit",
        "Fitted terms, each tested at 95 %",
        &["Term", "Value", "u", "Probability by chance", "Finding"],
        fit.terms.len(),
        &|row| term_row(&fit.terms[row]),
    )
}

fn term_row(term: &FittedTerm) -> Vec<Cell> {
    let is_scale = term.kind == TermKind::Scale;
    let unit = if is_scale { "ppm" } else { "mm" };
    let from_si = if is_scale { 1e6 } else { 1e3 };

    let value = match term.u {
        Some(u) => Cell::matching(term.value * from_si, u * from_si),
        None => Cell::decimals(term.value * from_si, 2),
    };
    let finding = if term.significant {
        "significant"
    } else if term.probability.is_some() {
        "not significant"
    } else {
        "not tested"
    };

    vec![
        Cell::Text(format!("{} ({unit})", term.kind.label())),
        value,
        Cell::or_blank(term.u, |u| Cell::digits(u * from_si, 2)),
        Cell::or_blank(term.probability, |p| Cell::number(p, Digits::AtLeast(3))),
        Cell::text(finding),
    ]
}

fn scatter(fit: &Fit) -> Block {
    let s = match fit.s {
        Some(s) => format!("{} mm", rounding::significant(s * 1e3, 3)),
        None => "unknown".into(),
    };
    Block::facts(vec![
        ("Standard deviation s of one line", s),
        ("Degrees of freedom", fit.adjustment.redundancy.to_string()),
    ])
}

fn test_table(tests: &[Test], view: &View) -> Block {
    view.table(
        "tests",
        "Statistical tests at 95 %",
        &[
            "Test",
            "Found (mm)",
            "Passes from (mm)",
            "To (mm)",
            "Answer",
        ],
        tests.len(),
        &|row| test_row(&tests[row]),
    )
}

fn test_row(test: &Test) -> Vec<Cell> {
    let answer = if test.passed {
        Cell::text("yes")
    } else {
        Cell::Flag("no".into())
    };
    vec![
        Cell::text(test.question),
        millimetre_cell(test.statistic),
        millimetre_cell(test.low),
        millimetre_cell(test.high),
        answer,
    ]
}

/// From each pillar to the next.
fn sections(baseline: &Baseline, names: &[String], view: &View) -> Block {
    let order = baseline.pillars_in_order();
    view.table(
        "sections",
        "Sections of the baseline",
        &["From", "To", "Length (m)", "u (mm)"],
        order.len() - 1,
        &|row| section_row(baseline, names, order[row], order[row + 1]),
    )
}

fn section_row(baseline: &Baseline, names: &[String], from: usize, to: usize) -> Vec<Cell> {
    let length = baseline.section(Ends { from, to });
    vec![
        Cell::text(&names[from]),
        Cell::text(&names[to]),
        Cell::decimals(length.value, 4),
        Cell::or_blank(length.u, uncertainty_cell),
    ]
}
