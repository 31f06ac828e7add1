//! The inputs that an embed has locked.

use crate::platform::route::Route;
use serde_json::Value;

pub struct Locks {
    pointers: Vec<String>,
}

impl Locks {
    pub fn of(route: &Route) -> Self {
        let names = route.list("lock");
        Self {
            pointers: names.iter().map(|name| pointer_to(name)).collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.pointers.is_empty()
    }

    pub fn cover(&self, pointer: &str) -> bool {
        self.pointers.iter().any(|lock| is_within(pointer, lock))
    }

    /// All that is locked in the study, to compare before and after a change.
    pub fn values_in(&self, study: &Value) -> Vec<Option<Value>> {
        self.pointers
            .iter()
            .map(|lock| study.pointer(lock).cloned())
            .collect()
    }
}

fn pointer_to(name: &str) -> String {
    if name == "all" {
        String::new()
    } else {
        format!("/{}", name.trim_start_matches('/'))
    }
}

/// Whether the JSON pointer `inner` is `outer` or leads through it.
pub fn is_within(inner: &str, outer: &str) -> bool {
    inner
        .strip_prefix(outer)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}
