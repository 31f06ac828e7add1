//! The three documents of a calibration: record of observations, protocol and certificate.

use super::{Edm, RECORD};
use crate::report::{Block, Report, Section, Tone, inputs};
use crate::study::edit::as_text;
use crate::tools::{Analysis, Context};

const NO_ACCREDITATION: &str = "This document claims no accreditation. Its results hold for this instrument and \
                                reflector at the time of measurement, and rest on the data as entered.";

impl Edm {
    fn identification(&self, context: &Context) -> Section {
        let calibration = &self.calibration;
        let entered = |field: &str| {
            Some(as_text(&context.study["record"][field]))
                .filter(|text| !text.trim().is_empty())
                .unwrap_or("not stated".into())
        };
        let mut facts: Vec<(&str, String)> = RECORD
            .iter()
            .map(|&(field, label)| (label, entered(field)))
            .collect();
        let (site, basis) = (
            if calibration.in_field {
                "Field"
            } else {
                "Laboratory"
            },
            if calibration.has_references {
                "against"
            } else {
                "without"
            },
        );
        let readings: usize = calibration
            .lines
            .iter()
            .map(|line| line.readings.len())
            .sum();
        let applied = |applied: bool| if applied { "applied" } else { "not applied" }.to_string();
        facts.extend([
            ("Procedure", format!("{site}, {basis} reference lengths")),
            (
                "Observations",
                format!("{readings} readings on {} lines", calibration.lines.len()),
            ),
            ("Air correction", applied(calibration.applies_air)),
            ("Slope reduction", applied(calibration.applies_slope)),
        ]);
        facts.extend(
            (calibration.left_out > 0).then(|| ("Rows left out", calibration.left_out.to_string())),
        );
        let title = Some(&context.settings.title).filter(|title| !title.is_empty());
        Section::new(
            "identification",
            title.map_or("Instrument and procedure", String::as_str),
            vec![Block::facts(facts)],
        )
    }

    pub(super) fn own_document(&self, id: &str, context: &Context) -> Option<Report> {
        let warnings = || {
            self.warnings()
                .into_iter()
                .chain(context.run.iter().flat_map(|run| run.warnings()))
                .map(|warning| Block::Note(Tone::Warning, warning.message))
        };
        let entered = || {
            let mut study = context.study.clone();
            crate::study::edit::set(&mut study, "/record", serde_json::Value::Null);
            Section {
                title: "As entered".into(),
                ..inputs::section(
                    &study,
                    <super::fields::StudyFields as crate::study::field::Record>::FIELDS,
                )
            }
        };
        let (title, body, signers) = match id {
            "record" => ("Record of observations", vec![entered()], &["Observer"][..]),
            "protocol" => {
                let mut sections = self.report(context);
                sections.retain(|section| !["readings", "gain"].contains(&section.id.as_str()));
                sections[0].blocks.extend(warnings());
                sections.push(entered());
                (
                    "Calibration protocol",
                    sections,
                    &["Calculated by", "Checked by"][..],
                )
            }
            "certificate" => {
                let result = Section::new(
                    "answer",
                    "Result",
                    self.conclusion(context)
                        .into_iter()
                        .chain(warnings())
                        .collect(),
                );
                let constant = self.estimate(0, context);
                let verdict = crate::report::scalar::Scalar::new(
                    "the constant",
                    &constant,
                    crate::quantity::Unit::known("mm"),
                )
                .verdict();
                let doubt =
                    verdict.filter(|verdict| matches!(verdict, Block::Note(Tone::Warning, _)));
                let lines = Section::new(
                    "corrections",
                    "Lines",
                    doubt
                        .into_iter()
                        .chain([self.line_table(context)])
                        .collect(),
                );
                (
                    "Calibration certificate",
                    vec![result, lines],
                    &["Operator", "Approved by", "Date of issue"][..],
                )
            }
            _ => return None,
        };
        let closing = vec![
            Block::Text(NO_ACCREDITATION.into()),
            Block::Signatures(signers.iter().map(|&signer| signer.into()).collect()),
        ];
        Some(Report {
            title: title.into(),
            sections: [
                vec![self.identification(context)],
                body,
                vec![Section::new("signatures", "Declaration", closing)],
            ]
            .concat(),
        })
    }
}
