//! Keeps the list of inputs in step with the names in the formulas.

use crate::form::{items, record, set_field};
use serde_json::Value;
use sigmafix_engine::expression::Expression;
use sigmafix_engine::study::edit::{as_text, is_blank};
use sigmafix_engine::tools::formula::fields::{INPUT, OUTPUT, STUDY};
use sigmafix_engine::tools::formula::{coefficient_names, is_constant};

/// The names that the formulas use, and that no formula and no fit defines; `None` while one is
/// half typed.
pub fn needed(study: &Value) -> Option<Vec<String>> {
    let outputs = STUDY.outputs.of(study).as_array()?;

    let fits = items(STUDY.fits.of(study));
    let coefficients: Vec<String> = fits.iter().flat_map(coefficient_names).collect();

    let mut names: Vec<String> = Vec::new();
    for output in outputs {
        let formula = OUTPUT.formula.of(output);
        if is_blank(formula) {
            continue;
        }
        for (name, _) in Expression::parse(&as_text(formula)).ok()?.names() {
            if !names.iter().chain(&coefficients).any(|known| known == name)
                && !defines(outputs, name)
            {
                names.push(name.into());
            }
        }
    }
    Some(names)
}

fn defines(outputs: &[Value], name: &str) -> bool {
    outputs
        .iter()
        .any(|output| as_text(OUTPUT.name.of(output)).trim() == name)
}

/// Adds an input for each new name. One that is no longer used goes only if nothing was entered for
/// it.
pub fn follow_formulas(study: &mut Value) {
    let Some(needed) = needed(study) else {
        return;
    };
    if STUDY.inputs.of(study).is_null() {
        set_field(study, &STUDY.inputs, Value::Array(Vec::new()));
    }
    let Some(Value::Array(inputs)) = study.get_mut(STUDY.inputs.name) else {
        return;
    };

    inputs.retain(|input| needed.contains(&as_text(INPUT.name.of(input))) || !is_untouched(input));

    for name in needed {
        let is_listed = inputs.iter().any(|input| *INPUT.name.of(input) == name);
        if !is_listed && !is_constant(&name) {
            inputs.push(record(&[
                (&INPUT.name, name.into()),
                (&INPUT.value, "".into()),
            ]));
        }
    }
}

/// Whether it has nothing but a name.
fn is_untouched(input: &Value) -> bool {
    input.as_object().is_some_and(|fields| {
        fields
            .iter()
            .all(|(field, value)| field == INPUT.name.name || is_blank(value))
    })
}
