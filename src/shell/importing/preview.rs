//! An import under way. A worker reads the files again after each of the user's choices, until
//! the study that it makes is accepted.

use super::corrections::Corrections;
use super::destination::Destination;
use crate::app::{App, PendingImport};
use crate::platform::browser;
use crate::platform::channel::{Channel, spawn_worker};
use crate::workspace::Workspace;
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::import::{File, Outcome, Request};
use sigmafix_engine::study::{self, COMMON, edit};
use sigmafix_engine::tools::Tool;

#[derive(Clone, Copy)]
pub struct Preview {
    pub app: App,
    /// The study that is open, if any.
    pub workspace: Option<Workspace>,
    pub destination: RwSignal<Destination>,
    /// `None` lets the importer pick the one that fits best.
    pub tool: RwSignal<Option<Tool>>,
    pub corrections: Corrections,
    /// Of the last reading, or the message that says why there is none.
    pub outcome: RwSignal<Result<Outcome, String>>,
    readings_under_way: RwSignal<i32>,
}

impl Preview {
    pub fn start(app: App, pending: PendingImport, workspace: Option<Workspace>) -> Self {
        let preview = Self {
            app,
            workspace,
            destination: RwSignal::new(Destination::suggested(&pending, workspace)),
            tool: RwSignal::new(workspace.map(|workspace| workspace.tool)),
            corrections: Corrections::new(pending.table),
            outcome: RwSignal::new(Ok(Outcome::default())),
            readings_under_way: RwSignal::new(0),
        };

        let worker = StoredValue::new_local(spawn_worker("importer"));
        on_cleanup(move || {
            worker.try_with_value(Channel::kill);
        });
        Effect::new(move || preview.read(&worker.read_value(), &pending.files));
        preview
    }

    fn read(self, worker: &Channel, files: &[File]) {
        let reply = worker.call::<_, Outcome>(&self.request(files), None);
        self.readings_under_way.update(|count| *count += 1);

        browser::spawn(async move {
            self.outcome.try_set(match reply.await {
                Ok(reply) => Ok(reply.body),
                Err(failure) => Err(failure.message()),
            });
            self.readings_under_way.try_update(|count| *count -= 1);
        });
    }

    fn request(self, files: &[File]) -> Request {
        let destination = self.destination.get();
        let base = self.workspace.filter(|_| destination != Destination::New);

        Request {
            tool: self.tool.get().map(|tool| tool.id().into()),
            base: base.map(|workspace| workspace.document.text()),
            append: destination == Destination::Append,
            files: files.to_vec(),
            options: self.corrections.by_source.get(),
            default: self.corrections.defaults(),
        }
    }

    pub fn is_reading(self) -> bool {
        self.readings_under_way.get() != 0
    }

    pub fn can_accept(self) -> bool {
        !self.is_reading() && matches!(*self.outcome.read(), Ok(Outcome { study: Some(_), .. }))
    }

    pub fn accept(self) {
        let Ok(outcome) = self.outcome.get() else {
            return;
        };
        let Some(json) = outcome.study else { return };
        let Ok(study) = serde_json::from_str::<Value>(&json) else {
            return;
        };
        self.close();

        if let Some(workspace) = self.workspace
            && !outcome.is_new
        {
            let document = workspace.document;
            document.change("", &|current| *current = study.clone());
        } else if let Err(error) = self.app.open(with_monte_carlo(study)) {
            self.app.tell(error.to_string());
        }
    }

    pub fn close(self) {
        self.app.import.set(None);
    }
}

/// A new study gets the Monte Carlo settings of its tool's blank form.
fn with_monte_carlo(mut study: Value) -> Value {
    let blank = Tool::of(&study)
        .and_then(|tool| study::parse(crate::tools::page(tool).blank))
        .unwrap_or_default();

    let field = &COMMON.monte_carlo;
    edit::set(&mut study, &field.pointer(""), field.of(&blank).clone());
    study
}
