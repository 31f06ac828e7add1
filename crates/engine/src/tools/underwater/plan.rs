//! The test plan: a CSV file of poses that goes out to the pool.

use super::bench::Underwater;
use super::pose::Pose;
use crate::report::export::Format;
use crate::report::{Block, Cell, View};
use crate::study::edit::snapped;
use crate::tools::Download;
use std::f64::consts::PI;

/// The id by which the plan is asked for.
pub const TEST_PLAN: &str = "plan";

/// In degrees. It hides what the conversion from radians adds to a round angle.
const ANGLE_GRAIN: f64 = 1e-6;

const HEADINGS: [&str; 12] = [
    "Heading (deg)",
    "Tilt (deg)",
    "Roll (deg)",
    "Reference x (m)",
    "Reference y (m)",
    "Reference z (m)",
    "Reference range (m)",
    "Combined u of the range (m)",
    "Near singular",
    "Sonar x (m)",
    "Sonar y (m)",
    "Sonar z (m)",
];

impl Underwater {
    /// Every pose at roll 0° and 180°, with empty columns for the sonar's readings. Filled in, it
    /// can be imported.
    pub(super) fn test_plan(&self, view: &View) -> Option<Download> {
        let mut poses = self.pose_model.sweep(&self.rig, 0.0);
        poses.extend(self.pose_model.sweep(&self.rig, PI));

        let block = view.table(TEST_PLAN, "Test plan", &HEADINGS, poses.len(), &|row| {
            plan_row(&poses[row])
        });
        let Block::Table(table) = block else {
            return None;
        };
        Some(Download {
            name: "test-plan.csv".into(),
            text: table.export(Format::Csv),
        })
    }
}

/// An angle of the sweep as one would set it on the rig.
pub fn tidy_degrees(radians: f64) -> f64 {
    snapped(radians.to_degrees(), ANGLE_GRAIN)
}

fn plan_row(pose: &Pose) -> Vec<Cell> {
    let [x, y, z] = match pose.position {
        Some(position) => position.map(metres),
        None => [Cell::blank(), Cell::blank(), Cell::blank()],
    };
    let mut cells = vec![
        Cell::plain(tidy_degrees(pose.attitude.heading)),
        Cell::plain(tidy_degrees(pose.attitude.tilt)),
        Cell::plain(tidy_degrees(pose.attitude.roll)),
        x,
        y,
        z,
        metres(pose.range),
        metres(pose.combined_u()),
        Cell::flag_if(pose.is_nearly_singular, "yes"),
    ];

    // The rest are for the sonar's readings.
    cells.resize(HEADINGS.len(), Cell::blank());
    cells
}

fn metres(length: f64) -> Cell {
    Cell::decimals(length, 5)
}
