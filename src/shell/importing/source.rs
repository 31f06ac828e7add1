//! The card that shows how one file or worksheet was understood.

use super::corrections::SourceCorrections;
use super::{columns, controls};
use leptos::prelude::*;
use sigmafix_engine::import::Source;

pub fn view(source: &Source, corrections: SourceCorrections) -> AnyView {
    let summary = (!source.summary.is_empty()).then(|| format!(" · {}", source.summary));
    let table = is_table(source).then(|| {
        vec![
            controls::view(source, corrections),
            columns::view(source, corrections),
        ]
    });

    view! {
        <div class="card fields">
            <h3>{source.name.clone()}{summary}</h3>
            <div class="fields" role="alert">{remarks("note error", &source.doubts)}</div>
            {table}
            {(!source.problems.is_empty()).then(|| problems(&source.problems))}
            <div>{remarks("hint", &source.notes)}</div>
        </div>
    }
    .into_any()
}

/// Whether it has rows and columns to assign, which an instrument's or a program's file has not.
pub fn is_table(source: &Source) -> bool {
    !source.tables.is_empty()
}

fn problems(problems: &[String]) -> impl IntoView + use<> {
    view! {
        <div class="note warning problems" tabindex="0">
            <strong>"Check these. A row that cannot be read is skipped; the rest is kept."</strong>
            {remarks("", problems)}
        </div>
    }
}

fn remarks(class: &'static str, remarks: &[String]) -> impl IntoView + use<> {
    remarks
        .iter()
        .map(|remark| view! { <p class=class>{remark.clone()}</p> })
        .collect_view()
}
