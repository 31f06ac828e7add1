//! A dense least-squares solver with numerical derivatives, which shares no code with the engine,
//! and the judgement of a result against it.

use crate::support::numbers;
use nalgebra::{DMatrix, DVector};
use serde_json::Value;
use sigmafix_engine::diagnostic::Code;
use sigmafix_engine::linear::{Vector, padded};
use sigmafix_engine::session::Session;
use sigmafix_kernels::random::Stream;

/// Added to every coordinate of a study, as on a map grid.
pub const GRID: Vector = Vector::new(500_000.0, 6_000_000.0, 300.0);

/// Two values of χ² this close belong to one minimum.
const SAME_FIT: f64 = 0.02;
/// A minimum that fits better than the truth's by this much χ² rules that out.
const RULED_OUT: f64 = 16.0;
/// A point is elsewhere if it is so many radial uncertainties away.
const ELSEWHERE: f64 = 5.0;
/// These tell the user that the solution may be another. A failed global test does not: it blames
/// the measurements.
const DOUBTS: [Code; 3] = [
    Code::DoubtfulMinimum,
    Code::MirrorSolution,
    Code::Undetermined,
];

pub type Residuals<'a> = &'a dyn Fn(&[f64]) -> Vec<f64>;

pub fn squares(residuals: Residuals, unknowns: &[f64]) -> f64 {
    residuals(unknowns).iter().map(|size| size * size).sum()
}

/// Levenberg's method, from `start`.
pub fn minimise(residuals: Residuals, start: &[f64]) -> Vec<f64> {
    let mut unknowns = DVector::from_column_slice(start);
    let mut damping = 1e-3;
    for _ in 0..150 {
        let misfits = DVector::from_vec(residuals(unknowns.as_slice()));
        let slopes = jacobian(residuals, unknowns.as_slice(), misfits.len());
        let normal = slopes.tr_mul(&slopes);
        let gradient = slopes.tr_mul(&misfits);

        let mut gain = 0.0;
        while gain <= 0.0 && damping < 1e14 {
            let damped = &normal + DMatrix::identity(start.len(), start.len()) * damping;
            if let Some(factor) = damped.cholesky() {
                let trial = &unknowns - factor.solve(&gradient);
                gain = misfits.norm_squared() - squares(residuals, trial.as_slice());
                if gain > 0.0 {
                    unknowns = trial;
                }
            }
            damping *= if gain > 0.0 { 0.2 } else { 5.0 };
        }
        if gain < 1e-7 {
            break;
        }
    }
    unknowns.as_slice().to_vec()
}

fn jacobian(residuals: Residuals, unknowns: &[f64], rows: usize) -> DMatrix<f64> {
    const STEP: f64 = 1e-5;
    let mut slopes = DMatrix::zeros(rows, unknowns.len());
    let mut moved = unknowns.to_vec();
    for column in 0..unknowns.len() {
        moved[column] = unknowns[column] + STEP;
        let above = DVector::from_vec(residuals(&moved));
        moved[column] = unknowns[column] - STEP;
        let below = DVector::from_vec(residuals(&moved));
        moved[column] = unknowns[column];
        slopes.set_column(column, &((above - below) / (2.0 * STEP)));
    }
    slopes
}

/// From 1 to 10 to this power, evenly in the logarithm.
pub fn decades(stream: &mut Stream, count: f64) -> f64 {
    10f64.powf(count * stream.uniform())
}

/// A unit vector.
pub fn direction(stream: &mut Stream, dimension: usize) -> Vector {
    let components: Vec<f64> = (0..dimension).map(|_| stream.normal()).collect();
    padded(&components).normalize()
}

/// A point of a result, without the grid's offset.
pub fn local_position(point: &Value) -> Vector {
    let coordinates = numbers(&point["position"]);
    padded(&coordinates) - padded(&GRID.as_slice()[..coordinates.len()])
}

/// A result beside the minimum that the truth leads to.
pub struct Comparison {
    /// The result's χ² less the reference's.
    pub excess: f64,
    /// The largest distance between the two, in radial uncertainties.
    pub separation: f64,
}

#[derive(Debug, Default)]
pub struct Tally {
    pub at_the_minimum: usize,
    /// Of those, how many had a doubt all the same.
    pub cautious: usize,
    /// Seeds that ended elsewhere, and said that they might.
    pub doubted: Vec<u64>,
    pub refused: Vec<u64>,
    /// Seeds that ended elsewhere in silence.
    pub wrong: Vec<u64>,
}

impl Tally {
    pub fn judge(&mut self, seed: u64, study: Value, compare: &dyn Fn(&Value) -> Comparison) {
        let session = match Session::new(study) {
            Ok(session) => session,
            Err(error) => {
                println!("seed {seed}: {error}");
                return self.refused.push(seed);
            }
        };

        let Comparison { excess, separation } = compare(&session.result());
        let is_doubted = session.warnings().iter().any(|warning| {
            DOUBTS.contains(&warning.code) && !warning.message.contains("handedness")
        });
        if excess < -RULED_OUT || (excess < SAME_FIT && separation < ELSEWHERE) {
            self.at_the_minimum += 1;
            self.cautious += usize::from(is_doubted);
        } else if is_doubted {
            self.doubted.push(seed);
        } else {
            println!("seed {seed}: χ² is {excess:.2} more, {separation:.1} u away");
            self.wrong.push(seed);
        }
    }
}

/// Runs so many `cases`, or that times `SIGMAFIX_LAYOUT_ROUNDS`. None may be wrong in silence, and
/// at least this `share` must reach the minimum, so that a message is no way out.
pub fn require(name: &str, cases: u64, share: f64, run: &dyn Fn(u64, &mut Tally)) {
    let rounds = std::env::var("SIGMAFIX_LAYOUT_ROUNDS").map_or(1, |text| text.parse().unwrap());
    let mut tally = Tally::default();
    for seed in 0..cases * rounds {
        run(seed, &mut tally);
    }

    println!(
        "{name}: {} at the minimum ({} with a doubt), {} doubted, {} refused, {} wrong",
        tally.at_the_minimum,
        tally.cautious,
        tally.doubted.len(),
        tally.refused.len(),
        tally.wrong.len()
    );
    assert!(tally.wrong.is_empty(), "{name}: {tally:?}");
    let needed = share * (cases * rounds) as f64;
    assert!(tally.at_the_minimum as f64 >= needed, "{name}: {tally:?}");
}
