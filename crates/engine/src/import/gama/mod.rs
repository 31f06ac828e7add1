//! The XML input of GNU Gama's `gama-local`.

mod clusters;

use super::Source;
use super::assemble::Assembly;
use crate::diagnostic::{Code, Error, Result, name_list, refuse};
use crate::quantity::number;
use crate::study::Names;
use roxmltree::{Document, Node, ParsingOptions};
use serde_json::{Value, json};

/// The attributes that are read, or that change nothing in the result, by element.
const KNOWN: [(&str, &str); 4] = [
    ("gama-local", "version"),
    ("network", "axes-xy angles"),
    (
        "parameters",
        "sigma-apr conf-pr sigma-act algorithm cov-band language encoding angular angles",
    ),
    (
        "points-observations",
        "distance-stdev direction-stdev angle-stdev zenith-angle-stdev azimuth-stdev",
    ),
];

#[derive(Default)]
struct Reader {
    /// For the file's x, y and z: our axis, and the sign.
    axes: [(usize, f64); 3],
    /// −1 if angles run anticlockwise.
    sense: f64,
    sigma_a_priori: f64,
    names: Names,
    points: Vec<Value>,
    /// For each point: whether the file makes its plan position, and its height, take part.
    active: Vec<[bool; 2]>,
    observations: Vec<Value>,
    correlated: Vec<Value>,
    sets: usize,
    in_degrees: bool,
    unsupported: Names,
    problems: Vec<String>,
}

fn elements<'a, 'b>(node: Node<'a, 'b>) -> impl Iterator<Item = Node<'a, 'b>> {
    node.children().filter(Node::is_element)
}

fn text<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attribute(name)
        .map(str::trim)
        .filter(|text| !text.is_empty())
}

fn decimal(node: Node, name: &str) -> Result<Option<f64>> {
    text(node, name)
        .map(|text| number::parse(text).map_err(|error| error.prefixed(name)))
        .transpose()
}

fn at_line(node: Node, error: &Error) -> String {
    format!(
        "Line {}: {}",
        node.document().text_pos_at(node.range().start).row,
        error.message
    )
}

impl Reader {
    fn note_attributes(&mut self, node: Node, known: &str) {
        for attribute in node.attributes().filter(|attribute| {
            attribute.namespace().is_none()
                && !known.split(' ').any(|name| name == attribute.name())
        }) {
            self.unsupported.find_or_add(&format!(
                "{} of <{}>",
                attribute.name(),
                node.tag_name().name()
            ));
        }
    }

    fn note_element(&mut self, node: Node) {
        self.unsupported
            .find_or_add(&format!("<{}>", node.tag_name().name()));
    }

    fn read_conventions(&mut self, network: Node) -> Result<()> {
        let axis = |letter: char| {
            ["ew", "ns"]
                .iter()
                .enumerate()
                .find_map(|(axis, pair)| Some((axis, [1.0, -1.0][pair.find(letter)?])))
        };
        let named = text(network, "axes-xy").unwrap_or("ne");
        self.axes = match named.chars().map(axis).collect::<Vec<_>>()[..] {
            [Some(x), Some(y)] if x.0 != y.0 => [x, y, (2, 1.0)],
            _ => {
                refuse!(
                    Code::Unreadable,
                    "axes-xy=\"{named}\" is not a pair of compass directions such as ne or sw."
                )
            }
        };
        self.sense = match text(network, "angles").unwrap_or("left-handed") {
            "left-handed" => 1.0,
            "right-handed" => -1.0,
            other => refuse!(
                Code::Unreadable,
                "angles=\"{other}\" is neither left-handed nor right-handed."
            ),
        };
        Ok(())
    }

    /// A point may be given in several elements, each adding to it. Observed coordinates only fill
    /// gaps.
    fn read_point(&mut self, node: Node, overwrite: bool) -> Result<()> {
        self.note_attributes(node, "id x y z fix adj");
        let Some(id) = text(node, "id") else {
            refuse!(Code::Unreadable, "This point has no id.")
        };
        let coordinates = [
            decimal(node, "x")?,
            decimal(node, "y")?,
            decimal(node, "z")?,
        ];
        let at = self.names.find_or_add(id);
        self.points.resize(self.names.list.len(), json!({"id": id}));
        self.active.resize(self.names.list.len(), [false; 2]);
        for (value, (axis, sign)) in coordinates
            .into_iter()
            .zip(self.axes)
            .filter_map(|(value, axis)| Some((value?, axis)))
        {
            let slot = &mut self.points[at][["east", "north", "height"][axis]];
            if overwrite || slot.is_null() {
                *slot = (sign * value + 0.0).into();
            }
        }
        let (fixed, adjusted) = (
            text(node, "fix").unwrap_or("").to_lowercase(),
            text(node, "adj").unwrap_or(""),
        );
        for (part, (letter, field)) in [('x', "role"), ('z', "height_role")]
            .into_iter()
            .enumerate()
        {
            let role = [
                (fixed.contains(letter), "fixed"),
                (adjusted.contains(letter.to_ascii_uppercase()), "datum"),
                (adjusted.contains(letter), "adjusted"),
            ];
            if let Some((_, role)) = role.into_iter().find(|role| role.0) {
                (self.points[at][field], self.active[at][part]) = (role.into(), true);
            }
        }
        Ok(())
    }

    /// Gama ignores an observation to a point that is neither fixed nor adjusted. Here it is kept,
    /// left out.
    fn leave_out_inactive(&mut self) -> Vec<String> {
        let mut inactive = Names::default();
        for row in &mut self.observations {
            let kind = row["kind"].as_str().unwrap_or("");
            let needs = [
                !kind.starts_with("height"),
                kind.starts_with("height") || kind == "zenith" || kind == "slope_distance",
            ];
            let takes_part = |name: &str| {
                self.names
                    .find(name)
                    .is_some_and(|at| (0..2).all(|part| self.active[at][part] || !needs[part]))
            };
            if let Some(name) = ["from", "to", "back"]
                .into_iter()
                .filter_map(|end| row[end].as_str())
                .find(|name| !takes_part(name))
            {
                inactive.find_or_add(name);
                row["left_out"] = true.into();
            }
        }
        for point in self
            .points
            .iter_mut()
            .filter(|point| point["role"] == point["height_role"])
        {
            crate::study::edit::set(point, "/height_role", Value::Null);
        }
        inactive.list
    }
}

pub fn import(xml: &str, assembly: &mut Assembly, source: &mut Source) -> Result<()> {
    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    let document = Document::parse_with_options(xml.trim_start(), options)
        .map_err(|error| Error::new(Code::Unreadable, format!("The XML is broken: {error}.")))?;
    let Some(network) = elements(document.root_element()).find(|node| node.has_tag_name("network"))
    else {
        refuse!(
            Code::Unreadable,
            "This has no <network>. Give Gama's input file, not its result."
        )
    };
    let (mut reader, parameters) = (
        Reader::default(),
        elements(network)
            .find(|node| node.has_tag_name("parameters"))
            .unwrap_or(network),
    );
    reader.read_conventions(network)?;
    reader.sigma_a_priori = decimal(parameters, "sigma-apr")?.unwrap_or(10.0);
    for node in document.descendants().filter(Node::is_element) {
        KNOWN
            .iter()
            .filter(|known| node.has_tag_name(known.0))
            .for_each(|known| reader.note_attributes(node, known.1));
    }
    for section in elements(network) {
        match section.tag_name().name() {
            "description" => {
                let description = section.text().unwrap_or("").trim();
                (assembly.study["title"], assembly.study["notes"]) = (
                    description.lines().next().unwrap_or("").trim().into(),
                    description.into(),
                );
            }
            "parameters" => {}
            "points-observations" => elements(section).for_each(|node| reader.read_item(node)),
            _ => reader.note_element(section),
        }
    }
    let inactive = reader.leave_out_inactive();
    source.summary = format!(
        "GNU Gama network: {} points, {} observations",
        reader.points.len(),
        reader.observations.len()
    );
    source.notes.push(format!(
        "Its axes ({}) were turned into east and north.",
        text(network, "axes-xy").unwrap_or("ne")
    ));
    source.notes.extend((!inactive.is_empty()).then(|| {
        format!(
            "Neither fixed nor adjusted in the file, so their observations are left out: {}.",
            name_list(&inactive)
        )
    }));
    source
        .notes
        .extend((!reader.unsupported.list.is_empty()).then(|| {
            format!(
                "Not supported, and without effect here: {}.",
                reader.unsupported.list.join(", ")
            )
        }));
    source.problems = reader.problems;
    let study = &mut assembly.study;
    study["coverage"] = decimal(parameters, "conf-pr")?.unwrap_or(0.95).into();
    (study["scale_by_residuals"], study["datum"]) = (
        (text(parameters, "sigma-act") != Some("apriori")).into(),
        "points".into(),
    );
    study["angle_unit"] = if reader.in_degrees { "deg" } else { "gon" }.into();
    assembly.extend("points", reader.points);
    assembly.extend("observations", reader.observations);
    if !reader.correlated.is_empty() {
        assembly.extend("correlated", reader.correlated);
    }
    Ok(())
}
