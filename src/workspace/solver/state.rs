//! What the solver is doing, and what it does next. It knows nothing of the browser: times are
//! given to it, in milliseconds, and it only says what should happen.

use sigmafix_engine::session::Job;
use sigmafix_engine::study::edit::Edit;

/// Work that nobody asked for pauses after this many milliseconds.
pub const UNASKED_LIMIT: u64 = 5000;
/// A solution that has run this long is abandoned when the study changes again.
const PATIENCE: f64 = 400.0;
/// A run's progress is shown no more often than this.
const REFRESH_EVERY: f64 = 250.0;
/// A coordinator that dies more often than this, with no report in between, is given up.
const MOST_DEATHS: u32 = 2;

/// Counts changes of the study, so that a late reply can be told.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Revision(u32);

/// Counts starts and stops of runs, likewise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RunId(u32);

/// Whether the study may take as long as it needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Consent {
    Given,
    /// It came from a link, and the user has yet to touch it.
    Awaited,
}

/// What the coordinator is doing.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Activity {
    Idle,
    /// Fetching a report or making an edit, or about to take its next step.
    Busy,
    /// Solving the study and fetching its first report.
    Solving {
        since: f64,
    },
}

/// What must be brought up to date. A solution brings a report with it.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Due {
    Nothing,
    Report,
    Solution,
}

/// The phase of the run.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Phase {
    /// The study has changed, and a run may start once it is solved and still.
    Undecided,
    Running(Job),
    /// A run has ended, and its last report is still to come.
    Ending,
    Settled,
}

/// One thing for the coordinator to do.
#[derive(Debug, PartialEq)]
pub enum Step {
    Solve,
    Report,
    Edit(Edit),
}

/// What to do about a coordinator that has died.
#[derive(Debug, PartialEq)]
pub enum Recovery {
    SolveAgain,
    GiveUp,
}

pub struct State {
    activity: Activity,
    due: Due,
    waiting_edit: Option<Edit>,
    phase: Phase,
    consent: Consent,
    revision: Revision,
    run: RunId,
    /// When a report was last called for.
    refreshed: f64,
    /// Of the coordinator, since the last report or the user's last change.
    deaths: u32,
    /// The run to take up again once a dead coordinator is replaced.
    interrupted: Option<Job>,
}

impl State {
    pub fn new(consent: Consent) -> Self {
        Self {
            activity: Activity::Idle,
            due: Due::Nothing,
            waiting_edit: None,
            phase: Phase::Undecided,
            consent,
            revision: Revision(0),
            run: RunId(0),
            refreshed: 0.0,
            deaths: 0,
            interrupted: None,
        }
    }

    pub fn revision(&self) -> Revision {
        self.revision
    }

    pub fn run(&self) -> RunId {
        self.run
    }

    pub fn running(&self) -> Option<Job> {
        match self.phase {
            Phase::Running(job) => Some(job),
            Phase::Undecided | Phase::Ending | Phase::Settled => None,
        }
    }

    pub fn is_settled(&self) -> bool {
        self.phase == Phase::Settled
    }

    /// Whether a fresh coordinator would be quicker than waiting for this one.
    pub fn is_out_of_patience(&self, now: f64) -> bool {
        matches!(self.activity, Activity::Solving { since } if now - since > PATIENCE)
    }

    /// Whether a link's study is still being solved, with no change since `revision`.
    pub fn must_hold(&self, revision: Revision) -> bool {
        self.awaits_consent()
            && self.revision == revision
            && matches!(self.activity, Activity::Solving { .. })
    }

    pub fn awaits_consent(&self) -> bool {
        self.consent == Consent::Awaited
    }

    pub fn is_time_to_show_progress(&self, now: f64) -> bool {
        self.activity == Activity::Idle && now - self.refreshed > REFRESH_EVERY
    }

    // What is called for

    /// The user changed the study, or asked for it to be solved.
    pub fn user_asked(&mut self) {
        self.consent = Consent::Given;
        self.deaths = 0;
    }

    /// Stops any run, and makes every reply that is under way a late one.
    pub fn call_for_solution(&mut self) {
        let Revision(count) = self.revision;
        self.revision = Revision(count + 1);
        self.due = Due::Solution;
        self.leave_run(Phase::Undecided);
    }

    pub fn call_for_report(&mut self, now: f64) {
        if self.due == Due::Nothing {
            self.due = Due::Report;
        }
        self.refreshed = now;
    }

    /// A later edit replaces one that is still waiting, so a drag never lags behind the pointer.
    pub fn call_for_edit(&mut self, edit: Edit) {
        self.waiting_edit = Some(edit);
    }

    // The coordinator

    /// Whether it was idle. If so, the caller must take steps until there are none.
    #[must_use]
    pub fn wake(&mut self) -> bool {
        let was_idle = self.activity == Activity::Idle;
        if was_idle {
            self.activity = Activity::Busy;
        }
        was_idle
    }

    /// Ends the step before, and begins the most urgent one. With none, the coordinator is idle.
    pub fn next_step(&mut self, now: f64) -> Option<Step> {
        let step = match std::mem::replace(&mut self.due, Due::Nothing) {
            Due::Solution => Some(Step::Solve),
            Due::Report => Some(Step::Report),
            Due::Nothing => self.waiting_edit.take().map(Step::Edit),
        };

        self.activity = match step {
            Some(Step::Solve) => Activity::Solving { since: now },
            Some(Step::Report | Step::Edit(_)) => Activity::Busy,
            None => Activity::Idle,
        };
        step
    }

    /// It answers every call for a report so far.
    pub fn report_requested(&mut self) {
        if self.due == Due::Report {
            self.due = Due::Nothing;
        }
    }

    /// Whether the report is of the present study, and so to be shown.
    #[must_use]
    pub fn accept_report(&mut self, requested_in: Revision) -> bool {
        let is_current = requested_in == self.revision;
        if is_current {
            self.deaths = 0;
        }
        is_current
    }

    pub fn coordinator_died(&mut self) -> Recovery {
        self.deaths += 1;
        if self.deaths > MOST_DEATHS {
            self.leave_run(Phase::Undecided);
            return Recovery::GiveUp;
        }

        self.interrupted = self.running();
        Recovery::SolveAgain
    }

    // Runs

    pub fn take_interrupted(&mut self) -> Option<Job> {
        self.interrupted.take()
    }

    pub fn start_run(&mut self, job: Job) -> RunId {
        self.leave_run(Phase::Running(job));
        self.run
    }

    /// It has finished, or was cancelled.
    pub fn end_run(&mut self) {
        self.leave_run(Phase::Ending);
    }

    /// Whether the report shows how the run ended, which one that was requested earlier does not.
    pub fn is_last_report(&self, requested_in: RunId) -> bool {
        self.phase == Phase::Ending && self.run == requested_in
    }

    /// No run is to start, or the last report of one has come.
    pub fn settle(&mut self) {
        self.phase = Phase::Settled;
    }

    fn leave_run(&mut self, next: Phase) {
        let RunId(count) = self.run;
        self.run = RunId(count + 1);
        self.phase = next;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A state whose coordinator began to solve at time 0.
    fn solving(consent: Consent) -> State {
        let mut state = State::new(consent);
        state.call_for_solution();
        assert!(state.wake());
        assert_eq!(state.next_step(0.0), Some(Step::Solve));
        state
    }

    fn solved() -> State {
        let mut state = solving(Consent::Given);
        assert_eq!(state.next_step(0.0), None);
        state
    }

    fn command(name: &str) -> Edit {
        Edit::Command(name.into())
    }

    #[test]
    fn changes_during_a_solution_make_it_late_and_call_for_just_one_more() {
        let mut state = solving(Consent::Given);
        let first = state.revision();
        for _ in 0..3 {
            state.call_for_solution();
            assert!(!state.wake());
        }

        assert!(!state.accept_report(first));
        assert_eq!(state.next_step(0.0), Some(Step::Solve));
        assert!(state.accept_report(state.revision()));
        assert_eq!(state.next_step(0.0), None);
        assert!(state.wake());
    }

    #[test]
    fn only_the_latest_edit_is_made_and_only_after_the_report() {
        let mut state = solved();
        state.call_for_edit(command("earlier"));
        state.call_for_edit(command("later"));
        state.call_for_report(0.0);

        assert_eq!(state.next_step(0.0), Some(Step::Report));
        assert_eq!(state.next_step(0.0), Some(Step::Edit(command("later"))));
        assert_eq!(state.next_step(0.0), None);
    }

    #[test]
    fn a_report_answers_earlier_calls_for_one_but_never_replaces_a_solution() {
        let mut state = solving(Consent::Given);
        state.call_for_report(0.0);
        state.report_requested();
        assert_eq!(state.next_step(0.0), None);

        state.call_for_solution();
        state.call_for_report(0.0);
        state.report_requested();
        assert_eq!(state.next_step(0.0), Some(Step::Solve));
    }

    #[test]
    fn only_a_slow_solution_is_abandoned() {
        let mut state = solving(Consent::Given);
        assert!(!state.is_out_of_patience(PATIENCE));
        assert!(state.is_out_of_patience(PATIENCE + 1.0));

        state.call_for_edit(command("improve"));
        state.next_step(0.0);
        assert!(!state.is_out_of_patience(PATIENCE + 1.0));
    }

    #[test]
    fn a_link_is_held_only_while_its_first_solution_lasts() {
        let mut link = solving(Consent::Awaited);
        let first = link.revision();
        assert!(link.must_hold(first));
        link.next_step(0.0);
        assert!(!link.must_hold(first));

        link.user_asked();
        link.call_for_solution();
        link.next_step(0.0);
        assert!(!link.must_hold(first));
        assert!(!link.must_hold(link.revision()));
    }

    #[test]
    fn a_run_settles_only_with_a_report_requested_after_its_end() {
        let mut state = solved();
        let run = state.start_run(Job::MonteCarlo);
        assert!(!state.is_last_report(run));

        state.end_run();
        assert_eq!(state.running(), None);
        assert!(!state.is_last_report(run));
        assert!(state.is_last_report(state.run()));
        assert!(!state.is_settled());

        state.settle();
        assert!(state.is_settled());
    }

    #[test]
    fn a_change_stops_the_run_and_makes_its_parts_late() {
        let mut state = solved();
        let run = state.start_run(Job::Sweep);
        state.call_for_solution();

        assert_eq!(state.running(), None);
        assert_ne!(state.run(), run);
        assert!(!state.is_settled());
    }

    #[test]
    fn progress_is_shown_at_intervals_and_never_queued() {
        let mut state = solved();
        state.call_for_report(1000.0);
        assert!(!state.is_time_to_show_progress(1000.0 + REFRESH_EVERY));
        assert!(state.is_time_to_show_progress(2000.0));

        assert!(state.wake());
        assert!(!state.is_time_to_show_progress(2000.0));
    }

    #[test]
    fn a_run_that_a_death_interrupted_is_taken_up_once() {
        let mut state = solved();
        state.start_run(Job::Sweep);
        assert_eq!(state.coordinator_died(), Recovery::SolveAgain);
        state.call_for_solution();

        assert_eq!(state.take_interrupted(), Some(Job::Sweep));
        assert_eq!(state.take_interrupted(), None);
    }

    #[test]
    fn deaths_in_a_row_end_the_attempts_until_a_report_comes_or_the_user_asks() {
        let mut state = solved();
        for _ in 0..MOST_DEATHS {
            assert_eq!(state.coordinator_died(), Recovery::SolveAgain);
        }

        assert!(state.accept_report(state.revision()));
        for _ in 0..MOST_DEATHS {
            assert_eq!(state.coordinator_died(), Recovery::SolveAgain);
        }

        state.start_run(Job::MonteCarlo);
        assert_eq!(state.coordinator_died(), Recovery::GiveUp);
        assert_eq!(state.running(), None);

        state.user_asked();
        assert_eq!(state.coordinator_died(), Recovery::SolveAgain);
    }
}
