//! Where a sparse matrix has entries.

use std::ops::Range;

/// Lists of indices, stored end to end: the columns in each row of a matrix, or the rows in each
/// column. An entry's *place* is its position in `indices`, and in the matrix's values.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// The first place of each list, and then the end of the last.
    pub starts: Vec<usize>,
    pub indices: Vec<u32>,
}

/// A pattern read the other way.
#[derive(Clone)]
pub(super) struct Transpose {
    /// For each index of the original, the lists that hold it.
    pub holders: Pattern,
    /// The place in the original of each entry of `holders`.
    pub places: Vec<u32>,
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

    /// The places of a list.
    #[inline]
    pub fn span(&self, list: usize) -> Range<usize> {
        self.starts[list]..self.starts[list + 1]
    }

    #[inline]
    pub fn list(&self, list: usize) -> &[u32] {
        &self.indices[self.span(list)]
    }

    /// Makes a list of the indices pushed since the last one.
    pub fn end_list(&mut self) {
        self.starts.push(self.indices.len());
    }

    /// The places of each list in turn.
    #[inline(always)]
    pub(super) fn spans(
        &self,
    ) -> impl DoubleEndedIterator<Item = Range<usize>> + ExactSizeIterator {
        self.starts.windows(2).map(|ends| ends[0]..ends[1])
    }

    /// The index and the value at each of the `places`.
    #[inline(always)]
    pub(super) fn entries(
        &self,
        places: Range<usize>,
        values: &[f64],
    ) -> impl Iterator<Item = (usize, f64)> {
        let entries = self.indices[places.clone()].iter().zip(&values[places]);
        entries.map(|(&index, &value)| (index as usize, value))
    }

    /// Every index is below `count`.
    pub(super) fn transpose(&self, count: usize) -> Transpose {
        let mut starts = vec![0; count + 1];
        for &index in &self.indices {
            starts[index as usize + 1] += 1;
        }
        for index in 0..count {
            starts[index + 1] += starts[index];
        }

        let mut next_slots = starts.clone();
        let mut indices = vec![0; self.indices.len()];
        let mut places = vec![0; self.indices.len()];
        for list in 0..self.lists() {
            for place in self.span(list) {
                let slot = &mut next_slots[self.indices[place] as usize];
                indices[*slot] = list as u32;
                places[*slot] = place as u32;
                *slot += 1;
            }
        }

        Transpose {
            holders: Self { starts, indices },
            places,
        }
    }

    /// For each of `count` indices, the others that share a list with it, in order.
    pub fn neighbours(&self, count: usize) -> Self {
        let holders = self.transpose(count).holders;

        let mut neighbours = Self::default();
        let mut last_seen_by = vec![usize::MAX; count];
        for index in 0..count {
            last_seen_by[index] = index;
            for &list in holders.list(index) {
                for &other in self.list(list as usize) {
                    if last_seen_by[other as usize] != index {
                        last_seen_by[other as usize] = index;
                        neighbours.indices.push(other);
                    }
                }
            }
            neighbours.end_list();
        }

        // The relation is symmetric, so transposing it only sorts it.
        neighbours.transpose(count).holders
    }

    /// Adds Aᵀ·`factors` to `sum`, where A has this pattern and `values`.
    pub fn add_transposed_product(&self, values: &[f64], factors: &[f64], sum: &mut [f64]) {
        for (row, factor) in self.spans().zip(factors) {
            for (column, value) in self.entries(row, values) {
                sum[column] += value * factor;
            }
        }
    }
}
