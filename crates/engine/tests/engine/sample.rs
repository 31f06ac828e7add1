use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::report::View;
use sigmafix_engine::uncertainty::johnson::{Curve, Family};
use sigmafix_engine::uncertainty::statistics::{mean, normal_quantile, sort, standard_deviation};
use sigmafix_kernels::random::Stream;

fn sample(values: Value) -> Value {
    study("sample", json!({"values": values}))
}

#[test]
fn too_few_constant_and_tied_values_get_a_message_or_a_stated_fallback() {
    mentions(refusal(&sample(json!([1, 2]))), "Too few");
    mentions(refusal(&sample(json!(vec![4.2; 50]))), "equal");

    let few = solve(&sample(json!("1\n2\n3\n4\n5")));
    let predicted = 3.0 + 2.776_445 * (2.5f64 * 1.2).sqrt();
    assert_eq!(few["stated"], "student");
    expect(&few, "/intervals/student/high", predicted, 1e-5);
    mentions(&few["warnings"], "too few");

    let tied = solve(&sample((0..90).map(|index| index % 3).collect()));
    assert_eq!(tied["stated"], "quantiles");
    assert_eq!(tied["johnson"], Value::Null);
    mentions(&tied["warnings"], "tied");
}

#[test]
fn the_bootstrap_agrees_with_theory_and_the_mean_is_kept_apart() {
    let scores = (0..2000).map(|rank| normal_quantile((f64::from(rank) + 0.5) / 2000.0));
    let result = solve(&sample(scores.collect()));
    expect(&result, "/intervals/johnson/high", 1.96, 0.005);
    expect(&result, "/intervals/johnson_all/high", 1.96, 0.01);

    // √(p(1 − p)/n)/φ(z) for a quantile, and √((1 + z²/2)/n) for the normal rule.
    expect(&result, "/intervals/johnson/u_high", 0.0597, 0.012);
    expect(&result, "/intervals/normal/u_high", 0.0382, 0.006);
    expect(&result, "/mean_u", 2000f64.sqrt().recip(), 1e-4);
}

#[test]
fn the_experiment_reproduces_table_2_of_samoilichenko() {
    let study = example("sample/experiment");
    let result = solve(&with(study, "/monte_carlo/trials", json!(2000)));
    let experiment = &result["experiment"];

    expect(experiment, "/quantiles/2/exact", 5.316, 0.002);
    expect(experiment, "/quantiles/3/johnson/mean", 6.01, 0.03);
    expect(experiment, "/quantiles/3/normal/mean", 6.50, 0.02);
    expect(experiment, "/intervals/1/johnson/of_sample", 0.95, 0.001);
    expect(experiment, "/intervals/1/normal/of_sample", 0.973, 0.006);
}

fn in_degrees(values: &[f64]) -> Value {
    with(sample(json!(values)), "/unit", json!("deg"))
}

fn report(study: &Value) -> String {
    session(study).report(&View::whole()).to_text()
}

#[test]
fn directions_have_the_scatter_that_they_had_before_they_were_wrapped() {
    let mut stream = Stream::new(1, 0);
    for scatter in [0.001, 15.0, 40.0, 60.0] {
        for (centre, lowest) in [(0.0, 0.0), (340.0, 0.0), (180.0, -180.0), (100.0, 0.0)] {
            let errors = (0..60).map(|_| scatter * stream.normal().clamp(-2.5, 2.5));
            let truth: Vec<f64> = errors.map(|error| centre + error).collect();
            let typed: Vec<f64> = truth
                .iter()
                .map(|angle| (angle - lowest).rem_euclid(360.0) + lowest)
                .collect();

            let result = solve(&in_degrees(&typed));
            expect(
                &result,
                "/sd",
                standard_deviation(&truth).to_radians(),
                1e-9,
            );
            let expected = (mean(&truth) - lowest).rem_euclid(360.0) + lowest;
            expect(&result, "/mean", expected.to_radians(), 1e-9);
        }
    }
}

#[test]
fn values_may_bring_their_own_unit() {
    let arcsecond = (1.0f64 / 3600.0).to_radians();
    for values in [
        json!("359°59'58\"\n0°00'04\"\n0°00'01\""),
        json!(["359°59'58\"", "0°00'04\"", "1 arcsec"]),
    ] {
        let study = sample(values);
        expect(&solve(&study), "/mean", arcsecond, 1e-12);
        mentions(
            report(&study),
            "Moved by a whole turn to lie with the others: 1.",
        );
    }

    let gon = solve(&sample(json!("399 gon; 2 gon; 5 gon")));
    expect(&gon, "/mean", 1.8f64.to_radians(), 1e-12);
    expect(
        &solve(&sample(json!("1 mm; 2 mm; 0.3 cm"))),
        "/mean",
        2e-3,
        1e-15,
    );
    mentions(refusal(&sample(json!("10 deg; 11; 12"))), "has no unit");
}

#[test]
fn angles_that_are_no_directions_about_a_mean_are_left_alone() {
    let rotations = in_degrees(&[100.0, 350.0, 520.0, 700.0, 1030.0]);
    expect(&solve(&rotations), "/mean", 540f64.to_radians(), 1e-12);
    mentions(report(&rotations), "taken as typed");

    let all_round: Vec<f64> = (0..36).map(|step| f64::from(10 * step)).collect();
    let result = solve(&in_degrees(&all_round));
    expect(&result, "/mean", 175f64.to_radians(), 1e-12);
    mentions(&result["warnings"], "no mean direction");
}

/// Of 100 samples of 40 values, in how many an outlier is named. `draw` gets each value's place.
fn samples_with_an_outlier(draw: &dyn Fn(&mut Stream, usize) -> f64) -> usize {
    let mut stream = Stream::new(2, 0);
    let mut named = 0;
    for _ in 0..100 {
        let values: Vec<f64> = (0..40).map(|index| draw(&mut stream, index)).collect();
        named += usize::from(!sigmafix_engine::uncertainty::outliers::outliers(&values).is_empty());
    }
    named
}

#[test]
fn outliers_are_found_among_normal_values_and_seldom_in_honest_tails() {
    let normal = samples_with_an_outlier(&|stream, _| stream.normal());
    let lognormal = samples_with_an_outlier(&|stream, _| stream.normal().exp());
    let exponential = samples_with_an_outlier(&|stream, _| -stream.uniform().ln());
    let laplace = samples_with_an_outlier(&|stream, _| (stream.uniform() / stream.uniform()).ln());
    let blundered = samples_with_an_outlier(&|stream, index| match index {
        7 => 5.0,
        _ => stream.normal(),
    });

    let counts = [normal, lognormal, exponential, laplace, blundered];
    // A test at 1 % fires more than three times in a hundred with a probability of 2 %.
    assert!(normal <= 3 && blundered >= 85, "{counts:?}");
    assert!(lognormal.max(exponential).max(laplace) <= 12, "{counts:?}");
}

#[test]
fn outliers_are_kept_and_named_as_typed() {
    let mut values: Vec<f64> = (0..30)
        .map(|index| f64::from(index % 7) / 100.0 + 9.8)
        .collect();
    values[4] = 98.1;
    values[20] = 97.9;

    let result = solve(&with(sample(json!(values)), "/unit", json!("mm")));
    assert_eq!(result["count"], 30);
    mentions(
        &result["warnings"],
        "98.1 mm (value 5) and 97.9 mm (value 21)",
    );
}

#[test]
fn a_fixed_factor_states_the_mean_with_what_it_covers() {
    let study = with(sample(json!([1, 2, 3])), "/coverage_factor", json!(2));
    let result = solve(&study);
    expect(&result, "/mean_expanded", 2.0 / 3f64.sqrt(), 1e-12);

    // With two degrees of freedom, ±k holds k/√(2 + k²).
    expect(&result, "/mean_coverage", 2.0 / 6f64.sqrt(), 1e-9);
    mentions(report(&study), "k = 2.00, 81.6 %");
}

#[test]
fn a_small_tied_sample_is_not_promised_a_curve() {
    let result = solve(&sample(json!([1, 1, 1, 1, 1, 1, 2, 2, 3])));
    mentions(&result["warnings"], "No Johnson curve is fitted");
}

/// Skewed either way, from nearly normal to extreme, and up to 10⁸ of its widths from zero.
fn random_curve(family: Family, stream: &mut Stream) -> Curve {
    let size = 10f64.powf(18.0 * stream.uniform() - 9.0);
    let is_mirrored = family == Family::Lognormal && stream.uniform() < 0.5;
    let side = if is_mirrored { -1.0 } else { 1.0 };
    Curve {
        family,
        gamma: 5.0 * stream.uniform() - 2.5,
        eta: side * 0.5 * 12f64.powf(stream.uniform()),
        epsilon: size * 10f64.powf(8.0 * stream.uniform()),
        lambda: side * size,
    }
}

fn levels(count: u32) -> Vec<f64> {
    let ranks = (0..count).map(f64::from);
    ranks.map(|rank| (rank + 0.5) / f64::from(count)).collect()
}

fn fitted(values: &[f64], levels: &[f64], family: Family) -> Curve {
    let scores: Vec<f64> = levels.iter().map(|&p| normal_quantile(p)).collect();
    Curve::through_order_statistics(values, &scores, family).unwrap()
}

const FAMILIES: [Family; 3] = [Family::Bounded, Family::Unbounded, Family::Lognormal];

#[test]
fn both_fits_give_back_a_curve_of_any_place_and_size() {
    let mut stream = Stream::new(3, 0);
    let levels = levels(60);
    let mut misses = Vec::new();
    for family in FAMILIES.repeat(100) {
        let truth = random_curve(family, &mut stream);
        let values: Vec<f64> = levels.iter().map(|&p| truth.quantile(p)).collect();
        let (low, high) = truth.interval(0.95);

        let through_four = Curve::through_quantiles(&|p| truth.quantile(p), 0.95).unwrap();
        for curve in [fitted(&values, &levels, family), through_four] {
            let errors = [0.025, 0.5, 0.975].map(|p| (curve.quantile(p) - truth.quantile(p)).abs());
            if !errors.iter().all(|&error| error < 1e-3 * (high - low)) {
                misses.push((truth, curve, errors.map(|error| error / (high - low))));
            }
        }
    }
    assert!(misses.is_empty(), "{}: {misses:?}", misses.len());
}

/// The least sum of squares over a grid of shapes, each with its own straight-line fit.
fn least_on_a_grid(values: &[f64], levels: &[f64], family: Family) -> f64 {
    let scores: Vec<f64> = levels.iter().map(|&p| normal_quantile(p)).collect();
    let mut least = f64::INFINITY;
    for shift in (-16..=16).map(|step| f64::from(step) / 4.0) {
        for eta in (-8..=16).map(|step| (f64::from(step) / 6.0).exp()) {
            let shape: Vec<f64> = scores
                .iter()
                .map(|z| match family {
                    Family::Bounded => ((z / eta - shift) / 2.0).tanh(),
                    Family::Unbounded => (z / eta - shift).sinh(),
                    _ => (shift.signum() * z / eta).exp(),
                })
                .collect();
            least = least.min(squares_about_a_line(&shape, values));
        }
    }
    least
}

fn squares_about_a_line(x: &[f64], y: &[f64]) -> f64 {
    let [x, y] = [x, y].map(centred);
    let products: f64 = x.iter().zip(&y).map(|(x, y)| x * y).sum();
    let slope = products / x.iter().map(|x| x * x).sum::<f64>();
    x.iter().zip(&y).map(|(x, y)| (y - slope * x).powi(2)).sum()
}

fn centred(values: &[f64]) -> Vec<f64> {
    let centre = mean(values);
    values.iter().map(|value| value - centre).collect()
}

#[test]
fn no_shape_on_a_grid_fits_a_random_sample_better() {
    let mut stream = Stream::new(4, 0);
    let levels = levels(25);
    let mut misses = Vec::new();
    for family in FAMILIES.repeat(200) {
        // The moments of a small sample often point to another family than its own.
        let truth = random_curve(FAMILIES[stream.below(3)], &mut stream);
        let mut values: Vec<f64> = (0..25).map(|_| truth.quantile(stream.uniform())).collect();
        sort(&mut values);

        let curve = fitted(&values, &levels, family);
        let residuals = values.iter().zip(&levels);
        let squares: f64 = residuals
            .map(|(value, &p)| (value - curve.quantile(p)).powi(2))
            .sum();
        let ratio = squares / least_on_a_grid(&values, &levels, family);
        if ratio.is_nan() || ratio > 1.01 {
            misses.push((curve, ratio));
        }
    }
    assert!(misses.is_empty(), "{}: {misses:?}", misses.len());
}

#[test]
fn gross_outliers_do_not_hide_each_other() {
    let mut masked: Vec<f64> = (0..16)
        .map(|index| 9.8 + f64::from(index % 5) / 100.0)
        .collect();
    masked.extend([98.1, 98.0]);
    let mut tied = vec![10.0; 30];
    tied.push(100.0);

    for values in [masked, tied, vec![9.81, 9.80, 9.82, 98.1]] {
        mentions(&solve(&sample(json!(values)))["warnings"], "outlier");
    }
}

#[test]
fn rows_that_could_be_one_value_or_several_are_doubted() {
    let blocks = [
        (json!("12 150 310\n80 420 290\n51 130 220"), "space"),
        (
            json!(["101 102 103", "104 105 106", "107 108 109"]),
            "space",
        ),
        (json!("101,102,103\n104,105,106\n107,108,109"), "comma"),
    ];
    for (values, word) in blocks {
        mentions(&solve(&sample(values))["warnings"], word);
    }

    let angles = with(
        sample(json!("10 12 11\n13 12 10\n11 14 12")),
        "/unit",
        json!("deg"),
    );
    mentions(&solve(&angles)["warnings"], "minutes and seconds");
}
