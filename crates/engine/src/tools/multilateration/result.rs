//! The result of a multilateration.

use super::fields::Stations;
use super::paper::Comparison;
use super::solved::Solved;
use crate::adjustment::{Check, GlobalTest, PointId};
use crate::linear::Vector;
use crate::report::adjusted::{PointResult, RegionFactors};
use crate::report::result::ByName;
use crate::tools::analysis::Context;
use crate::uncertainty::monte_carlo::Run;
use serde::{Serialize, Serializer};

#[derive(Serialize)]
pub struct MultilaterationResult<'a> {
    planned: bool,
    redundancy: usize,
    variance_factor: Option<f64>,
    global_test: Option<GlobalTest>,
    /// The share by which every distance was lengthened.
    air_correction: Option<f64>,
    /// That of a self-calibration, in words.
    frame: Option<&'a str>,
    points: Points<'a>,
    offsets: ByName<'a, Offset>,
    between: Vec<Distance<'a>>,
    residuals: Residuals<'a>,
}

/// The result of a plan whose layout would not work.
#[derive(Serialize)]
pub struct FailedPlan {
    planned: bool,
    points: NoPoints,
}

#[derive(Serialize)]
struct NoPoints {}

pub const FAILED_PLAN: FailedPlan = FailedPlan {
    planned: true,
    points: NoPoints {},
};

#[derive(Serialize)]
struct Point {
    #[serde(flatten)]
    adjusted: PointResult,
    kind: Kind,
    #[serde(flatten)]
    paper: Option<PaperEstimate>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mirror: Option<MirrorImage>,
    /// For a target in the plane of its stations, the direction across that plane.
    #[serde(skip_serializing_if = "Option::is_none")]
    undetermined_along: Option<Vec<f64>>,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Kind {
    Station,
    Target,
}

/// What the paper's methods give for a point. The uncertainties are radial.
#[derive(Serialize)]
#[serde(untagged)]
enum PaperEstimate {
    SelfCalibration {
        head_by_head_u: Option<f64>,
    },
    FromUncertainStations {
        fisher_bound: Option<f64>,
        /// A position.
        closed_form: Option<Vec<f64>>,
    },
}

/// The solution that was not taken.
#[derive(Serialize)]
struct MirrorImage {
    position: Vec<f64>,
    chi_square: f64,
    /// Of the solution that was taken.
    own_chi_square: f64,
}

#[derive(Serialize)]
struct Offset {
    value: f64,
    u: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    monte_carlo: Option<Simulated>,
}

#[derive(Serialize)]
struct Distance<'a> {
    from: &'a str,
    to: &'a str,
    value: f64,
    u: f64,
    /// Eₙ against the direct measurement.
    en: Option<f64>,
    /// By the paper's eq. 53.
    paper_u: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    monte_carlo: Option<Simulated>,
}

#[derive(Serialize)]
struct Simulated {
    u: f64,
    trials: u64,
}

#[derive(Serialize)]
struct Residual<'a> {
    #[serde(flatten)]
    check: Check,
    from: &'a str,
    to: &'a str,
    suspect: bool,
}

pub fn of<'a>(solved: Solved<'a>, context: &Context<'a>) -> MultilaterationResult<'a> {
    let Solved { survey, solution } = solved;
    let run = context.run;
    let comparison = Comparison::new(solved);
    let offsets = PointId::all(survey.offset_count())
        .map(|station| (survey.name(station), offset(solved, station, run)));
    let between = (0..survey.between.len())
        .map(|pair| distance(solved, pair, &comparison, run))
        .collect();

    MultilaterationResult {
        planned: survey.is_plan,
        redundancy: solution.redundancy,
        variance_factor: solution.test.map(|test| test.variance_factor),
        global_test: solution.test,
        air_correction: survey.air_correction,
        frame: solution
            .calibration
            .as_ref()
            .map(|calibration| calibration.frame.as_str()),
        points: Points {
            solved,
            comparison,
            run,
            factors: RegionFactors::new(context.settings.coverage, f64::INFINITY),
        },
        offsets: offsets.collect(),
        between,
        residuals: Residuals { solved },
    }
}

fn offset(solved: Solved, station: PointId, run: Option<&Run>) -> Offset {
    Offset {
        value: solved.solution.layout.offsets[station],
        u: solved.offset_u(station),
        monte_carlo: simulated(solved.simulated_offset_u(station, run), run),
    }
}

fn distance<'a>(
    solved: Solved<'a>,
    pair: usize,
    comparison: &Comparison,
    run: Option<&Run>,
) -> Distance<'a> {
    let between = &solved.survey.between[pair];
    let computed = solved.distance(between);
    Distance {
        from: solved.survey.name(between.from),
        to: solved.survey.name(between.to),
        value: computed.value,
        u: computed.u,
        en: computed.en,
        paper_u: comparison.distance_u(between),
        monte_carlo: simulated(solved.simulated_distance_u(pair, run), run),
    }
}

fn simulated(u: Option<f64>, run: Option<&Run>) -> Option<Simulated> {
    Some(Simulated {
        u: u?,
        trials: run?.trials(),
    })
}

/// A [`Point`] under each name. Each is made as it is written, so that a large study is not held
/// twice over.
struct Points<'a> {
    solved: Solved<'a>,
    comparison: Comparison<'a>,
    run: Option<&'a Run>,
    factors: RegionFactors,
}

impl Serialize for Points<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let survey = self.solved.survey;
        serializer.collect_map(
            survey
                .point_ids()
                .map(|id| (survey.name(id), self.point(id))),
        )
    }
}

impl Points<'_> {
    fn point(&self, id: PointId) -> Point {
        let Solved { survey, solution } = self.solved;
        Point {
            adjusted: solution.points[id].result(self.run, self.factors),
            kind: if survey.is_station(id) {
                Kind::Station
            } else {
                Kind::Target
            },
            paper: self.paper_estimate(id),
            mirror: solution.mirror_of(id).map(|mirror| MirrorImage {
                position: self.coordinates(mirror.other.position),
                chi_square: mirror.other.squares,
                own_chi_square: mirror.taken.squares,
            }),
            undetermined_along: solution
                .slack_of(id)
                .map(|slack| self.coordinates(slack.direction)),
        }
    }

    fn paper_estimate(&self, id: PointId) -> Option<PaperEstimate> {
        let survey = self.solved.survey;
        match survey.stations_are {
            Stations::Unknown => Some(PaperEstimate::SelfCalibration {
                head_by_head_u: self.comparison.radial_u(id),
            }),
            Stations::Uncertain if !survey.is_station(id) => {
                let closed_form = self.comparison.closed_form(id);
                Some(PaperEstimate::FromUncertainStations {
                    fisher_bound: self.comparison.radial_u(id),
                    closed_form: closed_form.map(|position| self.coordinates(position)),
                })
            }
            Stations::Uncertain | Stations::Known => None,
        }
    }

    fn coordinates(&self, vector: Vector) -> Vec<f64> {
        vector.as_slice()[..self.solved.survey.dimension].to_vec()
    }
}

/// A [`Residual`] for each line, likewise made as it is written.
struct Residuals<'a> {
    solved: Solved<'a>,
}

impl Serialize for Residuals<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Solved { survey, solution } = self.solved;
        let critical = solution.adjustment.critical_value();
        let lines = survey.lines.iter().zip(&solution.checks);
        serializer.collect_seq(lines.map(|(line, &check)| Residual {
            check,
            from: survey.name(line.station),
            to: survey.name(line.target),
            suspect: check.size() > critical,
        }))
    }
}
