//! The study's text, and what Undo and Redo would bring back.

use sigmafix_engine::tools::Tool;
use std::cell::RefCell;
use std::mem;

/// Changes to one thing within this many milliseconds are one step to undo.
const SAME_STEP: f64 = 1200.0;
/// The oldest steps are forgotten beyond this size, though never the last one.
const MOST_BYTES: usize = 60_000_000;

#[derive(Default)]
pub struct History {
    /// The present study, as JSON.
    pub text: String,
    past: Vec<String>,
    future: Vec<String>,
    last_change: Change,
}

#[derive(Default)]
struct Change {
    what: String,
    time: f64,
}

struct Shelved {
    tool: Tool,
    history: History,
}

thread_local! {
    /// The history of each tool's last study, so that Undo still works after a visit to another
    /// page.
    static SHELF: RefCell<Vec<Shelved>> = const { RefCell::new(Vec::new()) };
}

impl History {
    pub fn new(text: String) -> Self {
        Self {
            text,
            ..Self::default()
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    /// `what` names the thing changed; empty for a step of its own.
    pub fn record(&mut self, text: String, what: &str, now: f64) {
        let earlier = mem::replace(&mut self.text, text);
        let continues_step = !what.is_empty()
            && self.last_change.what == what
            && now - self.last_change.time <= SAME_STEP;
        if !continues_step {
            self.past.push(earlier);
        }

        while self.past.len() > 1 && self.past.iter().map(String::len).sum::<usize>() > MOST_BYTES {
            self.past.remove(0);
        }

        self.future.clear();
        self.last_change = Change {
            what: what.into(),
            time: now,
        };
    }

    /// Whether there was a step to undo.
    pub fn undo(&mut self) -> bool {
        let Some(earlier) = self.past.pop() else {
            return false;
        };
        let undone = self.go_to(earlier);
        self.future.push(undone);
        true
    }

    /// Whether there was a step to redo.
    pub fn redo(&mut self) -> bool {
        let Some(later) = self.future.pop() else {
            return false;
        };
        let earlier = self.go_to(later);
        self.past.push(earlier);
        true
    }

    /// Returns the text that it leaves.
    fn go_to(&mut self, text: String) -> String {
        self.last_change = Change::default();
        mem::replace(&mut self.text, text)
    }

    /// Keeps it in place of the tool's last one, if it has anything to undo.
    pub fn shelve(self, tool: Tool) {
        if self.can_undo() {
            SHELF.with_borrow_mut(|shelf| {
                shelf.retain(|shelved| shelved.tool != tool);
                shelf.push(Shelved {
                    tool,
                    history: self,
                });
            });
        }
    }

    /// Takes back the shelved history that led to this text.
    pub fn unshelve(text: &str) -> Option<Self> {
        SHELF.with_borrow_mut(|shelf| {
            let index = shelf
                .iter()
                .position(|shelved| shelved.history.text == text)?;
            Some(shelf.swap_remove(index).history)
        })
    }
}
