//! The budget of one output, and the covariances between outputs.

use super::combination::{Combination, kurtosis};
use super::linearisation::Linearisation;
use super::rehearsal::Rehearsal;
use super::row::{Row, contribution, contributions, correlated_sum};
use crate::diagnostic::{Code, Result, refuse};
use crate::uncertainty::distribution::Distribution;
use crate::uncertainty::input::Inputs;
use crate::uncertainty::model::Model;
use nalgebra::DMatrix;

/// The value of an output, its standard uncertainty, and where that comes from.
///
/// ```
/// use sigmafix_engine::quantity::Unit;
/// use sigmafix_engine::uncertainty::budget::Budget;
/// use sigmafix_engine::uncertainty::distribution::Shape;
/// use sigmafix_engine::uncertainty::input::{Component, Input, Inputs};
/// use sigmafix_engine::uncertainty::model::Model;
///
/// let tape = Component::with_u("tape", Shape::Normal, 0.01)?;
/// let side = |name: &str, value| Input {
///     name: name.into(),
///     value,
///     unit: Unit::known("m"),
///     components: vec![tape.clone()],
/// };
/// let inputs = Inputs::new(vec![side("length", 40.0), side("width", 30.0)]);
/// let area = Model::trace(2, &|sides| vec![sides[0] * sides[1]]);
///
/// // The sensitivity to each side is the other side, so u = √(30² + 40²) m · 0.01 m.
/// let budget = Budget::new(&area, &inputs, 0)?;
/// assert_eq!(budget.value, 1200.0);
/// assert!((budget.u - 0.5).abs() < 1e-15);
///
/// let length = &budget.rows[0];
/// assert_eq!(length.sensitivity, 30.0);
/// assert!((length.share - 9.0 / 25.0).abs() < 1e-15);
/// # Ok::<(), sigmafix_engine::diagnostic::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Budget {
    pub value: f64,
    pub u: f64,
    /// Effective degrees of freedom; may be infinite.
    pub dof: f64,
    /// Excess kurtosis; infinite if a component has none, and meaningless if `correlated`.
    pub kurtosis: f64,
    pub rows: Vec<Row>,
    pub correlated: bool,
    /// The independent terms of the linearised model; `None` if correlations leave it without such
    /// terms.
    pub terms: Option<Vec<Distribution>>,
    /// The size of a full turn, if the output is a direction.
    pub turn: Option<f64>,
    /// u with the next terms of the Taylor series (JCGM 100 5.1.2, note), which assume independent
    /// normal inputs.
    pub(super) higher_order_u: f64,
    /// Inputs by which the model has no derivative. Their finite-step sensitivity stands in.
    pub(super) kinks: Vec<String>,
    pub(super) rehearsal: Rehearsal,
}

impl Budget {
    /// The budget of the model's output at the index `output`.
    pub fn new(model: &Model, inputs: &Inputs, output: usize) -> Result<Self> {
        let model = model.only(&[output]);
        let mut linear = Linearisation::new(&model, inputs)?;
        let combination = Combination::new(&mut linear.rows, inputs);

        let u = combination.variance().sqrt();
        if !u.is_finite() {
            refuse!(
                Code::Undefined,
                "Its uncertainty is too large to compute with."
            );
        }

        Ok(Self {
            value: linear.value,
            u,
            dof: combination.dof(),
            kurtosis: kurtosis(&linear.rows),
            rows: linear.rows,
            correlated: combination.correlated,
            terms: combination.terms,
            turn: model.turn(&|input| inputs.list[input].value),
            higher_order_u: (u.powi(2) + linear.higher_order_variance).abs().sqrt(),
            kinks: linear.kinks,
            rehearsal: linear.rehearsal,
        })
    }

    /// The covariance with another output of the same inputs.
    pub fn covariance(&self, other: &Self, inputs: &Inputs) -> f64 {
        let mut covariance: f64 = self
            .rows
            .iter()
            .filter(|row| !inputs.is_grouped(row.source))
            .map(|row| row.contribution * contribution(&other.rows, row.source))
            .sum();

        for group in inputs.groups() {
            let to_other = contributions(&other.rows, group);
            covariance += contributions(&self.rows, group)
                .iter()
                .enumerate()
                .map(|(member, to_self)| to_self * correlated_sum(group, member, &to_other))
                .sum::<f64>();
        }
        covariance
    }
}

pub fn covariance_matrix(budgets: &[&Budget], inputs: &Inputs) -> DMatrix<f64> {
    DMatrix::from_fn(budgets.len(), budgets.len(), |row, column| {
        // Taking each pair in one order makes the matrix symmetric to the last bit.
        budgets[row.min(column)].covariance(budgets[row.max(column)], inputs)
    })
}
