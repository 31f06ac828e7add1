mod laboratory;

use crate::support::{close, mentions, seeded};
use proptest::prelude::*;
use sigmafix_engine::diagnostic::{Code, Error};
use sigmafix_engine::quantity::{Measure, Spread, Unit, angle, number, rounding};

/// The characters of quantities in any order, or any text at all.
const ANY_QUANTITY: &str = r#"[-+0-9.,e °'"dmsNESW/^()µgonk%²]{0,14}|\PC{0,10}"#;

fn metres(text: &str) -> f64 {
    Measure::length().value(text).unwrap()
}

fn refusal_as_angle(text: &str) -> Error {
    Measure::angle(None).value(text).unwrap_err()
}

fn degrees(text: &str, declared: Option<&str>) -> f64 {
    Measure::angle(declared.map(Unit::known))
        .value(text)
        .unwrap()
        .to_degrees()
}

#[test]
fn every_spelling_gives_one_angle() {
    for text in [
        "35°20'10.5\"",
        "35° 20′ 10.5″",
        "35 20 10.5",
        "35-20-10.5",
        "35d20m10.5s",
        "N35°20'10.5\"E",
        "35:20:10,5",
        "35°20.175'",
    ] {
        close(degrees(text, None), 35.33625, 1e-12);
    }

    close(degrees("−0°30'", None), -0.5, 1e-12);
    close(degrees("S10°30'W", None), 190.5, 1e-12);
    close(degrees("133.48", Some("DDD.MMSS")), 133.8, 1e-12);
    close(degrees("0.00015", Some("DDD.MMSS")), 1.5 / 3600.0, 1e-15);
}

#[test]
fn angle_units_convert() {
    for (text, expected) in [
        ("100 gon", 90.0),
        ("1 mgon", 9e-4),
        ("1 cc", 9e-5),
        ("1600 mil", 90.0),
        ("1 mrad", 0.057_295_779_513),
        ("36 arcsec", 0.01),
        ("30'", 0.5),
    ] {
        close(degrees(text, None), expected, 1e-12);
    }
}

#[test]
fn doubtful_angles_are_refused() {
    mentions(refusal_as_angle("35.5"), "no unit");
    mentions(refusal_as_angle("35°61'"), "60");
    mentions(refusal_as_angle("35 m"), "a length");
    mentions(refusal_as_angle("N95E"), "90°");
}

#[test]
fn each_kind_of_refusal_has_its_code() {
    for (text, code) in [
        ("north", Code::NotANumber),
        ("1,234 deg", Code::AmbiguousNumber),
        ("35.5", Code::MissingUnit),
        ("35 cubits", Code::UnknownUnit),
        ("35 m", Code::WrongUnit),
        ("35°61'", Code::OutOfRange),
    ] {
        assert_eq!(refusal_as_angle(text).code, code, "{text}");
    }
}

#[test]
fn rounding_carries_into_minutes_and_degrees() {
    assert_eq!(angle::dms(10.999_999_9f64.to_radians(), 1), "11°00'00.0\"");
}

#[test]
fn lengths_are_read_as_meant() {
    for text in ["4.7 µm", "4.7um", "4,7 μm"] {
        close(metres(text), 4.7e-6, 1e-20);
    }
    assert_eq!(metres("−3"), -3.0);
    assert_eq!(metres("1 234,5"), 1234.5);
    assert_eq!(metres("1,234.5"), 1234.5);
    assert_eq!(metres("1 ft"), 0.3048);
    close(metres("2 000 000 US survey feet"), 609_601.219_2, 1e-4);

    let Spread {
        constant, relative, ..
    } = Measure::length().spread("2 mm + 2 ppm").unwrap();
    assert_eq!(constant, 2e-3);
    assert_eq!(relative, 2e-6);

    mentions(number::parse("1,234").unwrap_err(), "1.234 or 1234");
}

#[test]
fn a_temperature_has_an_offset_and_its_uncertainty_has_none() {
    let celsius = Measure::of("degC");
    close(celsius.value("20 °C").unwrap(), 293.15, 1e-12);
    close(celsius.spread("1 °C").unwrap().constant, 1.0, 1e-12);

    let shown = rounding::plus_minus(293.15, 1.0, &Unit::known("degF"));
    assert_eq!(shown, "68.0 °F ± 1.8 °F");
}

#[test]
fn compound_units_have_the_right_size() {
    for (text, symbol, factor) in [
        ("km/h", "m/s", 1.0 / 3.6),
        ("g/cm^3", "kg/m³", 1e3),
        ("N·m", "J", 1.0),
        ("mm²", "m²", 1e-6),
        ("W/(m·K)", "m·kg/(s³·K)", 1.0),
        ("1/ms", "Hz", 1e3),
    ] {
        let unit = Unit::parse(text).unwrap();
        assert_eq!(unit.dimension.si_unit().symbol, symbol);
        close(unit.factor / factor, 1.0, 1e-12);
    }
}

#[test]
fn results_have_two_digits_of_uncertainty() {
    let cases = [
        (0.99626, 0.0996, "1.00 ± 0.10"),
        (123.0, 0.0, "123"),
        (1431.8, 312.8, "1430 ± 310"),
        (-0.0004, 0.07, "0.000 ± 0.070"),
        (1.602e-19, 3.1e-22, "1.6020e−19 ± 3.1e−22"),
    ];
    for (value, expanded, text) in cases {
        assert_eq!(rounding::plus_minus(value, expanded, &Unit::one()), text);
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn no_text_gives_a_panic_or_a_value_that_is_not_finite(text in ANY_QUANTITY) {
        let packed_angle = Measure::angle(Some(Unit::known("DDD.MMSS")));
        for measure in [Measure::length(), packed_angle, Measure::number()] {
            prop_assert!(measure.value(&text).map_or(true, f64::is_finite));
            prop_assert!(measure.spread(&text).map_or(true, |spread| spread.at(1.0) >= 0.0));
        }
    }

    #[test]
    fn what_is_shown_reads_back_to_within_its_last_digit(
        value in -1e7..1e7f64,
        exponent in -9.0..7.0f64,
    ) {
        let uncertainty = 10f64.powf(exponent);
        let read = number::parse(&rounding::matching(value, uncertainty)).unwrap();
        prop_assert!((read - value).abs() <= 0.051 * uncertainty + 1e-15 * value.abs());

        let radians = value / 2e6;
        let read = Measure::angle(None).value(&angle::dms(radians, 3)).unwrap();
        prop_assert!((read - radians).abs() <= 0.000_51 * angle::ARCSECOND);
    }
}
