//! One run of a job, as the pool is given it.

use super::backlog::Backlog;
use js_sys::Uint8Array;
use sigmafix_engine::session::Job;
use std::cell::RefCell;

pub struct Task {
    /// As JSON. Each worker solves it for itself.
    pub(super) study: String,
    pub(super) job: Job,
    pub(super) backlog: RefCell<Backlog>,
    pub(super) deliver: Box<dyn Fn(Delivery)>,
}

/// What the pool hands back.
pub enum Delivery {
    Part {
        number: usize,
        outcome: Uint8Array,
    },
    /// The workers keep dying, or one refused the work.
    GaveUp,
}

impl Task {
    pub fn new(study: String, job: Job, parts: Vec<usize>, deliver: Box<dyn Fn(Delivery)>) -> Self {
        Self {
            study,
            job,
            backlog: RefCell::new(Backlog::new(parts)),
            deliver,
        }
    }
}
