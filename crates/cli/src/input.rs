//! Reads the files that the command line names. `-` is standard input.

use serde_json::Value;
use sigmafix_engine::diagnostic::{Code, Error, Result};
use sigmafix_engine::study::{self, MOST_BYTES, check_size};
use std::io::{self, Read};

pub fn read_bytes(path: &str) -> Result<Vec<u8>> {
    let bytes = read_just_past_the_limit(path)
        .map_err(|error| Error::new(Code::Unreadable, format!("Cannot read {path}: {error}.")))?;
    check_size(bytes.len())?;
    Ok(bytes)
}

pub fn read_study(path: &str) -> Result<Value> {
    study::from_bytes(&read_bytes(path)?)
}

fn read_just_past_the_limit(path: &str) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> = match path {
        "-" => Box::new(io::stdin()),
        _ => Box::new(std::fs::File::open(path)?),
    };

    let mut bytes = Vec::new();
    source.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
