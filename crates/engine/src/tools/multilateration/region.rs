//! The boxes of a plan: where stations may stand, and where targets will be.

use super::fields::{PLANNING, REGION, RegionFields};
use crate::adjustment::Axis;
use crate::diagnostic::{Code, Result};
use crate::linear::{Vector, padded};
use crate::study::Node;
use crate::study::field::{Field, Group, Position};

pub struct Planning {
    /// Where stations may stand.
    pub room: Option<Region>,
    /// Where targets will be.
    pub volume: Option<Region>,
}

impl Planning {
    pub fn read(planning: &Node, dimension: usize) -> Result<Self> {
        Ok(Self {
            room: read_region(planning, &PLANNING.room, dimension)?,
            volume: read_region(planning, &PLANNING.volume, dimension)?,
        })
    }
}

fn read_region(
    planning: &Node,
    field: &Field<Group<RegionFields>>,
    dimension: usize,
) -> Result<Option<Region>> {
    let Some(region) = planning.optional_group(field)? else {
        return Ok(None);
    };

    let from = read_corner(&region, &REGION.from, dimension)?;
    let to = read_corner(&region, &REGION.to, dimension)?;
    Ok(Some(Region {
        least: from.inf(&to),
        most: from.sup(&to),
    }))
}

fn read_corner(region: &Node, field: &Field<Position>, dimension: usize) -> Result<Vector> {
    match region.optional(field)? {
        Some(corner) if corner.len() >= dimension => Ok(padded(&corner[..dimension])),
        _ => {
            let last_coordinate = region.at(field).item(dimension - 1);
            let message = format!("Give all {dimension} coordinates of this corner.");
            Err(last_coordinate.error(Code::Missing, message))
        }
    }
}

/// A box whose sides follow the axes.
#[derive(Clone, Copy)]
pub struct Region {
    pub least: Vector,
    pub most: Vector,
}

impl Region {
    pub fn diagonal(self) -> f64 {
        (self.most - self.least).norm()
    }

    /// The point that lies these shares of the way along each side.
    pub fn point(self, shares: Vector) -> Vector {
        self.least + (self.most - self.least).component_mul(&shares)
    }

    pub fn nearest(self, point: Vector) -> Vector {
        point.sup(&self.least).inf(&self.most)
    }

    pub fn edges(self) -> Vec<[Vector; 2]> {
        let mut edges = Vec::new();
        for corner in lattice(2, 3) {
            for axis in Axis::ALL {
                if corner[axis.index()] == 0.0 {
                    let next_corner = corner + Vector::ith(axis.index(), 1.0);
                    edges.push([self.point(corner), self.point(next_corner)]);
                }
            }
        }
        edges
    }

    /// Its corners, the middles of its edges and faces, and its centre.
    pub fn samples(self, dimension: usize) -> Vec<Vector> {
        let mut samples = Vec::new();
        for shares in lattice(3, dimension) {
            let sample = self.point(shares);
            if !samples.contains(&sample) {
                samples.push(sample);
            }
        }
        samples
    }
}

/// Points of the unit square or cube, with so many `marks` along each side. x changes fastest.
fn lattice(marks: usize, dimension: usize) -> impl Iterator<Item = Vector> {
    (0..marks.pow(dimension as u32)).map(move |number| {
        Vector::from_fn(|axis, _| {
            let mark = number / marks.pow(axis as u32) % marks;
            mark as f64 / (marks - 1) as f64
        })
    })
}
