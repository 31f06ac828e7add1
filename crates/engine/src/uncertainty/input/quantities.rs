//! The input quantities of a model.

use super::component::Component;
use crate::quantity::Unit;
use crate::uncertainty::distribution::{Distribution, Shape};
use nalgebra::DMatrix;

/// An input quantity: its estimate, and the independent errors that add to it.
///
/// ```
/// use sigmafix_engine::quantity::Unit;
/// use sigmafix_engine::uncertainty::distribution::Shape;
/// use sigmafix_engine::uncertainty::input::{Component, Input};
///
/// let distance = Input {
///     name: "distance".into(),
///     value: 100.0,
///     unit: Unit::known("m"),
///     components: vec![
///         Component::with_u("instrument", Shape::Normal, 0.001)?,
///         Component::with_half_width("centring", Shape::Uniform, 0.003)?,
///     ],
/// };
///
/// // A uniform error of half-width a has the variance a²/3, so u² = (1 + 9/3) mm².
/// assert!((distance.u() - 0.002).abs() < 1e-15);
/// # Ok::<(), sigmafix_engine::diagnostic::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Input {
    pub name: String,
    pub value: f64,
    /// The unit in which it is shown; values are always SI.
    pub unit: Unit,
    pub components: Vec<Component>,
}

impl Input {
    /// The standard uncertainty of all its components together.
    pub fn u(&self) -> f64 {
        let components = self.components.iter();
        let variance: f64 = components.map(|component| component.u * component.u).sum();
        variance.sqrt()
    }
}

/// A component, as the index of its input and its index there.
pub type Source = (usize, usize);

/// Components that are correlated with each other and with nothing else.
#[derive(Clone, Debug)]
pub struct Group {
    pub members: Vec<Source>,
    pub correlation: DMatrix<f64>,
    pub link: Link,
}

/// How the members of a group come to be correlated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Link {
    /// The user stated coefficients between their inputs.
    Stated,
    /// They are means of readings taken together, and follow one multivariate t.
    Simultaneous,
}

/// All the inputs of a model, in its order. They are independent until [`Inputs::correlate`] or
/// [`Inputs::read_together`] says otherwise.
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    pub list: Vec<Input>,
    pub(super) groups: Vec<Group>,
}

impl Inputs {
    pub fn new(list: Vec<Input>) -> Self {
        Self {
            list,
            groups: Vec::new(),
        }
    }

    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    pub fn component(&self, (input, index): Source) -> &Component {
        &self.list[input].components[index]
    }

    pub fn is_grouped(&self, source: Source) -> bool {
        self.groups
            .iter()
            .any(|group| group.members.contains(&source))
    }

    pub fn values(&self) -> Vec<f64> {
        self.list.iter().map(|input| input.value).collect()
    }

    /// The `chosen` inputs alone, in that order, with the correlations between them.
    pub(crate) fn only(&self, chosen: &[usize]) -> Self {
        let mut kept = Self::new(
            chosen
                .iter()
                .map(|&input| self.list[input].clone())
                .collect(),
        );

        for group in &self.groups {
            let mut members = Vec::new();
            let mut places = Vec::new();
            for (place, &(input, component)) in group.members.iter().enumerate() {
                if let Some(renumbered) = chosen.iter().position(|&other| other == input) {
                    members.push((renumbered, component));
                    places.push(place);
                }
            }

            if members.len() > 1 {
                let correlation = DMatrix::from_fn(places.len(), places.len(), |row, column| {
                    group.correlation[(places[row], places[column])]
                });
                kept.groups.push(Group {
                    members,
                    correlation,
                    link: group.link,
                });
            }
        }
        kept
    }

    /// The same with every error `factor` times as large, and normal with its u where it was
    /// correlated or Student's t. These are quick to draw, and have the budget's variance.
    pub(crate) fn simplified(&self, factor: f64) -> Self {
        let mut simple = self.clone();
        for (index, input) in simple.list.iter_mut().enumerate() {
            for (position, component) in input.components.iter_mut().enumerate() {
                let is_student = matches!(component.distribution.shape(), Shape::Student { .. });
                if is_student || self.is_grouped((index, position)) {
                    component.distribution = Distribution::normal(component.u);
                }
                *component = component.scaled(factor);
            }
        }

        // Normal members need no copula.
        for group in &mut simple.groups {
            group.link = Link::Simultaneous;
        }
        simple
    }

    /// The components of the `chosen` inputs that have any uncertainty.
    pub(crate) fn uncertain_sources(&self, chosen: &mut dyn Iterator<Item = usize>) -> Vec<Source> {
        let mut sources = Vec::new();
        for input in chosen {
            for (index, component) in self.list[input].components.iter().enumerate() {
                if component.u > 0.0 {
                    sources.push((input, index));
                }
            }
        }
        sources
    }
}
