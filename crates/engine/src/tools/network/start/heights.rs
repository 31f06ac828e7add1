//! Start heights, once the plan positions are there.

use crate::adjustment::PointId;
use crate::adjustment::ranging::{Range, locate};
use crate::linear::Vector;
use crate::tools::network::kind::Kind;
use crate::tools::network::survey::{Sight, Survey};

/// The other side fits as well if its χ² is under twice the best one's plus this, which is five
/// sigma.
const AS_GOOD: f64 = 25.0;
/// So many ranges fix a point and its side.
const ENOUGH_RANGES: usize = 4;

/// Another position at which a point fits its observations as well.
#[derive(Clone, Copy)]
pub struct Mirror {
    pub point: PointId,
    pub position: Vector,
}

/// How much higher another point is.
#[derive(Clone, Copy)]
struct Rise {
    to: PointId,
    height: f64,
}

/// A point placed by its slope distances.
struct Ranged {
    point: PointId,
    position: Vector,
    mirror: Option<Vector>,
}

struct Heights<'a> {
    survey: &'a Survey,
    positions: &'a mut [Vector],
    is_known: Vec<bool>,
    /// From each point.
    rises: Vec<Vec<Rise>>,
}

/// Fills in the heights that are not known, and may correct the plan position of a point that only
/// slope distances fix. Returns the points that could as well lie on the other side of their
/// stations; `takes_mirror` is asked for each whether to put it there.
pub fn find(
    survey: &Survey,
    positions: &mut [Vector],
    is_known: Vec<bool>,
    takes_mirror: &mut dyn FnMut() -> bool,
) -> Vec<Mirror> {
    let benchmarks = survey.points_where(&|point| is_known[point]);
    let mut heights = Heights {
        survey,
        rises: rises(survey, positions),
        positions,
        is_known,
    };
    heights.carry_from(benchmarks);

    let mut mirrors = Vec::new();
    loop {
        let missing = survey.points_where(&|point| {
            !heights.is_known[point] && survey.points[point].observed.height
        });
        let Some(&first) = missing.first() else {
            return mirrors;
        };

        // With nothing to go by the first starts at zero, and the adjustment says whether that is a
        // missing datum.
        let mut point = first;
        if let Some(ranged) = heights.by_slope_distances(heights.best_ranged(&missing)) {
            point = ranged.point;
            heights.positions[point] = ranged.position;
            if let Some(position) = ranged.mirror {
                mirrors.push(Mirror { point, position });
                if takes_mirror() {
                    heights.positions[point] = position;
                }
            }
        }
        heights.is_known[point] = true;
        heights.carry_from(vec![point]);
    }
}

fn rises(survey: &Survey, positions: &[Vector]) -> Vec<Vec<Rise>> {
    let mut rises = vec![Vec::new(); positions.len()];
    for sight in survey.used() {
        if let Some(height) =
            height_difference(sight, positions).filter(|height| height.is_finite())
        {
            rises[sight.from].push(Rise {
                to: sight.to,
                height,
            });
            rises[sight.to].push(Rise {
                to: sight.from,
                height: -height,
            });
        }
    }
    rises
}

/// From mark to mark, if the sight gives one by itself.
fn height_difference(sight: &Sight, positions: &[Vector]) -> Option<f64> {
    let of_line_of_sight = match sight.kind {
        Kind::HeightDifference => sight.value,
        Kind::Zenith => {
            (positions[sight.to] - positions[sight.from]).xy().norm() / sight.value.tan()
        }
        Kind::Direction
        | Kind::Angle
        | Kind::Azimuth
        | Kind::Distance
        | Kind::SlopeDistance
        | Kind::EastDifference
        | Kind::NorthDifference
        | Kind::East
        | Kind::North
        | Kind::Height => return None,
    };
    Some(of_line_of_sight - sight.rise)
}

impl Heights<'_> {
    /// Carries heights from these points as far as the rises lead.
    fn carry_from(&mut self, mut waiting: Vec<PointId>) {
        while let Some(point) = waiting.pop() {
            for rise in &self.rises[point] {
                if !self.is_known[rise.to] {
                    self.positions[rise.to].z = self.positions[point].z + rise.height;
                    self.is_known[rise.to] = true;
                    waiting.push(rise.to);
                }
            }
        }
    }

    /// The first of the `missing` points with enough slope distances to known ones, or else with
    /// the most.
    fn best_ranged(&self, missing: &[PointId]) -> PointId {
        let mut counts = vec![0; self.positions.len()];
        for sight in self.survey.used() {
            if sight.kind == Kind::SlopeDistance {
                counts[sight.from] += usize::from(self.is_known[sight.to]);
                counts[sight.to] += usize::from(self.is_known[sight.from]);
            }
        }

        let mut best = missing[0];
        for &point in missing {
            if counts[point].min(ENOUGH_RANGES) > counts[best] {
                best = point;
            }
        }
        best
    }

    fn by_slope_distances(&self, point: PointId) -> Option<Ranged> {
        let ranges: Vec<Range> = self
            .survey
            .used()
            .filter_map(|sight| self.range_to(point, sight))
            .collect();
        let first = ranges.first()?;

        let minima = locate(&ranges, 3);
        if let Some(best) = minima.first() {
            let rival = minima
                .get(1)
                .filter(|other| other.squares < 2.0 * best.squares + AS_GOOD);
            return Some(Ranged {
                point,
                position: best.position,
                mirror: rival.map(|other| other.position),
            });
        }

        // Too few ranges to move it in plan: one of them gives its height, above or below.
        let place = self.positions[point].xy();
        let level_squared = (place - first.centre.xy()).norm_squared();
        let rise = (first.distance.powi(2) - level_squared).max(0.0).sqrt();
        Some(Ranged {
            point,
            position: place.push(first.centre.z + rise),
            mirror: Some(place.push(first.centre.z - rise)),
        })
    }

    /// The sight as a range to the mark of `point`, if it is a slope distance between that and a
    /// known point.
    fn range_to(&self, point: PointId, sight: &Sight) -> Option<Range> {
        let (other, lift) = match sight.kind {
            Kind::SlopeDistance if sight.from == point => (sight.to, sight.rise),
            Kind::SlopeDistance if sight.to == point => (sight.from, -sight.rise),
            _ => return None,
        };
        self.is_known[other].then(|| Range {
            centre: self.positions[other] + Vector::z() * lift,
            distance: sight.value,
            variance: sight.u.at(sight.value).powi(2),
        })
    }
}
