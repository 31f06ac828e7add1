//! A network with its solution, from which its result and its report are made.

use super::solution::Solution;
use super::survey::{Sight, Survey};
use crate::adjustment::PointId;
use crate::diagnostic::Result;
use crate::linear::{Vector, order_by};
use crate::uncertainty::region::Ellipse;

pub struct Network {
    pub survey: Survey,
    pub solution: Solution,
    /// Each pair of points with an observation in plan between them, once.
    pub lines: Vec<Line>,
}

/// `from` is the earlier point.
#[derive(Clone, Copy, PartialEq)]
pub struct Line {
    pub from: PointId,
    pub to: PointId,
}

impl Network {
    pub fn solve(survey: Survey) -> Result<Self> {
        Ok(Self {
            solution: Solution::new(&survey)?,
            lines: observed_lines(&survey),
            survey,
        })
    }

    pub fn position(&self, point: PointId) -> Vector {
        self.solution.points[point].position
    }

    /// The sight behind one of the adjustment's observations.
    pub fn sight(&self, observation: usize) -> &Sight {
        &self.survey.sights[self.solution.sights[observation]]
    }

    pub fn relative_ellipse(&self, line: Line) -> Ellipse {
        Ellipse::of(&self.solution.relative_covariance(line.from, line.to))
    }
}

fn observed_lines(survey: &Survey) -> Vec<Line> {
    let mut lines = Vec::new();
    for sight in survey
        .used()
        .filter(|sight| sight.kind.traits().involves.plan)
    {
        for target in [sight.to, sight.back] {
            if target != sight.from {
                lines.push(Line {
                    from: target.min(sight.from),
                    to: target.max(sight.from),
                });
            }
        }
    }

    let points = survey.points.len() as f64;
    let order = order_by(lines.len(), &|line| {
        lines[line].from.index() as f64 * points + lines[line].to.index() as f64
    });
    let mut sorted: Vec<Line> = order.into_iter().map(|line| lines[line]).collect();
    sorted.dedup();
    sorted
}
