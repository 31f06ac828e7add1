//! `sigmafix`: a thin command line over the engine.

mod import;

use clap::{Parser, Subcommand};
use sigmafix_engine::diagnostic::{Code, Error, Result, name_list};
use sigmafix_engine::report::{View, export::Format};
use sigmafix_engine::session::{Job, Session};
use sigmafix_engine::study::{MOST_BYTES, check_size};
use std::io::{Read, Write};
use std::process::ExitCode;

const REFUSED: u8 = 2;

/// Where a point is, and how well you know it.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Solve a study and print its report
    Run {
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
    },
    /// Print a study built from tables or instrument files
    Import(import::Import),
}

fn main() -> ExitCode {
    let output = match Arguments::parse().command {
        Command::Import(import) => import.run(),
        Command::Run {
            study,
            json,
            csv,
            dxf,
            sweep,
        } => solve(&study, sweep).and_then(|session| match csv {
            Some(id) => table(&session, &id),
            None if json => Ok(format!("{:#}\n", session.result())),
            None if dxf => session
                .download("dxf")
                .map(|file| file.text)
                .ok_or_else(|| Error::new(Code::Unavailable, "Only a network exports as DXF.")),
            None => Ok(session.document("", &View::whole()).to_text()),
        }),
    };
    match output.map(|text| std::io::stdout().write_all(text.as_bytes())) {
        // A reader such as `head` may stop early.
        Ok(Err(error)) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            eprintln!("sigmafix: cannot write the result: {error}");
            ExitCode::FAILURE
        }
        Ok(_) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("sigmafix: {error}");
            ExitCode::from(REFUSED)
        }
    }
}

fn read(path: &str) -> Result<Vec<u8>> {
    let unreadable = |error: std::io::Error| {
        Error::new(Code::Unreadable, format!("Cannot read {path}: {error}."))
    };
    let source: Box<dyn Read> = if path == "-" {
        Box::new(std::io::stdin())
    } else {
        Box::new(std::fs::File::open(path).map_err(unreadable)?)
    };
    let mut bytes = Vec::new();
    source
        .take(MOST_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(unreadable)?;
    check_size(bytes.len()).map(|()| bytes)
}

fn read_study(path: &str) -> Result<serde_json::Value> {
    sigmafix_engine::study::from_bytes(&read(path)?)
}

fn solve(path: &str, sweep: bool) -> Result<Session> {
    let mut session = Session::new(read_study(path)?)?;
    session.complete(Job::MonteCarlo)?;
    if sweep {
        session.complete(Job::Sweep)?;
    }
    Ok(session)
}

fn table(session: &Session, id: &str) -> Result<String> {
    let report = session.report(&View::whole());
    let found = report
        .tables()
        .find(|table| table.id == id)
        .map(|table| table.export(Format::Csv));
    let ids: Vec<&str> = report.tables().map(|table| table.id.as_str()).collect();
    found.ok_or_else(|| {
        Error::new(
            Code::Unavailable,
            format!(
                "This report has no table “{id}”. It has {}.",
                name_list(&ids)
            ),
        )
    })
}
