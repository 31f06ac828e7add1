//! The part of the report that judges the sonar's readings.

use super::bench::Underwater;
use super::sonar::{Comparison, Finding, overall};
use crate::plot::{Figure, Ink, Point, Projection, extent, xy};
use crate::quantity::rounding;
use crate::report::{Block, Cell, Tone, View};

const DECISION_RULE: &str = "Decision rule: simple acceptance; each error must lie within its \
                             limit. A pose is undecided where the reference is too uncertain to \
                             tell.";

const HEADINGS: [&str; 10] = [
    "Heading (°)",
    "Tilt (°)",
    "Roll (°)",
    "Reference range (m)",
    "Range error (mm)",
    "Direction error (°)",
    "En",
    "Finding",
    "Rig's u of range (mm)",
    "Rig's u of direction (°)",
];

impl Underwater {
    /// `None` if there are no readings.
    pub(super) fn sonar_verdict(&self) -> Option<Block> {
        if self.comparisons.is_empty() {
            return None;
        }

        let unjudged = self.count_findings(Finding::NotJudged);
        let judged = self.comparisons.len() - unjudged;
        let (tone, finding) = match overall(&self.comparisons) {
            Finding::NotJudged => {
                let text =
                    "No verdict on the sonar: give a limit that its readings can be held to.";
                return Some(Block::Note(Tone::Neutral, text.into()));
            }
            Finding::Passes => (
                Tone::Good,
                format!("The sonar passes at all {judged} poses."),
            ),
            Finding::Undecided => {
                let passed = self.count_findings(Finding::Passes);
                let text = format!(
                    "No verdict on the sonar: it is within its limits at {passed} of {judged} \
                     poses, and shown to be outside them at none."
                );
                (Tone::Neutral, text)
            }
            Finding::Fails => {
                let failed = self.count_findings(Finding::Fails);
                let text = format!("The sonar fails at {failed} of {judged} poses.");
                (Tone::Warning, text)
            }
        };

        let mut sentences = vec![finding];
        sentences.extend(self.what_is_undecided());
        sentences.push(DECISION_RULE.into());
        sentences.extend(self.what_is_not_judged());
        Some(Block::Note(tone, sentences.join(" ")))
    }

    fn what_is_undecided(&self) -> Option<String> {
        let undecided = self.count_findings(Finding::Undecided);
        (undecided > 0).then(|| format!("Undecided: {undecided}, marked in the table of poses."))
    }

    fn what_is_not_judged(&self) -> Option<String> {
        let unjudged = self.count_findings(Finding::NotJudged);
        let undirected = self.count_readings(|reading| reading.direction_error.is_none());

        if unjudged > 0 {
            Some(format!(
                "Not judged at all: {unjudged} more (singular, or no direction). Give a limit \
                 on the range."
            ))
        } else if undirected > 0 && self.rig.sonar.direction_limit.is_some() {
            Some(format!(
                "The direction is not judged at {undirected} (singular, or no direction)."
            ))
        } else {
            None
        }
    }

    pub(super) fn sonar_blocks(&self, view: &View) -> Vec<Block> {
        let readings = &self.comparisons;
        if readings.is_empty() {
            return Vec::new();
        }

        let table = view.table("sonar", "Each pose", &HEADINGS, readings.len(), &|row| {
            reading_row(&readings[row])
        });
        vec![
            self.range_chart().into(),
            self.direction_chart().into(),
            table,
        ]
    }

    fn range_chart(&self) -> Figure {
        let axes = ["Reading", "Sonar less reference (mm)"];
        let mut figure = Figure::new("range-errors", "Range error", Projection::Chart, &axes);

        if let Some(limit) = self.rig.sonar.range_limit {
            let upper = self.series(&|reading| Some(1e3 * limit.at(reading.reference.range)));
            let lower = self.series(&|reading| Some(-1e3 * limit.at(reading.reference.range)));
            figure
                .lines(Ink::Third, 1.5, vec![upper, lower])
                .dashed()
                .named("Limit");
        }
        let errors = self.series(&|reading| Some(1e3 * reading.range_error));
        figure.dots(Ink::Accent, errors).named("Error");

        let beyond = self.count_readings(|reading| reading.en.is_some_and(|en| en.abs() > 1.0));
        let basis = if self.rig.sonar.range_u.is_some() {
            "the reference's and the sonar's"
        } else {
            "the reference's alone"
        };
        figure.small().captioned(format!(
            "|En| exceeds 1 at {beyond} of {} poses; the uncertainty in it is {basis}, with k = 2.",
            self.comparisons.len()
        ))
    }

    fn direction_chart(&self) -> Figure {
        let mut figure = Figure::new(
            "direction-errors",
            "Direction error",
            Projection::Chart,
            &["Reading", "Angle from the reference (°)"],
        );

        if let Some(limit) = self.rig.sonar.direction_limit {
            figure
                .guide(Ink::Third, 1, limit.to_degrees())
                .named("Limit");
        }
        let errors = self.series(&direction_error_in_degrees);
        figure.dots(Ink::Accent, errors).named("Error");

        let (_, most) = extent(
            self.comparisons
                .iter()
                .filter_map(direction_error_in_degrees),
        );
        let largest = rounding::decimals(most.max(0.0), 2);
        figure
            .small()
            .captioned(format!("The largest is {largest}°."))
    }

    /// A value against the number of each reading that has one.
    fn series(&self, value: &dyn Fn(&Comparison) -> Option<f64>) -> Vec<Point> {
        let readings = self.comparisons.iter().enumerate();
        readings
            .filter_map(|(index, reading)| Some(xy(index as f64 + 1.0, value(reading)?)))
            .collect()
    }

    fn count_findings(&self, finding: Finding) -> usize {
        let readings = self.comparisons.iter();
        readings
            .filter(|reading| reading.finding() == finding)
            .count()
    }

    fn count_readings(&self, counts: fn(&Comparison) -> bool) -> usize {
        self.comparisons
            .iter()
            .filter(|reading| counts(reading))
            .count()
    }
}

fn reading_row(reading: &Comparison) -> Vec<Cell> {
    let attitude = reading.reference.attitude;
    let direction_error = direction_error_in_degrees(reading);
    vec![
        Cell::decimals(attitude.heading.to_degrees(), 1),
        Cell::decimals(attitude.tilt.to_degrees(), 1),
        Cell::decimals(attitude.roll.to_degrees(), 1),
        Cell::decimals(reading.reference.range, 4),
        Cell::decimals(1e3 * reading.range_error, 1),
        Cell::or_blank(direction_error, two_decimals),
        Cell::or_blank(reading.en, two_decimals),
        finding_cell(reading.finding()),
        Cell::decimals(1e3 * reading.reference.range_u, 1),
        Cell::or_blank(reading.direction_u.map(f64::to_degrees), two_decimals),
    ]
}

fn finding_cell(finding: Finding) -> Cell {
    match finding {
        Finding::Undecided => Cell::text("undecided"),
        _ => Cell::flag_if(finding == Finding::Fails, "outside the limit"),
    }
}

fn two_decimals(value: f64) -> Cell {
    Cell::decimals(value, 2)
}

fn direction_error_in_degrees(reading: &Comparison) -> Option<f64> {
    reading.direction_error.map(f64::to_degrees)
}
