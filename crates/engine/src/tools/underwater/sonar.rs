//! Testing a sonar: the plan that goes out, and the verdict on the readings that come back.

use super::Underwater;
use crate::plot::{Figure, Ink, Projection, extent, xy};
use crate::quantity::rounding;
use crate::report::export::Format;
use crate::report::{Block, Cell, Tone};
use crate::tools::Context;

impl Underwater {
    /// Every pose at roll 0° and 180°, with empty columns for the sonar's readings. Filled in, it can be imported.
    pub(super) fn test_plan(&self, context: &Context) -> String {
        let poses = [self.swept(0.0), self.swept(std::f64::consts::PI)].concat();
        let headings = [
            "Heading (deg)",
            "Tilt (deg)",
            "Roll (deg)",
            "Reference x (m)",
            "Reference y (m)",
            "Reference z (m)",
            "Reference range (m)",
            "Combined u of the range (m)",
            "Near singular",
            "Sonar x (m)",
            "Sonar y (m)",
            "Sonar z (m)",
        ];
        let table = context
            .view
            .table("plan", "Test plan", &headings, poses.len(), &|at| {
                let pose = &poses[at];
                let angles = [pose.heading, pose.tilt, pose.roll].map(|angle| {
                    Cell::plain(crate::study::edit::snapped(angle.to_degrees(), 1e-6))
                });
                let position = [0, 1, 2].map(|axis| pose.position.map(|position| position[axis]));
                let lengths = position
                    .into_iter()
                    .chain([
                        Some(pose.range),
                        Some(pose.range * pose.relative_combined_u),
                    ])
                    .map(|length| Cell::or_blank(length, |length| Cell::decimals(length, 5)));
                angles
                    .into_iter()
                    .chain(lengths)
                    .chain([Cell::flag_if(pose.singular, "yes")])
                    .collect()
            });
        if let Block::Table(table) = table {
            table.export(Format::Csv)
        } else {
            String::new()
        }
    }

    pub(super) fn sonar_conforms(&self) -> Option<bool> {
        self.comparisons
            .iter()
            .filter_map(|comparison| comparison.conforms)
            .reduce(|a, b| a && b)
    }

    pub(super) fn sonar_verdict(&self) -> Option<Block> {
        self.comparisons.first()?;
        let count = self
            .comparisons
            .iter()
            .filter(|comparison| comparison.conforms.is_some())
            .count();
        let Some(conforms) = self.sonar_conforms() else {
            return Some(Block::Note(
                Tone::Neutral,
                "No verdict on the sonar: give a limit that its readings can be held to.".into(),
            ));
        };
        let outside = self
            .comparisons
            .iter()
            .filter(|comparison| comparison.conforms == Some(false))
            .count();
        let finding = if conforms {
            format!("passes at all {count} poses")
        } else {
            format!("fails at {outside} of {count} poses")
        };
        let undirected = self
            .comparisons
            .iter()
            .filter(|comparison| comparison.direction_error.is_none())
            .count();
        let caveat = if count < self.comparisons.len() {
            format!(
                " Not judged at all: {} more (singular, or range only). Give a limit on the range.",
                self.comparisons.len() - count
            )
        } else if undirected > 0 && self.rig.direction_limit.is_some() {
            format!(" The direction is not judged at {undirected} (singular, or range only).")
        } else {
            String::new()
        };
        Some(Block::verdict(
            conforms,
            format!(
                "The sonar {finding}. Decision rule: simple acceptance; each error must lie within its limit.{caveat}"
            ),
        ))
    }

    pub(super) fn sonar_blocks(&self, context: &Context) -> Vec<Block> {
        let rows = &self.comparisons;
        if rows.is_empty() {
            return Vec::new();
        }
        let mut ranges = Figure::new(
            "range-errors",
            "Range error",
            Projection::Chart,
            &["Reading", "Sonar less reference (mm)"],
        );
        let series = |value: &dyn Fn(usize) -> Option<f64>| {
            (0..rows.len())
                .filter_map(|at| Some(xy(at as f64 + 1.0, value(at)?)))
                .collect::<Vec<_>>()
        };
        if let Some(limit) = self.rig.range_limit {
            ranges
                .lines(
                    Ink::Third,
                    1.5,
                    [1e3, -1e3]
                        .map(|sign| series(&|at| Some(sign * limit.at(rows[at].reference.range))))
                        .to_vec(),
                )
                .dashed()
                .named("Limit");
        }
        ranges
            .dots(Ink::Accent, series(&|at| Some(1e3 * rows[at].range_error)))
            .named("Error");
        let mut directions = Figure::new(
            "direction-errors",
            "Direction error",
            Projection::Chart,
            &["Reading", "Angle from the reference (°)"],
        );
        if let Some(limit) = self.rig.direction_limit {
            directions
                .guide(Ink::Third, 1, limit.to_degrees())
                .named("Limit");
        }
        directions
            .dots(
                Ink::Accent,
                series(&|at| rows[at].direction_error.map(f64::to_degrees)),
            )
            .named("Error");
        let beyond = rows
            .iter()
            .filter(|row| row.en.is_some_and(|en| en.abs() > 1.0))
            .count();
        let basis = if self.rig.sonar_u.is_some() {
            "the reference's and the sonar's"
        } else {
            "the reference's alone"
        };
        let headings = [
            "Heading (°)",
            "Tilt (°)",
            "Roll (°)",
            "Reference range (m)",
            "Range error (mm)",
            "Direction error (°)",
            "En",
            "Finding",
        ];
        let table = context
            .view
            .table("sonar", "Each pose", &headings, rows.len(), &|at| {
                let (row, pose) = (&rows[at], rows[at].reference);
                let mut cells = [pose.heading, pose.tilt, pose.roll]
                    .map(|angle| Cell::decimals(angle.to_degrees(), 1))
                    .to_vec();
                cells.extend([
                    Cell::decimals(pose.range, 4),
                    Cell::decimals(1e3 * row.range_error, 1),
                ]);
                cells.extend(
                    [row.direction_error.map(f64::to_degrees), row.en]
                        .map(|value| Cell::or_blank(value, |value| Cell::decimals(value, 2))),
                );
                cells.push(Cell::flag_if(
                    row.conforms == Some(false),
                    "outside the limit",
                ));
                cells
            });
        let worst = extent(rows.iter().filter_map(|row| row.direction_error))
            .1
            .max(0.0)
            .to_degrees();
        vec![
            ranges
                .small()
                .captioned(format!(
                    "|En| exceeds 1 at {beyond} of {} poses; the uncertainty in it is {basis}, with k = 2.",
                    rows.len()
                ))
                .into(),
            directions.small().captioned(format!("The largest is {}°.", rounding::decimals(worst, 2))).into(),
            table,
        ]
    }
}
