//! The places at which a plan's working volume is judged.

use super::region::Region;
use super::survey::Survey;
use crate::adjustment::ranging::{Range, slack};
use crate::linear::Vector;

/// A sample that is moved goes these shares of the way in, and stops at the first that serves.
const STEPS_INWARDS: [f64; 2] = [1.0 / 3.0, 2.0 / 3.0];
/// Where a sample goes from a station at the very centre, as shares of the volume's sides.
const OFF_CENTRE: Vector = Vector::new(0.4, 0.42, 0.44);
/// A place nearer to a station than this, in metres, is on it.
pub const ON_A_STATION: f64 = 1e-9;

#[derive(Default)]
pub struct Samples {
    pub places: Vec<Vector>,
    /// How many of them are not where the volume's lattice has them.
    pub moved: usize,
}

/// Stations often stand in the corners of the volume, or on its ceiling. No target will be exactly
/// there, where distances do not fix it, so such samples are taken further in.
pub fn of(survey: &Survey) -> Samples {
    let mut samples = Samples::default();
    let Some(volume) = survey.planning.volume else {
        return samples;
    };

    let stations = survey.given_stations();
    for mark in volume.samples(survey.dimension) {
        let choices = choices(volume, mark, &stations);
        let firm = choices
            .iter()
            .find(|&&place| !is_flat(survey, &stations, place));
        let place = *firm.or(choices.first()).unwrap_or(&mark);

        samples.moved += usize::from(place != mark);
        samples.places.push(place);
    }
    samples
}

/// The places that can stand for `mark`, the nearest first. None is on a station.
fn choices(volume: Region, mark: Vector, stations: &[Vector]) -> Vec<Vector> {
    let centre = volume.point(Vector::repeat(0.5));
    let mut choices = vec![mark];
    choices.extend(STEPS_INWARDS.map(|share| mark + (centre - mark) * share));
    choices.retain(|place| {
        let mut stations = stations.iter();
        stations.all(|station| (station - place).norm() > ON_A_STATION)
    });

    if choices.is_empty() {
        choices.push(volume.point(OFF_CENTRE));
    }
    choices
}

/// Whether it is as good as in the plane of the stations.
fn is_flat(survey: &Survey, stations: &[Vector], place: Vector) -> bool {
    let Some(distance_u) = survey.distance_u else {
        return false;
    };

    let mut ranges = Vec::new();
    for (&centre, station) in stations.iter().zip(&survey.stations) {
        let distance = (place - centre).norm();
        ranges.push(Range {
            centre,
            distance,
            variance: distance_u.at(distance).powi(2)
                + station.mean_variance(survey.dimension)
                + station.offset_u.powi(2),
        });
    }
    slack(&ranges, place, survey.dimension).is_some()
}
