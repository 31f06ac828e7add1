//! Places each target from the stations, and decides between mirror solutions.

use super::study::{Offsets, Stations, Survey};
use crate::adjustment::ranging::{self, Minimum, Range};
use crate::diagnostic::{Code, Error, Result, name_list};
use crate::linear::Vector;
use crate::quantity::rounding;

/// A second minimum within this much χ² of the best, 5σ, cannot be ruled out.
const INDISTINGUISHABLE: f64 = 25.0;

/// Positions of all the points, and the offsets of the stations.
#[derive(Clone)]
pub struct Layout {
    pub positions: Vec<Vector>,
    pub offsets: Vec<f64>,
}

#[derive(Clone, Copy)]
pub struct Mirror {
    pub taken: Minimum,
    pub other: Minimum,
    /// The study says which side is right.
    pub hinted: bool,
}

impl Survey {
    /// The ranges along `lines` to one of their ends, `point`, from the other ends.
    pub fn ranges(&self, point: usize, lines: &[usize], layout: &Layout) -> Vec<Range> {
        let range = |&line: &usize| {
            let (line, station) = (&self.lines[line], &self.stations[self.lines[line].station]);
            Range {
                centre: layout.positions[line.station + line.target - point],
                distance: line.value + layout.offsets[line.station],
                variance: line.u.powi(2)
                    + station.u.norm_squared() / self.dimension as f64
                    + station.offset_u.powi(2),
            }
        };
        lines.iter().map(range).collect()
    }

    /// Refuses a target that its lines cannot fix wherever the stations are.
    pub fn check_sight_lines(&self, by_point: &[Vec<usize>]) -> Result<()> {
        for target in self.targets() {
            let mut seen_from: Vec<usize> = by_point[target]
                .iter()
                .map(|&line| self.lines[line].station)
                .collect();
            seen_from.sort_unstable();
            seen_from.dedup();
            if seen_from.len() < self.dimension {
                let (name, count, needed) = (self.name(target), seen_from.len(), self.dimension);
                return Err(self.fault(
                    target,
                    format!(
                        "{name} has distances from {count} of the {needed} stations that it needs. Add one, or remove \
                         the target."
                    ),
                ));
            }
        }
        Ok(())
    }

    /// An error at the first line to `target`.
    pub fn fault(&self, target: usize, message: String) -> Error {
        let line = self
            .lines
            .iter()
            .chain(&self.left_out)
            .find(|line| line.target == target);
        Error::at(
            Code::Unsorted,
            line.filter(|_| !self.is_plan)
                .map_or("/stations".into(), |line| line.path()),
            message,
        )
    }

    /// The target's position, with its mirror image if that fits about as well. `rough` picks between them.
    pub fn locate(
        &self,
        target: usize,
        lines: &[usize],
        layout: &Layout,
        rough: Option<Vector>,
    ) -> Result<(Vector, Option<Mirror>)> {
        let ranges = self.ranges(target, lines, layout);
        let minima = ranging::locate(&ranges, self.dimension);
        let Some(&best) = minima.first() else {
            let stations = name_list(
                &lines
                    .iter()
                    .map(|&line| self.name(self.lines[line].station))
                    .collect::<Vec<_>>(),
            );
            let fault = if self.dimension == 3 {
                "lie on one line"
            } else {
                "coincide"
            };
            return Err(self.fault(
                target,
                format!(
                    "Stations {stations} {fault}, so {} could be anywhere on a circle. Move one, or add another.",
                    self.name(target)
                ),
            ));
        };
        if self.mode != Stations::Unknown
            && self.offsets != Offsets::Estimated
            && ranges.len() == self.dimension
            && best.squares > INDISTINGUISHABLE
        {
            return Err(self.fault(target, self.describe_miss(target, lines, &ranges, best)));
        }
        let noise = (best.squares / (ranges.len() - self.dimension).max(1) as f64).max(1.0);
        let Some(&other) = minima
            .get(1)
            .filter(|other| other.squares - best.squares < INDISTINGUISHABLE * noise)
        else {
            return Ok((best.position, None));
        };
        let height =
            |minimum: Minimum| minimum.position[self.dimension - 1] + 1e-9 * minimum.position.sum();
        let hint = rough
            .map(|rough| (best.position - rough).norm() - (other.position - rough).norm())
            .filter(|lean| lean.abs() > 1e-9);
        // Above and below say nothing of the two sides of a wall.
        let rise = Some(height(other) - height(best))
            .filter(|rise| rise.abs() > 0.3 * (other.position - best.position).norm());
        let hint = hint.or(self.side.zip(rise).map(|(side, rise)| side * rise));
        // With nothing to choose by, all targets at least go to the same side.
        let tie = (other.squares - best.squares < 1e-3).then(|| height(best) - height(other));
        let (taken, other) = if hint.or(tie).is_some_and(|lean| lean > 0.0) {
            (other, best)
        } else {
            (best, other)
        };
        Ok((
            taken.position,
            Some(Mirror {
                taken,
                other,
                hinted: hint.is_some(),
            }),
        ))
    }

    fn describe_miss(
        &self,
        target: usize,
        lines: &[usize],
        ranges: &[Range],
        best: Minimum,
    ) -> String {
        let gap = |(a, b): (usize, usize)| {
            let (apart, first, second) = (
                (ranges[a].centre - ranges[b].centre).norm(),
                ranges[a].distance,
                ranges[b].distance,
            );
            (apart - first - second).max((first - second).abs() - apart)
        };
        let pairs = (0..ranges.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
        let (shapes, name) = (
            if self.dimension == 2 {
                "circles"
            } else {
                "spheres"
            },
            self.name(target),
        );
        let metres = |size: f64| format!("{} m", rounding::plain(rounding::to_digits(size, 4)));
        let miss = match pairs
            .max_by(|&a, &b| gap(a).total_cmp(&gap(b)))
            .filter(|&pair| gap(pair) > 0.0)
        {
            Some((a, b)) => {
                let [first, second] = [a, b].map(|at| self.name(self.lines[lines[at]].station));
                format!(
                    "The {shapes} about {first} and {second} miss by {}",
                    metres(gap((a, b)))
                )
            }
            None => {
                let worst = ranges
                    .iter()
                    .map(|range| ((best.position - range.centre).norm() - range.distance).abs())
                    .fold(0.0, f64::max);
                format!(
                    "The three spheres have no common point (they miss the nearest by {})",
                    metres(worst)
                )
            }
        };
        format!(
            "{miss}, so they do not fix {name}. Check these distances and the stations' coordinates."
        )
    }
}
