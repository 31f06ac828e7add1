//! A point's Monte Carlo cloud on the principal planes of its ellipsoid.

use super::cloud::Cloud;
use super::point::{AdjustedPoint, rank};
use crate::linear::Vector;
use crate::plot::{Figure, Ink, Projection, ellipse};
use crate::quantity::{Unit, rounding};
use crate::report::Block;
use crate::uncertainty::monte_carlo::Run;
use crate::uncertainty::region::{Ellipsoid, estimated_region_factor};
use crate::uncertainty::statistics::chi_square_cdf;

const OUTLINE_SEGMENTS: usize = 96;

/// A point's coverage region, with its trials.
struct Region<'a> {
    name: &'a str,
    probability: f64,
    ellipsoid: Ellipsoid,
    /// The region is this many times the standard ellipsoid.
    factor: f64,
    /// Infinite unless the residuals set the scale.
    dof: f64,
    unit: Unit,
    cloud: Cloud,
}

impl AdjustedPoint {
    /// Its Monte Carlo cloud on the principal planes, with the share inside the region against
    /// theory.
    pub fn principal_planes(&self, name: &str, run: Option<&Run>, probability: f64) -> Vec<Block> {
        let ellipsoid = Ellipsoid::of(&self.covariance);
        let longest = ellipsoid.lengths[0];
        let rank = rank(&ellipsoid);
        if rank < 2 {
            let text =
                format!("{name} is not adjusted in two or more coordinates, so it has no ellipse.");
            return vec![Block::Text(text)];
        }

        let dof = self.scaling.map_or(f64::INFINITY, |scaling| scaling.dof);
        let region = Region {
            name,
            probability,
            factor: estimated_region_factor(probability, rank, dof),
            dof,
            unit: Unit::length_for(longest),
            cloud: self.cloud(run, &ellipsoid),
            ellipsoid,
        };
        if rank == 2 {
            return vec![region.plane(0).into()];
        }

        let mut blocks: Vec<Block> = vec![
            region.plane(0).small().into(),
            region.plane(1).small().into(),
        ];
        if !region.cloud.trials.is_empty() {
            blocks.push(Block::Text(format!(
                "The {} ellipsoid itself holds {} of these trials.",
                rounding::probability(probability),
                rounding::percent(region.cloud.share_within(region.factor), 1)
            )));
        }
        blocks
    }
}

impl Region<'_> {
    /// The plane of the principal axis `first` and the next.
    fn plane(&self, first: usize) -> Figure {
        let second = first + 1;
        let title = format!(
            "{} in the plane of axes {} and {}",
            self.name,
            first + 1,
            second + 1
        );
        let [x_label, y_label] =
            [first, second].map(|axis| self.unit.heading(&format!("Along axis {}", axis + 1)));
        let mut figure = Figure::new(
            &format!("plane-{first}"),
            title,
            Projection::Map,
            &[&x_label, &y_label],
        );

        let across = Vector::new(self.ellipsoid.lengths[first] / self.unit.factor, 0.0, 0.0);
        let up = Vector::new(0.0, self.ellipsoid.lengths[second] / self.unit.factor, 0.0);
        if !self.cloud.trials.is_empty() {
            let mut inside = Vec::new();
            let mut outside = Vec::new();
            for trial in &self.cloud.trials {
                let side = if self.is_inside(trial, first) {
                    &mut inside
                } else {
                    &mut outside
                };
                side.push((across * trial[first] + up * trial[second]).into());
            }
            figure.cloud(Ink::Accent, inside).named("Inside");
            figure.cloud(Ink::Second, outside).named("Outside");
        }

        let outline = ellipse(
            Vector::zeros(),
            [across * self.factor, up * self.factor],
            OUTLINE_SEGMENTS,
        );
        figure.line(Ink::Text, outline).named(format!(
            "{} region",
            rounding::probability(self.probability)
        ));
        figure.captioned(self.caption(first))
    }

    fn is_inside(&self, trial: &Vector, first: usize) -> bool {
        trial[first].hypot(trial[first + 1]) <= self.factor
    }

    fn caption(&self, first: usize) -> String {
        let [major, minor] = [first, first + 1]
            .map(|axis| rounding::size(self.factor * self.ellipsoid.lengths[axis], &self.unit));
        let mut caption = format!("Semi-axes {major} and {minor}.");

        if !self.cloud.trials.is_empty() {
            let found = self.cloud.share(&|trial| self.is_inside(trial, first));
            let theory = self.share_in_a_plane();
            caption += &format!(
                " {} of the first {} trials lie inside; theory gives {}.",
                rounding::percent(found, 1),
                rounding::count(self.cloud.trials.len() as u64),
                rounding::percent(theory, 1)
            );
            if self.dof.is_finite() {
                caption += " Each is divided by the scale that its own residuals give.";
            }
        }
        caption
    }

    /// What the region's outline holds in theory: by χ², or by Fisher's F with an estimated scale.
    fn share_in_a_plane(&self) -> f64 {
        let square = self.factor * self.factor;
        if self.dof.is_finite() {
            1.0 - (1.0 + square / self.dof).powf(-self.dof / 2.0)
        } else {
            chi_square_cdf(square, 2.0)
        }
    }
}
