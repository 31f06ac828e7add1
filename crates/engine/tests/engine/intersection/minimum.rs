//! The fix against an independent one: a simplex search from many starts, with weights from
//! numerical derivatives.

use super::codes;
use crate::support::*;
use nalgebra::{DMatrix, Vector2};
use serde_json::{Value, json};
use sigmafix_engine::session::Session;
use std::f64::consts::{PI, TAU};

type Point = Vector2<f64>;

const MOST_SIGHTS: usize = 5;

/// Knuth's linear congruential generator.
struct Random {
    state: u64,
}

impl Random {
    fn uniform(&mut self) -> f64 {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005);
        self.state = self.state.wrapping_add(1_442_695_040_888_963_407);
        ((self.state >> 11) as f64 + 0.5) / (1u64 << 53) as f64
    }

    fn normal(&mut self) -> f64 {
        (-2.0 * self.uniform().ln()).sqrt() * (TAU * self.uniform()).cos()
    }

    /// Evenly spread over the orders of magnitude.
    fn between(&mut self, low: f64, high: f64) -> f64 {
        low * (high / low).powf(self.uniform())
    }
}

#[derive(Clone)]
struct Sight {
    station: Point,
    station_u: f64,
    /// As taken.
    azimuth: f64,
    u: f64,
    is_from_target: bool,
}

/// The target is truly at the origin.
#[derive(Clone)]
struct Problem {
    sights: Vec<Sight>,
    /// Of the one compass at the target.
    orientation_u: f64,
}

fn towards(azimuth: f64) -> Point {
    Point::new(azimuth.sin(), azimuth.cos())
}

impl Sight {
    fn exact(distance: f64, direction: f64, u: f64, is_from_target: bool) -> Self {
        Self {
            station: towards(direction) * distance,
            station_u: 0.0,
            azimuth: direction + if is_from_target { 0.0 } else { PI },
            u,
            is_from_target,
        }
    }

    fn misclosure(&self, point: Point) -> f64 {
        let sign = if self.is_from_target { -1.0 } else { 1.0 };
        let line = (point - self.station) * sign;
        (line.x.atan2(line.y) - self.azimuth + PI).rem_euclid(TAU) - PI
    }
}

impl Problem {
    /// Lengths from 5 m to 5 km, and uncertainties from 0.1 mrad to 0.1 rad.
    fn random(random: &mut Random) -> Self {
        let share_from_target = [0.0, 0.5, 1.0][(3.0 * random.uniform()) as usize];
        let compass_u = random.between(1e-4, 0.1);

        let mut sights = Vec::new();
        for _ in 0..3 + (3.0 * random.uniform()) as usize {
            let is_from_target = random.uniform() < share_from_target;
            let own_u = random.between(1e-4, 0.1);
            let u = if is_from_target { compass_u } else { own_u };
            let distance = random.between(5.0, 5000.0);
            sights.push(Sight {
                station_u: random.between(1e-4, 0.1),
                ..Sight::exact(distance, TAU * random.uniform(), u, is_from_target)
            });
        }

        let exact = Self {
            sights,
            orientation_u: random.between(1e-4, 0.1),
        };
        let scale = if random.uniform() < 0.3 { 3.0 } else { 1.0 };
        exact.disturbed(random, scale)
    }

    /// With errors of `scale` times their stated size.
    fn disturbed(&self, random: &mut Random, scale: f64) -> Self {
        let mut problem = self.clone();
        let orientation = scale * self.orientation_u * random.normal();
        for sight in &mut problem.sights {
            sight.station += Point::new(random.normal(), random.normal()) * scale * sight.station_u;
            sight.azimuth += scale * sight.u * random.normal();
            if sight.is_from_target {
                sight.azimuth += orientation;
            }
        }
        problem
    }

    /// With the true target at `origin`.
    fn study(&self, origin: Point) -> Value {
        let mut stations = Vec::new();
        let mut bearings = Vec::new();
        let mut common = json!({"orientation": normal(format!("{} rad", self.orientation_u))});

        for (index, sight) in self.sights.iter().enumerate() {
            let id = format!("S{index}");
            let azimuth = sight.azimuth.rem_euclid(TAU);
            let instrument = normal(format!("{} rad", sight.u));
            let mut errors =
                json!({"east": normal(sight.station_u), "north": normal(sight.station_u)});

            if sight.is_from_target {
                common["instrument"] = instrument;
                bearings.push(json!({"from": "P", "to": id, "azimuth": azimuth}));
            } else {
                errors["instrument"] = instrument;
                errors["orientation"] = normal("0 rad");
                bearings.push(json!({"from": id, "to": "P", "azimuth": azimuth}));
            }
            let place = origin + sight.station;
            stations.push(json!({"id": id, "east": place.x, "north": place.y, "errors": errors}));
        }

        let fields = json!({
            "stations": stations,
            "bearings": bearings,
            "angle_unit": "rad",
            "errors": common,
        });
        study("intersection", fields)
    }

    fn weights_at(&self, point: Point) -> DMatrix<f64> {
        let shared = |index: usize| f64::from(self.sights[index].is_from_target);
        let count = self.sights.len();
        let mut covariance = DMatrix::from_fn(count, count, |row, column| {
            shared(row) * shared(column) * self.orientation_u.powi(2)
        });

        for (index, sight) in self.sights.iter().enumerate() {
            covariance[(index, index)] += sight.u.powi(2);
            let step = 1e-5 * (point - sight.station).norm();
            for shift in [Point::x() * step, Point::y() * step] {
                let change = sight.misclosure(point + shift) - sight.misclosure(point - shift);
                covariance[(index, index)] += (sight.station_u * change / (2.0 * step)).powi(2);
            }
        }
        covariance.try_inverse().unwrap()
    }

    fn squares(&self, weights: &DMatrix<f64>, point: Point) -> f64 {
        let mut misclosures = [0.0; MOST_SIGHTS];
        let mut sum = 0.0;
        for (row, sight) in self.sights.iter().enumerate() {
            misclosures[row] = sight.misclosure(point);
            sum += weights[(row, row)] * misclosures[row].powi(2);
            for column in 0..row {
                sum += 2.0 * weights[(row, column)] * misclosures[row] * misclosures[column];
            }
        }
        sum
    }

    fn minimum_from(&self, weights: &DMatrix<f64>, start: Point) -> Point {
        let squares = |point| self.squares(weights, point);
        let size = 0.1 * self.to_nearest_station(start);
        simplex_search(
            &squares,
            simplex_search(&squares, start, size),
            size / 100.0,
        )
    }

    /// From the truth, and from places near and far along each line.
    fn lowest(&self, weights: &DMatrix<f64>) -> Point {
        let mut best = self.minimum_from(weights, Point::zeros());
        for sight in &self.sights {
            let away = if sight.is_from_target { -1.0 } else { 1.0 };
            for distance in [3.0, 3000.0] {
                let start = sight.station + towards(sight.azimuth) * away * distance;
                let found = self.minimum_from(weights, start);
                if self.squares(weights, found) < self.squares(weights, best) {
                    best = found;
                }
            }
        }
        best
    }

    fn to_nearest_station(&self, point: Point) -> f64 {
        let stations = self.sights.iter().map(|sight| sight.station);
        let distances = stations.map(|station| (station - point).norm());
        distances.fold(f64::INFINITY, f64::min)
    }

    /// Whether `point` is neither on a station, within three times its uncertainty, nor far away.
    fn is_a_fix(&self, point: Point) -> bool {
        let is_clear =
            |sight: &Sight| (sight.station - point).norm() > 3.0 * sight.station_u + 0.01;
        point.norm() < 1e7 && self.sights.iter().all(is_clear)
    }
}

/// Nelder and Mead (1965).
fn simplex_search(function: &dyn Fn(Point) -> f64, start: Point, size: f64) -> Point {
    #[derive(Clone, Copy)]
    struct Corner {
        point: Point,
        value: f64,
    }
    let corner = |point| Corner {
        point,
        value: function(point),
    };

    let mut corners = [start, start + Point::x() * size, start + Point::y() * size].map(corner);
    for _ in 0..400 {
        corners.sort_by(|a, b| a.value.total_cmp(&b.value));
        let [best, second, worst] = corners;
        if (best.point - worst.point).norm() < 1e-7 * size {
            break;
        }

        let middle = (best.point + second.point) / 2.0;
        let beyond = |factor: f64| corner(middle + (middle - worst.point) * factor);
        let reflected = beyond(1.0);
        if reflected.value < best.value {
            let further = beyond(2.0);
            let gains = further.value < reflected.value;
            corners[2] = if gains { further } else { reflected };
        } else if reflected.value < second.value {
            corners[2] = reflected;
        } else {
            corners[2] = beyond(-0.5);
            if corners[2].value >= worst.value {
                corners[1] = corner(middle);
                corners[2] = corner((best.point + worst.point) / 2.0);
            }
        }
    }
    corners[0].point
}

fn position(result: &Value) -> Point {
    Point::from_vec(numbers(&result["points"]["P"]["position"]))
}

#[test]
fn badly_scaled_problems_give_the_true_minimum_or_an_honest_message() {
    const PROBLEMS: u32 = 200;
    let mut random = Random { state: 1 };
    let mut messages = 0;

    for round in 0..PROBLEMS {
        let problem = Problem::random(&mut random);
        let origin = Point::new(512_345.0, 5_412_345.0) * f64::from(round % 2);
        let study = problem.study(origin);

        let Ok(session) = Session::new(study.clone()) else {
            let lowest = problem.lowest(&problem.weights_at(Point::zeros()));
            assert!(!problem.is_a_fix(lowest), "{}: {study}", refusal(&study));
            messages += 1;
            continue;
        };
        let result = session.result();
        if codes(&result).contains(&"doubtful_minimum") {
            messages += 1;
            continue;
        }

        let fix = position(&result) - origin;
        let weights = problem.weights_at(fix);
        let found = problem.squares(&weights, fix);
        let least = problem.squares(&weights, problem.lowest(&weights));
        assert!(
            found < least + 1e-6 * (1.0 + least),
            "{found} > {least}: {study}"
        );
    }
    assert!(messages < PROBLEMS / 10, "{messages} have no plain result");
}

/// Two stations close by and one far off, with bearings as poor as `degrees`.
fn near_and_far(degrees: f64) -> Problem {
    let u = degrees.to_radians();
    Problem {
        sights: vec![
            Sight::exact(30.0, 4.7, u, false),
            Sight::exact(40.0, 3.1, u, true),
            Sight::exact(2800.0, 2.4, u, true),
        ],
        orientation_u: u / 2.0,
    }
}

#[test]
fn sensitivities_are_those_of_the_minimum_even_with_large_residuals() {
    let mut problem = near_and_far(3.0);
    problem.sights[2] = Sight::exact(60.0, 0.9, 3f64.to_radians(), true);
    problem.sights[2].azimuth += 0.3;
    let result = solve(&problem.study(Point::zeros()));
    let weights = problem.weights_at(position(&result));

    for (index, name) in ["S0 to P", "P to S1", "P to S2"].into_iter().enumerate() {
        let [above, below] = [1e-3, -1e-3].map(|turn| {
            let mut turned = problem.clone();
            turned.sights[index].azimuth += turn;
            turned.minimum_from(&weights, Point::zeros())
        });

        let rows = result["points"]["P"]["east"]["budget"].as_array().unwrap();
        let row = rows.iter().find(|row| row["input"] == name).unwrap();
        expect(row, "/sensitivity", (above.x - below.x) / 2e-3, 1e-3);
    }
}

/// The spread and the failures of trials, each solved by the simplex search.
fn check_trials(problem: &Problem) {
    const TRIALS: usize = 3000;
    let study = problem.study(Point::zeros());
    let result = solve(&with(study, "/monte_carlo", json!({"trials": 30_000})));

    let weights = problem.weights_at(Point::zeros());
    let mut random = Random { state: 2 };
    let mut fixes = Vec::new();
    for _ in 0..TRIALS {
        let trial = problem.disturbed(&mut random, 1.0);
        fixes.push(trial.minimum_from(&weights, Point::zeros()));
    }
    fixes.retain(|&fix| problem.is_a_fix(fix));

    let count = fixes.len() as f64;
    let mean = fixes.iter().sum::<Point>() / count;
    let squares: f64 = fixes.iter().map(|fix| (fix - mean).norm_squared()).sum();
    let spread = (squares / count).sqrt();
    expect(&result, "/points/P/monte_carlo/mrse", spread, 0.05 * spread);

    // Within four standard errors.
    let share = 1.0 - count / TRIALS as f64;
    let failed = number(&result, "/points/P/east/monte_carlo/failed") / 30_000.0;
    close(
        failed,
        share,
        4.0 * (share.max(failed) / TRIALS as f64).sqrt(),
    );
}

#[test]
fn every_trial_converges_with_near_and_far_stations() {
    check_trials(&near_and_far(1.0));
}

#[test]
fn every_trial_converges_with_large_noise() {
    check_trials(&near_and_far(10.0));
}

#[test]
fn trials_that_fall_behind_a_station_count_as_failed() {
    let mut problem = near_and_far(5.0);
    problem.sights[0] = Sight::exact(4.0, 4.7, 0.1, false);
    check_trials(&problem);
}

/// A shift of all the stations moves the fix with them, so it cannot change which point fits best.
#[test]
fn a_shared_shift_of_any_size_leaves_the_fix_and_adds_its_variance() {
    let mut random = Random { state: 3 };
    let mut compared = 0;
    for _ in 0..150 {
        let mut problem = Problem::random(&mut random);
        let shift = random.between(0.01, 10.0);
        for sight in &mut problem.sights {
            sight.station_u = 0.0;
        }
        let Ok(fixed) = Session::new(problem.study(Point::zeros())) else {
            continue;
        };
        let fixed = fixed.result();
        if codes(&fixed).contains(&"global_test_failed") {
            continue;
        }

        for sight in &mut problem.sights {
            sight.station_u = shift;
        }
        let correlations = shared_shift(problem.sights.len());
        let study = with(problem.study(Point::zeros()), "/correlations", correlations);
        let shifted = solve(&study);

        let u = number(&fixed, "/points/P/radial_u").hypot(shift * 2f64.sqrt());
        close(
            (position(&shifted) - position(&fixed)).norm(),
            0.0,
            0.01 * u,
        );
        expect(&shifted, "/points/P/radial_u", u, 0.01 * u);
        compared += 1;
    }
    assert!(compared > 75);
}

fn shared_shift(stations: usize) -> Value {
    let mut correlations = Vec::new();
    for axis in ["east", "north"] {
        for first in 0..stations {
            for second in 0..first {
                let between = [format!("S{first} {axis}"), format!("S{second} {axis}")];
                correlations.push(json!({"between": between, "r": 1}));
            }
        }
    }
    correlations.into()
}

#[test]
fn trials_follow_a_shared_shift_far_beyond_the_precision_of_the_bearings() {
    let mut problem = near_and_far(0.001);
    for sight in &mut problem.sights {
        sight.station_u = 20.0;
    }
    let study = with(
        problem.study(Point::zeros()),
        "/correlations",
        shared_shift(3),
    );
    let result = solve(&with(study, "/monte_carlo", json!({"trials": 20_000})));
    expect(&result, "/points/P/east/monte_carlo/u", 20.0, 0.4);
    expect(&result, "/points/P/east/monte_carlo/failed", 0.0, 0.0);
}
