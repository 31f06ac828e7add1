//! Tables as CSV, read back by an independent parser.

use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::report::{Table, View, export::Format};

/// The parser refuses rows of unequal length.
fn records(table: &Table) -> Vec<Vec<String>> {
    let text = table.export(Format::Csv);
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(text.as_bytes());
    let records = reader
        .records()
        .map(|record| record.unwrap_or_else(|error| panic!("{}: {error}", table.id)));
    records
        .map(|record| record.iter().map(String::from).collect())
        .collect()
}

/// The cell of the table `id` in this row, counted from 1, under this heading.
fn exported(study: &Value, id: &str, row: usize, heading: &str) -> String {
    let report = session(study).report(&View::whole());
    let records = records(report.tables().find(|table| table.id == id).unwrap());
    let column = records[0].iter().position(|name| name == heading).unwrap();
    records[row][column].clone()
}

#[test]
fn every_table_of_every_example_has_plain_numbers_in_its_numeric_columns() {
    let mut numbers = 0;
    for study in all_examples() {
        for table in session(&study).report(&View::whole()).tables() {
            let records = records(table);
            assert_eq!(records.len(), table.total_rows + 1, "{}", table.id);

            for column in (0..table.headings.len()).filter(|&column| table.is_numeric(column)) {
                for record in records[1..]
                    .iter()
                    .filter(|record| !record[column].is_empty())
                {
                    let field = &record[column];
                    assert!(
                        field.parse::<f64>().is_ok(),
                        "{}: “{field}” under {}",
                        table.id,
                        records[0][column]
                    );
                    numbers += 1;
                }
            }
        }
    }
    assert!(numbers > 5000, "{numbers}");
}

#[test]
fn units_that_differ_by_row_get_a_column_of_their_own() {
    let study = study(
        "network",
        json!({
            "points": [{"id": "A", "east": 0, "north": 0, "role": "fixed"}],
            "uncertainties": {"azimuth": "2 arcsec", "distance": "1 mm"},
            "observations": [
                {"kind": "distance", "from": "A", "to": "=B, \"new\"", "value": 100.003},
                {"kind": "distance", "from": "A", "to": "=B, \"new\"", "value": 100.001},
                {"kind": "azimuth", "from": "A", "to": "=B, \"new\"", "value": "10°30'36\""},
            ],
        }),
    );

    // The two distances are equally suspect, so either may come first.
    let mut residuals = [1, 2].map(|row| exported(&study, "residuals", row, "Residual"));
    residuals.sort();
    assert_eq!(residuals, ["-1.0", "1.0"]);
    assert_eq!(exported(&study, "residuals", 1, "Residual unit"), "mm");
    assert_eq!(exported(&study, "residuals", 3, "Measured"), "10.510000");
    assert_eq!(exported(&study, "residuals", 3, "Measured unit"), "deg");
    assert_eq!(exported(&study, "residuals", 3, "To"), "'=B, \"new\"");
}
