//! Opens the files that a user chooses or drops.

use super::state::{App, PendingImport};
use crate::platform::browser;
use leptos::prelude::*;
use sigmafix_engine::diagnostic::Result;
use sigmafix_engine::{import, study};
use web_sys::File;

/// A study file opens; any other goes to the import preview, for the study's `table` if one is
/// named.
pub fn open_files(app: App, chosen: Vec<File>, table: &'static str) {
    browser::spawn(async move {
        let mut to_import = Vec::new();
        for file in chosen {
            if let Err(error) = open_file(app, &file, &mut to_import).await {
                return app.tell(format!("{}: {error}", file.name()));
            }
        }

        if !to_import.is_empty() {
            app.import.set(Some(PendingImport {
                files: to_import,
                table,
                append: false,
            }));
        }
    });
}

async fn open_file(app: App, file: &File, to_import: &mut Vec<import::File>) -> Result<()> {
    let bytes = browser::read_file(file).await?;
    if is_study(&bytes) {
        return app.open(study::from_bytes(&bytes)?);
    }

    to_import.push(import::File {
        name: file.name(),
        bytes,
    });
    Ok(())
}

/// Whether the file starts as a JSON object does.
fn is_study(bytes: &[u8]) -> bool {
    bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'{')
}
