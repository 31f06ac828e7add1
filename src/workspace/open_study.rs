//! What the inputs and the report of a study share.

use super::document::{Document, Origin};
use super::solver::{Consent, Solver};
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
        let consent = match origin {
            Origin::Link => Consent::Awaited,
            Origin::BuiltIn | Origin::File | Origin::Stored(_) => Consent::Given,
        };
        let document = Document::new(app, tool, route, study, origin);
        let pool_size = route.get("workers").and_then(|count| count.parse().ok());

        Self {
            app,
            tool,
            document,
            solver: Solver::new(app, document, pool_size, consent),
            paper: RwSignal::new(None),
        }
    }

    /// Asks the solver, and hands its reply to `then`, or tells the user why there is none.
    pub fn request(self, request: Request, then: impl FnOnce(Reply) + 'static) {
        let reply = self.solver.ask(request);
        let then: Box<dyn FnOnce(Reply)> = Box::new(then);

        browser::spawn(async move {
            match reply.await {
                _ if self.has_been_left() => {}
                Ok(reply) => then(reply),
                Err(failure) => self.app.tell(failure.message()),
            }
        });
    }

    fn has_been_left(self) -> bool {
        self.paper.is_disposed()
    }

    /// Previews the printed document with this id.
    pub fn show_paper(self, id: &str) {
        let request = Request::Document(id.into(), self.solver.view());
        self.request(request, move |reply| {
            if let Reply::Report(report, _) = reply {
                self.paper.set(Some(report));
                browser::scroll_to_top();
            }
        });
    }
}
