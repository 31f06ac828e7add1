//! The parts of a job that no worker has in hand. It knows nothing of the browser.

use std::collections::VecDeque;

/// More deaths than this in one run mean that the work itself kills the workers.
const MOST_DEATHS: usize = 8;

pub struct Backlog {
    waiting: VecDeque<usize>,
    deaths: usize,
}

/// What to do about a worker that has died.
#[derive(Debug, PartialEq)]
pub enum Verdict {
    Replace,
    GiveUp,
}

impl Backlog {
    pub fn new(parts: Vec<usize>) -> Self {
        Self {
            waiting: parts.into(),
            deaths: 0,
        }
    }

    pub fn parts_waiting(&self) -> usize {
        self.waiting.len()
    }

    pub fn take_part(&mut self) -> Option<usize> {
        self.waiting.pop_front()
    }

    /// The parts that it had in hand are the next to be done, in their order.
    pub fn worker_died(&mut self, in_hand: impl DoubleEndedIterator<Item = usize>) -> Verdict {
        for part in in_hand.rev() {
            self.waiting.push_front(part);
        }

        self.deaths += 1;
        if self.deaths > MOST_DEATHS {
            Verdict::GiveUp
        } else {
            Verdict::Replace
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::iter;

    #[test]
    fn a_dead_workers_parts_are_done_next_and_in_order() {
        let mut backlog = Backlog::new(vec![4, 5, 6, 7]);
        let in_hand: Vec<usize> = iter::from_fn(|| backlog.take_part()).take(2).collect();
        assert_eq!(backlog.take_part(), Some(6));
        assert_eq!(backlog.worker_died(in_hand.into_iter()), Verdict::Replace);

        let rest: Vec<usize> = iter::from_fn(|| backlog.take_part()).collect();
        assert_eq!(rest, [4, 5, 7]);
    }

    #[test]
    fn too_many_deaths_end_the_job() {
        let mut backlog = Backlog::new(vec![0]);
        for _ in 0..MOST_DEATHS {
            assert_eq!(backlog.worker_died(iter::empty()), Verdict::Replace);
        }
        assert_eq!(backlog.worker_died(iter::empty()), Verdict::GiveUp);
    }
}
