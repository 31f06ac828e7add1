//! The ids that the page treats specially. Embeds and the command line name sections and tables by
//! their ids, so these never change.

/// The section that has a pane of its own, with the progress of Monte Carlo under it.
pub const ANSWER_SECTION: &str = "answer";

/// The section that shows the progress of the sweep, which runs Monte Carlo at every pose.
pub const SIMULATED_MAPS_SECTION: &str = "simulated-maps";

/// Starts the id of each table that is an uncertainty budget, which can also be copied as Markdown
/// and LaTeX.
pub const BUDGET_TABLE_PREFIX: &str = "budget";
