//! The weighted least-squares polynomial through points (JCGM 100 H.3).

use crate::linear::least_squares;
use crate::plot::extent;
use nalgebra::DMatrix;

/// In SI units.
#[derive(Clone, Copy)]
pub struct Point {
    pub x: f64,
    pub y: f64,
    /// Of y; `None` if the scatter is to give it.
    pub u: Option<f64>,
}

/// It is held in a variable that runs from −1 to 1 over the points, so its powers stay distinct
/// however far the points lie from zero.
pub struct Polynomial {
    centre: f64,
    half_span: f64,
    /// Lowest power first.
    terms: Vec<f64>,
    /// Their covariance, if a point with no u has u = 1.
    cofactors: DMatrix<f64>,
}

/// The same polynomial in powers of x − origin.
pub struct Expansion {
    pub coefficients: Vec<f64>,
    pub cofactors: DMatrix<f64>,
}

impl Polynomial {
    /// `None` if the points do not determine so many terms.
    pub fn fit(points: &[Point], terms: usize) -> Option<Self> {
        let (low, high) = extent(points.iter().map(|point| point.x));
        let mut polynomial = Self {
            centre: (low + high) / 2.0,
            half_span: if high > low { (high - low) / 2.0 } else { 1.0 },
            terms: Vec::new(),
            cofactors: DMatrix::zeros(0, 0),
        };

        let design = DMatrix::from_fn(points.len(), terms, |row, power| {
            polynomial.power(points[row].x, power) / points[row].u.unwrap_or(1.0)
        });
        // Fitting the changes from the first y keeps their digits where y itself is large.
        let level = points.first()?.y;
        let changes: Vec<f64> = points
            .iter()
            .map(|point| (point.y - level) / point.u.unwrap_or(1.0))
            .collect();

        let fit = least_squares(&design, &changes)?;
        polynomial.terms = fit.solution;
        polynomial.terms[0] += level;
        polynomial.cofactors = fit.cofactors;
        Some(polynomial)
    }

    fn power(&self, x: f64, power: usize) -> f64 {
        ((x - self.centre) / self.half_span).powi(power as i32)
    }

    pub fn value_at(&self, x: f64) -> f64 {
        self.terms
            .iter()
            .enumerate()
            .map(|(power, term)| term * self.power(x, power))
            .sum()
    }

    /// The variance of the value at `x`, on the scale of the cofactors.
    pub fn cofactor_at(&self, x: f64) -> f64 {
        let mut sum = 0.0;
        for row in 0..self.terms.len() {
            for column in 0..self.terms.len() {
                sum += self.cofactors[(row, column)] * self.power(x, row + column);
            }
        }
        f64::max(sum, 0.0)
    }

    pub fn about(&self, origin: f64) -> Expansion {
        // Column k holds the coefficients of the variable's kth power, by the binomial theorem.
        let size = self.terms.len();
        let offset = self.power(origin, 1);
        let mut change = DMatrix::identity(size, size);
        for column in 1..size {
            for row in 0..=column {
                let from_lower = if row > 0 {
                    change[(row - 1, column - 1)]
                } else {
                    0.0
                };
                change[(row, column)] =
                    change[(row, column - 1)] * offset + from_lower / self.half_span;
            }
        }

        let coefficients = (0..size).map(|row| {
            (0..size)
                .map(|column| change[(row, column)] * self.terms[column])
                .sum()
        });
        Expansion {
            coefficients: coefficients.collect(),
            cofactors: &change * &self.cofactors * change.transpose(),
        }
    }
}
