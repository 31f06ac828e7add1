//! Turns a parsed formula into operations of the model, checking its dimensions on the way.

use super::angles::Angles;
use super::functions::{FUNCTIONS, Function, is_constant};
use super::operand::Operand;
use super::temperatures::Temperatures;
use crate::diagnostic::{Code, Error, Result, Span, refuse};
use crate::expression::{Expression, Operator, Term, TermKind, fault};
use crate::quantity::{Dimension, Unit};
use crate::uncertainty::model::{Binary, Real, Tape, Traced, Unary};
use std::f64::consts::{PI, TAU};

/// A quantity with a dimension may be raised only to a power below this.
const LARGEST_EXPONENT: f64 = 1e3;

/// Gives the value of an input or a result, by its name.
type Lookup<'l, 'a> = &'l dyn Fn(&str) -> Option<Operand<'a>>;

/// One formula, on the tape.
#[derive(Clone)]
pub struct Compiled<'a> {
    pub value: Operand<'a>,
    pub findings: Findings,
}

/// What a formula does that may not be meant.
#[derive(Clone, Default)]
pub struct Findings {
    /// A temperature in °C or °F enters a product or a power, where it counts from absolute zero.
    pub multiplies_temperature: bool,
    /// Kelvins are added to such a temperature as if to convert it.
    pub converts_temperature: bool,
    /// An angle with a unit is multiplied by π under a sine, as if to convert it.
    pub converts_angle: bool,
    /// The arguments of sines, cosines and tangents.
    pub angles: Vec<Span>,
    /// The terms that are taken in radians for want of a unit.
    pub bare_angles: Vec<Span>,
}

pub fn compile<'a>(
    expression: &Expression,
    tape: &'a Tape,
    lookup: Lookup<'_, 'a>,
) -> Result<Compiled<'a>> {
    let mut compiler = Compiler {
        tape,
        operands: Vec::new(),
        findings: Findings::default(),
    };
    for term in &expression.terms {
        let operand = compiler
            .term(term, lookup)
            .map_err(|error| fault(error.code, term.span, error.message))?;
        compiler.operands.push(operand);
    }

    Ok(Compiled {
        value: compiler.operands[expression.terms.len() - 1],
        findings: compiler.findings,
    })
}

struct Compiler<'a> {
    tape: &'a Tape,
    /// One for each term so far.
    operands: Vec<Operand<'a>>,
    findings: Findings,
}

impl<'a> Compiler<'a> {
    fn term(&mut self, term: &Term, lookup: Lookup<'_, 'a>) -> Result<Operand<'a>> {
        match &term.kind {
            TermKind::Number { value, unit } => Ok(placed(self.constant(*value, unit), term.span)),
            TermKind::Name(name) => match lookup(name) {
                Some(operand) => Ok(placed(operand, term.span)),
                None if is_constant(name) => Ok(self.constant(PI, &Unit::one())),
                None => Err(unknown_name(name)),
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
                if Function::named(function).is_some_and(Function::takes_an_angle) {
                    self.note_angle(arguments[0].angles, term.span);
                }
                self.call(function, &arguments)
            }
        }
    }

    fn constant(&self, number: f64, unit: &Unit) -> Operand<'a> {
        let value = unit.to_si(number);
        let mut constant = Operand::new(self.tape.constant(value), unit);
        constant.temperatures = Temperatures::of_value(value, unit);
        if unit.symbol.is_empty() {
            constant.angles = Angles::of_number(value);
        }
        constant
    }

    fn operation(
        &mut self,
        operator: Operator,
        left: Operand<'a>,
        right: Operand<'a>,
    ) -> Result<Operand<'a>> {
        match operator {
            Operator::Add => self.sum(left, right),
            Operator::Subtract => self.difference(left, right),
            Operator::Multiply => Ok(self.product(left, right)),
            Operator::Divide => Ok(self.quotient(left, right)),
            Operator::Power => self.power(left, right),
        }
    }

    fn sum(&mut self, left: Operand<'a>, right: Operand<'a>) -> Result<Operand<'a>> {
        let temperatures = left.temperatures.plus(right.temperatures);
        self.findings.converts_temperature |=
            temperatures.is_converted_twice() && right.number.as_constant().is_some();
        Ok(Operand {
            number: left.number + right.number,
            temperatures,
            ..self.alike(left, right, "add")?
        })
    }

    fn difference(&mut self, left: Operand<'a>, right: Operand<'a>) -> Result<Operand<'a>> {
        let mut difference = self.alike(left, right, "subtract")?;
        difference.number = left.number - right.number;
        difference.temperatures = left.temperatures.plus(right.temperatures.times(-1.0));

        // dBm less dBm is dB.
        if left.dimension.is_level() && left.label == right.label {
            difference.label = None;
        }
        Ok(difference)
    }

    /// The `left` operand, with what is known of the unit that both must share.
    fn alike(&mut self, left: Operand<'a>, right: Operand<'a>, verb: &str) -> Result<Operand<'a>> {
        let dimension = common_dimension(left, right, verb)?;
        if let Some(first) = left.label
            && let Some(second) = right.label
            && first != second
        {
            refuse!(
                Code::WrongUnit,
                "Cannot {verb} levels in {first} and {second}, which have different references. \
                 Give both in one."
            );
        }

        self.note_bare_degrees(left, right);
        self.note_bare_degrees(right, left);
        Ok(Operand {
            dimension,
            angles: left.angles.plus(right.angles),
            label: left.label.or(right.label),
            is_logarithm: left.is_logarithm || right.is_logarithm,
            ..left
        })
    }

    fn product(&mut self, left: Operand<'a>, right: Operand<'a>) -> Operand<'a> {
        let temperatures = if let Some(factor) = right.as_plain_constant() {
            left.temperatures.times(factor)
        } else if let Some(factor) = left.as_plain_constant() {
            right.temperatures.times(factor)
        } else {
            self.note_factor(left);
            self.note_factor(right);
            scaled_temperatures(left, right).plus(scaled_temperatures(right, left))
        };

        Operand {
            number: left.number * right.number,
            dimension: left.dimension.times(right.dimension),
            temperatures,
            angles: left.angles.times(right.angles),
            label: left.label.or(right.label),
            is_logarithm: left.is_logarithm || right.is_logarithm,
        }
    }

    fn quotient(&mut self, left: Operand<'a>, right: Operand<'a>) -> Operand<'a> {
        let temperatures = if let Some(divisor) = right.as_plain_constant() {
            left.temperatures.times(divisor.recip())
        } else {
            self.note_factor(left);
            self.note_factor(right);
            scaled_temperatures(left, right)
        };

        Operand {
            number: left.number / right.number,
            dimension: left.dimension.times(right.dimension.power(-1.0)),
            temperatures,
            angles: left.angles.times(right.angles.power(-1.0)),
            label: left.label.filter(|_| right.label.is_none()),
            ..left
        }
    }

    fn power(&mut self, base: Operand<'a>, exponent: Operand<'a>) -> Result<Operand<'a>> {
        self.note_factor(base);
        if !exponent.is_plain_or_level() {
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
        Ok(Operand {
            angles: base
                .angles
                .power(exponent.number.as_constant().unwrap_or(0.0)),
            ..Operand::computed(number, dimension)
        })
    }

    /// Notes that `factor` enters a product or a power in which its temperatures can no longer
    /// be counted.
    fn note_factor(&mut self, factor: Operand) {
        self.findings.multiplies_temperature |= factor.temperatures.has_zero_point();
    }

    /// Notes the argument of the sine, cosine or tangent at `span`.
    fn note_angle(&mut self, argument: Angles, span: Span) {
        self.findings.angles.push(span);
        self.findings.bare_angles.extend(argument.bare);
        self.findings.converts_angle |= argument.of_units > 0.0 && argument.of_pi > 0.0;
    }

    /// Notes a `number` such as 180 or 360 beside an `angle`.
    fn note_bare_degrees(&mut self, angle: Operand, number: Operand) {
        let is_angle = angle.angles.of_units == 1.0 && angle.angles.of_pi == 0.0;
        if is_angle
            && number
                .as_plain_constant()
                .is_some_and(|size| size.abs() > TAU)
        {
            self.findings.bare_angles.extend(number.angles.bare);
        }
    }

    fn call(&mut self, name: &str, arguments: &[Operand<'a>]) -> Result<Operand<'a>> {
        match (find_function(name)?, arguments) {
            (Function::Plain(function), &[x]) => call_plain(name, function, x),
            (Function::Sqrt, &[x]) => self.power(x, self.constant(0.5, &Unit::one())),
            (Function::Cbrt, &[x]) => {
                let root = x.number.unary(Unary::Cbrt);
                Ok(Operand::computed(root, x.dimension.power(1.0 / 3.0)))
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
                let angle = self.combine(arguments, &|y, x| y.binary(Binary::Atan2, x))?;
                Ok(Operand::new(angle.number, &Unit::known("rad")))
            }
            (Function::Hypot, [_, _, ..]) => {
                self.combine(arguments, &|x, y| (x * x + y * y).sqrt())
            }
            (Function::Min, [_, _, ..]) => {
                self.combine(arguments, &|x, y| x.binary(Binary::Min, y))
            }
            (Function::Max, [_, _, ..]) => {
                self.combine(arguments, &|x, y| x.binary(Binary::Max, y))
            }
            (Function::Mod, [_, _]) => self.combine(arguments, &|x, y| x.binary(Binary::Modulo, y)),
            _ => refuse!(
                Code::FormulaSyntax,
                "{name} takes two arguments, parted by a comma."
            ),
        }
    }

    /// Joins arguments of one dimension, from left to right.
    fn combine(
        &mut self,
        arguments: &[Operand<'a>],
        join: &dyn Fn(Traced<'a>, Traced<'a>) -> Traced<'a>,
    ) -> Result<Operand<'a>> {
        let mut joined = arguments[0];
        for &next in &arguments[1..] {
            joined = self.alike(joined, next, "compare")?;
            joined.number = join(joined.number, next.number);
        }
        Ok(joined)
    }
}

/// What is still known of the temperatures in `operand` when `factor` multiplies or divides it.
fn scaled_temperatures(operand: Operand, factor: Operand) -> Temperatures {
    if operand.dimension.is_temperature() && factor.dimension.is_none() {
        operand.temperatures.scaled()
    } else {
        Temperatures::default()
    }
}

/// The operand of a name or a number that stands at `span`.
fn placed(operand: Operand, span: Span) -> Operand {
    Operand {
        angles: operand.angles.placed(span),
        ..operand
    }
}

fn unknown_name(name: &str) -> Error {
    let remedy = if Function::named(name).is_some() {
        format!("For the function write {name}(…).")
    } else if name.len() > 1 && Unit::parse(name).is_ok() {
        format!("Add it to the inputs, or write a number with this unit as 2[{name}].")
    } else {
        "Add it to the inputs.".into()
    };
    Error::new(
        Code::UnknownName,
        format!("“{name}” has no value. {remedy}"),
    )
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
    let is_exponent = function == Unary::Exp && argument.is_plain_or_level();
    if !argument.dimension.is_none() && !is_exponent {
        refuse!(
            Code::WrongUnit,
            "{name} takes a plain number or an angle, not {}. Divide by a unit, as in x/1[m].",
            argument.dimension.kind()
        );
    }

    let number = argument.number.unary(function);
    if matches!(function, Unary::Asin | Unary::Acos | Unary::Atan) {
        return Ok(Operand::new(number, &Unit::known("rad")));
    }
    Ok(Operand {
        is_logarithm: function == Unary::Log10,
        ..Operand::computed(number, Dimension::default())
    })
}

fn common_dimension(left: Operand, right: Operand, verb: &str) -> Result<Dimension> {
    if left.dimension == right.dimension || goes_with(right, left.dimension) {
        return Ok(left.dimension);
    }
    if goes_with(left, right.dimension) {
        return Ok(right.dimension);
    }

    refuse!(
        Code::WrongUnit,
        "Cannot {verb} {} and {}. Check the inputs' units; a number with a unit is written 2[mm].",
        left.dimension.kind(),
        right.dimension.kind()
    )
}

/// Zero is the same in every unit, so it goes with anything. A logarithm goes with a level.
fn goes_with(operand: Operand, dimension: Dimension) -> bool {
    operand.as_plain_constant() == Some(0.0) || (dimension.is_level() && operand.could_be_level())
}
