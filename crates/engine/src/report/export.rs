//! Tables as CSV, Markdown and LaTeX. Users' text stays text in each.

use super::{Cell, Number, Table};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Format {
    Csv,
    Markdown,
    Latex,
}

impl Table {
    pub fn export(&self, format: Format) -> String {
        match format {
            Format::Csv => self.to_csv(),
            Format::Markdown => self.to_markdown(),
            Format::Latex => self.to_latex(),
        }
    }

    /// A column with no heading holds buttons.
    fn exported_columns(&self) -> Vec<usize> {
        (0..self.headings.len())
            .filter(|&column| !self.headings[column].is_empty())
            .collect()
    }

    /// A number stands alone in its field. Where the cells of a column carry their own units, those
    /// go into a further column. Such columns come last, so that the others keep their places
    /// whatever the table holds.
    fn to_csv(&self) -> String {
        let columns = self.exported_columns();
        let mut with_units = columns.clone();
        with_units.retain(|&column| {
            self.rows
                .iter()
                .any(|row| !unit_of(row.get(column)).is_empty())
        });

        let mut header: Vec<String> = columns
            .iter()
            .map(|&column| csv_text(&self.headings[column]))
            .collect();
        for &column in &with_units {
            header.push(csv_text(&format!("{} unit", self.headings[column])));
        }

        let mut csv = header.join(",") + "\r\n";
        for row in &self.rows {
            let mut fields: Vec<String> = columns
                .iter()
                .map(|&column| csv_field(row.get(column)))
                .collect();
            for &column in &with_units {
                fields.push(csv_text(unit_of(row.get(column))));
            }
            csv += &(fields.join(",") + "\r\n");
        }
        csv
    }

    fn to_markdown(&self) -> String {
        let mut lines = self.lines_as_shown(markdown, " | ");
        lines.insert(1, self.alignments("--:", "---").join(" | "));
        lines.iter().map(|line| format!("| {line} |\n")).collect()
    }

    fn to_latex(&self) -> String {
        let mut lines = self.lines_as_shown(latex, " & ");
        for line in &mut lines {
            *line += " \\\\\n";
        }

        let alignment = self.alignments("r", "l").concat();
        let header = &lines[0];
        let body = lines[1..].concat();
        format!(
            "\\begin{{tabular}}{{{alignment}}}\n\\hline\n{header}\\hline\n{body}\\hline\n\
             \\end{{tabular}}\n"
        )
    }

    /// The header and then each row, with the cells as a person reads them.
    fn lines_as_shown(&self, escape: fn(&str) -> String, separator: &str) -> Vec<String> {
        let columns = self.exported_columns();
        let header: Vec<String> = columns
            .iter()
            .map(|&column| escape(&self.headings[column]))
            .collect();

        let mut lines = vec![header.join(separator)];
        for row in &self.rows {
            let cells = columns
                .iter()
                .map(|&column| row.get(column).map(Cell::words).unwrap_or_default());
            lines.push(
                cells
                    .map(|words| escape(&words))
                    .collect::<Vec<_>>()
                    .join(separator),
            );
        }
        lines
    }

    fn alignments(&self, of_numbers: &'static str, of_text: &'static str) -> Vec<&'static str> {
        let columns = self.exported_columns().into_iter();
        columns
            .map(|column| {
                if self.is_numeric(column) {
                    of_numbers
                } else {
                    of_text
                }
            })
            .collect()
    }
}

fn unit_of(cell: Option<&Cell>) -> &str {
    match cell {
        Some(Cell::Number(number)) => &number.unit,
        _ => "",
    }
}

fn csv_field(cell: Option<&Cell>) -> String {
    match cell {
        Some(Cell::Text(text) | Cell::Flag(text)) => csv_text(text),
        Some(Cell::Number(number)) => number.bare(),
        Some(&Cell::Share(share)) => Number::percent(share).bare(),
        Some(Cell::NoNumber(_) | Cell::Button { .. }) | None => String::new(),
    }
}

/// A leading apostrophe stops a spreadsheet from running text as a formula.
fn csv_text(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) {
        "'"
    } else {
        ""
    };
    if text.contains([',', ';', '"', '\n', '\r', '\t']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

fn markdown(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if "\\|*_`[]<>&~$".contains(character) {
            escaped.push('\\');
        }
        escaped.push(if matches!(character, '\n' | '\r') {
            ' '
        } else {
            character
        });
    }
    escaped
}

/// Characters that LaTeX needs written as mathematics.
const LATEX_SYMBOLS: [(char, &str); 26] = [
    ('−', "-"),
    ('∞', "\\infty"),
    ('µ', "\\mu"),
    ('ν', "\\nu"),
    ('η', "\\eta"),
    ('σ', "\\sigma"),
    ('δ', "\\delta"),
    ('Δ', "\\Delta"),
    ('Ω', "\\Omega"),
    ('±', "\\pm"),
    ('·', "\\cdot"),
    ('°', "^\\circ"),
    ('″', "''"),
    ('²', "^2"),
    ('³', "^3"),
    ('<', "<"),
    ('>', ">"),
    ('|', "|"),
    ('α', "\\alpha"),
    ('β', "\\beta"),
    ('γ', "\\gamma"),
    ('θ', "\\theta"),
    ('λ', "\\lambda"),
    ('ρ', "\\rho"),
    ('φ', "\\varphi"),
    ('ε', "\\varepsilon"),
];

fn latex(text: &str) -> String {
    text.chars().map(latex_character).collect()
}

fn latex_character(character: char) -> String {
    match character {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{character}"),
        '[' | ']' | '*' => format!("{{{character}}}"),
        '\\' => "\\textbackslash{}".into(),
        '~' | '^' => format!("\\{character}{{}}"),
        '\u{202f}' => "\\,".into(),
        '\n' | '\r' => " ".into(),
        _ => match LATEX_SYMBOLS
            .iter()
            .find(|&&(symbol, _)| symbol == character)
        {
            Some((_, command)) => format!("${command}$"),
            None => character.into(),
        },
    }
}
