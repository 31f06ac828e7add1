//! The entries of (AᵀA)⁻¹ that lie on the pattern of its factor.

use super::factor::Factor;
use super::pattern::Pattern;

pub struct SelectedInverse {
    pattern: Pattern,
    diagonal: Vec<f64>,
    /// The entries below the diagonal, at the places of `pattern`.
    below: Vec<f64>,
}

impl Factor {
    /// The inverse wherever the factor has an entry (Takahashi's recurrence), at about the cost of
    /// factorising.
    pub fn selected_inverse(&self) -> SelectedInverse {
        let lower = &self.lower;
        let count = self.inverse_pivots.len();
        let mut diagonal = vec![0.0; count];
        let mut below = vec![0.0; self.values.len()];

        // By row: the column of L under way, and its product with the inverse found so far.
        let mut factor_column = vec![0.0; count];
        let mut product = vec![0.0; count];

        for column in (0..count).rev() {
            for (row, value) in lower.entries(lower.span(column), &self.values) {
                factor_column[row] = value;
                product[row] = 0.0;
            }

            // Each stored entry of the inverse also stands for its mirror image.
            for &later in lower.list(column) {
                let later = later as usize;
                let scale = factor_column[later];
                let mut mirrored = scale * diagonal[later];
                for (row, inverse) in lower.entries(lower.span(later), &below) {
                    product[row] += scale * inverse;
                    mirrored += factor_column[row] * inverse;
                }
                product[later] += mirrored;
            }

            diagonal[column] = self.inverse_pivots[column];
            for (place, &row) in lower.span(column).zip(lower.list(column)) {
                let row = row as usize;
                below[place] = -product[row];
                diagonal[column] += std::mem::take(&mut factor_column[row]) * product[row];
            }
        }

        SelectedInverse {
            pattern: lower.clone(),
            diagonal,
            below,
        }
    }
}

impl SelectedInverse {
    /// Always present for two columns that share a row of A.
    pub fn get(&self, first: usize, second: usize) -> Option<f64> {
        let column = first.min(second);
        let row = first.max(second);
        if column == row {
            return Some(self.diagonal[column]);
        }

        let rows = self.pattern.list(column);
        let offset = rows.binary_search(&(row as u32)).ok()?;
        Some(self.below[self.pattern.starts[column] + offset])
    }
}
