//! Multilateration of simulated, badly scaled layouts, against the reference solver.

use super::reference::*;
use crate::support::{number, study};
use serde_json::{Value, json};
use sigmafix_engine::linear::{Vector, padded};
use sigmafix_kernels::random::Stream;

#[derive(Clone, Copy, PartialEq)]
enum Stations {
    Known,
    Uncertain,
    Unknown,
    /// Unknown, with rough positions.
    Rough,
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// From 1 m to 1 km from the middle, with weights over six orders of magnitude.
    Scattered,
    /// Within decimetres of one plane, above the targets.
    Ceiling,
}

#[derive(Clone, Copy)]
struct Kind {
    stations: Stations,
    shape: Shape,
    has_offsets: bool,
    targets: usize,
}

struct Line {
    station: usize,
    target: usize,
    value: f64,
    u: f64,
}

/// Points are numbered with the stations first.
struct Simulation {
    kind: Kind,
    dimension: usize,
    truth: Vec<Vector>,
    offsets: Vec<f64>,
    /// What the study says of the stations.
    given: Vec<Vector>,
    station_u: f64,
    lines: Vec<Line>,
}

impl Simulation {
    fn new(kind: Kind, seed: u64) -> Self {
        let stream = &mut Stream::new(seed, 7);
        let dimension = 2 + stream.below(2);
        let count = dimension + 1 + usize::from(kind.targets > 1) + stream.below(3);
        let largest_u = 0.1 / decades(stream, 2.0);

        let mut truth = Vec::new();
        for point in 0..count + kind.targets {
            truth.push(place(kind, point < count, dimension, stream));
        }
        let offsets: Vec<f64> = (0..count)
            .map(|_| f64::from(kind.has_offsets) * 0.3 * stream.normal())
            .collect();

        let station_u = match kind.stations {
            Stations::Known | Stations::Unknown => 0.0,
            Stations::Uncertain => largest_u / decades(stream, 2.0),
            Stations::Rough => 0.2,
        };
        let given = truth[..count]
            .iter()
            .map(|station| station + direction(stream, dimension) * station_u * stream.normal())
            .collect();

        let mut lines = Vec::new();
        for target in count..truth.len() {
            for station in 0..count {
                let u = match kind.shape {
                    Shape::Scattered => largest_u / decades(stream, 3.0),
                    Shape::Ceiling => largest_u / 2.0,
                };
                let length = (truth[target] - truth[station]).norm();
                lines.push(Line {
                    station,
                    target,
                    value: (length - offsets[station] + u * stream.normal()).abs(),
                    u,
                });
            }
        }
        Self {
            kind,
            dimension,
            truth,
            offsets,
            given,
            station_u,
            lines,
        }
    }

    fn study(&self) -> Value {
        let mut stations = Vec::new();
        for (index, position) in self.given.iter().enumerate() {
            let mut station = json!({"id": index.to_string()});
            if self.kind.stations != Stations::Unknown {
                station["position"] = json!((position + GRID).as_slice()[..self.dimension]);
            }
            stations.push(station);
        }
        let distances = self.lines.iter().map(|line| {
            let [from, to] = [line.station, line.target].map(|point| point.to_string());
            json!({"from": from, "to": to, "value": line.value, "u": line.u})
        });

        let mut fields = json!({
            "dimension": self.dimension, "stations_are": "unknown",
            "offsets": if self.kind.has_offsets { "estimated" } else { "none" },
            "stations": stations, "distances": distances.collect::<Value>(),
        });
        match self.kind.stations {
            Stations::Known => fields["stations_are"] = json!("known"),
            Stations::Uncertain => {
                fields["stations_are"] = json!("uncertain");
                fields["station_u"] = json!(self.station_u);
            }
            Stations::Unknown | Stations::Rough => {}
        }
        study("multilateration", fields)
    }

    /// The first point that is adjusted.
    fn first_free(&self) -> usize {
        match self.kind.stations {
            Stations::Known => self.given.len(),
            _ => 0,
        }
    }

    fn unknowns(&self, positions: &[Vector], offsets: &[f64]) -> Vec<f64> {
        let mut unknowns = Vec::new();
        for position in &positions[self.first_free()..] {
            unknowns.extend(&position.as_slice()[..self.dimension]);
        }
        if self.kind.has_offsets {
            unknowns.extend(offsets);
        }
        unknowns
    }

    fn positions(&self, unknowns: &[f64]) -> Vec<Vector> {
        let mut positions = self.given[..self.first_free()].to_vec();
        positions.extend(unknowns.chunks(self.dimension).map(padded));
        positions.truncate(self.truth.len());
        positions
    }

    fn residuals(&self, unknowns: &[f64]) -> Vec<f64> {
        let positions = self.positions(unknowns);
        let offsets = &unknowns[(self.truth.len() - self.first_free()) * self.dimension..];

        let mut residuals = Vec::new();
        for line in &self.lines {
            let length = (positions[line.target] - positions[line.station]).norm();
            let offset = offsets.get(line.station).unwrap_or(&0.0);
            residuals.push((length - offset - line.value) / line.u);
        }
        if self.kind.stations == Stations::Uncertain {
            for (position, given) in positions.iter().zip(&self.given) {
                residuals.extend(((position - given) / self.station_u).iter());
            }
        }
        residuals
    }

    fn compare(&self, result: &Value) -> Comparison {
        let residuals: Residuals = &|unknowns| self.residuals(unknowns);
        let reference = minimise(residuals, &self.unknowns(&self.truth, &self.offsets));
        let expected = self.positions(&reference);

        let points: Vec<&Value> = (0..self.truth.len())
            .map(|point| &result["points"][point.to_string()])
            .collect();
        let found: Vec<Vector> = points.iter().map(|point| local_position(point)).collect();
        let offsets: Vec<f64> = (0..self.given.len())
            .filter_map(|station| result["offsets"][station.to_string()]["value"].as_f64())
            .collect();

        // A self-calibration has a frame of its own, so only distances can be compared.
        let mut separation = 0.0;
        for to in self.first_free()..found.len() {
            for from in 0..to {
                let miss =
                    (found[to] - found[from]).norm() - (expected[to] - expected[from]).norm();
                let u = number(points[to], "/radial_u") + number(points[from], "/radial_u");
                separation = f64::max(separation, miss.abs() / u);
            }
            if matches!(self.kind.stations, Stations::Known | Stations::Uncertain) {
                let miss = (found[to] - expected[to]).norm();
                separation = f64::max(separation, miss / number(points[to], "/radial_u"));
            }
        }
        Comparison {
            excess: squares(residuals, &self.unknowns(&found, &offsets))
                - squares(residuals, &reference),
            separation,
        }
    }
}

fn place(kind: Kind, is_station: bool, dimension: usize, stream: &mut Stream) -> Vector {
    let mut place = direction(stream, dimension);
    match kind.shape {
        Shape::Scattered if is_station => place * decades(stream, 3.0),
        Shape::Scattered if kind.targets == 1 => Vector::zeros(),
        Shape::Scattered => place * 3.0 * decades(stream, 2.0),
        Shape::Ceiling => {
            place =
                Vector::from_fn(|axis, _| f64::from(axis < dimension) * 10.0 * stream.uniform());
            place[dimension - 1] = if is_station {
                3.0 + 0.3 * stream.uniform()
            } else {
                2.0 * stream.uniform()
            };
            place
        }
    }
}

fn check(name: &str, kind: Kind, cases: u64, share: f64) {
    require(name, cases, share, &|seed, tally| {
        let simulation = Simulation::new(kind, seed);
        tally.judge(seed, simulation.study(), &|result| {
            simulation.compare(result)
        });
    });
}

const fn scattered(stations: Stations, has_offsets: bool, targets: usize) -> Kind {
    Kind {
        stations,
        shape: Shape::Scattered,
        has_offsets,
        targets,
    }
}

#[test]
fn one_point_reaches_its_minimum() {
    check("one point", scattered(Stations::Known, false, 1), 1000, 0.9);
}

#[test]
fn known_stations_reach_their_minimum() {
    check("known", scattered(Stations::Known, false, 6), 100, 0.9);
}

#[test]
fn uncertain_stations_reach_their_minimum() {
    let kind = scattered(Stations::Uncertain, false, 4);
    check("uncertain", kind, 100, 0.9);
}

#[test]
fn offsets_of_known_stations_reach_their_minimum() {
    let kind = scattered(Stations::Known, true, 8);
    check("known, offsets", kind, 50, 0.9);
}

#[test]
fn offsets_of_uncertain_stations_reach_their_minimum() {
    let kind = scattered(Stations::Uncertain, true, 8);
    check("uncertain, offsets", kind, 30, 0.9);
}

#[test]
fn offsets_of_nearly_coplanar_stations_reach_their_minimum() {
    let kind = Kind {
        shape: Shape::Ceiling,
        ..scattered(Stations::Known, true, 10)
    };
    check("ceiling, offsets", kind, 50, 0.5);
}

#[test]
fn a_self_calibration_reaches_its_minimum() {
    check("unknown", scattered(Stations::Unknown, false, 12), 6, 0.7);
    check("rough", scattered(Stations::Rough, false, 12), 20, 0.8);
}

#[test]
fn a_self_calibration_with_offsets_reaches_its_minimum() {
    let unknown = scattered(Stations::Unknown, true, 14);
    check("unknown, offsets", unknown, 2, 0.5);
    let rough = scattered(Stations::Rough, true, 14);
    check("rough, offsets", rough, 2, 0.5);
}
