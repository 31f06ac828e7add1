use crate::support::close;
use nalgebra::{DMatrix, Rotation3};
use sigmafix_engine::adjustment::registration::Pose;
use sigmafix_engine::adjustment::{Adjustment, Correlated, Failure, Measurement, Problem, Role};
use sigmafix_engine::linear::Vector;
use sigmafix_kernels::random::Stream;

fn random_points(stream: &mut Stream, count: usize) -> Vec<Vector> {
    (0..count)
        .map(|_| Vector::from_fn(|_, _| 100.0 * stream.uniform()))
        .collect()
}

/// A ring in which each point sees the next three, with every kind of sight.
fn ring(seed: u64, role: Role) -> Problem {
    let (mut stream, mut problem) = (Stream::new(seed, 0), Problem::default());
    for point in random_points(&mut stream, 12) {
        problem.add_point(point, [role; 3]);
    }
    for (from, to) in (0..12).flat_map(|from| (1..4).map(move |ahead| (from, (from + ahead) % 12)))
    {
        let back = (from + 11) % 12;
        let kinds = [
            Measurement::distance(from, to),
            Measurement::Zenith {
                from,
                to,
                rise: 0.2,
            },
            Measurement::Angle {
                at: from,
                back,
                fore: to,
            },
        ];
        for (measurement, u) in kinds.into_iter().zip([2e-3, 2e-5, 1e-5]) {
            let value = measurement.predict(&problem.start, |_, _| {}) + u * stream.normal();
            problem.observe(measurement, value, u);
        }
    }
    problem
}

fn numerical_slopes(measurement: &Measurement, values: &[f64]) -> Vec<f64> {
    let moved = |at: usize, by: f64| {
        measurement.predict(
            &values
                .iter()
                .enumerate()
                .map(|(other, value)| value + if other == at { by } else { 0.0 })
                .collect::<Vec<_>>(),
            |_, _| {},
        )
    };
    (0..values.len())
        .map(|at| measurement.gap(moved(at, 1e-4), moved(at, -1e-4)) / 2e-4)
        .collect()
}

#[test]
fn every_measurement_has_the_right_derivatives() {
    let values = [3.0, 1.0, 2.0, 40.0, -25.0, 9.0, -12.0, 30.0, -4.0, 0.3];
    let (from, to) = (0, 1);
    let measurements = [
        Measurement::Distance {
            from,
            to,
            rise: 0.4,
            offset: Some(9),
        },
        Measurement::Horizontal { from, to },
        Measurement::Direction {
            from,
            to,
            orientation: Some(9),
        },
        Measurement::Angle {
            at: 0,
            back: 1,
            fore: 2,
        },
        Measurement::Zenith {
            from,
            to,
            rise: -0.4,
        },
        Measurement::difference(0, 2, 1),
    ];
    for measurement in measurements {
        let mut slopes = [0.0; 10];
        measurement.predict(&values, |at, slope| slopes[at] += slope);
        slopes
            .into_iter()
            .zip(numerical_slopes(&measurement, &values))
            .for_each(|(analytic, numerical)| close(analytic, numerical, 1e-8));
    }
}

#[test]
fn a_free_network_has_the_dense_pseudo_inverse_as_its_covariance() {
    for seed in 0..5 {
        let adjustment = Adjustment::solve(ring(seed, Role::Datum)).unwrap();
        let observations = &adjustment.problem().observations;
        let rows: Vec<Vec<f64>> = observations
            .iter()
            .map(|own| {
                numerical_slopes(&own.measurement, &adjustment.values)
                    .iter()
                    .map(|slope| slope / own.u)
                    .collect()
            })
            .collect();
        let design = DMatrix::from_fn(rows.len(), 36, |row, column| rows[row][column]);
        let dense = (design.transpose() * &design).pseudo_inverse(1e-2).unwrap();
        assert_eq!((adjustment.defect, adjustment.redundancy), (4, 108 - 32));
        close(
            (adjustment.covariance(&(0..36).collect::<Vec<_>>()) - &dense).amax() / dense.amax(),
            0.0,
            1e-6,
        );
        let hat = &design * dense * design.transpose();
        adjustment
            .checks()
            .iter()
            .enumerate()
            .for_each(|(row, check)| close(check.redundancy, 1.0 - hat[(row, row)], 1e-5));
        // The datum points have not moved on the whole.
        close(
            (0..12)
                .map(|point| adjustment.position(point).x - adjustment.problem().start[3 * point])
                .sum(),
            0.0,
            1e-7,
        );
    }
}

#[test]
fn a_missing_datum_and_a_loose_point_are_told_apart() {
    assert!(
        matches!(Adjustment::solve(ring(1, Role::Free)), Err(Failure::NoDatum(motions)) if motions == ["shift east", "shift north", "shift in height", "turn"])
    );
    let mut problem = ring(1, Role::Datum);
    let loose = problem.add_point(Vector::new(900.0, 700.0, 500.0), [Role::Datum; 3]);
    problem.observe(
        Measurement::distance(0, loose),
        Measurement::distance(0, loose).predict(&problem.start, |_, _| {}),
        0.01,
    );
    assert!(
        matches!(Adjustment::solve(problem), Err(Failure::Undetermined(parameters)) if parameters.iter().all(|at| at / 3 == loose))
    );
}

#[test]
fn correlated_observations_give_the_generalised_mean() {
    let mut problem = Problem::default();
    problem.add_parameter(0.0, Role::Free);
    problem.observe(Measurement::parameter(0), 10.0, 1.0);
    problem.observe(Measurement::parameter(0), 14.0, 2.0);
    problem.correlated.push(Correlated {
        first: 0,
        covariance: DMatrix::from_row_slice(2, 2, &[1.0, 0.5, 0.5, 4.0]),
    });
    let adjustment = Adjustment::solve(problem).unwrap();
    // The weights are (4 − 0.5)/4 and (1 − 0.5)/4, and the difference of the two has variance 4.
    close(adjustment.values[0], 10.5, 1e-9);
    close(adjustment.covariance(&[0])[(0, 0)], 3.75 / 4.0, 1e-12);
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

#[test]
fn horn_registration_recovers_any_rigid_motion() {
    let mut stream = Stream::new(2, 0);
    for angle in [0.0, 1e-7, 1e-3, 0.4, 2.0, std::f64::consts::PI] {
        let (from, rotation) = (
            random_points(&mut stream, 5),
            Rotation3::new(Vector::new(1.0, -2.0, 0.5).normalize() * angle),
        );
        let to: Vec<Vector> = from
            .iter()
            .map(|point| rotation * point + Vector::new(5.0, -3.0, 1.0))
            .collect();
        close(
            (Pose::fit(&from, &to, 3).rotation - rotation.matrix()).amax(),
            0.0,
            1e-12,
        );
    }
}
