//! Tables as CSV, Markdown and LaTeX. Users' text stays text in each.

use super::{Cell, Table};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Format {
    Csv,
    Markdown,
    Latex,
}

impl Table {
    pub fn export(&self, format: Format) -> String {
        let escape = match format {
            Format::Csv => csv_field,
            Format::Markdown => markdown,
            Format::Latex => latex,
        };
        // A column with no heading holds buttons.
        let columns: Vec<usize> = (0..self.headings.len())
            .filter(|&at| !self.headings[at].is_empty())
            .collect();
        let (start, between, end) = match format {
            Format::Csv => ("", ",", "\r\n"),
            Format::Markdown => ("| ", " | ", " |\n"),
            Format::Latex => ("", " & ", " \\\\\n"),
        };
        let line = |field: &dyn Fn(usize) -> String| {
            format!(
                "{start}{}{end}",
                columns
                    .iter()
                    .map(|&at| field(at))
                    .collect::<Vec<_>>()
                    .join(between)
            )
        };
        let field = |cell: &Cell| match cell.is_numeric() && format == Format::Csv {
            true => cell.words().replace('−', "-").replace('\u{202f}', ""),
            false => escape(&cell.words()),
        };
        let head = line(&|at| escape(&self.headings[at]));
        let body: String = self
            .rows
            .iter()
            .map(|row| line(&|at| row.get(at).map(field).unwrap_or_default()))
            .collect();
        match format {
            Format::Csv => head + &body,
            Format::Markdown => {
                head + &line(&|at| if self.is_numeric(at) { "--:" } else { "---" }.into()) + &body
            }
            Format::Latex => {
                let alignment: String = columns
                    .iter()
                    .map(|&at| if self.is_numeric(at) { 'r' } else { 'l' })
                    .collect();
                format!(
                    "\\begin{{tabular}}{{{alignment}}}\n\\hline\n{head}\\hline\n{body}\\hline\n\\end{{tabular}}\n"
                )
            }
        }
    }
}

/// A leading apostrophe stops a spreadsheet from running text as a formula.
fn csv_field(text: &str) -> String {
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
    let escape = |c: char| match c {
        '\\' | '|' | '*' | '_' | '`' | '[' | ']' | '<' | '>' | '&' | '~' | '$' => format!("\\{c}"),
        '\n' | '\r' => " ".into(),
        _ => c.into(),
    };
    text.chars().map(escape).collect()
}

fn latex(text: &str) -> String {
    const SYMBOLS: &str = "− - ∞ \\infty µ \\mu ν \\nu η \\eta σ \\sigma δ \\delta Δ \\Delta Ω \\Omega ± \\pm · \
                           \\cdot ° ^\\circ ″ '' ² ^2 ³ ^3 < < > > | | α \\alpha β \\beta γ \\gamma θ \\theta λ \
                           \\lambda ρ \\rho φ \\varphi ε \\varepsilon";
    let symbols: Vec<&str> = SYMBOLS.split_whitespace().collect();
    let escape = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '[' | ']' | '*' => format!("{{{c}}}"),
        '\\' => "\\textbackslash{}".into(),
        '~' | '^' => format!("\\{c}{{}}"),
        '\u{202f}' => "\\,".into(),
        '\n' | '\r' => " ".into(),
        _ => symbols
            .chunks(2)
            .find(|pair| pair[0].starts_with(c))
            .map_or_else(|| c.into(), |pair| format!("${}$", pair[1])),
    };
    text.chars().map(escape).collect()
}
