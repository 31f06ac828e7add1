//! A fit with its coefficients as inputs, and what is doubtful about it.

use super::fields::FIT;
use super::polynomial::{Point, Polynomial};
use crate::adjustment::GlobalTest;
use crate::diagnostic::{Code, Error, Result, Warning, name_list};
use crate::linear::symmetric_eigen;
use crate::quantity::{Unit, rounding};
use crate::uncertainty::distribution::Shape;
use crate::uncertainty::input::{Component, Input};
use nalgebra::DMatrix;

/// A formula finds a small uncertainty from large ones that cancel. Below this eigenvalue of their
/// correlations, rounding errors would show in it.
const LEAST_EIGENVALUE: f64 = 1e-12;
/// A scatter under this share of the largest y is rounding error.
const NO_SCATTER: f64 = 1e-14;

/// What the study says of one fit.
pub struct Data {
    /// Its row in the study.
    pub path: String,
    /// Of the coefficients, lowest power first.
    pub names: Vec<String>,
    pub points: Vec<Point>,
    pub x_unit: Unit,
    pub y_unit: Unit,
    /// Where x is counted from, if not from zero.
    pub origin: Option<f64>,
}

pub struct Fit {
    pub data: Data,
    pub polynomial: Polynomial,
    /// The weighted sum of squared residuals.
    squares: f64,
    pub coefficients: Vec<Input>,
    pub correlation: DMatrix<f64>,
}

impl Data {
    /// Whether each point states its own uncertainty.
    pub fn is_weighted(&self) -> bool {
        self.points.iter().any(|point| point.u.is_some())
    }

    /// As a formula would have it, if x is in °C or °F and has one: `20[°C]`.
    pub fn origin_on_a_scale(&self) -> Option<String> {
        let origin = self.origin.filter(|_| self.x_unit.has_offset())?;
        let figure = rounding::plain(self.x_unit.express(origin));
        Some(format!("{figure}[{}]", self.x_unit.symbol))
    }

    pub fn counts_from_absolute_zero(&self) -> bool {
        self.x_unit.has_offset() && self.origin.is_none()
    }

    pub fn redundancy(&self) -> usize {
        self.points.len() - self.names.len()
    }

    /// The unit of y over that of x to this power.
    fn unit_of_coefficient(&self, power: usize) -> Unit {
        let [x, y] = [&self.x_unit, &self.y_unit];
        if power == 0 {
            return y.clone();
        }
        if x.symbol.is_empty() {
            return y.for_differences();
        }

        let above = if y.symbol.is_empty() {
            "1".into()
        } else {
            bracketed(&y.symbol)
        };
        let exponent = if power == 1 {
            String::new()
        } else {
            format!("^{power}")
        };
        Unit {
            symbol: format!("{above}/{}{exponent}", bracketed(&x.symbol)),
            factor: y.factor / x.factor.powi(power as i32),
            dimension: y.dimension.times(x.dimension.power(-(power as f64))),
            ..Unit::one()
        }
    }
}

fn bracketed(symbol: &str) -> String {
    if symbol.contains(['/', '*', '·', ' ', '^', '²', '³']) {
        format!("({symbol})")
    } else {
        symbol.into()
    }
}

impl Fit {
    pub fn new(data: Data) -> Result<Self> {
        let Some(polynomial) = Polynomial::fit(&data.points, data.names.len()) else {
            let message = format!(
                "These points do not determine {} coefficients. That takes as many clearly \
                 different values of x.",
                data.names.len()
            );
            return Err(Error::at(
                Code::Undetermined,
                FIT.points.pointer(&data.path),
                message,
            ));
        };

        let expansion = polynomial.about(data.origin.unwrap_or(0.0));
        let cofactors = &expansion.cofactors;
        let correlation = DMatrix::from_fn(data.names.len(), data.names.len(), |row, column| {
            cofactors[(row, column)]
                / (cofactors[(row, row)].sqrt() * cofactors[(column, column)].sqrt())
        });
        check_separable(&data, &correlation)?;

        let misfits = data
            .points
            .iter()
            .map(|point| (point.y - polynomial.value_at(point.x)) / point.u.unwrap_or(1.0));
        let mut fit = Self {
            squares: misfits.map(|misfit| misfit * misfit).sum(),
            coefficients: Vec::new(),
            data,
            polynomial,
            correlation,
        };
        for (power, &value) in expansion.coefficients.iter().enumerate() {
            let coefficient = fit.coefficient(power, value, cofactors[(power, power)]);
            fit.coefficients
                .push(coefficient.map_err(|error| error.within(&fit.data.path))?);
        }
        Ok(fit)
    }

    fn coefficient(&self, power: usize, value: f64, cofactor: f64) -> Result<Input> {
        let error = match self.scatter() {
            Some(s) => Component::student("fit", s * cofactor.sqrt(), self.dof())?,
            None => Component::with_u("fit", Shape::Normal, cofactor.sqrt())?,
        };
        Ok(Input {
            name: self.data.names[power].clone(),
            value,
            unit: self.data.unit_of_coefficient(power),
            components: vec![error],
        })
    }

    /// The standard deviation of one y about the curve; `None` if the points state their own.
    pub fn scatter(&self) -> Option<f64> {
        (!self.data.is_weighted()).then(|| (self.squares / self.dof()).sqrt())
    }

    /// Of the coefficients' uncertainties.
    pub fn dof(&self) -> f64 {
        if self.data.is_weighted() {
            f64::INFINITY
        } else {
            self.data.redundancy() as f64
        }
    }

    /// The scatter against the stated uncertainties, where there are both.
    pub fn test(&self) -> Option<GlobalTest> {
        GlobalTest::new(self.squares, self.data.redundancy()).filter(|_| self.data.is_weighted())
    }

    /// The standard uncertainty of the curve at `x`.
    pub fn u_at(&self, x: f64) -> f64 {
        self.scatter().unwrap_or(1.0) * self.polynomial.cofactor_at(x).sqrt()
    }

    /// Measured less fitted.
    pub fn residual(&self, point: &Point) -> f64 {
        point.y - self.polynomial.value_at(point.x)
    }

    pub fn warnings(&self) -> Vec<Warning> {
        [
            self.poor_fit(),
            self.perfect_fit(),
            self.counted_from_absolute_zero(),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    fn poor_fit(&self) -> Option<Warning> {
        let test = self
            .test()
            .filter(|test| test.variance_factor > test.high)?;
        let message = format!(
            "The points of the fit of {} scatter {} times as much as their u allows, so those \
             uncertainties are too small. Check the points and the degree, or empty the column u \
             to let the scatter give it.",
            name_list(&self.data.names),
            rounding::significant(test.variance_factor.sqrt(), 2)
        );
        Some(Warning::at(
            Code::GlobalTestFailed,
            FIT.points.pointer(&self.data.path),
            message,
        ))
    }

    fn perfect_fit(&self) -> Option<Warning> {
        let largest = self
            .data
            .points
            .iter()
            .map(|point| point.y.abs())
            .fold(0.0, f64::max);
        if self.scatter()? > NO_SCATTER * largest {
            return None;
        }

        let message = format!(
            "The points lie exactly on their curve, so {} get no uncertainty. Give each y its u, \
             at least that of its resolution.",
            name_list(&self.data.names)
        );
        Some(Warning::at(
            Code::NoSpread,
            FIT.points.pointer(&self.data.path),
            message,
        ))
    }

    fn counted_from_absolute_zero(&self) -> Option<Warning> {
        if !self.data.counts_from_absolute_zero() {
            return None;
        }

        let symbol = &self.data.x_unit.symbol;
        let message = format!(
            "The fit counts x from absolute zero, so {} is its value there and not at 0 {symbol}. \
             So does a temperature in a formula, which must not be taken as a difference. To count \
             from elsewhere, say so in the fit, and take the same from x in the formulas.",
            self.data.names[0]
        );
        Some(Warning::at(
            Code::TemperatureZero,
            FIT.origin.pointer(&self.data.path),
            message,
        ))
    }
}

fn check_separable(data: &Data, correlation: &DMatrix<f64>) -> Result<()> {
    let eigenvalues = symmetric_eigen(correlation.clone()).values;
    if eigenvalues.iter().all(|&value| value > LEAST_EIGENVALUE) {
        return Ok(());
    }

    let middle = data.x_unit.express(data.points[data.points.len() / 2].x);
    let message = format!(
        "The points lie too far from where x is counted for these coefficients to keep their \
         digits. Count x from among them, such as from {}, and take the same from x in the \
         formulas.",
        data.x_unit.after(&rounding::plain(middle))
    );
    Err(Error::at(
        Code::LostDigits,
        FIT.origin.pointer(&data.path),
        message,
    ))
}
