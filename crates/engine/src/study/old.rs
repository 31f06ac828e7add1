//! Reading by string keys. It goes once every tool reads its declared fields.

use super::Node;
use crate::air::Weather;
use crate::diagnostic::{Code, Result};
use crate::quantity::{Measure, Unit};

impl Node<'_> {
    pub fn get(&self, field: &str) -> Self {
        Self::placed_at(&self.raw()[field], [self.path(), "/", field].concat())
    }
    pub fn has_old(&self, field: &str) -> bool {
        !self.get(field).is_blank()
    }
    pub fn only(&self, known: &str) -> Result<()> {
        let fields = match self.raw() {
            serde_json::Value::Object(fields) => fields,
            serde_json::Value::Null => return Ok(()),
            _ => {
                return Err(self.error(
                    Code::WrongType,
                    format!("An object is needed here, with fields from: {known}."),
                ));
            }
        };
        match fields
            .keys()
            .find(|field| !known.split(' ').any(|name| name == *field))
        {
            Some(field) => Err(self.error(
                Code::UnknownField,
                format!(
                    "“{field}” is not a field here. Known: {}.",
                    known.replace(' ', ", ")
                ),
            )),
            None => Ok(()),
        }
    }
    pub fn only_common_and(&self, _: &str) -> Result<()> {
        Ok(())
    }
    pub fn optional_old<T>(&self, read: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        if self.is_blank() {
            Ok(None)
        } else {
            read(self).map(Some)
        }
    }
    pub fn each<T>(&self, known: &str, mut read: impl FnMut(&Self) -> Result<T>) -> Result<Vec<T>> {
        self.rows()?
            .iter()
            .map(|row| row.only(known).and_then(|()| read(row)))
            .collect()
    }
    pub fn choice<T: Copy>(&self, options: &[(&str, T)]) -> Result<T> {
        let names: Vec<&str> = options.iter().map(|option| option.0).collect();
        self.choice_among(&names).map(|at| options[at].1)
    }
    pub fn choice_or_first<T: Copy>(&self, options: &[(&str, T)]) -> Result<T> {
        if self.is_blank() {
            Ok(options[0].1)
        } else {
            self.choice(options)
        }
    }
    pub fn number(&self) -> Result<f64> {
        self.quantity(&Measure::number())
    }
    pub fn positive_length(&self) -> Result<f64> {
        self.above_zero(self.length()?)
    }
    pub fn positive(&self, measure: &Measure) -> Result<f64> {
        self.above_zero(self.quantity(measure)?)
    }
    pub fn position(&self) -> Result<Option<Vec<f64>>> {
        self.optional_old(Self::coordinates)
    }
}

pub fn angle_measure(study: &Node) -> Result<Measure> {
    let field = study.get("angle_unit");
    match field.optional_old(Node::unit)? {
        Some(Unit {
            is_angle: false,
            symbol,
            ..
        }) => Err(field.error(
            Code::WrongUnit,
            format!("“{symbol}” is not a unit of angle."),
        )),
        declared => Ok(Measure::angle(declared)),
    }
}

pub fn read_weather_old<'a>(
    field: &dyn Fn(&str) -> Node<'a>,
    needs_humidity: bool,
) -> Result<Weather> {
    let humidity = field("humidity");
    Ok(Weather {
        celsius: field("temperature").between(&Measure::of("degC"), -60.0, 70.0)? - 273.15,
        hectopascals: field("pressure").between(&Measure::of("hPa"), 300.0, 1400.0)? / 100.0,
        humidity: if needs_humidity || !humidity.is_blank() {
            humidity.between(&Measure::of("%"), 0.0, 100.0)?
        } else {
            0.0
        },
    })
}
