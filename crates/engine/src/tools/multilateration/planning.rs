//! Planning with no measurements: what a layout would give, and how to improve it.

use super::fields::{PLANNING, STUDY};
use super::region::Region;
use super::samples;
use super::survey::Survey;
use crate::adjustment::Axis;
use crate::adjustment::ranging::{self, Range};
use crate::diagnostic::{Code, Error, Result};
use crate::linear::Vector;
use crate::quantity::Spread;
use sigmafix_kernels::random::Stream;

const RESTARTS: usize = 6;
/// The layout is judged at no more than this many of its targets.
const MOST_SAMPLES: usize = 60;
/// The user's own layout, improved, wins a tie: another must cost under this share of it.
const CLEARLY_BETTER: f64 = 0.9995;
/// A station in the middle of the work would do well on paper only. It is there if it is nearer to
/// a sample than this share of the box's diagonal.
const CROWDING: f64 = 0.05;
/// In metres. It keeps the cost finite where a layout fixes nothing.
const WORST_U: f64 = 1e6;
const MOST_SWEEPS: usize = 300;
/// The steps of the search, as shares of the box's diagonal.
const FIRST_STEP: f64 = 0.25;
const LAST_STEP: f64 = 1e-4;
/// The step is halved after a sweep that gains less than this share of the cost.
const LEAST_GAIN: f64 = 1e-7;

/// What a target seen from every station would get, if the stations' errors are independent of each
/// other.
pub struct Predictor {
    dimension: usize,
    distance_u: Spread,
    /// What each station adds to the variance of a distance.
    station_variances: Vec<f64>,
    /// Kept between calls, to save allocating.
    ranges: Vec<Range>,
}

impl Predictor {
    /// `None` if the study has no common uncertainty of a distance.
    pub fn new(survey: &Survey) -> Option<Self> {
        let station_variances = survey
            .stations
            .iter()
            .map(|station| station.mean_variance(survey.dimension) + station.offset_u.powi(2));
        Some(Self {
            dimension: survey.dimension,
            distance_u: survey.distance_u?,
            station_variances: station_variances.collect(),
            ranges: Vec::new(),
        })
    }

    pub fn radial_u(&mut self, stations: &[Vector], target: Vector) -> f64 {
        self.ranges.clear();
        for (&centre, station_variance) in stations.iter().zip(&self.station_variances) {
            let distance = (target - centre).norm();
            self.ranges.push(Range {
                centre,
                distance,
                variance: self.distance_u.at(distance).powi(2) + station_variance,
            });
        }
        ranging::covariance(&self.ranges, target, self.dimension)
            .map_or(f64::INFINITY, |covariance| covariance.trace().sqrt())
    }
}

/// Station positions within the box that make the mean square radial uncertainty of the targets
/// least.
pub fn improve(survey: &Survey) -> Result<Vec<Vector>> {
    let mut search = Search::new(survey)?;
    let room = search.room;

    let mut present = survey.given_stations();
    for station in &mut present {
        *station = room.nearest(*station);
    }
    let mut best = search.descend(present);

    let mut stream = Stream::new(1, 0);
    for _ in 0..RESTARTS {
        let random = survey
            .station_ids()
            .map(|_| room.point(Vector::from_fn(|_, _| stream.uniform())));
        let found = search.descend(random.collect());
        if found.cost < CLEARLY_BETTER * best.cost {
            best = found;
        }
    }
    Ok(best.stations)
}

struct Search {
    room: Region,
    predictor: Predictor,
    /// Where the layout is judged.
    samples: Vec<Vector>,
}

struct Candidate {
    stations: Vec<Vector>,
    cost: f64,
}

impl Search {
    fn new(survey: &Survey) -> Result<Self> {
        let Some(room) = survey.planning.room else {
            return Err(Error::at(
                Code::Missing,
                PLANNING.room.pointer(&STUDY.planning.pointer("")),
                "Give the box in which the stations may stand.",
            ));
        };
        let Some(predictor) = Predictor::new(survey) else {
            return Err(Error::at(
                Code::Missing,
                STUDY.distance_u.pointer(""),
                "Give the uncertainty of a distance.",
            ));
        };

        let mut samples = samples::of(survey).places;
        let stride = survey.target_count() / MOST_SAMPLES + 1;
        for target in survey.target_ids().step_by(stride) {
            samples.push(survey.given_position(target));
        }
        Ok(Self {
            room,
            predictor,
            samples,
        })
    }

    /// A compass search: it needs no derivatives, and the walls of the box are no trouble to it.
    fn descend(&mut self, stations: Vec<Vector>) -> Candidate {
        let mut best = Candidate {
            cost: self.cost(&stations),
            stations,
        };

        let mut step = FIRST_STEP * self.room.diagonal();
        for _ in 0..MOST_SWEEPS {
            let cost_before = best.cost;
            self.sweep(&mut best, step);

            if best.cost > cost_before * (1.0 - LEAST_GAIN) {
                step *= 0.5;
            }
            if step <= LAST_STEP * self.room.diagonal() {
                break;
            }
        }
        best
    }

    /// Tries a step each way along each axis for each station, and keeps those that lower the cost.
    fn sweep(&mut self, best: &mut Candidate, step: f64) {
        for station in 0..best.stations.len() {
            for axis in Axis::first(self.predictor.dimension) {
                for signed_step in [step, -step] {
                    let kept = best.stations[station];
                    let moved = kept + Vector::ith(axis.index(), signed_step);
                    best.stations[station] = self.room.nearest(moved);

                    let cost = self.cost(&best.stations);
                    if cost < best.cost {
                        best.cost = cost;
                    } else {
                        best.stations[station] = kept;
                    }
                }
            }
        }
    }

    /// The sum of the samples' variances, counted once more for each station that crowds them.
    fn cost(&mut self, stations: &[Vector]) -> f64 {
        let mut variances = 0.0;
        for &sample in &self.samples {
            let u = self.predictor.radial_u(stations, sample);
            variances += u.min(WORST_U).powi(2);
        }

        let clearance = CROWDING * self.room.diagonal();
        let crowding = stations.iter().filter(|&station| {
            let mut samples = self.samples.iter();
            samples.any(|sample| (station - sample).norm() < clearance)
        });
        variances * (1.0 + crowding.count() as f64)
    }
}
