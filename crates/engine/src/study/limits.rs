//! How large a study, or a file to import, may be.

use crate::diagnostic::{Code, Result, refuse};

pub const MOST_BYTES: usize = 50_000_000;
pub const MOST_ROWS: usize = 1_000_000;

pub fn check_size(bytes: usize) -> Result<()> {
    if bytes > MOST_BYTES {
        refuse!(
            Code::LimitExceeded,
            "This is larger than the limit of 50 MB. Split it into parts."
        );
    }
    Ok(())
}
