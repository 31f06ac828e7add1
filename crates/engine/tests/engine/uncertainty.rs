use crate::support::close;
use sigmafix_engine::uncertainty::convolution::convolve;
use sigmafix_engine::uncertainty::distribution::{Distribution, Shape};
use sigmafix_engine::uncertainty::johnson::{Curve, Family};
use sigmafix_engine::uncertainty::model::{Binary, Model, Real, Unary};
use sigmafix_engine::uncertainty::region::{Ellipse, region_factor};
use sigmafix_engine::uncertainty::statistics::*;
use sigmafix_kernels::{LANES, random::Stream};

#[test]
fn quantiles_match_scipy() {
    close(normal_quantile(0.975), 1.959_963_984_540_054, 1e-10);
    for (dof, expected) in [
        (1.0, 12.706_204_736),
        (4.0, 2.776_445_105),
        (9_999.0, 1.960_201_264),
        (10_001.0, 1.960_201_216),
        (1e8, 1.959_964_008),
        (f64::INFINITY, 1.959_963_985),
    ] {
        close(student_quantile(0.975, dof), expected, 2e-9);
    }
    close(chi_square_quantile(0.95, 14.0), 23.684_791_305, 1e-7);
    close(fisher_quantile(0.975, 14.0, 14.0), 2.978_588, 1e-5);
}

#[test]
fn range_coefficients_match_the_published_table() {
    for (count, expected) in [
        (2, 1.13),
        (3, 1.69),
        (4, 2.06),
        (5, 2.33),
        (6, 2.53),
        (7, 2.70),
        (8, 2.85),
        (9, 2.97),
        (10, 3.08),
        (15, 3.47),
    ] {
        close(expected_range(count), expected, 0.005);
    }
}

#[test]
fn ellipsoid_factors_correct_guillory() {
    for (probability, expected) in [
        (0.6827, 1.88),
        (0.95, 2.80),
        (0.99, 3.37),
        (0.995, 3.58),
        (0.199, 1.0),
    ] {
        close(region_factor(probability, 3), expected, 0.005);
    }
    close(
        chi_square_cdf(region_factor(0.6827, 3).powi(2), 2.0),
        0.829,
        0.0005,
    );
    let singular = Ellipse::from_entries(1.0, 1.0, 1.0);
    assert_eq!(
        (
            singular.major,
            singular.minor,
            singular.azimuth.to_degrees()
        ),
        (2f64.sqrt(), 0.0, 45.0)
    );
}

#[test]
fn every_distribution_draws_its_own_moments_and_quantiles() {
    // Variances from JCGM 101 6.4, at half-width or scale 2.
    let shapes = [
        (Shape::Normal, 4.0),
        (Shape::Uniform, 4.0 / 3.0),
        (Shape::Triangular, 4.0 / 6.0),
        (Shape::Arcsine, 2.0),
        (Shape::Trapezoid { top: 0.4 }, 16.0 * 1.16 / 24.0),
        (Shape::Curvilinear { doubt: 0.5 }, 16.0 / 12.0 + 1.0 / 9.0),
        (Shape::Student { dof: 20.0 }, 4.0 * 20.0 / 18.0),
    ];
    for (shape, variance) in shapes {
        let (distribution, mut stream, mut draws) = (
            Distribution::new(shape, 2.0).unwrap(),
            Stream::new(5, 0),
            Vec::new(),
        );
        for _ in 0..5000 {
            let mut column = [0.0; LANES];
            distribution.add_draws(&mut stream, &mut column);
            draws.extend(column);
        }
        let moments = Moments::of(&draws);
        close((2.0 * shape.sd()).powi(2), variance, 1e-12);
        close(moments.mean / moments.sd, 0.0, 0.004);
        close(moments.sd / variance.sqrt(), 1.0, 0.003);
        close(moments.skewness, 0.0, 0.012);
        close(moments.kurtosis, shape.kurtosis(), 0.03);
        for p in [0.01, 0.2, 0.6, 0.975] {
            let quantile = distribution.quantile(p);
            close(
                draws.iter().filter(|&&draw| draw < quantile).count() as f64 / draws.len() as f64,
                p,
                0.002,
            );
            close(distribution.cdf(quantile), p, 1e-9);
        }
    }
}

#[test]
fn every_function_has_the_right_derivative_and_the_same_value_in_columns() {
    use Unary::*;
    let unary = [
        Negate, Sqrt, Cbrt, Abs, Exp, Ln, Log10, Log2, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh,
        Tanh, Asinh, Acosh, Atanh,
    ];
    let binary = [
        Binary::Add,
        Binary::Subtract,
        Binary::Multiply,
        Binary::Divide,
        Binary::Power,
        Binary::Atan2,
        Binary::Min,
        Binary::Max,
        Binary::WherePositive,
    ];
    let of_one = unary.map(|function| {
        Model::trace(2, &move |x| {
            vec![(x[0] * x[1] + if function == Acosh { 1.0 } else { 0.0 }).unary(function)]
        })
    });
    let of_two =
        binary.map(|function| Model::trace(2, &move |x| vec![x[0].binary(function, x[1])]));
    for (model, at) in of_one
        .iter()
        .chain(&of_two)
        .flat_map(|model| [(model, [0.6, 0.9]), (model, [1.3, 0.2])])
    {
        let (value, slopes) = model.gradient(&|input| at[input]);
        for (input, slope) in slopes {
            let moved = |by: f64| {
                model.values(&[0, 1].map(|other| at[other] + if other == input { by } else { 0.0 }))
                    [0]
            };
            close(slope, (moved(1e-6) - moved(-1e-6)) / 2e-6, 1e-8);
        }
        let (mut program, mut outputs) = (model.compile(2), [[0.0; LANES]]);
        program
            .inputs()
            .iter_mut()
            .zip(at)
            .for_each(|(column, value)| column.fill(value));
        program.run(&mut outputs);
        close(outputs[0][LANES - 1], value, 1e-15);
    }
}

#[test]
fn reusing_registers_changes_no_result_of_a_random_model() {
    for seed in 0..200 {
        let model = Model::trace(3, &|inputs| {
            let (mut stream, mut nodes) = (Stream::new(seed, 0), inputs.to_vec());
            for _ in 0..30 {
                let (a, b) = (
                    nodes[stream.below(nodes.len())],
                    nodes[stream.below(nodes.len())],
                );
                nodes.push(
                    [
                        a + b,
                        a - b,
                        (a * b).sin_cos().0,
                        a.sin_cos().1,
                        a.sin_cos().0,
                        a * 0.5,
                        -a,
                    ][stream.below(7)],
                );
            }
            vec![nodes[32], nodes[20], nodes[1], nodes[32]]
        });
        let (mut program, mut outputs) = (model.compile(3), [[0.0; LANES]; 4]);
        for at in [[0.3, -1.1, 2.0], [1.0, 0.5, -0.2]] {
            program
                .inputs()
                .iter_mut()
                .zip(at)
                .for_each(|(column, value)| column.fill(value));
            program.run(&mut outputs);
            outputs
                .iter()
                .zip(model.values(&at))
                .for_each(|(column, plain)| close(column[7], plain, 1e-11));
        }
    }
}

#[test]
fn convolution_matches_closed_forms() {
    let term = |shape: Shape, scale: f64| Distribution::new(shape, scale).unwrap();
    let upper = |terms: &[Distribution]| convolve(terms, 0.95).quantile(0.975);
    close(
        upper(&[term(Shape::Uniform, 1.0); 2]),
        2.0 * (1.0 - 0.05f64.sqrt()),
        2e-4,
    );
    close(
        upper(&[term(Shape::Normal, 3.0), term(Shape::Normal, 4.0)]),
        5.0 * 1.959_964,
        1e-5,
    );
    // JCGM 101 9.2.3: four rectangular distributions of unit variance.
    close(
        upper(&[term(Shape::Uniform, 3f64.sqrt()); 4]),
        2.0 * 3f64.sqrt() * (2.0 - 0.6f64.powf(0.25)),
        4e-4,
    );
    // Cauchy scales add.
    close(
        upper(&[term(Shape::Student { dof: 1.0 }, 1.0); 2]) / (2.0 * 12.7062),
        1.0,
        3e-3,
    );
}

#[test]
fn four_quantiles_give_back_each_family_of_johnson_curve() {
    let curves = [
        (Family::Bounded, 0.8, 1.3, 2.0),
        (Family::Bounded, -0.5, 0.6, 2.0),
        (Family::Unbounded, -1.1, 1.7, 2.0),
        (Family::Lognormal, 0.0, 2.0, 2.0),
        (Family::Lognormal, 0.0, -2.0, -2.0),
    ];
    for (family, gamma, eta, lambda) in curves {
        let truth = Curve {
            family,
            gamma,
            eta,
            epsilon: 10.0,
            lambda,
        };
        let fitted = Curve::through_quantiles(&|p| truth.quantile(p), 0.95).unwrap();
        assert_eq!(fitted.family, family);
        [
            (fitted.gamma, gamma),
            (fitted.eta, eta),
            (fitted.epsilon, 10.0),
            (fitted.lambda, lambda),
        ]
        .into_iter()
        .for_each(|(found, wanted)| close(found, wanted, 1e-6));
        let (low, high) = truth.interval(0.95);
        close(
            (0..2000)
                .map(|step| truth.density(low + (high - low) * (step as f64 + 0.5) / 2000.0))
                .sum::<f64>()
                * (high - low)
                / 2000.0,
            0.95,
            1e-4,
        );
        let scores: Vec<f64> = (1..100)
            .map(|rank| normal_quantile(f64::from(rank) / 100.0))
            .collect();
        let values: Vec<f64> = (1..100)
            .map(|rank| truth.quantile(f64::from(rank) / 100.0))
            .collect();
        close(
            Curve::through_order_statistics(&values, &scores, family)
                .unwrap()
                .quantile(0.975),
            high,
            0.01 * (high - low),
        );
    }
}
