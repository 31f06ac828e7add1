//! The result of a multilateration as JSON.

use super::Solved;
use super::paper::Comparison;
use super::study::{Between, Stations};
use crate::adjustment::Measurement;
use crate::adjustment::ranging::Minimum;
use crate::tools::{Context, json};
use crate::uncertainty::region::region_factor;
use serde_json::{Map, Value, json};

impl Solved<'_> {
    /// The distance, its u by the full covariance, and E_n against a direct measurement, with k = 2 on both.
    pub(super) fn between(self, between: &Between) -> (f64, f64, Option<f64>) {
        let crate::adjustment::Prediction { value: value, u: u } =
            self.solution.adjustment.predict(&Measurement::distance(
                crate::adjustment::PointId::new(between.points[0]),
                crate::adjustment::PointId::new(between.points[1]),
            ));
        (
            value,
            u,
            between
                .measured
                .map(|(measured, own_u)| (value - measured) / (2.0 * u.hypot(own_u)))
                .filter(|en| en.is_finite()),
        )
    }

    pub(super) fn result(self, context: &Context) -> Value {
        let Self { survey, solution } = self;
        let (comparison, factor) = (
            Comparison::new(survey, solution),
            region_factor(context.settings.coverage, survey.dimension),
        );
        let coordinates =
            |position: crate::linear::Vector| position.as_slice()[..survey.dimension].to_vec();
        let mut points: Vec<Value> = solution
            .points
            .iter()
            .map(|point| json(&point.result(context.run, factor)))
            .collect();
        for (at, point) in points.iter_mut().enumerate() {
            point["kind"] = if at < survey.stations.len() {
                "station"
            } else {
                "target"
            }
            .into();
            match survey.mode {
                Stations::Unknown => point["head_by_head_u"] = comparison.radial_u(at).into(),
                Stations::Uncertain if at >= survey.stations.len() => {
                    point["fisher_bound"] = comparison.radial_u(at).into();
                    point["closed_form"] = comparison.closed_form(at).map(coordinates).into();
                }
                _ => {}
            }
        }
        for (target, mirror) in &solution.mirrors {
            let Minimum { position, squares } = mirror.other;
            points[*target]["mirror"] = json!({
                "position": coordinates(position), "chi_square": squares, "own_chi_square": mirror.taken.squares,
            });
        }
        for (target, direction, _) in &solution.flat {
            points[*target]["undetermined_along"] = coordinates(*direction).into();
        }
        let with_trials = |mut value: Value, index: usize| {
            if let Some((u, run)) = self.simulated_u(index, context).zip(context.run) {
                value["monte_carlo"] = json!({"u": u, "trials": run.trials()});
            }
            value
        };
        let offset = |station: usize| {
            (
                survey.name(station).into(),
                with_trials(
                    json!({"value": solution.layout.offsets[station], "u": solution.offset_u(station)}),
                    station,
                ),
            )
        };
        let between = |(at, between): (usize, &Between)| {
            let ((value, u, en), names) = (
                self.between(between),
                between.points.map(|point| survey.name(point)),
            );
            let row = json!({
                "from": names[0], "to": names[1], "value": value, "u": u, "en": en,
                "paper_u": comparison.between_u(between.points),
            });
            with_trials(row, self.offset_count() + at)
        };
        let critical = solution.adjustment.critical_value();
        let residual = |(line, check): (&super::study::Line, &crate::adjustment::Check)| {
            let mut row = json(check);
            (row["from"], row["to"], row["suspect"]) = (
                survey.name(line.station).into(),
                survey.name(line.target).into(),
                (check.size() > critical).into(),
            );
            row
        };
        let mut result = json!({
            "planned": survey.is_plan,
            "redundancy": solution.redundancy,
            "variance_factor": solution.test.map(|test| test.variance_factor),
            "global_test": json(&solution.test),
            "air_correction": survey.air_correction,
            "frame": solution.calibration.as_ref().map(|calibration| &calibration.1),
        });
        result["points"] = survey
            .names
            .list
            .iter()
            .cloned()
            .zip(points)
            .collect::<Map<_, _>>()
            .into();
        result["offsets"] = (0..self.offset_count())
            .map(offset)
            .collect::<Map<_, _>>()
            .into();
        result["between"] = survey.between.iter().enumerate().map(between).collect();
        result["residuals"] = survey
            .lines
            .iter()
            .zip(&solution.checks)
            .map(residual)
            .collect();
        result
    }
}
