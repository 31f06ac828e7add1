//! Warnings about values that are too few, or too tied, for their interval.

use super::fields::STUDY;
use super::observed::{FEWEST_FOR_A_CURVE, Observed};
use crate::diagnostic::{Code, Warning};
use crate::quantity::rounding;

/// With fewer values than this beyond each end, the interval tends to hold too little.
const VALUES_FOR_A_FIRM_END: f64 = 4.0;

pub fn warnings(observed: &Observed) -> Vec<Warning> {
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
    } else {
        "The Johnson curve is fitted to all of them, and is a rough guide only."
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
