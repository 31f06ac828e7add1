//! The fields that every result has.

use crate::diagnostic::{Code, Warning};
use crate::report::result::to_json;
use crate::tools::Tool;
use serde::Serialize;
use serde_json::Value;

#[derive(Serialize)]
struct Heading {
    tool: &'static str,
    version: &'static str,
    coverage: f64,
}

#[derive(Serialize)]
struct Remarks<'a> {
    /// The messages of the diagnostics alone.
    warnings: Vec<&'a str>,
    diagnostics: Vec<Remark<'a>>,
}

#[derive(Serialize)]
struct Remark<'a> {
    code: Code,
    path: &'a str,
    message: &'a str,
}

/// Puts a tool's own result between the common fields. It may be large, so it is moved and not
/// serialised again.
pub fn complete(tool: Tool, coverage: f64, of_tool: Value, warnings: &[Warning]) -> Value {
    let heading = Heading {
        tool: tool.id(),
        version: crate::VERSION,
        coverage,
    };
    let remarks = Remarks {
        warnings: warnings
            .iter()
            .map(|warning| warning.message.as_str())
            .collect(),
        diagnostics: warnings
            .iter()
            .map(|warning| Remark {
                code: warning.code,
                path: &warning.path,
                message: &warning.message,
            })
            .collect(),
    };

    let mut result = serde_json::Map::new();
    for part in [to_json(&heading), of_tool, to_json(&remarks)] {
        if let Value::Object(fields) = part {
            result.extend(fields);
        }
    }
    result.into()
}
