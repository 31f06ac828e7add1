//! Start values for a self-calibration: from rough positions, from the heads' own angles, or from distances alone.

use super::locating::Layout;
use super::study::{Offsets, Survey};
use crate::adjustment::ranging::{self, span};
use crate::adjustment::registration::Pose;
use crate::adjustment::{Solver, Stopped};
use crate::diagnostic::{Code, Error, Result};
use crate::linear::{Vector, centroid, order_by};
use crate::uncertainty::statistics::{chi_square_quantile, mean};
use sigmafix_kernels::random::Stream;

/// The search uses only this many targets for each station, so its cost does not grow with the study.
const TARGETS_PER_STATION: usize = 36;
const FEWEST_STARTS: usize = 16;
const MOST_STARTS: usize = 240;
/// Larger problems get fewer starts: about this many distances in all.
const SEARCH_BUDGET: usize = 60_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    RoughPositions,
    Angles,
    Distances,
}

pub struct Start {
    pub layout: Layout,
    pub method: Method,
    /// Why the minimum found may not be the true one.
    pub doubt: Option<String>,
}

struct Search<'a> {
    survey: &'a Survey,
    /// The lines in use at each point.
    by_point: Vec<Vec<usize>>,
    targets: Vec<usize>,
    solver: Solver,
    /// A χ² that the stated uncertainties exceed once in a thousand times.
    plausible: f64,
    redundancy: usize,
}

pub fn find(survey: &Survey, by_point: &[Vec<usize>]) -> Result<Start> {
    let mut search = Search::new(survey, by_point)?;
    let rough: Option<Vec<Vector>> = survey.given[..survey.stations.len()]
        .iter()
        .copied()
        .collect();
    let guided = [
        (Method::Angles, from_angles(survey, by_point)),
        (
            Method::RoughPositions,
            rough.map(|rough| (rough, survey.given.clone())),
        ),
    ];
    let mut fallback: Option<(f64, Start)> = None;
    for (method, (stations, hints)) in guided
        .into_iter()
        .filter_map(|(method, start)| Some((method, start?)))
    {
        match search.descend(stations, &hints, true) {
            Some((squares, layout)) if squares <= search.plausible => {
                return Ok(Start {
                    layout,
                    method,
                    doubt: None,
                });
            }
            Some((squares, layout)) if fallback.as_ref().is_none_or(|best| squares < best.0) => {
                fallback = Some((
                    squares,
                    Start {
                        layout,
                        method,
                        doubt: None,
                    },
                ))
            }
            _ => {}
        }
    }
    match (search.multi_start(), fallback) {
        (Some(found), Some(guided)) => Ok(if found.0 < 0.99 * guided.0 {
            found.1
        } else {
            guided.1
        }),
        (Some(only), None) | (None, Some(only)) => Ok(only.1),
        (None, None) => Err(Error::at(
            Code::Unsorted,
            "/stations",
            "The self-calibration did not converge from any start. Give rough station positions, and check the \
             distances for a blunder.",
        )),
    }
}

impl<'a> Search<'a> {
    fn new(survey: &'a Survey, all_lines: &[Vec<usize>]) -> Result<Self> {
        let (mut counts, mut targets) = (vec![0; survey.stations.len()], Vec::new());
        // Well-seen targets first, and otherwise scattered through the list, which often follows a path.
        let priority = |at: usize| {
            (at as f64 * 0.618_033_988_75).fract()
                - all_lines[survey.stations.len() + at].len() as f64
        };
        for target in order_by(survey.targets().len(), &priority)
            .into_iter()
            .map(|at| survey.stations.len() + at)
        {
            if all_lines[target]
                .iter()
                .any(|&line| counts[survey.lines[line].station] < TARGETS_PER_STATION)
            {
                all_lines[target]
                    .iter()
                    .for_each(|&line| counts[survey.lines[line].station] += 1);
                targets.push(target);
            }
        }
        let mut by_point = vec![Vec::new(); all_lines.len()];
        for &line in targets.iter().flat_map(|&target| &all_lines[target]) {
            by_point[survey.lines[line].station].push(line);
            by_point[survey.lines[line].target].push(line);
        }
        let problem = survey.problem(&survey.given_layout(), &targets, &by_point);
        let observations = problem.observations.len();
        let solver = Solver::new(problem).map_err(|failure| survey.explain(failure))?;
        let redundancy =
            (observations + 3 * (survey.dimension - 1)).saturating_sub(solver.unknowns());
        Ok(Self {
            survey,
            by_point,
            targets,
            solver,
            plausible: chi_square_quantile(0.999, redundancy.max(1) as f64),
            redundancy,
        })
    }

    /// The minimum reached from these station positions. If the start is not `trusted`, points that have got stuck
    /// on the wrong side are moved over and the descent goes on.
    fn descend(
        &mut self,
        stations: Vec<Vector>,
        hints: &[Option<Vector>],
        trusted: bool,
    ) -> Option<(f64, Layout)> {
        let (survey, mut layout) = (self.survey, self.survey.given_layout());
        layout.positions[..stations.len()].copy_from_slice(&stations);
        for &target in &self.targets {
            let located = survey.locate(
                target,
                &self.by_point[target],
                &layout,
                hints.get(target).copied().flatten(),
            );
            layout.positions[target] = located.ok()?.0;
        }
        for _ in 0..4 {
            let mut values = survey.parameters(&layout, &self.targets);
            self.solver.hold_datum(&values);
            let stopped = self
                .solver
                .minimise(&mut values, if trusted { 300 } else { 120 });
            survey.update(&mut layout, &self.targets, &values);
            let squares = self.solver.squares();
            if squares <= self.plausible || !self.unstick(&mut layout) {
                // A given layout that fits but does not settle is degenerate, which the full adjustment will name.
                return (stopped == Stopped::Converged || (trusted && squares <= self.plausible))
                    .then_some((squares, layout));
            }
        }
        None
    }

    fn unstick(&self, layout: &mut Layout) -> bool {
        let mut moved = false;
        for point in self
            .targets
            .iter()
            .copied()
            .chain(0..self.survey.stations.len())
        {
            let ranges = self.survey.ranges(point, &self.by_point[point], layout);
            let now = ranging::squares(&ranges, layout.positions[point]);
            if let Some(best) = ranging::locate(&ranges, self.survey.dimension)
                .first()
                .filter(|best| best.squares < 0.8 * now - 1.0)
            {
                (layout.positions[point], moved) = (best.position, true);
            }
        }
        moved
    }

    /// Each station in a random direction from the targets, about as far away as its distances say.
    fn random_stations(&self, stream: &mut Stream) -> Vec<Vector> {
        let survey = self.survey;
        let place = |station: usize| {
            let distances: Vec<f64> = self.by_point[station]
                .iter()
                .map(|&line| survey.lines[line].value + survey.stations[station].offset)
                .collect();
            let direction = Vector::from_fn(|axis, _| {
                if axis < survey.dimension {
                    stream.normal()
                } else {
                    0.0
                }
            })
            .normalize();
            direction * mean(&distances).abs() * (0.5 + 0.5 * stream.uniform())
        };
        (0..survey.stations.len()).map(place).collect()
    }

    fn multi_start(&mut self) -> Option<(f64, Start)> {
        let most = (SEARCH_BUDGET / self.solver.problem().observations.len())
            .clamp(FEWEST_STARTS, MOST_STARTS);
        let (mut stream, mut minima) = (Stream::new(1, 0), Vec::<(f64, Layout, usize)>::new());
        for start in 1..=most {
            if let Some((squares, layout)) =
                self.descend(self.random_stations(&mut stream), &[], false)
            {
                match minima
                    .iter_mut()
                    .find(|known| self.same_stations(&known.1, &layout))
                {
                    Some(known) => known.2 += 1,
                    None => minima.insert(
                        minima.partition_point(|known| known.0 <= squares),
                        (squares, layout, 1),
                    ),
                }
            }
            let hits_needed = |squares: f64| if squares <= self.plausible { 3 } else { 20 };
            if start >= FEWEST_STARTS
                && minima
                    .first()
                    .is_some_and(|best| best.2 >= hits_needed(best.0))
            {
                break;
            }
        }
        let (squares, layout, hits) = minima.first()?.clone();
        let noise = (squares / self.redundancy.max(1) as f64).max(1.0);
        let reason = if self.redundancy == 0 {
            Some("with no redundancy, several layouts can fit exactly")
        } else if minima
            .get(1)
            .is_some_and(|second| second.0 - squares < 16.0 * noise)
        {
            Some("a different layout fits about as well")
        } else if squares > self.plausible {
            Some("even the best layout found fits worse than the stated uncertainty allows")
        } else {
            (hits < 2).then_some("only one of many starts reached it")
        };
        let doubt = reason.map(|reason| {
            format!(
                "The solution from distances alone is in doubt: {reason}. Give rough station positions, or measure \
                 more targets."
            )
        });
        Some((
            squares,
            Start {
                layout,
                method: Method::Distances,
                doubt,
            },
        ))
    }

    fn same_stations(&self, a: &Layout, b: &Layout) -> bool {
        let (count, finest) = (
            self.survey.stations.len(),
            self.survey
                .lines
                .iter()
                .take(100)
                .map(|line| line.u)
                .fold(f64::INFINITY, f64::min),
        );
        let apart = |layout: &Layout, i: usize, j: usize| {
            (layout.positions[i] - layout.positions[j]).norm()
        };
        (0..count).all(|i| (0..i).all(|j| (apart(a, i, j) - apart(b, i, j)).abs() < 2.0 * finest))
    }
}

/// Each head sees the targets in its own frame (Guillory 2022, eq. 42). Those views are registered to one another
/// and averaged. Returns the stations, and a rough position for each target that some head has angles to.
fn from_angles(
    survey: &Survey,
    by_point: &[Vec<usize>],
) -> Option<(Vec<Vector>, Vec<Option<Vector>>)> {
    let view = |station: usize| -> Vec<(usize, Vector)> {
        let lines = by_point[station].iter().map(|&line| &survey.lines[line]);
        lines
            .filter_map(|line| {
                Some((
                    line.target,
                    line.direction? * (line.value + survey.stations[station].offset),
                ))
            })
            .collect()
    };
    let views: Vec<_> = (0..survey.stations.len()).map(view).collect();
    let first = (0..views.len())
        .max_by_key(|&station| views[station].len())
        .filter(|&station| !views[station].is_empty())?;
    let (mut stations, mut sightings) = (vec![None; views.len()], vec![Vec::new(); by_point.len()]);
    stations[first] = Some(Vector::zeros());
    views[first]
        .iter()
        .for_each(|&(target, local)| sightings[target].push(local));
    for station in (0..views.len()).cycle().take(views.len().pow(2)) {
        if stations[station].is_some() {
            continue;
        }
        let shared = views[station]
            .iter()
            .filter(|seen| !sightings[seen.0].is_empty());
        let (local, common): (Vec<Vector>, Vec<Vector>) = shared
            .map(|&(target, local)| (local, centroid(&sightings[target])))
            .unzip();
        if local.len() >= survey.dimension && span(&local, survey.dimension) >= survey.dimension - 1
        {
            let pose = Pose::fit(&local, &common, survey.dimension);
            stations[station] = Some(pose.shift);
            views[station]
                .iter()
                .for_each(|&(target, local)| sightings[target].push(pose.apply(local)));
        }
    }
    let targets: Vec<Option<Vector>> = sightings
        .iter()
        .map(|seen| (!seen.is_empty()).then(|| centroid(seen)))
        .collect();
    // A head without angles is placed by its distances to the targets.
    let layout = Layout {
        positions: targets
            .iter()
            .map(|target| target.unwrap_or_default())
            .collect(),
        ..survey.given_layout()
    };
    let by_distances = |station: usize| {
        let lines: Vec<usize> = by_point[station]
            .iter()
            .copied()
            .filter(|&line| targets[survey.lines[line].target].is_some())
            .collect();
        ranging::locate(&survey.ranges(station, &lines, &layout), survey.dimension)
            .first()
            .map(|best| best.position)
    };
    let stations: Option<Vec<Vector>> = (0..views.len())
        .map(|station| stations[station].or_else(|| by_distances(station)))
        .collect();
    Some((stations?, targets))
}

impl Survey {
    /// Refuses a self-calibration that has fewer distances than unknowns.
    pub fn check_counts(&self, by_point: &[Vec<usize>]) -> Result<()> {
        let (dimension, stations, targets) =
            (self.dimension, self.stations.len(), self.targets().len());
        let each_station = dimension + usize::from(self.offsets == Offsets::Estimated);
        let station_unknowns = stations * each_station - 3 * (dimension - 1);
        if stations <= dimension {
            return Err(Error::at(
                Code::Unsorted,
                "/stations",
                format!(
                    "Self-calibration in {dimension}D needs at least {} stations.",
                    dimension + 1
                ),
            ));
        }
        if self.lines.len() < station_unknowns + dimension * targets {
            let (needed, offsets) = (
                station_unknowns.div_ceil(stations - dimension),
                if each_station > dimension {
                    " and their offsets"
                } else {
                    ""
                },
            );
            return Err(Error::at(
                Code::Unsorted,
                "/distances",
                format!(
                    "Too few targets: to self-calibrate {stations} stations{offsets} takes at least {needed} targets, \
                     each seen from every station. There are {targets}, with {} distances. Measure more target \
                     positions.",
                    self.lines.len()
                ),
            ));
        }
        match (0..stations).find(|&station| by_point[station].len() < each_station) {
            Some(station) => Err(Error::at(
                Code::Unsorted,
                &self.stations[station].path,
                format!(
                    "{} needs distances to at least {each_station} targets.",
                    self.name(station)
                ),
            )),
            None => Ok(()),
        }
    }
}
