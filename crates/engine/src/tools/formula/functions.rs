//! The functions and constants that a formula can use.

use crate::uncertainty::model::Unary;

/// Their names, as the page and messages list them.
pub const FUNCTIONS: &str = "sqrt cbrt abs exp ln log10 log2 sin cos tan asin acos atan atan2 \
                             sinh cosh tanh asinh acosh atanh hypot min max mod pow";

#[derive(Clone, Copy)]
pub enum Function {
    /// Of one plain number or angle.
    Plain(Unary),
    Sqrt,
    Cbrt,
    Abs,
    Pow,
    Atan2,
    Hypot,
    Min,
    Max,
    Mod,
}

struct Named {
    name: &'static str,
    function: Function,
}

static NAMED: &[Named] = &[
    named("sqrt", Function::Sqrt),
    named("cbrt", Function::Cbrt),
    named("abs", Function::Abs),
    named("exp", Function::Plain(Unary::Exp)),
    named("ln", Function::Plain(Unary::Ln)),
    named("log10", Function::Plain(Unary::Log10)),
    named("log2", Function::Plain(Unary::Log2)),
    named("sin", Function::Plain(Unary::Sin)),
    named("cos", Function::Plain(Unary::Cos)),
    named("tan", Function::Plain(Unary::Tan)),
    named("asin", Function::Plain(Unary::Asin)),
    named("acos", Function::Plain(Unary::Acos)),
    named("atan", Function::Plain(Unary::Atan)),
    named("atan2", Function::Atan2),
    named("sinh", Function::Plain(Unary::Sinh)),
    named("cosh", Function::Plain(Unary::Cosh)),
    named("tanh", Function::Plain(Unary::Tanh)),
    named("asinh", Function::Plain(Unary::Asinh)),
    named("acosh", Function::Plain(Unary::Acosh)),
    named("atanh", Function::Plain(Unary::Atanh)),
    named("hypot", Function::Hypot),
    named("min", Function::Min),
    named("max", Function::Max),
    named("mod", Function::Mod),
    named("pow", Function::Pow),
];

const fn named(name: &'static str, function: Function) -> Named {
    Named { name, function }
}

impl Function {
    /// `arcsin` is another name for `asin`.
    pub fn named(name: &str) -> Option<Self> {
        let inverse = name.strip_prefix("arc").map(|rest| format!("a{rest}"));
        let name = inverse.as_deref().unwrap_or(name);
        let row = NAMED.iter().find(|row| row.name == name)?;
        Some(row.function)
    }

    pub fn takes_an_angle(self) -> bool {
        matches!(self, Self::Plain(Unary::Sin | Unary::Cos | Unary::Tan))
    }
}

/// `pi` is a constant unless an input or a result has that name. Every other name is ordinary.
pub fn is_constant(name: &str) -> bool {
    name == "pi" || name == "π"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_list_that_people_see_has_every_function() {
        let names: Vec<&str> = NAMED.iter().map(|row| row.name).collect();
        assert_eq!(names.join(" "), FUNCTIONS);
    }
}
