//! A model's slopes at its inputs, and the signs that it is not linear there.

use super::rehearsal::Rehearsal;
use super::row::Row;
use crate::diagnostic::{Code, Result, refuse};
use crate::uncertainty::input::Inputs;
use crate::uncertainty::model::Model;

pub(super) struct Linearisation {
    pub value: f64,
    /// Their shares are still zero.
    pub rows: Vec<Row>,
    /// The names of the inputs by which the model has no derivative.
    pub kinks: Vec<String>,
    /// What the next terms of the Taylor series add to the variance.
    pub higher_order_variance: f64,
    pub rehearsal: Rehearsal,
}

/// The model's value and gradient with one input moved.
struct Probe {
    value: f64,
    gradient: Vec<(usize, f64)>,
}

impl Probe {
    fn new(model: &Model, inputs: &Inputs, moved: usize, step: f64) -> Self {
        let (value, gradient) = model.gradient(&|input| {
            let shift = if input == moved { step } else { 0.0 };
            inputs.list[input].value + shift
        });
        Self { value, gradient }
    }
}

impl Linearisation {
    /// Of the first output of `model`.
    pub fn new(model: &Model, inputs: &Inputs) -> Result<Self> {
        let estimates = &|input: usize| inputs.list[input].value;
        let (value, gradient) = model.gradient(estimates);
        if !value.is_finite() {
            refuse!(
                Code::Undefined,
                "It has no finite value at these inputs. Look for a division by zero, or a root \
                 or logarithm of a negative number."
            );
        }

        // A probe must not jump across the cut of a direction.
        let smooth = model.unwrapped(estimates);
        let used: Vec<usize> = gradient.iter().map(|&(input, _)| input).collect();

        let mut linearisation = Self {
            value,
            rows: Vec::new(),
            kinks: Vec::new(),
            higher_order_variance: 0.0,
            rehearsal: Rehearsal {
                model: smooth.clone(),
                inputs: inputs.only(&used),
                rounding_error: smooth.rounding_error(estimates),
            },
        };
        for &(input, slope) in &gradient {
            let step = inputs.list[input].u();
            let above = Probe::new(&smooth, inputs, input, step);
            let below = Probe::new(&smooth, inputs, input, -step);
            let finite_step = if step > 0.0 {
                (above.value - below.value) / (2.0 * step)
            } else {
                slope
            };

            if step > 0.0 && !slope.is_finite() {
                linearisation.add_kink(&inputs.list[input].name, finite_step)?;
            }
            linearisation.add_rows(inputs, input, slope, finite_step);
            linearisation.add_higher_order(inputs, &gradient, &above, &below);
        }
        Ok(linearisation)
    }

    fn add_kink(&mut self, name: &str, finite_step: f64) -> Result<()> {
        if !finite_step.is_finite() {
            refuse!(
                Code::Undefined,
                "Its sensitivity to {name} is undefined at this value, so no budget can be made."
            );
        }

        self.kinks.push(name.into());
        Ok(())
    }

    /// A row for each component of the input at `index`.
    fn add_rows(&mut self, inputs: &Inputs, index: usize, slope: f64, finite_step: f64) {
        let input = &inputs.list[index];
        let sensitivity = if slope.is_finite() {
            slope
        } else {
            finite_step
        };

        for (position, component) in input.components.iter().enumerate() {
            let shape = component.distribution.shape();
            let contribution = if component.u > 0.0 {
                sensitivity * component.u
            } else {
                0.0
            };

            self.rows.push(Row {
                input: input.name.clone(),
                component: component.name.clone(),
                value: input.value,
                distribution: shape.name(),
                u: component.u,
                dof: component.dof,
                kurtosis: shape.kurtosis(),
                sensitivity,
                finite_step_sensitivity: finite_step,
                contribution,
                share: 0.0,
                unit: input.unit.clone(),
                source: (index, position),
            });
        }
    }

    /// The terms of JCGM 100 5.1.2, note, for the input that the probes moved by its u. How the
    /// gradient changes between them gives the second and third derivatives.
    fn add_higher_order(
        &mut self,
        inputs: &Inputs,
        gradient: &[(usize, f64)],
        above: &Probe,
        below: &Probe,
    ) {
        for (position, &(input, slope)) in gradient.iter().enumerate() {
            let (_, slope_above) = above.gradient[position];
            let (_, slope_below) = below.gradient[position];
            let second_order = (slope_above - slope_below).powi(2) / 8.0;
            let third_order = slope * (slope_above + slope_below - 2.0 * slope);

            let term = (second_order + third_order) * inputs.list[input].u().powi(2);
            if term.is_finite() {
                self.higher_order_variance += term;
            }
        }
    }
}
