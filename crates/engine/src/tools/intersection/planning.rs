//! How well a layout of stations would fix a target at any place.

use super::model::EastNorth;

/// A station, with the variances of its coordinates and of a bearing from it.
#[derive(Clone, Copy)]
pub struct Observer {
    pub position: EastNorth<f64>,
    pub variances: EastNorth<f64>,
    pub bearing_variance: f64,
}

/// The instrument at a target.
#[derive(Clone, Copy, Default)]
pub struct Compass {
    /// Of each bearing on its own.
    pub reading_variance: f64,
    /// Of the error that all its bearings share.
    pub orientation_variance: f64,
}

/// The bearings between a station and the target: one, or one each way.
#[derive(Clone, Copy)]
pub struct Sighting {
    pub station: Observer,
    pub from_station: bool,
    pub to_station: bool,
}

/// The normal matrix of a sighting, for the azimuth of its line and the compass's orientation.
struct Information {
    azimuth: f64,
    mixed: f64,
    orientation: f64,
}

impl Sighting {
    /// `shared` is what the station's coordinates add to the variance of a bearing either way.
    fn information(&self, compass: Compass, shared: f64) -> Information {
        let outward = self.station.bearing_variance;
        let back = compass.reading_variance;
        let determinant = outward * back + shared * (outward + back);

        if self.from_station && self.to_station && determinant > 0.0 {
            Information {
                azimuth: (outward + back) / determinant,
                mixed: outward / determinant,
                orientation: (outward + shared) / determinant,
            }
        } else if self.from_station {
            Information {
                azimuth: 1.0 / (outward + shared),
                mixed: 0.0,
                orientation: 0.0,
            }
        } else {
            let weight = 1.0 / (back + shared);
            Information {
                azimuth: weight,
                mixed: weight,
                orientation: weight,
            }
        }
    }
}

/// The radial standard uncertainty that these sightings would give to a target at `place`.
pub fn radial_uncertainty(sightings: &[Sighting], compass: Compass, place: EastNorth<f64>) -> f64 {
    // The entries of the normal matrix, for east, north and the compass's orientation.
    let mut ee = 0.0;
    let mut en = 0.0;
    let mut nn = 0.0;
    let mut eo = 0.0;
    let mut no = 0.0;
    let mut oo = 0.0;

    for sighting in sightings {
        let station = &sighting.station;
        let east = place.east - station.position.east;
        let north = place.north - station.position.north;
        let scale = 1.0 / (east * east + north * north);
        let by_east = north * scale;
        let by_north = -east * scale;

        let shared = by_east * by_east * station.variances.east
            + by_north * by_north * station.variances.north;
        let information = sighting.information(compass, shared);
        ee += information.azimuth * by_east * by_east;
        en += information.azimuth * by_east * by_north;
        nn += information.azimuth * by_north * by_north;
        eo += information.mixed * by_east;
        no += information.mixed * by_north;
        oo += information.orientation;
    }

    // The orientation is eliminated, with what is known of it beforehand.
    let cofactor = compass.orientation_variance / (1.0 + compass.orientation_variance * oo);
    ee -= cofactor * eo * eo;
    en -= cofactor * eo * no;
    nn -= cofactor * no * no;

    // The root of the trace of the inverse.
    ((ee + nn) / (ee * nn - en * en)).sqrt()
}
