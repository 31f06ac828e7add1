//! A laboratory's units, and its ways of writing numbers, lists and uncertainties.

use crate::support::{close, seeded};
use proptest::prelude::*;
use sigmafix_engine::quantity::{Measure, TypedList, Uncertain, Unit, number};
use std::f64::consts::TAU;

fn items(text: &str, measure: &Measure) -> String {
    TypedList::split(text, measure).items.join("|")
}

/// The factors are those of NIST SP 811, appendix B, to its seven digits.
#[test]
fn units_have_their_published_sizes() {
    for (text, si, factor) in [
        ("rpm", "Hz", 1.047_198e-1),
        ("rev/s", "Hz", TAU),
        ("mCi", "Hz", 3.7e7),
        ("kBq", "Hz", 1e3),
        ("Torr", "Pa", 1.333_224e2),
        ("inH2O", "Pa", 2.490_889e2),
        ("cmH2O", "Pa", 9.806_65e1),
        ("mm Hg", "Pa", 1.333_224e2),
        ("kgf/cm2", "Pa", 9.806_65e4),
        ("kcal", "J", 4.184e3),
        ("Btu/hr", "W", 2.930_711e-1),
        ("hp", "W", 7.456_999e2),
        ("Nm", "J", 1.0),
        ("N.m", "J", 1.0),
        ("ft-lb", "J", 1.355_818),
        ("kNm", "J", 1e3),
        ("Nmm", "J", 1e-3),
        ("Nm-2", "Pa", 1.0),
        ("mAh", "C", 3.6),
        ("mPas", "kg/(m·s)", 1e-3),
        ("gcm-3", "kg/m³", 1e3),
        ("ms⁻²", "m/s²", 1.0),
        ("kg ms-2", "N", 1.0),
        ("J/(kg deg C)", "m²/(s²·K)", 1.0),
        ("J/kgK", "m²/(s²·K)", 1.0),
        ("mph", "m/s", 4.4704e-1),
        ("oz", "kg", 2.834_952e-2),
        ("mM", "mol/m³", 1.0),
        ("mSv", "m²/s²", 1e-3),
        ("dB/km", "dB/m", 1e-3),
    ] {
        let unit = Unit::parse(text).unwrap();
        assert_eq!(unit.dimension.si_symbol(), si, "{text}");
        close(unit.factor / factor, 1.0, 1e-6);
    }

    for slip in ["kgs", "cms", "gal", "% FS"] {
        assert!(Unit::parse(slip).is_err(), "{slip}");
    }
}

#[test]
fn every_spelling_gives_one_temperature() {
    for text in [
        "20 deg C",
        "20° C",
        "20 deg.C",
        "20 degrees Celsius",
        "68 deg F",
        "293.15 °K",
    ] {
        close(Measure::of("K").value(text).unwrap(), 293.15, 1e-12);
    }
}

#[test]
fn powers_of_ten_and_grouped_decimals_are_numbers() {
    for text in [
        "2×10⁻⁶",
        "2 x 10^-6",
        "2*10**-6",
        "2·10^(−6)",
        "2x10-6",
        "0,000 002",
    ] {
        assert_eq!(number::parse(text).unwrap(), 2e-6, "{text}");
    }
    assert_eq!(number::parse("10³").unwrap(), 1e3);
    assert_eq!(number::split("1.234 1/s").unwrap(), (1.234, "1/s"));
    assert!(number::parse("1.234 10^-3").is_err());
    assert!(number::parse("2×106").is_err());
}

#[test]
fn seconds_that_were_rounded_to_sixty_carry() {
    let angle = Measure::angle(None);
    for text in ["187-33-60.00", "187°33'60\""] {
        close(
            angle.value(text).unwrap().to_degrees(),
            187.0 + 34.0 / 60.0,
            1e-12,
        );
    }
    assert!(angle.value("187-33-60.01").is_err());
    assert!(Measure::of("DDD.MMSS").value("10.60").is_err());
}

#[test]
fn a_clock_time_needs_a_unit_of_time() {
    for (text, unit, seconds) in [
        ("1:02.5", "s", 62.5),
        ("1:02.5 min", "h", 62.5),
        ("1:30", "h", 5400.0),
        ("1:02:03", "min", 3723.0),
    ] {
        close(Measure::of(unit).value(text).unwrap(), seconds, 1e-9);
    }
}

#[test]
fn a_data_sheet_limit_is_read_as_printed() {
    for text in [
        "±(0.05 % + 2 mV)",
        "+/- (0.05% of reading + 2 mV)",
        "500 ppm rdg + 2 mV",
    ] {
        close(Measure::of("V").spread(text).unwrap().at(10.0), 7e-3, 1e-15);
    }
}

#[test]
fn a_value_is_parted_from_its_uncertainty() {
    for (text, value, u) in [
        ("1234(5) mm", 1.234, 5e-3),
        ("1.2(15) m", 1.2, 1.5),
        ("12.345(0.067) m", 12.345, 0.067),
        ("−6.674 30(15)×10⁻¹¹ m", -6.6743e-11, 1.5e-15),
        ("5.0 ± 0.2 cm", 0.05, 2e-3),
        ("5.0 cm +/- 0.2", 0.05, 2e-3),
        ("(5.0 ± 0.2)e-3 km", 5.0, 0.2),
        ("5 m ± 2 %", 5.0, 0.1),
        ("10 m ± (0.05 % + 2 mm)", 10.0, 7e-3),
    ] {
        let parts = Uncertain::split(text, false).unwrap();
        let length = Measure::length();
        close(length.value(&parts.value).unwrap() / value, 1.0, 1e-12);
        close(length.spread(&parts.u).unwrap().at(value) / u, 1.0, 1e-12);
    }
    assert_eq!(Uncertain::split("8.314 J/(mol K)", false), None);
}

#[test]
fn spaces_part_readings_and_group_digits() {
    for (text, expected) in [
        ("101 102\n103 104", "101|102|103|104"),
        ("5.01 5.02\n5.00 5.03", "5.01|5.02|5.00|5.03"),
        ("101 102 103 mm", "101 mm|102 mm|103 mm"),
        ("2.01 s 2.00 s", "2.01 s|2.00 s"),
        ("30.1° 30.2°", "30.1 °|30.2 °"),
        ("2.1 2.0\n1.9 2.2 s", "2.1 s|2.0 s|1.9 s|2.2 s"),
        ("1 5.01\n2 5.02", "1 5.01|2 5.02"),
        ("1.2 1/s; 1.3 1/s", "1.2 1/s|1.3 1/s"),
        ("2.01; 2.00 s", "2.01 s|2.00 s"),
        ("101 325\n101 330", "101 325|101 330"),
        ("299 792 458\n299 792 460", "299 792 458|299 792 460"),
        ("1 234,5 m", "1 234,5 m"),
        ("1.000 010 5; 1.000 011 2", "1.000 010 5|1.000 011 2"),
    ] {
        assert_eq!(items(text, &Measure::number()), expected);
    }

    assert_eq!(items("1.2; 1250 mm", &Measure::length()), "1.2|1250 mm");
    assert_eq!(items("1.2; 1.3 mm", &Measure::length()), "1.2 mm|1.3 mm");
    assert_eq!(
        items("35 20 10\n35 21 12", &Measure::angle(None)),
        "35 20 10|35 21 12"
    );
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn concise_digits_count_in_the_last_places(
        steps in 0..10_000_000u32,
        digits in 1..1000u32,
        decimals in 0..9usize,
    ) {
        let step = 10f64.powi(-(decimals as i32));
        let text = format!("{:.decimals$}({digits})", f64::from(steps) * step);
        let u = number::parse(&Uncertain::split(&text, false).unwrap().u).unwrap();
        prop_assert!((u / step / f64::from(digits) - 1.0).abs() < 1e-12);
    }

    #[test]
    fn a_block_of_readings_is_read_one_by_one_or_doubted(
        least in 1..990u32,
        scatter in prop::collection::vec(0..10u32, 4..25),
        width in 2..6usize,
    ) {
        let words: Vec<String> = scatter.iter().map(|step| (least + step).to_string()).collect();
        let rows: Vec<String> = words.chunks(width).map(|row| row.join(" ")).collect();

        let list = TypedList::split(&rows.join("\n"), &Measure::number());
        let is_refused = list.items.iter().any(|item| number::parse(item).is_err());
        prop_assert!(list.items == words || list.doubt.is_some() || is_refused, "{rows:?}");
    }

    #[test]
    fn no_notation_gives_a_panic(text in r"[-+0-9.,:e ±()×^⁻²;\nmsNdegC°%/]{0,16}|\PC{0,10}") {
        let _ = Uncertain::split(&text, false);
        for measure in [Measure::of("s"), Measure::angle(None)] {
            for item in TypedList::split(&text, &measure).items {
                prop_assert!(measure.value(&item).map_or(true, f64::is_finite));
            }
        }
    }
}
