//! A guess from the heads' own angles. Each head sees the targets in its own frame (Guillory 2022,
//! eq. 42). Those views are registered to one another and averaged.

use super::guess::{Guess, Method};
use crate::adjustment::PointId;
use crate::adjustment::ranging::{self, span};
use crate::adjustment::registration::Pose;
use crate::linear::{Vector, centroid};
use crate::tools::multilateration::equations::Selection;
use crate::tools::multilateration::layout::Layout;
use crate::tools::multilateration::survey::Survey;

/// A target as one head sees it.
struct Sighting {
    target: PointId,
    /// In the head's frame.
    local: Vector,
}

/// The views that have been brought into one frame so far.
struct Registered {
    stations: Vec<Option<Vector>>,
    /// For each point, where those views put it.
    positions: Vec<Vec<Vector>>,
}

/// It has a rough position for each target that some head has angles to.
pub fn guess(survey: &Survey, all: &Selection) -> Option<Guess> {
    let views: Vec<Vec<Sighting>> = survey
        .station_ids()
        .map(|station| view(survey, &all.lines_at[station]))
        .collect();
    let registered = register(survey, &views)?;
    let rough: Vec<Option<Vector>> = registered
        .positions
        .iter()
        .map(|positions| (!positions.is_empty()).then(|| centroid(positions)))
        .collect();

    let mut layout = Layout::given(survey);
    for target in survey.target_ids() {
        layout.positions[target] = rough[target].unwrap_or_default();
    }

    let mut stations = Vec::new();
    for station in survey.station_ids() {
        if let Some(position) = registered.stations[station] {
            stations.push(position);
            continue;
        }

        // A head without angles is placed by its distances to the targets.
        let mut lines = all.lines_at[station].clone();
        lines.retain(|&line| rough[survey.lines[line].target].is_some());
        let minima = ranging::locate(&layout.ranges(survey, station, &lines), survey.dimension);
        stations.push(minima.first()?.position);
    }
    Some(Guess {
        method: Method::Angles,
        stations,
        rough,
    })
}

fn view(survey: &Survey, lines: &[usize]) -> Vec<Sighting> {
    let mut view = Vec::new();
    for &index in lines {
        let line = &survey.lines[index];
        if let Some(direction) = line.direction {
            view.push(Sighting {
                target: line.target,
                local: direction * survey.stated_length(line),
            });
        }
    }
    view
}

/// Into the frame of the head that sees most. `None` if no head has angles.
fn register(survey: &Survey, views: &[Vec<Sighting>]) -> Option<Registered> {
    let first = survey
        .station_ids()
        .max_by_key(|&station| views[station].len())
        .filter(|&station| !views[station].is_empty())?;

    let mut registered = Registered {
        stations: vec![None; survey.stations.len()],
        positions: vec![Vec::new(); survey.point_count()],
    };
    registered.stations[first] = Some(Vector::zeros());
    for sighting in &views[first] {
        registered.positions[sighting.target].push(sighting.local);
    }

    // A head may share targets only with one that is registered after it, so this takes several
    // passes.
    for _ in 0..views.len() {
        for station in survey.station_ids() {
            if registered.stations[station].is_none() {
                registered.try_to_add(station, &views[station], survey.dimension);
            }
        }
    }
    Some(registered)
}

impl Registered {
    /// Adds the view if it shares enough targets with the others to fix its pose.
    fn try_to_add(&mut self, station: PointId, view: &[Sighting], dimension: usize) {
        let mut local = Vec::new();
        let mut common = Vec::new();
        for sighting in view {
            let positions = &self.positions[sighting.target];
            if !positions.is_empty() {
                local.push(sighting.local);
                common.push(centroid(positions));
            }
        }
        if local.len() < dimension || span(&local, dimension) < dimension - 1 {
            return;
        }

        let pose = Pose::fit(&local, &common, dimension);
        self.stations[station] = Some(pose.shift);
        for sighting in view {
            self.positions[sighting.target].push(pose.apply(sighting.local));
        }
    }
}
