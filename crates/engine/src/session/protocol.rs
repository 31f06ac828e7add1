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
    /// Replaces the study. A refused one leaves the last good one in place, so that a drag can go on.
    Open(String),
    /// Runs the first Monte Carlo batch here if it is quick, so that a cloud can follow the pointer.
    Preview,
    Report(View),
    Document(String, View),
    Result,
    Table(String, Format, View),
    Download(String),
    Edit(Edit),
    Pending(Job),
    Work(Job, usize),
    /// The outcome of a part travels beside the request, as it came from the worker that did it.
    Absorb(Job, usize),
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

    /// `attachment` holds what came beside the request, and is left holding what goes beside the reply.
    pub fn handle(&mut self, request: Request, attachment: &mut Vec<u8>) -> Result<Reply> {
        let received = std::mem::take(attachment);
        if let Request::Open(text) = &request {
            let mut session = Session::solved_by(self.definition, crate::study::parse(text)?)?;
            self.session
                .take()
                .into_iter()
                .for_each(|earlier| session.inherit(earlier));
            self.session = Some(session);
        }
        let session = self
            .session
            .as_mut()
            .ok_or_else(|| Error::new(Code::Unsorted, "No study is open."))?;
        let missing = || Error::new(Code::Unsorted, "This result has no such table or file.");
        Ok(match request {
            Request::Open(_) => Reply::Done,
            Request::Preview => session.preview().map(|()| Reply::Done)?,
            Request::Report(view) => Reply::Report(session.report(&view), session.progress()),
            Request::Document(id, view) => Reply::Report(session.document(&id, &view), Vec::new()),
            Request::Result => Reply::Text(format!("{:#}", session.result())),
            Request::Table(id, format, view) => {
                let report = session.report(&View {
                    whole: true,
                    ..view
                });
                Reply::Text(
                    report
                        .tables()
                        .find(|table| table.id == id)
                        .ok_or_else(missing)?
                        .export(format),
                )
            }
            Request::Download(id) => session
                .download(&id)
                .map(|file| Reply::File(file.name, file.text))
                .ok_or_else(missing)?,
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
}
