//! The blocks of a report as HTML. Without a workspace they are for paper, and have nothing to press.

use crate::platform::browser;
use crate::widgets::pager;
use crate::workspace::Workspace;
use leptos::prelude::*;
use sigmafix_engine::quantity::rounding;
use sigmafix_engine::report::export::Format;
use sigmafix_engine::report::{Block, Cell, Control, PAGE_ROWS, Table, Tone};
use sigmafix_engine::session::protocol::{Reply, Request};

pub fn view(workspace: Option<Workspace>, block: Block) -> AnyView {
    match block {
        Block::Answer(answer, detail) => view! { <p class="answer"><output>{answer}</output>" "<span>{detail}</span></p> }.into_any(),
        Block::Note(tone, text) => {
            let class = match tone {
                Tone::Good => "note good",
                Tone::Neutral => "note",
                Tone::Warning => "note warning",
            };
            view! { <p class=class>{text}</p> }.into_any()
        }
        Block::Text(text) => view! { <p class="prose">{text}</p> }.into_any(),
        Block::Math(_, mathml) => view! { <div class="math" tabindex="0" inner_html=mathml></div> }.into_any(),
        Block::Facts(facts) => {
            let fact = |(name, value): (String, String)| view! { <div><dt>{name}</dt><dd>{value}</dd></div> };
            view! { <dl class="facts">{facts.into_iter().map(fact).collect_view()}</dl> }.into_any()
        }
        Block::Signatures(labels) => {
            view! { <div class="signatures">{labels.into_iter().map(|label| view! { <p>{label}</p> }).collect_view()}</div> }.into_any()
        }
        Block::Table(table) => self::table(workspace, table.without_empty_columns()),
        Block::Figure(figure) => super::paper::figure(&figure),
        Block::Controls(controls) => {
            let shown = workspace.filter(|_| !controls.is_empty());
            shown.map(|workspace| view! { <div class="controls">{controls.into_iter().map(|own| control(workspace, own)).collect_view()}</div> }).into_any()
        }
    }
}

fn control(workspace: Workspace, control: Control) -> AnyView {
    let solver = workspace.solver;
    let choose =
        |key: String| move |event: web_sys::Event| solver.choose(&key, event_target_value(&event));
    match control {
        Control::Choice { key, label, options, value } => {
            let option = |(own, label): (String, String)| view! { <option prop:selected=own == value value=own.clone()>{label}</option> };
            view! { <label><span>{label}</span><select on:change=choose(key)>{options.into_iter().map(option).collect_view()}</select></label> }.into_any()
        }
        Control::Slider { key, label, low, high, value } => view! {
            <label><span>{label}</span><input type="range" min=low max=high step=(high - low) / 100.0 value=value on:input=choose(key.clone()) /></label>
            <input type="text" size="7" aria-label="The same, typed" prop:value=rounding::significant(value, 4).replace('−', "-") on:change=choose(key) />
        }
        .into_any(),
        Control::Entry { key, label, value } => {
            view! { <label><span>{label}</span><input type="text" prop:value=value on:change=choose(key) /></label> }.into_any()
        }
        Control::Edit { label, edit } => view! { <button on:click=move |_| solver.edit(edit.clone())>{label}</button> }.into_any(),
        Control::Download { label, id } => {
            let download = move |_| {
                workspace.request(Request::Download(id.clone()), |reply| {
                    if let Reply::File(name, text) = reply {
                        browser::download(&name, &text);
                    }
                });
            };
            view! { <button on:click=download>{label}</button> }.into_any()
        }
    }
}

fn table(workspace: Option<Workspace>, table: Table) -> AnyView {
    let heading = |(at, heading): (usize, &String)| match heading.is_empty() {
        true => view! { <td></td> }.into_any(),
        false => view! { <th scope="col" class:number=table.is_numeric(at)>{heading.clone()}</th> }
            .into_any(),
    };
    let headings = table
        .headings
        .iter()
        .enumerate()
        .map(heading)
        .collect_view();
    let commands = workspace.map(|workspace| table_commands(workspace, &table));
    let row = |cells: Vec<Cell>| view! { <tr>{cells.into_iter().map(|own| cell(workspace, own)).collect_view()}</tr> };
    view! {
        <div class="result-table" data-table=table.id>
            <h3>{table.title.clone()}</h3>
            <div class="scroller" tabindex="0">
                <table aria-label=table.title><thead><tr>{headings}</tr></thead><tbody>{table.rows.into_iter().map(row).collect_view()}</tbody></table>
            </div>
            {commands}
        </div>
    }
    .into_any()
}

fn cell(workspace: Option<Workspace>, cell: Cell) -> AnyView {
    let words = cell.words();
    match (cell, workspace) {
        (Cell::Button { label, edit }, Some(workspace)) => {
            view! { <td><button class="quiet" on:click=move |_| workspace.solver.edit(edit.clone())>{label}</button></td> }.into_any()
        }
        (Cell::Share(share), _) => {
            let width = format!("--share:{:.1}%", 100.0 * share.clamp(0.0, 1.0));
            view! { <td class="share" style=width>{words}</td> }.into_any()
        }
        (cell, _) => {
            let class = if cell.is_numeric() { "number" } else if matches!(cell, Cell::Flag(_)) { "flagged" } else { "" };
            view! { <td class=class>{words}</td> }.into_any()
        }
    }
}

fn table_commands(workspace: Workspace, table: &Table) -> AnyView {
    let command = |(label, format, as_file): (&'static str, Format, bool)| {
        let (id, title) = (table.id.clone(), table.title.clone());
        let export = move |_| {
            let name = browser::file_name(&title, "csv");
            workspace.request(
                Request::Table(id.clone(), format, workspace.solver.view()),
                move |reply| match reply {
                    Reply::Text(text) if as_file => browser::download(&name, &text),
                    Reply::Text(text) => workspace.app.copy(text, "Table"),
                    _ => {}
                },
            );
        };
        view! { <button class="quiet" on:click=export>{label}</button> }
    };
    let formats = [
        ("Save CSV", Format::Csv, true),
        ("Copy CSV", Format::Csv, false),
        ("Copy Markdown", Format::Markdown, false),
        ("Copy LaTeX", Format::Latex, false),
    ];
    let offered = if table.id.starts_with("budget") { 4 } else { 2 };
    let key = format!("{}.page", table.id);
    let turn = move |page: usize| workspace.solver.choose(&key, page.to_string());
    view! {
        <div class="table-commands" role="group" aria-label=format!("{}: commands", table.title)>
            {formats.into_iter().take(offered).map(command).collect_view()}
            {pager(&table.title, table.first_row / PAGE_ROWS, PAGE_ROWS, table.total_rows, turn)}
        </div>
    }
    .into_any()
}
