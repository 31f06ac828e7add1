//! Warnings about the values, their interval, and fields that have no effect.

use super::circle::Gathering;
use super::fields::STUDY;
use super::observed::{FEWEST_FOR_A_CURVE, Observed};
use super::values::Values;
use crate::diagnostic::{Code, Warning, name_list};
use crate::quantity::rounding;
use crate::study::{COMMON, MONTE_CARLO, Node, Settings, entries};

/// With fewer values than this beyond each end, the interval tends to hold too little.
const VALUES_FOR_A_FIRM_END: f64 = 4.0;

pub fn of_unused_fields(study: &Node, settings: &Settings) -> Vec<Warning> {
    let monte_carlo = study.at(&COMMON.monte_carlo);
    let mut warnings = Vec::new();
    if study.has(&STUDY.experiment) {
        let cut = monte_carlo.at(&MONTE_CARLO.truncate);
        warnings.extend(unused(&cut, "the experiment draws its terms uncut"));
    } else if settings.plan.is_some() {
        let message = "With no experiment, no trials are run. Only the seed is used, for the \
                       bootstrap.";
        warnings.push(monte_carlo.error(Code::Unused, message));
    }

    if study.has(&STUDY.experiment) && !study.has(&STUDY.values) {
        let reason = "it is for observed values, and there are none";
        warnings.extend(unused(&study.at(&STUDY.unit), reason));
        warnings.extend(unused(&study.at(&COMMON.coverage), reason));
        warnings.extend(unused(&study.at(&COMMON.coverage_factor), reason));
    }
    warnings
}

fn unused(field: &Node, reason: &str) -> Option<Warning> {
    entries::unused(field, true, &format!("This has no effect: {reason}."))
}

pub fn of_gathering(gathering: Gathering) -> Option<Warning> {
    let message = "These angles go all round the circle and show no mean direction, so they are \
                   taken as typed. If they are directions, their mean and interval depend on where \
                   zero is.";
    (gathering == Gathering::AllRound).then(|| about_values(Code::Undetermined, message.into()))
}

/// `outliers` are places among the values.
pub fn of_outliers(values: &Values, outliers: &[usize]) -> Option<Warning> {
    let mut names = Vec::new();
    for &index in outliers {
        let typed = rounding::plain(values.unit.express(values.typed[index]));
        names.push(format!(
            "{} (value {})",
            values.unit.after(&typed),
            index + 1
        ));
    }

    let finding = match names.len() {
        0 => return None,
        1 => "stands far apart from the others, and may be an outlier. It is kept; check it",
        _ => "stand far apart from the others, and may be outliers. They are kept; check them",
    };
    let message = format!("{} {finding} for a blunder.", name_list(&names));
    Some(about_values(Code::SuspectObservation, message))
}

pub fn of_interval(observed: &Observed) -> Vec<Warning> {
    let checks = [tails_not_reached, no_curve, thin_tails];
    checks.iter().filter_map(|check| check(observed)).collect()
}

fn tails_not_reached(observed: &Observed) -> Option<Warning> {
    if observed.reaches_tails {
        return None;
    }

    let count = observed.sorted.len();
    let sentence_on_curve = if count < FEWEST_FOR_A_CURVE {
        "They are also too few for a Johnson curve."
    } else if observed.through_all.is_some() {
        "The Johnson curve is fitted to all of them, and is a rough guide only."
    } else {
        "No Johnson curve is fitted."
    };
    let message = format!(
        "{count} values are too few to show the ends of a {} interval; that takes {}. \
         The stated interval assumes that they are normal. {sentence_on_curve}",
        rounding::probability(observed.coverage),
        observed.fewest_to_reach_tails()
    );
    Some(about_values(Code::TooFew, message))
}

fn no_curve(observed: &Observed) -> Option<Warning> {
    let fit_failed = observed.reaches_tails && observed.through_quantiles.is_none();
    if !observed.heavily_tied && !fit_failed {
        return None;
    }

    let has_ties = observed.sorted.windows(2).any(|pair| pair[0] == pair[1]);
    let cause = if has_ties {
        "So many values are tied that no smooth curve passes through their quantiles."
    } else {
        "No Johnson curve passes through the quantiles of these values."
    };
    let message = if observed.reaches_tails {
        format!("{cause} The stated interval is the sample's own quantiles.")
    } else {
        cause.into()
    };
    Some(about_values(Code::NoCurve, message))
}

fn thin_tails(observed: &Observed) -> Option<Warning> {
    let count = observed.sorted.len();
    let is_firm = count as f64 >= VALUES_FOR_A_FIRM_END * observed.fewest_to_reach_tails();
    if is_firm || !observed.reaches_tails {
        return None;
    }

    let message = format!(
        "Each end rests on the few most extreme of {count} values. Such an interval tends to hold \
         a little less than {} of new ones; see the uncertainty of its ends.",
        rounding::probability(observed.coverage)
    );
    Some(about_values(Code::TooFew, message))
}

fn about_values(code: Code, message: String) -> Warning {
    Warning::at(code, STUDY.values.pointer(""), message)
}
