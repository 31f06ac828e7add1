//! The report of an intersection.

use super::Intersection;
use crate::quantity::{Unit, angle};
use crate::report::scalar::Scalar;
use crate::report::{Block, Cell, Section};
use crate::tools::Context;
use crate::uncertainty::estimate::stated_factor;
use crate::uncertainty::region::Ellipse;

const METHOD: [&str; 7] = [
    "Azimuths α run clockwise from north. Two rays meet at the distance t from the first station:",
    "$t = ((E_2 - E_1)*cos(α_2) - (N_2 - N_1)*sin(α_2))/sin(α_1 - α_2)",
    "$E = E_1 + t*sin(α_1)",
    "$N = N_1 + t*cos(α_1)",
    "Each azimuth has the instrument's error and its station's error of orientation, which all bearings from that \
     station share. Three or more bearings are combined by weighted least squares, and the errors are propagated \
     through that estimator. The coverage factor follows the kurtosis method of Botsiura (2024), or Student's t when \
     some uncertainty is itself poorly known:",
    "$k_95 = 0.1085*η^3 + 0.1*η + 1.96",
    "Unlike the paper's equations, these measure the angle from north and hold on the axes. Sensitivities are \
     automatic derivatives, so the misprints in its equations 13 and 18 play no part. Monte Carlo (JCGM 101) \
     evaluates the same model in every trial. With grid coordinates, give grid bearings.",
];

impl Intersection {
    pub(super) fn report(&self, context: &Context) -> Vec<Section> {
        let view = context.view;
        let (chosen, control) = view.choose("target", "Target", &self.survey.targets.list, 0);
        let (estimates, target) = (
            self.estimates(chosen, context),
            &self.survey.targets.list[chosen],
        );
        let scalars = [
            Scalar::length("E", &estimates[0]),
            Scalar::length("N", &estimates[1]),
        ];
        let mut answer = vec![Block::controls([control])];
        answer.extend(scalars.iter().map(Scalar::answer));
        answer.push(Block::Text(
            scalars
                .iter()
                .filter_map(Scalar::dominant)
                .collect::<Vec<_>>()
                .join(" "),
        ));
        answer.extend(scalars.iter().filter_map(Scalar::verdict));
        let finite_step = context.study["finite_step"] == true;
        let named = || scalars.iter().zip(["east", "north"]);
        let mut sections = vec![
            Section::new("answer", format!("Position of {target}"), answer),
            Section::new(
                "map",
                "Map",
                vec![
                    self.map(chosen, context).small().into(),
                    self.close_up(chosen, context).into(),
                ],
            ),
            Section::new(
                "uncertainty-map",
                "Where this layout works",
                vec![self.uncertainty_map(context).into()],
            ),
            Section::new(
                "budget",
                format!("Budget of {target}"),
                named()
                    .flat_map(|(scalar, id)| scalar.budget(id, view, finite_step))
                    .collect(),
            ),
            Section::new(
                "intervals",
                "Coverage intervals",
                named()
                    .flat_map(|(scalar, id)| scalar.intervals(id, view))
                    .collect(),
            ),
            Section::new("points", "All targets", vec![self.target_table(context)]),
        ];
        if self
            .survey
            .bearings
            .iter()
            .any(|bearings| bearings.len() > 2)
        {
            sections.push(Section::new(
                "residuals",
                "Residuals",
                vec![self.residual_table(context)],
            ));
        }
        sections.push(Section::method(&METHOD));
        sections
    }

    fn target_table(&self, context: &Context) -> Block {
        let unit = Unit::length_for(self.fixes[0].covariance.trace().sqrt());
        let small = ["U east", "U north", "1σ major", "1σ minor"].map(|name| unit.heading(name));
        let headings = [
            "Target",
            "East (m)",
            "North (m)",
            &small[0],
            &small[1],
            &small[2],
            &small[3],
            "Major axis (°)",
            "Crossing (°)",
        ];
        context.view.table(
            "points",
            "Targets, with expanded uncertainties U",
            &headings,
            self.fixes.len(),
            &|at| {
                let (fix, ellipse) = (&self.fixes[at], Ellipse::of(&self.fixes[at].covariance));
                let expanded = fix
                    .budgets
                    .each_ref()
                    .map(|budget| budget.u * stated_factor(budget, context.settings.coverage).1);
                let mut cells = vec![Cell::text(&self.survey.targets.list[at])];
                cells.extend(
                    [0, 1].map(|axis| Cell::matching(fix.position()[axis], expanded[axis])),
                );
                cells.extend(
                    [expanded[0], expanded[1], ellipse.major, ellipse.minor]
                        .map(|size| Cell::digits(size / unit.factor, 2)),
                );
                cells.extend(
                    [ellipse.azimuth, fix.geometry.crossing_angle]
                        .map(|angle| Cell::decimals(angle.to_degrees(), 1)),
                );
                cells
            },
        )
    }

    fn residual_table(&self, context: &Context) -> Block {
        let bearings = &self.survey.bearings;
        let rows: Vec<(usize, usize)> = (0..bearings.len())
            .flat_map(|target| (0..bearings[target].len()).map(move |at| (target, at)))
            .collect();
        context.view.table(
            "residuals",
            "Azimuth to the fix less the measured one",
            &["From", "To", "Residual (″)", ""],
            rows.len(),
            &|row| {
                let (target, at) = rows[row];
                vec![
                    Cell::text(&self.survey.stations[bearings[target][at].station].id),
                    Cell::text(&self.survey.targets.list[target]),
                    Cell::decimals(
                        self.fixes[target].geometry.residuals[at] / angle::ARCSECOND,
                        1,
                    ),
                    if bearings[target].len() > 2 {
                        Cell::leave_out(&bearings[target][at].path, false)
                    } else {
                        Cell::text("")
                    },
                ]
            },
        )
    }
}
