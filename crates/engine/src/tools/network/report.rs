//! The report of a network.

use super::Network;
use super::study::Sight;
use crate::adjustment::Measurement;
use crate::quantity::{Unit, angle, rounding};
use crate::report::adjusted::{self, CHECK_HEADINGS, check_cells};
use crate::report::{Block, Cell, Control, Section};
use crate::study::edit::Edit;
use crate::tools::Context;
use crate::uncertainty::region::Ellipse;
use crate::uncertainty::statistics::coverage_factor;

const METHOD: [&str; 6] = [
    "All observations are adjusted together by weighted least squares in a local Cartesian frame: east, north and up. \
     No map projection or scale factor is applied. Each set of directions has its own unknown orientation.",
    "$C = (J^T*W*J)^(-1)",
    "Where fixed and uncertain points leave the frame open, the datum points move as little as possible from their \
     start coordinates, and their covariance has the least trace.",
    "An observation's redundancy number r is the share of its own error that shows in its residual v. It is suspect \
     when its standardised residual w exceeds the critical value: 3.29, or more in a large network; Pope's τ when the \
     results are scaled by the residuals. The detectable error is found four times in five by a test at 0.1 %.",
    "$w = v/(u*sqrt(r))",
    "Monte Carlo adds noise to the adjusted observations and solves the network again to convergence.",
];

impl Network {
    pub(super) fn report(&self, context: &Context) -> Vec<Section> {
        let (
            Self {
                survey,
                solution,
                lines,
            },
            view,
        ) = (self, context.view);
        let weakest = adjusted::weakest(&solution.points);
        let (chosen, point_control) = view.choose("point", "Point", &survey.names.list, weakest);
        let (probability, probability_control) =
            adjusted::region_probability(view, context.settings.coverage);
        let (ellipses, ellipse_control) =
            view.choose("ellipses", "Ellipses", &["Absolute", "Relative"], 0);
        let (name, unit) = (
            &survey.names.list[chosen],
            Unit::length_for(solution.points[weakest].radial_u().clamp(1e-4, 1.0)),
        );
        let title = format!(
            "{} of {name}{}",
            if survey.is_plan {
                "Planned uncertainty"
            } else {
                "Position"
            },
            if chosen == weakest {
                ", the weakest point"
            } else {
                ""
            }
        );
        let in_plan = |blocks: &dyn Fn() -> Vec<Block>| {
            if lines.is_empty() {
                Vec::new()
            } else {
                blocks()
            }
        };
        let dxf = (!lines.is_empty()).then(|| Control::Download {
            label: "Save the points as DXF".into(),
            id: "dxf".into(),
        });
        let sections = [
            Section::new(
                "answer",
                title,
                [
                    vec![Block::controls([point_control])],
                    self.answer(chosen, context),
                ]
                .concat(),
            ),
            Section::new(
                "map",
                "Map",
                in_plan(&|| {
                    vec![
                        Block::controls([ellipse_control.clone(), probability_control.clone()]),
                        self.map(probability, ellipses == 1).into(),
                    ]
                }),
            ),
            Section::new(
                "points",
                "Coordinates",
                vec![self.point_table(&unit, context), Block::controls([dxf])],
            ),
            Section::new(
                "residuals",
                if survey.is_plan {
                    "Reliability"
                } else {
                    "Residuals"
                },
                vec![self.residual_table(context)],
            ),
            Section::new(
                "relative",
                "Between observed points",
                in_plan(&|| vec![self.relative_table(&unit, context)]),
            )
            .folded(),
            Section::new(
                "cloud",
                format!("{name} close up"),
                solution.points[chosen].principal_planes(name, context.run, probability),
            )
            .folded(),
            Section::method(&METHOD),
        ];
        sections
            .into_iter()
            .filter(|section| !section.blocks.is_empty())
            .collect()
    }

    fn answer(&self, chosen: usize, context: &Context) -> Vec<Block> {
        let (
            Self {
                survey, solution, ..
            },
            coverage,
        ) = (self, context.settings.coverage);
        let mut blocks = solution.points[chosen].answers(
            ["E", "N", "H"],
            coverage_factor(coverage, solution.dof()),
            coverage,
        );
        if blocks.is_empty() {
            blocks.push(Block::Answer(
                survey.names.list[chosen].clone(),
                "is not adjusted".into(),
            ));
        }
        let (adjustment, left_out) = (
            &solution.adjustment,
            survey.sights.len() - solution.sights.len(),
        );
        let mut facts = vec![
            (
                "Points adjusted",
                solution
                    .points
                    .iter()
                    .filter(|point| point.output.is_some())
                    .count()
                    .to_string(),
            ),
            (
                "Observations",
                if left_out > 0 {
                    format!("{} ({left_out} left out)", solution.sights.len())
                } else {
                    solution.sights.len().to_string()
                },
            ),
            ("Redundancy", adjustment.redundancy.to_string()),
            (
                "Datum",
                if adjustment.defect > 0 {
                    format!("free, defect {}", adjustment.defect)
                } else {
                    "fixed or observed".into()
                },
            ),
        ];
        facts.push((
            "Uncertainties",
            solution.scale.map_or("as stated".into(), |scale| {
                format!("scaled by {}", rounding::significant(scale, 3))
            }),
        ));
        blocks.push(Block::facts(facts));
        match survey.is_plan {
            true => blocks.push(Block::Text(
                "This is a plan: no observation has a value yet.".into(),
            )),
            false => blocks.extend(adjusted::global_test(
                solution.test,
                solution.scale.is_some(),
            )),
        }
        if let Some(sight) = solution
            .worst_suspect()
            .map(|at| &survey.sights[solution.sights[at]])
            .filter(|sight| sight.row.is_some())
        {
            let search = Control::Edit {
                label: "Search for blunders, one at a time".into(),
                edit: Edit::Command("search".into()),
            };
            blocks.push(Block::Controls(vec![
                Control::Edit {
                    label: format!("Leave out {}", survey.describe(sight)),
                    edit: Edit::leave_out(&sight.path(), true),
                },
                search,
            ]));
        }
        blocks.extend(adjusted::monte_carlo_verdict(
            &solution.points,
            &survey.names.list,
            context.run,
        ));
        blocks
    }

    fn point_table(&self, unit: &Unit, context: &Context) -> Block {
        let (dimension, run) = (
            self.survey.dimension(),
            context.run.filter(|run| run.trials() > 1),
        );
        let sizes = ["u(E)", "u(N)", "u(H)"]
            .into_iter()
            .take(dimension)
            .chain(["Radial u"])
            .chain(run.map(|_| "By Monte Carlo"))
            .chain(["1σ major", "1σ minor"]);
        let decimals = adjusted::list_decimals(&self.solution.points);
        let sizes: Vec<String> = sizes.map(|name| unit.heading(name)).collect();
        let mut headings = ["Point", "East (m)", "North (m)", "Height (m)"][..=dimension].to_vec();
        headings.extend(sizes.iter().map(String::as_str).chain(["Major axis (°)"]));
        context.view.table(
            "points",
            "Points, with standard uncertainties",
            &headings,
            self.solution.points.len(),
            &|at| {
                let (point, ellipse) = (
                    &self.solution.points[at],
                    Ellipse::of(&self.solution.points[at].covariance),
                );
                let mut cells = point.cells(decimals, unit);
                for axis in (0..dimension).filter(|&axis| !self.has_coordinate(at, axis)) {
                    (cells[axis], cells[dimension + axis]) = (Cell::blank(), Cell::blank());
                }
                cells.extend(run.map(|_| {
                    Cell::or_blank(point.mrse(run), |size| Cell::digits(size / unit.factor, 2))
                }));
                cells.extend(
                    [ellipse.major, ellipse.minor].map(|size| Cell::digits(size / unit.factor, 2)),
                );
                cells.push(Cell::or_blank(
                    (ellipse.major > 0.0).then_some(ellipse.azimuth),
                    |azimuth| Cell::decimals(azimuth.to_degrees(), 0),
                ));
                [vec![Cell::text(&self.survey.names.list[at])], cells].concat()
            },
        )
    }

    fn relative_table(&self, unit: &Unit, context: &Context) -> Block {
        let [u, major, minor] = ["Its u", "1σ major", "1σ minor"].map(|name| unit.heading(name));
        context.view.table(
            "relative",
            "Relative ellipses",
            &[
                "From",
                "To",
                "Distance (m)",
                &u,
                &major,
                &minor,
                "Major axis (°)",
            ],
            self.lines.len(),
            &|at| {
                let ([from, to], ellipse) = (
                    self.lines[at],
                    Ellipse::of(&self.solution.relative_covariance(self.lines[at])),
                );
                let (distance, u) = self
                    .solution
                    .adjustment
                    .predict(&Measurement::Horizontal { from, to });
                let sizes = [
                    u * self.solution.scale.unwrap_or(1.0),
                    ellipse.major,
                    ellipse.minor,
                ]
                .map(|size| Cell::digits(size / unit.factor, 2));
                [
                    &[from, to].map(|point| Cell::text(&self.survey.names.list[point]))[..],
                    &[Cell::decimals(distance, 4)],
                    &sizes,
                    &[Cell::decimals(ellipse.azimuth.to_degrees(), 0)],
                ]
                .concat()
            },
        )
    }

    fn observation_cells(&self, sight: &Sight) -> (Vec<Cell>, Unit) {
        let (names, in_gon) = (
            &self.survey.names.list,
            self.survey.angle_unit.symbol == "gon",
        );
        let (value, unit) = match sight.kind.is_angle() {
            true if in_gon => (
                format!(
                    "{} gon",
                    rounding::decimals(self.survey.angle_unit.express(sight.value), 5)
                ),
                "mgon",
            ),
            true => (angle::dms(sight.value, 1), "arcsec"),
            false => (format!("{} m", rounding::decimals(sight.value, 4)), "mm"),
        };
        let to = if sight.back != sight.from {
            format!("{} → {}", names[sight.back], names[sight.to])
        } else {
            names[sight.to].clone()
        };
        let cells = [
            sight.kind.name().replace('_', " "),
            names[sight.from].clone(),
            if sight.to == sight.from {
                String::new()
            } else {
                to
            },
        ];
        (
            cells
                .into_iter()
                .map(Cell::Text)
                .chain([Cell::NoNumber(if self.survey.is_plan {
                    String::new()
                } else {
                    value
                })])
                .collect(),
            Unit::known(unit),
        )
    }

    fn residual_table(&self, context: &Context) -> Block {
        let Self {
            survey, solution, ..
        } = self;
        let left_out: Vec<&Sight> = survey
            .sights
            .iter()
            .filter(|sight| sight.left_out)
            .collect();
        let order = match survey.is_plan {
            true => {
                crate::linear::order_by(solution.checks.len(), &|at| solution.checks[at].redundancy)
            }
            false => adjusted::worst_first(&solution.checks),
        };
        let (title, headings) = (
            if survey.is_plan {
                "Observations, the least checked first"
            } else {
                "Observations, the most suspect first"
            },
            [
                &["Kind", "From", "To", "Measured"][..],
                &CHECK_HEADINGS,
                &[""],
            ]
            .concat(),
        );
        context.view.table(
            "residuals",
            title,
            &headings,
            left_out.len() + order.len(),
            &|row| {
                let used = row.checked_sub(left_out.len()).map(|at| order[at]);
                let sight =
                    used.map_or_else(|| left_out[row], |at| &survey.sights[solution.sights[at]]);
                let (mut cells, unit) = self.observation_cells(sight);
                cells.extend(match used {
                    Some(at) => check_cells(
                        &solution.checks[at],
                        &unit,
                        solution.adjustment.problem().observations[at].u,
                        solution.critical,
                    ),
                    None => adjusted::left_out_cells(self.misclosure(sight), &unit),
                });
                cells.push(if sight.row.is_some() {
                    Cell::leave_out(&sight.path(), sight.left_out)
                } else {
                    Cell::text("")
                });
                cells
            },
        )
    }

    /// How far an observation that was left out is from the solution, if that still has all it needs.
    fn misclosure(&self, sight: &Sight) -> Option<f64> {
        let (measurement, reduction) = self
            .survey
            .measurement(sight, &|point| self.solution.points[point].position);
        let (roles, mut solved) = (
            &self.solution.adjustment.problem().roles,
            !self.survey.is_plan,
        );
        let computed = measurement.predict(&self.solution.adjustment.values, |at, _| {
            solved &= if at < 3 * self.survey.points.len() {
                self.has_coordinate(at / 3, at % 3)
            } else {
                roles[at] != crate::adjustment::Role::Fixed
            };
        });
        solved.then(|| measurement.gap(computed, sight.value - reduction))
    }
}
