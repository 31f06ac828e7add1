//! The maps of an intersection.

use super::{Intersection, model};
use crate::linear::{Vector, padded};
use crate::plot::field::bounds_about;
use crate::plot::{Figure, Ink, Marker, Point, Projection, Symbol, ellipse, magnification, xy};
use crate::quantity::{Unit, rounding};
use crate::tools::Context;
use crate::uncertainty::region::{Ellipse, region_factor};

/// Rays and wedges are drawn for every target up to this many, and otherwise for the chosen one.
const MOST_RAYED_TARGETS: usize = 30;
const AXES: [&str; 2] = ["East (m)", "North (m)"];

impl Intersection {
    fn places(&self) -> Vec<Point> {
        let stations = self
            .survey
            .stations
            .iter()
            .map(|station| station.observer.at);
        stations
            .chain(self.fixes.iter().map(|fix| fix.position()))
            .map(|[east, north]| xy(east, north))
            .collect()
    }

    fn add_markers(&self, figure: &mut Figure) {
        let (places, stations) = (self.places(), &self.survey.stations);
        let station = |at: usize| {
            Marker::new(places[at], &stations[at].id).draggable(format!("station/{at}"))
        };
        let target = |at: usize| {
            Marker::new(places[stations.len() + at], &self.survey.targets.list[at])
                .draggable(format!("target/{at}"))
        };
        figure
            .markers(
                Ink::Text,
                Symbol::Triangle,
                (0..stations.len()).map(station).collect(),
            )
            .named("Station");
        figure
            .markers(
                Ink::Accent,
                Symbol::Cross,
                (0..self.fixes.len()).map(target).collect(),
            )
            .named("Target");
        figure.select = Some("target".into());
    }

    /// The offsets of the first Monte Carlo trials from the fix.
    fn cloud(&self, target: usize, context: &Context) -> Vec<Vector> {
        let Some(run) = context.run else {
            return Vec::new();
        };
        let fix = padded(&self.fixes[target].position());
        run.cloud(2 * target)
            .into_iter()
            .zip(run.cloud(2 * target + 1))
            .map(|(east, north)| padded(&[east, north]) - fix)
            .collect()
    }

    pub(super) fn map(&self, chosen: usize, context: &Context) -> Figure {
        let mut figure = Figure::new("map", "Rays and fix", Projection::Map, &AXES);
        let (coverage, factor) = (
            context.settings.coverage,
            region_factor(context.settings.coverage, 2),
        );
        let [_, bottom, _, top] = bounds_about(&self.places());
        let largest = self
            .fixes
            .iter()
            .map(|fix| Ellipse::of(&fix.covariance).major)
            .fold(0.0, f64::max);
        let magnified = magnification(top - bottom, factor * largest);
        let (mut rays, mut wedges) = (Vec::new(), Vec::new());
        for target in (0..self.fixes.len())
            .filter(|&target| target == chosen || self.fixes.len() <= MOST_RAYED_TARGETS)
        {
            for (ray, bearing) in self
                .survey
                .measured_rays(target)
                .iter()
                .zip(&self.survey.bearings[target])
            {
                let (length, inputs) = (
                    1.25 * ray.offsets(self.fixes[target].position()).0,
                    &self.survey.inputs.list,
                );
                let end = |turn: f64| {
                    xy(
                        ray.east + length * (ray.azimuth + turn).sin(),
                        ray.north + length * (ray.azimuth + turn).cos(),
                    )
                };
                let half = (magnified
                    * region_factor(coverage, 1)
                    * inputs[bearing.angle]
                        .u()
                        .hypot(inputs[bearing.orientation].u()))
                .min(0.6);
                rays.push(vec![xy(ray.east, ray.north), end(0.0)]);
                wedges.push(vec![
                    xy(ray.east, ray.north),
                    end(-half),
                    end(0.0),
                    end(half),
                ]);
            }
        }
        let scale = if magnified > 1.0 {
            format!(" × {}", rounding::count(magnified as u64))
        } else {
            String::new()
        };
        figure
            .areas(Ink::Second, 0.16, wedges)
            .unframed()
            .named(format!("Bearing error{scale}"));
        figure.lines(Ink::Second, 1.0, rays);
        let centre = padded(&self.fixes[chosen].position());
        figure
            .cloud(
                Ink::Accent,
                self.cloud(chosen, context)
                    .iter()
                    .take(1500)
                    .map(|offset| (centre + offset * magnified).into())
                    .collect(),
            )
            .unframed();
        let outline = |fix: &super::Fix| {
            ellipse(
                padded(&fix.position()),
                Ellipse::of(&fix.covariance)
                    .semi_axes()
                    .map(|axis| axis * factor * magnified),
                48,
            )
        };
        figure
            .lines(
                Ink::Text,
                1.5,
                self.fixes.iter().take(2000).map(outline).collect(),
            )
            .named(format!(
                "{} ellipse{scale}",
                rounding::probability(coverage)
            ));
        self.add_markers(&mut figure);
        let hint = "Drag a station or a target to try another layout: the bearings follow, and Undo brings yours back.";
        figure.hinted(hint).captioned(format!(
            "The rays to {} cross at {}°.",
            self.survey.targets.list[chosen],
            rounding::decimals(self.fixes[chosen].geometry.crossing_angle.to_degrees(), 1)
        ))
    }

    pub(super) fn close_up(&self, target: usize, context: &Context) -> Figure {
        let (standard, coverage, name) = (
            Ellipse::of(&self.fixes[target].covariance),
            context.settings.coverage,
            &self.survey.targets.list[target],
        );
        let (factor, unit) = (region_factor(coverage, 2), Unit::length_for(standard.major));
        let labels = ["East of the fix", "North of the fix"].map(|label| unit.heading(label));
        let mut figure = Figure::new(
            "cloud",
            format!("{name} close up"),
            Projection::Map,
            &[&labels[0], &labels[1]],
        );
        let cloud = self.cloud(target, context);
        if !cloud.is_empty() {
            figure
                .cloud(
                    Ink::Accent,
                    cloud
                        .iter()
                        .map(|offset| (offset / unit.factor).into())
                        .collect(),
                )
                .unframed()
                .named("Monte Carlo trials");
        }
        let outline = |factor: f64| {
            vec![ellipse(
                Vector::zeros(),
                standard.semi_axes().map(|axis| axis * factor / unit.factor),
                96,
            )]
        };
        figure
            .lines(Ink::Text, 1.0, outline(1.0))
            .dashed()
            .named("1σ");
        figure
            .lines(Ink::Text, 2.0, outline(factor))
            .named(rounding::probability(coverage));
        figure.small().captioned(format!(
            "The {} ellipse has semi-axes of {} and {}; the longer points to azimuth {}°.",
            rounding::probability(coverage),
            rounding::size(factor * standard.major, &unit),
            rounding::size(factor * standard.minor, &unit),
            rounding::decimals(standard.azimuth.to_degrees(), 0)
        ))
    }

    pub(super) fn uncertainty_map(&self, context: &Context) -> Figure {
        let mut figure = Figure::new("uncertainty-map", "Uncertainty map", Projection::Map, &AXES);
        let bounds = context
            .view
            .bounds(&figure.id)
            .unwrap_or_else(|| bounds_about(&self.places()));
        let observers: Vec<_> = self
            .survey
            .stations
            .iter()
            .map(|station| station.observer)
            .collect();
        let summary = figure.uncertainty_map(bounds, self.survey.tolerance, &mut |east, north| {
            model::radial_uncertainty(&observers, east, north)
        });
        self.add_markers(&mut figure);
        let caveat = if self.survey.inputs.groups().is_empty() {
            ""
        } else {
            " Stated correlations are not in this map."
        };
        figure.captioned(format!(
            "The radial standard uncertainty of a target sighted once from every station. {summary}{caveat}"
        ))
    }
}
