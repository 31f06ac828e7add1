//! The card of each fitted line.

use crate::form::{Form, items, record, set_field};
use crate::widgets::hint;
use leptos::prelude::*;
use serde_json::Value;
use sigmafix_engine::study::edit::{self, is_blank};
use sigmafix_engine::tools::formula::fields::{FIT, OUTPUT, STUDY};

const MOST_LISTED_FITS: usize = 10;
/// The letters of the coefficients' names, for each fit in turn.
const LETTERS: [char; 4] = ['c', 'd', 'p', 'q'];
/// The fewest that give a line and its scatter.
const FIRST_ROWS: usize = 3;

pub fn section(study: &Form) -> Vec<AnyView> {
    vec![
        hint(
            "Paste x and y from a spreadsheet into the first cell. Two coefficients make a line, \
             three a parabola. Use their names in any formula.",
        ),
        study.at(&STUDY.fits).each(MOST_LISTED_FITS, card),
        study.button("Add a fitted line", |study| study.update(&add_fit)),
    ]
}

fn card(fit: &Form) -> AnyView {
    view! {
        <div class="card fields">
            <div class="card-title">
                {fit.row(&[&FIT.coefficients])}
                {fit.remove_button("Remove this fit")}
            </div>
            {fit.field(&FIT.points)}
            {fit.row(&[&FIT.x_unit, &FIT.y_unit, &FIT.origin])}
        </div>
    }
    .into_any()
}

/// A study with no formula yet gets the slope as its first, so that the fit shows as soon as it has
/// its points.
fn add_fit(study: &mut Value) {
    let mut fits = items(STUDY.fits.of(study)).to_vec();
    let letter = LETTERS[fits.len() % LETTERS.len()];
    fits.push(record(&[
        (&FIT.coefficients, format!("{letter}0; {letter}1").into()),
        (&FIT.points, vec![record(&[]); FIRST_ROWS].into()),
    ]));
    set_field(study, &STUDY.fits, fits.into());

    let first_formula = OUTPUT
        .formula
        .pointer(&format!("{}/0", STUDY.outputs.pointer("")));
    if study.pointer(&first_formula).is_some_and(is_blank) {
        edit::set(study, &first_formula, format!("{letter}1").into());
    }
}
