//! Puts imported rows into a study.

use super::Source;
use crate::study::FORMAT;
use crate::study::edit::{as_text, is_blank};
use crate::tools::Tool;
use serde_json::{Value, json};
use std::collections::BTreeSet;

pub struct Assembly {
    pub tool: Tool,
    pub study: Value,
    is_new: bool,
    pub append: bool,
    /// The tables that this import has written to.
    filled: Vec<&'static str>,
}

impl Assembly {
    pub fn new(tool: Tool, base: Option<Value>, append: bool) -> Self {
        Self {
            tool,
            is_new: base.is_none(),
            study: base.unwrap_or_else(|| json!({"format": FORMAT, "tool": tool.id()})),
            append,
            filled: Vec::new(),
        }
    }

    pub fn angle_unit(&self) -> String {
        as_text(&self.study["angle_unit"])
    }

    pub fn rows(&self, field: &str) -> &[Value] {
        self.study[field].as_array().map_or(&[], Vec::as_slice)
    }

    pub fn extend(&mut self, field: &'static str, rows: Vec<Value>) {
        let mut all = match self.study[field].take() {
            _ if !self.append && !self.filled.contains(&field) => Vec::new(),
            Value::Array(kept) => kept,
            Value::String(typed) => typed
                .split([';', '\n'])
                .map(|item| item.trim().into())
                .collect(),
            _ => Vec::new(),
        };
        all.retain(|row| !is_blank(row));
        let mut rows = rows;
        if field == "points" && self.filled.contains(&field) {
            // A point in two files of one import is one point, and the entry with a role is the
            // control.
            let names = |rows: &[Value], only_control: bool| -> BTreeSet<String> {
                rows.iter()
                    .filter(|row| !only_control || !row["role"].is_null())
                    .map(|row| as_text(&row["id"]))
                    .collect()
            };
            let control = names(&rows, true);
            all.retain(|row| !control.contains(&as_text(&row["id"])));
            let known = names(&all, false);
            rows.retain(|row| !known.contains(&as_text(&row["id"])));
        }
        all.extend(rows);
        self.study[field] = all.into();
        self.filled.push(field);
    }

    /// Adds the settings that the rows imply, and says so.
    pub fn finish(mut self, source: &mut Source) -> Value {
        let mut notes = Vec::new();
        let mut assume = |study: &mut Value, field: &str, value: Value, note: &str| {
            if study[field].is_null() {
                study[field] = value;
                source.notes.extend((!note.is_empty()).then(|| note.into()));
            }
        };
        let has_fixed = self
            .rows("points")
            .iter()
            .any(|point| !point["role"].is_null() || !point["height_role"].is_null());
        let (has_stations, has_points) = (
            !self.rows("stations").is_empty(),
            !self.rows("points").is_empty(),
        );
        match self.tool {
            Tool::Edm if self.filled.contains(&"pillars") => assume(
                &mut self.study,
                "apply_slope",
                true.into(),
                "With these levels, the readings are reduced to the horizontal.",
            ),
            Tool::Multilateration if self.is_new && has_stations => assume(
                &mut self.study,
                "stations_are",
                "known".into(),
                "The stations are taken as known.",
            ),
            Tool::Multilateration if self.is_new => {
                let mut names: Vec<String> = Vec::new();
                self.rows("distances")
                    .iter()
                    .map(|row| as_text(&row["from"]))
                    .for_each(|name| {
                        names.extend((!names.contains(&name) && names.len() < 1000).then_some(name))
                    });
                assume(
                    &mut self.study,
                    "stations",
                    names.iter().map(|name| json!({"id": name})).collect(),
                    "",
                );
                assume(
                    &mut self.study,
                    "stations_are",
                    "unknown".into(),
                    "No station positions were given, so the stations are taken as unknown.",
                );
            }
            Tool::Network if self.is_new && !has_fixed => {
                let note = if has_points {
                    "No point has a role, so it is a free network. Set the known points to fixed."
                } else {
                    "No point is fixed, so it is a free network."
                };
                assume(&mut self.study, "datum", "free".into(), note);
            }
            Tool::Network
                if !has_fixed
                    && self.filled.contains(&"points")
                    && self.study["datum"] != "free" =>
            {
                let points = self.study["points"]
                    .as_array_mut()
                    .into_iter()
                    .flatten()
                    .filter(|point| point.is_object());
                points.for_each(|point| point["role"] = "fixed".into());
                let note = "No point has a role, so all were taken as fixed. Set any that are only rough to adjusted.";
                notes.push(note.into());
            }
            _ => {}
        }
        if self.tool == Tool::Edm {
            assume(
                &mut self.study,
                "site",
                "field".into(),
                "The site is taken to be a field baseline.",
            );
        }
        source.notes.extend(notes);
        self.study
    }
}
