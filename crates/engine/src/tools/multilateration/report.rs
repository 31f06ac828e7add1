//! The report of a multilateration.

use super::paper::Comparison;
use super::start::Method;
use super::study::{Line, Stations};
use super::{Solved, figures};
use crate::plot::extent;
use crate::quantity::{Unit, rounding};
use crate::report::adjusted::{self, CHECK_HEADINGS, check_cells};
use crate::report::{Block, Cell, Control, Section};
use crate::study::edit::Edit;
use crate::tools::Context;
use crate::uncertainty::region::region_factor;

const METHOD: [&str; 7] = [
    "One least-squares adjustment finds all targets T, and the stations H and offsets o where those are not fixed. \
     Uncertain stations and calibrated offsets enter it as observations.",
    "$d + o = abs(T - H)",
    "The covariance follows from the stated uncertainties; the variance factor is shown beside it and does not scale \
     it. The radial uncertainty is the root of its trace.",
    "$C = (J^T*W*J)^(-1)",
    "With unknown stations the inverse is the one of least trace over all points. It does not depend on the frame, \
     and it covers estimated offsets, which Guillory (2022) leaves open. The paper's head-by-head approximation \
     (equations 44 to 48) and its equation 53 ignore the correlation between points; they are shown for comparison \
     only.",
    "Monte Carlo adds noise to the fitted distances, solves again to convergence, and registers a self-calibration to \
     the fitted points by Horn's method.",
    "An ellipsoid is scaled by the root of the χ² quantile: 1.88, 2.80 and 3.37 for 68 %, 95 % and 99 %. The paper's \
     3.58 is the factor for 99.5 %. Its equation 42 has a polar angle; here the elevation is counted from the \
     horizontal.",
];

pub fn improve_button() -> Block {
    Block::Controls(vec![Control::Edit {
        label: "Improve the layout".into(),
        edit: Edit::Command("improve".into()),
    }])
}

impl Solved<'_> {
    pub(super) fn paper_method(self) -> Option<&'static str> {
        match self.survey.mode {
            Stations::Known => None,
            Stations::Uncertain => Some("Fisher bound"),
            Stations::Unknown => Some("Head by head"),
        }
    }

    pub(super) fn report(self, context: &Context) -> Vec<Section> {
        let (Self { survey, solution }, view) = (self, context.view);
        let weakest = if survey.is_plan {
            adjusted::weakest(&solution.points[survey.stations.len()..])
        } else {
            0
        };
        let (chosen, point_control) = view.choose(
            "point",
            "Point",
            &survey.names.list,
            survey.stations.len() + weakest,
        );
        let (probability, probability_control) =
            adjusted::region_probability(view, context.settings.coverage);
        let (comparison, unit) = (
            Comparison::new(survey, solution),
            Unit::length_for(solution.points[survey.stations.len()].radial_u()),
        );
        let (stations, targets) = solution.layout.positions.split_at(survey.stations.len());
        let title = format!(
            "{} of {}",
            if survey.is_plan {
                "Planned uncertainty"
            } else {
                "Position"
            },
            survey.name(chosen)
        );
        let mut sections = vec![Section::new(
            "answer",
            title,
            [
                vec![Block::controls([point_control])],
                self.answer(chosen, context),
            ]
            .concat(),
        )];
        let mut slice = figures::slice(survey, stations, targets, context);
        sections.extend(slice.take_if(|_| survey.is_plan));
        sections.push(Section::new(
            "scene",
            "Layout",
            vec![
                Block::controls([probability_control]),
                self.scene(chosen, probability).into(),
            ],
        ));
        sections.extend(
            self.mirror_table(context)
                .map(|table| Section::new("mirrors", "Mirror solutions", vec![table])),
        );
        let cloud =
            solution.points[chosen].principal_planes(survey.name(chosen), context.run, probability);
        sections.push(Section::new(
            "cloud",
            format!("{} close up", survey.name(chosen)),
            cloud,
        ));
        sections.push(Section::new(
            "points",
            "Coordinates",
            [self.point_table(&unit, context)]
                .into_iter()
                .chain(self.offset_table(context))
                .collect(),
        ));
        sections.push(Section::new(
            "comparison",
            "Methods compared",
            self.comparison(&comparison, &unit, context),
        ));
        if !survey.between.is_empty() {
            let chart = self.between_chart(&unit).map(Block::from);
            sections.push(Section::new(
                "between",
                "Between points",
                [self.between_table(&comparison, &unit, context)]
                    .into_iter()
                    .chain(chart)
                    .collect(),
            ));
        }
        sections.extend(
            (!survey.is_plan).then(|| {
                Section::new("residuals", "Residuals", vec![self.residual_table(context)])
            }),
        );
        sections.extend(slice);
        sections.push(Section::method(&METHOD));
        sections
    }

    fn answer(self, chosen: usize, context: &Context) -> Vec<Block> {
        let (Self { survey, solution }, coverage) = (self, context.settings.coverage);
        let point = &solution.points[chosen];
        let mut blocks = point.answers(["x", "y", "z"], region_factor(coverage, 1), coverage);
        if blocks.is_empty() {
            blocks.push(Block::Answer(
                self.coordinates(point.position, 0.0),
                "m, held fixed".into(),
            ));
        }
        let targets = &solution.points[survey.stations.len()..];
        let (best, worst) = extent(targets.iter().map(|target| target.radial_u()));
        let mut facts = vec![("Radial u", rounding::length(point.radial_u()))];
        if let Some(u) = survey
            .distance_u
            .filter(|u| u.relative == 0.0 && survey.lines.iter().all(|line| line.u == u.constant))
        {
            facts[0].1 += &format!(
                " ({} σ)",
                rounding::decimals(point.radial_u() / u.constant, 2)
            );
        }
        if targets.len() > 1 {
            let weakest = survey.name(survey.stations.len() + adjusted::weakest(targets));
            facts.push((
                "All targets",
                format!(
                    "{} to {} ({weakest})",
                    rounding::length(best),
                    rounding::length(worst)
                ),
            ));
        }
        facts.push(("Redundancy", solution.redundancy.to_string()));
        facts.extend(survey.air_correction.map(|share| {
            (
                "Air correction",
                format!("{} ppm", rounding::decimals(share * 1e6, 2)),
            )
        }));
        if let Some((method, frame)) = &solution.calibration {
            let start = match method {
                Method::RoughPositions => "rough positions",
                Method::Angles => "the heads' angles",
                Method::Distances => "distances alone",
            };
            facts.extend([("Started from", start.into()), ("Frame", frame.clone())]);
        }
        blocks.push(Block::facts(facts));
        if survey.is_plan {
            blocks.extend([
                Block::Text(
                    "This is a plan: nothing has been measured, and every station is taken to see every target.".into(),
                ),
                improve_button(),
            ]);
        } else {
            blocks.extend(adjusted::global_test(solution.test, false));
        }
        if let Some(line) = self.worst_suspect() {
            let edit = Edit::leave_out(&survey.lines[line].path(), true);
            blocks.push(Block::Controls(vec![Control::Edit {
                label: format!("Leave out {}", self.line_name(line)),
                edit,
            }]));
        }
        blocks.extend(adjusted::monte_carlo_verdict(
            &solution.points,
            &survey.names.list,
            context.run,
        ));
        blocks
    }

    fn point_table(self, unit: &Unit, context: &Context) -> Block {
        let (axes, decimals) = (
            &["x", "y", "z"][..self.survey.dimension],
            adjusted::list_decimals(&self.solution.points),
        );
        let sizes = axes
            .iter()
            .map(|axis| format!("u({axis})"))
            .chain(["Radial u".into()])
            .map(|name| unit.heading(&name));
        let headings: Vec<String> = ["Point".into()]
            .into_iter()
            .chain(axes.iter().map(|axis| format!("{axis} (m)")))
            .chain(sizes)
            .collect();
        let headings: Vec<&str> = headings.iter().map(String::as_str).collect();
        context.view.table(
            "points",
            "Points, with standard uncertainties",
            &headings,
            self.solution.points.len(),
            &|point| {
                [
                    vec![Cell::text(self.survey.name(point))],
                    self.solution.points[point].cells(decimals, unit),
                ]
                .concat()
            },
        )
    }

    fn offset_table(self, context: &Context) -> Option<Block> {
        let unit = Unit::length_for(
            self.solution
                .offset_u(0)
                .max(self.solution.layout.offsets[0].abs()),
        );
        let [value, u, simulated] = ["Offset", "u", "Monte Carlo u"].map(|name| unit.heading(name));
        let row = |station: usize| {
            let (u, simulated) = (
                self.solution.offset_u(station) / unit.factor,
                self.simulated_u(station, context),
            );
            let value = Cell::matching(self.solution.layout.offsets[station] / unit.factor, u);
            vec![
                Cell::text(self.survey.name(station)),
                value,
                Cell::digits(u, 2),
                Cell::or_blank(simulated, |u| Cell::digits(u / unit.factor, 2)),
            ]
        };
        let title = "Offsets, added to each measured distance";
        (self.offset_count() > 0).then(|| {
            context.view.table(
                "offsets",
                title,
                &["Station", &value, &u, &simulated],
                self.offset_count(),
                &row,
            )
        })
    }

    fn mirror_table(self, context: &Context) -> Option<Block> {
        let (mirrors, headings) = (
            &self.solution.mirrors,
            [
                "Target",
                "Given at (m)",
                "χ²",
                "Mirror at (m)",
                "Its χ²",
                "Chosen by",
            ],
        );
        let row = |at: usize| {
            let (target, mirror) = &mirrors[at];
            let side = |side: crate::adjustment::ranging::Minimum| {
                [
                    Cell::Text(
                        self.coordinates(side.position, self.solution.points[*target].radial_u()),
                    ),
                    Cell::decimals(side.squares, 2),
                ]
            };
            let reason = if mirror.hinted {
                Cell::text("your hint")
            } else {
                Cell::flag_if(true, "no hint")
            };
            [
                &[Cell::text(self.survey.name(*target))][..],
                &side(mirror.taken),
                &side(mirror.other),
                &[reason],
            ]
            .concat()
        };
        (!mirrors.is_empty()).then(|| {
            context.view.table(
                "mirrors",
                "Both solutions, with their fit",
                &headings,
                mirrors.len(),
                &row,
            )
        })
    }

    fn comparison(self, comparison: &Comparison, unit: &Unit, context: &Context) -> Vec<Block> {
        let points = &self.solution.points;
        let adjusted: Vec<usize> = (0..points.len())
            .filter(|&point| points[point].output.is_some())
            .collect();
        let with_closed_form = self.survey.mode == Stations::Uncertain;
        let names = ["Rigorous"]
            .into_iter()
            .chain(self.paper_method())
            .chain(["Monte Carlo"])
            .chain(with_closed_form.then_some("Closed form, off by"));
        let headings: Vec<String> = names.map(|name| unit.heading(name)).collect();
        let headings: Vec<&str> = ["Point"]
            .into_iter()
            .chain(headings.iter().map(String::as_str))
            .collect();
        let table = context.view.table(
            "comparison",
            "Radial standard uncertainties",
            &headings,
            adjusted.len(),
            &|at| {
                let (index, point) = (adjusted[at], &points[adjusted[at]]);
                let closed_form = || {
                    (index >= self.survey.stations.len())
                        .then(|| comparison.closed_form(index))
                        .flatten()
                        .map(|own| (own - point.position).norm())
                };
                let sizes = [Some(point.radial_u())]
                    .into_iter()
                    .chain(self.paper_method().map(|_| comparison.radial_u(index)));
                let sizes = sizes
                    .chain([point.mrse(context.run)])
                    .chain(with_closed_form.then(closed_form));
                let cell = |size: Option<f64>| {
                    Cell::or_blank(size, |size| {
                        Cell::matching(size / unit.factor, point.radial_u() / unit.factor / 10.0)
                    })
                };
                [Cell::text(self.survey.name(index))]
                    .into_iter()
                    .chain(sizes.map(cell))
                    .collect()
            },
        );
        vec![
            self.comparison_chart(comparison, &adjusted, unit, context)
                .into(),
            table,
        ]
    }

    fn between_table(self, comparison: &Comparison, unit: &Unit, context: &Context) -> Block {
        let [u, simulated, paper] =
            ["u", "Monte Carlo u", "Paper's u"].map(|name| unit.heading(name));
        let headings = [
            "From",
            "To",
            "Distance (m)",
            &u,
            &simulated,
            &paper,
            "Direct (m)",
            "En",
            "Finding",
        ];
        context.view.table(
            "between",
            "Distances between points",
            &headings,
            self.survey.between.len(),
            &|at| {
                let (between, (value, u, en)) = (
                    &self.survey.between[at],
                    self.between(&self.survey.between[at]),
                );
                let mut cells = between
                    .points
                    .map(|point| Cell::text(self.survey.name(point)))
                    .to_vec();
                cells.push(Cell::matching(value, u));
                let sizes = [
                    Some(u),
                    self.simulated_u(self.offset_count() + at, context),
                    comparison.between_u(between.points),
                ];
                cells.extend(
                    sizes.map(|size| {
                        Cell::or_blank(size, |size| Cell::digits(size / unit.factor, 2))
                    }),
                );
                cells.push(
                    between
                        .measured
                        .map_or_else(Cell::blank, |(measured, u)| Cell::matching(measured, u)),
                );
                cells.extend([
                    Cell::or_blank(en, |en| Cell::decimals(en, 2)),
                    Cell::flag_if(en.is_some_and(|en| en.abs() > 1.0), "disagrees"),
                ]);
                cells
            },
        )
    }

    fn residual_table(self, context: &Context) -> Block {
        let Self { survey, solution } = self;
        let (order, critical, left_out) = (
            adjusted::worst_first(&solution.checks),
            solution.adjustment.critical_value(),
            survey.left_out.len(),
        );
        let headings = [&["From", "To", "Measured (m)"][..], &CHECK_HEADINGS, &[""]].concat();
        context.view.table(
            "residuals",
            "Distances, the most suspect first",
            &headings,
            left_out + order.len(),
            &|at| {
                let line: &Line = survey
                    .left_out
                    .get(at)
                    .unwrap_or_else(|| &survey.lines[order[at - left_out]]);
                let unit = Unit::length_for(line.u);
                let findings = match at.checked_sub(left_out) {
                    Some(at) => check_cells(&solution.checks[order[at]], &unit, line.u, critical),
                    None => {
                        let computed = (solution.layout.positions[line.target]
                            - solution.layout.positions[line.station])
                            .norm()
                            - solution.layout.offsets[line.station];
                        adjusted::left_out_cells(Some(computed - line.value), &unit)
                    }
                };
                let names = [line.station, line.target].map(|point| Cell::text(survey.name(point)));
                [
                    &names[..],
                    &[Cell::matching(line.value, line.u)],
                    &findings,
                    &[Cell::leave_out(&line.path(), at < left_out)],
                ]
                .concat()
            },
        )
    }
}
