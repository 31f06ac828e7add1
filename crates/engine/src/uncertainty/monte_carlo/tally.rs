//! The worker's side: runs the trials of a chunk and keeps only what can be merged.

use super::{Layout, Plan, Sampler, Schedule};
use crate::uncertainty::statistics::Moments;
use serde::{Deserialize, Serialize};
use sigmafix_kernels::histogram::Histogram;
use sigmafix_kernels::sums::{Sums, cross};
use sigmafix_kernels::{Column, LANES, random::Stream};

/// Trials kept whole for drawing, fewer if there are so many outputs that they would exceed `CLOUD_VALUES`.
const CLOUD_TRIALS: usize = 4000;
const CLOUD_VALUES: usize = 2_000_000;
const PILOT_TRIALS: usize = 1000;

/// Everything in it is a deviation from the output's centre.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tally {
    pub(super) trials: u64,
    pub(super) failed: u64,
    pub(super) batches: u64,
    pub(super) outputs: Vec<OutputTally>,
    pub(super) cross_sums: Vec<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct OutputTally {
    pub centre: f64,
    pub sums: Sums,
    pub histogram: Option<Histogram>,
    /// The sum and the sum of squares, over batches, of their mean, u, low end and high end.
    pub batch_sums: [[f64; 2]; 4],
    pub cloud: Vec<f32>,
}

impl Tally {
    pub(super) fn merge(&mut self, other: Self) {
        self.trials += other.trials;
        self.failed += other.failed;
        self.batches += other.batches;
        self.cross_sums
            .iter_mut()
            .zip(other.cross_sums)
            .for_each(|(mine, theirs)| *mine += theirs);
        for (mine, theirs) in self.outputs.iter_mut().zip(other.outputs) {
            mine.sums.merge(&theirs.sums);
            mine.histogram
                .iter_mut()
                .zip(&theirs.histogram)
                .for_each(|(mine, theirs)| mine.merge(theirs));
            let sums = mine
                .batch_sums
                .as_flattened_mut()
                .iter_mut()
                .zip(theirs.batch_sums.as_flattened());
            sums.for_each(|(mine, theirs)| *mine += theirs);
            mine.cloud.extend(theirs.cloud);
        }
    }
}

pub struct Simulator {
    sampler: Box<dyn Sampler>,
    plan: Plan,
    layout: Layout,
    columns: Vec<Column>,
    empty: Tally,
    /// The sums and counts of each output in the batch under way.
    batch: Vec<(Sums, Option<Histogram>)>,
}

impl Simulator {
    pub fn new(mut sampler: Box<dyn Sampler>, plan: Plan) -> Self {
        let layout = sampler.layout();
        let mut columns = vec![[0.0; LANES]; layout.outputs];
        let scales = match &layout.centres {
            Some(centres) => centres.iter().map(|&centre| (centre, 0.0)).collect(),
            None => pilot(sampler.as_mut(), plan.seed, &mut columns),
        };
        let outputs: Vec<OutputTally> = (scales.into_iter().enumerate())
            .map(|(at, (centre, width))| OutputTally {
                centre,
                sums: Sums::EMPTY,
                histogram: (at < layout.with_intervals).then(|| Histogram::new(width)),
                batch_sums: [[0.0; 2]; 4],
                cloud: Vec::new(),
            })
            .collect();
        let batch = outputs
            .iter()
            .map(|output| (Sums::EMPTY, output.histogram.clone()))
            .collect();
        let empty = Tally {
            trials: 0,
            failed: 0,
            batches: 0,
            outputs,
            cross_sums: vec![0.0; layout.pairs.len()],
        };
        Self {
            sampler,
            plan,
            layout,
            columns,
            empty,
            batch,
        }
    }

    pub fn tally(&mut self, chunk: usize) -> Tally {
        let schedule = Schedule::new(&self.plan, &self.layout);
        let cloud_trials = CLOUD_TRIALS.min(CLOUD_VALUES / self.layout.outputs.max(1)) as u64;
        let mut tally = self.empty.clone();
        let mut sums = Vec::new();
        for block in schedule.blocks(chunk) {
            let mut stream = Stream::new(self.plan.seed, block);
            let (first, before) = (block * schedule.block_trials, tally.trials);
            let end = (first + schedule.block_trials).min(schedule.trials);
            for start in (first..end).step_by(LANES) {
                let drawn = (end - start).min(LANES as u64) as usize;
                self.sampler.draw(&mut stream, drawn, &mut self.columns);
                let kept = self.sum_columns(drawn, &mut sums);
                tally.trials += kept as u64;
                tally.failed += (drawn - kept) as u64;
                self.count_columns(
                    kept,
                    &sums,
                    cloud_trials.saturating_sub(start) as usize,
                    &mut tally,
                );
            }
            let count = tally.trials - before;
            self.close_batch(
                count as f64,
                end - first == schedule.block_trials && count > 1,
                &mut tally,
            );
        }
        tally
    }

    /// Sums each column, first dropping failed trials if there are any. Returns the number of trials left.
    fn sum_columns(&mut self, mut trials: usize, sums: &mut Vec<Sums>) -> usize {
        for _ in 0..2 {
            sums.clear();
            let columns = self.columns.iter().zip(&self.empty.outputs);
            sums.extend(columns.map(|(column, output)| Sums::of(&column[..trials], output.centre)));
            if sums.iter().all(|sums| sums.powers[0].is_finite()) {
                break;
            }
            trials = drop_failed(&mut self.columns, trials);
        }
        trials
    }

    fn count_columns(
        &mut self,
        trials: usize,
        sums: &[Sums],
        cloud_room: usize,
        tally: &mut Tally,
    ) {
        for (at, output) in tally.outputs.iter_mut().enumerate() {
            let (values, (batch_sums, histogram)) =
                (&self.columns[at][..trials], &mut self.batch[at]);
            batch_sums.merge(&sums[at]);
            histogram
                .iter_mut()
                .for_each(|histogram| histogram.add(values, output.centre, &sums[at]));
            output.cloud.extend(
                values
                    .iter()
                    .take(cloud_room)
                    .map(|value| (value - output.centre) as f32),
            );
        }
        for (sum, &(a, b)) in tally.cross_sums.iter_mut().zip(&self.layout.pairs) {
            let (centre_a, centre_b) = (tally.outputs[a].centre, tally.outputs[b].centre);
            *sum += cross(
                &self.columns[a][..trials],
                centre_a,
                &self.columns[b][..trials],
                centre_b,
            );
        }
    }

    /// Only a `whole` batch counts towards the scatter between batches.
    fn close_batch(&mut self, count: f64, whole: bool, tally: &mut Tally) {
        tally.batches += u64::from(whole);
        for (output, (sums, histogram)) in tally.outputs.iter_mut().zip(&mut self.batch) {
            if whole {
                let moments = Moments::from_sums(sums.powers, count, 0.0);
                let tail = count * (1.0 - self.plan.coverage) / 2.0;
                let ends = histogram
                    .as_ref()
                    .map_or([0.0; 2], |histogram| histogram.ends(tail));
                let [low, high] = ends.map(|end| end.max(sums.least).min(sums.most));
                for (total, value) in
                    output
                        .batch_sums
                        .iter_mut()
                        .zip([moments.mean, moments.sd, low, high])
                {
                    *total = [total[0] + value, total[1] + value * value];
                }
            }
            output.sums.merge(&std::mem::replace(sums, Sums::EMPTY));
            for (total, histogram) in output.histogram.iter_mut().zip(histogram) {
                total.merge(histogram);
                histogram.clear();
            }
        }
    }
}

fn drop_failed(columns: &mut [Column], trials: usize) -> usize {
    let mut kept = 0;
    for lane in 0..trials {
        if columns.iter().all(|column| column[lane].is_finite()) {
            columns
                .iter_mut()
                .for_each(|column| column[kept] = column[lane]);
            kept += 1;
        }
    }
    kept
}

/// Each output's median, and a histogram width of about four standard deviations of its narrower side.
fn pilot(sampler: &mut dyn Sampler, seed: u64, columns: &mut [Column]) -> Vec<(f64, f64)> {
    let mut stream = Stream::new(seed, u64::MAX);
    let mut draws = vec![Vec::new(); columns.len()];
    for _ in 0..PILOT_TRIALS / LANES {
        sampler.draw(&mut stream, LANES, columns);
        let kept = drop_failed(columns, LANES);
        draws
            .iter_mut()
            .zip(&*columns)
            .for_each(|(draws, column)| draws.extend(&column[..kept]));
    }
    let scale = |mut draws: Vec<f64>| {
        if draws.is_empty() {
            return (0.0, 1.0);
        }
        crate::uncertainty::statistics::sort(&mut draws);
        let [low, median, high] = [1, 20, 39].map(|fortieths| draws[draws.len() * fortieths / 40]);
        let (narrow, wide) = (
            (median - low).min(high - median),
            (median - low).max(high - median),
        );
        (
            median,
            (2.0 * narrow)
                .max(1e-3 * wide)
                .max(1e-15 * median.abs())
                .max(1e-100),
        )
    };
    draws.into_iter().map(scale).collect()
}
