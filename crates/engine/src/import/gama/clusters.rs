//! Gama's clusters of observations, each of which may have a covariance matrix.

use super::{Reader, at_line, decimal, elements, text};
use crate::diagnostic::{Code, Error, Result, refuse};
use crate::quantity::{Measure, number};
use crate::study::edit::snapped;
use roxmltree::Node;
use serde_json::{Value, json};

/// One observation, with its standard deviation in the file's unit for it.
struct Entry {
    row: Value,
    deviation: Option<f64>,
    unit: &'static str,
    /// −1 if our value is the negative of the file's.
    sign: f64,
}

impl Entry {
    fn length(kind: &str, from: &str, to: Option<&str>, value: f64, sign: f64) -> Self {
        let mut row = json!({"kind": kind, "from": from});
        to.into_iter().for_each(|to| row["to"] = to.into());
        row["value"] = (sign * value + 0.0).into();
        Self {
            row,
            deviation: None,
            unit: "mm",
            sign,
        }
    }
}

fn required<'a>(node: Node<'a, '_>, name: &str) -> Result<&'a str> {
    let inherited = || {
        node.parent()
            .filter(|_| name == "from")
            .and_then(|cluster| text(cluster, name))
    };
    text(node, name).or_else(inherited).ok_or_else(|| {
        Error::new(
            Code::Unreadable,
            format!("<{}> lacks “{name}”.", node.tag_name().name()),
        )
    })
}

fn default_deviation(node: Node, name: &str) -> Result<Vec<f64>> {
    let words = node
        .ancestors()
        .find_map(|ancestor| text(ancestor, name))
        .unwrap_or("")
        .split_whitespace();
    words.map(number::parse).collect()
}

impl Reader {
    pub(super) fn read_item(&mut self, node: Node) {
        let read = match node.tag_name().name() {
            "point" => self.read_point(node, true),
            "obs" | "height-differences" | "coordinates" | "vectors" => self.read_cluster(node),
            _ => return self.note_element(node),
        };
        self.problems
            .extend(read.err().map(|error| at_line(node, &error)));
    }

    fn read_cluster(&mut self, cluster: Node) -> Result<()> {
        self.note_attributes(cluster, "from from_dh orientation");
        self.sets += 1;
        let (mut entries, matrix) = (
            Vec::new(),
            elements(cluster).find(|node| node.has_tag_name("cov-mat")),
        );
        for node in elements(cluster).filter(|&node| Some(node) != matrix) {
            match self.read_observation(node) {
                Ok(read)
                    if matrix.is_some() || read.iter().all(|entry| entry.deviation.is_some()) =>
                {
                    entries.extend(read)
                }
                Ok(_) => self.problems.push(at_line(
                    node,
                    &Error::new(
                        Code::Missing,
                        "It has no standard deviation, and the file gives no default.",
                    ),
                )),
                Err(error) => self.problems.push(at_line(node, &error)),
            }
        }
        if let Some(matrix) = matrix {
            self.apply_covariance(matrix, &mut entries)?;
        }
        for Entry {
            mut row,
            deviation,
            unit,
            ..
        } in entries
        {
            row["u"] = format!("{} {unit}", snapped(deviation.unwrap_or(0.0), 1e-9)).into();
            self.observations.push(row);
        }
        Ok(())
    }

    fn read_observation(&mut self, node: Node) -> Result<Vec<Entry>> {
        let (name, axes) = (node.tag_name().name(), self.axes);
        let components = |attributes: [&str; 3], kinds: [&str; 3], from: &str, to: Option<&str>| {
            let component = |(attribute, (axis, sign)): (&str, (usize, f64))| {
                Ok(decimal(node, attribute)?
                    .map(|value| Entry::length(kinds[axis], from, to, value, sign)))
            };
            attributes
                .into_iter()
                .zip(axes)
                .filter_map(|own| component(own).transpose())
                .collect::<Result<Vec<_>>>()
        };
        if name == "point" {
            self.read_point(node, false)?;
            return components(
                ["x", "y", "z"],
                ["east", "north", "height"],
                required(node, "id")?,
                None,
            );
        }
        self.note_attributes(
            node,
            "from to bs fs val stdev dist dx dy dz from_dh to_dh bs_dh fs_dh",
        );
        let mut entries = match name {
            "vec" => components(
                ["dx", "dy", "dz"],
                ["east_difference", "north_difference", "height_difference"],
                required(node, "from")?,
                Some(required(node, "to")?),
            )?,
            "distance" | "s-distance" | "dh" => vec![self.read_length(node)?],
            "direction" | "angle" | "azimuth" | "z-angle" => vec![self.read_angle(node)?],
            _ => {
                self.note_element(node);
                Vec::new()
            }
        };
        let instrument = decimal(node, "from_dh")?.or(node
            .parent()
            .map_or(Ok(None), |cluster| decimal(cluster, "from_dh"))?);
        for (field, height) in [
            ("instrument_height", instrument),
            ("target_height", decimal(node, "to_dh")?),
        ] {
            let has_heights = height.is_some() && ["s-distance", "z-angle", "vec"].contains(&name);
            entries
                .last_mut()
                .filter(|_| has_heights)
                .into_iter()
                .for_each(|entry| entry.row[field] = height.into());
        }
        Ok(entries)
    }

    fn read_length(&self, node: Node) -> Result<Entry> {
        let (value, name) = (
            number::parse(required(node, "val")?)?,
            node.tag_name().name(),
        );
        let default = match (name, &default_deviation(node, "distance-stdev")?[..]) {
            ("dh", _) => {
                decimal(node, "dist")?.map(|kilometres| self.sigma_a_priori * kilometres.sqrt())
            }
            (_, [constant, rest @ ..]) => Some(
                constant
                    + rest.first().unwrap_or(&0.0)
                        * (value / 1e3).powf(*rest.get(1).unwrap_or(&1.0)),
            ),
            (_, []) => None,
        };
        let kind = [
            ("dh", "height_difference"),
            ("s-distance", "slope_distance"),
        ]
        .iter()
        .find(|known| known.0 == name)
        .map_or("distance", |known| known.1);
        Ok(Entry {
            deviation: decimal(node, "stdev")?.or(default),
            ..Entry::length(
                kind,
                required(node, "from")?,
                Some(required(node, "to")?),
                value,
                1.0,
            )
        })
    }

    /// A value in gon has its deviation in cc, and one in degrees-minutes-seconds has it in
    /// seconds.
    fn read_angle(&mut self, node: Node) -> Result<Entry> {
        let (name, typed) = (node.tag_name().name(), required(node, "val")?);
        let (negative, size) = number::split_sign(typed);
        let in_degrees = number::parse(size).is_err();
        let (size, sign) = (
            if in_degrees {
                size.into()
            } else {
                format!("{size} gon")
            },
            if name == "z-angle" { 1.0 } else { self.sense },
        );
        Measure::angle(None).value(&size)?;
        self.in_degrees |= in_degrees;
        let mut row = json!({"kind": if name == "z-angle" { "zenith" } else { name }, "from": required(node, "from")?});
        row["to"] = required(node, if name == "angle" { "fs" } else { "to" })?.into();
        row["value"] = format!("{}{size}", if negative == (sign > 0.0) { "-" } else { "" }).into();
        match name {
            "angle" => row["back"] = required(node, "bs")?.into(),
            "direction" => row["set"] = self.sets.to_string().into(),
            _ => {}
        }
        let default = default_deviation(
            node,
            &if name == "z-angle" {
                "zenith-angle-stdev".into()
            } else {
                format!("{name}-stdev")
            },
        )?;
        Ok(Entry {
            row,
            deviation: decimal(node, "stdev")?.or(default.first().copied()),
            unit: if in_degrees { "arcsec" } else { "cc" },
            sign,
        })
    }

    /// The matrix is its upper band, row by row. It is split into the blocks that are correlated
    /// with nothing else.
    fn apply_covariance(&mut self, matrix: Node, entries: &mut [Entry]) -> Result<()> {
        let (size, band) = (
            entries.len(),
            decimal(matrix, "band")?.unwrap_or(0.0) as usize,
        );
        let numbers = matrix
            .children()
            .filter_map(|child| child.text().filter(|_| child.is_text()))
            .flat_map(str::split_whitespace)
            .map(number::parse)
            .collect::<Result<Vec<_>>>()?;
        let widths = || (0..size).map(|row| (size - row).min(band.saturating_add(1)));
        if decimal(matrix, "dim")? != Some(size as f64) || numbers.len() != widths().sum::<usize>()
        {
            refuse!(
                Code::Unreadable,
                "Its <cov-mat> does not fit its {size} readable observations, so all of them were skipped."
            );
        }
        let mut rest = numbers.as_slice();
        let rows: Vec<&[f64]> = widths()
            .filter_map(|width| rest.split_off(..width))
            .collect();
        if !rows.iter().all(|row| row[0] > 0.0) {
            refuse!(
                Code::Unreadable,
                "Its <cov-mat> has a variance that is not above zero, so its observations were skipped."
            );
        }
        let (mut first, mut reach) = (0, 0);
        for (at, row) in rows.iter().enumerate() {
            entries[at].deviation = Some(row[0].sqrt());
            reach = reach.max(at + row.iter().rposition(|&entry| entry != 0.0).unwrap_or(0));
            if reach == at && at > first {
                let covariance = |a: usize, b: usize| {
                    rows[a.min(b)].get(a.abs_diff(b)).copied().unwrap_or(0.0)
                        * (entries[a].sign * entries[b].sign)
                };
                let correlation = |a: usize, b: usize| {
                    if a == b {
                        1.0
                    } else {
                        covariance(a, b) / (rows[a][0] * rows[b][0]).sqrt()
                    }
                };
                let (group, matrix) = (
                    format!("g{}", self.correlated.len() + 1),
                    (first..=at)
                        .map(|a| (first..=at).map(|b| correlation(a, b)).collect::<Value>())
                        .collect::<Value>(),
                );
                entries[first..=at]
                    .iter_mut()
                    .for_each(|entry| entry.row["group"] = group.as_str().into());
                self.correlated
                    .push(json!({"group": group, "matrix": matrix}));
            }
            first = if reach == at { at + 1 } else { first };
        }
        Ok(())
    }
}
