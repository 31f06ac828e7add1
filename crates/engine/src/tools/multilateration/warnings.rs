//! What the user must know before trusting a multilateration.

use super::Solved;
use crate::diagnostic::name_list;
use crate::linear::Vector;
use crate::quantity::rounding;
use crate::report::adjusted::global_test_warning;

impl Solved<'_> {
    pub(super) fn coordinates(self, position: Vector, u: f64) -> String {
        let coordinates: Vec<String> = position
            .iter()
            .take(self.survey.dimension)
            .map(|&coordinate| rounding::matching(coordinate, u))
            .collect();
        format!("({})", coordinates.join(", "))
    }

    /// The lines whose standardised residual is too large.
    pub(super) fn suspects(self) -> Vec<usize> {
        let (checks, critical) = (
            &self.solution.checks,
            self.solution.adjustment.critical_value(),
        );
        (0..checks.len())
            .filter(|&line| checks[line].size() > critical)
            .collect()
    }

    pub(super) fn worst_suspect(self) -> Option<usize> {
        self.suspects().into_iter().max_by(|&a, &b| {
            self.solution.checks[a]
                .size()
                .total_cmp(&self.solution.checks[b].size())
        })
    }

    pub(super) fn line_name(self, line: usize) -> String {
        format!(
            "{} to {}",
            self.survey.name(self.survey.lines[line].station),
            self.survey.name(self.survey.lines[line].target)
        )
    }

    pub(super) fn warnings(self) -> Vec<String> {
        let Self { survey, solution } = self;
        let mut warnings = solution.warnings.clone();
        warnings.extend(self.mirror_warning());
        if let Some(&(_, direction, reach)) =
            solution.flat.iter().max_by(|a, b| a.2.total_cmp(&b.2))
        {
            let names = name_list(
                &solution
                    .flat
                    .iter()
                    .map(|flat| survey.name(flat.0))
                    .collect::<Vec<_>>(),
            );
            let shape = if survey.dimension == 3 {
                "plane"
            } else {
                "line"
            };
            let what = if direction.z.abs() > 0.7 {
                "height".into()
            } else {
                format!("position across that {shape}")
            };
            warnings.push(format!(
                "{names}: in or near the {shape} of the stations, so the {what} is undetermined. Its uncertainty, up \
                 to {}, is only a rough bound. Add a station out of that {shape}.",
                rounding::length(reach)
            ));
        }
        warnings.extend(global_test_warning(solution.test, false).map(|warning| warning.message));
        if let Some(worst) = self.worst_suspect() {
            let (check, others) = (solution.checks[worst], self.suspects().len() - 1);
            let others = if others > 0 {
                format!(
                    " Also flagged: {others} more, perhaps only because of it: leave out one at a time."
                )
            } else {
                String::new()
            };
            warnings.push(format!(
                "The distance from {} is suspect: its standardised residual is {}.{others}",
                self.line_name(worst),
                rounding::decimals(check.size(), 1)
            ));
        }
        if survey
            .lines
            .iter()
            .any(|line| line.u > 0.25 * line.value.abs())
        {
            warnings.push(
                "A distance's uncertainty is over a quarter of its length. A bare number is read in metres; check its \
                 unit."
                    .into(),
            );
        }
        let idle: Vec<&str> = (0..survey.stations.len())
            .filter(|&at| solution.by_point[at].is_empty())
            .map(|at| survey.name(at))
            .collect();
        warnings.extend(
            (!idle.is_empty())
                .then(|| format!("No distance is measured from {}.", name_list(&idle))),
        );
        warnings
    }

    fn mirror_warning(self) -> Option<String> {
        let open: Vec<_> = self
            .solution
            .mirrors
            .iter()
            .filter(|(_, mirror)| !mirror.hinted)
            .collect();
        let (first, mirror) = open.first()?;
        let names = name_list(
            &open
                .iter()
                .map(|(target, _)| self.survey.name(*target))
                .collect::<Vec<_>>(),
        );
        let [taken, other] = [mirror.taken, mirror.other].map(|minimum| {
            self.coordinates(minimum.position, self.solution.points[*first].radial_u())
        });
        let remedy = match self.survey.side {
            Some(_) => "They are not above and below each other, so give a rough position.",
            None => "Say which side the targets are on, or give a rough position.",
        };
        Some(format!(
            "{names}: a mirror solution fits about as well. {} is given at {taken} but could be at {other}. {remedy}",
            self.survey.name(*first)
        ))
    }
}
