//! Warnings about an input that can be read, but may not be written as it was meant.

use super::fields::INPUT;
use super::input_row::InputRow;
use super::temperatures::names_a_temperature;
use crate::diagnostic::{Code, Warning};
use crate::quantity::{Uncertain, Unit, number, rounding};
use crate::study::Node;
use crate::study::components::COMPONENT;
use crate::study::edit::as_text;
use crate::study::readings::doubt_outliers;
use crate::uncertainty::input::Input;
use std::slice::from_ref;

/// Units of angle that people also use for a volume or a length.
const ANGLES_IN_DISGUISE: [&str; 3] = ["cc", "mil", "mils"];
/// Below this share of a value, rounding to 53 bits is a twentieth of a difference or more.
const FINEST_SHARE: f64 = 10.0 * f64::EPSILON;
/// So many significant digits are always kept.
const KEPT_DIGITS: usize = 15;
/// A bare number below this, with an error in ppm, may itself be a relative correction.
const LARGEST_RELATIVE_CORRECTION: f64 = 1e-3;
/// Words in an error that show it to allow for the step of a display.
const STEP_WORDS: [&str; 4] = ["resol", "uniform", "rectang", "digit"];

/// An input as it was typed, and as it was read.
pub struct Written<'a> {
    pub row: &'a InputRow<'a>,
    pub input: &'a Input,
    /// This one among them.
    pub all_inputs: &'a [Input],
    /// Whether the formulas show that an angle is meant.
    pub is_used_as_angle: bool,
}

impl Written<'_> {
    pub fn warnings(&self) -> impl Iterator<Item = Warning> {
        let doubts = [
            self.doubtful_unit(),
            self.unmarked_angle(),
            self.unshared_ending(),
            self.doubtful_ppm(),
            self.share_of_a_coefficient(),
            self.share_of_zero(),
            self.equal_readings(),
            self.outlying_readings(),
            self.scatter_counted_twice(),
            self.lost_digits(),
        ];
        doubts.into_iter().flatten()
    }

    /// Why its unit may not be the one that was meant.
    pub fn misread_unit(&self) -> Option<Warning> {
        self.doubtful_unit().or_else(|| self.unmarked_angle())
    }

    /// The field that holds the value or the readings.
    fn value(&self) -> Node<'_> {
        let row = &self.row.node;
        if row.has(&INPUT.readings) {
            row.at(&INPUT.readings)
        } else {
            row.at(&INPUT.value)
        }
    }

    fn typed(&self) -> String {
        as_text(self.value().raw())
    }

    /// The text of all its errors, with any that was typed in the value.
    fn typed_errors(&self) -> String {
        let in_value = Uncertain::split(&self.typed(), false).map(|uncertain| uncertain.u);
        in_value.unwrap_or_default() + &as_text(INPUT.errors.of(self.row.node.raw()))
    }

    fn doubtful_unit(&self) -> Option<Warning> {
        let Input { name, unit, .. } = self.input;
        let reading = match unit.symbol.as_str() {
            symbol if unit.angles != 0.0 && has_angle_in_disguise(symbol) => {
                "as an angle, or as made from one. For a volume write mL, and for a length thou"
            }
            "pH" => "as picohenries. Give an acidity with no unit",
            "C" if names_a_temperature(name) => "as coulombs. For a temperature write °C",
            "F" if names_a_temperature(name) => "as farads. For a temperature write °F",
            _ => doubtful_reading(unit)?,
        };
        let message = format!("{name} is in {}, which is read {reading}.", unit.symbol);
        Some(self.row.node.error(Code::DoubtfulUnit, message))
    }

    /// 1:02.5 and 1m 2.5s are as likely times, and 0.5" a length.
    fn unmarked_angle(&self) -> Option<Warning> {
        let typed = self.typed();
        let is_marked = typed.contains(marks_an_angle);
        let errors = self.typed_errors();
        let is_settled = is_marked
            || self.is_used_as_angle
            || self.row.node.has(&INPUT.unit)
            || ["arc", "deg\"", "°", "″", "gon"]
                .iter()
                .any(|unit| errors.contains(unit));
        if !self.input.unit.is_angle || is_settled {
            return None;
        }

        let message = format!(
            "{} is read as an angle, {}°. For a time write 1:02.5 min, for inches 0.5 in, and for \
             a power of ten 2e-6. If it is an angle, write it with ° or arcsec.",
            self.input.name,
            rounding::significant(self.input.value.to_degrees(), 4)
        );
        Some(self.value().error(Code::DoubtfulNotation, message))
    }

    /// In 45 ± 2 % and in 5.0 ± 0.2 × 10⁻³, the ending may be meant for the value too.
    fn unshared_ending(&self) -> Option<Warning> {
        let Uncertain { value, u } = Uncertain::split(&self.typed(), false)?;
        let is_bare = self.input.unit.symbol.is_empty() && self.input.value != 0.0;
        let times = ['×', 'x', '*'];
        let example = if is_bare && u.ends_with(['%', 'm', 'b']) && u.contains(['%', 'p']) {
            "(45 ± 2) %"
        } else if u.contains(times) && u.contains("10") && !value.contains(times) {
            "(5.0 ± 0.2) × 10⁻³"
        } else {
            return None;
        };

        let message = format!(
            "{} is read as {value}, and “{u}” as its uncertainty alone. If the ending is meant \
             for both, use brackets, as in {example}.",
            self.input.name
        );
        Some(self.value().error(Code::DoubtfulNotation, message))
    }

    /// Beside a ratio, ppm may be a share of it or an amount of the same kind.
    fn doubtful_ppm(&self) -> Option<Warning> {
        let Input {
            name, value, unit, ..
        } = self.input;
        let errors = self.typed_errors();
        let is_ratio = unit.is_ratio() && !unit.symbol.starts_with("pp");
        let is_small = unit.symbol.is_empty() && value.abs() < LARGEST_RELATIVE_CORRECTION;
        let has_ppm = errors.contains("ppm") || errors.contains("ppb");
        if !has_ppm || says_of_reading(&errors) || *value == 0.0 || !(is_ratio || is_small) {
            return None;
        }

        let reading = if self.row.measure.is_share(&Unit::known("ppm")) {
            "a share of its value. If it is not, write it as the value is written"
        } else {
            "an amount, not as a share of its value. For a share write it in %: 50 ppm is 0.005 %"
        };
        let message = format!("{name} is a ratio, and an error in ppm is taken as {reading}.");
        let errors = self.row.node.at(&INPUT.errors);
        Some(errors.error(Code::DoubtfulUnit, message))
    }

    /// Beside 11.5 ppm/K, 1 ppm more likely lacks its /K than is a share.
    fn share_of_a_coefficient(&self) -> Option<Warning> {
        let Input { name, unit, .. } = self.input;
        let (ratio @ ("%" | "ppm" | "ppb"), _) = unit.symbol.split_once('/')? else {
            return None;
        };

        let errors = self.typed_errors();
        let stands_alone = errors.matches(ratio).count() > errors.matches('/').count();
        if !stands_alone || says_of_reading(&errors) {
            return None;
        }

        let message = format!(
            "An error of {name} in {ratio} is taken as a share of its value. If it is an amount, \
             write it in {}.",
            unit.symbol
        );
        Some(
            self.row
                .node
                .at(&INPUT.errors)
                .error(Code::DoubtfulUnit, message),
        )
    }

    fn share_of_zero(&self) -> Option<Warning> {
        let errors = self.typed_errors();
        let has_share =
            errors.contains(['%', '‰']) || errors.contains(" pp") || errors.contains("ppm");
        let vanishes = self.input.components.iter().any(|error| error.u == 0.0);
        if self.input.value != 0.0 || !has_share || !vanishes {
            return None;
        }

        let Input { name, unit, .. } = self.input;
        let message = format!(
            "{name} is zero, so an error that is a share of it is zero too. Give the error in {}, \
             or put it on the input that it is a share of.",
            unit.symbol
        );
        let errors = self.row.node.at(&INPUT.errors);
        Some(errors.error(Code::TakenAsExact, message))
    }

    /// JCGM 100 F.2.2.1.
    fn equal_readings(&self) -> Option<Warning> {
        let errors = self.typed_errors().to_lowercase();
        let has_readings =
            self.row.node.has(&INPUT.readings) || errors.contains(COMPONENT.readings.name);
        let mut components = self.input.components.iter();
        let are_equal = components.any(|error| error.is_of_equal_readings(self.input.value));
        if !has_readings || !are_equal || STEP_WORDS.iter().any(|word| errors.contains(word)) {
            return None;
        }

        let message = format!(
            "The readings of {} are all equal, so their scatter gives no uncertainty. Add the \
             resolution of the display as an error.",
            self.input.name
        );
        Some(self.value().error(Code::NoSpread, message))
    }

    fn outlying_readings(&self) -> Option<Warning> {
        let doubt = doubt_outliers(&self.row.readings().ok()?)?;
        Some(doubt.prefixed(&self.input.name).within(self.value().path()))
    }

    fn scatter_counted_twice(&self) -> Option<Warning> {
        let errors = self.row.node.at(&INPUT.errors);
        let listed = errors.raw().as_array();
        let mut components = listed.map_or(from_ref(errors.raw()), Vec::as_slice).iter();
        let has_sd = components.any(|error| !COMPONENT.sd.of(error).is_null());
        if !has_sd || !self.row.node.has(&INPUT.readings) {
            return None;
        }

        let message = format!(
            "{} has the scatter of its readings, and a standard deviation besides. If that is a \
             pooled one, repeatability counts twice: give the readings' mean as the value.",
            self.input.name
        );
        Some(errors.error(Code::Conflict, message))
    }

    fn lost_digits(&self) -> Option<Warning> {
        let Input { name, value, .. } = self.input;
        let finest = FINEST_SHARE * value.abs();
        let u = self.input.u();

        let typed = self.typed();
        let (_, unsigned) = number::split_sign(typed.trim());
        let mantissa = unsigned[..number::mantissa_length(unsigned)].trim_matches(['0', '.']);
        let is_long = mantissa.bytes().filter(u8::is_ascii_digit).count() > KEPT_DIGITS;
        let mut others = self.all_inputs.iter().filter(|other| other.name != *name);
        let has_twin = others.any(|other| (other.value - value).abs() < finest);

        // Equal readings leave a scatter of rounding alone.
        let is_too_fine = u > 0.0 && (is_long || !self.row.node.has(&INPUT.readings));
        if u >= finest || !(is_too_fine || (is_long && has_twin)) {
            return None;
        }

        let message = format!(
            "{name} needs more digits than the 15 or 16 that are kept, so the result may be wrong \
             in its last ones. Enter its offset from a round nominal value instead."
        );
        Some(self.value().error(Code::LostDigits, message))
    }
}

fn says_of_reading(errors: &str) -> bool {
    errors.contains(" of ") || errors.contains("rdg")
}

fn has_angle_in_disguise(symbol: &str) -> bool {
    let mut names = symbol.split(|c: char| !c.is_alphabetic());
    names.any(|name| ANGLES_IN_DISGUISE.contains(&name))
}

/// m and s alone are the marks of a time too.
fn marks_an_angle(c: char) -> bool {
    (c.is_alphabetic() && c != 'm' && c != 's') || "°˚′″".contains(c)
}

/// How a symbol is read, where the SI's rules and common use part ways.
fn doubtful_reading(unit: &Unit) -> Option<&'static str> {
    let raised = unit.symbol.chars().map(number::from_superscript);
    let symbol = raised
        .collect::<String>()
        .replace('^', "")
        .replace('−', "-");
    let divisor = symbol
        .split_once('/')
        .map_or("", |(_, divisor)| divisor.trim());

    if symbol
        .split([' ', '·', '*'])
        .any(|factor| factor.ends_with("ms-1"))
    {
        Some("per millisecond. For a speed write m/s, and for a rate 1/ms")
    } else if symbol.ends_with("g/ms") {
        Some("per millisecond. For a viscosity write Pa s")
    } else if symbol.ends_with("W/mK") {
        Some("per millikelvin. For a conductivity write W/(m K)")
    } else if divisor.contains([' ', '·', '⋅', '*'])
        && !divisor.contains(['(', '/'])
        && !divisor.starts_with("100")
    {
        Some("with only the first factor below the line. Use brackets, as in J/(kg K)")
    } else {
        None
    }
}
