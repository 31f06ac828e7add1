//! The tables of a calibration.

use super::Edm;
use super::budgets::{Propagation, TYPICAL_ERRORS};
use crate::linear::order_by;
use crate::quantity::rounding;
use crate::report::scalar::degrees_of_freedom;
use crate::report::{Block, Cell};
use crate::tools::Context;
use crate::uncertainty::statistics::standard_deviation;

fn millimetres(metres: f64) -> Cell {
    Cell::decimals(metres * 1e3, 2)
}

impl Edm {
    pub(super) fn line_table(&self, context: &Context) -> Block {
        let (calibration, coverage) = (&self.calibration, context.settings.coverage);
        let (corrections, failing) = (
            self.corrections(coverage),
            self.failing_lines(0.0, coverage).unwrap_or_default(),
        );
        let mut headings = vec![
            "Line",
            if calibration.has_references {
                "Reference (m)"
            } else {
                "Adjusted (m)"
            },
            "Reduced mean (m)",
            "Correction (mm)",
        ];
        headings.extend(if calibration.has_references {
            &["u (mm)", "ν", "U (mm)"][..]
        } else {
            &["Residual (mm)"]
        });
        headings.extend(
            calibration
                .specification
                .map(|_| "Limit (mm)")
                .into_iter()
                .chain(["Finding"]),
        );
        context.view.table(
            "lines",
            "Corrections to add to the readings",
            &headings,
            corrections.len(),
            &|at| {
                let own = corrections[at];
                let mut cells = vec![
                    Cell::text(&calibration.lines[at].name),
                    Cell::decimals(own.distance + own.value, 5),
                    Cell::decimals(own.distance, 5),
                    millimetres(own.value),
                ];
                match self.propagation.budgets.get(1 + at) {
                    Some(budget) => cells.extend([
                        Cell::digits(budget.u * 1e3, 2),
                        Cell::NoNumber(degrees_of_freedom(budget.dof)),
                        Cell::or_blank(own.expanded, |size| Cell::digits(size * 1e3, 2)),
                    ]),
                    None => cells.push(millimetres(own.value - self.propagation.budgets[0].value)),
                }
                cells.extend(
                    calibration
                        .specification
                        .map(|limit| millimetres(limit.at(own.distance))),
                );
                let suspect = self
                    .fit
                    .as_ref()
                    .is_ok_and(|fit| fit.suspects.contains(&at));
                cells.push(Cell::flag_if(
                    suspect || failing.contains(&at),
                    if failing.contains(&at) {
                        "outside the limit"
                    } else {
                        "suspect"
                    },
                ));
                cells
            },
        )
    }

    pub(super) fn reduction_table(&self, context: &Context) -> Block {
        let headings = [
            "Line",
            "Readings",
            "Mean (m)",
            "s (mm)",
            "Air (ppm)",
            "Air (mm)",
            "ΔH (m)",
            "Slope (mm)",
            "Reduced (m)",
        ];
        context.view.table(
            "reductions",
            "From the mean reading to the reduced distance",
            &headings,
            self.calibration.lines.len(),
            &|at| {
                let line = &self.calibration.lines[at];
                let (raw, air) = (
                    line.mean_of(|reading| reading.raw),
                    self.calibration
                        .applies_air
                        .then(|| line.mean_of(|reading| reading.air)),
                );
                vec![
                    Cell::text(&line.name),
                    Cell::plain(line.readings.len() as f64),
                    Cell::decimals(raw, 5),
                    Cell::or_blank(
                        (line.readings.len() > 1).then(|| standard_deviation(&line.reduced())),
                        millimetres,
                    ),
                    Cell::or_blank(air, |air| Cell::decimals(air / raw * 1e6, 2)),
                    Cell::or_blank(air, millimetres),
                    Cell::or_blank(line.readings[0].height_difference, |rise| {
                        Cell::decimals(rise, 3)
                    }),
                    Cell::or_blank(
                        self.calibration
                            .applies_slope
                            .then(|| line.mean_of(|reading| reading.slope)),
                        millimetres,
                    ),
                    Cell::decimals(line.distance(), 5),
                ]
            },
        )
    }

    pub(super) fn reading_table(&self, context: &Context) -> Block {
        let lines = &self.calibration.lines;
        let rows: Vec<(usize, usize)> = (0..lines.len())
            .flat_map(|line| (0..lines[line].readings.len()).map(move |at| (line, at)))
            .collect();
        let summaries: Vec<_> = lines
            .iter()
            .map(|line| (line.distance(), self.suspect_reading(line)))
            .collect();
        let headings = [
            "Line",
            "No.",
            "Reading (m)",
            "t (°C)",
            "p (hPa)",
            "Reduced (m)",
            "From the mean (mm)",
            "Finding",
            "",
        ];
        context
            .view
            .table("readings", "Every reading", &headings, rows.len(), &|row| {
                let ((line, at), (mean, suspect)) = (rows[row], summaries[rows[row].0]);
                let (reading, suspect) = (&lines[line].readings[at], suspect == Some(at));
                let has_own_row = lines[line]
                    .readings
                    .iter()
                    .filter(|other| suspect && other.path == reading.path)
                    .count()
                    == 1;
                vec![
                    Cell::text(&lines[line].name),
                    Cell::plain(at as f64 + 1.0),
                    Cell::decimals(reading.raw, 5),
                    Cell::or_blank(reading.weather.map(|weather| weather.celsius), |t| {
                        Cell::decimals(t, 1)
                    }),
                    Cell::or_blank(reading.weather.map(|weather| weather.hectopascals), |p| {
                        Cell::decimals(p, 1)
                    }),
                    Cell::decimals(reading.reduced(), 5),
                    millimetres(reading.reduced() - mean),
                    Cell::flag_if(suspect, "suspect"),
                    if has_own_row {
                        Cell::leave_out(&reading.path, false)
                    } else {
                        Cell::text("")
                    },
                ]
            })
    }

    pub(super) fn fit_blocks(&self, context: &Context) -> Vec<Block> {
        let fit = match &self.fit {
            Ok(fit) => fit,
            Err(reason) => return vec![Block::Text(reason.clone())],
        };
        let table = context.view.table(
            "fit",
            "Fitted terms, each tested at 95 %",
            &["Term", "Value", "u", "Probability by chance", "Finding"],
            fit.terms.len(),
            &|at| {
                let (term, (unit, scale)) = (
                    fit.terms[at],
                    if at == 1 { ("ppm", 1e6) } else { ("mm", 1e3) },
                );
                vec![
                    Cell::Text(format!("{} ({unit})", term.name)),
                    term.u.map_or(Cell::decimals(term.value * scale, 2), |u| {
                        Cell::matching(term.value * scale, u * scale)
                    }),
                    Cell::or_blank(term.u, |u| Cell::digits(u * scale, 2)),
                    Cell::or_blank(term.probability, |p| {
                        if p < 0.001 {
                            Cell::NoNumber("< 0.001".into())
                        } else {
                            Cell::decimals(p, 3)
                        }
                    }),
                    Cell::text(if term.significant {
                        "significant"
                    } else if term.probability.is_some() {
                        "not significant"
                    } else {
                        "not tested"
                    }),
                ]
            },
        );
        let s = fit.s.map_or("unknown".into(), |s| {
            format!("{} mm", rounding::significant(s * 1e3, 3))
        });
        vec![
            table,
            Block::facts(vec![
                ("Standard deviation s of one line", s),
                ("Degrees of freedom", fit.adjustment.redundancy.to_string()),
            ]),
        ]
    }

    pub(super) fn baseline_tables(&self, context: &Context) -> Vec<Block> {
        let (Ok(fit), names, tests) = (&self.fit, &self.calibration.pillars.list, self.tests())
        else {
            return Vec::new();
        };
        let order = order_by(names.len(), &|pillar| {
            fit.adjustment.values.as_ref()[1 + pillar]
        });
        let sections = context.view.table(
            "sections",
            "Sections of the baseline",
            &["From", "To", "Length (m)", "u (mm)"],
            names.len() - 1,
            &|at| {
                let (length, u) = fit.estimate(&super::fit::linear(vec![
                    (1 + order[at], -1.0),
                    (1 + order[at + 1], 1.0),
                ]));
                vec![
                    Cell::text(&names[order[at]]),
                    Cell::text(&names[order[at + 1]]),
                    Cell::decimals(length, 4),
                    Cell::or_blank(u, |u| Cell::digits(u * 1e3, 2)),
                ]
            },
        );
        let headings = [
            "Test",
            "Found (mm)",
            "Passes from (mm)",
            "To (mm)",
            "Answer",
        ];
        let table = context.view.table(
            "tests",
            "Statistical tests at 95 %",
            &headings,
            tests.len(),
            &|at| {
                let (test, answer) = (
                    &tests[at],
                    if tests[at].passed {
                        Cell::text("yes")
                    } else {
                        Cell::Flag("no".into())
                    },
                );
                vec![
                    Cell::text(test.question),
                    millimetres(test.statistic),
                    millimetres(test.low),
                    millimetres(test.high),
                    answer,
                ]
            },
        );
        let advice = (tests.len() < 3).then(|| {
            Block::Text(
                "The other tests need a redundant line, the stated σ and an earlier s; see Tests among the inputs."
                    .into(),
            )
        });
        (!tests.is_empty())
            .then_some(table)
            .into_iter()
            .chain(advice)
            .chain([sections])
            .collect()
    }

    /// The same readings with and without the terms that only the field has.
    pub(super) fn gain_blocks(&self, context: &Context) -> Vec<Block> {
        let calibration = &self.calibration;
        let errors = calibration.weather_errors.unwrap_or(TYPICAL_ERRORS);
        let both = Propagation::of_lines(calibration, Some(errors), !calibration.applies_slope)
            .and_then(|field| Ok((field, Propagation::of_lines(calibration, None, false)?)));
        let Ok((field, laboratory)) = both else {
            return Vec::new();
        };
        let table = context.view.table(
            "gain",
            "Standard uncertainty",
            &["Of", "Field (mm)", "Laboratory (mm)", "Reduction (%)"],
            field.budgets.len(),
            &|at| {
                let (name, outdoors, indoors) = (
                    if at == 0 {
                        "The constant"
                    } else {
                        &calibration.lines[at - 1].name
                    },
                    field.budgets[at].u,
                    laboratory.budgets[at].u,
                );
                vec![
                    Cell::text(name),
                    Cell::digits(outdoors * 1e3, 2),
                    Cell::digits(indoors * 1e3, 2),
                    Cell::Share(if outdoors > 0.0 {
                        1.0 - indoors / outdoors
                    } else {
                        0.0
                    }),
                ]
            },
        );
        let assumed = if calibration.weather_errors.is_none() {
            " The field is taken as in the paper's example: errors of 0.2 K and 2 hPa."
        } else {
            ""
        };
        vec![
            Block::Text(format!(
                "The same readings, with and without the terms for weather and height difference.{assumed}"
            )),
            table,
        ]
    }
}
