//! The types that a field can be declared with, and how each is read.

use super::spec::{Choice, Holds, Measured, Spec};
use crate::diagnostic::Result;
use crate::quantity::{Measure, Spread, Unit};
use crate::study::node::Node;
use std::marker::PhantomData;

pub trait FieldType {
    const HOLDS: Holds;
    const CHOICES: &'static [Choice] = &[];
}

/// A type that its declaration alone says how to read.
pub trait Readable: FieldType {
    type Value;

    /// `measure` replaces the declared one, for a field whose unit depends on others.
    fn read(node: &Node, spec: &Spec, measure: Option<&Measure>) -> Result<Self::Value>;
}

/// The fields of one kind of JSON object. [`fields!`](crate::fields) implements it.
pub trait Record {
    const FIELDS: &'static [&'static Spec];
}

/// An enum that a field chooses from. [`choices!`](crate::choices) implements it.
pub trait Choices: Copy + PartialEq + 'static {
    const ALL: &'static [Self];
    /// In the same order.
    const LISTED: &'static [Choice];

    fn choice(self) -> Choice {
        let index = Self::ALL.iter().position(|&other| other == self);
        Self::LISTED[index.unwrap_or(0)]
    }

    /// As in study files.
    fn name(self) -> &'static str {
        self.choice().name
    }

    /// Letter case does not matter.
    fn named(name: &str) -> Option<Self> {
        let index = Self::LISTED
            .iter()
            .position(|choice| choice.name.eq_ignore_ascii_case(name))?;
        Some(Self::ALL[index])
    }
}

/// The size of an error, with no share of a value. It is read as an `f64`.
pub struct Size;
/// Two or three lengths.
pub struct Position;
/// One length for all coordinates, or one for each.
pub struct PerAxis;
/// A list that its tool reads in a way of its own.
pub struct List;
/// Error components, which [`read_components`](crate::study::components::read_components) reads.
pub struct Errors;
/// An object with the fields of `R`.
pub struct Group<R>(PhantomData<R>);
/// A list of objects with the fields of `R`.
pub struct Table<R>(PhantomData<R>);

macro_rules! holds {
    ($($type:ty => $holds:ident,)+) => {
        $(impl FieldType for $type {
            const HOLDS: Holds = Holds::$holds;
        })+
    };
}

holds! {
    String => Text,
    bool => Flag,
    Unit => Unit,
    u64 => Whole,
    f64 => Quantity,
    Size => Size,
    Spread => Spread,
    Vec<f64> => Quantities,
    PerAxis => PerAxis,
    Position => Position,
    List => List,
    Errors => Errors,
}

impl<R: Record> FieldType for Group<R> {
    const HOLDS: Holds = Holds::Group(R::FIELDS);
}

impl<R: Record> FieldType for Table<R> {
    const HOLDS: Holds = Holds::Table(R::FIELDS);
}

impl<E: Choices> FieldType for E {
    const HOLDS: Holds = Holds::Choice;
    const CHOICES: &'static [Choice] = E::LISTED;
}

impl<E: Choices> Readable for E {
    type Value = E;

    fn read(node: &Node, _: &Spec, _: Option<&Measure>) -> Result<E> {
        Ok(E::ALL[index_among(node, E::LISTED)?])
    }
}

impl Readable for String {
    type Value = String;

    fn read(node: &Node, _: &Spec, _: Option<&Measure>) -> Result<String> {
        node.text()
    }
}

impl Readable for bool {
    type Value = bool;

    fn read(node: &Node, _: &Spec, _: Option<&Measure>) -> Result<bool> {
        node.flag()
    }
}

impl Readable for Unit {
    type Value = Unit;

    fn read(node: &Node, _: &Spec, _: Option<&Measure>) -> Result<Unit> {
        node.unit()
    }
}

impl Readable for u64 {
    type Value = u64;

    fn read(node: &Node, spec: &Spec, _: Option<&Measure>) -> Result<u64> {
        match spec.limits {
            Some(limits) => node.whole(limits.low as u64, limits.high as u64),
            None => node.whole(0, u64::MAX),
        }
    }
}

impl Readable for f64 {
    type Value = f64;

    fn read(node: &Node, spec: &Spec, measure: Option<&Measure>) -> Result<f64> {
        let value = match (spec.limits, measure) {
            (Some(limits), _) => {
                let mut measure = measure_for(spec, measure);
                if let Some(symbol) = limits.unit {
                    measure.unit = Unit::known(symbol);
                }
                node.between(&measure, limits.low, limits.high)?
            }
            (None, Some(measure)) => node.quantity(measure)?,
            (None, None) if spec.measured == Measured::Length => node.length()?,
            (None, None) => node.quantity(&spec.measured.measure())?,
        };
        check_sign(node, spec, value)
    }
}

impl Readable for Size {
    type Value = f64;

    fn read(node: &Node, spec: &Spec, measure: Option<&Measure>) -> Result<f64> {
        check_sign(node, spec, node.size(&measure_for(spec, measure))?)
    }
}

impl Readable for Spread {
    type Value = Spread;

    fn read(node: &Node, spec: &Spec, measure: Option<&Measure>) -> Result<Spread> {
        let spread = node.spread(&measure_for(spec, measure))?;
        check_sign(node, spec, spread.constant + spread.relative)?;
        Ok(spread)
    }
}

impl Readable for Vec<f64> {
    type Value = Vec<f64>;

    fn read(node: &Node, spec: &Spec, measure: Option<&Measure>) -> Result<Vec<f64>> {
        node.quantities(&measure_for(spec, measure))
    }
}

impl Readable for PerAxis {
    type Value = Vec<f64>;

    fn read(node: &Node, spec: &Spec, measure: Option<&Measure>) -> Result<Vec<f64>> {
        Vec::read(node, spec, measure)
    }
}

impl Readable for Position {
    type Value = Vec<f64>;

    fn read(node: &Node, _: &Spec, _: Option<&Measure>) -> Result<Vec<f64>> {
        node.coordinates()
    }
}

fn measure_for(spec: &Spec, replacement: Option<&Measure>) -> Measure {
    replacement
        .cloned()
        .unwrap_or_else(|| spec.measured.measure())
}

fn check_sign(node: &Node, spec: &Spec, value: f64) -> Result<f64> {
    if spec.is_above_zero {
        node.above_zero(value)
    } else {
        Ok(value)
    }
}

fn index_among(node: &Node, choices: &[Choice]) -> Result<usize> {
    let names: Vec<&str> = choices.iter().map(|choice| choice.name).collect();
    node.choice_among(&names)
}
