//! Sparse normal equations: LDLᵀ of AᵀA, straight from the rows of A, and the inverse on the factor's pattern.
//!
//! Columns are eliminated in the order in which they are numbered; the caller chooses a numbering with little fill.

/// A pivot this small beside its diagonal means that the column depends on earlier ones.
const DEPENDENT_PIVOT: f64 = 1e-12;

/// Lists of indices, stored end to end.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub starts: Vec<usize>,
    pub indices: Vec<u32>,
}

impl Default for Pattern {
    fn default() -> Self {
        Self {
            starts: vec![0],
            indices: Vec::new(),
        }
    }
}

impl Pattern {
    pub fn lists(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn span(&self, list: usize) -> std::ops::Range<usize> {
        self.starts[list]..self.starts[list + 1]
    }

    #[inline]
    pub fn list(&self, list: usize) -> &[u32] {
        &self.indices[self.span(list)]
    }

    pub fn end_list(&mut self) {
        self.starts.push(self.indices.len());
    }

    /// For each of `count` indices, the lists that hold it; and where each such entry is stored in `self`.
    fn transpose(&self, count: usize) -> (Self, Vec<u32>) {
        let mut starts = vec![0; count + 1];
        self.indices
            .iter()
            .for_each(|&index| starts[index as usize + 1] += 1);
        (0..count).for_each(|index| starts[index + 1] += starts[index]);
        let mut next = starts.clone();
        let (mut indices, mut places) = (vec![0; self.indices.len()], vec![0; self.indices.len()]);
        for list in 0..self.lists() {
            for place in self.span(list) {
                let slot = &mut next[self.indices[place] as usize];
                (indices[*slot], places[*slot]) = (list as u32, place as u32);
                *slot += 1;
            }
        }
        (Self { starts, indices }, places)
    }

    /// For each of `count` indices, the others that share a list with it, in order.
    pub fn neighbours(&self, count: usize) -> Self {
        let holders = self.transpose(count).0;
        let (mut neighbours, mut seen) = (Self::default(), vec![usize::MAX; count]);
        for index in 0..count {
            seen[index] = index;
            for &list in holders.list(index) {
                for &other in self.list(list as usize) {
                    if std::mem::replace(&mut seen[other as usize], index) != index {
                        neighbours.indices.push(other);
                    }
                }
            }
            neighbours.end_list();
        }
        // The relation is symmetric, so transposing it only sorts it.
        neighbours.transpose(count).0
    }

    /// Adds Aᵀ·`factors` to `sum`, where A has this pattern and `values`.
    pub fn add_transposed_product(&self, values: &[f64], factors: &[f64], sum: &mut [f64]) {
        for (span, factor) in self.starts.windows(2).zip(factors) {
            for (&column, value) in self.indices[span[0]..span[1]]
                .iter()
                .zip(&values[span[0]..span[1]])
            {
                sum[column as usize] += value * factor;
            }
        }
    }
}

#[derive(Clone)]
pub struct Factor {
    design_by_column: (Pattern, Vec<u32>),
    lower: Pattern,
    lower_by_row: (Pattern, Vec<u32>),
    values: Vec<f64>,
    pivots: Vec<f64>,
    /// Zero for a column that is held or dependent, which makes its solution zero.
    inverse_pivots: Vec<f64>,
}

impl Factor {
    /// Works out the factor's pattern for a design matrix of `count` columns. `None` if it exceeds `most_entries`.
    pub fn analyse(design: &Pattern, count: usize, most_entries: usize) -> Option<Self> {
        let neighbours = design.neighbours(count);
        let (mut lower, mut seen) = (Pattern::default(), vec![usize::MAX; count]);
        let mut children: Vec<Vec<u32>> = vec![Vec::new(); count];
        let mut below = Vec::new();
        for column in 0..count {
            below.clear();
            let inherited = children[column]
                .iter()
                .flat_map(|&child| lower.list(child as usize));
            for &row in neighbours.list(column).iter().chain(inherited) {
                if row as usize > column
                    && std::mem::replace(&mut seen[row as usize], column) != column
                {
                    below.push(row);
                }
            }
            below.sort_unstable();
            if let Some(&parent) = below.first() {
                children[parent as usize].push(column as u32);
            }
            lower.indices.extend(&below);
            lower.end_list();
            if lower.indices.len() > most_entries {
                return None;
            }
        }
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

    /// Factorises AᵀA with its diagonal raised by the share `damping`, as if the `held` columns were not there.
    /// Returns the other columns that turned out dependent; they are held too.
    pub fn factorise(
        &mut self,
        design: &Pattern,
        values: &[f64],
        held: &[bool],
        damping: f64,
    ) -> Vec<usize> {
        let mut work = vec![0.0; self.pivots.len()];
        let mut dependent = Vec::new();
        for column in 0..self.pivots.len() {
            let (rows, places) = &self.design_by_column;
            for entry in rows.span(column) {
                let (span, own) = (
                    design.span(rows.indices[entry] as usize),
                    values[places[entry] as usize],
                );
                for (&other, value) in design.indices[span.clone()].iter().zip(&values[span]) {
                    // Entries above the diagonal land in slots that are not read again.
                    work[other as usize] += own * value;
                }
            }
            let diagonal = work[column];
            let (earlier_columns, places) = &self.lower_by_row;
            for entry in earlier_columns.span(column) {
                let (earlier, place) = (
                    earlier_columns.indices[entry] as usize,
                    places[entry] as usize,
                );
                let scale = self.values[place] * self.pivots[earlier];
                let rest = place..self.lower.starts[earlier + 1];
                for (&row, value) in self.lower.indices[rest.clone()]
                    .iter()
                    .zip(&self.values[rest])
                {
                    work[row as usize] -= scale * value;
                }
            }
            let pivot = work[column] + damping * diagonal;
            let usable = pivot > DEPENDENT_PIVOT * diagonal;
            if !usable && !held[column] {
                dependent.push(column);
            }
            let inverse = if usable && !held[column] {
                1.0 / pivot
            } else {
                0.0
            };
            (self.pivots[column], self.inverse_pivots[column]) = (pivot, inverse);
            for place in self.lower.span(column) {
                self.values[place] =
                    std::mem::take(&mut work[self.lower.indices[place] as usize]) * inverse;
            }
        }
        dependent
    }

    /// Replaces the right-hand side `x` by the solution.
    pub fn solve(&self, x: &mut [f64]) {
        for (column, span) in self.lower.starts.windows(2).enumerate() {
            let own = x[column];
            for (&row, value) in self.lower.indices[span[0]..span[1]]
                .iter()
                .zip(&self.values[span[0]..span[1]])
            {
                x[row as usize] -= value * own;
            }
            x[column] = own * self.inverse_pivots[column];
        }
        self.substitute_back(x);
    }

    fn substitute_back(&self, x: &mut [f64]) {
        for (column, span) in self.lower.starts.windows(2).enumerate().rev() {
            let mut sum = 0.0;
            for (&row, value) in self.lower.indices[span[0]..span[1]]
                .iter()
                .zip(&self.values[span[0]..span[1]])
            {
                sum += value * x[row as usize];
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

    /// The inverse wherever the factor has an entry (Takahashi's recurrence), at about the cost of factorising.
    pub fn selected_inverse(&self) -> SelectedInverse {
        let count = self.pivots.len();
        let (mut diagonal, mut below) = (vec![0.0; count], vec![0.0; self.values.len()]);
        let (mut own, mut sums) = (vec![0.0; count], vec![0.0; count]);
        for column in (0..count).rev() {
            let (span, rows) = (self.lower.span(column), self.lower.list(column));
            for (&row, &value) in rows.iter().zip(&self.values[span.clone()]) {
                (own[row as usize], sums[row as usize]) = (value, 0.0);
            }
            for later in rows.iter().map(|&row| row as usize) {
                let (scale, mut sum) = (own[later], own[later] * diagonal[later]);
                for (&row, inverse) in self
                    .lower
                    .list(later)
                    .iter()
                    .zip(&below[self.lower.span(later)])
                {
                    sums[row as usize] += scale * inverse;
                    sum += own[row as usize] * inverse;
                }
                sums[later] += sum;
            }
            diagonal[column] = self.inverse_pivots[column];
            for (place, &row) in span.zip(rows) {
                below[place] = -sums[row as usize];
                diagonal[column] += std::mem::take(&mut own[row as usize]) * sums[row as usize];
            }
        }
        SelectedInverse {
            pattern: self.lower.clone(),
            diagonal,
            below,
        }
    }
}

pub struct SelectedInverse {
    pattern: Pattern,
    diagonal: Vec<f64>,
    below: Vec<f64>,
}

impl SelectedInverse {
    /// Always present for two columns that share a row of A.
    pub fn get(&self, a: usize, b: usize) -> Option<f64> {
        let (column, row) = (a.min(b), a.max(b));
        if column == row {
            return Some(self.diagonal[column]);
        }
        let offset = self
            .pattern
            .list(column)
            .binary_search(&(row as u32))
            .ok()?;
        Some(self.below[self.pattern.starts[column] + offset])
    }
}
