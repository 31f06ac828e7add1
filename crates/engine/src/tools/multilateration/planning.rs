//! Planning with no measurements: what a layout would give, and how to improve it.

use super::study::Survey;
use crate::adjustment::ranging::{self, Range};
use crate::diagnostic::{Code, Error, Result};
use crate::linear::{Vector, padded};
use crate::quantity::Spread;
use crate::study::Node;
use sigmafix_kernels::random::Stream;

const RESTARTS: usize = 6;
/// The layout is judged at no more than this many places.
const MOST_SAMPLES: usize = 60;

#[derive(Clone, Copy)]
pub struct Region {
    pub least: Vector,
    pub most: Vector,
}

impl Region {
    fn read(node: &Node, dimension: usize) -> Result<Self> {
        node.only("from to")?;
        let corner = |field: &str| match node.get(field).position()? {
            Some(corner) if corner.len() >= dimension => Ok(padded(&corner[..dimension])),
            _ => Err(node.get(field).item(dimension - 1).error(
                Code::Unsorted,
                format!("Give all {dimension} coordinates of this corner."),
            )),
        };
        let (from, to) = (corner("from")?, corner("to")?);
        Ok(Self {
            least: from.inf(&to),
            most: from.sup(&to),
        })
    }

    fn at(self, shares: Vector) -> Vector {
        self.least + (self.most - self.least).component_mul(&shares)
    }

    fn nearest(self, point: Vector) -> Vector {
        point.sup(&self.least).inf(&self.most)
    }

    pub fn edges(self) -> Vec<[Vector; 2]> {
        let corner = |bits: usize| self.at(Vector::from_fn(|axis, _| ((bits >> axis) & 1) as f64));
        let pairs = (0..8).flat_map(|from| {
            [1, 2, 4]
                .into_iter()
                .filter(move |bit| from & bit == 0)
                .map(move |bit| (from, from | bit))
        });
        pairs.map(|(from, to)| [corner(from), corner(to)]).collect()
    }
}

pub struct Planning {
    /// Where stations may stand.
    pub room: Option<Region>,
    /// Where targets will be.
    pub volume: Option<Region>,
}

impl Planning {
    pub fn read(node: &Node, dimension: usize) -> Result<Self> {
        node.only("box volume")?;
        let region = |field: &str| {
            node.get(field)
                .optional_old(|region| Region::read(region, dimension))
        };
        Ok(Self {
            room: region("box")?,
            volume: region("volume")?,
        })
    }

    /// The corners, edge and face middles and centre of the working volume.
    pub fn samples(&self, dimension: usize) -> Vec<Vector> {
        let mut samples: Vec<Vector> = Vec::new();
        for (volume, code) in self
            .volume
            .iter()
            .flat_map(|volume| (0..3usize.pow(dimension as u32)).map(move |code| (volume, code)))
        {
            let sample = volume.at(Vector::from_fn(|axis, _| {
                (code / 3usize.pow(axis as u32) % 3) as f64 / 2.0
            }));
            samples.extend((!samples.contains(&sample)).then_some(sample));
        }
        samples
    }
}

/// What a target seen from every station would get, if the stations' errors are independent of each other.
pub struct Predictor {
    dimension: usize,
    distance_u: Spread,
    /// The variance that each station adds to a distance.
    added: Vec<f64>,
    ranges: Vec<Range>,
}

impl Predictor {
    pub fn new(survey: &Survey) -> Option<Self> {
        let added = survey
            .stations
            .iter()
            .map(|station| {
                station.u.norm_squared() / survey.dimension as f64 + station.offset_u.powi(2)
            })
            .collect();
        Some(Self {
            dimension: survey.dimension,
            distance_u: survey.distance_u?,
            added,
            ranges: Vec::new(),
        })
    }

    pub fn radial_u(&mut self, stations: &[Vector], target: Vector) -> f64 {
        self.ranges.clear();
        for (&centre, added) in stations.iter().zip(&self.added) {
            let distance = (target - centre).norm();
            self.ranges.push(Range {
                centre,
                distance,
                variance: self.distance_u.at(distance).powi(2) + added,
            });
        }
        ranging::covariance(&self.ranges, target, self.dimension)
            .map_or(f64::INFINITY, |covariance| covariance.trace().sqrt())
    }
}

/// Station positions within the box that make the mean square radial uncertainty of the targets least.
pub fn improve(survey: &Survey) -> Result<Vec<Vector>> {
    let room = survey.planning.room.ok_or_else(|| {
        Error::at(
            Code::Unsorted,
            "/planning/box",
            "Give the box in which the stations may stand.",
        )
    })?;
    let mut predictor = Predictor::new(survey).ok_or_else(|| {
        Error::at(
            Code::Unsorted,
            "/distance_u",
            "Give the uncertainty of a distance.",
        )
    })?;
    let mut samples = survey.planning.samples(survey.dimension);
    samples.extend(
        survey
            .targets()
            .step_by(survey.targets().len() / MOST_SAMPLES + 1)
            .map(|target| survey.place(target)),
    );
    let size = (room.most - room.least).norm();
    let mut cost = |stations: &[Vector]| {
        // A station in the middle of the work would do well on paper only.
        let crowds = |station: &&Vector| {
            samples
                .iter()
                .any(|sample| (*station - sample).norm() < 0.05 * size)
        };
        let mean_square: f64 = samples
            .iter()
            .map(|&sample| predictor.radial_u(stations, sample).min(1e6).powi(2))
            .sum();
        mean_square * (1.0 + stations.iter().filter(crowds).count() as f64)
    };
    let present: Vec<Vector> = (0..survey.stations.len())
        .map(|station| room.nearest(survey.place(station)))
        .collect();
    let (mut stream, mut best) = (
        Stream::new(1, 0),
        descend(present, room, survey.dimension, &mut cost),
    );
    for _ in 0..RESTARTS {
        let random = survey
            .stations
            .iter()
            .map(|_| room.at(Vector::from_fn(|_, _| stream.uniform())))
            .collect();
        let found = descend(random, room, survey.dimension, &mut cost);
        // The user's own layout, improved, wins a tie.
        if found.0 < 0.9995 * best.0 {
            best = found;
        }
    }
    Ok(best.1)
}

/// A compass search: it needs no derivatives, and the walls of the box are no trouble to it.
fn descend(
    mut stations: Vec<Vector>,
    room: Region,
    dimension: usize,
    cost: &mut dyn FnMut(&[Vector]) -> f64,
) -> (f64, Vec<Vector>) {
    let size = (room.most - room.least).norm();
    let (mut least, mut step) = (cost(&stations), size / 4.0);
    for _ in 0..300 {
        let before = least;
        for (station, axis, sign) in (0..2 * dimension * stations.len())
            .map(|at| (at / 2 / dimension, at / 2 % dimension, [1.0, -1.0][at % 2]))
        {
            let kept = stations[station];
            stations[station] = room.nearest(kept + Vector::ith(axis, sign * step));
            match cost(&stations) {
                lower if lower < least => least = lower,
                _ => stations[station] = kept,
            }
        }
        step *= if least > before * (1.0 - 1e-7) {
            0.5
        } else {
            1.0
        };
        if step <= 1e-4 * size {
            break;
        }
    }
    (least, stations)
}
