//! Where each parameter and each partial derivative stands in the sparse design matrix.

use super::ids::{ByParameter, ParameterId, Values};
use super::problem::Problem;
use sigmafix_kernels::sparse::Pattern;
use std::ops::Range;

/// Marks a fixed parameter. An `Option` would double the size of the lists that every trial runs
/// through.
const NO_COLUMN: u32 = u32::MAX;

#[derive(Clone)]
pub struct Design {
    columns: ByParameter<u32>,
    /// The parameter of each column, in the order of elimination.
    pub parameters: Vec<ParameterId>,
    /// The columns of each observation's row. The rows of a correlated block share theirs, so that
    /// they can be mixed.
    pub pattern: Pattern,
    /// Where each partial derivative goes among the pattern's entries, in the order that the
    /// measurements give them. Those by fixed parameters go to a spare slot after the last.
    pub slots: Vec<u32>,
}

impl Design {
    pub fn new(problem: &Problem) -> Self {
        let free = problem
            .roles
            .ids()
            .filter(|&parameter| !problem.is_fixed(parameter));
        let as_numbered = Self::in_order(problem, free.collect());
        Self::in_order(problem, as_numbered.elimination_order())
    }

    fn in_order(problem: &Problem, parameters: Vec<ParameterId>) -> Self {
        let mut columns = problem.roles.filled_with(NO_COLUMN);
        for (column, &parameter) in parameters.iter().enumerate() {
            columns[parameter] = column as u32;
        }
        let mut design = Self {
            columns,
            parameters,
            pattern: Pattern::default(),
            slots: Vec::new(),
        };

        let mut blocks = problem.correlated.iter().peekable();
        let mut shared_columns = Vec::new();
        let mut first = 0;
        while first < problem.observations.len() {
            let block = blocks.next_if(|block| block.first == first);
            let rows = block.map_or(first..first + 1, |block| block.rows());
            first = rows.end;
            design.add_rows(problem, rows, &mut shared_columns);
        }

        let spare_slot = design.pattern.indices.len() as u32;
        for slot in &mut design.slots {
            *slot = spare_slot.min(*slot);
        }
        design
    }

    /// Adds observations that share their columns. `shared_columns` is only a buffer.
    fn add_rows(&mut self, problem: &Problem, rows: Range<usize>, shared_columns: &mut Vec<u32>) {
        let observations = &problem.observations[rows];

        shared_columns.clear();
        for observation in observations {
            observation
                .measurement
                .predict(&problem.start, &mut |parameter, _| {
                    let column = self.columns[parameter];
                    if column != NO_COLUMN && !shared_columns.contains(&column) {
                        shared_columns.push(column);
                    }
                });
        }

        for observation in observations {
            let row_start = self.pattern.indices.len();
            observation
                .measurement
                .predict(&problem.start, &mut |parameter, _| {
                    let place = shared_columns
                        .iter()
                        .position(|&column| column == self.columns[parameter]);
                    self.slots
                        .push(place.map_or(NO_COLUMN, |place| (row_start + place) as u32));
                });
            self.pattern.indices.extend_from_slice(shared_columns);
            self.pattern.end_list();
        }
    }

    /// The parameters in an approximate minimum-degree order, which keeps the factor sparse.
    fn elimination_order(self) -> Vec<ParameterId> {
        let count = self.parameters.len();
        let neighbours = self.pattern.neighbours(count);
        let indices: Vec<usize> = neighbours
            .indices
            .iter()
            .map(|&index| index as usize)
            .collect();

        // The crate needs more entries than columns; with fewer there is no fill to avoid.
        if indices.len() <= count {
            return self.parameters;
        }
        match amd::order(
            count,
            &neighbours.starts,
            &indices,
            &amd::Control::default(),
        ) {
            Ok((order, ..)) => order
                .into_iter()
                .map(|column| self.parameters[column])
                .collect(),
            Err(_) => self.parameters,
        }
    }

    /// `None` for a fixed parameter.
    pub fn column(&self, parameter: ParameterId) -> Option<usize> {
        let column = self.columns[parameter];
        (column != NO_COLUMN).then_some(column as usize)
    }

    /// Adds to `values` a change that is given by column.
    pub fn advance(&self, values: &mut Values, step: &[f64]) {
        for (&parameter, change) in self.parameters.iter().zip(step) {
            values[parameter] += change;
        }
    }

    /// The same numbers by parameter, with zero for the fixed ones.
    pub fn by_parameter(&self, by_column: &[f64]) -> Values {
        let mut values = self.columns.filled_with(0.0);
        self.advance(&mut values, by_column);
        values
    }
}
