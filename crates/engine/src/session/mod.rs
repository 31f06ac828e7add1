//! One study from text to result: solved, simulated and reported.

pub mod protocol;

use crate::diagnostic::{Code, Error, Result};
use crate::quantity::rounding;
use crate::report::{Block, Report, Section, Tone, View, inputs};
use crate::study::edit::{self, Edit};
use crate::study::field::{Record, Spec};
use crate::study::{CommonFields, Node, Settings};
use crate::tools::{Analysis, Context, Definition, Download, Sweep, Tool};
use crate::uncertainty::monte_carlo::{Run, Simulator, Stop};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// Work that is split into numbered parts, for any worker to do.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Job {
    MonteCarlo,
    Sweep,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub job: Job,
    /// From 0 to 1.
    pub share: f64,
    pub finished: bool,
    pub summary: String,
    /// A guess at the seconds of work in all.
    pub seconds: f64,
}

pub struct Session {
    study: Value,
    tool: Tool,
    fields: &'static [&'static Spec],
    settings: Settings,
    analysis: Box<dyn Analysis>,
    run: Option<Run>,
    simulator: Option<Simulator>,
    sweep: Option<Sweep>,
    sweep_rows: Vec<Option<Vec<f64>>>,
}

impl Session {
    pub fn new(study: Value) -> Result<Self> {
        Self::solved_by(Tool::of(&study)?.definition(), study)
    }

    fn solved_by(definition: Definition, study: Value) -> Result<Self> {
        let (tool, root) = (Tool::of(&study)?, Node::root(&study));
        let settings = Settings::read(&root)?;
        root.check_fields(&[CommonFields::FIELDS, definition.fields].concat())?;
        let analysis = (definition.analyse)(&root, &settings)?;
        let run = settings
            .plan
            .and_then(|plan| Some(Run::new(plan, analysis.sampler(&settings)?.layout())));
        let sweep = analysis.sweep(&settings);
        let sweep_rows = vec![None; sweep.as_ref().map_or(0, |sweep| sweep.rows)];
        Ok(Self {
            study,
            tool,
            fields: definition.fields,
            settings,
            analysis,
            run,
            simulator: None,
            sweep,
            sweep_rows,
        })
    }

    /// Takes over the rows of the earlier session's sweep if it is the same sweep.
    fn inherit(&mut self, earlier: Self) {
        if self.sweep.as_ref().map(|sweep| &sweep.key)
            == earlier.sweep.as_ref().map(|sweep| &sweep.key)
        {
            self.sweep_rows = earlier.sweep_rows;
        }
    }

    /// Does all of a job on this thread.
    pub fn complete(&mut self, job: Job) -> Result<()> {
        for part in self.pending(job) {
            let outcome = self.work(job, part);
            if self.absorb(job, part, &outcome)?.finished {
                break;
            }
        }
        Ok(())
    }

    fn preview(&mut self) -> Result<()> {
        if self
            .run
            .as_ref()
            .is_some_and(|run| run.next_chunk() == 0 && run.block_seconds() < 0.01)
        {
            let outcome = self.work(Job::MonteCarlo, 0);
            self.absorb(Job::MonteCarlo, 0, &outcome)?;
        }
        Ok(())
    }

    /// The parts still to do, in order. An adaptive run finishes before the last.
    pub fn pending(&self, job: Job) -> Vec<usize> {
        match (job, &self.run) {
            (Job::MonteCarlo, Some(run))
                if run.stop().is_none_or(|stop| stop == Stop::Cancelled) =>
            {
                (run.next_chunk()..run.chunks()).collect()
            }
            (Job::MonteCarlo, _) => Vec::new(),
            (Job::Sweep, _) => (0..self.sweep_rows.len())
                .filter(|&row| self.sweep_rows[row].is_none())
                .collect(),
        }
    }

    pub fn work(&mut self, job: Job, part: usize) -> Vec<u8> {
        if job == Job::Sweep {
            return protocol::encode(&self.analysis.sweep_row(&self.settings, part));
        }
        if self.simulator.is_none() {
            let sampler = self.analysis.sampler(&self.settings);
            self.simulator = sampler
                .zip(self.settings.plan)
                .map(|(sampler, plan)| Simulator::new(sampler, plan));
        }
        self.simulator
            .as_mut()
            .map(|simulator| protocol::encode(&simulator.tally(part)))
            .unwrap_or_default()
    }

    pub fn absorb(&mut self, job: Job, part: usize, outcome: &[u8]) -> Result<Progress> {
        match (job, &mut self.run, self.sweep_rows.get_mut(part)) {
            (Job::MonteCarlo, Some(run), _) => run.absorb(part, protocol::decode(outcome)?),
            (Job::Sweep, _, Some(row)) => *row = Some(protocol::decode(outcome)?),
            _ => {}
        }
        self.progress()
            .into_iter()
            .find(|progress| progress.job == job)
            .ok_or_else(|| Error::new(Code::Unsorted, "This study has no such run."))
    }

    pub fn cancel(&mut self) {
        self.run.iter_mut().for_each(Run::cancel);
    }

    pub fn progress(&self) -> Vec<Progress> {
        let monte_carlo = self.run.iter().map(|run| {
            let ending = match run.stop() {
                Some(Stop::Stable) => {
                    format!(
                        ", stable to {} digit{}",
                        run.plan.digits,
                        if run.plan.digits == 1 { "" } else { "s" }
                    )
                }
                Some(Stop::TrialLimit) => ", stopped at the limit".into(),
                Some(Stop::NoFiniteVariance) => ", stopped: no finite variance".into(),
                Some(Stop::Cancelled) => ", cancelled".into(),
                Some(Stop::Completed) | None => String::new(),
            };
            Progress {
                job: Job::MonteCarlo,
                share: run.progress(),
                finished: run.stop().is_some_and(|stop| stop != Stop::Cancelled),
                summary: format!(
                    "{} trials{ending}, seed {}",
                    rounding::count(run.trials() + run.failed()),
                    run.plan.seed
                ),
                seconds: run.seconds(),
            }
        });
        let sweep = self.sweep.iter().map(|sweep| {
            let done = self.sweep_rows.iter().flatten().count();
            let summary = format!(
                "{} of {} poses",
                rounding::count(done as u64),
                rounding::count(sweep.rows as u64)
            );
            Progress {
                job: Job::Sweep,
                share: done as f64 / sweep.rows as f64,
                finished: done == sweep.rows,
                summary,
                seconds: sweep.seconds,
            }
        });
        monte_carlo.chain(sweep).collect()
    }

    fn context<'a>(&'a self, view: &'a View) -> Context<'a> {
        Context {
            study: &self.study,
            settings: &self.settings,
            run: self.run.as_ref(),
            sweep: &self.sweep_rows,
            view,
        }
    }

    fn warnings(&self) -> Vec<String> {
        self.analysis
            .warnings()
            .into_iter()
            .chain(self.run.iter().flat_map(Run::warnings))
            .map(|warning| warning.message)
            .collect()
    }

    pub fn result(&self) -> Value {
        let mut result = json!({"tool": self.tool.id(), "version": crate::VERSION, "coverage": self.settings.coverage});
        if let (Some(result), Value::Object(own)) = (
            result.as_object_mut(),
            self.analysis.result(&self.context(&View::whole())),
        ) {
            result.extend(own);
            result.insert("warnings".into(), self.warnings().into());
        }
        result
    }

    pub fn report(&self, view: &View) -> Report {
        const MOST_WARNINGS: usize = 8;
        let mut sections = self.analysis.sections(&self.context(view));
        let mut warnings = self.warnings();
        if warnings.len() > MOST_WARNINGS && !view.whole {
            let more = warnings.split_off(MOST_WARNINGS - 1).len();
            warnings.push(format!(
                "There are {more} more warnings; the report lists them all."
            ));
        }
        if let Some(Section { blocks, .. }) = sections.first_mut() {
            let after = blocks
                .iter()
                .rposition(|block| matches!(block, Block::Answer(..)))
                .map_or(0, |at| at + 1);
            blocks.splice(
                after..after,
                warnings
                    .into_iter()
                    .map(|warning| Block::Note(Tone::Warning, warning)),
            );
        }
        let title = if self.settings.title.is_empty() {
            self.tool.name().into()
        } else {
            self.settings.title.clone()
        };
        Report { title, sections }
    }

    /// A document to print: one of the tool's own, or else the whole report with its inputs.
    pub fn document(&self, id: &str, view: &View) -> Report {
        let view = View {
            whole: true,
            ..view.clone()
        };
        let mut document = self
            .analysis
            .document(id, &self.context(&view))
            .unwrap_or_else(|| {
                let mut report = self.report(&view);
                report
                    .sections
                    .insert(1, inputs::section(&self.study, self.fields));
                report
            });
        let mut facts = vec![(
            "Computed with",
            format!(
                "Sigmafix {}, {}",
                crate::VERSION,
                self.tool.name().to_lowercase()
            ),
        )];
        facts.extend(
            self.progress()
                .into_iter()
                .map(|progress| match progress.job {
                    Job::MonteCarlo => (
                        "Monte Carlo",
                        progress.summary
                            + if progress.finished {
                                ""
                            } else {
                                " (unfinished)"
                            },
                    ),
                    Job::Sweep => ("Monte Carlo sweep", progress.summary),
                }),
        );
        document.sections.push(Section::new(
            "provenance",
            "Software",
            vec![Block::facts(facts)],
        ));
        document
    }

    pub fn download(&self, id: &str) -> Option<Download> {
        self.analysis.download(id, &self.context(&View::whole()))
    }

    /// The study after `edit`.
    pub fn edited(&self, edit: &Edit) -> Result<Value> {
        let mut study = self.study.clone();
        match edit {
            Edit::Move { handle, to, grain } => {
                self.analysis.move_handle(&mut study, handle, *to, *grain)
            }
            Edit::Command(command) => self.analysis.command(&mut study, command)?,
            Edit::Set { pointer, json } => edit::set(
                &mut study,
                pointer,
                serde_json::from_str(json).unwrap_or_default(),
            ),
        }
        Ok(study)
    }
}
