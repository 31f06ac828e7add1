//! One open study: its text and history, and the workers that solve it.

mod document;
mod pool;
mod solver;

pub use document::{Document, Origin, is_within};
pub use solver::Solver;

use crate::app::App;
use crate::platform::browser;
use crate::platform::route::Route;
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::report::Report;
use sigmafix_engine::session::protocol::{Reply, Request};
use sigmafix_engine::tools::Tool;

#[derive(Clone, Copy)]
pub struct Workspace {
    pub app: App,
    pub tool: Tool,
    pub document: Document,
    pub solver: Solver,
    /// The document being previewed for printing.
    pub paper: RwSignal<Option<Report>>,
}

impl Workspace {
    pub fn new(app: App, tool: Tool, route: &Route, study: Value, origin: Origin) -> Self {
        let from_link = matches!(origin, Origin::Link);
        let document = Document::new(app, tool, route, study, origin);
        let workers = route.get("workers").and_then(|count| count.parse().ok());
        Self {
            app,
            tool,
            document,
            solver: Solver::new(app, document, workers, from_link),
            paper: RwSignal::new(None),
        }
    }

    /// Asks the solver, and hands its reply to `then`, or tells the user why there is none.
    pub fn request(self, request: Request, then: impl FnOnce(Reply) + 'static) {
        let (reply, then): (_, Box<dyn FnOnce(Reply)>) = (self.solver.ask(request), Box::new(then));
        browser::spawn(async move {
            match reply.await {
                _ if self.paper.is_disposed() => {}
                Ok(reply) => then(reply),
                Err(failure) => self.app.tell(failure.message()),
            }
        });
    }

    pub fn show_paper(self, id: &str) {
        self.request(
            Request::Document(id.into(), self.solver.view()),
            move |reply| {
                if let Reply::Report(report, _) = reply {
                    self.paper.set(Some(report));
                    window().scroll_to_with_x_and_y(0.0, 0.0);
                }
            },
        );
    }
}
