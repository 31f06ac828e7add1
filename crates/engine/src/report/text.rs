//! A report as plain text, for a terminal.

use super::{Block, Report, Table, Tone};

impl Report {
    pub fn to_text(&self) -> String {
        let mut lines = vec![self.title.clone()];
        for section in &self.sections {
            let body: Vec<String> = section.blocks.iter().flat_map(block_lines).collect();
            if !body.is_empty() {
                lines.extend([
                    String::new(),
                    section.title.clone(),
                    "─".repeat(section.title.chars().count()),
                ]);
                lines.extend(body);
            }
        }
        // A name in a study must not be able to steer the terminal.
        lines
            .iter()
            .map(|line| line.replace(char::is_control, " ") + "\n")
            .collect()
    }
}

fn block_lines(block: &Block) -> Vec<String> {
    match block {
        Block::Answer(answer, detail) => vec![format!("{answer} {detail}").trim_end().into()],
        Block::Note(Tone::Warning, text) => vec![format!("Warning: {text}")],
        Block::Note(_, text) | Block::Text(text) => vec![text.clone()],
        Block::Math(text, _) => vec![format!("    {text}")],
        Block::Facts(facts) => facts
            .iter()
            .map(|(name, value)| format!("{name}: {value}"))
            .collect(),
        Block::Table(table) => table_lines(table),
        Block::Figure(_) | Block::Controls(_) | Block::Signatures(_) => Vec::new(),
    }
}

fn table_lines(table: &Table) -> Vec<String> {
    let body = table
        .rows
        .iter()
        .map(|row| row.iter().map(|cell| cell.words()).collect());
    let rows: Vec<Vec<String>> = std::iter::once(table.headings.clone())
        .chain(body)
        .collect();
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|text| text.chars().count())
            .max()
    };
    let columns: Vec<_> = (0..table.headings.len())
        .map(|at| (width(at).unwrap_or(0).min(200), table.is_numeric(at)))
        .collect();
    let line = |row: &Vec<String>| {
        let pad = |(text, &(width, numeric)): (&String, &(usize, bool))| {
            if numeric {
                format!("{text:>width$}")
            } else {
                format!("{text:<width$}")
            }
        };
        row.iter()
            .zip(&columns)
            .map(pad)
            .collect::<Vec<_>>()
            .join("  ")
            .trim_end()
            .to_string()
    };
    [String::new(), table.title.clone()]
        .into_iter()
        .chain(rows.iter().map(line))
        .chain([String::new()])
        .collect()
}
