use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::uncertainty::statistics::normal_quantile;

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
