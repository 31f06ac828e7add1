//! What the driver needs of anything that draws trials.

use sigmafix_kernels::{Column, random::Stream};

pub trait Sampler {
    fn layout(&self) -> Layout;

    /// Fills the first `trials` lanes of each output. A trial with an output that is not finite has
    /// failed.
    fn draw(&mut self, stream: &mut Stream, trials: usize, outputs: &mut [Column]);
}

/// What a sampler produces, and what is to be kept of it.
#[derive(Clone, Debug)]
pub struct Layout {
    pub outputs: usize,
    /// This many leading outputs get quantiles; the others only moments.
    pub with_intervals: usize,
    /// Outputs whose covariance is wanted.
    pub pairs: Vec<(usize, usize)>,
    /// A typical value of each output, for a sampler without intervals. `None` finds them by a
    /// pilot run.
    pub centres: Option<Vec<f64>>,
    /// Roughly the nanoseconds that a trial takes in a browser.
    pub cost: f64,
    /// Whether everything that is drawn has a finite variance.
    pub finite_variance: bool,
}

/// Moves the trials that did not fail to the front of the `columns`, and counts them.
pub(super) fn drop_failed(columns: &mut [Column], trials: usize) -> usize {
    let mut kept = 0;
    for lane in 0..trials {
        if columns.iter().all(|column| column[lane].is_finite()) {
            for column in columns.iter_mut() {
                column[kept] = column[lane];
            }
            kept += 1;
        }
    }
    kept
}
