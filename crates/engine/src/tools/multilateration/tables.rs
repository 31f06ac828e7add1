//! The tables of a multilateration's report.

use super::answer::AXIS_NAMES;
use super::fields::Stations;
use super::locating::Mirror;
use super::paper::Comparison;
use super::solved::Solved;
use super::survey::{Line, Survey};
use crate::adjustment::PointId;
use crate::quantity::Unit;
use crate::report::adjusted::{self, CHECK_HEADINGS, check_cells};
use crate::report::{Block, Cell};
use crate::tools::analysis::Context;
use crate::uncertainty::monte_carlo::Run;

pub fn points(Solved { survey, solution }: Solved, unit: &Unit, context: &Context) -> Block {
    let axes = &AXIS_NAMES[..survey.dimension];
    let mut headings = vec!["Point".into()];
    for axis in axes {
        headings.push(format!("{axis} (m)"));
    }
    for axis in axes {
        headings.push(unit.heading(&format!("u({axis})")));
    }
    headings.push(unit.heading("Radial u"));

    let decimals = adjusted::list_decimals(&solution.points);
    context.view.table(
        "points",
        "Points, with standard uncertainties",
        &borrowed(&headings),
        survey.point_count(),
        &|row| {
            let point = PointId::new(row);
            let mut cells = vec![Cell::text(survey.name(point))];
            cells.extend(solution.points[point].cells(decimals, unit));
            cells
        },
    )
}

fn borrowed(headings: &[String]) -> Vec<&str> {
    headings.iter().map(String::as_str).collect()
}

/// An uncertainty, in the `unit` of its column.
fn u_cell(u: Option<f64>, unit: &Unit) -> Cell {
    Cell::or_blank(u, |u| Cell::digits(u / unit.factor, 2))
}

pub fn offsets(solved: Solved, context: &Context) -> Block {
    let Solved { survey, solution } = solved;
    let offsets = &solution.layout.offsets;
    let first = PointId::new(0);
    let unit = Unit::length_for(solved.offset_u(first).max(offsets[first].abs()));

    let headings = [
        "Station",
        &unit.heading("Offset"),
        &unit.heading("u"),
        &unit.heading("Monte Carlo u"),
    ];
    context.view.table(
        "offsets",
        "Offsets, added to each measured distance",
        &headings,
        survey.offset_count(),
        &|row| {
            let station = PointId::new(row);
            let u = solved.offset_u(station);
            vec![
                Cell::text(survey.name(station)),
                Cell::matching(offsets[station] / unit.factor, u / unit.factor),
                u_cell(Some(u), &unit),
                u_cell(solved.simulated_offset_u(station, context.run), &unit),
            ]
        },
    )
}

pub fn mirrors(solved: Solved, context: &Context) -> Block {
    let mirrors = &solved.solution.mirrors;
    let headings = [
        "Target",
        "Given at (m)",
        "χ²",
        "Mirror at (m)",
        "Its χ²",
        "Chosen by",
    ];
    context.view.table(
        "mirrors",
        "Both solutions, with their fit",
        &headings,
        mirrors.len(),
        &|row| mirror_row(solved, &mirrors[row]),
    )
}

fn mirror_row(solved: Solved, mirror: &Mirror) -> Vec<Cell> {
    let mut cells = vec![Cell::text(solved.survey.name(mirror.target))];
    for side in [mirror.taken, mirror.other] {
        cells.push(Cell::Text(solved.in_words(side.position, mirror.target)));
        cells.push(Cell::decimals(side.squares, 2));
    }
    cells.push(if mirror.is_hinted {
        Cell::text("your hint")
    } else {
        Cell::Flag("no hint".into())
    });
    cells
}

/// The radial uncertainty of each `adjusted` point, by each method.
pub fn methods(
    solved: Solved,
    comparison: &Comparison,
    adjusted: &[PointId],
    unit: &Unit,
    context: &Context,
) -> Block {
    let mut headings = vec!["Point".into(), unit.heading("Rigorous")];
    if let Some(method) = comparison.method() {
        headings.push(unit.heading(method));
    }
    headings.push(unit.heading("Monte Carlo"));
    if has_closed_form(solved.survey) {
        headings.push(unit.heading("Closed form, off by"));
    }

    context.view.table(
        "comparison",
        "Radial standard uncertainties",
        &borrowed(&headings),
        adjusted.len(),
        &|row| methods_row(solved, comparison, adjusted[row], unit, context.run),
    )
}

fn has_closed_form(survey: &Survey) -> bool {
    survey.stations_are == Stations::Uncertain
}

fn methods_row(
    Solved { survey, solution }: Solved,
    comparison: &Comparison,
    id: PointId,
    unit: &Unit,
    run: Option<&Run>,
) -> Vec<Cell> {
    let point = &solution.points[id];
    let mut sizes = vec![Some(point.radial_u())];
    if comparison.method().is_some() {
        sizes.push(comparison.radial_u(id));
    }
    sizes.push(point.mrse(run));
    if has_closed_form(survey) {
        let closed_form = comparison.closed_form(id);
        sizes.push(closed_form.map(|position| (position - point.position).norm()));
    }

    // One digit more than an uncertainty usually gets.
    let precision = point.radial_u() / unit.factor / 10.0;
    let mut cells = vec![Cell::text(survey.name(id))];
    for size in sizes {
        cells.push(Cell::or_blank(size, |size| {
            Cell::matching(size / unit.factor, precision)
        }));
    }
    cells
}

pub fn between(solved: Solved, comparison: &Comparison, unit: &Unit, context: &Context) -> Block {
    let headings = [
        "From",
        "To",
        "Distance (m)",
        &unit.heading("u"),
        &unit.heading("Monte Carlo u"),
        &unit.heading("Paper's u"),
        "Direct (m)",
        "En",
        "Finding",
    ];
    context.view.table(
        "between",
        "Distances between points",
        &headings,
        solved.survey.between.len(),
        &|pair| between_row(solved, comparison, pair, unit, context.run),
    )
}

fn between_row(
    solved: Solved,
    comparison: &Comparison,
    pair: usize,
    unit: &Unit,
    run: Option<&Run>,
) -> Vec<Cell> {
    let between = &solved.survey.between[pair];
    let computed = solved.distance(between);
    vec![
        Cell::text(solved.survey.name(between.from)),
        Cell::text(solved.survey.name(between.to)),
        Cell::matching(computed.value, computed.u),
        u_cell(Some(computed.u), unit),
        u_cell(solved.simulated_distance_u(pair, run), unit),
        u_cell(comparison.distance_u(between), unit),
        match between.direct {
            Some(direct) => Cell::matching(direct.value, direct.u),
            None => Cell::blank(),
        },
        Cell::or_blank(computed.en, |en| Cell::decimals(en, 2)),
        Cell::flag_if(computed.agrees() == Some(false), "disagrees"),
    ]
}

/// The lines that are left out come first.
pub fn residuals(solved: Solved, context: &Context) -> Block {
    let Solved { survey, solution } = solved;
    let order = adjusted::worst_first(&solution.checks);
    let critical = solution.adjustment.critical_value();

    let headings = [&["From", "To", "Measured (m)"][..], &CHECK_HEADINGS, &[""]].concat();
    context.view.table(
        "residuals",
        "Distances, the most suspect first",
        &headings,
        survey.left_out.len() + order.len(),
        &|row| match row.checked_sub(survey.left_out.len()) {
            Some(rank) => used_row(solved, order[rank], critical),
            None => left_out_row(solved, &survey.left_out[row]),
        },
    )
}

fn used_row(Solved { survey, solution }: Solved, index: usize, critical: f64) -> Vec<Cell> {
    let line = &survey.lines[index];
    let unit = Unit::length_for(line.u);
    let findings = check_cells(&solution.checks[index], &unit, line.u, critical);
    line_row(
        survey,
        line,
        &findings,
        Cell::leave_out(&line.path(), false),
    )
}

fn left_out_row(Solved { survey, solution }: Solved, line: &Line) -> Vec<Cell> {
    let misclosure = solution.layout.reading(line) - line.value;
    let findings = adjusted::left_out_cells(Some(misclosure), &Unit::length_for(line.u));
    line_row(survey, line, &findings, Cell::leave_out(&line.path(), true))
}

fn line_row(survey: &Survey, line: &Line, findings: &[Cell], button: Cell) -> Vec<Cell> {
    let measured = [
        Cell::text(survey.name(line.station)),
        Cell::text(survey.name(line.target)),
        Cell::matching(line.value, line.u),
    ];
    // A row that grew cell by cell would keep spare room, and a large study has very many.
    [&measured, findings, &[button]].concat()
}
