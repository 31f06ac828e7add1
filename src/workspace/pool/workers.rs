//! Starts the pool's workers, keeps them busy, and replaces those that die.

use super::backlog::Verdict;
use super::task::{Delivery, Task};
use crate::platform::browser;
use crate::platform::channel::{Channel, Failure, Message, Outcome, spawn_worker};
use leptos::prelude::window;
use sigmafix_engine::session::protocol::{Reply, Request};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::pin::Pin;
use std::rc::Rc;

/// Each worker has its next part waiting, so that it never idles while the page is busy.
const PARTS_IN_HAND: usize = 2;
/// There is a worker for each of the machine's cores, up to this many.
const MOST_BY_DEFAULT: usize = 8;
/// The page's address may ask for up to this many.
const MOST_ON_REQUEST: usize = 32;

pub struct Pool {
    pub program: &'static str,
    size: usize,
    workers: RefCell<Vec<Channel>>,
    task: RefCell<Option<Rc<Task>>>,
}

/// A part that has been sent to a worker.
struct SentPart {
    number: usize,
    answer: Pin<Box<dyn Future<Output = Outcome<Message<Reply>>>>>,
}

impl Pool {
    /// No worker starts before the first task.
    pub fn new(program: &'static str, size: Option<usize>) -> Rc<Self> {
        let size = match size {
            Some(size) => size.clamp(1, MOST_ON_REQUEST),
            None => {
                let cores = window().navigator().hardware_concurrency() as usize;
                cores.clamp(1, MOST_BY_DEFAULT)
            }
        };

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
        self.task.replace(Some(task.clone()));

        let wanted = self.size.min(task.backlog.borrow().parts_waiting());
        while self.workers.borrow().len() < wanted {
            self.workers.borrow_mut().push(spawn_worker(self.program));
        }
        for slot in 0..wanted {
            browser::spawn(self.clone().employ(slot, task.clone()));
        }
    }

    /// Busy workers are ended rather than waited for; idle ones are kept for the next run.
    pub fn stop(&self) {
        self.task.take();

        let mut workers = self.workers.borrow_mut();
        for busy in workers.extract_if(.., |worker| !worker.idle()) {
            busy.kill();
        }
    }

    pub fn close(&self) {
        self.task.take();
        for worker in self.workers.take() {
            worker.kill();
        }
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
            let worker = self.workers.borrow()[slot].clone();
            let mut in_hand = VecDeque::new();
            let outcome = self.work(&worker, &task, &mut in_hand).await;
            if outcome.is_ok() || !self.is_running(&task) {
                return;
            }

            let unfinished = in_hand.iter().map(|part| part.number);
            let verdict = task.backlog.borrow_mut().worker_died(unfinished);
            if verdict == Verdict::GiveUp || matches!(outcome, Err(Failure::Refused(_))) {
                return (task.deliver)(Delivery::GaveUp);
            }
            self.workers.borrow_mut()[slot] = spawn_worker(self.program);
        }
    }

    /// Has the worker do parts until none is left or the task is stopped. If the worker fails,
    /// `in_hand` is left holding those that it did not finish.
    async fn work(
        &self,
        worker: &Channel,
        task: &Rc<Task>,
        in_hand: &mut VecDeque<SentPart>,
    ) -> Outcome<()> {
        let opened = worker.call::<_, Reply>(&Request::Open(task.study.clone()), None);
        opened.await?;

        while self.is_running(task) {
            top_up(worker, task, in_hand);
            let Some(part) = in_hand.front_mut() else {
                break;
            };

            let answer = part.answer.as_mut().await?;
            if self.is_running(task) {
                (task.deliver)(Delivery::Part {
                    number: part.number,
                    outcome: answer.attachment,
                });
            }
            in_hand.pop_front();
        }
        Ok(())
    }
}

fn top_up(worker: &Channel, task: &Task, in_hand: &mut VecDeque<SentPart>) {
    while in_hand.len() < PARTS_IN_HAND {
        let Some(number) = task.backlog.borrow_mut().take_part() else {
            return;
        };
        let answer = Box::pin(worker.call(&Request::Work(task.job, number), None));
        in_hand.push_back(SentPart { number, answer });
    }
}
