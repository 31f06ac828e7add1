//! `sigmafix import`: the study goes to standard output, and how the files were understood to
//! standard error.

use crate::input::{read_bytes, read_study};
use clap::Args;
use sigmafix_engine::diagnostic::{Code, Error, Result};
use sigmafix_engine::import::{File, Options, Request, Source};
use sigmafix_engine::study;

#[derive(Args)]
pub struct Import {
    /// The tool whose study to build
    tool: String,
    /// Tables (CSV, TSV, text, .xlsx), GNU Gama XML or Leica GSI; - for standard input
    #[arg(required = true)]
    files: Vec<String>,
    /// Take everything else from this study, replacing only the imported tables
    #[arg(long, value_name = "STUDY")]
    into: Option<String>,
    /// The table that the files hold, such as "stations"
    #[arg(long)]
    table: Option<String>,
    /// What each column holds, in order; "skip" for one to ignore
    #[arg(long, value_delimiter = ',', value_name = "FIELDS")]
    columns: Vec<String>,
    /// The unit of each column, in order; empty to leave it as read
    #[arg(long, value_delimiter = ',')]
    units: Vec<String>,
    /// The unit of angles that have none: deg, gon, DDD.MMSS, mil or rad
    #[arg(long, value_name = "UNIT")]
    angle_unit: Option<String>,
    #[arg(long, value_parser = [".", ","], value_name = "MARK")]
    decimal_mark: Option<String>,
    /// For text that is not Unicode, such as windows-1250
    #[arg(long)]
    encoding: Option<String>,
    /// X, or the first coordinate of a table with no header, is north
    #[arg(long)]
    north_first: bool,
    /// Read only the rows that have this value in this column
    #[arg(long, value_name = "HEADER=VALUE")]
    only: Option<String>,
}

impl Import {
    pub fn output(self) -> Result<String> {
        let tool = self.tool.clone();
        let outcome = self.into_request()?.run()?;
        if !outcome.tool.eq_ignore_ascii_case(&tool) {
            let message = format!(
                "These files hold a study of another tool. Use: sigmafix import {}",
                outcome.tool
            );
            return Err(Error::new(Code::NotAStudy, message));
        }

        for source in &outcome.sources {
            print_remarks(source);
        }

        let Some(text) = outcome.study else {
            return Err(Error::new(
                Code::UnsettledImport,
                "Nothing was imported. The options that settle a doubt are in: sigmafix import \
                 --help",
            ));
        };
        Ok(format!("{:#}\n", study::parse(&text)?))
    }

    fn into_request(self) -> Result<Request> {
        let files = self
            .files
            .iter()
            .map(|path| read_file(path))
            .collect::<Result<_>>()?;
        let base = self.into.as_deref().map(read_study).transpose()?;
        Ok(Request {
            files,
            base: base.map(|study| study.to_string()),
            tool: Some(self.tool),
            default: Options {
                table: self.table.unwrap_or_default(),
                fields: self.columns,
                units: self.units,
                decimal_mark: self.decimal_mark.unwrap_or_default(),
                encoding: self.encoding.unwrap_or_default(),
                angle_unit: self.angle_unit.unwrap_or_default(),
                north_first: self.north_first,
                only: self.only.unwrap_or_default(),
            },
            ..Request::default()
        })
    }
}

fn read_file(path: &str) -> Result<File> {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    Ok(File {
        name: name.into(),
        bytes: read_bytes(path)?,
    })
}

fn print_remarks(source: &Source) {
    let remarks = std::iter::once(&source.summary)
        .chain(&source.notes)
        .chain(&source.problems)
        .chain(&source.doubts);
    for remark in remarks.filter(|remark| !remark.is_empty()) {
        // What a file holds must not be able to steer the terminal.
        eprintln!("{}: {}", source.name, remark.replace(char::is_control, " "));
    }
}
