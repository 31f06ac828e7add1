//! The home page: the tools, by the question that each answers.

use crate::platform::route;
use leptos::prelude::*;
use sigmafix_engine::tools::Tool;

/// It also stands in for a page that does not exist.
pub fn view(unknown_page: Option<&str>) -> AnyView {
    document().set_title("Sigmafix: where a point is, and how well you know it");

    view! {
        <div class="home">
            {unknown_page.map(no_such_page)}
            <h1>"Where is it, and how well do you know?"</h1>
            <p class="lead">
                "Positions with their uncertainty: the budget, the ellipse, and a Monte Carlo \
                 check of both. It all runs in this tab, also offline. Nothing is uploaded."
            </p>
            <ul class="cards">{Tool::ALL.iter().copied().map(card).collect_view()}</ul>
            <p class="small-print">
                "Drop a study or a survey file anywhere to open it. "
                {(!route::is_local_file()).then(links_to_the_site)}
                {format!("Version {}.", sigmafix_engine::VERSION)}
            </p>
        </div>
    }
    .into_any()
}

fn no_such_page(page: &str) -> impl IntoView + use<> {
    let message = format!("There is no page called “{page}”. These are the tools.");
    view! { <p class="note warning" role="alert">{message}</p> }
}

fn card(tool: Tool) -> impl IntoView {
    let page = crate::tools::page(tool);
    view! {
        <li>
            <a href=format!("#/{}", tool.id())>
                <svg viewBox="0 0 120 64" aria-hidden="true" inner_html=page.sketch></svg>
                <h2>{page.question}</h2>
                <p>{page.summary}</p>
                <span>{tool.name()}</span>
            </a>
        </li>
    }
}

fn links_to_the_site() -> impl IntoView {
    view! {
        <a href="sigmafix.html" download="sigmafix.html">"Take Sigmafix with you as one file"</a>
        ", or see it "
        <a href="course.html">"embedded in a course page"</a>
        ". "
    }
}
