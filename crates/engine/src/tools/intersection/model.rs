//! Where rays meet. Azimuths run clockwise from north.

use crate::uncertainty::model::{Binary, Real};

/// A position, or anything else that there is one of for each coordinate.
#[derive(Clone, Copy, Debug)]
pub struct EastNorth<T> {
    pub east: T,
    pub north: T,
}

impl<T> EastNorth<T> {
    pub fn into_array(self) -> [T; 2] {
        [self.east, self.north]
    }
}

impl<T: Real> EastNorth<T> {
    pub fn plus(self, shift: Self) -> Self {
        Self {
            east: self.east + shift.east,
            north: self.north + shift.north,
        }
    }

    pub fn minus(self, origin: Self) -> Self {
        Self {
            east: self.east - origin.east,
            north: self.north - origin.north,
        }
    }

    pub fn length_squared(self) -> T {
        self.east * self.east + self.north * self.north
    }
}

impl EastNorth<f64> {
    pub const ORIGIN: Self = Self {
        east: 0.0,
        north: 0.0,
    };

    pub fn times(self, factor: f64) -> Self {
        Self {
            east: self.east * factor,
            north: self.north * factor,
        }
    }

    pub fn length(self) -> f64 {
        self.length_squared().sqrt()
    }

    pub fn distance_to(self, other: Self) -> f64 {
        self.minus(other).length()
    }

    /// The same, as numbers of the kind of `sample`.
    pub fn like<T: Real>(self, sample: T) -> EastNorth<T> {
        EastNorth {
            east: sample.constant(self.east),
            north: sample.constant(self.north),
        }
    }
}

/// From a station towards a target, at whichever end the bearing was taken.
#[derive(Clone, Copy, Debug)]
pub struct Ray<T> {
    pub station: EastNorth<T>,
    pub azimuth: T,
}

impl<T: Real> Ray<T> {
    pub fn line(self) -> Line<T> {
        let (sine, cosine) = self.azimuth.sin_cos();
        Line {
            station: self.station,
            sine,
            cosine,
        }
    }
}

/// The rays, with their stations counted from `origin`, so that grid coordinates cost no digits.
pub fn lines_about<T: Real>(rays: &[Ray<T>], origin: EastNorth<f64>) -> Vec<Line<T>> {
    let mut lines = Vec::new();
    for ray in rays {
        lines.push(Line {
            station: ray.station.minus(origin.like(ray.azimuth)),
            ..ray.line()
        });
    }
    lines
}

/// A ray, by the sine and the cosine of its azimuth.
#[derive(Clone, Copy)]
pub struct Line<T> {
    pub station: EastNorth<T>,
    pub sine: T,
    pub cosine: T,
}

impl<T: Real> Line<T> {
    pub fn offsets(self, point: EastNorth<T>) -> Offsets<T> {
        let EastNorth { east, north } = point.minus(self.station);
        Offsets {
            along: east * self.sine + north * self.cosine,
            to_the_right: east * self.cosine - north * self.sine,
        }
    }

    /// The derivatives of the azimuth from the station to `point`, by the point's coordinates.
    pub fn slopes(self, point: EastNorth<T>) -> EastNorth<T> {
        let line = point.minus(self.station);
        let length_squared = line.length_squared();
        EastNorth {
            east: line.north / length_squared,
            north: -line.east / length_squared,
        }
    }
}

impl Line<f64> {
    pub fn point_at(self, distance: f64) -> EastNorth<f64> {
        self.station.plus(EastNorth {
            east: distance * self.sine,
            north: distance * self.cosine,
        })
    }
}

/// Where a point lies from a ray's station.
pub struct Offsets<T> {
    pub along: T,
    pub to_the_right: T,
}

impl<T: Real> Offsets<T> {
    /// The azimuth to the point less the ray's own.
    pub fn misclosure(self) -> T {
        self.to_the_right.binary(Binary::Atan2, self.along)
    }
}

/// Where two rays meet; not a number if that is behind a station. Unlike the paper's cotangents,
/// this form holds on the axes too.
pub fn crossing<T: Real>(first: Line<T>, second: Line<T>) -> EastNorth<T> {
    let base = second.station.minus(first.station);
    let sin_between = first.sine * second.cosine - first.cosine * second.sine;

    let along_first = (base.east * second.cosine - base.north * second.sine) / sin_between;
    let sign_along_second = (base.east * first.cosine - base.north * first.sine) * sin_between;
    let along = along_first
        .where_positive(along_first)
        .where_positive(sign_along_second);

    EastNorth {
        east: first.station.east + along * first.sine,
        north: first.station.north + along * first.cosine,
    }
}

/// The distance from `point` to each line's station.
pub fn distances(lines: &[Line<f64>], point: EastNorth<f64>) -> Vec<f64> {
    let stations = lines.iter().map(|line| line.station);
    stations.map(|station| station.distance_to(point)).collect()
}

pub fn to_nearest_station(lines: &[Line<f64>], point: EastNorth<f64>) -> f64 {
    let stations = lines.iter().map(|line| line.station);
    stations.fold(f64::INFINITY, |least, station| {
        least.min(station.distance_to(point))
    })
}

/// The size of the layout: how far the stations lie from the first.
pub fn extent(lines: &[Line<f64>]) -> f64 {
    let from_first = distances(lines, lines[0].station);
    from_first.into_iter().fold(0.0, f64::max)
}
