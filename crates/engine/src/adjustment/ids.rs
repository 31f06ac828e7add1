//! Typed numbers for points and parameters. Only this file knows how coordinates are laid out among
//! the parameters.

use crate::linear::Vector;
use std::ops::{Deref, DerefMut, Index, IndexMut};

/// East, north and up in a survey.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    X,
    Y,
    Z,
}

/// A point of an adjustment, numbered in the order of adding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PointId(usize);

/// One unknown: a coordinate, an orientation, an offset or the like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ParameterId(usize);

/// What a parameter stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    Coordinate(PointId, Axis),
    /// Numbered among those that are not coordinates.
    Other(usize),
}

impl Axis {
    pub const ALL: [Self; 3] = [Self::X, Self::Y, Self::Z];

    /// Those of a space of two or three dimensions.
    pub fn first(dimension: usize) -> impl Iterator<Item = Self> + Clone {
        Self::ALL.into_iter().take(dimension)
    }

    /// Its place in a [`Vector`].
    #[inline(always)]
    pub const fn index(self) -> usize {
        self as usize
    }
}

impl PointId {
    #[inline(always)]
    pub const fn new(index: usize) -> Self {
        Self(index)
    }

    /// The first `count` points.
    pub fn all(count: usize) -> impl Iterator<Item = Self> + Clone {
        (0..count).map(Self)
    }

    #[inline(always)]
    pub const fn index(self) -> usize {
        let Self(index) = self;
        index
    }

    #[inline(always)]
    pub const fn coordinate(self, axis: Axis) -> ParameterId {
        ParameterId(Axis::ALL.len() * self.index() + axis.index())
    }

    /// Its first two or three coordinates.
    pub fn coordinates(self, dimension: usize) -> impl Iterator<Item = ParameterId> + Clone {
        Axis::first(dimension).map(move |axis| self.coordinate(axis))
    }
}

impl ParameterId {
    /// The parameter that [`Meaning::Other`] gives this `number`, in an adjustment of so many
    /// `points`.
    pub const fn other(points: usize, number: usize) -> Self {
        Self(Axis::ALL.len() * points + number)
    }

    /// What it stands for in an adjustment of so many `points`.
    pub fn meaning(self, points: usize) -> Meaning {
        let axes = Axis::ALL.len();
        match self.index().checked_sub(axes * points) {
            Some(number) => Meaning::Other(number),
            None => {
                Meaning::Coordinate(PointId(self.index() / axes), Axis::ALL[self.index() % axes])
            }
        }
    }

    #[inline(always)]
    const fn index(self) -> usize {
        let Self(index) = self;
        index
    }
}

/// One `T` for each parameter. As a slice it serves arithmetic on all of them alike.
#[derive(Clone, Debug, PartialEq)]
pub struct ByParameter<T> {
    items: Vec<T>,
}

/// A value for each parameter.
pub type Values = ByParameter<f64>;

impl<T> ByParameter<T> {
    pub fn ids(&self) -> impl Iterator<Item = ParameterId> + Clone + use<T> {
        (0..self.items.len()).map(ParameterId)
    }

    pub fn push(&mut self, item: T) -> ParameterId {
        self.items.push(item);
        ParameterId(self.items.len() - 1)
    }

    /// As many as there are here, all equal to `item`.
    pub fn filled_with<U: Clone>(&self, item: U) -> ByParameter<U> {
        ByParameter {
            items: vec![item; self.items.len()],
        }
    }
}

impl Values {
    #[inline(always)]
    pub fn coordinates(&self, point: PointId) -> [f64; 3] {
        let first = point.coordinate(Axis::X).index();
        let coordinates = &self.items[first..first + 3];
        [coordinates[0], coordinates[1], coordinates[2]]
    }

    #[inline]
    pub fn position(&self, point: PointId) -> Vector {
        self.coordinates(point).into()
    }

    pub fn set_position(&mut self, point: PointId, position: Vector) {
        let first = point.coordinate(Axis::X).index();
        self.items[first..first + 3].copy_from_slice(position.as_slice());
    }

    /// Adds `factor` times `other`.
    pub fn add_scaled(&mut self, factor: f64, other: &Self) {
        for (value, change) in self.iter_mut().zip(other.iter()) {
            *value += factor * change;
        }
    }

    pub fn dot(&self, other: &Self) -> f64 {
        crate::linear::dot(self, other)
    }
}

impl<T> Default for ByParameter<T> {
    fn default() -> Self {
        Self { items: Vec::new() }
    }
}

impl<T> FromIterator<T> for ByParameter<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self {
            items: items.into_iter().collect(),
        }
    }
}

impl<T> Deref for ByParameter<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for ByParameter<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

impl<T> Index<ParameterId> for ByParameter<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, parameter: ParameterId) -> &T {
        &self.items[parameter.index()]
    }
}

impl<T> IndexMut<ParameterId> for ByParameter<T> {
    #[inline(always)]
    fn index_mut(&mut self, parameter: ParameterId) -> &mut T {
        &mut self.items[parameter.index()]
    }
}

/// A list with an item for each point can be indexed by its id.
impl<T> Index<PointId> for [T] {
    type Output = T;

    fn index(&self, point: PointId) -> &T {
        &self[point.index()]
    }
}

impl<T> IndexMut<PointId> for [T] {
    fn index_mut(&mut self, point: PointId) -> &mut T {
        &mut self[point.index()]
    }
}

impl<T> Index<PointId> for Vec<T> {
    type Output = T;

    fn index(&self, point: PointId) -> &T {
        &self[point.index()]
    }
}

impl<T> IndexMut<PointId> for Vec<T> {
    fn index_mut(&mut self, point: PointId) -> &mut T {
        &mut self[point.index()]
    }
}
