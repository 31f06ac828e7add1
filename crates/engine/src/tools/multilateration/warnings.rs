//! What the user must know before trusting a multilateration.

use super::fields::STUDY;
use super::solved::Solved;
use super::survey::Survey;
use crate::diagnostic::{Code, Error, Warning};
use crate::quantity::rounding;
use crate::report::adjusted::global_test_warning;

/// A unit vector with more z than this is nearer to the vertical than to the level.
const MOSTLY_VERTICAL: f64 = 0.7;
/// An uncertainty above this share of the mean distance was probably typed without its unit.
const DOUBTFUL_SHARE: f64 = 0.25;

pub fn of(solved: Solved) -> Vec<Warning> {
    let global_test = global_test_warning(solved.solution.test, false);
    let others = [
        mirror(solved),
        flat_targets(solved),
        global_test.map(|warning| warning.within(&STUDY.distances.pointer(""))),
        suspect(solved),
        doubtful_u(solved.survey),
        idle_stations(solved),
    ];

    let mut warnings = solved.solution.warnings.clone();
    warnings.extend(others.into_iter().flatten());
    warnings
}

/// What would refuse a measured study is only a warning in a plan.
pub fn of_failed_plan(error: &Error) -> Warning {
    let message = format!("This layout would not work. {}", error.message);
    Warning::at(error.code, &error.path, message)
}

fn mirror(solved: Solved) -> Option<Warning> {
    let Solved { survey, solution } = solved;
    let first = solution.open_mirrors().next()?;
    let remedy = match survey.side {
        Some(_) => "They are not above and below each other, so give a rough position.",
        None => "Say which side the targets are on, or give a rough position.",
    };

    let message = format!(
        "{}: a mirror solution fits about as well. {} is given at {} but could be at {}. {remedy}",
        survey.list(&mut solution.open_mirrors().map(|mirror| mirror.target)),
        survey.name(first.target),
        solved.in_words(first.taken.position, first.target),
        solved.in_words(first.other.position, first.target)
    );
    let path = survey.path_of_target(first.target);
    Some(Warning::at(Code::MirrorSolution, path, message))
}

fn flat_targets(Solved { survey, solution }: Solved) -> Option<Warning> {
    let flat_targets = &solution.flat_targets;
    let loosest = flat_targets
        .iter()
        .map(|flat| flat.slack)
        .max_by(|first, second| first.reach.total_cmp(&second.reach))?;

    let shape = if survey.dimension == 3 {
        "plane"
    } else {
        "line"
    };
    let what = if loosest.direction.z.abs() > MOSTLY_VERTICAL {
        "height"
    } else if survey.dimension == 3 {
        "position across that plane"
    } else {
        "position across that line"
    };

    let message = format!(
        "{}: in or near the {shape} of the stations, so the {what} is undetermined. Its \
         uncertainty, up to {}, is only a rough bound. Add a station out of that {shape}.",
        survey.list(&mut flat_targets.iter().map(|flat| flat.target)),
        rounding::length(loosest.reach)
    );
    let path = survey.path_of_target(flat_targets[0].target);
    Some(Warning::at(Code::Undetermined, path, message))
}

fn suspect(Solved { survey, solution }: Solved) -> Option<Warning> {
    let worst = solution.worst_suspect()?;
    let line = &survey.lines[worst];
    let mut message = format!(
        "The distance from {} is suspect: its standardised residual is {}.",
        survey.describe(line),
        rounding::decimals(solution.checks[worst].size(), 1)
    );

    let others = solution.suspects().count() - 1;
    if others > 0 {
        message += &format!(
            " Also flagged: {others} more, perhaps only because of it: leave out one at a time."
        );
    }
    Some(Warning::at(Code::SuspectObservation, line.path(), message))
}

fn doubtful_u(survey: &Survey) -> Option<Warning> {
    let mut others = survey.warnings.iter();
    if others.any(|warning| warning.code == Code::DoubtfulUnit) {
        return None;
    }

    // One short line is no sign of it: a target may well pass close to a station.
    let total: f64 = survey.lines.iter().map(|line| line.value.abs()).sum();
    let mean = total / survey.lines.len() as f64;
    let mut lines = survey.lines.iter();
    let line = lines.find(|line| line.u > DOUBTFUL_SHARE * mean.max(line.value.abs()))?;
    let path = if survey.is_plan {
        STUDY.distance_u.pointer("")
    } else {
        line.path()
    };
    Some(Warning::at(
        Code::DoubtfulUnit,
        path,
        "A distance's uncertainty is over a quarter of its length. A bare number is read in \
         metres; check its unit.",
    ))
}

fn idle_stations(Solved { survey, solution }: Solved) -> Option<Warning> {
    let mut idle = survey
        .station_ids()
        .filter(|&station| solution.lines_at(station).is_empty())
        .peekable();
    let path = &survey.stations[*idle.peek()?].path;
    let message = format!("No distance is measured from {}.", survey.list(&mut idle));
    Some(Warning::at(Code::Unobserved, path, message))
}
