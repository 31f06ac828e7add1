//! The names that a study gives to its points, inputs and groups.

use super::node::Node;
use crate::diagnostic::{Code, Result, name_list};
use std::collections::HashMap;

/// Names in the order of their first appearance.
#[derive(Clone, Debug, Default)]
pub struct Names {
    pub list: Vec<String>,
    indices: HashMap<String, usize>,
}

impl Names {
    pub fn find(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    pub fn find_or_add(&mut self, name: &str) -> usize {
        if let Some(index) = self.find(name) {
            return index;
        }

        let index = self.list.len();
        self.indices.insert(name.into(), index);
        self.list.push(name.into());
        index
    }

    /// Adds the name in `node`, which must be new.
    pub fn declare(&mut self, node: &Node) -> Result<usize> {
        let name = node.text()?;
        if self.find(&name).is_some() {
            let message = format!("The name “{name}” is used twice. Give each its own.");
            return Err(node.error(Code::DuplicateName, message));
        }
        Ok(self.find_or_add(&name))
    }

    /// The index of the name in `node`, which must be one of these `kinds`: "stations", say.
    pub fn resolve(&self, node: &Node, kinds: &str) -> Result<usize> {
        let name = node.text()?;
        self.find(&name).ok_or_else(|| {
            let message = if self.list.is_empty() {
                format!("“{name}” is not known: there are no {kinds} yet.")
            } else {
                format!(
                    "“{name}” is not among the {kinds}: {}.",
                    name_list(&self.list)
                )
            };
            node.error(Code::UnknownName, message)
        })
    }
}
