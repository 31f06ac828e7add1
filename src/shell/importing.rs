//! The preview of an import: how each file was understood, and the controls that correct it.

use crate::app::{App, PendingImport};
use crate::form::ANGLE_UNITS;
use crate::platform::browser;
use crate::platform::channel::spawn_worker;
use crate::widgets::{dialog, labelled, row};
use crate::workspace::Workspace;
use leptos::prelude::*;
use sigmafix_engine::import::{ColumnPreview, Options, Outcome, Request, Source};
use sigmafix_engine::tools::Tool;

const DESTINATIONS: [(&str, &str); 3] = [
    ("replace", "This study, replacing the table"),
    ("append", "This study, adding rows"),
    ("new", "A new study"),
];
const ENCODINGS: [(&str, &str); 5] = [
    ("", "Automatic"),
    ("utf-8", "UTF-8"),
    ("windows-1252", "Western"),
    ("windows-1250", "Central European"),
    ("windows-1251", "Cyrillic"),
];

#[derive(Clone, Copy)]
struct Preview {
    options: RwSignal<Vec<Options>>,
    table: &'static str,
}

fn select(
    label: Option<String>,
    options: Vec<(String, String)>,
    chosen: String,
    choose: Box<dyn Fn(String)>,
) -> AnyView {
    let option = |(value, label): (String, String)| view! { <option prop:selected=value == chosen value=value.clone()>{label}</option> };
    view! { <select aria-label=label on:change=move |event| choose(event_target_value(&event))>{options.into_iter().map(option).collect_view()}</select> }.into_any()
}

fn owned(options: &[(&str, &str)]) -> Vec<(String, String)> {
    options
        .iter()
        .map(|&(value, label)| (value.into(), label.into()))
        .collect()
}

pub fn view(app: App, pending: PendingImport, workspace: Option<Workspace>) -> AnyView {
    let PendingImport {
        files,
        table,
        append,
    } = pending;
    // A file dropped on an untouched example starts a study of its own, free of the example's other inputs.
    let is_own_work = workspace
        .is_some_and(|workspace| !table.is_empty() || workspace.document.is_stored.get_untracked());
    let (destination, tool) = (
        RwSignal::new(
            if append {
                "append"
            } else if is_own_work {
                "replace"
            } else {
                "new"
            }
            .to_string(),
        ),
        RwSignal::new(workspace.map(|own| own.tool.id().to_string())),
    );
    // The network's table of observations takes files of several shapes.
    let preview = Preview {
        options: RwSignal::default(),
        table: if table == "observations" { "" } else { table },
    };
    let (outcome, busy) = (
        RwSignal::new(Ok::<_, String>(Outcome::default())),
        RwSignal::new(0),
    );
    let worker = StoredValue::new_local(spawn_worker("importer"));
    on_cleanup(move || {
        worker
            .try_with_value(|worker| worker.kill())
            .unwrap_or_default()
    });
    Effect::new(move || {
        let base = workspace
            .filter(|_| destination.get() != "new")
            .map(|workspace| workspace.document.text());
        let request = Request {
            tool: tool.get(),
            base,
            append: destination.get() == "append",
            files: files.clone(),
            options: preview.options.get(),
            default: preview.defaults(),
        };
        let reply = worker.read_value().call::<_, Outcome>(&request, None);
        busy.update(|busy| *busy += 1);
        browser::spawn(async move {
            outcome.try_set(
                reply
                    .await
                    .map(|reply| reply.0)
                    .map_err(|failure| failure.message()),
            );
            busy.try_update(|busy| *busy -= 1);
        });
    });
    let study = move || {
        outcome
            .read()
            .as_ref()
            .ok()
            .and_then(|outcome| Some((outcome.is_new, outcome.study.clone()?)))
    };
    let accept = move |_| {
        let Some((is_new, study)) = study().and_then(|(is_new, text)| {
            Some((
                is_new,
                serde_json::from_str::<serde_json::Value>(&text).ok()?,
            ))
        }) else {
            return;
        };
        app.import.set(None);
        match workspace.filter(|_| !is_new) {
            Some(workspace) => workspace
                .document
                .change("", &|current| *current = study.clone()),
            None => app
                .open(with_monte_carlo(study))
                .unwrap_or_else(|error| app.tell(error.to_string())),
        }
    };
    let target = move || {
        let Outcome {
            sources,
            tool: found,
            ..
        } = outcome.get().unwrap_or_default();
        let tools = Tool::ALL
            .iter()
            .filter(|own| own.tables().next().is_some())
            .map(|own| (own.id().into(), own.name().into()))
            .collect();
        sources
            .iter()
            .all(|source| !source.tables.is_empty())
            .then(|| match workspace {
                Some(_) => labelled(
                    "Import into",
                    select(
                        None,
                        owned(&DESTINATIONS),
                        destination.get(),
                        Box::new(move |chosen| destination.set(chosen)),
                    ),
                ),
                None => labelled(
                    "Tool",
                    select(
                        None,
                        tools,
                        found,
                        Box::new(move |chosen| tool.set(Some(chosen))),
                    ),
                ),
            })
    };
    let sources = move || match outcome.get() {
        Ok(outcome) => outcome
            .sources
            .into_iter()
            .enumerate()
            .map(|(at, source)| preview.source(at, source))
            .collect_view()
            .into_any(),
        Err(message) => view! { <p class="note error" role="alert">{message}</p> }.into_any(),
    };
    let body = view! {
        {sources}
        <div class="import-commands">
            <div class="field">{target}</div>
            <button class="primary" disabled=move || busy.get() != 0 || study().is_none() on:click=accept>{move || if busy.get() == 0 { "Import" } else { "Reading…" }}</button>
        </div>
    };
    dialog("Import", move || app.import.set(None), body.into_any())
}

/// A new study gets the Monte Carlo settings of its tool's blank form.
fn with_monte_carlo(mut study: serde_json::Value) -> serde_json::Value {
    let blank = Tool::of(&study)
        .and_then(|tool| sigmafix_engine::study::parse(crate::tools::page(tool).blank))
        .unwrap_or_default();
    sigmafix_engine::study::edit::set(&mut study, "/monte_carlo", blank["monte_carlo"].clone());
    study
}

impl Preview {
    fn defaults(self) -> Options {
        Options {
            table: self.table.into(),
            ..Options::default()
        }
    }

    fn setter(
        self,
        source: usize,
        set: impl Fn(&mut Options, String) + 'static,
    ) -> Box<dyn Fn(String)> {
        Box::new(move |value| {
            self.options.update(|options| {
                options.resize(options.len().max(source + 1), self.defaults());
                set(&mut options[source], value);
            });
        })
    }

    fn source(self, at: usize, source: Source) -> AnyView {
        let remarks = |class: &'static str, remarks: &[String]| {
            remarks
                .iter()
                .map(|remark| view! { <p class=class>{remark.clone()}</p> })
                .collect_view()
        };
        let problems = (!source.problems.is_empty()).then(|| {
            view! { <div class="note warning problems" tabindex="0"><strong>"Check these. A row that cannot be read is skipped; the rest is kept."</strong>{remarks("", &source.problems)}</div> }
        });
        view! {
            <div class="card fields">
                <h3>{source.name.clone()}{(!source.summary.is_empty()).then(|| format!(" · {}", source.summary))}</h3>
                <div class="fields" role="alert">{remarks("note error", &source.doubts)}</div>
                {(!source.tables.is_empty()).then(|| vec![self.controls(at, &source), self.columns(at, &source)])}
                {problems}
                <div>{remarks("hint", &source.notes)}</div>
            </div>
        }
        .into_any()
    }

    fn controls(self, at: usize, source: &Source) -> AnyView {
        let options = self
            .options
            .read_untracked()
            .get(at)
            .cloned()
            .unwrap_or_default();
        let tables = [
            source.tables.clone(),
            owned(&[("skip", "Nothing (skip it)")]),
        ]
        .concat();
        let marks = owned(&[
            ("", "Automatic"),
            (".", "Point: 1,234.5"),
            (",", "Comma: 1.234,5"),
        ]);
        let axes = owned(&[
            ("", "East first (X is east)"),
            ("north", "North first (X is north)"),
        ]);
        let (filter, first) = (
            self.setter(at, |options, only| options.only = only),
            if options.north_first { "north" } else { "" },
        );
        let mut controls = vec![
            labelled("It holds", select(None, tables, source.table.clone(), self.setter(at, |options, table| *options = Options { table, fields: Vec::new(), units: Vec::new(), ..options.clone() }))),
            labelled("Decimal mark", select(None, marks, options.decimal_mark, self.setter(at, |options, mark| options.decimal_mark = mark))),
            labelled("Encoding", select(None, owned(&ENCODINGS), options.encoding, self.setter(at, |options, encoding| options.encoding = encoding))),
            labelled("Only rows where", view! { <input type="text" placeholder="header=value" prop:value=options.only on:change=move |event| filter(event_target_value(&event)) /> }.into_any()),
        ];
        // A column of mixed kinds has no unit of its own to choose.
        controls.extend((source.table == "observations").then(|| {
            labelled(
                "Bare angles",
                select(
                    None,
                    owned(ANGLE_UNITS),
                    options.angle_unit,
                    self.setter(at, |options, unit| options.angle_unit = unit),
                ),
            )
        }));
        controls.extend(source.axes_assumed.then(|| {
            labelled(
                "Axis order",
                select(
                    None,
                    axes,
                    first.into(),
                    self.setter(at, |options, first| options.north_first = !first.is_empty()),
                ),
            )
        }));
        row(controls)
    }

    fn columns(self, at: usize, source: &Source) -> AnyView {
        let fields = [source.fields.clone(), owned(&[("skip", "(skip)")])].concat();
        let put = |list: &mut Vec<String>, column: usize, value: String| {
            list.resize(list.len().max(column + 1), String::new());
            list[column] = value;
        };
        let heading = |(column, own): (usize, &ColumnPreview)| {
            let set_unit = self.setter(at, move |options, unit| {
                put(&mut options.units, column, unit)
            });
            let unit = own.unit.clone().map(|unit| {
                view! { <input type="text" list="import-units" placeholder="unit" aria-label=format!("Unit of {}", own.header) prop:value=unit on:change=move |event| set_unit(event_target_value(&event)) /> }
            });
            let field = select(
                Some(format!("Meaning of {}", own.header)),
                fields.clone(),
                own.field.clone(),
                self.setter(at, move |options, field| {
                    put(&mut options.fields, column, field)
                }),
            );
            view! { <th scope="col">{own.header.clone()}{field}{unit}</th> }
        };
        let line = |cells: &Vec<String>| view! { <tr>{cells.iter().take(40).map(|cell| view! { <td>{cell.clone()}</td> }).collect_view()}</tr> };
        view! {
            <div class="scroller result-table preview" tabindex="0">
                <table><thead><tr>{source.columns.iter().enumerate().take(40).map(heading).collect_view()}</tr></thead><tbody>{source.first_rows.iter().map(line).collect_view()}</tbody></table>
                {(at == 0).then(|| view! { <datalist id="import-units">{["m", "mm", "ft", "ftUS", "deg", "gon", "DDD.MMSS", "mil", "rad"].map(|unit| view! { <option value=unit></option> }).into_iter().collect_view()}</datalist> })}
            </div>
        }
        .into_any()
    }
}
