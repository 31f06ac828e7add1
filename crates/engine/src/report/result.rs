//! Results as JSON. Each is a named struct, so its keys stand in the code and never come from a
//! label.

use serde::{Serialize, Serializer};
use serde_json::Value;

pub fn to_json(result: &impl Serialize) -> Value {
    // It fails only for a map whose keys are not text, and results have none.
    serde_json::to_value(result).unwrap_or_default()
}

/// Results under the names that the study gives them, such as those of its points, in the study's
/// order.
pub struct ByName<'a, T>(Vec<(&'a str, T)>);

impl<'a, T> FromIterator<(&'a str, T)> for ByName<'a, T> {
    fn from_iter<I: IntoIterator<Item = (&'a str, T)>>(entries: I) -> Self {
        Self(entries.into_iter().collect())
    }
}

impl<T: Serialize> Serialize for ByName<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(entries) = self;
        serializer.collect_map(entries.iter().map(|(name, result)| (name, result)))
    }
}
