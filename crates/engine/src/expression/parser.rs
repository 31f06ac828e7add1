//! The parser of formulas. It has one method for each rule, which gives the index of the term that
//! it read.
//!
//! ```text
//! formula = [ name "=" ] sum
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed | power }      a bare power starts with a name or "("
//! signed  = ("+" | "-") signed | power
//! power   = atom [ superscripts | ("^" | "**") signed ]
//! atom    = number [ unit ] | name | name "(" sum { "," sum } ")" | "(" sum ")"
//! unit    = "°" | "°C" | "°F" | "[" symbol "]"
//! ```

use super::term::{Expression, Operator, Term, TermKind, fault};
use crate::diagnostic::{Code, Error, Result, Span, refuse};
use crate::quantity::{Unit, number};

/// The parser recurses, so this keeps it within the stack.
pub const DEEPEST_NESTING: usize = 200;
const MOST_CHARACTERS: usize = 10_000;

impl Expression {
    /// Reads a formula, passing over any `name =` before it. An error marks the characters at
    /// fault.
    ///
    /// ```
    /// use sigmafix_engine::diagnostic::{Code, Span};
    /// use sigmafix_engine::expression::Expression;
    ///
    /// let height = Expression::parse("s*cos(z) + 1.55[m]")?;
    /// let names: Vec<&str> = height.names().map(|(name, _)| name).collect();
    /// assert_eq!(names, ["s", "z"]);
    ///
    /// let unclosed = Expression::parse("s*cos(z").unwrap_err();
    /// assert_eq!(unclosed.code, Code::FormulaSyntax);
    /// assert_eq!(unclosed.span, Some(Span { start: 5, end: 6 }));
    /// # Ok::<(), sigmafix_engine::diagnostic::Error>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self> {
        let mut parser = Parser {
            text: text.chars().map(to_ascii_operator).collect(),
            position: 0,
            depth: 0,
            terms: Vec::new(),
        };
        if parser.text.len() > MOST_CHARACTERS {
            refuse!(
                Code::LimitExceeded,
                "A formula may have 10 000 characters. Split it into several that use each other."
            );
        }

        parser.skip_left_side();
        parser.sum()?;
        if let Some(left_over) = parser.peek() {
            return Err(parser.unexpected(left_over));
        }
        Ok(Self {
            terms: parser.terms,
        })
    }
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(continues_name)
}

fn continues_name(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_' || ('₀'..='₉').contains(&c)
}

/// Whether a factor that starts so needs no sign before it. A number does: 1 000 is no product.
fn starts_factor(c: char) -> bool {
    c.is_alphabetic() || c == '('
}

fn is_raised(c: char) -> bool {
    number::from_superscript(c) != c
}

fn to_ascii_operator(c: char) -> char {
    match c {
        '·' | '×' | '⋅' => '*',
        '÷' => '/',
        _ if number::MINUS_SIGNS.contains(&c) => '-',
        _ => c,
    }
}

struct Parser {
    text: Vec<char>,
    /// Of the next character to read.
    position: usize,
    depth: usize,
    terms: Vec<Term>,
}

// The rules.
impl Parser {
    fn skip_left_side(&mut self) {
        self.skip_spaces();
        let name = self.take_while(continues_name);
        if !is_name(&name) || self.take("=").is_none() {
            self.position = 0;
        }
    }

    fn sum(&mut self) -> Result<usize> {
        let mut left = self.product()?;
        loop {
            let operator = match self.take("+-") {
                Some('+') => Operator::Add,
                Some(_) => Operator::Subtract,
                None => return Ok(left),
            };
            let right = self.product()?;
            left = self.join(operator, left, right);
        }
    }

    fn product(&mut self) -> Result<usize> {
        let mut left = self.signed()?;
        let mut operator = Operator::Multiply;
        loop {
            operator = match self.take("*/") {
                Some('*') => Operator::Multiply,
                Some(_) => Operator::Divide,
                None if !self.peek().is_some_and(starts_factor) => return Ok(left),
                None if operator == Operator::Multiply => operator,
                None => {
                    let message = "This could be above or below the line: a/2b is read both \
                                   ways. Write a/(2b) or (a/2)*b.";
                    return Err(fault(Code::FormulaSyntax, self.next_character(), message));
                }
            };
            let right = self.signed()?;
            left = self.join(operator, left, right);
        }
    }

    /// Every kind of nesting passes through here, so this is where depth is counted.
    fn signed(&mut self) -> Result<usize> {
        if self.depth > DEEPEST_NESTING {
            let message =
                format!("A formula may nest {DEEPEST_NESTING} deep. Split it into several.");
            return Err(fault(Code::LimitExceeded, self.last_character(), message));
        }

        self.depth += 1;
        let term = match self.take("+-") {
            Some('-') => self.negation()?,
            Some(_) => self.signed()?,
            None => self.power()?,
        };
        self.depth -= 1;
        Ok(term)
    }

    /// What follows a minus sign.
    fn negation(&mut self) -> Result<usize> {
        let start = self.last_character().start;
        let operand = self.signed()?;
        let end = self.terms[operand].span.end;
        Ok(self.push(TermKind::Negation { operand }, Span { start, end }))
    }

    fn power(&mut self) -> Result<usize> {
        let base = self.atom()?;

        let exponent = if self.peek().is_some_and(is_raised) {
            self.superscript()?
        } else if self.take("^").is_some() {
            self.signed()?
        } else if self.rest().starts_with(&['*', '*']) {
            self.position += 2;
            self.signed()?
        } else {
            return Ok(base);
        };
        Ok(self.join(Operator::Power, base, exponent))
    }

    fn superscript(&mut self) -> Result<usize> {
        let start = self.position;
        let raised = self.take_while(is_raised);
        let digits: String = raised.chars().map(number::from_superscript).collect();
        let Ok(value) = number::parse(&digits) else {
            let message = format!("“{raised}” is not an exponent.");
            return Err(fault(Code::NotANumber, self.since(start), message));
        };

        let unit = Unit::one();
        Ok(self.push(TermKind::Number { value, unit }, self.since(start)))
    }

    fn atom(&mut self) -> Result<usize> {
        match self.peek() {
            Some('(') => self.bracketed(),
            Some('0'..='9' | '.') => self.quantity(),
            Some(c) if c.is_alphabetic() => self.name_or_call(),
            Some(c) => {
                let message = format!("A number, a name or “(” is needed in place of “{c}”.");
                Err(fault(Code::FormulaSyntax, self.next_character(), message))
            }
            None => {
                let message = "The formula ends where a number or a name is needed.";
                Err(fault(Code::FormulaSyntax, self.last_character(), message))
            }
        }
    }

    fn bracketed(&mut self) -> Result<usize> {
        let opening = self.next_character();
        self.position += 1;
        let inner = self.sum()?;
        self.close(opening)?;

        self.terms[inner].span = self.since(opening.start);
        Ok(inner)
    }

    fn name_or_call(&mut self) -> Result<usize> {
        let start = self.position;
        let name = self.take_while(continues_name);
        let name_span = self.since(start);
        if self.take("(").is_none() {
            return Ok(self.push(TermKind::Name(name), name_span));
        }

        let opening = self.last_character();
        let mut arguments = vec![self.sum()?];
        while self.take(",").is_some() {
            arguments.push(self.sum()?);
        }
        self.close(opening)?;

        let call = TermKind::Call {
            function: name,
            arguments,
        };
        Ok(self.push(call, self.since(start)))
    }

    /// A number, with or without a unit.
    fn quantity(&mut self) -> Result<usize> {
        let start = self.position;
        let value = self.number()?;
        let number_span = self.since(start);

        let Some(unit) = self.unit()? else {
            let unit = Unit::one();
            return Ok(self.push(TermKind::Number { value, unit }, number_span));
        };
        Ok(self.push(TermKind::Number { value, unit }, self.since(start)))
    }

    fn number(&mut self) -> Result<f64> {
        let start = self.position;
        let mut digits = self.take_while(|c| c.is_ascii_digit() || c == '.');

        if let ['e' | 'E', '+' | '-', '0'..='9', ..] | ['e' | 'E', '0'..='9', ..] = self.rest() {
            digits.extend(&self.rest()[..2]);
            self.position += 2;
            digits += &self.take_while(|c| c.is_ascii_digit());
        }

        match digits.parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(value),
            _ => {
                let message = format!("“{digits}” is not a number.");
                Err(fault(Code::NotANumber, self.since(start), message))
            }
        }
    }

    fn unit(&mut self) -> Result<Option<Unit>> {
        let start = self.position;
        let symbol = match self.take("°[") {
            None => return Ok(None),
            Some('°') => self.degree_symbol(),
            Some(_) => {
                let symbol = self.take_while(|c| c != ']');
                if self.take("]").is_none() {
                    let message = "This unit lacks its closing “]”.";
                    return Err(fault(Code::FormulaSyntax, self.since(start), message));
                }
                symbol
            }
        };

        match Unit::parse(&symbol) {
            Ok(unit) => Ok(Some(unit)),
            Err(error) => Err(fault(error.code, self.since(start), error.message)),
        }
    }

    /// What a degree sign starts: 20 °C is a temperature, and not an angle times C.
    fn degree_symbol(&mut self) -> String {
        let after_sign = self.position;
        self.skip_spaces();
        let scale = self.take_while(continues_name);
        if scale == "C" || scale == "F" {
            return format!("°{scale}");
        }

        self.position = after_sign;
        "°".into()
    }

    /// Takes the bracket that matches the `opening` one.
    fn close(&mut self, opening: Span) -> Result<()> {
        match self.peek() {
            Some(')') => {
                self.position += 1;
                Ok(())
            }
            Some(other) => Err(self.unexpected(other)),
            None => {
                let message = "This bracket is never closed.";
                Err(fault(Code::FormulaSyntax, opening, message))
            }
        }
    }

    /// The error for the next character, which stands where an operator should.
    fn unexpected(&self, next: char) -> Error {
        let message = match next {
            ')' => "This bracket was never opened.".into(),
            ',' => "In a formula, write decimals with a point.".into(),
            '=' => "Only the result's name may stand before “=”.".into(),
            _ if next.is_alphanumeric() => String::from(
                "An operator is missing here. Write x*2 for a product, and a number with no \
                 spaces in it.",
            ),
            _ => format!("“{next}” is not an operator. Use + − * / and ^."),
        };
        fault(Code::FormulaSyntax, self.next_character(), message)
    }
}

// Reading characters, and keeping terms.
impl Parser {
    fn rest(&self) -> &[char] {
        &self.text[self.position..]
    }

    fn skip_spaces(&mut self) {
        self.take_while(char::is_whitespace);
    }

    /// The next character that is not a space.
    fn peek(&mut self) -> Option<char> {
        self.skip_spaces();
        self.rest().first().copied()
    }

    /// Takes that character if it is one of the `choices`.
    fn take(&mut self, choices: &str) -> Option<char> {
        let found = self.peek().filter(|&c| choices.contains(c))?;
        self.position += 1;
        Some(found)
    }

    fn take_while(&mut self, is_wanted: fn(char) -> bool) -> String {
        let taken: String = self.rest().iter().take_while(|&&c| is_wanted(c)).collect();
        self.position += taken.chars().count();
        taken
    }

    /// What has been read from `start` on.
    fn since(&self, start: usize) -> Span {
        Span {
            start,
            end: self.position,
        }
    }

    fn last_character(&self) -> Span {
        self.since(self.position.saturating_sub(1))
    }

    fn next_character(&self) -> Span {
        Span {
            start: self.position,
            end: self.position + 1,
        }
    }

    fn push(&mut self, kind: TermKind, span: Span) -> usize {
        self.terms.push(Term { kind, span });
        self.terms.len() - 1
    }

    fn join(&mut self, operator: Operator, left: usize, right: usize) -> usize {
        let span = Span {
            start: self.terms[left].span.start,
            end: self.terms[right].span.end,
        };
        let operation = TermKind::Operation {
            operator,
            left,
            right,
        };
        self.push(operation, span)
    }
}
