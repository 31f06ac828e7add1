//! Reads a total-station calibration, and reduces each reading.

use crate::air::{Weather, refraction_constant};
use crate::diagnostic::{Code, Result};
use crate::quantity::{Measure, Spread};
use crate::study::components::read_components;
use crate::study::tables::{self, Column, Kind, TableSpec};
use crate::study::weather::{read_reference_refractivity, read_wavelength, read_weather};
use crate::study::{Names, Node};
use crate::uncertainty::distribution::Shape;
use crate::uncertainty::input::Component;
use crate::uncertainty::statistics::mean;

pub static LINES: TableSpec = TableSpec {
    field: "lines",
    title: "Readings",
    columns: &[
        tables::FROM.rare(),
        tables::TO.rare(),
        Column::new(
            "reference",
            "Reference",
            Kind::Length,
            "ref referencelength referencedistance certified nominal known true",
        )
        .optional(),
        Column::new(
            "readings",
            "Readings",
            Kind::Lengths,
            "reading r measured distance slopedistance measureddistance dist value",
        ),
        Column::new(
            "reference_u",
            "u of reference",
            Kind::Length,
            "referenceu uref",
        )
        .rare(),
        Column::new(
            "height_difference",
            "ΔH",
            Kind::Length,
            "heightdifference dh deltah",
        )
        .rare(),
        tables::INSTRUMENT_HEIGHT,
        tables::TARGET_HEIGHT,
        Column::new("temperature", "Temperature", Kind::Temperature, "temp t").rare(),
        Column::new("pressure", "Pressure", Kind::Pressure, "p").rare(),
        Column::new("humidity", "Humidity", Kind::Percent, "rh relativehumidity").rare(),
        tables::LEFT_OUT,
    ],
    sample: "1,2,23.9994,24.0017",
};

pub static PILLARS: TableSpec = TableSpec {
    field: "pillars",
    title: "Pillar levels",
    columns: &[
        Column::new("id", "Pillar", Kind::Name, "pillarname id name point"),
        Column::new(
            "height",
            "Level",
            Kind::Length,
            "pillarrl rl height elevation h z",
        ),
    ],
    sample: "1,4.563",
};

pub const RECORD: [(&str, &str); 7] = [
    ("instrument", "Instrument"),
    ("serial_number", "Serial number"),
    ("reflector", "Reflector"),
    ("baseline", "Baseline"),
    ("date", "Date of measurement"),
    ("operator", "Operator"),
    ("number", "Document number"),
];

const MOST_LINES: usize = 2000;

pub struct Reading {
    /// The row that it stands in.
    pub path: String,
    pub raw: f64,
    /// The corrections applied to it.
    pub air: f64,
    pub slope: f64,
    pub height_difference: Option<f64>,
    pub weather: Option<Weather>,
}

impl Reading {
    pub fn reduced(&self) -> f64 {
        self.raw + self.air + self.slope
    }
}

pub struct Line {
    pub name: String,
    pub pillars: Option<[usize; 2]>,
    pub reference: Option<f64>,
    pub reference_errors: Vec<Component>,
    pub readings: Vec<Reading>,
}

impl Line {
    pub fn mean_of(&self, part: fn(&Reading) -> f64) -> f64 {
        mean(&self.readings.iter().map(part).collect::<Vec<_>>())
    }

    pub fn reduced(&self) -> Vec<f64> {
        self.readings.iter().map(Reading::reduced).collect()
    }

    pub fn distance(&self) -> f64 {
        self.mean_of(Reading::reduced)
    }
}

/// How far the weather may be off, and the instrument's constant D that turns that into a length.
#[derive(Clone, Copy)]
pub struct WeatherErrors {
    pub kelvins: f64,
    pub hectopascals: f64,
    pub refraction_constant: f64,
}

pub struct Calibration {
    pub in_field: bool,
    pub has_references: bool,
    pub lines: Vec<Line>,
    pub pillars: Names,
    pub resolution: Option<f64>,
    pub coverage_factor: Option<f64>,
    pub weather_errors: Option<WeatherErrors>,
    pub applies_air: bool,
    pub applies_slope: bool,
    /// The unit length, and how many of its harmonics to fit.
    pub cyclic: Option<(f64, usize)>,
    pub specification: Option<Spread>,
    pub guarded: bool,
    pub stated_sigma: Option<f64>,
    pub earlier_s: Option<f64>,
    pub expected_constant: f64,
    pub left_out: usize,
    /// Some row has heights of instrument or target, but no levels to go with them.
    pub has_unused_heights: bool,
}

impl Calibration {
    pub fn read(study: &Node) -> Result<Self> {
        study.only_common_and(
            "site resolution coverage_factor reference_error air apply_air apply_slope lines pillars unit_length \
             cyclic_order specification decision_rule tests record",
        )?;
        let (air, tests, length) = (study.get("air"), study.get("tests"), Measure::length());
        air.only(
            "temperature pressure humidity temperature_error pressure_error refraction_constant wavelength \
             reference_refractivity",
        )?;
        tests.only("sigma earlier_s expected_constant")?;
        study
            .get("record")
            .only(&RECORD.map(|field| field.0).join(" "))?;
        let rows = study.get("lines").rows()?;
        let order = study
            .get("cyclic_order")
            .optional_old(|node| node.whole(0, 2))?
            .filter(|&order| order > 0);
        let mut calibration = Self {
            in_field: study
                .get("site")
                .choice(&[("field", true), ("laboratory", false)])?,
            has_references: rows.iter().any(|row| row.has_old("reference")),
            lines: Vec::new(),
            pillars: Names::default(),
            resolution: study
                .get("resolution")
                .optional_old(|node| node.size(&length))?,
            coverage_factor: study
                .get("coverage_factor")
                .optional_old(|node| node.between(&Measure::number(), 1.0, 10.0))?,
            weather_errors: (air.has_old("temperature_error") || air.has_old("pressure_error"))
                .then(|| read_weather_errors(&air))
                .transpose()?,
            applies_air: study.get("apply_air").flag()?,
            applies_slope: study.get("apply_slope").flag()?,
            cyclic: order
                .map(|order| {
                    study
                        .get("unit_length")
                        .positive_length()
                        .map(|unit| (unit, order as usize))
                })
                .transpose()?,
            specification: study
                .get("specification")
                .optional_old(|node| node.spread(&length))?,
            guarded: study
                .get("decision_rule")
                .choice_or_first(&[("simple", false), ("guarded", true)])?,
            stated_sigma: tests.get("sigma").optional_old(Node::positive_length)?,
            earlier_s: tests.get("earlier_s").optional_old(Node::positive_length)?,
            expected_constant: tests
                .get("expected_constant")
                .optional_old(Node::length)?
                .unwrap_or(0.0),
            left_out: 0,
            has_unused_heights: false,
        };
        let mut levelled = Names::default();
        let levels = study.get("pillars").each("id height", |row| {
            levelled
                .declare(&row.get("id"))
                .and_then(|_| row.get("height").length())
        })?;
        let fields = format!("{} reference_error", LINES.fields());
        for row in &rows {
            row.only(&fields)?;
            if row.get("left_out").flag()? {
                calibration.left_out += 1;
                continue;
            }
            let level = |end: &str| {
                levelled
                    .resolve(&row.get(end), "levelled pillars")
                    .map(|at| levels[at])
            };
            let height = |field: &str| {
                row.get(field)
                    .optional_old(Node::length)
                    .map(|height| height.unwrap_or(0.0))
            };
            let height_difference = match row.get("height_difference").optional_old(Node::length)? {
                None if !levels.is_empty() => Some(
                    level("to")? + height("target_height")?
                        - level("from")?
                        - height("instrument_height")?,
                ),
                stated => {
                    calibration.has_unused_heights |=
                        row.has_old("instrument_height") || row.has_old("target_height");
                    stated
                }
            };
            let readings = calibration.read_readings(row, &air, height_difference)?;
            calibration.add(row, study, readings)?;
        }
        if calibration.lines.len() < 2 {
            return Err(study.get("lines").error(Code::Unsorted,
                "A calibration needs readings on at least two lines with reference lengths, or three without.",
            ));
        }
        Ok(calibration)
    }

    fn read_readings(
        &self,
        row: &Node,
        air: &Node,
        height_difference: Option<f64>,
    ) -> Result<Vec<Reading>> {
        let values = row.get("readings").quantities(&Measure::length())?;
        if values.is_empty() || values.iter().any(|&value| value <= 0.0) {
            return Err(row.get("readings").error(
                Code::Unsorted,
                "Give one or more distances above zero, parted by semicolons.",
            ));
        }
        let field = |name: &str| {
            if row.has_old(name) {
                row.get(name)
            } else {
                air.get(name)
            }
        };
        let needs_weather = self.applies_air
            || (self.weather_errors.is_some() && self.in_field && self.has_references);
        let has_weather = !field("temperature").is_blank() && !field("pressure").is_blank();
        let weather = (needs_weather || has_weather)
            .then(|| read_weather(&field, self.applies_air))
            .transpose()?;
        let share = match weather.filter(|_| self.applies_air) {
            Some(weather) => {
                read_reference_refractivity(&air.get("reference_refractivity"))?
                    - weather.group_refractivity(read_refraction_constant(air)?)
            }
            None => 0.0,
        };
        let rise = height_difference.unwrap_or(0.0);
        if self.applies_slope && height_difference.is_none() {
            return Err(row.get("height_difference").error(
                Code::Unsorted,
                "To reduce to the horizontal, give the height difference, or the pillars' levels.",
            ));
        } else if values
            .iter()
            .any(|&value| value * (1.0 + share) <= rise.abs())
        {
            return Err(row.get("height_difference").error(
                Code::Unsorted,
                "The height difference is not less than the distance. Check its unit.",
            ));
        }
        let reading = |raw: f64| {
            let corrected = raw * (1.0 + share);
            let slope = if self.applies_slope {
                -rise * rise / (corrected + (corrected * corrected - rise * rise).sqrt())
            } else {
                0.0
            };
            Reading {
                path: row.path().into(),
                raw,
                air: raw * share,
                slope,
                height_difference,
                weather,
            }
        };
        Ok(values.into_iter().map(reading).collect())
    }

    /// Rows join one line if they name the same pillars; without names, if they are single readings of one reference.
    fn add(&mut self, row: &Node, study: &Node, readings: Vec<Reading>) -> Result<()> {
        let reference = self
            .has_references
            .then(|| row.get("reference").positive_length())
            .transpose()?;
        if !self.has_references && !row.has_old("from") {
            return Err(row
                .get("reference")
                .error(Code::Unsorted, "Give the reference length. To calibrate without any, name the pillars under More columns."));
        }
        let mut pillar = |end: &str| {
            row.get(end)
                .text()
                .map(|name| self.pillars.find_or_add(&name))
        };
        let pillars = if row.has_old("from") || row.has_old("to") {
            Some([pillar("from")?, pillar("to")?])
        } else {
            None
        };
        if pillars.is_some_and(|ends| ends[0] == ends[1]) {
            return Err(row
                .get("to")
                .error(Code::Unsorted, "A line runs between two different pillars."));
        }
        let reference_errors = match row
            .get("reference_u")
            .optional_old(|node| node.spread(&Measure::length()))?
        {
            Some(_) if row.has_old("reference_error") => {
                return Err(row.get("reference_u").error(
                    Code::Unsorted,
                    "This line has its own error of the reference too. Keep one.",
                ));
            }
            Some(u) => vec![Component::with_u(
                "",
                Shape::Normal,
                u.at(reference.unwrap_or(0.0)),
            )?],
            None if reference.is_none() => Vec::new(),
            None => read_components(
                &if row.has_old("reference_error") {
                    row
                } else {
                    study
                }
                .get("reference_error"),
                "",
                &Measure::length(),
                reference,
            )?,
        };
        let joins = |line: &&mut Line| {
            line.pillars == pillars
                && line.reference == reference
                && (pillars.is_some() || readings.len() == 1)
        };
        if let Some(line) = self.lines.iter_mut().rev().find(joins) {
            let sizes =
                |errors: &[Component]| errors.iter().map(|error| error.u).collect::<Vec<_>>();
            if (row.has_old("reference_u") || row.has_old("reference_error"))
                && sizes(&line.reference_errors) != sizes(&reference_errors)
            {
                return Err(row.get("reference_u").error(
                    Code::Unsorted,
                    format!(
                        "An earlier row of {} gives its reference another error. Make them agree.",
                        line.name
                    ),
                ));
            }
            line.readings.extend(readings);
            return Ok(());
        } else if self.lines.len() == MOST_LINES {
            return Err(row.error(Code::Unsorted, "A calibration may have 2 000 lines."));
        }
        let name = pillars.map_or_else(
            || format!("Line {}", self.lines.len() + 1),
            |ends| ends.map(|end| self.pillars.list[end].as_str()).join(" to "),
        );
        self.lines.push(Line {
            name,
            pillars,
            reference,
            reference_errors,
            readings,
        });
        Ok(())
    }
}

fn read_refraction_constant(air: &Node) -> Result<f64> {
    match air.get("wavelength").optional_old(read_wavelength)? {
        Some(_) if air.has_old("refraction_constant") => Err(air.get("wavelength").error(
            Code::Unsorted,
            "Give the wavelength or the constant D, not both.",
        )),
        Some(wavelength) => Ok(refraction_constant(wavelength)),
        None => air
            .get("refraction_constant")
            .between(&Measure::number(), 70.0, 100.0),
    }
}

fn read_weather_errors(air: &Node) -> Result<WeatherErrors> {
    Ok(WeatherErrors {
        kelvins: air.get("temperature_error").size(&Measure::of("K"))?,
        hectopascals: air.get("pressure_error").size(&Measure::of("hPa"))? / 100.0,
        refraction_constant: read_refraction_constant(air)?,
    })
}
