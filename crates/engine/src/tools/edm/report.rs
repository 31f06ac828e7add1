//! The report of a calibration.

use super::{Edm, fit};
use crate::diagnostic::name_list;
use crate::plot::{Figure, Ink, Marker, Projection, Symbol, extent, steps, xy};
use crate::quantity::{Unit, rounding};
use crate::report::scalar::Scalar;
use crate::report::{Block, Section, Tone};
use crate::tools::Context;

const WITH_REFERENCES: [&str; 5] = [
    "Each line's correction Δ is its reference length less its reduced mean reading (Kolomiets and Podostroets). Its \
     budget has the scatter of the readings, the reference and the resolution, and in the field the weather and any \
     slope left unreduced. The constant R is the mean correction:",
    "$u_R^2 = Σ((Δ_i - R)^2)/(n*(n - 1)) + Σ(u_i^2)/n",
    "The second term is not divided by n again, which is cautious for errors that differ between lines and right for \
     those that they share. Monte Carlo checks the coverage under that same rule. Beyond the paper, constant, scale \
     and cyclic terms are fitted with equal weights and given t tests:",
    "$Δ = c + s*D + a*sin(2*π*D/U) + b*cos(2*π*D/U)",
    "The air correction uses the IAG (1999) group index.",
];

const WITHOUT_REFERENCES: [&str; 3] = [
    "The pillars stand on one line at unknown positions y. Each line's reduced mean reading x gives one equation of \
     equal weight:",
    "$x_pq + v = abs(y_q - y_p) - δ",
    "The constant δ and its uncertainty follow by least squares. This is the model of the ISO 17123-4 full test; no \
     conformity to that standard is claimed. An error of scale cannot be seen without a reference length.",
];

impl Edm {
    pub(super) fn method(&self) -> Section {
        Section::method(if self.calibration.has_references {
            &WITH_REFERENCES
        } else {
            &WITHOUT_REFERENCES
        })
    }

    /// The constant, what to do with it, and pass or fail.
    pub(super) fn conclusion(&self, context: &Context) -> Vec<Block> {
        let constant = self.estimate(0, context);
        let shown = if constant.expanded > 0.0 {
            rounding::matching(constant.value * 1e3, constant.expanded * 1e3)
        } else {
            rounding::decimals(constant.value * 1e3, 2)
        };
        let answer = match self.has_uncertainty() {
            true => Scalar::new("Constant", &constant, Unit::known("mm")).answer(),
            false => Block::Answer(
                format!("Constant = {shown} mm"),
                "(uncertainty unknown)".into(),
            ),
        };
        let (sign, reads) = if shown.starts_with('−') {
            ("", "long")
        } else {
            ("+", "short")
        };
        let meaning = if constant.value.abs() > constant.expanded {
            format!("The instrument reads too {reads}.")
        } else {
            "That is within its uncertainty of zero.".into()
        };
        vec![
            answer,
            Block::Answer(format!("Add {sign}{shown} mm to each reading."), meaning),
            self.decision(constant.value, context),
        ]
    }

    fn decision(&self, constant: f64, context: &Context) -> Block {
        let (calibration, coverage) = (&self.calibration, context.settings.coverage);
        let Some((failing, limit)) = self
            .failing_lines(0.0, coverage)
            .zip(calibration.specification)
        else {
            let lack = if calibration.specification.is_none() {
                "no maker's limit is given"
            } else {
                "guarded acceptance needs an uncertainty"
            };
            return Block::Note(Tone::Neutral, format!("No pass or fail is stated: {lack}."));
        };
        let limit = format!(
            "±({} mm + {} ppm)",
            rounding::plain(limit.constant * 1e3),
            rounding::plain(limit.relative * 1e6)
        );
        let rule = match calibration.guarded {
            true => {
                "guarded acceptance; each line's correction, widened by its expanded uncertainty, must lie within the \
                 limit"
            }
            false => {
                "simple acceptance; each line's correction must lie within the limit, with no allowance for its \
                 uncertainty"
            }
        };
        let finding = match failing.is_empty() {
            true => format!("Pass: every line as read is within {limit}."),
            false => {
                let names = name_list(
                    &failing
                        .iter()
                        .map(|&line| &calibration.lines[line].name)
                        .collect::<Vec<_>>(),
                );
                let mended = if self
                    .failing_lines(constant, coverage)
                    .is_some_and(|left| left.is_empty())
                {
                    "pass"
                } else {
                    "still fail"
                };
                format!(
                    "Fail: outside {limit} as read on {names}. With the constant applied it would {mended}."
                )
            }
        };
        let blind = match () {
            () if calibration.has_references => "",
            () if self.tests().iter().all(|test| test.passed) => " The scale is not tested.",
            () => {
                " The scale is not tested. A statistical test, which is apart from this rule, answers no."
            }
        };
        Block::verdict(
            failing.is_empty(),
            format!("{finding} Decision rule: {rule}.{blind}"),
        )
    }

    pub(super) fn chart(&self, context: &Context) -> Figure {
        let mut figure = Figure::new(
            "corrections",
            "Correction against distance",
            Projection::Chart,
            &["Distance (m)", "Correction (mm)"],
        );
        let corrections = self.corrections(context.settings.coverage);
        let longest = 1.02 * extent(corrections.iter().map(|own| own.distance)).1;
        if let Some(limit) = self.calibration.specification {
            let corners = [(0.0, 1e3), (longest, 1e3), (longest, -1e3), (0.0, -1e3)];
            figure
                .areas(
                    Ink::Third,
                    0.13,
                    vec![
                        corners
                            .map(|(distance, sign)| xy(distance, sign * limit.at(distance)))
                            .to_vec(),
                    ],
                )
                .named("Maker's limit");
        }
        if let Some(fit) = self
            .fit
            .as_ref()
            .ok()
            .filter(|_| self.calibration.has_references)
        {
            let fitted = |distance: f64| {
                super::fit::linear(fit::regressors(&self.calibration, distance))
                    .value_at(&fit.adjustment.values)
            };
            let points = self.calibration.cyclic.map_or(1, |(unit, _)| {
                ((longest / unit * 24.0) as usize).clamp(100, 6000)
            });
            figure
                .lines(
                    Ink::Second,
                    1.5,
                    vec![
                        steps(0.0, longest, points)
                            .map(|distance| xy(distance, 1e3 * fitted(distance)))
                            .collect(),
                    ],
                )
                .named("Fit");
        }
        figure
            .guide(Ink::Muted, 1, 1e3 * self.propagation.budgets[0].value)
            .named("Constant");
        let bars: Vec<_> = corrections
            .iter()
            .map(|own| {
                (
                    own.distance,
                    1e3 * own.value,
                    1e3 * own.expanded.unwrap_or(0.0),
                )
            })
            .collect();
        figure.error_bars(Ink::Accent, &bars).named("Line ± U");
        let is_suspect = |at: &usize| {
            self.suspect_reading(&self.calibration.lines[*at]).is_some()
                || self.fit.as_ref().is_ok_and(|fit| fit.suspects.contains(at))
        };
        let suspects: Vec<Marker> = (0..bars.len())
            .filter(is_suspect)
            .map(|at| Marker::new(xy(bars[at].0, bars[at].1), &self.calibration.lines[at].name))
            .collect();
        if !suspects.is_empty() {
            figure
                .markers(Ink::Alert, Symbol::Cross, suspects)
                .named("Suspect");
        }
        let (low, high) = extent(bars.iter().map(|bar| bar.1));
        figure.captioned(format!(
            "The corrections of the {} lines run from {} mm to {} mm.",
            bars.len(),
            rounding::decimals(low, 2),
            rounding::decimals(high, 2)
        ))
    }

    /// On paper, every line's budget; on the screen, the chosen one's.
    fn line_budgets(&self, context: &Context) -> Vec<Block> {
        let names: Vec<&str> = self
            .calibration
            .lines
            .iter()
            .map(|line| line.name.as_str())
            .collect();
        let (chosen, control) = context.view.choose("line", "Line", &names, 0);
        let budget = |line: usize| {
            let estimate = self.estimate(1 + line, context);
            Scalar::new(names[line], &estimate, Unit::known("mm")).budget(
                &format!("line-{}", line + 1),
                context.view,
                false,
            )
        };
        [Block::controls([control])]
            .into_iter()
            .chain(
                (0..names.len())
                    .filter(|&line| context.view.whole || line == chosen)
                    .flat_map(budget),
            )
            .collect()
    }

    pub(super) fn report(&self, context: &Context) -> Vec<Section> {
        let (constant, with_references) =
            (self.estimate(0, context), self.calibration.has_references);
        let scalar = Scalar::new("the constant", &constant, Unit::known("mm"));
        let mut answer = self.conclusion(context);
        answer.extend(scalar.verdict());
        answer.extend(
            (self.calibration.left_out > 0)
                .then(|| Block::Text(format!("Rows left out: {}.", self.calibration.left_out))),
        );
        let mut sections = vec![
            Section::new("answer", "Additive constant", answer),
            Section::new(
                "corrections",
                "Lines",
                vec![self.chart(context).into(), self.line_table(context)],
            ),
        ];
        if with_references {
            sections.push(Section::new(
                "budget",
                "Budget of each line",
                self.line_budgets(context),
            ));
            sections.push(Section::new(
                "fit",
                "Constant, scale and cyclic terms",
                self.fit_blocks(context),
            ));
            sections.push(Section::new(
                "gain",
                "What the laboratory gains",
                self.gain_blocks(context),
            ));
        } else {
            sections.push(Section::new(
                "fit",
                "Adjustment and tests",
                [self.fit_blocks(context), self.baseline_tables(context)].concat(),
            ));
        }
        sections.push(Section::new(
            "reductions",
            "Reductions",
            vec![self.reduction_table(context)],
        ));
        sections
            .push(Section::new("readings", "Readings", vec![self.reading_table(context)]).folded());
        if self.has_uncertainty() {
            let blocks = [
                scalar.intervals("constant", context.view),
                scalar.budget("constant", context.view, false).to_vec(),
            ]
            .concat();
            sections.push(
                Section::new("intervals", "The constant's intervals and budget", blocks).folded(),
            );
        }
        sections.push(self.method());
        sections
    }
}
