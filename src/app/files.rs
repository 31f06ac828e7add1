//! Opens the files that a user chooses or drops.

use super::state::{App, PendingImport};
use crate::platform::browser;
use leptos::prelude::*;
use sigmafix_engine::{import, study};
use web_sys::File;

/// A study file opens; any other goes to the import preview, for the study's `table` if one is named.
pub fn open_files(app: App, chosen: Vec<File>, table: &'static str) {
    browser::spawn(async move {
        let mut files = Vec::new();
        for file in chosen {
            let is_study =
                |bytes: &[u8]| bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'{');
            let opened = browser::read_file(&file)
                .await
                .and_then(|bytes| match is_study(&bytes) {
                    true => app.open(study::from_bytes(&bytes)?),
                    false => {
                        files.push(import::File {
                            name: file.name(),
                            bytes,
                        });
                        Ok(())
                    }
                });
            if let Err(error) = opened {
                return app.tell(format!("{}: {error}", file.name()));
            }
        }
        if !files.is_empty() {
            app.import.set(Some(PendingImport {
                files,
                table,
                append: false,
            }));
        }
    });
}
