//! The search for blunders: leave out the worst observation, adjust again, and repeat.

use super::fields::OBSERVATION;
use super::solution::Solution;
use super::solved::Network;
use super::survey::Survey;
use crate::diagnostic::{Code, Result, refuse};
use crate::study::edit;
use serde_json::Value;

pub const SEARCH_COMMAND: &str = "search";

/// One search leaves out no more than this, so that too small an uncertainty cannot eat the
/// network.
const MOST_BLUNDERS: usize = 10;

/// The index of the most suspect sight, if it has a row in which it can be left out.
pub fn removable_suspect(survey: &Survey, solution: &Solution) -> Option<usize> {
    let sight = solution.sights[solution.worst_suspect()?];
    survey.sights[sight].row.map(|_| sight)
}

/// Marks what it finds as left out in `study`.
pub fn search(network: &Network, study: &mut Value) -> Result<()> {
    let mut survey = network.survey.clone();
    let mut suspect = removable_suspect(&survey, &network.solution);
    if suspect.is_none() {
        refuse!(
            Code::Unavailable,
            "No observation that can be left out is suspect."
        );
    }

    for _ in 0..MOST_BLUNDERS {
        let Some(sight) = suspect else { break };
        survey.sights[sight].left_out = true;
        survey.mark_observed();

        // An observation that the network cannot do without stays in.
        let Ok(solution) = Solution::new(&survey) else {
            break;
        };
        edit::set(
            study,
            &OBSERVATION.left_out.pointer(&survey.sights[sight].path()),
            true.into(),
        );
        suspect = removable_suspect(&survey, &solution);
    }
    Ok(())
}
