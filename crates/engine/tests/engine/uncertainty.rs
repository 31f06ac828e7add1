mod circle;
mod doubts;
mod sheets;
mod skewed;
mod stated;

use crate::support::{close, session, study};
use serde_json::json;
use sigmafix_engine::report::{Cell, View};
use sigmafix_engine::uncertainty::convolution::convolve;
use sigmafix_engine::uncertainty::distribution::{Distribution, Shape};
use sigmafix_engine::uncertainty::johnson::{Curve, Family};
use sigmafix_engine::uncertainty::model::{Binary, Compiled, Model, Real, Traced, Unary};
use sigmafix_engine::uncertainty::region::{Ellipse, region_factor};
use sigmafix_engine::uncertainty::statistics::*;
use sigmafix_kernels::{Column, LANES, random::Stream};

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

    let held_in_a_plane = chi_square_cdf(region_factor(0.6827, 3).powi(2), 2.0);
    close(held_in_a_plane, 0.829, 0.0005);

    let singular = Ellipse::from_entries(1.0, 1.0, 1.0);
    assert_eq!(singular.major, 2f64.sqrt());
    assert_eq!(singular.minor, 0.0);
    assert_eq!(singular.azimuth.to_degrees(), 45.0);
}

fn million_draws(distribution: Distribution) -> Vec<f64> {
    let mut stream = Stream::new(5, 0);
    let mut draws = Vec::new();
    for _ in 0..1_000_000 / LANES {
        let mut column = [0.0; LANES];
        distribution.add_draws(&mut stream, &mut column);
        draws.extend(column);
    }
    draws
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
        let distribution = Distribution::new(shape, 2.0).unwrap();
        let draws = million_draws(distribution);

        let moments = Moments::of(&draws);
        close((2.0 * shape.sd()).powi(2), variance, 1e-12);
        close(moments.mean / moments.sd, 0.0, 0.004);
        close(moments.sd / variance.sqrt(), 1.0, 0.003);
        close(moments.skewness, 0.0, 0.012);
        close(moments.kurtosis, shape.kurtosis(), 0.03);

        for p in [0.01, 0.2, 0.6, 0.975] {
            let quantile = distribution.quantile(p);
            let below = draws.iter().filter(|&&draw| draw < quantile).count();
            close(below as f64 / draws.len() as f64, p, 0.002);
            close(distribution.cdf(quantile), p, 1e-9);
        }
    }
}

/// Runs `program` with the same `inputs` in every lane.
fn run_in_columns(program: &mut Compiled, inputs: &[f64], outputs: &mut [Column]) {
    for (column, &value) in program.inputs().iter_mut().zip(inputs) {
        column.fill(value);
    }
    program.run(outputs);
}

fn central_difference(model: &Model, point: [f64; 2], input: usize) -> f64 {
    const STEP: f64 = 1e-6;
    let mut above = point;
    let mut below = point;
    above[input] += STEP;
    below[input] -= STEP;
    (model.values(&above)[0] - model.values(&below)[0]) / (2.0 * STEP)
}

fn check_slopes_and_columns(model: &Model) {
    for point in [[0.6, 0.9], [1.3, 0.2]] {
        let (value, slopes) = model.gradient(&|input| point[input]);
        for (input, slope) in slopes {
            close(slope, central_difference(model, point, input), 1e-8);
        }

        let mut outputs = [[0.0; LANES]];
        run_in_columns(&mut model.compile(2), &point, &mut outputs);
        close(outputs[0][LANES - 1], value, 1e-15);
    }
}

#[test]
fn every_function_has_the_right_derivative_and_the_same_value_in_columns() {
    use Binary::*;
    use Unary::*;

    for function in [
        Negate, Sqrt, Cbrt, Abs, Exp, Ln, Log10, Log2, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh,
        Tanh, Asinh, Acosh, Atanh,
    ] {
        let into_domain = if function == Acosh { 1.0 } else { 0.0 };
        let model = Model::trace(2, &|x| vec![(x[0] * x[1] + into_domain).unary(function)]);
        check_slopes_and_columns(&model);
    }

    for function in [
        Add,
        Subtract,
        Multiply,
        Divide,
        Power,
        Atan2,
        Min,
        Max,
        WherePositive,
    ] {
        let model = Model::trace(2, &|x| vec![x[0].binary(function, x[1])]);
        check_slopes_and_columns(&model);
    }
}

/// Thirty random operations on three inputs. The outputs include an input, and one result twice.
fn random_outputs<'a>(inputs: &[Traced<'a>], seed: u64) -> Vec<Traced<'a>> {
    let mut stream = Stream::new(seed, 0);
    let mut nodes = inputs.to_vec();
    for _ in 0..30 {
        let a = nodes[stream.below(nodes.len())];
        let b = nodes[stream.below(nodes.len())];
        let (sine_of_product, _) = (a * b).sin_cos();
        let (sine, cosine) = a.sin_cos();

        let choices = [a + b, a - b, sine_of_product, cosine, sine, a * 0.5, -a];
        nodes.push(choices[stream.below(choices.len())]);
    }
    vec![nodes[32], nodes[20], nodes[1], nodes[32]]
}

#[test]
fn reusing_registers_changes_no_result_of_a_random_model() {
    for seed in 0..200 {
        let model = Model::trace(3, &|inputs| random_outputs(inputs, seed));
        let mut program = model.compile(3);
        let mut outputs = [[0.0; LANES]; 4];

        for point in [[0.3, -1.1, 2.0], [1.0, 0.5, -0.2]] {
            run_in_columns(&mut program, &point, &mut outputs);
            for (column, plain) in outputs.iter().zip(model.values(&point)) {
                close(column[7], plain, 1e-11);
            }
        }
    }
}

fn term(shape: Shape, scale: f64) -> Distribution {
    Distribution::new(shape, scale).unwrap()
}

/// Of the 95 % interval of their sum.
fn upper_end(terms: &[Distribution]) -> f64 {
    convolve(terms, 0.95).quantile(0.975)
}

#[test]
fn convolution_matches_closed_forms() {
    let two_uniform = [term(Shape::Uniform, 1.0); 2];
    close(upper_end(&two_uniform), 2.0 * (1.0 - 0.05f64.sqrt()), 2e-4);

    let two_normal = [term(Shape::Normal, 3.0), term(Shape::Normal, 4.0)];
    close(upper_end(&two_normal), 5.0 * 1.959_964, 1e-5);

    // JCGM 101 9.2.3: four rectangular distributions of unit variance.
    let four_uniform = [term(Shape::Uniform, 3f64.sqrt()); 4];
    let expected = 2.0 * 3f64.sqrt() * (2.0 - 0.6f64.powf(0.25));
    close(upper_end(&four_uniform), expected, 4e-4);

    // Cauchy scales add.
    let two_cauchy = [term(Shape::Student { dof: 1.0 }, 1.0); 2];
    close(upper_end(&two_cauchy) / (2.0 * 12.7062), 1.0, 3e-3);
}

/// By the midpoint rule.
fn integrated_density(curve: &Curve, low: f64, high: f64) -> f64 {
    const STEPS: u32 = 2000;
    let width = (high - low) / f64::from(STEPS);
    let midpoints = (0..STEPS).map(|step| low + (f64::from(step) + 0.5) * width);
    midpoints.map(|x| curve.density(x) * width).sum()
}

fn fitted_to_percentiles(truth: &Curve) -> Curve {
    let levels = (1..100).map(|rank| f64::from(rank) / 100.0);
    let scores: Vec<f64> = levels.clone().map(normal_quantile).collect();
    let values: Vec<f64> = levels.map(|p| truth.quantile(p)).collect();
    Curve::through_order_statistics(&values, &scores, truth.family).unwrap()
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
        close(fitted.gamma, gamma, 1e-6);
        close(fitted.eta, eta, 1e-6);
        close(fitted.epsilon, truth.epsilon, 1e-6);
        close(fitted.lambda, lambda, 1e-6);

        let (low, high) = truth.interval(0.95);
        close(integrated_density(&truth, low, high), 0.95, 1e-4);

        let by_least_squares = fitted_to_percentiles(&truth);
        close(by_least_squares.quantile(0.975), high, 0.01 * (high - low));
    }
}

#[test]
fn the_cells_of_a_budget_are_numbers_with_their_units() {
    let fields = json!({
        "outputs": [{"name": "distance", "formula": "speed*time", "unit": "m"}],
        "inputs": [
            {"name": "speed", "value": "3 m/s", "errors": [
                {"distribution": "normal", "u": "0.01 m/s", "dof": 9},
            ]},
            {"name": "time", "value": "2 s"},
        ],
    });
    let report = session(&study("formula", fields)).report(&View::whole());
    let table = report
        .tables()
        .find(|table| table.id == "budget-distance")
        .unwrap();

    for (heading, value, unit) in [
        ("Value", 3.0, "m/s"),
        ("u", 0.01, "m/s"),
        ("ν", 9.0, ""),
        ("Sensitivity", 2000.0, "mm/(m/s)"),
        ("By finite step", 2000.0, "mm/(m/s)"),
        ("Contribution (mm)", 20.0, ""),
    ] {
        let column = table.headings.iter().position(|other| other == heading);
        let Cell::Number(number) = &table.rows[0][column.unwrap()] else {
            panic!("{heading} is not a number");
        };
        close(number.value, value, 1e-9);
        assert_eq!(number.unit, unit);
    }
}
