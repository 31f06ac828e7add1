//! The compact form in which messages and finished parts travel between workers.

use crate::diagnostic::{Code, Error, Result};
use serde::{Serialize, de::DeserializeOwned};

pub fn encode<T: Serialize>(message: &T) -> Vec<u8> {
    postcard::to_allocvec(message).unwrap_or_default()
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    postcard::from_bytes(bytes).map_err(|_| {
        Error::new(
            Code::WorkerFailed,
            "A message between the page and a worker was damaged. Reload the page.",
        )
    })
}
