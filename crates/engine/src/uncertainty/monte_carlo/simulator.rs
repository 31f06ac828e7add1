//! The worker's side: runs the trials of a chunk, and tallies them.

use super::pilot::{Scale, pilot};
use super::plan::Plan;
use super::sampler::{Layout, Sampler, drop_failed};
use super::schedule::Schedule;
use super::tally::{Counts, OutputTally, Tally};
use sigmafix_kernels::histogram::Histogram;
use sigmafix_kernels::sums::{Sums, cross};
use sigmafix_kernels::{Column, LANES, random::Stream};

/// Trials kept whole for drawing, fewer if there are so many outputs that they would exceed
/// `CLOUD_VALUES`.
const CLOUD_TRIALS: usize = 4000;
const CLOUD_VALUES: usize = 2_000_000;

pub struct Simulator {
    sampler: Box<dyn Sampler>,
    plan: Plan,
    layout: Layout,
    schedule: Schedule,
    /// What each chunk starts from.
    empty: Tally,
    /// The latest trials of each output, and their sums.
    columns: Vec<Column>,
    column_sums: Vec<Sums>,
    /// Each output in the block under way.
    batch: Vec<Counts>,
}

impl Simulator {
    pub fn new(mut sampler: Box<dyn Sampler>, plan: Plan) -> Self {
        let layout = sampler.layout();
        let mut columns = vec![[0.0; LANES]; layout.outputs];
        let scales = match &layout.centres {
            Some(centres) => centres
                .iter()
                .map(|&centre| Scale {
                    centre,
                    width: 0.0,
                    atoms: Vec::new(),
                })
                .collect(),
            None => pilot(sampler.as_mut(), plan.seed, &mut columns),
        };

        let empty = empty_tally(&layout, &scales);
        let batch = empty.outputs.iter().map(|output| output.counts.clone());
        Self {
            sampler,
            plan,
            schedule: Schedule::new(&plan, &layout),
            layout,
            columns,
            column_sums: vec![Sums::EMPTY; scales.len()],
            batch: batch.collect(),
            empty,
        }
    }

    pub fn tally(&mut self, chunk: usize) -> Tally {
        let mut tally = self.empty.clone();
        for block in self.schedule.blocks(chunk) {
            self.run_block(block, &mut tally);
        }
        tally
    }

    fn run_block(&mut self, block: u64, tally: &mut Tally) {
        let cloud_trials = CLOUD_TRIALS.min(CLOUD_VALUES / self.layout.outputs.max(1)) as u64;
        let trials = self.schedule.trials(block);
        let planned = trials.end - trials.start;

        let mut stream = Stream::new(self.plan.seed, block);
        let mut succeeded = 0;
        for start in trials.clone().step_by(LANES) {
            let drawn = (trials.end - start).min(LANES as u64) as usize;
            self.sampler.draw(&mut stream, drawn, &mut self.columns);

            let kept = self.sum_successful(drawn);
            let cloud_room = cloud_trials.saturating_sub(start) as usize;
            self.count_columns(kept, cloud_room, tally);
            self.add_cross_sums(kept, tally);
            succeeded += kept as u64;
        }
        tally.trials += succeeded;
        tally.failed += planned - succeeded;

        // Only a whole batch counts towards the scatter between batches.
        if planned == self.schedule.block_trials && succeeded > 1 {
            tally.batches += 1;
            for (output, batch) in tally.outputs.iter_mut().zip(&self.batch) {
                output.add_batch(&batch.batch_headline(succeeded as f64, &self.plan));
            }
        }

        for (output, batch) in tally.outputs.iter_mut().zip(&mut self.batch) {
            output.counts.merge(batch);
            batch.clear();
        }
    }

    /// Sums each column, dropping failed trials if there are any. Returns how many are left.
    fn sum_successful(&mut self, drawn: usize) -> usize {
        self.sum_columns(drawn);
        if self
            .column_sums
            .iter()
            .all(|sums| sums.deviations.is_finite())
        {
            return drawn;
        }

        let kept = drop_failed(&mut self.columns, drawn);
        self.sum_columns(kept);
        kept
    }

    fn sum_columns(&mut self, trials: usize) {
        for (index, sums) in self.column_sums.iter_mut().enumerate() {
            let centre = self.empty.outputs[index].centre;
            *sums = Sums::of(&self.columns[index][..trials], centre);
        }
    }

    /// Adds the latest trials to the batch, and the first `cloud_room` of them to the cloud.
    fn count_columns(&mut self, trials: usize, cloud_room: usize, tally: &mut Tally) {
        for (index, output) in tally.outputs.iter_mut().enumerate() {
            let values = &self.columns[index][..trials];
            let sums = &self.column_sums[index];
            let batch = &mut self.batch[index];

            batch.sums.merge(sums);
            if let Some(histogram) = &mut batch.histogram {
                histogram.add(values, output.centre, sums);
            }

            for atom in &mut output.atoms {
                atom.count_among(values);
            }

            let shown = values.iter().take(cloud_room);
            let deviations = shown.map(|value| (value - output.centre) as f32);
            output.cloud.extend(deviations);
        }
    }

    fn add_cross_sums(&self, trials: usize, tally: &mut Tally) {
        for (sum, &(first, second)) in tally.cross_sums.iter_mut().zip(&self.layout.pairs) {
            *sum += cross(
                &self.columns[first][..trials],
                tally.outputs[first].centre,
                &self.columns[second][..trials],
                tally.outputs[second].centre,
            );
        }
    }
}

fn empty_tally(layout: &Layout, scales: &[Scale]) -> Tally {
    let outputs = scales.iter().enumerate().map(|(index, scale)| {
        let histogram = (index < layout.with_intervals).then(|| Histogram::new(scale.width));
        OutputTally::new(scale.centre, histogram, &scale.atoms)
    });

    Tally {
        trials: 0,
        failed: 0,
        batches: 0,
        outputs: outputs.collect(),
        cross_sums: vec![0.0; layout.pairs.len()],
    }
}
