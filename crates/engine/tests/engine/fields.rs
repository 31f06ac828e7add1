//! The declarations of study fields, and reading through them.

use crate::support::*;
use serde_json::{Value, json};
use sigmafix_engine::diagnostic::Code;
use sigmafix_engine::session::Session;
use sigmafix_engine::study::components::ComponentFields;
use sigmafix_engine::study::field::{Holds, Record, Spec};
use sigmafix_engine::study::{CommonFields, Node};
use sigmafix_engine::tools::{Tool, camera, network};

fn with_descendants(fields: &[&'static Spec]) -> Vec<&'static Spec> {
    let mut all = fields.to_vec();
    for field in fields {
        all.extend(with_descendants(field.fields()));
    }
    all
}

fn every_field() -> Vec<&'static Spec> {
    let mut fields = [CommonFields::FIELDS, ComponentFields::FIELDS].concat();
    for tool in Tool::ALL {
        fields.extend(tool.fields());
    }
    with_descendants(&fields)
}

#[test]
fn every_field_has_a_label_and_a_sentence_of_help() {
    for field in every_field() {
        assert!(!field.label.is_empty(), "{}", field.name);
        assert!(
            field.help.ends_with('.'),
            "{}: “{}”",
            field.name,
            field.help
        );
    }
}

#[test]
fn every_default_is_within_its_limits() {
    for field in every_field() {
        let Some(default) = field.default_value() else {
            continue;
        };
        match (field.holds, default.as_f64(), field.limits) {
            (Holds::Choice, ..) => assert_eq!(default, field.choices[0].name),
            (_, Some(number), Some(limits)) => assert!(
                (limits.low..=limits.high).contains(&number),
                "{}",
                field.name
            ),
            (_, number, _) => assert!(
                number.is_some_and(|number| number > 0.0 || !field.is_above_zero),
                "{}",
                field.name
            ),
        }
    }
}

fn pixel(typed: Value) -> Result<f64, Code> {
    let study = json!({"pixel": typed});
    Node::root(&study)
        .read(&camera::fields::STUDY.pixel)
        .map_err(|error| error.code)
}

#[test]
fn a_field_is_read_by_its_unit_and_its_limits() {
    close(pixel(json!("10 um")).unwrap(), 1e-5, 1e-20);
    assert_eq!(pixel(json!(1e-5)), Ok(1e-5));
    assert_eq!(pixel(json!(10)), Err(Code::OutOfRange));
    assert_eq!(pixel(json!("0 mm")), Err(Code::OutOfRange));
    assert_eq!(pixel(json!("10 kg")), Err(Code::WrongUnit));
    assert_eq!(pixel(json!("10 u")), Err(Code::UnknownUnit));
    assert_eq!(pixel(json!(" ")), Err(Code::Empty));
}

#[test]
fn an_empty_field_reads_as_its_default() {
    let row = json!({"kind": "", "target_height": null});
    let row = Node::root(&row);
    let fields = &network::fields::OBSERVATION;
    assert_eq!(row.read(&fields.kind), Ok(network::fields::Kind::Direction));
    assert_eq!(row.read(&fields.target_height), Ok(0.0));
    assert_eq!(row.optional(&fields.target_height), Ok(None));
}

/// Every object in `value` that is declared as a record, by its pointer.
fn collect_records(value: &Value, fields: &[&Spec], pointer: &str, found: &mut Vec<String>) {
    if !value.is_object() {
        return;
    }
    found.push(pointer.into());

    for field in fields {
        let inner = field.pointer(pointer);
        match field.holds {
            Holds::Group(fields) => collect_records(field.of(value), fields, &inner, found),
            Holds::Table(fields) => {
                collect_records(&field.of(value)[0], fields, &format!("{inner}/0"), found)
            }
            _ => {}
        }
    }
}

#[test]
fn a_misspelt_field_is_refused_wherever_it_stands() {
    let mut tried = 0;
    for study in all_examples() {
        let fields = [CommonFields::FIELDS, Tool::of(&study).unwrap().fields()].concat();
        let mut records = Vec::new();
        collect_records(&study, &fields, "", &mut records);

        for record in records {
            let misspelt = with(study.clone(), &format!("{record}/misspelt"), json!(1));
            let error = Session::new(misspelt)
                .err()
                .unwrap_or_else(|| panic!("{record} of {}", study["title"]));
            assert_eq!((error.code, error.path), (Code::UnknownField, record));
            tried += 1;
        }
    }
    assert!(tried > 100, "{tried}");
}

#[test]
fn each_warning_of_a_result_has_its_code_and_its_place() {
    let study = example("network/control");
    let result = solve(&without_trials(study.clone()));
    let diagnostics = result["diagnostics"].as_array().unwrap();

    let messages: Value = diagnostics
        .iter()
        .map(|diagnostic| diagnostic["message"].clone())
        .collect();
    assert_eq!(messages, result["warnings"]);

    let suspect = diagnostics
        .iter()
        .find(|diagnostic| diagnostic["code"] == "suspect_observation")
        .unwrap();
    let row = study.pointer(suspect["path"].as_str().unwrap()).unwrap();
    assert_eq!(
        [&row["kind"], &row["from"], &row["to"]],
        ["distance", "C", "E"]
    );
}
