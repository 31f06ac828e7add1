//! The maps of an intersection.

use super::drag::Handle;
use super::model::{EastNorth, Ray};
use super::planning::{Sighting, radial_uncertainty};
use super::solution::{Fix, Intersection};
use super::survey::{Bearing, End, Survey};
use crate::diagnostic::name_list;
use crate::linear::Vector;
use crate::plot::field::bounds_about;
use crate::plot::{Figure, Ink, Marker, Point, Projection, Symbol, ellipse, magnification, xy};
use crate::quantity::{Unit, rounding};
use crate::tools::Context;
use crate::uncertainty::region::region_factor;

/// The view's key for the target that is shown in detail.
pub const CHOSEN_TARGET: &str = "target";

const AXES: [&str; 2] = ["East (m)", "North (m)"];

/// Rays and wedges are drawn for every target up to this many, and otherwise for the chosen one.
const MOST_RAYED_TARGETS: usize = 30;
const MOST_ELLIPSES: usize = 2000;
/// The close-up shows the rest.
const MOST_TRIALS_ON_THE_MAP: usize = 1500;
/// A ray is drawn this many times as far as its target, so that the rays are seen to cross.
const RAY_OVERSHOOT: f64 = 1.25;
/// In radians, however much the bearing's error is magnified.
const WIDEST_HALF_WEDGE: f64 = 0.6;

impl Intersection {
    pub(super) fn map(&self, chosen: usize, context: &Context) -> Figure {
        let scale = self.error_scale(context.settings.coverage);
        let fix = &self.fixes[chosen];

        let mut figure = Figure::new("map", "Rays and fix", Projection::Map, &AXES);
        self.add_rays(&mut figure, chosen, &scale);
        add_magnified_cloud(&mut figure, fix, &scale, context);
        self.add_ellipses(&mut figure, &scale);
        self.add_markers(&mut figure);

        let hint = "Drag a station or a target to try another layout: the bearings follow, and \
                    Undo brings yours back.";
        figure.hinted(hint).captioned(format!(
            "The rays to {} cross at {}°.",
            self.survey.targets[chosen].name,
            rounding::decimals(fix.geometry.crossing_angle.to_degrees(), 1)
        ))
    }

    pub(super) fn close_up(&self, target: usize, context: &Context) -> Figure {
        let fix = &self.fixes[target];
        let standard = fix.ellipse();
        let unit = Unit::length_for(standard.major);
        let factor = region_factor(context.settings.coverage, 2);
        let coverage = rounding::probability(context.settings.coverage);

        let title = format!("{} close up", self.survey.targets[target].name);
        let east = unit.heading("East of the fix");
        let north = unit.heading("North of the fix");
        let mut figure = Figure::new("cloud", title, Projection::Map, &[&east, &north]);

        let offsets = trial_offsets(fix, context);
        if !offsets.is_empty() {
            let points = offsets.iter().map(|offset| (offset / unit.factor).into());
            figure
                .cloud(Ink::Accent, points.collect())
                .unframed()
                .named("Monte Carlo trials");
        }

        let inner = centred_outline(fix, 1.0, &unit);
        let outer = centred_outline(fix, factor, &unit);
        figure
            .lines(Ink::Text, 1.0, vec![inner])
            .dashed()
            .named("1σ");
        figure.lines(Ink::Text, 2.0, vec![outer]).named(&coverage);

        figure.small().captioned(format!(
            "The {coverage} ellipse has semi-axes of {} and {}; the longer points to azimuth {}°.",
            rounding::size(factor * standard.major, &unit),
            rounding::size(factor * standard.minor, &unit),
            rounding::decimals(standard.azimuth.to_degrees(), 0)
        ))
    }

    pub(super) fn uncertainty_map(&self, context: &Context) -> Figure {
        let mut figure = Figure::new("uncertainty-map", "Uncertainty map", Projection::Map, &AXES);
        let in_view = context.view.bounds(&figure.id);
        let bounds = in_view.unwrap_or_else(|| bounds_about(&self.places()));

        let sightings = sightings(&self.survey);
        let summary = figure.uncertainty_map(bounds, self.survey.tolerance, &mut |east, north| {
            radial_uncertainty(&sightings, self.survey.compass, EastNorth { east, north })
        });
        self.add_markers(&mut figure);

        let sighted = if !self.survey.has_bearings_taken_at(End::Target) {
            "sighted once from every station"
        } else if self.survey.has_bearings_taken_at(End::Station) {
            "with bearings from and to the stations as in this study"
        } else {
            "at which one bearing is taken to every station"
        };
        let mut caption =
            format!("The radial standard uncertainty of a target {sighted}. {summary}");
        let spare = spare_stations(&self.survey);
        if !spare.is_empty() {
            caption += &format!(
                " Only this map uses {}: no bearing does.",
                name_list(&spare)
            );
        }
        if !self.survey.inputs.groups().is_empty() {
            caption += " Stated correlations are not in this map.";
        }
        figure.captioned(caption)
    }

    /// Every station and target.
    fn places(&self) -> Vec<Point> {
        let stations = self.survey.stations.iter();
        stations
            .map(|station| station.observer.position)
            .chain(self.fixes.iter().map(Fix::position))
            .map(plotted)
            .collect()
    }

    fn error_scale(&self, coverage: f64) -> ErrorScale {
        let [_, bottom, _, top] = bounds_about(&self.places());
        let semi_majors = self.fixes.iter().map(|fix| fix.ellipse().major);
        let largest = region_factor(coverage, 2) * semi_majors.fold(0.0, f64::max);
        ErrorScale {
            coverage,
            magnification: magnification(top - bottom, largest),
        }
    }

    /// Each ray lies in a wedge that shows its error.
    fn add_rays(&self, figure: &mut Figure, chosen: usize, scale: &ErrorScale) {
        let shown = if self.fixes.len() <= MOST_RAYED_TARGETS {
            0..self.fixes.len()
        } else {
            chosen..chosen + 1
        };

        let mut lines = Vec::new();
        let mut back_bearings = Vec::new();
        let mut wedges = Vec::new();
        for index in shown {
            let target = &self.survey.targets[index];
            let rays = self.survey.measured_rays(target);
            for (ray, bearing) in rays.iter().zip(&target.bearings) {
                let offsets = ray.line().offsets(self.fixes[index].position());
                let length = RAY_OVERSHOOT * offsets.along;
                let half_wedge = self.half_wedge(bearing, scale);

                let station = plotted(ray.station);
                let left = end_of(ray, -half_wedge, length);
                let middle = end_of(ray, 0.0, length);
                let right = end_of(ray, half_wedge, length);
                match bearing.taken_at {
                    End::Station => lines.push(vec![station, middle]),
                    End::Target => back_bearings.push(vec![station, middle]),
                }
                wedges.push(vec![station, left, middle, right]);
            }
        }

        figure
            .areas(Ink::Second, 0.16, wedges)
            .unframed()
            .named(scale.legend("Bearing error"));
        figure.lines(Ink::Second, 1.0, lines);
        if !back_bearings.is_empty() {
            figure
                .lines(Ink::Second, 1.0, back_bearings)
                .dashed()
                .named("Taken at the target");
        }
    }

    fn half_wedge(&self, bearing: &Bearing, scale: &ErrorScale) -> f64 {
        let angle_u = self.survey.angle_of(bearing).u();
        let orientation_u = self.survey.orientation_of(bearing).u();
        let factor = scale.magnification * region_factor(scale.coverage, 1);
        (factor * angle_u.hypot(orientation_u)).min(WIDEST_HALF_WEDGE)
    }

    fn add_ellipses(&self, figure: &mut Figure, scale: &ErrorScale) {
        let factor = region_factor(scale.coverage, 2);
        let mut outlines = Vec::new();
        for fix in self.fixes.iter().take(MOST_ELLIPSES) {
            let standard = fix.ellipse().semi_axes();
            let semi_axes = standard.map(|axis| axis * factor * scale.magnification);
            outlines.push(ellipse(centre_of(fix), semi_axes, 48));
        }

        let name = format!("{} ellipse", rounding::probability(scale.coverage));
        figure
            .lines(Ink::Text, 1.5, outlines)
            .named(scale.legend(&name));
    }

    fn add_markers(&self, figure: &mut Figure) {
        let mut stations = Vec::new();
        for (index, station) in self.survey.stations.iter().enumerate() {
            let marker = Marker::new(plotted(station.observer.position), &station.id);
            stations.push(marker.draggable(Handle::Station(index).name()));
        }
        figure
            .markers(Ink::Text, Symbol::Triangle, stations)
            .named("Station");

        let mut targets = Vec::new();
        for (index, target) in self.survey.targets.iter().enumerate() {
            let marker = Marker::new(plotted(self.fixes[index].position()), &target.name);
            targets.push(marker.draggable(Handle::Target(index).name()));
        }
        figure
            .markers(Ink::Accent, Symbol::Cross, targets)
            .named("Target");
        figure.select = Some(CHOSEN_TARGET.into());
    }
}

/// Each station as the study uses it. One that it does not use is taken to observe, unless no
/// station does.
fn sightings(survey: &Survey) -> Vec<Sighting> {
    let any_observes = survey.has_bearings_taken_at(End::Station);
    let mut sightings = Vec::new();
    for (station, is_in_use) in survey.stations.iter().zip(survey.stations_in_use()) {
        sightings.push(Sighting {
            station: station.observer,
            from_station: !is_in_use && any_observes,
            to_station: !is_in_use && !any_observes,
        });
    }

    for bearing in survey.bearings() {
        let sighting = &mut sightings[bearing.station];
        match bearing.taken_at {
            End::Station => sighting.from_station = true,
            End::Target => sighting.to_station = true,
        }
    }
    sightings
}

/// The names of the stations that no bearing uses.
fn spare_stations(survey: &Survey) -> Vec<&str> {
    let mut names = Vec::new();
    for (station, is_in_use) in survey.stations.iter().zip(survey.stations_in_use()) {
        if !is_in_use {
            names.push(station.id.as_str());
        }
    }
    names
}

/// How large errors are drawn on the map.
struct ErrorScale {
    coverage: f64,
    magnification: f64,
}

impl ErrorScale {
    /// `name`, with the magnification if there is any.
    fn legend(&self, name: &str) -> String {
        if self.magnification > 1.0 {
            format!("{name} × {}", rounding::count(self.magnification as u64))
        } else {
            name.into()
        }
    }
}

fn add_magnified_cloud(figure: &mut Figure, fix: &Fix, scale: &ErrorScale, context: &Context) {
    let centre = centre_of(fix);
    let points = trial_offsets(fix, context)
        .iter()
        .take(MOST_TRIALS_ON_THE_MAP)
        .map(|offset| (centre + offset * scale.magnification).into())
        .collect();
    figure.cloud(Ink::Accent, points).unframed();
}

/// The offsets of the first Monte Carlo trials from the fix.
fn trial_offsets(fix: &Fix, context: &Context) -> Vec<Vector> {
    let Some(run) = context.run else {
        return Vec::new();
    };

    let centre = centre_of(fix);
    let easts = run.cloud(fix.outputs.east);
    let norths = run.cloud(fix.outputs.north);
    easts
        .into_iter()
        .zip(norths)
        .map(|(east, north)| Vector::new(east, north, 0.0) - centre)
        .collect()
}

/// The standard ellipse times `factor`, in `unit` and about the origin.
fn centred_outline(fix: &Fix, factor: f64, unit: &Unit) -> Vec<Point> {
    let standard = fix.ellipse().semi_axes();
    let semi_axes = standard.map(|axis| axis * factor / unit.factor);
    ellipse(Vector::zeros(), semi_axes, 96)
}

/// Where the ray would end if it were turned clockwise by `turn`.
fn end_of(ray: &Ray<f64>, turn: f64, length: f64) -> Point {
    let azimuth = ray.azimuth + turn;
    plotted(ray.station.plus(EastNorth {
        east: length * azimuth.sin(),
        north: length * azimuth.cos(),
    }))
}

fn centre_of(fix: &Fix) -> Vector {
    plotted(fix.position()).into()
}

fn plotted(position: EastNorth<f64>) -> Point {
    xy(position.east, position.north)
}
