//! The pool of workers that do the parts of a job.

use crate::platform::browser;
use crate::platform::channel::{Channel, Failure, spawn_worker};
use js_sys::Uint8Array;
use leptos::prelude::window;
use sigmafix_engine::session::Job;
use sigmafix_engine::session::protocol::{Reply, Request};
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

/// More deaths than this in one run mean that the work itself kills the workers.
const MOST_DEATHS: usize = 8;
/// Each worker has its next part waiting, so that it never idles while the page is busy.
const PARTS_IN_HAND: usize = 2;

/// A part's number and its outcome.
pub type DonePart = (usize, Uint8Array);

pub struct Task {
    pub study: String,
    pub job: Job,
    pub parts: RefCell<VecDeque<usize>>,
    /// Takes each finished part; `None` if the pool gives up.
    pub deliver: Box<dyn Fn(Option<DonePart>)>,
    pub deaths: Cell<usize>,
}

pub struct Pool {
    pub program: &'static str,
    size: usize,
    workers: RefCell<Vec<Channel>>,
    task: RefCell<Option<Rc<Task>>>,
}

impl Pool {
    pub fn new(program: &'static str, size: Option<usize>) -> Rc<Self> {
        let size = size.map_or_else(
            || (window().navigator().hardware_concurrency() as usize).clamp(1, 8),
            |size| size.clamp(1, 32),
        );
        Rc::new(Self {
            program,
            size,
            workers: RefCell::default(),
            task: RefCell::default(),
        })
    }

    pub fn start(self: &Rc<Self>, task: Task) {
        self.stop();
        let task = Rc::new(task);
        let wanted = self.size.min(task.parts.borrow().len());
        self.task.replace(Some(task.clone()));
        while self.workers.borrow().len() < wanted {
            self.workers.borrow_mut().push(spawn_worker(self.program));
        }
        (0..wanted).for_each(|slot| browser::spawn(self.clone().employ(slot, task.clone())));
    }

    /// Busy workers are ended rather than waited for; idle ones are kept for the next run.
    pub fn stop(&self) {
        self.task.take();
        self.workers
            .borrow_mut()
            .extract_if(.., |worker| !worker.idle())
            .for_each(|worker| worker.kill());
    }

    pub fn close(&self) {
        self.task.take();
        self.workers.take().iter().for_each(Channel::kill);
    }

    fn is_running(&self, task: &Rc<Task>) -> bool {
        self.task
            .borrow()
            .as_ref()
            .is_some_and(|current| Rc::ptr_eq(current, task))
    }

    /// Keeps one worker at the task, and replaces it if it dies.
    async fn employ(self: Rc<Self>, slot: usize, task: Rc<Task>) {
        while self.is_running(&task) {
            let (worker, mut in_hand) = (self.workers.borrow()[slot].clone(), VecDeque::new());
            let mut outcome = worker
                .call::<_, Reply>(&Request::Open(task.study.clone()), None)
                .await
                .map(drop);
            while outcome.is_ok() && self.is_running(&task) {
                while in_hand.len() < PARTS_IN_HAND {
                    let Some(part) = task.parts.borrow_mut().pop_front() else {
                        break;
                    };
                    in_hand.push_back((
                        part,
                        Box::pin(worker.call::<_, Reply>(&Request::Work(task.job, part), None)),
                    ));
                }
                let Some((part, reply)) = in_hand.front_mut() else {
                    return;
                };
                let part = *part;
                outcome = reply.await.map(|(_, bytes)| {
                    if self.is_running(&task) {
                        (task.deliver)(Some((part, bytes)));
                    }
                });
                if outcome.is_ok() {
                    in_hand.pop_front();
                }
            }
            if !self.is_running(&task) {
                return;
            }
            in_hand
                .iter()
                .rev()
                .for_each(|(part, _)| task.parts.borrow_mut().push_front(*part));
            task.deaths.set(task.deaths.get() + 1);
            if task.deaths.get() > MOST_DEATHS || matches!(outcome, Err(Failure::Refused(_))) {
                return (task.deliver)(None);
            }
            self.workers.borrow_mut()[slot] = spawn_worker(self.program);
        }
    }
}
