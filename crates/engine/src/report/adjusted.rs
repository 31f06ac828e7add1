//! How the tools built on the adjustment show their points and their tests.

use super::{Block, Cell, Control, Tone, View};
use crate::adjustment::{Check, GlobalTest};
use crate::diagnostic::{Code, Warning};
use crate::linear::{Vector, order_by, rows};
use crate::plot::{Figure, Ink, Projection, ellipse, extent, magnification};
use crate::quantity::{Unit, rounding};
use crate::uncertainty::monte_carlo::Run;
use crate::uncertainty::region::{Ellipse, Ellipsoid, region_factor};
use crate::uncertainty::statistics::chi_square_cdf;
use nalgebra::DMatrix;
use serde_json::{Value, json};

/// More ellipsoids than this would hide each other and slow the rotation.
pub const MOST_ELLIPSOIDS: usize = 200;

pub struct AdjustedPoint {
    pub position: Vector,
    /// Of two or three coordinates.
    pub covariance: DMatrix<f64>,
    /// Where its coordinates start among Monte Carlo's outputs; `None` for a fixed point.
    pub output: Option<usize>,
}

impl AdjustedPoint {
    pub fn dimension(&self) -> usize {
        self.covariance.nrows()
    }

    pub fn radial_u(&self) -> f64 {
        self.covariance.trace().sqrt()
    }

    pub fn u(&self, axis: usize) -> f64 {
        self.covariance[(axis, axis)].sqrt()
    }

    /// Monte Carlo's mean radial spherical error, √(σx² + σy² + σz²).
    pub fn mrse(&self, run: Option<&Run>) -> Option<f64> {
        let variance = |axis: usize| Some(run?.moments(self.output? + axis)?.sd.powi(2));
        (0..self.dimension())
            .map(variance)
            .sum::<Option<f64>>()
            .map(f64::sqrt)
    }

    /// The first trials, along the principal axes and in units of the standard semi-axes.
    fn standardised_cloud(&self, run: Option<&Run>, ellipsoid: &Ellipsoid) -> Vec<Vector> {
        let Some((run, output)) = run.zip(self.output) else {
            return Vec::new();
        };
        let columns: Vec<Vec<f64>> = (0..self.dimension())
            .map(|axis| run.cloud(output + axis))
            .collect();
        let offset = |trial: usize| {
            Vector::from_fn(|axis, _| {
                columns
                    .get(axis)
                    .map_or(0.0, |column| column[trial] - self.position[axis])
            })
        };
        (0..columns[0].len())
            .map(|trial| ellipsoid.standardise(offset(trial)))
            .collect()
    }

    pub fn result(&self, run: Option<&Run>, coverage_factor: f64) -> Value {
        let ellipsoid = Ellipsoid::of(&self.covariance);
        let directions: Vec<&[f64]> = ellipsoid
            .directions
            .iter()
            .map(|direction| &direction.as_slice()[..self.dimension()])
            .collect();
        let mut point = json!({
            "position": self.position.as_slice()[..self.dimension()],
            "covariance": rows(&self.covariance),
            "radial_u": self.radial_u(),
            "ellipse": super::result::to_json(&Ellipse::of(&self.covariance)),
            "ellipsoid": {"semi_axes": ellipsoid.lengths, "directions": directions},
        });
        if let Some((mrse, run)) = self.mrse(run).zip(run) {
            let cloud = self.standardised_cloud(Some(run), &ellipsoid);
            let inside = share(&cloud, &|trial| trial.norm() <= coverage_factor);
            point["monte_carlo"] = json!({"mrse": mrse, "trials": run.trials(), "inside": inside, "inside_of": cloud.len()});
        }
        point
    }

    /// One line for each coordinate that is not fixed.
    pub fn answers(&self, names: [&str; 3], k: f64, coverage: f64) -> Vec<Block> {
        let answer = |axis: usize| {
            super::scalar::answer(
                names[axis],
                self.position[axis],
                k * self.u(axis),
                k,
                coverage,
                &Unit::known("m"),
            )
        };
        (0..self.dimension())
            .filter(|&axis| self.u(axis) > 0.0)
            .map(answer)
            .collect()
    }

    /// Its coordinates to so many `decimals`, then their standard uncertainties and the radial one in `unit`.
    pub fn cells(&self, decimals: i32, unit: &Unit) -> Vec<Cell> {
        let axes = || 0..self.dimension();
        let coordinates = axes().map(|axis| Cell::decimals(self.position[axis], decimals));
        coordinates
            .chain(
                axes()
                    .map(|axis| self.u(axis))
                    .chain([self.radial_u()])
                    .map(|u| Cell::digits(u / unit.factor, 2)),
            )
            .collect()
    }

    /// Its Monte Carlo cloud on the principal planes, with the share inside the region against theory.
    pub fn principal_planes(&self, name: &str, run: Option<&Run>, probability: f64) -> Vec<Block> {
        let ellipsoid = Ellipsoid::of(&self.covariance);
        let rank = ellipsoid
            .lengths
            .iter()
            .filter(|&&length| length > 1e-7 * ellipsoid.lengths[0])
            .count();
        if rank < 2 {
            return vec![Block::Text(format!(
                "{name} is not adjusted in two or more coordinates, so it has no ellipse."
            ))];
        }
        let (factor, unit, cloud) = (
            region_factor(probability, rank),
            Unit::length_for(ellipsoid.lengths[0]),
            self.standardised_cloud(run, &ellipsoid),
        );
        let plane = |first: usize| {
            let labels =
                [first + 1, first + 2].map(|axis| unit.heading(&format!("Along axis {axis}")));
            let title = format!(
                "{name} in the plane of axes {} and {}",
                first + 1,
                first + 2
            );
            let mut figure = Figure::new(
                &format!("plane-{first}"),
                title,
                Projection::Map,
                &[&labels[0], &labels[1]],
            );
            let [across, up] =
                [0, 1].map(|axis| Vector::ith(axis, ellipsoid.lengths[first + axis] / unit.factor));
            let within = |trial: &Vector| trial[first].hypot(trial[first + 1]) <= factor;
            let semi_axes =
                [0, 1].map(|axis| rounding::size(factor * ellipsoid.lengths[first + axis], &unit));
            let mut caption = format!("Semi-axes {} and {}.", semi_axes[0], semi_axes[1]);
            if !cloud.is_empty() {
                for (inside, ink, legend) in [
                    (true, Ink::Accent, "Inside"),
                    (false, Ink::Second, "Outside"),
                ] {
                    let trials = cloud.iter().filter(|trial| within(trial) == inside);
                    figure
                        .cloud(
                            ink,
                            trials
                                .map(|trial| (across * trial[first] + up * trial[first + 1]).into())
                                .collect(),
                        )
                        .named(legend);
                }
                let (found, theory) =
                    (share(&cloud, &within), chi_square_cdf(factor * factor, 2.0));
                caption += &format!(
                    " {} of the first {} trials lie inside; theory gives {}.",
                    rounding::percent(found, 1),
                    rounding::count(cloud.len() as u64),
                    rounding::percent(theory, 1)
                );
            }
            figure
                .line(
                    Ink::Text,
                    ellipse(Vector::zeros(), [across * factor, up * factor], 96),
                )
                .named(format!("{} region", rounding::probability(probability)));
            Figure {
                small: rank == 3,
                ..figure
            }
            .captioned(caption)
            .into()
        };
        let mut blocks: Vec<Block> = (0..rank - 1).map(plane).collect();
        if rank == 3 && !cloud.is_empty() {
            let inside = rounding::percent(share(&cloud, &|trial| trial.norm() <= factor), 1);
            blocks.push(Block::Text(format!(
                "The {} ellipsoid itself holds {inside} of these trials.",
                rounding::probability(probability)
            )));
        }
        blocks
    }
}

fn share(cloud: &[Vector], counts: &dyn Fn(&Vector) -> bool) -> f64 {
    cloud.iter().filter(|trial| counts(trial)).count() as f64 / cloud.len().max(1) as f64
}

/// The probability at which regions are drawn, and the control that chooses it.
pub fn region_probability(view: &View, coverage: f64) -> (f64, Option<Control>) {
    let mut choices = vec![0.6827, 0.95, 0.99, coverage];
    crate::uncertainty::statistics::sort(&mut choices);
    choices.dedup();
    let labels: Vec<String> = choices.iter().map(|&p| rounding::probability(p)).collect();
    let (chosen, control) = view.choose(
        "probability",
        "Probability",
        &labels,
        choices.iter().position(|&p| p == coverage).unwrap_or(0),
    );
    (choices[chosen], control)
}

/// A round magnification for regions `factor` times the standard ones, and " × 5 000" to say so.
pub fn magnify(points: &[AdjustedPoint], factor: f64) -> (f64, String) {
    let side = |axis: usize| extent(points.iter().map(|point| point.position[axis]));
    let size = (0..3)
        .map(side)
        .map(|(low, high)| high - low)
        .fold(0.0, f64::max);
    let crowding = (points.len() as f64 / 12.0)
        .powf(1.0 / points.first().map_or(2, AdjustedPoint::dimension) as f64)
        .max(1.0);
    let magnified = magnification(
        size / crowding,
        factor
            * extent(
                points
                    .iter()
                    .flat_map(|point| (0..point.dimension()).map(|axis| point.u(axis))),
            )
            .1,
    );
    (
        magnified,
        if magnified > 1.0 {
            format!(" × {}", rounding::count(magnified as u64))
        } else {
            " (true size)".into()
        },
    )
}

/// Decimals of a metre for a whole list, so that its columns line up: enough for the best point, and at least 0.1 mm.
pub fn list_decimals(points: &[AdjustedPoint]) -> i32 {
    let best = extent(
        points
            .iter()
            .map(AdjustedPoint::radial_u)
            .filter(|&u| u > 0.0),
    )
    .0;
    if best.is_finite() {
        (-rounding::last_place(best, 2)).clamp(4, 10)
    } else {
        4
    }
}

/// The point with the largest radial uncertainty.
pub fn weakest(points: &[AdjustedPoint]) -> usize {
    (0..points.len()).fold(0, |worst, at| {
        if points[at].radial_u() > points[worst].radial_u() {
            at
        } else {
            worst
        }
    })
}

/// Whether Monte Carlo agrees with the covariances, once it has run.
pub fn monte_carlo_verdict(
    points: &[AdjustedPoint],
    names: &[String],
    run: Option<&Run>,
) -> Option<Block> {
    let trials = run
        .filter(|run| run.stop().is_some() && run.trials() >= 100)?
        .trials() as f64;
    let departures = points
        .iter()
        .zip(names)
        .filter(|(point, _)| point.radial_u() > 0.0);
    let departures = departures
        .filter_map(|(point, name)| Some((point.mrse(run)? / point.radial_u() - 1.0, name)));
    let (departure, name) = departures.max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))?;
    let (agrees, shown) = (
        departure.abs() < 0.03 + 3.5 / trials.sqrt(),
        rounding::percent(departure.abs(), 1),
    );
    Some(Block::verdict(
        agrees,
        match agrees {
            true => format!(
                "Monte Carlo confirms the covariances: every radial u agrees within {shown}."
            ),
            false => format!(
                "Monte Carlo differs from the covariance by {shown} at {name}. The layout is too weak for a linear \
                 result there; trust Monte Carlo."
            ),
        },
    ))
}

/// The global test in words, unless it fails, which is a warning. `scaled` says that the uncertainties shown already
/// follow the residuals.
pub fn global_test(test: Option<GlobalTest>, scaled: bool) -> Option<Block> {
    let Some(test) = test else {
        return Some(Block::Note(
            Tone::Neutral,
            "There is no redundancy: nothing checks the observations, and a blunder would go unseen.".into(),
        ));
    };
    let [found, low, high] = [test.variance_factor, test.low, test.high]
        .map(|factor| rounding::decimals(factor.sqrt(), 2));
    let figures = format!(
        "the residuals are {found} times what the stated uncertainties imply ({low} to {high} is expected)"
    );
    let consequence = if scaled {
        "The results are scaled to match."
    } else {
        "Those may be too cautious."
    };
    match test.variance_factor {
        _ if test.passed => Some(Block::Note(
            Tone::Good,
            format!("The global test passes: {figures}."),
        )),
        factor if factor < test.low => Some(Block::Note(
            Tone::Neutral,
            format!("The fit is better than expected: {figures}. {consequence}"),
        )),
        _ => None,
    }
}

pub fn global_test_warning(test: Option<GlobalTest>, scaled: bool) -> Option<Warning> {
    let test = test.filter(|test| test.variance_factor > test.high)?;
    let [found, high] =
        [test.variance_factor, test.high].map(|factor| rounding::decimals(factor.sqrt(), 2));
    let consequence = if scaled {
        "The results are scaled to match."
    } else {
        "The uncertainties shown are then too small."
    };
    Some(Warning::new(
        Code::GlobalTestFailed,
        format!(
            "The global test fails: the residuals are {found} times what the stated uncertainties imply (at most {high} \
         is expected). There is a blunder, or those are too optimistic. {consequence}"
        ),
    ))
}

/// The observations with the largest standardised residual first.
pub fn worst_first(checks: &[Check]) -> Vec<usize> {
    order_by(checks.len(), &|at| -checks[at].size())
}

pub const CHECK_HEADINGS: [&str; 5] = [
    "Residual",
    "Standardised",
    "Redundancy",
    "Detectable error",
    "Finding",
];

pub fn check_cells(check: &Check, unit: &Unit, u: f64, critical: f64) -> Vec<Cell> {
    let size = |size: f64| {
        Cell::NoNumber(unit.after(&rounding::matching(size / unit.factor, u / unit.factor)))
    };
    vec![
        size(check.residual),
        Cell::or_blank(check.standardised, |standardised| {
            Cell::decimals(standardised, 2)
        }),
        Cell::decimals(check.redundancy, 2),
        Cell::or_blank(check.minimal_detectable_error, size),
        if check.standardised.is_none() {
            Cell::text("unchecked")
        } else {
            Cell::flag_if(check.size() > critical, "suspect")
        },
    ]
}

/// The same columns for an observation that is left out, with how far it is from the solution.
pub fn left_out_cells(misclosure: Option<f64>, unit: &Unit) -> Vec<Cell> {
    let size = Cell::or_blank(misclosure, |size| {
        Cell::NoNumber(rounding::size(size, unit))
    });
    vec![
        size,
        Cell::blank(),
        Cell::blank(),
        Cell::blank(),
        Cell::text("left out"),
    ]
}
