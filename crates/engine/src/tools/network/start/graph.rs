//! The observations reduced to directions and horizontal distances, and listed by point.

use crate::adjustment::PointId;
use crate::tools::network::kind::Kind;
use crate::tools::network::survey::{Sight, Survey};
use std::collections::BTreeMap;

/// The set that holds the azimuths: its orientation is zero in the network's frame, and unknown in
/// any other.
pub const AZIMUTHS: usize = 0;

/// A direction within a set.
#[derive(Clone, Copy)]
pub struct Pointing {
    pub set: usize,
    pub from: PointId,
    pub to: PointId,
    pub value: f64,
}

impl Pointing {
    pub fn other_end(self, end: PointId) -> PointId {
        if end == self.from { self.to } else { self.from }
    }
}

#[derive(Clone, Copy)]
pub struct Distance {
    pub to: PointId,
    pub length: f64,
}

pub struct Graph {
    /// The azimuths, then the survey's sets, then those made from its angles.
    pub sets: Vec<Vec<Pointing>>,
    /// Those from and to each point.
    pub pointings: Vec<Vec<Pointing>>,
    pub distances: Vec<Vec<Distance>>,
    /// The points that need a place.
    pub wanted: Vec<PointId>,
    first_set_of_angles: usize,
}

/// The values of one kind of sight, by its two ends.
type ByEnds = BTreeMap<[PointId; 2], f64>;

impl Graph {
    pub fn new(survey: &Survey) -> Self {
        let first_set_of_angles = AZIMUTHS + 1 + survey.set_stations.len();
        let mut graph = Self {
            sets: vec![Vec::new(); first_set_of_angles],
            pointings: vec![Vec::new(); survey.points.len()],
            distances: vec![Vec::new(); survey.points.len()],
            wanted: survey.points_where(&|point| survey.points[point].observed.plan),
            first_set_of_angles,
        };

        let zeniths = values_by_ends(survey, Kind::Zenith);
        let north_differences = values_by_ends(survey, Kind::NorthDifference);
        for sight in survey.used() {
            graph.add_sight(sight, &zeniths, &north_differences);
        }
        graph
    }

    fn add_sight(&mut self, sight: &Sight, zeniths: &ByEnds, north_differences: &ByEnds) {
        let Sight {
            from, to, value, ..
        } = *sight;
        match sight.kind {
            Kind::Direction | Kind::Azimuth => {
                let set = sight.set.map_or(AZIMUTHS, |set| AZIMUTHS + 1 + set);
                self.add_pointing(Pointing {
                    set,
                    from,
                    to,
                    value,
                });
            }
            Kind::Angle => self.add_angle(sight),
            Kind::Distance => self.add_distance(from, to, value),
            Kind::SlopeDistance => {
                let zenith = zeniths.get(&[from, to]).or(zeniths.get(&[to, from]));
                self.add_distance(from, to, value * zenith.map_or(1.0, |zenith| zenith.sin()));
            }
            Kind::EastDifference => {
                if let Some(&north) = north_differences.get(&[from, to]) {
                    self.add_pointing(Pointing {
                        set: AZIMUTHS,
                        from,
                        to,
                        value: value.atan2(north),
                    });
                    self.add_distance(from, to, value.hypot(north));
                }
            }
            // These are used with their partners above.
            Kind::Zenith | Kind::NorthDifference => {}
            // These say nothing of one point's place from another.
            Kind::HeightDifference | Kind::East | Kind::North | Kind::Height => {}
        }
    }

    fn add_pointing(&mut self, pointing: Pointing) {
        self.sets[pointing.set].push(pointing);
        self.pointings[pointing.from].push(pointing);
        self.pointings[pointing.to].push(pointing);
    }

    /// A repeated distance adds nothing to a start.
    fn add_distance(&mut self, from: PointId, to: PointId, length: f64) {
        if self.distances[from].iter().all(|known| known.to != to) {
            self.distances[from].push(Distance { to, length });
            self.distances[to].push(Distance { to: from, length });
        }
    }

    /// Angles at one station that share a side become one set of directions.
    fn add_angle(&mut self, angle: &Sight) {
        let from = angle.from;
        if let Some(backsight) = self.side_of_an_angle(from, angle.back) {
            self.add_pointing(Pointing {
                to: angle.to,
                value: backsight.value + angle.value,
                ..backsight
            });
        } else if let Some(foresight) = self.side_of_an_angle(from, angle.to) {
            self.add_pointing(Pointing {
                to: angle.back,
                value: foresight.value - angle.value,
                ..foresight
            });
        } else {
            let set = self.sets.len();
            self.sets.push(Vec::new());
            self.add_pointing(Pointing {
                set,
                from,
                to: angle.back,
                value: 0.0,
            });
            self.add_pointing(Pointing {
                set,
                from,
                to: angle.to,
                value: angle.value,
            });
        }
    }

    fn side_of_an_angle(&self, from: PointId, to: PointId) -> Option<Pointing> {
        let mut pointings = self.pointings[from].iter().copied();
        pointings
            .find(|side| side.set >= self.first_set_of_angles && side.from == from && side.to == to)
    }
}

fn values_by_ends(survey: &Survey, kind: Kind) -> ByEnds {
    let mut values = ByEnds::new();
    for sight in survey.used().filter(|sight| sight.kind == kind) {
        values.insert([sight.from, sight.to], sight.value);
    }
    values
}
