//! Keeps the list of inputs in step with the names in the formulas.

use serde_json::{Value, json};
use sigmafix_engine::expression::Expression;
use sigmafix_engine::study::edit::{as_text, is_blank};
use sigmafix_engine::tools::formula::is_constant;

/// The names that the formulas use and do not define; `None` while one is half typed.
pub fn needed(study: &Value) -> Option<Vec<String>> {
    let (outputs, mut names) = (study["outputs"].as_array()?, Vec::<String>::new());
    for formula in outputs
        .iter()
        .map(|output| &output["formula"])
        .filter(|formula| !is_blank(formula))
    {
        for (name, _) in Expression::parse(&as_text(formula)).ok()?.names() {
            if !names.iter().any(|known| known == name)
                && !outputs
                    .iter()
                    .any(|output| as_text(&output["name"]).trim() == name)
            {
                names.push(name.into());
            }
        }
    }
    Some(names)
}

/// Adds an input for each new name. One that is no longer used goes only if nothing was entered for it.
pub fn follow_formulas(study: &mut Value) {
    let Some(needed) = needed(study) else { return };
    if study["inputs"].is_null() {
        study["inputs"] = json!([]);
    }
    let Some(inputs) = study["inputs"].as_array_mut() else {
        return;
    };
    let untouched = |input: &Value| {
        input.as_object().is_some_and(|fields| {
            fields
                .iter()
                .all(|(field, value)| field == "name" || is_blank(value))
        })
    };
    inputs.retain(|input| needed.contains(&as_text(&input["name"])) || !untouched(input));
    for name in needed.iter().filter(|name| !is_constant(name)) {
        if !inputs.iter().any(|input| input["name"] == **name) {
            inputs.push(json!({"name": name, "value": ""}));
        }
    }
}
