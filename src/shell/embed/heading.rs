//! What an embedded study has in place of the toolbar.

use crate::platform::route;
use crate::shell::{share, toolbar};
use crate::workspace::Workspace;
use leptos::prelude::*;

pub fn heading(workspace: Workspace) -> AnyView {
    // Packed again only when it is about to be used.
    let link = RwSignal::new(link_to_full_page(workspace));

    view! {
        <div class="toolbar">
            <div class="heading"><h1>{workspace.document.title()}</h1></div>
            <div class="commands">
                {toolbar::undo_button(workspace.document)}
                <a
                    href=link
                    target="_blank"
                    rel="noopener"
                    on:pointerenter=move |_| link.set(link_to_full_page(workspace))
                    on:focus=move |_| link.set(link_to_full_page(workspace))
                >
                    "Open in Sigmafix"
                </a>
            </div>
        </div>
    }
    .into_any()
}

/// The home page, if the study is too large for a link.
fn link_to_full_page(workspace: Workspace) -> String {
    share::link_to(workspace).unwrap_or_else(|_| route::url("#/"))
}
