//! Puts the rows that were read from a table into the study.

use super::assemble::Assembly;
use super::tables::TableSpec;
use super::{Source, sightings};
use crate::diagnostic::Result;
use crate::study::edit::as_text;
use serde_json::Value;

impl Assembly {
    /// `unit` is that of the table's first column.
    pub fn add(
        &mut self,
        spec: &'static TableSpec,
        rows: Vec<Value>,
        unit: &str,
        source: &mut Source,
    ) -> Result<()> {
        match spec.field {
            "sightings" => {
                let sightings = rows
                    .iter()
                    .map(sightings::Sighting::from_row)
                    .collect::<Result<Vec<_>>>()?;
                sightings::add_reduced(&sightings, self, source);
            }
            "vectors" => self.extend(
                "observations",
                rows.iter()
                    .flat_map(sightings::vector_observations)
                    .collect(),
            ),
            "values" if !unit.is_empty() && self.append && as_text(&self.study["unit"]) != unit => {
                self.extend(
                    "values",
                    rows.iter()
                        .map(|value| {
                            if value.is_number() {
                                format!("{value} {unit}").into()
                            } else {
                                value.clone()
                            }
                        })
                        .collect(),
                );
            }
            field => {
                if field == "values" && !unit.is_empty() {
                    self.study["unit"] = unit.into();
                }
                self.extend(field, rows);
            }
        }
        Ok(())
    }
}
