//! The factorisation AᵀA = LDLᵀ, and solving with it.

use super::pattern::{Pattern, Transpose};

/// A pivot this small beside its diagonal means that the column depends on earlier ones.
const DEPENDENT_PIVOT: f64 = 1e-12;

#[derive(Clone)]
pub struct Factor {
    design_by_column: Transpose,
    /// The rows of each column of L, below its unit diagonal.
    pub(super) lower: Pattern,
    lower_by_row: Transpose,
    /// The entries of L, at the places of `lower`.
    pub(super) values: Vec<f64>,
    /// The diagonal D.
    pivots: Vec<f64>,
    /// Zero for a column that is held or dependent, which makes its solution zero.
    pub(super) inverse_pivots: Vec<f64>,
}

impl Factor {
    /// Works out the factor's pattern for a design matrix of `count` columns. `None` if it exceeds
    /// `most_entries`.
    pub fn analyse(design: &Pattern, count: usize, most_entries: usize) -> Option<Self> {
        let lower = lower_pattern(&design.neighbours(count), most_entries)?;
        Some(Self {
            design_by_column: design.transpose(count),
            lower_by_row: lower.transpose(count),
            values: vec![0.0; lower.indices.len()],
            lower,
            pivots: vec![0.0; count],
            inverse_pivots: vec![0.0; count],
        })
    }

    pub fn entries(&self) -> usize {
        self.values.len()
    }

    /// Factorises AᵀA with its diagonal raised by the share `damping`, as if the `held` columns
    /// were not there. Returns the other columns that turned out dependent; they are held too.
    pub fn factorise(
        &mut self,
        design: &Pattern,
        values: &[f64],
        held: &[bool],
        damping: f64,
    ) -> Vec<usize> {
        // The column under way, by row.
        let mut work = vec![0.0; self.pivots.len()];
        let mut dependent = Vec::new();

        for column in 0..self.pivots.len() {
            self.add_normal_column(design, values, column, &mut work);
            let diagonal = work[column];
            self.subtract_earlier_columns(column, &mut work);

            let pivot = work[column] + damping * diagonal;
            let inverse_pivot = if held[column] {
                0.0
            } else if pivot > DEPENDENT_PIVOT * diagonal {
                1.0 / pivot
            } else {
                dependent.push(column);
                0.0
            };
            self.pivots[column] = pivot;
            self.inverse_pivots[column] = inverse_pivot;

            for place in self.lower.span(column) {
                let row = self.lower.indices[place] as usize;
                self.values[place] = std::mem::take(&mut work[row]) * inverse_pivot;
            }
        }
        dependent
    }

    /// Adds a column of AᵀA to `work`. Entries above the diagonal land in slots that are not read
    /// again.
    #[inline(always)]
    fn add_normal_column(&self, design: &Pattern, values: &[f64], column: usize, work: &mut [f64]) {
        let Transpose { holders, places } = &self.design_by_column;
        for entry in holders.span(column) {
            let row = holders.indices[entry] as usize;
            let coefficient = values[places[entry] as usize];
            for (other, value) in design.entries(design.span(row), values) {
                work[other] += coefficient * value;
            }
        }
    }

    /// Takes from `work` what the columns already eliminated account for.
    #[inline(always)]
    fn subtract_earlier_columns(&self, column: usize, work: &mut [f64]) {
        let Transpose { holders, places } = &self.lower_by_row;
        for entry in holders.span(column) {
            let earlier = holders.indices[entry] as usize;
            let place = places[entry] as usize;
            let scale = self.values[place] * self.pivots[earlier];

            let from_here_down = place..self.lower.starts[earlier + 1];
            for (row, value) in self.lower.entries(from_here_down, &self.values) {
                work[row] -= scale * value;
            }
        }
    }

    /// Replaces the right-hand side `x` by the solution.
    pub fn solve(&self, x: &mut [f64]) {
        for (column, span) in self.lower.spans().enumerate() {
            let known = x[column];
            for (row, value) in self.lower.entries(span, &self.values) {
                x[row] -= value * known;
            }
            x[column] = known * self.inverse_pivots[column];
        }

        self.substitute_back(x);
    }

    /// Solves with Lᵀ, in place.
    fn substitute_back(&self, x: &mut [f64]) {
        for (column, span) in self.lower.spans().enumerate().rev() {
            let mut sum = 0.0;
            for (row, value) in self.lower.entries(span, &self.values) {
                sum += value * x[row];
            }
            x[column] -= sum;
        }
    }

    /// The movement, including one unit of a `dependent` column, that no row of A sees.
    pub fn null_vector(&self, dependent: usize) -> Vec<f64> {
        let mut x = vec![0.0; self.pivots.len()];
        x[dependent] = 1.0;
        self.substitute_back(&mut x);
        x
    }
}

/// The pattern of L. A column has the later rows of its `neighbours` in AᵀA, and those of its
/// children: the columns whose first row it is.
fn lower_pattern(neighbours: &Pattern, most_entries: usize) -> Option<Pattern> {
    let count = neighbours.lists();
    let mut lower = Pattern::default();
    let mut children: Vec<Vec<u32>> = vec![Vec::new(); count];
    let mut last_seen_by = vec![usize::MAX; count];
    let mut rows = Vec::new();

    for column in 0..count {
        let inherited = children[column]
            .iter()
            .flat_map(|&child| lower.list(child as usize));
        rows.clear();
        for &row in neighbours.list(column).iter().chain(inherited) {
            if row as usize > column && last_seen_by[row as usize] != column {
                last_seen_by[row as usize] = column;
                rows.push(row);
            }
        }
        rows.sort_unstable();

        if let Some(&parent) = rows.first() {
            children[parent as usize].push(column as u32);
        }

        lower.indices.extend(&rows);
        lower.end_list();
        if lower.indices.len() > most_entries {
            return None;
        }
    }
    Some(lower)
}
