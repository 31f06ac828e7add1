//! Reads error components, inputs and correlations.

use super::{Names, Node};
use crate::error::Result;
use crate::quantity::{Measure, Unit, angle};
use crate::uncertainty::distribution::Shape;
use crate::uncertainty::input::{Component, Input, Inputs};
use crate::uncertainty::statistics::mean;

/// Each form of error component, with the fields that belong to it besides `distribution` and `name`.
pub const FORMS: [(&str, &str); 10] = [
    ("normal", "u expanded k dof"),
    ("uniform", "half_width u dof"),
    ("triangular", "half_width u dof"),
    ("arcsine", "half_width u dof"),
    ("trapezoid", "half_width u top_ratio dof"),
    ("curvilinear", "half_width limit_doubt dof"),
    ("student", "scale u dof"),
    ("resolution", "step dof"),
    ("readings", "readings sd count"),
    ("range", "range count dof"),
];

/// One component or a list of them, for a quantity of this `value`. With no value, relative sizes are refused.
pub fn read_components(
    node: &Node,
    name: &str,
    measure: &Measure,
    value: Option<f64>,
) -> Result<Vec<Component>> {
    let nodes = if node.raw().is_array() || node.is_blank() {
        node.rows()?
    } else {
        vec![node.clone()]
    };
    // A unit declared for readings says nothing of their errors: 30 beside degrees is more likely seconds.
    let measure = if measure.unit.is_angle && value.is_none() {
        &Measure::angle(None)
    } else {
        measure
    };
    nodes
        .iter()
        .map(|node| read_component(node, name, measure, value))
        .collect()
}

fn read_component(
    node: &Node,
    name: &str,
    measure: &Measure,
    value: Option<f64>,
) -> Result<Component> {
    if !node.raw().is_object() {
        return Err(node.error(
            "An error is an object such as {\"distribution\": \"normal\", \"u\": \"2 mm\"}.",
        ));
    }
    if !node.has("distribution") {
        return Err(node
            .get("distribution")
            .error("Choose a distribution: a size alone does not say what the uncertainty is."));
    }
    let (form, fields) = node
        .get("distribution")
        .choice(&FORMS.map(|form| (form.0, form)))?;
    node.only(&format!("distribution name {fields}"))?;
    let name = &node
        .get("name")
        .optional(Node::text)?
        .unwrap_or_else(|| name.into());
    let size = |field: &str| match value {
        _ if !node.has(field) => Err(node
            .get(field)
            .error("This is empty. Give the size of this error, or remove the error.")),
        Some(value) => node
            .get(field)
            .spread(measure)
            .map(|spread| spread.at(value)),
        None => node.get(field).size(measure),
    };
    // Which of two ways of giving the size was used; the first if neither, so that the error names a field.
    let uses_second = |first: &str, second: &str| match (node.has(first), node.has(second)) {
        (true, true) => Err(node.error(format!("Give either {first} or {second}, not both."))),
        (false, false) => Ok(!node.get(second).raw().is_null()),
        (_, second) => Ok(second),
    };
    let bounded = |shape: Shape| match uses_second("half_width", "u")? {
        true => Component::with_u(name, shape, size("u")?),
        false => Component::with_half_width(name, shape, size("half_width")?),
    };
    let dof = || node.get("dof").between(&Measure::number(), 1.0, 1e30);
    let count = || node.get("count").whole(2, 1_000_000);
    let component = match form {
        "normal" if uses_second("u", "expanded")? => Component::with_u(
            name,
            Shape::Normal,
            size("expanded")? / node.get("k").positive(&Measure::number())?,
        ),
        "normal" if node.has("k") => Err(node
            .get("k")
            .error("k belongs with an expanded uncertainty, not with u.")),
        "normal" => Component::with_u(name, Shape::Normal, size("u")?),
        "uniform" => bounded(Shape::Uniform),
        "triangular" => bounded(Shape::Triangular),
        "arcsine" => bounded(Shape::Arcsine),
        "trapezoid" => bounded(Shape::Trapezoid {
            top: node
                .get("top_ratio")
                .between(&Measure::number(), 0.0, 1.0)?,
        }),
        "curvilinear" => bounded(Shape::Curvilinear {
            doubt: size("limit_doubt")? / size("half_width")?,
        }),
        "student" if uses_second("scale", "u")? => {
            Component::with_u(name, Shape::Student { dof: dof()? }, size("u")?)
        }
        "student" => Component::student(name, size("scale")?, dof()?),
        "resolution" => Component::of_resolution(name, size("step")?),
        "range" => Component::of_range(name, size("range")?, count()? as usize),
        _ if uses_second("readings", "sd")? => Component::student(
            name,
            size("sd")? / (count()? as f64).sqrt(),
            count()? as f64 - 1.0,
        ),
        _ => Component::of_readings(name, &read_readings(&node.get("readings"), measure)?),
    };
    let mut component = node.placed(component)?;
    if form != "student" && node.has("dof") {
        component.dof = dof()?;
    }
    Ok(component)
}

/// At least two readings, with angles brought to the same side of north.
pub fn read_readings(node: &Node, measure: &Measure) -> Result<Vec<f64>> {
    let mut readings = node.quantities(measure)?;
    if readings.len() < 2 {
        return Err(node.error("Give at least two readings, parted by semicolons."));
    }
    if measure.unit.is_angle {
        angle::gather(&mut readings);
    }
    Ok(readings)
}

/// The value in `field`, or the mean of the node's `readings` with their scatter.
pub fn read_value(node: &Node, field: &str, measure: &Measure) -> Result<(f64, Option<Component>)> {
    if !node.has("readings") {
        return Ok((node.get(field).quantity(measure)?, None));
    }
    if node.has(field) {
        return Err(node.get(field).error(format!(
            "Give either the {field} or its readings, not both."
        )));
    }
    let readings = read_readings(&node.get("readings"), measure)?;
    Ok((
        mean(&readings),
        Some(Component::of_readings("scatter of readings", &readings)?),
    ))
}

/// An input with a `value` or `readings`, and `errors`. `value` overrides what the study says, for a sweep.
pub fn read_input(node: &Node, name: &str, measure: &Measure, value: Option<f64>) -> Result<Input> {
    let (stated, scatter) = read_value(node, "value", measure)?;
    let value = value.unwrap_or(stated);
    let components = scatter
        .into_iter()
        .chain(read_components(
            &node.get("errors"),
            "",
            measure,
            Some(value),
        )?)
        .collect();
    let unit = if measure.unit.is_sexagesimal() {
        Unit::known("deg")
    } else {
        measure.unit.clone()
    };
    Ok(Input {
        name: name.into(),
        value,
        unit,
        components,
    })
}

/// Applies the study's `correlations`, which name inputs as the budget does.
pub fn read_correlations(study: &Node, inputs: &mut Inputs) -> Result<()> {
    let table = study.get("correlations");
    if table.is_blank() {
        return Ok(());
    }
    let mut names = Names::default();
    let mut indices = Vec::new();
    for (index, input) in inputs.list.iter().enumerate() {
        if names.find_or_add(&input.name) == indices.len() {
            indices.push(index);
        }
    }
    let mut pairs: Vec<(usize, usize, f64)> = Vec::new();
    table.each("between r", |row| {
        let between = row.get("between");
        if !between.item(2).is_blank() {
            return Err(between.error("A correlation is between two inputs."));
        }
        let (a, b) = (
            indices[names.resolve(&between.item(0), "inputs")?],
            indices[names.resolve(&between.item(1), "inputs")?],
        );
        if a == b
            || pairs
                .iter()
                .any(|pair| (pair.0, pair.1) == (a.min(b), a.max(b)))
        {
            return Err(between
                .item(1)
                .error("A correlation is stated once, between two different inputs."));
        }
        pairs.push((
            a.min(b),
            a.max(b),
            row.get("r").between(&Measure::number(), -1.0, 1.0)?,
        ));
        Ok(())
    })?;
    table.placed(inputs.correlate(&pairs))
}
