//! What is chosen or judged for all adjusted points together.

use super::point::AdjustedPoint;
use crate::plot::{extent, magnification};
use crate::quantity::rounding;
use crate::report::{Block, Control, View};
use crate::uncertainty::monte_carlo::Run;
use crate::uncertainty::statistics::sort;

/// More ellipsoids than this would hide each other and slow the rotation.
pub const MOST_ELLIPSOIDS: usize = 200;
/// With more points than this, the regions are drawn smaller so that they stay apart.
const UNCROWDED_POINTS: f64 = 12.0;
const FEWEST_TRIALS_TO_JUDGE: u64 = 100;
/// Monte Carlo agrees with a radial u if it is within this share of it …
const AGREEMENT: f64 = 0.03;
/// … plus this over the root of the trials, which is five times the scatter of a standard
/// deviation.
const SCATTER: f64 = 3.5;

/// The probability at which regions are drawn, and the control that chooses it.
pub fn region_probability(view: &View, coverage: f64) -> (f64, Option<Control>) {
    let mut choices = vec![0.6827, 0.95, 0.99, coverage];
    sort(&mut choices);
    choices.dedup();

    let labels: Vec<String> = choices.iter().copied().map(rounding::probability).collect();
    let default = choices
        .iter()
        .position(|&choice| choice == coverage)
        .unwrap_or(0);
    let (chosen, control) = view.choose("probability", "Probability", &labels, default);
    (choices[chosen], control)
}

pub struct Magnification {
    pub times: f64,
    /// " × 5 000", to end a legend with.
    pub note: String,
}

/// A round magnification for regions that are `factor` times the standard ones.
pub fn magnify(points: &[AdjustedPoint], factor: f64) -> Magnification {
    let mut longest_side = 0.0;
    for axis in 0..3 {
        let (low, high) = extent(points.iter().map(|point| point.position[axis]));
        longest_side = f64::max(longest_side, high - low);
    }

    let dimension = points.first().map_or(2, AdjustedPoint::dimension);
    let crowding = (points.len() as f64 / UNCROWDED_POINTS)
        .powf(1.0 / dimension as f64)
        .max(1.0);
    let (_, largest_u) = extent(
        points
            .iter()
            .flat_map(|point| (0..dimension).map(|axis| point.u(axis))),
    );

    let times = magnification(longest_side / crowding, factor * largest_u);
    let note = if times > 1.0 {
        format!(" × {}", rounding::count(times as u64))
    } else {
        " (true size)".into()
    };
    Magnification { times, note }
}

/// Decimals of a metre for a whole list, so that its columns line up: enough for the best point,
/// and at least 0.1 mm.
pub fn list_decimals(points: &[AdjustedPoint]) -> i32 {
    let (best_u, _) = extent(
        points
            .iter()
            .map(AdjustedPoint::radial_u)
            .filter(|&u| u > 0.0),
    );
    if best_u.is_finite() {
        (-rounding::last_place(best_u, 2)).clamp(4, 10)
    } else {
        4
    }
}

/// The point with the largest radial uncertainty.
pub fn weakest(points: &[AdjustedPoint]) -> usize {
    let mut weakest = 0;
    for (index, point) in points.iter().enumerate() {
        if point.radial_u() > points[weakest].radial_u() {
            weakest = index;
        }
    }
    weakest
}

/// Whether Monte Carlo agrees with the covariances, once it has run.
pub fn monte_carlo_verdict(
    points: &[AdjustedPoint],
    names: &[String],
    run: Option<&Run>,
) -> Option<Block> {
    let ended = run.filter(|run| run.stop().is_some() && run.trials() >= FEWEST_TRIALS_TO_JUDGE)?;
    let (departure, name) = points
        .iter()
        .zip(names)
        .filter(|(point, _)| point.radial_u() > 0.0)
        .filter_map(|(point, name)| Some(((point.mrse(run)? / point.radial_u() - 1.0).abs(), name)))
        .max_by(|(first, _), (second, _)| first.total_cmp(second))?;

    let agrees = departure < AGREEMENT + SCATTER / (ended.trials() as f64).sqrt();
    let shown = rounding::percent(departure, 1);
    let text = if agrees {
        format!("Monte Carlo confirms the covariances: every radial u agrees within {shown}.")
    } else {
        format!(
            "Monte Carlo differs from the covariance by {shown} at {name}. The layout is too weak \
             for a linear result there; trust Monte Carlo."
        )
    };
    Some(Block::verdict(agrees, text))
}
