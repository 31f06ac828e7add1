//! The user's corrections to how each file or worksheet is understood.

use leptos::prelude::*;
use sigmafix_engine::import::Options;
use sigmafix_engine::tools::network::fields as network;

/// What the importer calls a table or a column that is left out.
pub const SKIP: &str = "skip";

#[derive(Clone, Copy)]
pub struct Corrections {
    /// It ends with the last source that has been corrected.
    pub by_source: RwSignal<Vec<Options>>,
    /// The table that each source is taken for; empty to work it out.
    table: &'static str,
}

/// The corrections to one source.
#[derive(Clone, Copy)]
pub struct SourceCorrections {
    all: Corrections,
    index: usize,
}

/// Whether it is the network's table of observations, whose rows are of mixed kinds.
pub fn is_observations(table: &str) -> bool {
    table == network::STUDY.observations.name
}

impl Corrections {
    /// None yet, for files that were dropped on this table, if on any.
    pub fn new(table: &'static str) -> Self {
        Self {
            by_source: RwSignal::default(),
            // The network's table of observations takes files of several shapes.
            table: if is_observations(table) { "" } else { table },
        }
    }

    pub fn defaults(self) -> Options {
        Options {
            table: self.table.into(),
            ..Options::default()
        }
    }

    pub fn of_source(self, index: usize) -> SourceCorrections {
        SourceCorrections { all: self, index }
    }
}

impl SourceCorrections {
    pub fn is_of_first_source(self) -> bool {
        self.index == 0
    }

    pub fn so_far(self) -> Options {
        let by_source = self.all.by_source.read_untracked();
        by_source.get(self.index).cloned().unwrap_or_default()
    }

    /// A handler for a control, which has `set` put the control's value into the options.
    pub fn setter(self, set: impl Fn(&mut Options, String) + 'static) -> Box<dyn Fn(String)> {
        Box::new(move |value| {
            let mut by_source = self.all.by_source.write();
            self.make_room(&mut by_source);
            set(&mut by_source[self.index], value);
        })
    }

    fn make_room(self, by_source: &mut Vec<Options>) {
        if by_source.len() <= self.index {
            by_source.resize(self.index + 1, self.all.defaults());
        }
    }
}
