//! Turns a parsed formula into operations of the model, checking its dimensions on the way.

use super::functions::{FUNCTIONS, Function, is_constant};
use super::operand::Operand;
use crate::diagnostic::{Code, Result, refuse};
use crate::expression::{Expression, Operator, TermKind, fault};
use crate::quantity::{Dimension, Unit};
use crate::uncertainty::model::{Binary, Real, Tape, Traced, Unary};
use std::f64::consts::PI;

/// A quantity with a dimension may be raised only to a power below this.
const LARGEST_EXPONENT: f64 = 1e3;

/// Gives the value of an input or a result, by its name.
type Lookup<'l, 'a> = &'l dyn Fn(&str) -> Option<Operand<'a>>;

/// One formula, on the tape.
#[derive(Clone, Copy)]
pub struct Compiled<'a> {
    pub value: Operand<'a>,
    /// Whether a temperature in °C or °F enters a product or a power, where it counts from absolute
    /// zero.
    pub multiplies_temperature: bool,
}

pub fn compile<'a>(
    expression: &Expression,
    tape: &'a Tape,
    lookup: Lookup<'_, 'a>,
) -> Result<Compiled<'a>> {
    let mut compiler = Compiler {
        tape,
        operands: Vec::new(),
        multiplies_temperature: false,
    };
    for term in &expression.terms {
        let operand = compiler
            .term(&term.kind, lookup)
            .map_err(|error| fault(error.code, term.span, error.message))?;
        compiler.operands.push(operand);
    }

    Ok(Compiled {
        value: compiler.operands[expression.terms.len() - 1],
        multiplies_temperature: compiler.multiplies_temperature,
    })
}

struct Compiler<'a> {
    tape: &'a Tape,
    /// One for each term so far.
    operands: Vec<Operand<'a>>,
    multiplies_temperature: bool,
}

impl<'a> Compiler<'a> {
    fn term(&mut self, term: &TermKind, lookup: Lookup<'_, 'a>) -> Result<Operand<'a>> {
        match term {
            TermKind::Number { value, unit } => {
                Ok(Operand::new(self.tape.constant(unit.to_si(*value)), unit))
            }
            TermKind::Name(name) => match lookup(name) {
                Some(operand) => Ok(operand),
                None if is_constant(name) => Ok(self.plain_constant(PI)),
                None => refuse!(
                    Code::UnknownName,
                    "“{name}” has no value. Add it to the inputs."
                ),
            },
            TermKind::Negation { operand } => Ok(self.operands[*operand].negated()),
            TermKind::Operation {
                operator,
                left,
                right,
            } => self.operation(*operator, self.operands[*left], self.operands[*right]),
            TermKind::Call {
                function,
                arguments,
            } => {
                let arguments: Vec<Operand> =
                    arguments.iter().map(|&term| self.operands[term]).collect();
                // `arcsin` is another name for `asin`.
                self.call(&function.replacen("arc", "a", 1), &arguments)
            }
        }
    }

    fn plain_constant(&self, value: f64) -> Operand<'a> {
        Operand::new(self.tape.constant(value), &Unit::one())
    }

    fn operation(
        &mut self,
        operator: Operator,
        left: Operand<'a>,
        right: Operand<'a>,
    ) -> Result<Operand<'a>> {
        match operator {
            Operator::Add => Ok(Operand {
                number: left.number + right.number,
                dimension: common_dimension(left, right, "add")?,
                offsets: add_offsets(left.offsets, right.offsets),
            }),
            Operator::Subtract => Ok(Operand {
                number: left.number - right.number,
                dimension: common_dimension(left, right, "subtract")?,
                offsets: add_offsets(left.offsets, right.offsets.map(|offsets| -offsets)),
            }),
            Operator::Multiply => Ok(self.product(left, right)),
            Operator::Divide => Ok(self.quotient(left, right)),
            Operator::Power => self.power(left, right),
        }
    }

    fn product(&mut self, left: Operand<'a>, right: Operand<'a>) -> Operand<'a> {
        let offsets = if let Some(factor) = right.as_plain_constant() {
            left.offsets.map(|offsets| offsets * factor)
        } else if let Some(factor) = left.as_plain_constant() {
            right.offsets.map(|offsets| offsets * factor)
        } else {
            self.note_factor(left);
            self.note_factor(right);
            None
        };

        Operand {
            number: left.number * right.number,
            dimension: left.dimension.times(right.dimension),
            offsets,
        }
    }

    fn quotient(&mut self, left: Operand<'a>, right: Operand<'a>) -> Operand<'a> {
        let offsets = if let Some(divisor) = right.as_plain_constant() {
            left.offsets.map(|offsets| offsets * divisor.recip())
        } else {
            self.note_factor(left);
            self.note_factor(right);
            None
        };

        Operand {
            number: left.number / right.number,
            dimension: left.dimension.times(right.dimension.power(-1.0)),
            offsets,
        }
    }

    fn power(&mut self, base: Operand<'a>, exponent: Operand<'a>) -> Result<Operand<'a>> {
        self.note_factor(base);
        if !exponent.dimension.is_none() {
            refuse!(
                Code::WrongUnit,
                "An exponent is a plain number, not {}.",
                exponent.dimension.kind()
            );
        }

        let dimension = match exponent.number.as_constant() {
            _ if base.dimension.is_none() => base.dimension,
            Some(power) if power.abs() < LARGEST_EXPONENT => base.dimension.power(power),
            _ => refuse!(
                Code::WrongUnit,
                "The base is {}, so its exponent must be a small fixed number.",
                base.dimension.kind()
            ),
        };

        let number = base.number.binary(Binary::Power, exponent.number);
        Ok(Operand::without_offset(number, dimension))
    }

    /// Notes that `factor` enters a product or a power in which its offsets can no longer be
    /// counted.
    fn note_factor(&mut self, factor: Operand) {
        self.multiplies_temperature |= factor.is_absolute_temperature();
    }

    fn call(&mut self, name: &str, arguments: &[Operand<'a>]) -> Result<Operand<'a>> {
        match (find_function(name)?, arguments) {
            (Function::Plain(function), &[x]) => call_plain(name, function, x),
            (Function::Sqrt, &[x]) => self.power(x, self.plain_constant(0.5)),
            (Function::Cbrt, &[x]) => {
                let root = x.number.unary(Unary::Cbrt);
                Ok(Operand::without_offset(root, x.dimension.power(1.0 / 3.0)))
            }
            (Function::Abs, &[x]) => {
                let number = x.number.unary(Unary::Abs);
                Ok(Operand { number, ..x })
            }
            (Function::Plain(_) | Function::Sqrt | Function::Cbrt | Function::Abs, _) => refuse!(
                Code::FormulaSyntax,
                "{name} takes one argument. Write decimals with a point."
            ),

            (Function::Pow, &[base, exponent]) => self.power(base, exponent),
            (Function::Atan2, [_, _]) => {
                let angle = combine(arguments, &|y, x| y.binary(Binary::Atan2, x))?;
                Ok(Operand::new(angle.number, &Unit::one()))
            }
            (Function::Hypot, [_, _, ..]) => combine(arguments, &|x, y| (x * x + y * y).sqrt()),
            (Function::Min, [_, _, ..]) => combine(arguments, &|x, y| x.binary(Binary::Min, y)),
            (Function::Max, [_, _, ..]) => combine(arguments, &|x, y| x.binary(Binary::Max, y)),
            (
                Function::Pow | Function::Atan2 | Function::Hypot | Function::Min | Function::Max,
                _,
            ) => refuse!(
                Code::FormulaSyntax,
                "{name} takes two arguments, parted by a comma."
            ),
        }
    }
}

fn find_function(name: &str) -> Result<Function> {
    match Function::named(name) {
        Some(function) => Ok(function),
        None if name == "log" => refuse!(
            Code::UnknownName,
            "“log” could mean either base. Write ln or log10."
        ),
        None => refuse!(
            Code::UnknownName,
            "“{name}” is not a function. For a product write {name}*(…). Functions: {FUNCTIONS}."
        ),
    }
}

fn call_plain<'a>(name: &str, function: Unary, argument: Operand<'a>) -> Result<Operand<'a>> {
    if !argument.dimension.is_none() {
        refuse!(
            Code::WrongUnit,
            "{name} takes a plain number or an angle, not {}. Divide by a unit, as in x/1[m].",
            argument.dimension.kind()
        );
    }

    let number = argument.number.unary(function);
    Ok(Operand::without_offset(number, argument.dimension))
}

/// Joins arguments of one dimension, from left to right.
fn combine<'a>(
    arguments: &[Operand<'a>],
    join: &dyn Fn(Traced<'a>, Traced<'a>) -> Traced<'a>,
) -> Result<Operand<'a>> {
    let mut joined = arguments[0];
    for &next in &arguments[1..] {
        joined.dimension = common_dimension(joined, next, "compare")?;
        joined.number = join(joined.number, next.number);
    }
    Ok(joined)
}

fn add_offsets(left: Option<f64>, right: Option<f64>) -> Option<f64> {
    match (left, right) {
        (Some(left), Some(right)) => Some(left + right),
        _ => left.or(right),
    }
}

/// Zero is the same in every unit, so it goes with anything.
fn common_dimension(left: Operand, right: Operand, verb: &str) -> Result<Dimension> {
    if left.dimension == right.dimension || right.as_plain_constant() == Some(0.0) {
        return Ok(left.dimension);
    }
    if left.as_plain_constant() == Some(0.0) {
        return Ok(right.dimension);
    }
    refuse!(
        Code::WrongUnit,
        "Cannot {verb} {} and {}. Check the inputs' units; a number with a unit is written 2[mm].",
        left.dimension.kind(),
        right.dimension.kind()
    )
}
