//! A solved study, with its Monte Carlo run and its sweep.

use super::job::{Job, Progress, is_finished};
use super::{result, wire};
use crate::diagnostic::{Code, Error, Result, Warning};
use crate::report::{Block, Report, Section, Tone, View, inputs};
use crate::study::edit::{self, Edit};
use crate::study::field::Record;
use crate::study::spaces::doubt_spaces;
use crate::study::{COMMON, CommonFields, Node, Settings};
use crate::tools::{Analysis, Context, Definition, Download, Sweep, Tool};
use crate::uncertainty::monte_carlo::{Run, Simulator};
use serde_json::Value;

/// More warnings than this would push the answer off the screen. A document lists them all.
const MOST_WARNINGS_SHOWN: usize = 8;
/// A first batch of trials that takes less than this can follow the pointer in a drag.
const PREVIEW_SECONDS: f64 = 0.01;

/// The engine's main entry point.
///
/// ```
/// use sigmafix_engine::report::View;
/// use sigmafix_engine::session::{Job, Session};
///
/// let study = sigmafix_engine::study::parse(
///     r#"{
///         "format": 1,
///         "tool": "formula",
///         "outputs": [{"name": "sum", "formula": "a + b"}],
///         "inputs": [
///             {"name": "a", "value": "2 m", "errors": {"distribution": "normal", "u": "3 mm"}},
///             {"name": "b", "value": "1 m", "errors": {"distribution": "normal", "u": "4 mm"}}
///         ],
///         "monte_carlo": {"trials": 10000}
///     }"#,
/// )?;
/// let mut session = Session::new(study)?;
/// session.complete(Job::MonteCarlo)?;
///
/// let u = session.result()["outputs"]["sum"]["u"].as_f64().unwrap();
/// assert!((u - 0.005).abs() < 1e-12);
/// assert!(session.report(&View::whole()).to_text().contains("sum = 3.0000 m ± 0.0098 m"));
/// # Ok::<(), sigmafix_engine::diagnostic::Error>(())
/// ```
pub struct Session {
    study: Value,
    definition: Definition,
    settings: Settings,
    analysis: Box<dyn Analysis>,
    /// About notation that every tool reads alike.
    doubts: Vec<Warning>,
    run: Option<Run>,
    /// Made when the first part is worked, since a session that only merges parts needs none.
    simulator: Option<Simulator>,
    sweep: Option<Sweep>,
    sweep_rows: Vec<Option<Vec<f64>>>,
}

impl Session {
    /// Reads and solves a study of any tool, or says where it is at fault.
    ///
    /// ```
    /// use sigmafix_engine::{diagnostic::Code, session::Session};
    ///
    /// let study = serde_json::json!({"format": 1, "tool": "sample", "values": "1; 2"});
    /// let error = Session::new(study).err().unwrap();
    /// assert_eq!((error.code, error.path.as_str()), (Code::TooFew, "/values"));
    /// ```
    pub fn new(study: Value) -> Result<Self> {
        Self::solved_by(Tool::of(&study)?.definition(), study)
    }

    pub(super) fn solved_by(definition: Definition, study: Value) -> Result<Self> {
        Tool::of(&study)?;
        let root = Node::root(&study);
        let settings = Settings::read(&root)?;
        root.check_fields(&[CommonFields::FIELDS, definition.fields].concat())?;
        let analysis = (definition.analyse)(&root, &settings)?;

        let mut doubts = Vec::new();
        doubt_spaces(&root, definition.fields, &mut doubts);

        let run = settings
            .plan
            .and_then(|plan| Some(Run::new(plan, analysis.sampler(&settings)?.layout())));
        let sweep = analysis.sweep(&settings);
        let sweep_rows = vec![None; sweep.as_ref().map_or(0, |sweep| sweep.rows)];
        Ok(Self {
            study,
            definition,
            settings,
            analysis,
            doubts,
            run,
            simulator: None,
            sweep,
            sweep_rows,
        })
    }

    /// Takes over the rows of the earlier session's sweep if it is the same sweep.
    pub(super) fn inherit(&mut self, earlier: Self) {
        if let (Some(sweep), Some(earlier_sweep)) = (&self.sweep, &earlier.sweep)
            && sweep.key == earlier_sweep.key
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

    /// Runs the first Monte Carlo batch if that is quick.
    pub(super) fn preview(&mut self) -> Result<()> {
        let is_quick = self
            .run
            .as_ref()
            .is_some_and(|run| run.next_chunk() == 0 && run.block_seconds() < PREVIEW_SECONDS);
        if is_quick {
            let outcome = self.work(Job::MonteCarlo, 0);
            self.absorb(Job::MonteCarlo, 0, &outcome)?;
        }
        Ok(())
    }

    /// The parts still to do, in order. An adaptive run finishes before the last.
    pub fn pending(&self, job: Job) -> Vec<usize> {
        match (job, &self.run) {
            (Job::MonteCarlo, Some(run)) if !is_finished(run) => {
                (run.next_chunk()..run.chunks()).collect()
            }
            (Job::MonteCarlo, _) => Vec::new(),
            (Job::Sweep, _) => (0..self.sweep_rows.len())
                .filter(|&row| self.sweep_rows[row].is_none())
                .collect(),
        }
    }

    /// Does one part. Any session of the same study gives the same outcome, and any can
    /// [absorb](Self::absorb) it.
    pub fn work(&mut self, job: Job, part: usize) -> Vec<u8> {
        match job {
            Job::Sweep => wire::encode(&self.analysis.sweep_row(&self.settings, part)),
            Job::MonteCarlo => match self.simulator() {
                Some(simulator) => wire::encode(&simulator.tally(part)),
                None => Vec::new(),
            },
        }
    }

    fn simulator(&mut self) -> Option<&mut Simulator> {
        if self.simulator.is_none() {
            let sampler = self.analysis.sampler(&self.settings)?;
            self.simulator = Some(Simulator::new(sampler, self.settings.plan?));
        }
        self.simulator.as_mut()
    }

    pub fn absorb(&mut self, job: Job, part: usize, outcome: &[u8]) -> Result<Progress> {
        match (job, &mut self.run, self.sweep_rows.get_mut(part)) {
            (Job::MonteCarlo, Some(run), _) => run.absorb(part, wire::decode(outcome)?),
            (Job::Sweep, _, Some(row)) => *row = Some(wire::decode(outcome)?),
            _ => {}
        }

        let progress = self
            .progress()
            .into_iter()
            .find(|progress| progress.job == job);
        progress.ok_or_else(|| Error::new(Code::Unavailable, "This study has no such run."))
    }

    pub fn cancel(&mut self) {
        if let Some(run) = &mut self.run {
            run.cancel();
        }
    }

    /// Of each job that the study has.
    pub fn progress(&self) -> Vec<Progress> {
        let mut progress = Vec::from_iter(self.run.as_ref().map(Progress::of_run));
        if let Some(sweep) = &self.sweep {
            progress.push(Progress::of_sweep(
                sweep,
                self.sweep_rows.iter().flatten().count(),
            ));
        }
        progress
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

    /// Those about notation, the tool's, and then Monte Carlo's.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = self.doubts.clone();
        warnings.extend(self.analysis.warnings());
        for warning in self.run.iter().flat_map(Run::warnings) {
            warnings.push(warning.within(&COMMON.monte_carlo.pointer("")));
        }
        warnings
    }

    /// In SI units and radians, at full precision.
    pub fn result(&self) -> Value {
        let of_tool = self.analysis.result(&self.context(&View::whole()));
        result::complete(
            self.definition.tool,
            self.settings.coverage,
            of_tool,
            &self.warnings(),
        )
    }

    pub fn report(&self, view: &View) -> Report {
        let mut sections = self.analysis.sections(&self.context(view));
        if let Some(Section { blocks, .. }) = sections.first_mut() {
            let last_answer = blocks
                .iter()
                .rposition(|block| matches!(block, Block::Answer(..)));
            let below = blocks.split_off(last_answer.map_or(0, |index| index + 1));
            blocks.extend(self.warning_notes(view));
            blocks.extend(below);
        }

        let title = match self.settings.title.as_str() {
            "" => self.definition.tool.name(),
            title => title,
        };
        Report {
            title: title.into(),
            sections,
            understood: self.analysis.understood(),
        }
    }

    fn warning_notes(&self, view: &View) -> Vec<Block> {
        let mut messages: Vec<String> = self
            .warnings()
            .into_iter()
            .map(|warning| warning.message)
            .collect();
        if messages.len() > MOST_WARNINGS_SHOWN && !view.whole {
            let more = messages.split_off(MOST_WARNINGS_SHOWN - 1).len();
            messages.push(format!(
                "There are {more} more warnings; the report lists them all."
            ));
        }
        messages
            .into_iter()
            .map(|message| Block::Note(Tone::Warning, message))
            .collect()
    }

    /// A document to print: one of the tool's own, or else the whole report with its inputs.
    pub fn document(&self, id: &str, view: &View) -> Report {
        let view = View {
            whole: true,
            ..view.clone()
        };
        let of_tool = self.analysis.document(id, &self.context(&view));
        let mut document = of_tool.unwrap_or_else(|| self.report_with_inputs(&view));
        document.sections.push(self.provenance());
        document
    }

    fn report_with_inputs(&self, view: &View) -> Report {
        let mut report = self.report(view);
        let mut entered = inputs::section(&self.study, self.definition.fields);
        if !report.understood.is_empty() {
            entered.blocks.extend([
                Block::Text("The inputs were understood as follows.".into()),
                Block::Facts(report.understood.clone()),
            ]);
        }
        report.sections.insert(1, entered);
        report
    }

    fn provenance(&self) -> Section {
        let tool = self.definition.tool.name().to_lowercase();
        let mut facts = vec![(
            "Computed with",
            format!("Sigmafix {}, {tool}", crate::VERSION),
        )];
        for progress in self.progress() {
            facts.push(match progress.job {
                Job::MonteCarlo if progress.finished => ("Monte Carlo", progress.summary),
                Job::MonteCarlo => ("Monte Carlo", progress.summary + " (unfinished)"),
                Job::Sweep => ("Monte Carlo sweep", progress.summary),
            });
        }
        Section::new("provenance", "Software", vec![Block::facts(facts)])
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
