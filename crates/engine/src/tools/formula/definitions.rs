//! The named formulas of a study, which may use each other in any order.

use super::compile::{Compiled, compile};
use super::fields::{OUTPUT, STUDY};
use super::operand::Operand;
use crate::diagnostic::{Code, Error, Result, name_list};
use crate::expression::{Expression, is_name};
use crate::study::{Names, Node};
use crate::uncertainty::model::Tape;

const MOST_OUTPUTS: usize = 50;

pub struct Definitions<'a> {
    /// Of the results, in the order of `list`.
    pub names: Names,
    pub list: Vec<Definition<'a>>,
}

pub struct Definition<'a> {
    pub row: Node<'a>,
    pub expression: Expression,
}

impl<'a> Definitions<'a> {
    pub fn read(study: &Node<'a>) -> Result<Self> {
        let rows = study.table(&STUDY.outputs)?;
        if !(1..=MOST_OUTPUTS).contains(&rows.len()) {
            let code = if rows.is_empty() {
                Code::TooFew
            } else {
                Code::LimitExceeded
            };
            let message = "Give from 1 to 50 formulas, each with a name.";
            return Err(study.at(&STUDY.outputs).error(code, message));
        }

        let mut names = Names::default();
        let mut list = Vec::new();
        for row in rows {
            declare_name(&mut names, &row.at(&OUTPUT.name))?;
            let parsed = Expression::parse(&row.read(&OUTPUT.formula)?);
            let expression = row.at(&OUTPUT.formula).placed(parsed)?;
            list.push(Definition { row, expression });
        }
        Ok(Self { names, list })
    }

    /// Whether any formula has this name in it.
    pub fn uses(&self, name: &str) -> bool {
        self.list
            .iter()
            .any(|definition| definition.expression.uses(name))
    }

    /// Compiles each formula once those that it uses are done. `input` gives the value of an input
    /// by its name.
    pub fn compile<'t>(
        &self,
        tape: &'t Tape,
        input: &dyn Fn(&str) -> Option<Operand<'t>>,
    ) -> Result<Vec<Compiled<'t>>> {
        let mut done: Vec<Option<Compiled>> = vec![None; self.list.len()];
        for _ in 0..self.list.len() {
            let next = (0..self.list.len())
                .find(|&index| self.is_ready(index, &done))
                .ok_or_else(|| self.circle_error(&done))?;

            let Definition { row, expression } = &self.list[next];
            let compiled = compile(expression, tape, &|name| match self.names.find(name) {
                Some(result) => Some(done[result].as_ref()?.value),
                None => input(name),
            });
            done[next] = Some(row.at(&OUTPUT.formula).placed(compiled)?);
        }
        Ok(done.into_iter().flatten().collect())
    }

    /// Whether a formula is still to be compiled, and waits for no other.
    fn is_ready(&self, index: usize, done: &[Option<Compiled>]) -> bool {
        let names = self.list[index].expression.names();
        let mut results_used = names.filter_map(|(name, _)| self.names.find(name));
        done[index].is_none() && results_used.all(|result| done[result].is_some())
    }

    /// For when every formula that is left waits for another.
    fn circle_error(&self, done: &[Option<Compiled>]) -> Error {
        let stuck: Vec<&str> = (0..done.len())
            .filter(|&index| done[index].is_none())
            .map(|index| self.names.list[index].as_str())
            .collect();
        let message = format!(
            "A result cannot be defined through itself, as happens with {}.",
            name_list(&stuck)
        );

        let first = done.iter().position(Option::is_none).unwrap_or(0);
        let formula = self.list[first].row.at(&OUTPUT.formula);
        formula.error(Code::CircularFormula, message)
    }
}

/// Adds the name in `node`, which must be new, and one that a formula can use.
pub fn declare_name(names: &mut Names, node: &Node) -> Result<()> {
    if !is_name(&node.text()?) {
        return Err(node.error(
            Code::InvalidName,
            "A name starts with a letter, and has only letters, digits and underscores.",
        ));
    }
    names.declare(node)?;
    Ok(())
}
