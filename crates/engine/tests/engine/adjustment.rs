mod reference;
mod scaled_networks;
mod scaled_ranges;

use crate::support::close;
use nalgebra::{DMatrix, Rotation3};
use sigmafix_engine::adjustment::registration::Pose;
use sigmafix_engine::adjustment::{Adjustment, Axis, Failure, Freedom, Meaning, Measurement};
use sigmafix_engine::adjustment::{ParameterId, PointId, Problem, Role, Values};
use sigmafix_engine::linear::Vector;
use sigmafix_kernels::random::Stream;

const RING_POINTS: usize = 12;

fn random_points(stream: &mut Stream, count: usize) -> Vec<Vector> {
    (0..count)
        .map(|_| Vector::from_fn(|_, _| 100.0 * stream.uniform()))
        .collect()
}

/// A ring in which each point sees the next three, with every kind of sight.
fn ring(seed: u64, role: Role) -> Problem {
    let mut stream = Stream::new(seed, 0);
    let mut problem = Problem::default();
    for point in random_points(&mut stream, RING_POINTS) {
        problem.add_point(point, [role; 3]);
    }

    for station in 0..RING_POINTS {
        for ahead in 1..4 {
            let [from, to, back] = [0, ahead, RING_POINTS - 1]
                .map(|step| PointId::new((station + step) % RING_POINTS));
            let sights = [
                (Measurement::distance(from, to), 2e-3),
                (
                    Measurement::Zenith {
                        from,
                        to,
                        rise: 0.2,
                    },
                    2e-5,
                ),
                (
                    Measurement::Angle {
                        at: from,
                        back,
                        fore: to,
                    },
                    1e-5,
                ),
            ];
            for (measurement, u) in sights {
                let value = measurement.value_at(&problem.start) + u * stream.normal();
                problem.observe(measurement, value, u);
            }
        }
    }
    problem
}

fn numerical_slope(measurement: &Measurement, values: &Values, parameter: ParameterId) -> f64 {
    const STEP: f64 = 1e-4;
    let [above, below] = [STEP, -STEP].map(|step| {
        let mut moved = values.clone();
        moved[parameter] += step;
        measurement.value_at(&moved)
    });
    measurement.gap(above, below) / (2.0 * STEP)
}

#[test]
fn every_measurement_has_the_right_derivatives() {
    let values = Values::from_iter([3.0, 1.0, 2.0, 40.0, -25.0, 9.0, -12.0, 30.0, -4.0, 0.3]);
    let [from, to, third] = [0, 1, 2].map(PointId::new);
    let extra = Some(ParameterId::other(3, 0));
    let measurements = [
        Measurement::Distance {
            from,
            to,
            rise: 0.4,
            offset: extra,
        },
        Measurement::Horizontal { from, to },
        Measurement::Direction {
            from,
            to,
            orientation: extra,
        },
        Measurement::Angle {
            at: from,
            back: to,
            fore: third,
        },
        Measurement::Zenith {
            from,
            to,
            rise: -0.4,
        },
        Measurement::difference(from, third, Axis::Y),
    ];

    for measurement in measurements {
        let mut slopes = values.filled_with(0.0);
        measurement.predict(&values, &mut |parameter, slope| slopes[parameter] += slope);
        for parameter in values.ids() {
            close(
                slopes[parameter],
                numerical_slope(&measurement, &values, parameter),
                1e-8,
            );
        }
    }
}

#[test]
fn a_free_network_has_the_dense_pseudo_inverse_as_its_covariance() {
    for seed in 0..5 {
        let adjustment = Adjustment::solve(ring(seed, Role::Datum)).unwrap();
        assert_eq!((adjustment.defect, adjustment.redundancy), (4, 108 - 32));

        let problem = adjustment.problem();
        let parameters: Vec<ParameterId> = problem.start.ids().collect();
        let design = DMatrix::from_fn(
            problem.observations.len(),
            parameters.len(),
            |row, column| {
                let observation = &problem.observations[row];
                numerical_slope(
                    &observation.measurement,
                    &adjustment.values,
                    parameters[column],
                ) / observation.u
            },
        );
        let dense = (design.transpose() * &design).pseudo_inverse(1e-2).unwrap();
        let error = adjustment.covariance(&parameters) - &dense;
        close(error.amax() / dense.amax(), 0.0, 1e-6);

        let hat = &design * dense * design.transpose();
        for (row, check) in adjustment.checks().iter().enumerate() {
            close(check.redundancy, 1.0 - hat[(row, row)], 1e-5);
        }

        // The datum points have not moved on the whole.
        let moves = problem
            .points()
            .map(|point| adjustment.position(point).x - problem.start.position(point).x);
        close(moves.sum(), 0.0, 1e-7);
    }
}

#[test]
fn a_missing_datum_and_a_loose_point_are_told_apart() {
    let Err(Failure::NoDatum(freedoms)) = Adjustment::solve(ring(1, Role::Free)) else {
        panic!("the datum should be missing");
    };
    let [east, north, up] = Axis::ALL.map(Freedom::Shift);
    assert_eq!(freedoms, [east, north, up, Freedom::Turn]);

    let mut problem = ring(1, Role::Datum);
    let loose = problem.add_point(Vector::new(900.0, 700.0, 500.0), [Role::Datum; 3]);
    let tether = Measurement::distance(PointId::new(0), loose);
    problem.observe(tether.clone(), tether.value_at(&problem.start), 0.01);

    let Err(Failure::Undetermined(parameters)) = Adjustment::solve(problem.clone()) else {
        panic!("the point should be loose");
    };
    for parameter in parameters {
        assert!(
            matches!(problem.meaning(parameter), Meaning::Coordinate(point, _) if point == loose)
        );
    }
}

#[test]
fn correlated_observations_give_the_generalised_mean() {
    let mut problem = Problem::default();
    let mean = problem.add_parameter(0.0, Role::Free);
    problem.observe(Measurement::parameter(mean), 10.0, 1.0);
    problem.observe(Measurement::parameter(mean), 14.0, 2.0);
    problem.correlate(0, DMatrix::from_row_slice(2, 2, &[1.0, 0.5, 0.5, 4.0]));
    let adjustment = Adjustment::solve(problem).unwrap();

    // The weights are (4 − 0.5)/4 and (1 − 0.5)/4, and the difference of the two has variance 4.
    close(adjustment.values[mean], 10.5, 1e-9);
    close(adjustment.covariance(&[mean])[(0, 0)], 3.75 / 4.0, 1e-12);
    close(adjustment.squares, 4.0, 1e-9);
    for (check, (redundancy, standardised)) in adjustment
        .checks()
        .iter()
        .zip([(0.125, 2.0), (0.875, -2.0)])
    {
        close(check.redundancy, redundancy, 1e-9);
        close(check.standardised.unwrap(), standardised, 1e-9);
    }
}

/// A reading of 10 is reduced by a tenth of the unknown, and its u is a hundredth of it: x =
/// 10/1.1.
#[test]
fn reductions_and_weights_are_those_at_the_solution() {
    fn stated_at(estimate: f64) -> Problem {
        let mut problem = Problem::default();
        let unknown = problem.add_parameter(estimate, Role::Free);
        problem.observe(
            Measurement::parameter(unknown),
            10.0 - estimate / 10.0,
            estimate / 100.0,
        );
        problem
    }

    let unknown = ParameterId::other(0, 0);
    for start in [0.5, 9.0, 80.0] {
        let adjustment =
            Adjustment::solve_restating(stated_at(start), &|values| stated_at(values[unknown]))
                .unwrap();
        let found = adjustment.predict(&Measurement::parameter(unknown));
        close(found.value, 10.0 / 1.1, 2e-5);
        close(found.u, 0.1 / 1.1, 2e-5);
    }
}

#[test]
fn horn_registration_recovers_any_rigid_motion() {
    let mut stream = Stream::new(2, 0);
    for angle in [0.0, 1e-7, 1e-3, 0.4, 2.0, std::f64::consts::PI] {
        let from = random_points(&mut stream, 5);
        let rotation = Rotation3::new(Vector::new(1.0, -2.0, 0.5).normalize() * angle);
        let to: Vec<Vector> = from
            .iter()
            .map(|point| rotation * point + Vector::new(5.0, -3.0, 1.0))
            .collect();

        let error = Pose::fit(&from, &to, 3).rotation - rotation.matrix();
        close(error.amax(), 0.0, 1e-12);
    }
}
