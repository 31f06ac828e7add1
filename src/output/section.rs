//! One section of the report as a panel, whose blocks stay in the page as the report changes.

use super::{blocks, plot, runs};
use crate::platform::browser;
use crate::workspace::{Solver, Workspace};
use leptos::prelude::*;
use sigmafix_engine::report::{ANSWER_SECTION, Block, SIMULATED_MAPS_SECTION, Section};
use sigmafix_engine::session::Job;

/// While a marker is dragged, its own figure and the answer follow every move, and the rest only
/// this often (ms).
const BEAT: u64 = 300;

/// Fires for each new report, but during a drag only once in a beat.
#[derive(Clone, Copy)]
pub struct Pace {
    due: RwSignal<()>,
}

impl Pace {
    pub fn new(solver: Solver) -> Self {
        let due = RwSignal::new(());
        let is_waiting = StoredValue::new(false);

        Effect::new(move || {
            solver.report.track();
            if solver.dragged.read().is_none() {
                due.notify();
            } else if !is_waiting.get_value() {
                is_waiting.set_value(true);
                browser::after(BEAT, move || {
                    is_waiting.try_set_value(false);
                    due.try_set(());
                });
            }
        });
        Self { due }
    }
}

/// Tells a block from the others in its section, so that it keeps its place in the page as the
/// report changes.
#[derive(Clone, PartialEq, Eq, Hash)]
enum BlockKey {
    Figure(String),
    Table(String),
    /// A block with no id, by its place among those that have none.
    Other(usize),
}

fn keys(blocks: &[Block]) -> Vec<BlockKey> {
    let mut keys = Vec::new();
    let mut others = 0;
    for block in blocks {
        keys.push(match block {
            Block::Figure(figure) => BlockKey::Figure(figure.id.clone()),
            Block::Table(table) => BlockKey::Table(table.id.clone()),
            _ => {
                others += 1;
                BlockKey::Other(others)
            }
        });
    }
    keys
}

/// A section without the contents of its blocks.
#[derive(Clone, Default, PartialEq)]
struct Outline {
    title: String,
    folded: bool,
    keys: Vec<BlockKey>,
}

impl Outline {
    fn of(section: &Section) -> Self {
        Self {
            title: section.title.clone(),
            folded: section.folded,
            keys: keys(&section.blocks),
        }
    }
}

#[derive(Clone, Copy)]
struct Panel {
    workspace: Workspace,
    /// Of its section.
    id: StoredValue<String>,
    outline: Memo<Outline>,
    pace: Pace,
}

/// The section with this id.
pub fn view(workspace: Workspace, id: String, pace: Pace) -> AnyView {
    let id = StoredValue::new(id);
    let outline = Memo::new(move |_| {
        let report = workspace.solver.report.read();
        let section = report.section(&id.read_value());
        section.map(Outline::of).unwrap_or_default()
    });

    let panel = Panel {
        workspace,
        id,
        outline,
        pace,
    };
    if panel.is(ANSWER_SECTION) {
        panel.answer()
    } else {
        panel.disclosure()
    }
}

impl Panel {
    fn is(self, id: &str) -> bool {
        *self.id.read_value() == id
    }

    fn answer(self) -> AnyView {
        view! {
            <div class="panel" data-panel=self.id.get_value()>
                <h2>{move || self.outline.get().title}</h2>
                {self.blocks()}
                {runs::view(self.workspace.solver, Job::MonteCarlo)}
            </div>
        }
        .into_any()
    }

    /// A panel that folds. Its blocks are in the page only while it is open.
    fn disclosure(self) -> AnyView {
        let sweep = self
            .is(SIMULATED_MAPS_SECTION)
            .then(|| runs::view(self.workspace.solver, Job::Sweep));

        let starts_open = !self.outline.read_untracked().folded;
        let open = RwSignal::new(starts_open);
        // A toggle event that changes nothing must not build the blocks again.
        let is_shown = Memo::new(move |_| open.get());

        view! {
            <details
                class="panel"
                data-panel=self.id.get_value()
                open=starts_open
                on:toggle=move |event| {
                    open.set(event_target::<web_sys::Element>(&event).has_attribute("open"));
                }
            >
                <summary><h2>{move || self.outline.get().title}</h2></summary>
                {sweep}
                {move || is_shown.get().then(|| untrack(|| self.blocks()))}
            </details>
        }
        .into_any()
    }

    fn blocks(self) -> AnyView {
        view! {
            <div class="blocks">
                <For
                    each=move || self.outline.get().keys
                    key=BlockKey::clone
                    children=move |key| self.block(key)
                />
            </div>
        }
        .into_any()
    }

    fn block(self, key: BlockKey) -> AnyView {
        let is_figure = matches!(key, BlockKey::Figure(_));

        // A block that has left the report stays as it was until it leaves the page.
        let block = Memo::new(move |earlier: Option<&Block>| {
            self.track_updates(&key);
            self.find_untracked(&key)
                .or_else(|| earlier.cloned())
                .unwrap_or(Block::Text(String::new()))
        });

        if is_figure {
            plot::view(self.workspace, block)
        } else {
            (move || blocks::view(Some(self.workspace), block.get())).into_any()
        }
    }

    /// Subscribes to the start and end of a drag, and to each report or else to the pace.
    fn track_updates(self, key: &BlockKey) {
        let solver = self.workspace.solver;
        let is_dragged = match (solver.dragged.read().as_ref(), key) {
            (Some(dragged), BlockKey::Figure(id)) => dragged == id,
            _ => false,
        };

        if is_dragged || self.is(ANSWER_SECTION) {
            solver.report.track();
        } else {
            self.pace.due.track();
        }
    }

    fn find_untracked(self, key: &BlockKey) -> Option<Block> {
        let report = self.workspace.solver.report.read_untracked();
        let blocks = &report.section(&self.id.read_value())?.blocks;
        let index = keys(blocks).iter().position(|other| other == key)?;
        Some(blocks[index].clone())
    }
}
