//! The report of an intersection.

use super::figures::CHOSEN_TARGET;
use super::model::EastNorth;
use super::solution::Intersection;
use super::survey::{Bearing, End, Target};
use crate::quantity::{Unit, angle};
use crate::report::scalar::Scalar;
use crate::report::{ANSWER_SECTION, Block, Cell, Control, Section, View};
use crate::study::Settings;
use crate::tools::Context;
use crate::uncertainty::budget::Budget;
use crate::uncertainty::estimate::stated_factor;

const METHOD: [&str; 7] = [
    "Azimuths α run clockwise from north. Two rays meet at the distance t from the first station:",
    "$t = ((E_2 - E_1)*cos(α_2) - (N_2 - N_1)*sin(α_2))/sin(α_1 - α_2)",
    "$E = E_1 + t*sin(α_1)",
    "$N = N_1 + t*cos(α_1)",
    "A bearing taken at the target is turned by 180°. Each azimuth has the instrument's error and \
     an error of orientation, which all bearings taken at one point share. Three or more bearings \
     are combined by least squares, weighted by the inverse of their full covariance at the fix, \
     with shared errors and stated correlations. The solution is iterated to convergence, its \
     residuals are tested by χ² at 99 %, and the errors are propagated through it. The \
     weights are held at the fix, unless coordinates are correlated: then they follow the point. \
     The coverage factor follows the kurtosis method of Botsiura (2024), or \
     Student's t when some uncertainty is itself poorly known:",
    "$k_95 = 0.1085*η^3 + 0.1*η + 1.96",
    "Unlike the paper's equations, these measure the angle from north and hold on the axes. \
     Sensitivities are automatic derivatives, so the misprints in its equations 13 and 18 play no \
     part. Monte Carlo (JCGM 101) solves every trial afresh; one that does not converge, or \
     falls behind a station, counts as failed. With grid coordinates, give grid bearings.",
];

impl Intersection {
    pub(super) fn report(&self, context: &Context) -> Vec<Section> {
        let view = context.view;
        let targets = &self.survey.targets;
        let names: Vec<&str> = targets.iter().map(|target| target.name.as_str()).collect();
        let (chosen, chooser) = view.choose(CHOSEN_TARGET, "Target", &names, 0);
        let name = names[chosen];

        let estimates = self.fixes[chosen].estimates(context);
        let coordinates = EastNorth {
            east: Scalar::length("E", &estimates.east),
            north: Scalar::length("N", &estimates.north),
        };

        let answer = answer(&coordinates, chooser);
        let maps = vec![
            self.map(chosen, context).small().into(),
            self.close_up(chosen, context).into(),
        ];
        let layout = vec![self.uncertainty_map(context).into()];
        let budgets = self.budgets(&coordinates, view);
        let mut sections = vec![
            Section::new(ANSWER_SECTION, format!("Position of {name}"), answer),
            Section::new("map", "Map", maps),
            Section::new("uncertainty-map", "Where this layout works", layout),
            Section::new("budget", format!("Budget of {name}"), budgets),
            Section::new(
                "intervals",
                "Coverage intervals",
                intervals(&coordinates, view),
            ),
            Section::new("points", "All targets", vec![self.target_table(context)]),
        ];

        if targets.iter().any(Target::is_overdetermined) {
            let table = self.residual_table(view);
            sections.push(Section::new("residuals", "Residuals", vec![table]));
        }
        sections.push(Section::method(&METHOD));
        sections
    }

    fn budgets(&self, coordinates: &EastNorth<Scalar>, view: &View) -> Vec<Block> {
        let with_finite_step = self.survey.shows_finite_step;
        let mut blocks = Vec::new();
        blocks.extend(coordinates.east.budget("east", view, with_finite_step));
        blocks.extend(coordinates.north.budget("north", view, with_finite_step));
        blocks
    }

    fn target_table(&self, context: &Context) -> Block {
        let unit = Unit::length_for(self.fixes[0].radial_u());
        let headings = [
            "Target",
            "East (m)",
            "North (m)",
            &unit.heading("U east"),
            &unit.heading("U north"),
            &unit.heading("1σ major"),
            &unit.heading("1σ minor"),
            "Major axis (°)",
            "Crossing (°)",
        ];
        context.view.table(
            "points",
            "Targets, with expanded uncertainties U",
            &headings,
            self.fixes.len(),
            &|target| self.target_row(target, context.settings, &unit),
        )
    }

    fn target_row(&self, target: usize, settings: &Settings, unit: &Unit) -> Vec<Cell> {
        let fix = &self.fixes[target];
        let position = fix.position();
        let expanded_east = expanded(&fix.budgets.east, settings);
        let expanded_north = expanded(&fix.budgets.north, settings);
        let ellipse = fix.ellipse();

        vec![
            Cell::text(&self.survey.targets[target].name),
            Cell::matching(position.east, expanded_east),
            Cell::matching(position.north, expanded_north),
            Cell::digits(expanded_east / unit.factor, 2),
            Cell::digits(expanded_north / unit.factor, 2),
            Cell::digits(ellipse.major / unit.factor, 2),
            Cell::digits(ellipse.minor / unit.factor, 2),
            Cell::decimals(ellipse.azimuth.to_degrees(), 1),
            Cell::decimals(fix.geometry.crossing_angle.to_degrees(), 1),
        ]
    }

    fn residual_table(&self, view: &View) -> Block {
        let mut residuals = Vec::new();
        for (target, fix) in self.survey.targets.iter().zip(&self.fixes) {
            for (bearing, &radians) in target.bearings.iter().zip(&fix.geometry.residuals) {
                residuals.push(Residual {
                    target,
                    bearing,
                    radians,
                });
            }
        }

        view.table(
            "residuals",
            "Azimuth to the fix less the measured one",
            &["From", "To", "Residual (″)", ""],
            residuals.len(),
            &|row| self.residual_row(&residuals[row]),
        )
    }

    fn residual_row(&self, residual: &Residual) -> Vec<Cell> {
        let button = if residual.target.is_overdetermined() {
            Cell::leave_out(&residual.bearing.path, false)
        } else {
            Cell::text("")
        };
        let station = &self.survey.station_of(residual.bearing).id;
        let target = &residual.target.name;
        let [from, to] = match residual.bearing.taken_at {
            End::Station => [station, target],
            End::Target => [target, station],
        };
        vec![
            Cell::text(from),
            Cell::text(to),
            Cell::decimals(residual.radians / angle::ARCSECOND, 1),
            button,
        ]
    }
}

struct Residual<'a> {
    target: &'a Target,
    bearing: &'a Bearing,
    radians: f64,
}

fn answer(coordinates: &EastNorth<Scalar>, chooser: Option<Control>) -> Vec<Block> {
    let EastNorth { east, north } = coordinates;
    let dominant: Vec<String> = east
        .dominant()
        .into_iter()
        .chain(north.dominant())
        .collect();

    let mut blocks = vec![
        Block::controls([chooser]),
        east.answer(),
        north.answer(),
        Block::Text(dominant.join(" ")),
    ];
    blocks.extend(east.verdict());
    blocks.extend(north.verdict());
    blocks
}

fn intervals(coordinates: &EastNorth<Scalar>, view: &View) -> Vec<Block> {
    let mut blocks = coordinates.east.intervals("east", view);
    blocks.extend(coordinates.north.intervals("north", view));
    blocks
}

fn expanded(budget: &Budget, settings: &Settings) -> f64 {
    let (_, factor) = stated_factor(budget, settings.coverage);
    budget.u * settings.coverage_factor.unwrap_or(factor)
}
