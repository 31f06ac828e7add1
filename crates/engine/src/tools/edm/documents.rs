//! The three documents of a calibration: record of observations, protocol and certificate.

use super::calibration::Calibration;
use super::fields::{RecordFields, STUDY, StudyFields};
use super::report::{GAIN_SECTION, READINGS_SECTION};
use super::solved::Edm;
use super::{conclusion, report, tables, warnings};
use crate::diagnostic::Code;
use crate::report::{ANSWER_SECTION, Block, Report, Section, Tone, inputs};
use crate::study::edit::{as_text, set};
use crate::study::field::{Choices, Record, Spec};
use crate::tools::analysis::Context;
use serde_json::Value;

const NO_ACCREDITATION: &str = "This document claims no accreditation. Its results hold for this \
                                instrument and reflector at the time of measurement, and rest on \
                                the data as entered.";

/// What sets one document apart. All open with the identification and close with the declaration.
struct Document {
    title: &'static str,
    body: Vec<Section>,
    signers: &'static [&'static str],
}

pub fn document(edm: &Edm, id: &str, context: &Context) -> Option<Report> {
    let document = match id {
        "record" => record(edm, context),
        "protocol" => protocol(edm, context),
        "certificate" => certificate(edm, context),
        _ => return None,
    };

    let mut sections = vec![identification(&edm.calibration, context)];
    sections.extend(document.body);
    sections.push(declaration(document.signers));
    Some(Report {
        title: document.title.into(),
        sections,
        ..Report::default()
    })
}

/// It states no result, so its only warnings are of reductions that the readings lack.
fn record(edm: &Edm, context: &Context) -> Document {
    let mut observations = as_entered(context.study);
    for warning in warnings::of(edm) {
        if warning.code == Code::NotReduced {
            observations
                .blocks
                .push(Block::Note(Tone::Warning, warning.message));
        }
    }

    Document {
        title: "Record of observations",
        body: vec![observations],
        signers: &["Observer"],
    }
}

fn protocol(edm: &Edm, context: &Context) -> Document {
    let mut body = report::sections(edm, context);
    body.retain(|section| section.id != READINGS_SECTION && section.id != GAIN_SECTION);
    let answer = &mut body[0];
    answer.blocks.extend(warning_notes(edm, context));
    body.push(as_entered(context.study));

    Document {
        title: "Calibration protocol",
        body,
        signers: &["Calculated by", "Checked by"],
    }
}

fn certificate(edm: &Edm, context: &Context) -> Document {
    let constant = edm.constant_estimate(context);
    let mut result = conclusion::blocks(edm, &constant);
    result.extend(warning_notes(edm, context));

    // Monte Carlo's verdict appears only if it casts doubt on the interval.
    let mut lines = Vec::new();
    if let Some(doubt @ Block::Note(Tone::Warning, _)) = conclusion::scalar(&constant).verdict() {
        lines.push(doubt);
    }
    lines.push(tables::corrections(edm, context));

    Document {
        title: "Calibration certificate",
        body: vec![
            Section::new(ANSWER_SECTION, "Result", result),
            Section::new("corrections", "Lines", lines),
        ],
        signers: &["Operator", "Approved by", "Date of issue"],
    }
}

fn identification(calibration: &Calibration, context: &Context) -> Section {
    let record = STUDY.record.of(context.study);
    let mut facts = Vec::new();
    for field in RecordFields::FIELDS {
        facts.push((field.label, stated(field, record)));
    }

    facts.extend([
        ("Procedure", procedure(calibration)),
        ("Observations", observations(calibration)),
        ("Air correction", applied_or_not(calibration.applies_air)),
        ("Slope reduction", applied_or_not(calibration.applies_slope)),
    ]);
    if calibration.rows_left_out > 0 {
        facts.push(("Rows left out", calibration.rows_left_out.to_string()));
    }

    let title = match context.settings.title.as_str() {
        "" => "Instrument and procedure",
        title => title,
    };
    Section::new("identification", title, vec![Block::facts(facts)])
}

fn stated(field: &Spec, record: &Value) -> String {
    let text = as_text(field.of(record));
    if text.trim().is_empty() {
        "not stated".into()
    } else {
        text
    }
}

fn procedure(calibration: &Calibration) -> String {
    let site = calibration.site.choice().label;
    if calibration.has_references {
        format!("{site}, against reference lengths")
    } else {
        format!("{site}, without reference lengths")
    }
}

fn observations(calibration: &Calibration) -> String {
    let lines = &calibration.lines;
    let readings: usize = lines.iter().map(|line| line.readings.len()).sum();
    format!("{readings} readings on {} lines", lines.len())
}

fn applied_or_not(is_applied: bool) -> String {
    String::from(if is_applied { "applied" } else { "not applied" })
}

/// The calibration's warnings, and then Monte Carlo's.
fn warning_notes(edm: &Edm, context: &Context) -> Vec<Block> {
    let mut warnings = warnings::of(edm);
    if let Some(run) = context.run {
        warnings.extend(run.warnings());
    }

    warnings
        .into_iter()
        .map(|warning| Block::Note(Tone::Warning, warning.message))
        .collect()
}

/// The inputs, less the record that the identification already shows.
fn as_entered(study: &Value) -> Section {
    let mut study = study.clone();
    set(&mut study, &STUDY.record.pointer(""), Value::Null);
    Section {
        title: "As entered".into(),
        ..inputs::section(&study, StudyFields::FIELDS)
    }
}

fn declaration(signers: &[&str]) -> Section {
    let signatures = signers.iter().map(|&signer| signer.into()).collect();
    let blocks = vec![
        Block::Text(NO_ACCREDITATION.into()),
        Block::Signatures(signatures),
    ];
    Section::new("signatures", "Declaration", blocks)
}
