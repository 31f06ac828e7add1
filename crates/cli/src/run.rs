//! `sigmafix run`: solves a study, and gives its report, its result or one of its tables.

use crate::input::read_study;
use clap::Args;
use sigmafix_engine::diagnostic::{Code, Error, Result, name_list};
use sigmafix_engine::report::{View, export::Format};
use sigmafix_engine::session::{Job, Session};
use sigmafix_engine::tools::network::DXF_DOWNLOAD;

#[derive(Args)]
pub struct Run {
    /// The study file, or - for standard input
    study: String,
    /// Print the result as JSON, in SI units at full precision
    #[arg(long, group = "output")]
    json: bool,
    /// Print one table of the report as CSV, such as "points"
    #[arg(long, value_name = "TABLE", group = "output")]
    csv: Option<String>,
    /// Print the points of a network as DXF
    #[arg(long, group = "output")]
    dxf: bool,
    /// Also run Monte Carlo at every pose of an underwater sweep
    #[arg(long)]
    sweep: bool,
}

impl Run {
    pub fn output(self) -> Result<String> {
        let mut session = Session::new(read_study(&self.study)?)?;
        session.complete(Job::MonteCarlo)?;
        if self.sweep {
            session.complete(Job::Sweep)?;
        }

        if let Some(table) = &self.csv {
            csv(&session, table)
        } else if self.json {
            Ok(format!("{:#}\n", session.result()))
        } else if self.dxf {
            dxf(&session)
        } else {
            Ok(session.document("", &View::whole()).to_text())
        }
    }
}

fn csv(session: &Session, id: &str) -> Result<String> {
    let report = session.report(&View::whole());
    if let Some(table) = report.tables().find(|table| table.id == id) {
        return Ok(table.export(Format::Csv));
    }

    let ids: Vec<&str> = report.tables().map(|table| table.id.as_str()).collect();
    let message = format!(
        "This report has no table “{id}”. It has {}.",
        name_list(&ids)
    );
    Err(Error::new(Code::Unavailable, message))
}

fn dxf(session: &Session) -> Result<String> {
    match session.download(DXF_DOWNLOAD) {
        Some(file) => Ok(file.text),
        None => Err(Error::new(
            Code::Unavailable,
            "Only a network exports as DXF.",
        )),
    }
}
