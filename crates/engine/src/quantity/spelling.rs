//! The loose ways in which units are typed, and their regular forms.

use crate::diagnostic::{Code, Result, refuse};

/// Before C, F or K these start the name of a temperature's unit, and are no angle.
const DEGREE_WORDS: &str = "degrees Degrees degree deg. deg Deg ° º ˚";

/// `text` as the grammar of units has it. `is_name` says whether a word is one unit's name.
pub fn regular(text: &str, is_name: &dyn Fn(&str) -> bool) -> String {
    with_bracketed_degrees(join_degrees(&with_product_dots(text, is_name)))
}

/// The proper symbol, for those that are typed in ASCII.
pub fn printed_symbol(typed: &str) -> &str {
    match typed {
        "degC" => "°C",
        "degF" => "°F",
        "um" => "µm",
        "dBuV" | "dBμV" => "dBµV",
        "ohm" => "Ω",
        _ => typed,
    }
}

/// What people type in place of a unit, and need a remedy of its own for.
pub fn refuse_lookalike(text: &str) -> Result<()> {
    if text.starts_with('±') || text.starts_with("+/-") {
        refuse!(
            Code::UnknownUnit,
            "Give the value alone here, without “{text}”."
        );
    }
    if text.contains("k=") || text.contains("k =") {
        refuse!(
            Code::UnknownUnit,
            "A value's own ± is a standard uncertainty. Give an expanded one as an error, with \
             its k."
        );
    }
    if matches!(text, "gal" | "gallon" | "gallons") {
        refuse!(
            Code::UnknownUnit,
            "There are two gallons. Write galUS or galUK."
        );
    }
    let of_the_instrument = ["FS", "range", "scale", "digit", "digits", "dgt"];
    if of_the_instrument.iter().any(|end| text.ends_with(end)) && text != "dBFS" {
        refuse!(
            Code::UnknownUnit,
            "“{text}” depends on the instrument's range, which is not known here. Give what it \
             amounts to, as in 0.05 % + 2 mV."
        );
    }
    Ok(())
}

/// Writes `N.m` and `N-m` as `N·m`.
fn with_product_dots(text: &str, is_name: &dyn Fn(&str) -> bool) -> String {
    if !text.contains(['.', '-']) || is_name(text) {
        return text.into();
    }

    let mut dotted = String::new();
    for (index, c) in text.char_indices() {
        let joins = matches!(c, '.' | '-') && text[index + 1..].starts_with(char::is_alphabetic);
        dotted.push(if joins { '·' } else { c });
    }
    dotted
}

/// Writes `deg C` and its like as `°C`, so that it is not read as a degree times a coulomb.
fn join_degrees(text: &str) -> String {
    let mut joined = String::from(text);
    if text.contains([' ', '·']) {
        for word in DEGREE_WORDS.split(' ') {
            for scale in ["C", "F", "K"] {
                let unit = ["°", scale].concat();
                joined = joined.replace(&[word, " ", scale].concat(), &unit);
                joined = joined.replace(&[word, "·", scale].concat(), &unit);
            }
        }
    }
    joined
}

/// Writes `J/g°C` as `J/(g °C)`.
fn with_bracketed_degrees(text: String) -> String {
    if let Some((above, below)) = text.split_once('/')
        && let Some((first, scale @ ("C" | "F"))) = below.split_once('°')
        && first.ends_with(char::is_alphanumeric)
    {
        return format!("{above}/({first} °{scale})");
    }
    text
}
