//! Small lengths that were typed with no unit, and so count as metres.

use super::node::Node;
use crate::diagnostic::{Code, Warning};
use crate::quantity::{number, rounding};

impl Node<'_> {
    /// A warning if this holds a bare number of `implausible` metres or more, alone or as a term of
    /// a sum such as `2 + 2 ppm`.
    pub fn doubt_bare_metres(&self, implausible: f64) -> Option<Warning> {
        let metres = self.bare_number()?;
        if metres.abs() < implausible {
            return None;
        }

        let typed = rounding::plain(metres);
        let message = format!(
            "With no unit, {typed} is read as {typed} m, which is very large here. Write {typed} \
             mm, or whichever unit is meant."
        );
        Some(self.error(Code::DoubtfulUnit, message))
    }

    fn bare_number(&self) -> Option<f64> {
        if self.raw().is_number() {
            return self.raw().as_f64();
        }

        let text = self.text().ok()?;
        text.split(['+', '±'])
            .find_map(|term| number::parse(term.trim()).ok())
    }
}
