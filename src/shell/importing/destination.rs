//! Where the rows of an import go.

use crate::app::PendingImport;
use crate::workspace::Workspace;
use leptos::prelude::*;
use sigmafix_engine::choices;

choices! {
    pub enum Destination {
        Replace = ("replace", "This study, replacing the table"),
        Append = ("append", "This study, adding rows"),
        New = ("new", "A new study"),
    }
}

impl Destination {
    /// What the user most likely means.
    pub fn suggested(pending: &PendingImport, workspace: Option<Workspace>) -> Self {
        // A file dropped on an untouched example starts a study of its own, free of the example's
        // other inputs.
        let is_for_open_study = workspace.is_some_and(|workspace| {
            !pending.table.is_empty() || workspace.document.is_stored.get_untracked()
        });

        if pending.append {
            Self::Append
        } else if is_for_open_study {
            Self::Replace
        } else {
            Self::New
        }
    }
}
