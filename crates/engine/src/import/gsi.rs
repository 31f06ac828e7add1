//! Leica GSI-8 and GSI-16.
//!
//! A word is a two-digit index, four characters of which the last gives the unit, a sign, and 8 or
//! 16 characters of data. A station is set up by a line with word 84, 85, 86 or 88, or by a code
//! block 2, 20 or 21 that has its name in word 42 and the instrument's height in word 43. On a line
//! with a measurement, words 84 to 86 give the station's coordinates but not its name.

use super::Source;
use super::assemble::Assembly;
use super::sightings::{self, DIRECTION, HORIZONTAL, SLOPE, Sighting, ZENITH};
use crate::diagnostic::{Code, Result, name_list, refuse};
use crate::study::Names;
use serde_json::{Value, json};
use std::f64::consts::PI;

const ASSUMED: &str = "A GSI file states no uncertainties. These were assumed: 1″ for directions and zenith angles, 1 \
                       mm + 1 ppm for distances, 0.3 mm for centring and 1 mm for heights of instrument and target. \
                       The results are scaled by the residuals; replace them with your instrument's.";

struct Word<'a> {
    index: u8,
    unit: u8,
    negative: bool,
    data: &'a str,
}

fn words(line: &str) -> Option<Vec<Word<'_>>> {
    let line = line.trim();
    let (mut rest, width) = line.strip_prefix('*').map_or((line, 15), |rest| (rest, 23));
    let mut words = Vec::new();
    while !rest.is_empty() {
        let (word, after) = rest.split_at(
            rest.char_indices()
                .nth(width)
                .map_or(rest.len(), |found| found.0),
        );
        let head = word.get(..7).filter(|head| {
            head.ends_with(['+', '-'])
                && word.chars().count() == width
                && (after.is_empty() || after.starts_with([' ', '\t']))
        })?;
        words.push(Word {
            index: head.get(..2)?.parse().ok()?,
            unit: head.as_bytes()[5],
            negative: head.ends_with('-'),
            data: &word[7..],
        });
        rest = after.trim_start();
    }
    Some(words)
}

pub fn recognises(text: &str) -> bool {
    text.lines()
        .filter(|line| !line.trim().is_empty())
        .take(10)
        .any(|line| {
            words(line).is_some_and(|words| {
                words
                    .first()
                    .is_some_and(|word| matches!(word.index, 11 | 41))
            })
        })
}

impl Word<'_> {
    fn name(&self) -> String {
        Some(self.data.trim_start_matches('0').trim())
            .filter(|name| !name.is_empty())
            .unwrap_or("0")
            .into()
    }

    /// In SI units; `None` where the instrument wrote dashes.
    fn value(&self) -> Result<Option<f64>> {
        if self.data.ends_with("--") {
            return Ok(None);
        }
        let Ok(digits) = self.data.parse::<u64>() else {
            refuse!(
                Code::NotANumber,
                "Word {} holds “{}”, which is not a number.",
                self.index,
                self.data
            )
        };
        let (number, is_angle) = (digits as f64, matches!(self.index, 21 | 22));
        let size = match (self.unit, is_angle) {
            (b'0' | b'.', false) => number / 1e3,
            (b'6', false) => number / 1e4,
            (b'8', false) => number / 1e5,
            (b'1', false) => number * 0.3048 / 1e3,
            (b'7', false) => number * 0.3048 / 1e4,
            (b'2', true) => number * PI / 200e5,
            (b'3', true) => number * PI / 180e5,
            (b'4', true) => ((digits / 100_000) as f64
                + (digits / 1000 % 100) as f64 / 60.0
                + (digits % 1000) as f64 / 36_000.0)
                .to_radians(),
            (b'5', true) => number * PI / 3200e4,
            _ => refuse!(
                Code::Unreadable,
                "Word {} has the unit digit “{}”, which does not fit it.",
                self.index,
                char::from(self.unit)
            ),
        };
        Ok(Some(if self.negative { -size } else { size }))
    }
}

#[derive(Default)]
struct Reader {
    /// The station, its number and the heights, which carry over from line to line.
    current: Sighting,
    setups: usize,
    sightings: Vec<Sighting>,
    names: Names,
    points: Vec<Value>,
    repeated: Names,
    unused: Names,
    /// Stations that are known only by their coordinates.
    unnamed: Vec<String>,
    in_feet: bool,
    in_gon: bool,
}

impl Reader {
    fn set_up(&mut self, name: String, height: Option<f64>) {
        self.setups += 1;
        (self.current.from, self.current.set, self.current.heights[0]) =
            (name, self.setups.to_string(), height);
    }

    fn add_point(&mut self, name: &str, [east, north, height]: [Option<f64>; 3], fixed: bool) {
        if east.is_none() || north.is_none() {
            return;
        }
        let at = self.names.find_or_add(name);
        let fields = [
            ("id", name.into()),
            ("east", east.into()),
            ("north", north.into()),
            ("height", height.into()),
            ("role", fixed.then_some("fixed").into()),
        ];
        let point: Value = fields
            .into_iter()
            .filter(|field: &(&str, Value)| !field.1.is_null())
            .collect();
        match self.points.get_mut(at) {
            None => self.points.push(point),
            Some(earlier) if fixed && earlier["role"].is_null() => *earlier = point,
            Some(_) => drop(self.repeated.find_or_add(name)),
        }
    }

    /// Moves to the station at these coordinates, unless the instrument is there already.
    fn stand_at(&mut self, place: [Option<f64>; 3]) {
        let known = self
            .points
            .iter()
            .position(|point| [point["east"].as_f64(), point["north"].as_f64()] == place[..2]);
        let name = known.map_or_else(
            || format!("Station {}", self.setups + 1),
            |at| self.names.list[at].clone(),
        );
        if known.is_none() {
            self.unnamed.push(name.clone());
            self.add_point(&name, place, false);
        }
        if name != self.current.from {
            self.set_up(name, self.current.heights[0]);
        }
    }

    fn read(&mut self, line: &str) -> Result<()> {
        let Some(words) = words(line) else {
            refuse!(Code::Unreadable, "It is not made of whole GSI words.")
        };
        let find = |index: u8| words.iter().find(|word| word.index == index);
        let value = |index: u8| find(index).map_or(Ok(None), Word::value);
        if let Some(code) = find(41).map(Word::name) {
            match find(42).filter(|_| ["2", "20", "21"].contains(&code.as_str())) {
                Some(station) => self.set_up(station.name(), value(43)?),
                None => drop(self.unused.find_or_add(&format!("code block {code}"))),
            }
            return Ok(());
        }
        let Some(name) = find(11).map(Word::name) else {
            refuse!(Code::Unreadable, "It has no point name (word 11).")
        };
        for word in &words {
            self.in_feet |=
                matches!(word.index, 31..=33 | 81..=88) && matches!(word.unit, b'1' | b'7');
            self.in_gon |= word.index == 21 && word.unit == b'2';
            if !matches!(word.index, 11 | 21 | 22 | 31 | 32 | 81..=88) {
                self.unused.find_or_add(&format!("word {}", word.index));
            }
        }
        let mut values = [None; 6];
        (values[DIRECTION], values[ZENITH], values[SLOPE]) = (
            value(21)?,
            value(22)?,
            value(31)?.filter(|&distance| distance > 0.0),
        );
        values[HORIZONTAL] =
            value(32)?.filter(|&distance| distance > 0.0 && values[SLOPE].is_none());
        let is_sighting = values.iter().any(Option::is_some);
        let (station, is_measured) = (
            [value(84)?, value(85)?, value(86)?],
            values[ZENITH..].iter().any(Option::is_some),
        );
        let has_station = [84, 85, 86].into_iter().any(|index| find(index).is_some());
        if (has_station && !is_measured)
            || (find(88).is_some() && !is_sighting && find(81).is_none())
        {
            self.add_point(&name, station, false);
            self.set_up(name, value(88)?);
            return Ok(());
        } else if station[0].and(station[1]).is_some() {
            self.stand_at(station);
        }
        self.current.heights = [
            value(88)?.or(self.current.heights[0]),
            value(87)?.or(self.current.heights[1]),
        ];
        if !is_sighting {
            self.add_point(&name, [value(81)?, value(82)?, value(83)?], true);
            return Ok(());
        } else if self.current.from.is_empty() {
            self.set_up("Station".into(), self.current.heights[0]);
        }
        if find(81).is_some() {
            self.unused
                .find_or_add("the instrument's own coordinates of sighted points");
        }
        self.sightings.push(Sighting {
            to: name,
            values,
            ..self.current.clone()
        });
        Ok(())
    }
}

pub fn import(text: &str, assembly: &mut Assembly, source: &mut Source) -> Result<()> {
    if text
        .split_whitespace()
        .any(|word| word.starts_with("331.") || word.starts_with("332."))
    {
        refuse!(
            Code::UnsupportedFormat,
            "This GSI file is from a digital level, which Sigmafix does not read. Export its height differences as \
             CSV."
        );
    }
    let mut reader = Reader::default();
    for (line, number) in text
        .lines()
        .zip(1..)
        .filter(|(line, _)| !line.trim().is_empty())
    {
        source.problems.extend(
            reader
                .read(line)
                .err()
                .map(|error| format!("Line {number}: {}", error.message)),
        );
    }
    source.summary = format!(
        "Leica GSI: {} set-ups, {} sightings, {} points with coordinates",
        reader.setups,
        reader.sightings.len(),
        reader.points.len()
    );
    let mut note = |wanted: bool, note: String| source.notes.extend(wanted.then_some(note));
    note(
        !reader.unnamed.is_empty(),
        format!(
            "Known only by their coordinates, and so named here: {}.",
            name_list(&reader.unnamed)
        ),
    );
    note(
        reader.in_feet,
        "Feet were taken as international feet of 0.3048 m.".into(),
    );
    note(
        reader
            .sightings
            .first()
            .is_some_and(|first| first.from == "Station"),
        "Sightings come before any set-up; their station is called “Station”.".into(),
    );
    note(
        reader.points.iter().any(|point| !point["role"].is_null()),
        "Points that are listed with coordinates alone are taken as fixed.".into(),
    );
    note(
        !reader.repeated.list.is_empty(),
        format!(
            "Listed more than once, so only the first coordinates were kept: {}.",
            name_list(&reader.repeated.list)
        ),
    );
    note(
        !reader.unused.list.is_empty(),
        format!("Not used: {}.", reader.unused.list.join(", ")),
    );
    note(
        reader.unused.find("word 51").is_some(),
        "The instrument has already applied the ppm and prism constant of word 51.".into(),
    );
    note(!reader.sightings.is_empty(), ASSUMED.into());
    assembly.extend("points", reader.points);
    if !reader.sightings.is_empty() {
        let study = &mut assembly.study;
        (study["title"], study["notes"], study["angle_unit"]) = (
            source.name.as_str().into(),
            ASSUMED.into(),
            if reader.in_gon { "gon" } else { "deg" }.into(),
        );
        study["uncertainties"] = json!({
            "direction": "1 arcsec", "zenith": "1 arcsec", "distance": "1 mm + 1 ppm", "centring": "0.3 mm",
            "setup_height": "1 mm",
        });
        (study["scale_by_residuals"], study["refraction"]) = (true.into(), 0.13.into());
        source.notes.push(
            "Zenith angles are corrected for the Earth's curvature, with a coefficient of refraction of 0.13.".into(),
        );
        sightings::add_reduced(&reader.sightings, assembly, source);
    }
    Ok(())
}
