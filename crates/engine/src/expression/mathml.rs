//! Typesets formulas as MathML.

use super::{Expression, Term};
use crate::quantity::rounding;

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ kappa κ lambda λ mu μ nu ν xi ξ pi \
                     π rho ρ sigma σ tau τ phi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Sigma Σ Phi Φ \
                     Psi Ψ Omega Ω";

/// How tightly a piece holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Fraction,
    Atom,
}

/// Makes text safe inside markup.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// `left = right = …` as one `<math>` element; `None` if a side does not parse.
pub fn typeset_equation(equation: &str) -> Option<String> {
    let sides: Option<Vec<String>> = equation
        .split('=')
        .map(|side| Expression::parse(side).ok().map(typeset))
        .collect();
    Some(format!(
        "<math display=\"block\"><mrow>{}</mrow></math>",
        sides?.join("<mo>=</mo>")
    ))
}

fn typeset(expression: Expression) -> String {
    let mut pieces: Vec<(String, Binding)> = Vec::new();
    for (term, _) in &expression.terms {
        // Each piece is used once, so it can be moved. Sums stay flat: browsers cut off deeply nested markup.
        let mut operand =
            |at: usize, least: Binding| match (std::mem::take(&mut pieces[at].0), pieces[at].1) {
                (markup, binding) if binding < least => bracketed(&markup),
                (markup, _) => markup,
            };
        let piece = match term {
            Term::Name(name) => (identifier(name), Binding::Atom),
            Term::Number(value, unit) => {
                match (
                    format!("<mn>{}</mn>", rounding::plain(*value)),
                    escape(&unit.symbol),
                ) {
                    (number, symbol) if symbol.is_empty() => (number, Binding::Atom),
                    (number, symbol) => (
                        format!("{number}<mtext>\u{2009}{symbol}</mtext>"),
                        Binding::Product,
                    ),
                }
            }
            Term::Negate(of) => (
                format!(
                    "<mo form=\"prefix\">−</mo>{}",
                    operand(*of, Binding::Product)
                ),
                Binding::Sum,
            ),
            &Term::Operator(operator, left, right) => {
                let (sum, product) = (Binding::Sum, Binding::Product);
                match operator {
                    '+' => (
                        format!(
                            "{}<mo>+</mo>{}",
                            operand(left, sum),
                            operand(right, product)
                        ),
                        sum,
                    ),
                    '-' => (
                        format!(
                            "{}<mo>−</mo>{}",
                            operand(left, sum),
                            operand(right, product)
                        ),
                        sum,
                    ),
                    '*' => (
                        format!(
                            "{}<mo>·</mo>{}",
                            operand(left, product),
                            operand(right, product)
                        ),
                        product,
                    ),
                    '/' => (
                        stacked("mfrac", &operand(left, sum), &operand(right, sum)),
                        Binding::Fraction,
                    ),
                    _ => (
                        stacked("msup", &operand(left, Binding::Atom), &operand(right, sum)),
                        Binding::Fraction,
                    ),
                }
            }
            Term::Call(name, arguments) => {
                let inner = arguments
                    .iter()
                    .map(|&at| operand(at, Binding::Sum))
                    .collect::<Vec<_>>()
                    .join("<mo>,</mo>");
                let markup = match name.as_str() {
                    "sqrt" => format!("<msqrt>{inner}</msqrt>"),
                    "abs" => format!("<mrow><mo>|</mo>{inner}<mo>|</mo></mrow>"),
                    "Σ" => format!("<mo>∑</mo>{}", bracketed(&inner)),
                    _ => format!("{}{}", identifier(name), bracketed(&inner)),
                };
                (markup, Binding::Atom)
            }
        };
        pieces.push(piece);
    }
    format!(
        "<mrow>{}</mrow>",
        pieces.pop().map(|piece| piece.0).unwrap_or_default()
    )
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
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let (stem, subscript) = name.split_once('_').unwrap_or((stem, &name[stem.len()..]));
    let mut words = GREEK
        .split_whitespace()
        .skip_while(|word| *word != stem || !stem.is_ascii());
    let stem = format!("<mi>{}</mi>", escape(words.nth(1).unwrap_or(stem)));
    if subscript.is_empty() {
        stem
    } else {
        stacked(
            "msub",
            &stem,
            &format!("<mtext>{}</mtext>", escape(subscript)),
        )
    }
}
