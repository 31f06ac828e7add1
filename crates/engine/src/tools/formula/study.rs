//! Reads a formula study into a model and its inputs.

use super::compile::{Compiler, Operand};
use crate::diagnostic::{Code, Result, name_list};
use crate::expression::{Expression, Term, is_name};
use crate::quantity::{Measure, Unit, unit_of};
use crate::study::components::{read_input, read_readings};
use crate::study::edit::as_text;
use crate::study::{Names, Node};
use crate::uncertainty::input::{Input, Inputs};
use crate::uncertainty::model::{Model, Tape};

const ZERO_POINT: &str = "adds or scales temperatures in °C or °F, which count from absolute zero. Give a correction \
                          or a difference in K; to scale the figure in °C, use (t - 0[degC]).";
const MOST_OUTPUTS: usize = 50;
const MOST_INPUTS: usize = 300;

pub struct Output {
    pub name: String,
    pub formula: String,
    pub path: String,
    pub unit: Unit,
    /// Tolerance limits; either may be absent.
    pub limits: [Option<f64>; 2],
    pub target_u: Option<f64>,
}

pub struct Worksheet {
    pub outputs: Vec<Output>,
    pub inputs: Inputs,
    pub model: Model,
    /// The input that is swept, as it is at each step.
    pub sweep: Option<(usize, Vec<Input>)>,
    pub warnings: Vec<String>,
}

impl Worksheet {
    pub fn read(study: &Node) -> Result<Self> {
        study.only_common_and("outputs inputs correlations simultaneous sweep")?;
        let (rows, mut results) = (study.get("outputs").rows()?, Names::default());
        if !(1..=MOST_OUTPUTS).contains(&rows.len()) {
            return Err(study.get("outputs").error(
                Code::Unsorted,
                "Give from 1 to 50 formulas, each with a name.",
            ));
        }
        let expressions = study.get("outputs").each(
            "name formula unit lower_limit upper_limit target_u",
            |row| {
                declare(&mut results, &row.get("name"))?;
                row.get("formula")
                    .placed(Expression::parse(&row.get("formula").text()?))
            },
        )?;
        let is_used = |name: &str| {
            expressions
                .iter()
                .any(|expression| expression.names().any(|(own, _)| own == name))
        };
        let (mut names, mut sources, mut list) = (Names::default(), Vec::new(), Vec::new());
        study
            .get("inputs")
            .each("name value readings unit errors", |row| {
                let name = row.get("name").text()?;
                if results.find(&name).is_some() {
                    return Err(row.get("name").error(
                        Code::Unsorted,
                        format!("“{name}” names both an input and a result. Rename one."),
                    ));
                }
                match measure_of(row)
                    .and_then(|measure| Ok((read_input(row, &name, &measure, None)?, measure)))
                {
                    // An input that no formula uses may be left half filled in.
                    Err(_) if !is_used(&name) => Ok(()),
                    read => read.and_then(|(input, measure)| {
                        sources.push((row.clone(), measure));
                        list.push(input);
                        declare(&mut names, &row.get("name"))
                    }),
                }
            })?;
        if list.len() > MOST_INPUTS {
            return Err(study
                .get("inputs")
                .error(Code::Unsorted, "A study may have 300 inputs."));
        }
        let mut inputs = Inputs::new(list);
        read_simultaneous(&study.get("simultaneous"), &names, &sources, &mut inputs)?;
        crate::study::correlations::read_correlations(
            study,
            &super::fields::STUDY.correlations,
            &mut inputs,
        )?;
        let tape = Tape::default();
        let mut compiler = Compiler {
            tape: &tape,
            used_absolute_temperature: false,
        };
        let operands = compile_all(&mut compiler, &expressions, &rows, &results, &|name| {
            names
                .find(name)
                .map(|at| Operand::new(tape.input(at), &inputs.list[at].unit))
        })?;
        let mut warnings = Vec::new();
        if compiler.used_absolute_temperature {
            warnings.push(
                "A temperature in °C or °F enters a product or power, where it counts from absolute zero (20 °C is \
                 293.15 K). If it is meant as a difference, give it in K."
                    .into(),
            );
        }
        let miscounted = results
            .list
            .iter()
            .zip(&operands)
            .filter(|(_, operand)| operand.miscounts_zero_point());
        warnings.extend(miscounted.map(|(name, _)| format!("{name} {ZERO_POINT}")));
        let exact: Vec<&str> = inputs
            .list
            .iter()
            .filter(|input| input.components.is_empty() && is_used(&input.name))
            .map(|input| input.name.as_str())
            .collect();
        warnings.extend((!exact.is_empty()).then(|| {
            format!(
                "Taken as exact, as no error is given: {}.",
                name_list(&exact)
            )
        }));
        let in_radians = inputs.list.iter().filter(|input| {
            input.unit.symbol.is_empty()
                && expressions
                    .iter()
                    .any(|own| is_taken_as_angle(own, &input.name))
        });
        warnings.extend(in_radians.map(|input| {
            format!(
                "{} has no unit, so it is taken in radians. Add deg, gon or rad.",
                input.name
            )
        }));
        let disguised = inputs
            .list
            .iter()
            .filter(|input| ["cc", "mil", "mils"].contains(&input.unit.symbol.as_str()));
        warnings.extend(disguised.map(|input| {
            format!(
                "{} is in {}, which is read as an angle.",
                input.name, input.unit.symbol
            )
        }));
        Ok(Self {
            outputs: rows
                .iter()
                .zip(&operands)
                .map(|(row, operand)| read_output(row, operand))
                .collect::<Result<_>>()?,
            model: tape.model(
                &operands
                    .iter()
                    .map(|operand| operand.number)
                    .collect::<Vec<_>>(),
            ),
            sweep: study
                .get("sweep")
                .optional_old(|sweep| read_sweep(sweep, &names, &sources))?,
            inputs,
            warnings,
        })
    }
}

fn is_taken_as_angle(expression: &Expression, input: &str) -> bool {
    let is_input = |&argument: &usize| matches!(&expression.terms[argument].0, Term::Name(name) if name == input);
    expression.terms.iter().any(|(term, _)| match term {
        Term::Call(name, arguments) => {
            ["sin", "cos", "tan"].contains(&name.as_str()) && arguments.iter().any(is_input)
        }
        _ => false,
    })
}

fn declare(names: &mut Names, node: &Node) -> Result<()> {
    if !is_name(&node.text()?) {
        return Err(node.error(
            Code::Unsorted,
            "A name starts with a letter, and has only letters, digits and underscores.",
        ));
    }
    names.declare(node).map(drop)
}

/// An input's unit is the declared one, or else the one that its value is written in.
fn measure_of(input: &Node) -> Result<Measure> {
    if let Some(unit) = input.get("unit").optional_old(Node::unit)? {
        return Ok(Measure::assuming(unit));
    }
    let node = if input.has_old("readings") {
        input.get("readings")
    } else {
        input.get("value")
    };
    let text = as_text(node.raw());
    let first = text
        .split([';', '\n', '\t'])
        .next()
        .and_then(|first| first.split(", ").next())
        .unwrap_or("");
    Ok(match unit_of(first) {
        Ok(Some(unit))
            if !(input.has_old("readings")
                && first
                    .split_whitespace()
                    .all(|word| crate::quantity::number::parse(word).is_ok())) =>
        {
            Measure::requiring(unit)
        }
        Err(error) if !input.has_old("readings") && !node.is_blank() => {
            return Err(error.within(node.path()));
        }
        _ => Measure::number(),
    })
}

/// Compiles each formula once those that it uses are done.
fn compile_all<'a>(
    compiler: &mut Compiler<'a>,
    expressions: &[Expression],
    rows: &[Node],
    results: &Names,
    input: &dyn Fn(&str) -> Option<Operand<'a>>,
) -> Result<Vec<Operand<'a>>> {
    let mut done: Vec<Option<Operand>> = vec![None; expressions.len()];
    while let Some(waiting) = done.iter().position(Option::is_none) {
        let is_ready = |at: &usize| {
            done[*at].is_none()
                && expressions[*at]
                    .names()
                    .all(|(name, _)| results.find(name).is_none_or(|used| done[used].is_some()))
        };
        let Some(next) = (0..done.len()).find(is_ready) else {
            let stuck: Vec<&String> = (0..done.len())
                .filter(|&at| done[at].is_none())
                .map(|at| &results.list[at])
                .collect();
            return Err(rows[waiting].get("formula").error(
                Code::Unsorted,
                format!(
                    "A result cannot be defined through itself, as happens with {}.",
                    name_list(&stuck)
                ),
            ));
        };
        let compiled = compiler.compile(&expressions[next], &|name| {
            results
                .find(name)
                .map_or_else(|| input(name), |at| done[at])
        });
        done[next] = Some(rows[next].get("formula").placed(compiled)?);
    }
    Ok(done.into_iter().flatten().collect())
}

fn read_output(row: &Node, operand: &Operand) -> Result<Output> {
    let chosen = row.get("unit").optional_old(Node::unit)?;
    let mut unit = chosen
        .clone()
        .unwrap_or_else(|| operand.dimension.si_unit());
    if unit.dimension != operand.dimension || unit.is_sexagesimal() {
        return Err(row.get("unit").error(
            Code::Unsorted,
            format!(
                "The result is {}, so it cannot be shown in {}.",
                operand.dimension.kind(),
                unit.symbol
            ),
        ));
    }
    let is_difference = operand.offsets.is_some_and(|offsets| offsets.abs() < 1e-9);
    if is_difference {
        unit = unit.for_differences();
    } else if operand.miscounts_zero_point() && unit.offset != 0.0 {
        return Err(row
            .get("formula")
            .error(Code::Unsorted, format!("This {ZERO_POINT}")));
    }
    // A limit must not change its meaning when the result's unit is changed.
    let measure = if unit.symbol.is_empty() {
        Measure::number()
    } else {
        Measure::requiring(unit.clone())
    };
    let limit = |field: &str| {
        row.get(field).optional_old(|node| {
            if is_difference {
                node.placed(measure.difference(&node.text()?))
            } else {
                node.quantity(&measure)
            }
        })
    };
    let limits = [limit("lower_limit")?, limit("upper_limit")?];
    if limits[0]
        .zip(limits[1])
        .is_some_and(|(lower, upper)| lower >= upper)
    {
        return Err(row.get("upper_limit").error(
            Code::Unsorted,
            "The upper limit must be above the lower one.",
        ));
    }
    let target_u = row
        .get("target_u")
        .optional_old(|node| node.above_zero(node.size(&measure)?))?;
    Ok(Output {
        name: row.get("name").text()?,
        formula: row.get("formula").text()?,
        path: row.path().into(),
        unit,
        limits,
        target_u,
    })
}

/// Each group is a list of names, or one text of them.
fn read_simultaneous(
    groups: &Node,
    names: &Names,
    sources: &[(Node, Measure)],
    inputs: &mut Inputs,
) -> Result<()> {
    for group in groups.rows()? {
        let (mut members, mut series) = (Vec::new(), Vec::<Vec<f64>>::new());
        for name in as_text(group.raw())
            .split([';', ',', ' '])
            .filter(|name| !name.is_empty())
        {
            let found = names
                .find(name)
                .filter(|&at| sources[at].0.has_old("readings") && !members.contains(&at));
            let at = found.ok_or_else(|| {
                group.error(
                    Code::Unsorted,
                    format!("“{name}” must be an input given by its readings, and be named once."),
                )
            })?;
            let readings = read_readings(&sources[at].0.get("readings"), &sources[at].1)?;
            if let Some(first) = series.first().filter(|first| first.len() != readings.len()) {
                return Err(group.error(Code::Unsorted, format!(
                    "Readings taken together are equally many, but {name} has {} and {} has {}.",
                    readings.len(),
                    names.list[members[0]],
                    first.len()
                )));
            }
            members.push(at);
            series.push(readings);
        }
        if members.len() < 2 {
            return Err(group.error(
                Code::Unsorted,
                "Name at least two inputs that were read together.",
            ));
        }
        group.placed(inputs.read_together(
            &members,
            &series.iter().map(Vec::as_slice).collect::<Vec<_>>(),
        ))?;
    }
    Ok(())
}

/// The input is read anew at each step, so that a relative error follows its value.
fn read_sweep(
    sweep: &Node,
    names: &Names,
    sources: &[(Node, Measure)],
) -> Result<(usize, Vec<Input>)> {
    sweep.only("input from to")?;
    let at = names.resolve(&sweep.get("input"), "inputs")?;
    let (row, measure) = &sources[at];
    let (from, to) = (
        sweep.get("from").quantity(measure)?,
        sweep.get("to").quantity(measure)?,
    );
    if from == to {
        return Err(sweep
            .get("to")
            .error(Code::Unsorted, "A sweep runs between two different values."));
    }
    Ok((
        at,
        crate::plot::steps(from, to, 40)
            .map(|value| read_input(row, &names.list[at], measure, Some(value)))
            .collect::<Result<_>>()?,
    ))
}
