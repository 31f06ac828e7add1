//! What the page asks of a worker, and what it gets back. Each request has one reply, in order.

pub use super::wire::{decode, encode};

use super::job::{Job, Progress};
use super::solved::Session;
use crate::diagnostic::{Code, Error, Result};
use crate::report::export::Format;
use crate::report::{Report, View};
use crate::study::edit::Edit;
use crate::tools::Definition;
use serde::{Deserialize, Serialize};

#[derive(Debug, Serialize, Deserialize)]
pub enum Request {
    /// Replaces the study. A refused one leaves the last good one in place, so that a drag can go
    /// on.
    Open(String),
    /// Runs the first Monte Carlo batch here if it is quick, so that a cloud can follow the
    /// pointer.
    Preview,
    Report(View),
    /// The printed document with this id.
    Document(String, View),
    /// The whole result, as JSON.
    Result,
    /// Every row of the table with this id, as text.
    Table(String, Format, View),
    /// The file with this id.
    Download(String),
    /// The study as it would be after the edit. The open one stays as it is.
    Edit(Edit),
    /// The parts of the job that are still to do.
    Pending(Job),
    /// Does one part. Its outcome travels beside the reply.
    Work(Job, usize),
    /// The outcome of a part travels beside the request, as it came from the worker that did it.
    Absorb(Job, usize),
    /// Marks the Monte Carlo run as cancelled.
    Cancel,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    Done,
    Report(Report, Vec<Progress>),
    Text(String),
    /// A name and the text.
    File(String, String),
    Parts(Vec<usize>),
    Progress(Progress),
}

/// A worker's side of the exchange: one tool, and the study that it last accepted.
pub struct Server {
    definition: Definition,
    session: Option<Session>,
}

impl Server {
    pub fn new(definition: Definition) -> Self {
        Self {
            definition,
            session: None,
        }
    }

    /// `attachment` holds what came beside the request, and is left holding what goes beside the
    /// reply.
    pub fn handle(&mut self, request: Request, attachment: &mut Vec<u8>) -> Result<Reply> {
        let received = std::mem::take(attachment);
        if let Request::Open(text) = &request {
            self.open(text)?;
        }
        let Some(session) = &mut self.session else {
            return Err(Error::new(Code::Unavailable, "No study is open."));
        };

        Ok(match request {
            Request::Open(_) => Reply::Done,
            Request::Preview => {
                session.preview()?;
                Reply::Done
            }
            Request::Report(view) => Reply::Report(session.report(&view), session.progress()),
            Request::Document(id, view) => Reply::Report(session.document(&id, &view), Vec::new()),
            Request::Result => Reply::Text(format!("{:#}", session.result())),
            Request::Table(id, format, view) => Reply::Text(export(session, &id, format, view)?),
            Request::Download(id) => {
                let file = session.download(&id).ok_or_else(no_such_item)?;
                Reply::File(file.name, file.text)
            }
            Request::Edit(edit) => Reply::Text(session.edited(&edit)?.to_string()),
            Request::Pending(job) => Reply::Parts(session.pending(job)),
            Request::Work(job, part) => {
                *attachment = session.work(job, part);
                Reply::Done
            }
            Request::Absorb(job, part) => Reply::Progress(session.absorb(job, part, &received)?),
            Request::Cancel => {
                session.cancel();
                Reply::Done
            }
        })
    }

    fn open(&mut self, text: &str) -> Result<()> {
        let mut session = Session::solved_by(self.definition, crate::study::parse(text)?)?;
        if let Some(earlier) = self.session.take() {
            session.inherit(earlier);
        }
        self.session = Some(session);
        Ok(())
    }
}

/// A table with all of its rows, not only the page of them that `view` shows.
fn export(session: &Session, table_id: &str, format: Format, view: View) -> Result<String> {
    let report = session.report(&View {
        whole: true,
        ..view
    });
    let table = report.tables().find(|table| table.id == table_id);
    Ok(table.ok_or_else(no_such_item)?.export(format))
}

fn no_such_item() -> Error {
    Error::new(Code::Unavailable, "This result has no such table or file.")
}
