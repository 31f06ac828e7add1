//! The three tables of the experiment.

use super::experiment::{COVERAGES, Coverage, Experiment, LEVELS, Level, Outcome, RIVALS, Rival};
use crate::report::{Block, Cell, View};
use crate::uncertainty::monte_carlo::Run;
use crate::uncertainty::statistics::Moments;

impl Experiment {
    pub fn tables(&self, run: Option<&Run>, view: &View) -> Vec<Block> {
        let Some(run) = run.filter(|run| run.trials() > 1) else {
            let text = "Run Monte Carlo to fill the tables. Each trial is one repetition.";
            return vec![Block::Text(text.into())];
        };

        let note_on_bias = "The bias is that of a mean over all repetitions. \
                            One sample's estimate is off by about what Table 1 shows.";
        vec![
            scatter_table(run, view),
            self.bias_table(run, view),
            Block::Text(note_on_bias.into()),
            share_table(run, view),
        ]
    }

    fn bias_table(&self, run: &Run, view: &View) -> Block {
        view.table(
            "experiment-bias",
            "Table 2. Mean of the estimates",
            &[
                "Level",
                "Exact",
                "Johnson",
                "Normal rule",
                "Johnson's bias (%)",
                "Normal rule's bias (%)",
            ],
            LEVELS.len(),
            &|row| self.bias_row(&LEVELS[row], run),
        )
    }

    fn bias_row(&self, level: &Level, run: &Run) -> Vec<Cell> {
        let exact = self.truth.quantile(level.probability);
        let johnson = mean(level.estimates(run, Rival::Johnson));
        let normal = mean(level.estimates(run, Rival::Normal));
        vec![
            Cell::plain(level.probability),
            Cell::digits(exact, 4),
            Cell::digits(johnson, 4),
            Cell::digits(normal, 4),
            percentage(johnson / exact - 1.0),
            percentage(normal / exact - 1.0),
        ]
    }
}

fn scatter_table(run: &Run, view: &View) -> Block {
    view.table(
        "experiment-scatter",
        "Table 1. Standard deviation of one estimate",
        &["Level", "Johnson", "Normal rule"],
        LEVELS.len(),
        &|row| scatter_row(&LEVELS[row], run),
    )
}

fn scatter_row(level: &Level, run: &Run) -> Vec<Cell> {
    let mut cells = vec![Cell::plain(level.probability)];
    for rival in RIVALS {
        let estimates = level.estimates(run, rival);
        let sd = estimates.map_or(f64::NAN, |moments| moments.sd);
        cells.push(Cell::digits(sd, 2));
    }
    cells
}

fn share_table(run: &Run, view: &View) -> Block {
    view.table(
        "experiment-coverage",
        "Table 3. Share of values within the interval (%)",
        &[
            "Wanted (%)",
            "Johnson, of its sample",
            "Normal rule, of its sample",
            "Johnson, of the population",
            "Normal rule, of the population",
        ],
        COVERAGES.len(),
        &|row| share_row(COVERAGES[row], run),
    )
}

fn share_row(coverage: Coverage, run: &Run) -> Vec<Cell> {
    let mut cells = vec![Cell::plain(100.0 * coverage.probability())];
    for share in [Outcome::ShareOfSample, Outcome::ShareOfPopulation] {
        for rival in RIVALS {
            cells.push(percentage(mean(coverage.outcome(run, rival, share))));
        }
    }
    cells
}

/// Not a number, which a table shows as a dash, if no repetition gave one.
fn mean(moments: Option<Moments>) -> f64 {
    moments.map_or(f64::NAN, |moments| moments.mean)
}

fn percentage(share: f64) -> Cell {
    Cell::decimals(100.0 * share, 2)
}
