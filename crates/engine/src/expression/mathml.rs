//! Typesets formulas as MathML.

use super::term::{Expression, Operator, TermKind};
use crate::quantity::{Unit, rounding};

/// Each name, followed by its letter.
const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ kappa κ \
                     lambda λ mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ phi φ chi χ psi ψ omega ω \
                     Gamma Γ Delta Δ Theta Θ Lambda Λ Sigma Σ Phi Φ Psi Ψ Omega Ω";

/// Makes text safe inside markup.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// `left = right = …` as one `<math>` element; `None` if a side does not parse.
pub fn typeset_equation(equation: &str) -> Option<String> {
    let mut sides = Vec::new();
    for side in equation.split('=') {
        sides.push(typeset(&Expression::parse(side).ok()?));
    }

    let row = sides.join("<mo>=</mo>");
    Some(format!("<math display=\"block\"><mrow>{row}</mrow></math>"))
}

fn typeset(expression: &Expression) -> String {
    let mut typesetter = Typesetter { pieces: Vec::new() };
    for term in &expression.terms {
        let piece = typesetter.piece(&term.kind);
        typesetter.pieces.push(piece);
    }

    let whole = typesetter.take(expression.terms.len() - 1, Binding::Sum);
    format!("<mrow>{whole}</mrow>")
}

/// How tightly a piece holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Fraction,
    Atom,
}

/// One term, typeset.
struct Piece {
    markup: String,
    binding: Binding,
}

impl Piece {
    fn new(markup: String, binding: Binding) -> Self {
        Self { markup, binding }
    }
}

struct Typesetter {
    /// One for each term so far.
    pieces: Vec<Piece>,
}

impl Typesetter {
    fn piece(&mut self, term: &TermKind) -> Piece {
        match term {
            TermKind::Name(name) => Piece::new(identifier(name), Binding::Atom),
            TermKind::Number { value, unit } => quantity(*value, unit),
            TermKind::Negation { operand } => {
                let operand = self.take(*operand, Binding::Product);
                Piece::new(format!("<mo form=\"prefix\">−</mo>{operand}"), Binding::Sum)
            }
            TermKind::Operation {
                operator,
                left,
                right,
            } => self.operation(*operator, *left, *right),
            TermKind::Call {
                function,
                arguments,
            } => self.call(function, arguments),
        }
    }

    fn operation(&mut self, operator: Operator, left: usize, right: usize) -> Piece {
        match operator {
            Operator::Add => self.in_line(left, "+", right, Binding::Sum),
            Operator::Subtract => self.in_line(left, "−", right, Binding::Sum),
            Operator::Multiply => self.in_line(left, "·", right, Binding::Product),
            Operator::Divide => {
                let numerator = self.take(left, Binding::Sum);
                let denominator = self.take(right, Binding::Sum);
                Piece::new(
                    stacked("mfrac", &numerator, &denominator),
                    Binding::Fraction,
                )
            }
            Operator::Power => {
                let base = self.take(left, Binding::Atom);
                let exponent = self.take(right, Binding::Sum);
                Piece::new(stacked("msup", &base, &exponent), Binding::Fraction)
            }
        }
    }

    /// It gets no element of its own, so sums stay flat: browsers cut off deeply nested markup.
    fn in_line(&mut self, left: usize, sign: &str, right: usize, binding: Binding) -> Piece {
        let left = self.take(left, binding);
        let right = self.take(right, Binding::Product);
        Piece::new(format!("{left}<mo>{sign}</mo>{right}"), binding)
    }

    fn call(&mut self, function: &str, arguments: &[usize]) -> Piece {
        let arguments: Vec<String> = arguments
            .iter()
            .map(|&argument| self.take(argument, Binding::Sum))
            .collect();
        let inner = arguments.join("<mo>,</mo>");

        let markup = match function {
            "sqrt" => format!("<msqrt>{inner}</msqrt>"),
            "abs" => format!("<mrow><mo>|</mo>{inner}<mo>|</mo></mrow>"),
            "Σ" => format!("<mo>∑</mo>{}", bracketed(&inner)),
            _ => format!("{}{}", identifier(function), bracketed(&inner)),
        };
        Piece::new(markup, Binding::Atom)
    }

    /// The markup of a term, in brackets if it binds less than is `needed`. Each piece is used
    /// once, so it can be moved.
    fn take(&mut self, term: usize, needed: Binding) -> String {
        let piece = &mut self.pieces[term];
        let markup = std::mem::take(&mut piece.markup);
        if piece.binding < needed {
            bracketed(&markup)
        } else {
            markup
        }
    }
}

fn quantity(value: f64, unit: &Unit) -> Piece {
    let number = format!("<mn>{}</mn>", rounding::plain(value));
    if unit.symbol.is_empty() {
        return Piece::new(number, Binding::Atom);
    }

    let markup = format!("{number}<mtext>\u{2009}{}</mtext>", escape(&unit.symbol));
    Piece::new(markup, Binding::Product)
}

fn bracketed(markup: &str) -> String {
    // Without a math font, a bracket that may stretch is drawn far too tall.
    let stretchy = markup.contains("<mfrac>");
    format!(
        "<mrow><mo stretchy=\"{stretchy}\">(</mo>{markup}<mo stretchy=\"{stretchy}\">)</mo></mrow>"
    )
}

fn stacked(element: &str, first: &str, second: &str) -> String {
    format!("<{element}><mrow>{first}</mrow><mrow>{second}</mrow></{element}>")
}

/// `rho_a` is ρ with a subscript a, and `x1` is x with a subscript 1.
fn identifier(name: &str) -> String {
    let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let (stem, subscript) = name
        .split_once('_')
        .unwrap_or_else(|| name.split_at(letters.len()));

    let stem = format!("<mi>{}</mi>", escape(greek_letter(stem).unwrap_or(stem)));
    if subscript.is_empty() {
        return stem;
    }

    let subscript = format!("<mtext>{}</mtext>", escape(subscript));
    stacked("msub", &stem, &subscript)
}

fn greek_letter(name: &str) -> Option<&'static str> {
    let mut words = GREEK.split_whitespace();
    loop {
        let spelled = words.next()?;
        let letter = words.next()?;
        if spelled == name {
            return Some(letter);
        }
    }
}
