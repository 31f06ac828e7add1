//! The tables of a network's report.

use super::equations::observation;
use super::kind::Ends;
use super::solved::Network;
use super::survey::{Sight, Survey};
use crate::adjustment::{Axis, Meaning, Measurement, PointId, Role};
use crate::linear::order_by;
use crate::quantity::Unit;
use crate::report::adjusted::{self, CHECK_HEADINGS};
use crate::report::{Block, Cell, View};
use crate::tools::analysis::Context;
use crate::uncertainty::monte_carlo::Run;
use crate::uncertainty::region::Ellipse;

/// `unit` is that of the uncertainties.
pub fn points(network: &Network, unit: &Unit, context: &Context) -> Block {
    let dimension = network.survey.dimension();
    let run = context.run.filter(|run| run.trials() > 1);

    let mut sizes = ["u(E)", "u(N)", "u(H)"][..dimension].to_vec();
    sizes.push("Radial u");
    if run.is_some() {
        sizes.push("By Monte Carlo");
    }
    sizes.extend(["1σ major", "1σ minor"]);
    let sizes: Vec<String> = sizes.into_iter().map(|name| unit.heading(name)).collect();

    let mut headings = vec!["Point"];
    headings.extend(&["East (m)", "North (m)", "Height (m)"][..dimension]);
    headings.extend(sizes.iter().map(String::as_str));
    headings.push("Major axis (°)");

    let points = &network.solution.points;
    let decimals = adjusted::list_decimals(points);
    context.view.table(
        "points",
        "Points, with standard uncertainties",
        &headings,
        points.len(),
        &|row| point_row(network, PointId::new(row), decimals, unit, run),
    )
}

fn point_row(
    network: &Network,
    id: PointId,
    decimals: i32,
    unit: &Unit,
    run: Option<&Run>,
) -> Vec<Cell> {
    let point = &network.solution.points[id];
    let mut cells = point.cells(decimals, unit);
    for axis in Axis::first(point.dimension()) {
        if !network.survey.points[id].has_coordinate(axis) {
            cells[axis.index()] = Cell::blank();
            cells[point.dimension() + axis.index()] = Cell::blank();
        }
    }
    cells.insert(0, Cell::text(network.survey.name(id)));

    if run.is_some() {
        cells.push(Cell::or_blank(point.mrse(run), |mrse| {
            size_cell(mrse, unit)
        }));
    }

    let ellipse = Ellipse::of(&point.covariance);
    cells.push(size_cell(ellipse.major, unit));
    cells.push(size_cell(ellipse.minor, unit));
    cells.push(if ellipse.major > 0.0 {
        Cell::decimals(ellipse.azimuth.to_degrees(), 0)
    } else {
        Cell::blank()
    });
    cells
}

fn size_cell(metres: f64, unit: &Unit) -> Cell {
    Cell::digits(metres / unit.factor, 2)
}

pub fn relative(network: &Network, unit: &Unit, view: &View) -> Block {
    let [u, major, minor] = ["Its u", "1σ major", "1σ minor"].map(|name| unit.heading(name));
    let headings = [
        "From",
        "To",
        "Distance (m)",
        &u,
        &major,
        &minor,
        "Major axis (°)",
    ];

    view.table(
        "relative",
        "Relative ellipses",
        &headings,
        network.lines.len(),
        &|row| {
            let line = network.lines[row];
            let ellipse = network.relative_ellipse(line);
            let distance = network
                .solution
                .adjustment
                .predict(&Measurement::Horizontal {
                    from: line.from,
                    to: line.to,
                });
            vec![
                Cell::text(network.survey.name(line.from)),
                Cell::text(network.survey.name(line.to)),
                Cell::decimals(distance.value, 4),
                size_cell(distance.u * network.solution.scale.unwrap_or(1.0), unit),
                size_cell(ellipse.major, unit),
                size_cell(ellipse.minor, unit),
                Cell::decimals(ellipse.azimuth.to_degrees(), 0),
            ]
        },
    )
}

/// The observations that are left out come first, so that they are not forgotten.
pub fn residuals(network: &Network, view: &View) -> Block {
    let checks = &network.solution.checks;
    let left_out: Vec<&Sight> = network
        .survey
        .sights
        .iter()
        .filter(|sight| sight.left_out)
        .collect();
    let (title, order) = if network.survey.is_plan {
        (
            "Observations, the least checked first",
            order_by(checks.len(), &|index| checks[index].redundancy),
        )
    } else {
        (
            "Observations, the most suspect first",
            adjusted::worst_first(checks),
        )
    };

    let mut headings = vec!["Kind", "From", "To", "Measured"];
    headings.extend(CHECK_HEADINGS);
    headings.push("");

    view.table(
        "residuals",
        title,
        &headings,
        left_out.len() + order.len(),
        &|row| match left_out.get(row) {
            Some(sight) => left_out_row(network, sight),
            None => used_row(network, order[row - left_out.len()]),
        },
    )
}

fn used_row(network: &Network, observation: usize) -> Vec<Cell> {
    let solution = &network.solution;
    let sight = network.sight(observation);
    let u = solution.adjustment.problem().observations[observation].u;
    let unit = residual_unit(&network.survey, sight);
    let checks = adjusted::check_cells(&solution.checks[observation], &unit, u, solution.critical);
    sight_row(&network.survey, sight, checks)
}

fn left_out_row(network: &Network, sight: &Sight) -> Vec<Cell> {
    let unit = residual_unit(&network.survey, sight);
    sight_row(
        &network.survey,
        sight,
        adjusted::left_out_cells(misclosure(network, sight), &unit),
    )
}

fn sight_row(survey: &Survey, sight: &Sight, checks: Vec<Cell>) -> Vec<Cell> {
    let [from, to, back] = sight.points().map(|point| survey.name(point));
    let target = match sight.kind.traits().ends {
        Ends::One => String::new(),
        Ends::Two => to.into(),
        Ends::Three => format!("{back} → {to}"),
    };

    let mut cells = vec![
        Cell::Text(sight.kind.words()),
        Cell::text(from),
        Cell::Text(target),
        measured_cell(survey, sight),
    ];
    cells.extend(checks);
    cells.push(match sight.row {
        Some(_) => Cell::leave_out(&sight.path(), sight.left_out),
        None => Cell::text(""),
    });
    cells
}

fn works_in_gon(survey: &Survey) -> bool {
    survey.angle_unit.symbol == "gon"
}

fn measured_cell(survey: &Survey, sight: &Sight) -> Cell {
    if survey.is_plan {
        Cell::blank()
    } else if !sight.kind.is_angle() {
        Cell::decimals(sight.value, 4).with_symbol("m")
    } else if works_in_gon(survey) {
        Cell::decimals(survey.angle_unit.express(sight.value), 5).in_unit(&survey.angle_unit)
    } else {
        Cell::sexagesimal(sight.value, 1)
    }
}

fn residual_unit(survey: &Survey, sight: &Sight) -> Unit {
    Unit::known(if !sight.kind.is_angle() {
        "mm"
    } else if works_in_gon(survey) {
        "mgon"
    } else {
        "arcsec"
    })
}

/// How far an observation that was left out is from the solution, if that still has all it needs.
fn misclosure(network: &Network, sight: &Sight) -> Option<f64> {
    let adjustment = &network.solution.adjustment;
    let problem = adjustment.problem();
    let observed = observation(&network.survey, sight, &adjustment.values);

    let mut is_solved = !network.survey.is_plan;
    let computed = observed
        .measurement
        .predict(&adjustment.values, &mut |parameter, _| {
            is_solved &= match problem.meaning(parameter) {
                Meaning::Coordinate(point, axis) => {
                    network.survey.points[point].has_coordinate(axis)
                }
                // An orientation is fixed only if its whole set is left out.
                Meaning::Other(_) => problem.roles[parameter] != Role::Fixed,
            };
        });
    is_solved.then(|| observed.measurement.gap(computed, observed.value))
}
