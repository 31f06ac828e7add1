//! Turns a parsed formula into operations of the model, checking its dimensions on the way.

use crate::diagnostic::Result;
use crate::expression::{Expression, Span, Term, fault};
use crate::quantity::{Dimension, Unit};
use crate::uncertainty::model::{Binary, Real, Tape, Traced, Unary};

/// Functions of one plain number or angle.
const PLAIN_FUNCTIONS: [(&str, Unary); 16] = [
    ("sin", Unary::Sin),
    ("cos", Unary::Cos),
    ("tan", Unary::Tan),
    ("asin", Unary::Asin),
    ("acos", Unary::Acos),
    ("atan", Unary::Atan),
    ("sinh", Unary::Sinh),
    ("cosh", Unary::Cosh),
    ("tanh", Unary::Tanh),
    ("asinh", Unary::Asinh),
    ("acosh", Unary::Acosh),
    ("atanh", Unary::Atanh),
    ("exp", Unary::Exp),
    ("ln", Unary::Ln),
    ("log10", Unary::Log10),
    ("log2", Unary::Log2),
];

pub const FUNCTIONS: &str = "sqrt cbrt abs exp ln log10 log2 sin cos tan asin acos atan atan2 sinh cosh tanh asinh \
                             acosh atanh hypot min max pow";

/// `pi` is a constant unless an input or a result has that name. Every other name is ordinary.
pub fn is_constant(name: &str) -> bool {
    name == "pi" || name == "π"
}

#[derive(Clone, Copy)]
pub struct Operand<'a> {
    pub number: Traced<'a>,
    pub dimension: Dimension,
    /// How many times the offset of °C or °F is in it: 1 for such a temperature, 0 for a difference of two. `None`
    /// if no such temperature took part.
    pub offsets: Option<f64>,
}

impl<'a> Operand<'a> {
    pub fn new(number: Traced<'a>, unit: &Unit) -> Self {
        Self {
            number,
            dimension: unit.dimension,
            offsets: (unit.offset != 0.0).then_some(1.0),
        }
    }

    fn plain(number: Traced<'a>, dimension: Dimension) -> Self {
        Self {
            number,
            dimension,
            offsets: None,
        }
    }

    /// As in 20 °C + 0.15 °C, which is neither a temperature nor a difference of two.
    pub fn miscounts_zero_point(self) -> bool {
        self.offsets
            .is_some_and(|offsets| offsets.abs().min((offsets - 1.0).abs()) > 1e-9)
    }

    fn is_absolute_temperature(self) -> bool {
        self.offsets.is_some_and(|offsets| offsets.abs() > 1e-9)
    }
}

pub struct Compiler<'a> {
    pub tape: &'a Tape,
    /// Set when a temperature in °C or °F enters a product, where it counts from absolute zero.
    pub used_absolute_temperature: bool,
}

impl<'a> Compiler<'a> {
    pub fn compile(
        &mut self,
        expression: &Expression,
        lookup: &dyn Fn(&str) -> Option<Operand<'a>>,
    ) -> Result<Operand<'a>> {
        let mut done: Vec<Operand<'a>> = Vec::new();
        for (term, span) in &expression.terms {
            let operand = match term {
                Term::Number(value, unit) => {
                    Operand::new(self.tape.constant(unit.to_si(*value)), unit)
                }
                Term::Name(name) => match lookup(name) {
                    Some(operand) => operand,
                    None if is_constant(name) => {
                        Operand::new(self.tape.constant(std::f64::consts::PI), &Unit::one())
                    }
                    None => {
                        return Err(fault(
                            *span,
                            format!("“{name}” has no value. Add it to the inputs."),
                        ));
                    }
                },
                Term::Negate(of) => Operand {
                    number: -done[*of].number,
                    offsets: done[*of].offsets.map(|offsets| -offsets),
                    ..done[*of]
                },
                Term::Operator(operator, left, right) => {
                    self.operator(*operator, done[*left], done[*right], *span)?
                }
                Term::Call(name, arguments) => self.call(
                    name,
                    &arguments.iter().map(|&at| done[at]).collect::<Vec<_>>(),
                    *span,
                )?,
            };
            done.push(operand);
        }
        Ok(done[done.len() - 1])
    }

    fn operator(
        &mut self,
        operator: char,
        left: Operand<'a>,
        right: Operand<'a>,
        span: Span,
    ) -> Result<Operand<'a>> {
        let sign = if matches!(operator, '-' | '/') {
            -1.0
        } else {
            1.0
        };
        if matches!(operator, '+' | '-') {
            let offsets = left
                .offsets
                .or(right.offsets)
                .map(|_| left.offsets.unwrap_or(0.0) + sign * right.offsets.unwrap_or(0.0));
            let number = if operator == '+' {
                left.number + right.number
            } else {
                left.number - right.number
            };
            return Ok(Operand {
                number,
                dimension: common_dimension(
                    left,
                    right,
                    if operator == '+' { "add" } else { "subtract" },
                    span,
                )?,
                offsets,
            });
        } else if operator == '^' {
            return self.power(left, right, span);
        }
        let factor = |operand: Operand| {
            operand
                .number
                .as_constant()
                .filter(|_| operand.dimension.is_none())
        };
        let offsets = match (factor(left), factor(right)) {
            (_, Some(factor)) => left.offsets.map(|offsets| offsets * factor.powf(sign)),
            (Some(factor), _) if operator == '*' => right.offsets.map(|offsets| offsets * factor),
            _ => {
                self.used_absolute_temperature |=
                    left.is_absolute_temperature() || right.is_absolute_temperature();
                None
            }
        };
        let number = if operator == '*' {
            left.number * right.number
        } else {
            left.number / right.number
        };
        Ok(Operand {
            number,
            dimension: left.dimension.times(right.dimension.power(sign)),
            offsets,
        })
    }

    fn power(
        &mut self,
        base: Operand<'a>,
        exponent: Operand<'a>,
        span: Span,
    ) -> Result<Operand<'a>> {
        self.used_absolute_temperature |= base.is_absolute_temperature();
        let dimension = match exponent
            .number
            .as_constant()
            .filter(|power| power.abs() < 1e3)
        {
            _ if !exponent.dimension.is_none() => {
                return Err(fault(
                    span,
                    format!(
                        "An exponent is a plain number, not {}.",
                        exponent.dimension.kind()
                    ),
                ));
            }
            _ if base.dimension.is_none() => base.dimension,
            Some(power) => base.dimension.power(power),
            None => {
                return Err(fault(
                    span,
                    format!(
                        "The base is {}, so its exponent must be a small fixed number.",
                        base.dimension.kind()
                    ),
                ));
            }
        };
        Ok(Operand::plain(
            base.number.binary(Binary::Power, exponent.number),
            dimension,
        ))
    }

    fn call(&mut self, name: &str, arguments: &[Operand<'a>], span: Span) -> Result<Operand<'a>> {
        let name = &name.replacen("arc", "a", 1);
        let plain = PLAIN_FUNCTIONS
            .iter()
            .find(|function| function.0 == name)
            .map(|function| function.1);
        let pairwise = |join: &dyn Fn(Traced<'a>, Traced<'a>) -> Traced<'a>| {
            let next = |sum: Operand<'a>, &next: &Operand<'a>| {
                Ok(Operand {
                    number: join(sum.number, next.number),
                    dimension: common_dimension(sum, next, "compare", span)?,
                    ..sum
                })
            };
            arguments[1..].iter().try_fold(arguments[0], next)
        };
        match (name.as_str(), arguments, plain) {
            (_, &[x], Some(function)) if x.dimension.is_none() => {
                Ok(Operand::plain(x.number.unary(function), x.dimension))
            }
            (_, &[x], Some(_)) => Err(fault(
                span,
                format!(
                    "{name} takes a plain number or an angle, not {}. Divide by a unit, as in x/1[m].",
                    x.dimension.kind()
                ),
            )),
            ("sqrt", &[x], _) => {
                self.power(x, Operand::new(self.tape.constant(0.5), &Unit::one()), span)
            }
            ("cbrt", &[x], _) => Ok(Operand::plain(
                x.number.unary(Unary::Cbrt),
                x.dimension.power(1.0 / 3.0),
            )),
            ("abs", &[x], _) => Ok(Operand {
                number: x.number.unary(Unary::Abs),
                ..x
            }),
            ("pow", &[base, exponent], _) => self.power(base, exponent, span),
            ("atan2", [_, _], _) => Ok(Operand::new(
                pairwise(&|y, x| y.binary(Binary::Atan2, x))?.number,
                &Unit::one(),
            )),
            ("hypot", [_, _, ..], _) => pairwise(&|a, b| (a * a + b * b).sqrt()),
            ("min", [_, _, ..], _) => pairwise(&|a, b| a.binary(Binary::Min, b)),
            ("max", [_, _, ..], _) => pairwise(&|a, b| a.binary(Binary::Max, b)),
            ("log", ..) => Err(fault(
                span,
                "“log” could mean either base. Write ln or log10.",
            )),
            ("pow" | "atan2" | "hypot" | "min" | "max", ..) => Err(fault(
                span,
                format!("{name} takes two arguments, parted by a comma."),
            )),
            _ if FUNCTIONS.split(' ').any(|known| known == name) => Err(fault(
                span,
                format!("{name} takes one argument. Write decimals with a point."),
            )),
            _ => Err(fault(
                span,
                format!(
                    "“{name}” is not a function. For a product write {name}*(…). Functions: {FUNCTIONS}."
                ),
            )),
        }
    }
}

/// Zero is the same in every unit, so it goes with anything.
fn common_dimension(a: Operand, b: Operand, verb: &str, span: Span) -> Result<Dimension> {
    let is_zero =
        |operand: Operand| operand.dimension.is_none() && operand.number.as_constant() == Some(0.0);
    match () {
        () if a.dimension == b.dimension || is_zero(b) => Ok(a.dimension),
        () if is_zero(a) => Ok(b.dimension),
        () => Err(fault(
            span,
            format!(
                "Cannot {verb} {} and {}. Check the inputs' units; a number with a unit is written 2[mm].",
                a.dimension.kind(),
                b.dimension.kind()
            ),
        )),
    }
}
