//! Simulated, badly scaled networks with no rough coordinates, against the reference solver.

use super::reference::*;
use crate::support::{number, study};
use serde_json::{Value, json};
use sigmafix_engine::linear::{Vector, padded};
use sigmafix_kernels::random::Stream;
use std::f64::consts::{PI, TAU};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Direction,
    Distance,
    Slope,
    Zenith,
}
use Kind::{Direction, Distance, Slope, Zenith};

struct Sight {
    kind: Kind,
    from: usize,
    to: usize,
    value: f64,
    u: f64,
}

impl Sight {
    /// A direction is given as an azimuth.
    fn predicted(&self, positions: &[Vector]) -> f64 {
        let line = positions[self.to] - positions[self.from];
        match self.kind {
            Direction => line.x.atan2(line.y),
            Distance => line.xy().norm(),
            Slope => line.norm(),
            Zenith => (line.z / line.norm()).acos(),
        }
    }

    fn row(&self) -> Value {
        let (kind, unit) = match self.kind {
            Direction => ("direction", "rad"),
            Distance => ("distance", "m"),
            Slope => ("slope_distance", "m"),
            Zenith => ("zenith", "rad"),
        };
        json!({
            "kind": kind, "from": self.from.to_string(), "to": self.to.to_string(),
            "value": self.value, "u": format!("{:e} {unit}", self.u),
        })
    }
}

/// The first points are fixed.
struct Simulation {
    stream: Stream,
    dimension: usize,
    fixed: usize,
    truth: Vec<Vector>,
    /// In metres for a length; a tenth of it, in radians, for an angle.
    largest_u: f64,
    sights: Vec<Sight>,
}

impl Simulation {
    /// The points are from 3 m to 3 km from the middle.
    fn new(seed: u64, dimension: usize, fixed: usize, new: usize) -> Self {
        let mut stream = Stream::new(seed, 8);
        let truth = (0..fixed + new)
            .map(|_| direction(&mut stream, dimension) * 3.0 * decades(&mut stream, 3.0))
            .collect();
        Self {
            largest_u: 0.1 / decades(&mut stream, 2.0),
            stream,
            dimension,
            fixed,
            truth,
            sights: Vec::new(),
        }
    }

    fn observe(&mut self, kind: Kind, from: usize, to: usize) {
        let share = match kind {
            Direction | Zenith => 0.1,
            Distance | Slope => 1.0,
        };
        let mut sight = Sight {
            kind,
            from,
            to,
            value: 0.0,
            u: share * self.largest_u / decades(&mut self.stream, 3.0),
        };
        sight.value = sight.predicted(&self.truth) + sight.u * self.stream.normal();
        if kind == Direction {
            sight.value = (sight.value + from as f64).rem_euclid(TAU);
        }
        self.sights.push(sight);
    }

    /// Joins each new point to so many earlier ones, by each of the `kinds`. Directions go both
    /// ways, and every station sights a fixed point too.
    fn join(&mut self, kinds: &[Kind], neighbours: usize) {
        for point in self.fixed..self.truth.len() {
            let first = self.stream.below(point);
            for other in (first..first + neighbours).map(|other| other % point) {
                for &kind in kinds {
                    self.observe(kind, point, other);
                    if kind == Direction {
                        self.observe(kind, other, point);
                    }
                }
            }
        }
        if kinds.contains(&Direction) {
            for station in 0..self.fixed {
                self.observe(Direction, station, (station + 1) % self.fixed);
            }
        }
    }

    fn study(&self) -> Value {
        let mut points = Vec::new();
        for (index, position) in self.truth[..self.fixed].iter().enumerate() {
            let on_grid = position + GRID;
            points.push(json!({
                "id": index.to_string(), "role": "fixed", "east": on_grid.x, "north": on_grid.y,
                "height": (self.dimension == 3).then_some(on_grid.z),
            }));
        }
        let observations: Value = self.sights.iter().rev().map(Sight::row).collect();
        let fields = json!({"points": points, "observations": observations, "angle_unit": "rad"});
        study("network", fields)
    }

    fn unknowns(&self, positions: &[Vector]) -> Vec<f64> {
        let new = positions[self.fixed..].iter();
        new.flat_map(|position| position.as_slice()[..self.dimension].to_vec())
            .collect()
    }

    fn positions(&self, unknowns: &[f64]) -> Vec<Vector> {
        let mut positions = self.truth[..self.fixed].to_vec();
        positions.extend(unknowns.chunks(self.dimension).map(padded));
        positions
    }

    /// Each set's orientation is eliminated as the weighted mean of its misclosures.
    fn residuals(&self, unknowns: &[f64]) -> Vec<f64> {
        let positions = self.positions(unknowns);
        let mut residuals = Vec::new();
        let mut sets = vec![Vec::new(); positions.len()];
        for sight in &self.sights {
            let misclosure = sight.predicted(&positions) - sight.value;
            match sight.kind {
                Direction => sets[sight.from].push((misclosure, sight.u)),
                _ => residuals.push(misclosure / sight.u),
            }
        }

        for set in sets.iter_mut().filter(|set| !set.is_empty()) {
            let (first, _) = set[0];
            for (misclosure, _) in set.iter_mut() {
                *misclosure = (*misclosure - first + PI).rem_euclid(TAU) - PI;
            }
            let weight: f64 = set.iter().map(|(_, u)| u.powi(-2)).sum();
            let sum: f64 = set.iter().map(|(size, u)| size * u.powi(-2)).sum();
            residuals.extend(set.iter().map(|(size, u)| (size - sum / weight) / u));
        }
        residuals
    }

    fn compare(&self, result: &Value) -> Comparison {
        let residuals: Residuals = &|unknowns| self.residuals(unknowns);
        let reference = minimise(residuals, &self.unknowns(&self.truth));

        let mut found = self.positions(&reference);
        let mut separation = 0.0;
        for (index, position) in found.iter_mut().enumerate().skip(self.fixed) {
            let point = &result["points"][index.to_string()];
            let miss = (local_position(point) - *position).norm();
            separation = f64::max(separation, miss / number(point, "/radial_u"));
            *position = local_position(point);
        }
        Comparison {
            excess: squares(residuals, &self.unknowns(&found)) - squares(residuals, &reference),
            separation,
        }
    }
}

fn check(name: &str, cases: u64, share: f64, simulate: &dyn Fn(u64) -> Simulation) {
    require(name, cases, share, &|seed, tally| {
        let simulation = simulate(seed);
        tally.judge(seed, simulation.study(), &|result| {
            simulation.compare(result)
        });
    });
}

fn check_joined(name: &str, dimension: usize, kinds: &[Kind], neighbours: usize) {
    check(name, 60, 0.9, &|seed| {
        let mut simulation = Simulation::new(seed, dimension, dimension + 1, 5);
        simulation.join(kinds, neighbours);
        simulation
    });
}

#[test]
fn plane_networks_reach_their_minimum() {
    check_joined("directions and distances", 2, &[Direction, Distance], 2);
    check_joined("directions", 2, &[Direction], 2);
    check_joined("distances", 2, &[Distance], 3);
}

#[test]
fn spatial_networks_reach_their_minimum() {
    check_joined("total station", 3, &[Direction, Slope, Zenith], 2);
    check_joined("directions and zeniths", 3, &[Direction, Zenith], 2);
    check_joined("slope distances", 3, &[Slope], 4);
}

/// Each new point sights two fixed ones of its own and its neighbours in a ring, so none can be
/// placed before the others. With two new points it is Marek's problem.
#[test]
fn directions_that_place_no_point_first_reach_their_minimum() {
    check("no first point", 60, 0.85, &|seed| {
        let new = 2 + seed as usize % 3;
        let fixed = 2 * new;
        let mut simulation = Simulation::new(seed, 2, fixed, new);
        for place in 0..new {
            let mut targets = vec![2 * place, 2 * place + 1];
            targets.extend([1, new - 1].map(|step| fixed + (place + step) % new));
            targets.dedup();
            for target in targets {
                simulation.observe(Direction, fixed + place, target);
            }
        }
        simulation
    });
}
