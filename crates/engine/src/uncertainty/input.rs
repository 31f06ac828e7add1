//! Input quantities, their error components, and the correlations between them.

use super::distribution::{Distribution, Shape};
use super::statistics::{covariance, expected_range, standard_deviation};
use crate::diagnostic::{Code, Result, name_list, refuse};
use crate::linear::symmetric_eigen;
use crate::quantity::Unit;
use nalgebra::DMatrix;

/// One source of error in an input, and one row of a budget.
#[derive(Clone, Debug)]
pub struct Component {
    pub name: String,
    /// What Monte Carlo draws from.
    pub distribution: Distribution,
    /// The standard uncertainty in the budget. For a mean of readings it is the scale of the t, s/√n.
    pub u: f64,
    /// How well `u` is known.
    pub dof: f64,
}

impl Component {
    pub fn with_half_width(name: &str, shape: Shape, half_width: f64) -> Result<Self> {
        let distribution = Distribution::new(shape, half_width)?;
        Ok(Self {
            name: name.into(),
            distribution,
            u: half_width * shape.sd(),
            dof: f64::INFINITY,
        })
    }

    pub fn with_u(name: &str, shape: Shape, u: f64) -> Result<Self> {
        if shape.sd().is_infinite() {
            refuse!(
                Code::Unsorted,
                "Student's t has no standard deviation at 2 degrees of freedom or fewer. Give its scale."
            );
        }
        Ok(Self {
            u,
            ..Self::with_half_width(name, shape, u / shape.sd())?
        })
    }

    /// A quantity known as JCGM 101 6.4.9 describes: `u` is the scale of a t, and known to `dof` degrees.
    pub fn student(name: &str, u: f64, dof: f64) -> Result<Self> {
        Ok(Self {
            name: name.into(),
            distribution: Distribution::new(Shape::Student { dof }, u)?,
            u,
            dof,
        })
    }

    /// The mean of repeated readings (type A, JCGM 100 4.2).
    pub fn of_readings(name: &str, readings: &[f64]) -> Result<Self> {
        if readings.len() < 2 {
            refuse!(Code::Unsorted, "A scatter needs at least two readings.");
        }
        let count = readings.len() as f64;
        Self::student(
            name,
            standard_deviation(readings) / count.sqrt(),
            count - 1.0,
        )
    }

    /// The mean of `count` readings of which only the range is known.
    pub fn of_range(name: &str, range: f64, count: usize) -> Result<Self> {
        Self::with_u(
            name,
            Shape::Normal,
            range / (expected_range(count) * (count as f64).sqrt()),
        )
    }

    pub fn of_resolution(name: &str, step: f64) -> Result<Self> {
        Self::with_half_width(name, Shape::Uniform, step / 2.0)
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self {
            distribution: self.distribution.scaled(factor),
            u: self.u * factor,
            ..self.clone()
        }
    }
}

#[derive(Clone, Debug)]
pub struct Input {
    pub name: String,
    pub value: f64,
    /// The unit in which it is shown; values are always SI.
    pub unit: Unit,
    pub components: Vec<Component>,
}

impl Input {
    pub fn u(&self) -> f64 {
        self.components
            .iter()
            .map(|component| component.u * component.u)
            .sum::<f64>()
            .sqrt()
    }
}

/// A component, as the index of its input and its index there.
pub type Source = (usize, usize);

/// Components that are correlated with each other and with nothing else.
#[derive(Clone, Debug)]
pub struct Group {
    pub members: Vec<Source>,
    pub correlation: DMatrix<f64>,
    /// The members are means of readings taken together, and follow one multivariate t.
    pub simultaneous: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Inputs {
    pub list: Vec<Input>,
    groups: Vec<Group>,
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

    /// Correlates the first component of each input, its scatter, as the `readings` taken together show.
    pub fn read_together(&mut self, inputs: &[usize], readings: &[&[f64]]) -> Result<()> {
        if let Some(&twice) = inputs.iter().find(|&&input| self.is_grouped((input, 0))) {
            refuse!(
                Code::Unsorted,
                "{} is in two groups of simultaneous readings. Join the groups.",
                self.list[twice].name
            );
        }
        let correlation = DMatrix::from_fn(inputs.len(), inputs.len(), |a, b| {
            let scale = standard_deviation(readings[a]) * standard_deviation(readings[b]);
            if a == b || scale == 0.0 {
                f64::from(a == b)
            } else {
                covariance(readings[a], readings[b]) / scale
            }
        });
        self.groups.push(Group {
            members: inputs.iter().map(|&input| (input, 0)).collect(),
            correlation,
            simultaneous: true,
        });
        Ok(())
    }

    /// States correlation coefficients between whole inputs. Each is shared among the inputs' components in
    /// proportion to their uncertainties, which keeps a possible matrix possible.
    pub fn correlate(&mut self, stated: &[StatedCorrelation]) -> Result<()> {
        let pairs: &[(usize, usize, f64)] = &stated
            .iter()
            .map(|own| (own.between[0], own.between[1], own.r))
            .collect::<Vec<_>>();
        for linked in linked_sets(pairs) {
            let names: Vec<&str> = linked
                .iter()
                .map(|&input| self.list[input].name.as_str())
                .collect();
            let stated = |a: usize, b: usize| {
                let pair = pairs
                    .iter()
                    .find(|pair| (pair.0, pair.1) == (a, b) || (pair.1, pair.0) == (a, b));
                pair.map_or(f64::from(a == b), |pair| pair.2)
            };
            let between_inputs = DMatrix::from_fn(linked.len(), linked.len(), |a, b| {
                stated(linked[a], linked[b])
            });
            if symmetric_eigen(between_inputs)
                .values
                .last()
                .is_some_and(|&least| least < -1e-10)
            {
                refuse!(
                    Code::Unsorted,
                    "The correlations between {} contradict each other: no real quantities can have them all (the \
                     correlation matrix is not positive semi-definite). Check their signs and sizes.",
                    name_list(&names)
                );
            }
            let sources = |&input: &usize| {
                (0..self.list[input].components.len()).map(move |index| (input, index))
            };
            let members: Vec<Source> = linked
                .iter()
                .flat_map(sources)
                .filter(|&s| self.component(s).u > 0.0)
                .collect();
            if let Some(&(input, _)) = members.iter().find(|&&member| self.is_grouped(member)) {
                refuse!(
                    Code::Unsorted,
                    "{} has simultaneous readings, which already fix its correlations.",
                    self.list[input].name
                );
            }
            let share = |source: Source| self.component(source).u / self.list[source.0].u();
            let correlation = DMatrix::from_fn(members.len(), members.len(), |a, b| {
                match (members[a], members[b]) {
                    (a, b) if a.0 == b.0 => f64::from(a == b),
                    (a, b) => stated(a.0, b.0) * share(a) * share(b),
                }
            });
            if members.len() > 1 {
                self.groups.push(Group {
                    members,
                    correlation,
                    simultaneous: false,
                });
            }
        }
        Ok(())
    }
}

fn linked_sets(pairs: &[(usize, usize, f64)]) -> Vec<Vec<usize>> {
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for &(a, b, _) in pairs.iter().filter(|pair| pair.2 != 0.0) {
        let touched = sets.extract_if(.., |set| set.contains(&a) || set.contains(&b));
        let mut joined: Vec<usize> = touched.flatten().chain([a, b]).collect();
        joined.sort_unstable();
        joined.dedup();
        sets.push(joined);
    }
    sets
}

/// A correlation coefficient between two inputs, by their indices.
pub struct StatedCorrelation {
    pub between: [usize; 2],
    pub r: f64,
}
