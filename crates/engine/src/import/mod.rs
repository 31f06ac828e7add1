//! Turns people's files into studies: tables in text or workbooks, GNU Gama networks and Leica GSI.
//!
//! Nothing is guessed silently. What was assumed is a note, a row that cannot be read is a problem
//! and is skipped, and what could be read in two ways is a doubt that stops the import until an
//! option settles it.

mod assemble;
mod cells;
mod columns;
mod field_book;
mod foreign;
mod gama;
mod gsi;
mod number_formats;
mod rows;
mod sheet;
mod sightings;
mod table;
mod tables;
mod text;
mod workbook;

use crate::diagnostic::{Code, Error, Result, refuse};
use crate::study;
use crate::tools::Tool;
use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// The user's corrections to how one file or worksheet is understood. Empty text means "work it
/// out".
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Options {
    /// The field of the table that it holds, or "skip".
    pub table: String,
    /// By column: the field that it holds, or "skip"; and its unit.
    pub fields: Vec<String>,
    pub units: Vec<String>,
    /// "." or ",".
    pub decimal_mark: String,
    pub encoding: String,
    /// For angles that have no unit in their cell or header.
    pub angle_unit: String,
    /// Bare X and Y, or coordinates with no header, come north first.
    pub north_first: bool,
    /// `header=value`: read only the rows that have it.
    pub only: String,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Request {
    /// `None` picks the tool whose tables fit best.
    pub tool: Option<String>,
    /// The study to import into, as JSON; otherwise a new one is made.
    pub base: Option<String>,
    /// Add to the study's rows, where the default is to replace them.
    pub append: bool,
    pub files: Vec<File>,
    /// For each source in turn; `default` serves those beyond the list.
    pub options: Vec<Options>,
    pub default: Options,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ColumnPreview {
    pub header: String,
    pub field: String,
    /// `None` for a column that takes no unit.
    pub unit: Option<String>,
}

/// How one file or worksheet was understood.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Source {
    pub name: String,
    pub summary: String,
    /// The table that it was read as, the tables that it could be, and that table's fields; each
    /// with its label.
    pub table: String,
    pub tables: Vec<(String, String)>,
    pub fields: Vec<(String, String)>,
    pub columns: Vec<ColumnPreview>,
    pub first_rows: Vec<Vec<String>>,
    /// Whether the order of east and north was assumed.
    pub axes_assumed: bool,
    pub notes: Vec<String>,
    pub problems: Vec<String>,
    pub doubts: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    /// As JSON; `None` while any source has a doubt.
    pub study: Option<String>,
    /// The study replaces the base whole, as one from an instrument's or another program's file
    /// does.
    pub is_new: bool,
    pub tool: String,
    pub sources: Vec<Source>,
}

enum Content {
    Sheet(sheet::Sheet),
    Gama(String),
    Gsi(String),
}

impl Request {
    fn options_of(&self, source: usize) -> &Options {
        self.options.get(source).unwrap_or(&self.default)
    }

    /// Each file, or each worksheet of a workbook, with a first note on how it was decoded.
    fn contents(&self) -> Result<Vec<(Source, Content)>> {
        let mut contents = Vec::new();
        for file in &self.files {
            let named = |error: Error| error.prefixed(&file.name);
            study::check_size(file.bytes.len()).map_err(named)?;
            if file.bytes.starts_with(b"PK\x03\x04") {
                let sheets = workbook::read(&file.bytes).map_err(named)?;
                contents.extend(sheets.into_iter().map(|(name, sheet)| {
                    (
                        Source {
                            name: format!("{}, sheet {name}", file.name),
                            ..Source::default()
                        },
                        Content::Sheet(sheet),
                    )
                }));
                continue;
            }
            let (text, note) = text::decode(&file.bytes, &self.options_of(contents.len()).encoding)
                .map_err(named)?;
            let content = match text.trim_start().chars().next() {
                Some('<') if text.contains("<gama-local") => Content::Gama(text),
                _ if gsi::recognises(&text) => Content::Gsi(text),
                _ => Content::Sheet(
                    foreign::refuse_known(&text)
                        .and_then(|()| sheet::Sheet::from_text(&text))
                        .map_err(named)?,
                ),
            };
            contents.push((
                Source {
                    name: file.name.clone(),
                    notes: note.into_iter().collect(),
                    ..Source::default()
                },
                content,
            ));
        }
        Ok(contents)
    }

    /// Builds a study from the files. What could be read in two ways is a doubt of its source, and
    /// leaves no study.
    ///
    /// ```
    /// use sigmafix_engine::import::{File, Request};
    ///
    /// let table = "Station;East (m);North (m)\nA;1000,25;2000,5\n";
    /// let request = Request {
    ///     tool: Some("intersection".into()),
    ///     files: vec![File { name: "stations.csv".into(), bytes: table.into() }],
    ///     ..Request::default()
    /// };
    ///
    /// let study = sigmafix_engine::study::parse(&request.run()?.study.unwrap())?;
    /// assert_eq!(study["stations"][0]["east"], 1000.25);
    /// # Ok::<(), sigmafix_engine::diagnostic::Error>(())
    /// ```
    pub fn run(&self) -> Result<Outcome> {
        let contents = self.contents()?;
        let sheets: Vec<&sheet::Sheet> = contents
            .iter()
            .filter_map(|(_, content)| {
                if let Content::Sheet(sheet) = content {
                    Some(sheet)
                } else {
                    None
                }
            })
            .collect();
        let is_new = sheets.len() < contents.len() || self.base.is_none();
        let tool = match &self.tool {
            _ if sheets.len() < contents.len() => Tool::Network,
            Some(id) => Tool::of(&serde_json::json!({"tool": id}))?,
            None => table::likeliest_tool(&sheets),
        };
        let mut assembly = assemble::Assembly::new(
            tool,
            self.base
                .as_deref()
                .filter(|_| !is_new)
                .map(study::parse)
                .transpose()?,
            self.append,
        );
        let mut sources = Vec::new();
        for (at, (mut source, content)) in contents.into_iter().enumerate() {
            let read = match content {
                Content::Sheet(sheet) => {
                    table::import(&sheet, self.options_of(at), &mut assembly, &mut source)
                }
                Content::Gama(text) => gama::import(&text, &mut assembly, &mut source),
                Content::Gsi(text) => gsi::import(&text, &mut assembly, &mut source),
            };
            source.doubts.extend(read.err().map(|error| error.message));
            sources.push(source);
        }
        let Some(last) = sources.last_mut() else {
            refuse!(
                Code::TooFew,
                "There is nothing to import: no file has any rows."
            )
        };
        let study: Value = assembly.finish(last);
        let settled = sources.iter().all(|source| source.doubts.is_empty());
        Ok(Outcome {
            study: settled.then(|| study.to_string()),
            is_new,
            tool: tool.id().into(),
            sources,
        })
    }
}
