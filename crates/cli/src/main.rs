//! `sigmafix`: a thin command line over the engine.

mod import;
mod input;
mod run;

use clap::{Parser, Subcommand};
use std::io::{ErrorKind, Write};
use std::process::ExitCode;

/// The exit status for input that is refused.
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
    Run(run::Run),
    /// Print a study built from tables or instrument files
    Import(import::Import),
}

fn main() -> ExitCode {
    let output = match Arguments::parse().command {
        Command::Run(run) => run.output(),
        Command::Import(import) => import.output(),
    };

    match output {
        Ok(text) => print(&text),
        Err(error) => {
            eprintln!("sigmafix: {error}");
            ExitCode::from(REFUSED)
        }
    }
}

fn print(text: &str) -> ExitCode {
    match std::io::stdout().write_all(text.as_bytes()) {
        // A reader such as `head` may stop early.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            eprintln!("sigmafix: cannot write the result: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
