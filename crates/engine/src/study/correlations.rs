//! Stated correlations between inputs.

use super::field::{Field, List, Spec, Table, field};
use super::names::Names;
use super::node::Node;
use crate::diagnostic::{Code, Result};
use crate::fields;
use crate::uncertainty::input::{Inputs, StatedCorrelation};

pub const CORRELATIONS: Spec = field("Correlations")
    .help("Between pairs of inputs, named as in the budget.")
    .example("a,b,0.5");

const PAIR: [Spec; 2] = [
    field("Input")
        .as_text()
        .aliases("first a")
        .named("between/0"),
    field("Other input")
        .as_text()
        .aliases("second b")
        .named("between/1"),
];

fields! {
    pub static CORRELATION: CorrelationFields {
        /// The names of two inputs.
        between: List = field("Between").parts(&PAIR),
        /// Their correlation coefficient.
        r: f64 = field("r").within(-1.0, 1.0).aliases("correlation coefficient"),
    }
}

/// Applies the correlations in the study's `table` to `inputs`.
pub fn read_correlations(
    study: &Node,
    table: &Field<Table<CorrelationFields>>,
    inputs: &mut Inputs,
) -> Result<()> {
    if !study.has(table) {
        return Ok(());
    }

    // Where inputs share a name, it means the first.
    let mut names = Names::default();
    let mut input_of_name = Vec::new();
    for (index, input) in inputs.list.iter().enumerate() {
        if names.find_or_add(&input.name) == input_of_name.len() {
            input_of_name.push(index);
        }
    }

    let mut stated: Vec<StatedCorrelation> = Vec::new();
    for row in study.table(table)? {
        let between = row.at(&CORRELATION.between);
        if !between.item(2).is_blank() {
            return Err(between.error(Code::WrongType, "A correlation is between two inputs."));
        }

        let first = input_of_name[names.resolve(&between.item(0), "inputs")?];
        let second = input_of_name[names.resolve(&between.item(1), "inputs")?];
        let pair = [first.min(second), first.max(second)];
        if first == second || stated.iter().any(|earlier| earlier.between == pair) {
            let message = "A correlation is stated once, between two different inputs.";
            return Err(between.item(1).error(Code::DuplicateName, message));
        }

        let r = row.read(&CORRELATION.r)?;
        stated.push(StatedCorrelation { between: pair, r });
    }
    study.at(table).placed(inputs.correlate(&stated))
}
