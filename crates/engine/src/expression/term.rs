//! A formula once it is parsed.

use crate::diagnostic::{Code, Error, Span};
use crate::quantity::Unit;

/// The terms of a formula; the last is the whole.
#[derive(Clone, Debug)]
pub struct Expression {
    pub terms: Vec<Term>,
}

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    /// Where it stands in the formula.
    pub span: Span,
}

/// Operands are indices of earlier terms, so a formula is walked with a loop and no depth can
/// overflow the stack.
#[derive(Clone, Debug)]
pub enum TermKind {
    Number {
        value: f64,
        unit: Unit,
    },
    Name(String),
    Negation {
        operand: usize,
    },
    Operation {
        operator: Operator,
        left: usize,
        right: usize,
    },
    Call {
        function: String,
        arguments: Vec<usize>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

impl Expression {
    /// Each name, in order of appearance and with repeats. Those of functions are not among them.
    pub fn names(&self) -> impl Iterator<Item = (&str, Span)> {
        self.terms
            .iter()
            .filter_map(|term| Some((term.name()?, term.span)))
    }

    pub fn uses(&self, name: &str) -> bool {
        self.terms.iter().any(|term| term.name() == Some(name))
    }
}

impl Term {
    /// `None` if it is anything but a name.
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            TermKind::Name(name) => Some(name),
            _ => None,
        }
    }
}

/// An error in these characters of a formula.
pub fn fault(code: Code, span: Span, message: impl Into<String>) -> Error {
    Error {
        span: Some(span),
        ..Error::new(code, message)
    }
}
