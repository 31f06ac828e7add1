//! The parser of formulas.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed }
//! signed  = ("+" | "-") signed | power
//! power   = atom [ "²" | "³" | ("^" | "**") signed ]
//! atom    = number [ "°" | "[" unit "]" ] | name | name "(" sum { "," sum } ")" | "(" sum ")"
//! ```

mod mathml;

pub use mathml::{escape, typeset_equation};

use crate::diagnostic::{Code, Error, Result};
use crate::quantity::{Unit, number};

pub const DEEPEST_NESTING: usize = 200;
const LONGEST: usize = 10_000;

/// Operands are indices of earlier terms, so a formula is walked with a loop and no depth can overflow the stack.
#[derive(Clone, Debug)]
pub enum Term {
    Number(f64, Unit),
    Name(String),
    Negate(usize),
    /// One of `+ - * / ^`.
    Operator(char, usize, usize),
    Call(String, Vec<usize>),
}

/// First and one-past-last character.
pub type Span = (usize, usize);

/// The terms of a formula; the last is the whole.
#[derive(Clone, Debug)]
pub struct Expression {
    pub terms: Vec<(Term, Span)>,
}

pub fn fault(span: Span, message: impl Into<String>) -> Error {
    Error {
        span: Some(crate::diagnostic::Span {
            start: span.0,
            end: span.1,
        }),
        ..Error::new(Code::Unsorted, message)
    }
}

fn continues_name(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_' || ('₀'..='₉').contains(&c)
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(continues_name)
}

impl Expression {
    pub fn parse(text: &str) -> Result<Self> {
        let normal = |c: char| match c {
            '·' | '×' | '⋅' => '*',
            '÷' => '/',
            _ if number::MINUS_SIGNS.contains(&c) => '-',
            _ => c,
        };
        let mut parser = Parser {
            text: text.chars().map(normal).collect(),
            at: 0,
            depth: 0,
            terms: Vec::new(),
        };
        if parser.text.len() > LONGEST {
            return Err(Error::new(
                Code::Unsorted,
                "A formula may have 10 000 characters. Split it into several that use each other.",
            ));
        }
        parser.sum()?;
        match parser.peek() {
            None => Ok(Self {
                terms: parser.terms,
            }),
            Some(_) => Err(parser.unexpected()),
        }
    }

    /// Each name, in order of appearance and with repeats.
    pub fn names(&self) -> impl Iterator<Item = (&str, Span)> {
        self.terms.iter().filter_map(|(term, span)| {
            if let Term::Name(name) = term {
                Some((name.as_str(), *span))
            } else {
                None
            }
        })
    }
}

struct Parser {
    text: Vec<char>,
    at: usize,
    depth: usize,
    terms: Vec<(Term, Span)>,
}

impl Parser {
    fn peek(&mut self) -> Option<char> {
        self.take_while(char::is_whitespace);
        self.text.get(self.at).copied()
    }

    fn take(&mut self, choices: &str) -> Option<char> {
        let found = self.peek().filter(|&c| choices.contains(c))?;
        self.at += 1;
        Some(found)
    }

    fn take_while(&mut self, wanted: fn(char) -> bool) -> String {
        let taken: String = self.text[self.at..]
            .iter()
            .take_while(|&&c| wanted(c))
            .collect();
        self.at += taken.chars().count();
        taken
    }

    fn push(&mut self, term: Term, span: Span) -> usize {
        self.terms.push((term, span));
        self.terms.len() - 1
    }

    fn join(&mut self, operator: char, left: usize, right: usize) -> usize {
        self.push(
            Term::Operator(operator, left, right),
            (self.terms[left].1.0, self.terms[right].1.1),
        )
    }

    fn sum(&mut self) -> Result<usize> {
        let mut left = self.product()?;
        while let Some(operator) = self.take("+-") {
            let right = self.product()?;
            left = self.join(operator, left, right);
        }
        Ok(left)
    }

    fn product(&mut self) -> Result<usize> {
        let mut left = self.signed()?;
        while let Some(operator) = self.take("*/") {
            let right = self.signed()?;
            left = self.join(operator, left, right);
        }
        Ok(left)
    }

    fn signed(&mut self) -> Result<usize> {
        if self.depth > DEEPEST_NESTING {
            let message =
                format!("A formula may nest {DEEPEST_NESTING} deep. Split it into several.");
            return Err(fault((self.at.saturating_sub(1), self.at), message));
        }
        self.depth += 1;
        let term = match self.take("+-") {
            Some('-') => {
                let (start, operand) = (self.at - 1, self.signed()?);
                self.push(Term::Negate(operand), (start, self.terms[operand].1.1))
            }
            Some(_) => self.signed()?,
            None => self.power()?,
        };
        self.depth -= 1;
        Ok(term)
    }

    fn power(&mut self) -> Result<usize> {
        let base = self.atom()?;
        let exponent = if let Some(digit) = self.take("²³") {
            self.push(
                Term::Number(if digit == '²' { 2.0 } else { 3.0 }, Unit::one()),
                (self.at - 1, self.at),
            )
        } else if self.take("^").is_some() {
            self.signed()?
        } else if self.text[self.at..].starts_with(&['*', '*']) {
            self.at += 2;
            self.signed()?
        } else {
            return Ok(base);
        };
        Ok(self.join('^', base, exponent))
    }

    fn atom(&mut self) -> Result<usize> {
        let (next, start) = (self.peek(), self.at);
        match next {
            Some('(') => {
                self.at += 1;
                let inner = self.sum()?;
                self.close(start)?;
                self.terms[inner].1 = (start, self.at);
                Ok(inner)
            }
            Some('0'..='9' | '.') => self.number(),
            Some(c) if c.is_alphabetic() => self.name_or_call(),
            Some(c) => Err(fault(
                (start, start + 1),
                format!("A number, a name or “(” is needed in place of “{c}”."),
            )),
            None => Err(fault(
                (start.saturating_sub(1), start),
                "The formula ends where a number or a name is needed.",
            )),
        }
    }

    fn name_or_call(&mut self) -> Result<usize> {
        let (start, name, end) = (self.at, self.take_while(continues_name), self.at);
        if self.take("(").is_none() {
            return Ok(self.push(Term::Name(name), (start, end)));
        }
        let (opening, mut arguments) = (self.at - 1, vec![self.sum()?]);
        while self.take(",").is_some() {
            arguments.push(self.sum()?);
        }
        self.close(opening)?;
        Ok(self.push(Term::Call(name, arguments), (start, self.at)))
    }

    fn number(&mut self) -> Result<usize> {
        let (start, mut digits) = (self.at, self.take_while(|c| c.is_ascii_digit() || c == '.'));
        if let ['e' | 'E', '+' | '-', '0'..='9', ..] | ['e' | 'E', '0'..='9', ..] =
            self.text[self.at..]
        {
            digits.extend(&self.text[self.at..self.at + 2]);
            self.at += 2;
            digits += &self.take_while(|c| c.is_ascii_digit());
        }
        let mut end = self.at;
        let value = digits.parse().ok().filter(|value: &f64| value.is_finite());
        let value =
            value.ok_or_else(|| fault((start, end), format!("“{digits}” is not a number.")))?;
        let mut unit = Unit::one();
        if let Some(mark) = self.take("°[") {
            let symbol = if mark == '°' {
                "°".into()
            } else {
                self.take_while(|c| c != ']')
            };
            if mark == '[' && self.take("]").is_none() {
                return Err(fault((end, self.at), "This unit lacks its closing “]”."));
            }
            unit = Unit::parse(&symbol).map_err(|error| fault((end, self.at), error.message))?;
            end = self.at;
        }
        Ok(self.push(Term::Number(value, unit), (start, end)))
    }

    fn close(&mut self, opening: usize) -> Result<()> {
        match (self.take(")"), self.peek()) {
            (Some(_), _) => Ok(()),
            (None, None) => Err(fault(
                (opening, opening + 1),
                "This bracket is never closed.",
            )),
            (None, Some(_)) => Err(self.unexpected()),
        }
    }

    fn unexpected(&self) -> Error {
        let message = match self.text[self.at] {
            ')' => "This bracket was never opened.".into(),
            ',' => "In a formula, write decimals with a point.".into(),
            '=' => "Write only the right-hand side; the name has its own field.".into(),
            c if c.is_alphanumeric() || c == '(' => {
                "An operator is missing here. Write 2*x for a product, and 2[mm] for a number with a unit.".into()
            }
            c => format!("“{c}” is not an operator. Use + − * / and ^."),
        };
        fault((self.at, self.at + 1), message)
    }
}
