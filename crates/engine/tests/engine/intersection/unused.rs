//! Fields that have no effect say so.

use crate::support::*;
use serde_json::{Value, json};

fn unused_paths(study: Value) -> Vec<Value> {
    let result = solve(&without_trials(study));
    let warnings = result["diagnostics"].as_array().unwrap().iter();
    let unused = warnings.filter(|warning| warning["code"] == "unused");
    unused.map(|warning| warning["path"].clone()).collect()
}

#[test]
fn a_common_error_that_every_station_replaces() {
    let errors = json!({"orientation": normal("1 mrad")});
    let study = example("intersection/two-stations");
    let one = with(study, "/stations/0/errors", errors.clone());
    assert!(unused_paths(one.clone()).is_empty());

    let both = with(one, "/stations/1/errors", errors);
    assert_eq!(unused_paths(both), ["/errors/orientation"]);
}

#[test]
fn the_instrument_of_a_landmark() {
    let errors = json!({"east": normal(1), "instrument": normal("1 mrad")});
    let study = with(
        example("intersection/compass"),
        "/stations/1/errors",
        errors,
    );
    assert_eq!(unused_paths(study), ["/stations/1/errors/instrument"]);
}

#[test]
fn a_correlation_with_an_exact_input_or_a_spare_station() {
    let correlations = json!([{"between": ["Church east", "Mast east"], "r": 0.5}]);
    let study = example("intersection/compass");
    let study = with(study, "/correlations", correlations);
    assert!(unused_paths(study.clone()).is_empty());

    let exact = with(study.clone(), "/errors/east", normal(0));
    assert_eq!(unused_paths(exact), ["/correlations/0/between/0"]);

    let spare = with(study, "/bearings/2/left_out", json!(true));
    assert_eq!(unused_paths(spare), ["/correlations/0/between/1"]);
}
