//! A table of a report, with the commands that export it and turn its pages.

use crate::platform::browser;
use crate::widgets::pager;
use crate::workspace::Workspace;
use leptos::prelude::*;
use sigmafix_engine::report::export::Format;
use sigmafix_engine::report::{Cell, PAGE_ROWS, Table, View};
use sigmafix_engine::session::protocol::{Reply, Request};

#[derive(Clone, Copy)]
enum Export {
    SaveCsv,
    Copy(Format),
}

impl Export {
    fn offered_for(table: &Table) -> &'static [Self] {
        if table.is_budget() {
            &[
                Self::SaveCsv,
                Self::Copy(Format::Csv),
                Self::Copy(Format::Markdown),
                Self::Copy(Format::Latex),
            ]
        } else {
            &[Self::SaveCsv, Self::Copy(Format::Csv)]
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::SaveCsv => "Save CSV",
            Self::Copy(Format::Csv) => "Copy CSV",
            Self::Copy(Format::Markdown) => "Copy Markdown",
            Self::Copy(Format::Latex) => "Copy LaTeX",
        }
    }

    fn format(self) -> Format {
        match self {
            Self::SaveCsv => Format::Csv,
            Self::Copy(format) => format,
        }
    }

    /// Asks the solver for the text, since the page holds only the rows in view.
    fn run(self, workspace: Workspace, id: &str, title: &str) {
        let file_name = browser::file_name(title, "csv");
        let request = Request::Table(id.into(), self.format(), workspace.solver.view());

        workspace.request(request, move |reply| {
            if let Reply::Text(text) = reply {
                match self {
                    Self::SaveCsv => browser::download(&file_name, &text),
                    Self::Copy(_) => workspace.app.copy(text, "Table"),
                }
            }
        });
    }
}

/// Without a workspace it is for paper, and has nothing to press.
pub fn view(workspace: Option<Workspace>, table: Table) -> AnyView {
    let headings = (0..table.headings.len())
        .map(|column| heading(&table, column))
        .collect_view();
    let commands = workspace.map(|workspace| commands(workspace, &table));
    let rows = table.rows.into_iter().map(|cells| row(workspace, cells));

    view! {
        <div class="result-table" data-table=table.id>
            <h3>{table.title.clone()}</h3>
            <div class="scroller" tabindex="0">
                <table aria-label=table.title>
                    <thead><tr>{headings}</tr></thead>
                    <tbody>{rows.collect_view()}</tbody>
                </table>
            </div>
            {commands}
        </div>
    }
    .into_any()
}

fn heading(table: &Table, column: usize) -> AnyView {
    let text = table.headings[column].clone();
    if text.is_empty() {
        view! { <td></td> }.into_any()
    } else {
        view! { <th scope="col" class:number=table.is_numeric(column)>{text}</th> }.into_any()
    }
}

fn row(workspace: Option<Workspace>, cells: Vec<Cell>) -> AnyView {
    let cells = cells.into_iter().map(|content| cell(workspace, content));
    view! { <tr>{cells.collect_view()}</tr> }.into_any()
}

fn cell(workspace: Option<Workspace>, cell: Cell) -> AnyView {
    let words = cell.words();
    match (cell, workspace) {
        (Cell::Button { label, edit }, Some(workspace)) => view! {
            <td>
                <button class="quiet" on:click=move |_| workspace.solver.edit(edit.clone())>
                    {label}
                </button>
            </td>
        }
        .into_any(),
        (Cell::Share(share), _) => {
            let width = format!("--share:{:.1}%", 100.0 * share.clamp(0.0, 1.0));
            view! { <td class="share" style=width>{words}</td> }.into_any()
        }
        (cell, _) => view! { <td class=cell_class(&cell)>{words}</td> }.into_any(),
    }
}

fn cell_class(cell: &Cell) -> &'static str {
    if cell.is_numeric() {
        "number"
    } else if matches!(cell, Cell::Flag(_)) {
        "flagged"
    } else {
        ""
    }
}

fn commands(workspace: Workspace, table: &Table) -> AnyView {
    let buttons = Export::offered_for(table)
        .iter()
        .map(|&export| export_button(workspace, table, export))
        .collect_view();

    let page = table.first_row / PAGE_ROWS;
    let page_key = View::page_key(&table.id);
    let pager = pager(
        &table.title,
        page,
        PAGE_ROWS,
        table.total_rows,
        move |page| {
            workspace.solver.choose(&page_key, page.to_string());
        },
    );

    view! {
        <div class="table-commands" role="group" aria-label=format!("{}: commands", table.title)>
            {buttons}
            {pager}
        </div>
    }
    .into_any()
}

fn export_button(workspace: Workspace, table: &Table, export: Export) -> AnyView {
    let id = table.id.clone();
    let title = table.title.clone();
    view! {
        <button class="quiet" on:click=move |_| export.run(workspace, &id, &title)>
            {export.label()}
        </button>
    }
    .into_any()
}
