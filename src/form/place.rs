//! A place in the study, and the reading and changing of the value there.

use super::values::length;
use crate::workspace::{Workspace, is_within};
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::diagnostic::Error;
use sigmafix_engine::study::edit;
use sigmafix_engine::study::field::Spec;

/// A place in the study, from which fields are addressed.
#[derive(Clone)]
pub struct Form {
    pub workspace: Workspace,
    /// A JSON pointer.
    pub(super) pointer: String,
}

impl Form {
    /// The whole study.
    pub fn new(workspace: Workspace) -> Self {
        Self {
            workspace,
            pointer: String::new(),
        }
    }

    /// A field of the object here.
    pub fn at(&self, field: &Spec) -> Self {
        self.below(field.name)
    }

    /// An item of the list here.
    pub fn item(&self, index: usize) -> Self {
        self.below(&index.to_string())
    }

    /// `path` is a JSON pointer from here, without the leading slash.
    pub(super) fn below(&self, path: &str) -> Self {
        self.elsewhere([&self.pointer, "/", path].concat())
    }

    /// `pointer` starts from the top of the study.
    pub(super) fn elsewhere(&self, pointer: String) -> Self {
        Self {
            workspace: self.workspace,
            pointer,
        }
    }

    /// Follows something about the value here.
    pub fn watch<T: PartialEq + Send + Sync + 'static>(&self, read: fn(&Value) -> T) -> Memo<T> {
        let study = self.workspace.document.study;
        let place = self.clone();
        Memo::new(move |_| read(place.value_in(&study.read())))
    }

    /// Something about the value here as it is now, without following it.
    pub(super) fn peek<T>(&self, read: fn(&Value) -> T) -> T {
        read(self.value_in(&self.workspace.document.study.read_untracked()))
    }

    pub(super) fn value_in<'a>(&self, study: &'a Value) -> &'a Value {
        study.pointer(&self.pointer).unwrap_or(&Value::Null)
    }

    /// How many items the list here has now.
    pub fn count(&self) -> usize {
        self.peek(length)
    }

    /// Null removes the field. A run of these, as in typing, is one step to undo.
    pub fn set(&self, value: Value) {
        self.workspace.document.set(&self.pointer, value);
    }

    /// Changes the value here, as one step to undo.
    pub fn update(&self, change: &dyn Fn(&mut Value)) {
        self.workspace.document.change("", &|study| {
            let mut value = study
                .pointer_mut(&self.pointer)
                .map(Value::take)
                .unwrap_or_default();
            change(&mut value);
            edit::set(study, &self.pointer, value);
        });
    }

    /// Adds an item to the end of the list here, as one step to undo.
    pub fn push(&self, item: Value) {
        self.update(&|list| edit::set(list, &format!("/{}", length(list)), item.clone()));
    }

    pub(super) fn is_locked(&self) -> bool {
        self.workspace.document.is_locked(&self.pointer)
    }

    /// The solver's error, if it lies here or within.
    pub(super) fn fault(&self) -> Memo<Option<Error>> {
        let error = self.workspace.solver.error;
        let pointer = self.pointer.clone();
        Memo::new(move |_| {
            error
                .read()
                .as_ref()
                .filter(|error| is_within(&error.path, &pointer))
                .cloned()
        })
    }
}
