//! Rough positions along the baseline, from the distances themselves: names say nothing sure about
//! order.

use super::calibration::{Calibration, Ends};
use super::fields::STUDY;
use crate::diagnostic::{Code, Error, Result, name_list};

/// Each pillar has two sides to try, so a full search could be exponential. After this many
/// placings, the best layout so far stands.
const MOST_STEPS: usize = 20_000;
/// A layout must fit better by this many metres to be worth following.
const LEAST_GAIN: f64 = 1e-6;

/// A line, as seen from one of its ends.
#[derive(Clone, Copy)]
struct Link {
    other: usize,
    distance: f64,
}

/// The first pillar that is named stands at zero, and the others mainly on its positive side.
pub fn rough_positions(calibration: &Calibration) -> Result<Vec<f64>> {
    let names = &calibration.pillars.list;
    let links = links_by_pillar(calibration);
    let sequence = placing_sequence(&links, names)?;

    let mut search = Search {
        links,
        positions: vec![None; names.len()],
        best_positions: Vec::new(),
        best_misfit: f64::INFINITY,
        steps_left: MOST_STEPS,
    };
    search.positions[0] = Some(0.0);
    search.place(&sequence[1..], 0.0);

    let mut positions = search.best_positions;
    if positions.iter().sum::<f64>() < 0.0 {
        for position in &mut positions {
            *position = -*position;
        }
    }
    Ok(positions)
}

fn links_by_pillar(calibration: &Calibration) -> Vec<Vec<Link>> {
    let mut links = vec![Vec::new(); calibration.pillars.list.len()];
    for line in &calibration.lines {
        let Some(Ends { from, to }) = line.ends else {
            continue;
        };
        let distance = line.distance();
        links[from].push(Link {
            other: to,
            distance,
        });
        links[to].push(Link {
            other: from,
            distance,
        });
    }
    links
}

/// From the first pillar on, always the one with the most lines to those before it.
fn placing_sequence(links: &[Vec<Link>], names: &[String]) -> Result<Vec<usize>> {
    let mut sequence = vec![0];
    while sequence.len() < names.len() {
        let waiting = (0..names.len()).filter(|pillar| !sequence.contains(pillar));
        let best_linked = waiting.max_by_key(|&pillar| links_into(&links[pillar], &sequence));
        match best_linked {
            Some(next) if links_into(&links[next], &sequence) > 0 => sequence.push(next),
            _ => return Err(not_joined(names, &sequence)),
        }
    }
    Ok(sequence)
}

fn links_into(links: &[Link], pillars: &[usize]) -> usize {
    links
        .iter()
        .filter(|link| pillars.contains(&link.other))
        .count()
}

fn not_joined(names: &[String], joined: &[usize]) -> Error {
    let apart: Vec<&str> = (0..names.len())
        .filter(|pillar| !joined.contains(pillar))
        .map(|pillar| names[pillar].as_str())
        .collect();
    let message = format!(
        "No line joins {} to pillar {}. Check the names, or add a line.",
        name_list(&apart),
        names[0]
    );
    Error::at(Code::Undetermined, STUDY.lines.pointer(""), message)
}

/// Branch and bound over the side on which each pillar stands.
struct Search {
    links: Vec<Vec<Link>>,
    /// `None` for a pillar that is not placed yet.
    positions: Vec<Option<f64>>,
    best_positions: Vec<f64>,
    best_misfit: f64,
    steps_left: usize,
}

/// A pillar that is already placed, and the distance measured to it.
struct Neighbour {
    position: f64,
    distance: f64,
}

struct Candidate {
    position: f64,
    /// The sum of the sizes of its misclosures to the neighbours.
    misfit: f64,
}

impl Search {
    /// Places `pillars` in turn. `misfit` is that of the pillars before them.
    fn place(&mut self, pillars: &[usize], misfit: f64) {
        let Some((&pillar, rest)) = pillars.split_first() else {
            self.best_misfit = misfit;
            self.best_positions = self.positions.iter().flatten().copied().collect();
            return;
        };

        for candidate in self.candidates(pillar) {
            let total_misfit = misfit + candidate.misfit;
            if total_misfit < self.best_misfit - LEAST_GAIN && self.steps_left > 0 {
                self.steps_left -= 1;
                self.positions[pillar] = Some(candidate.position);
                self.place(rest, total_misfit);
            }
        }
        self.positions[pillar] = None;
    }

    /// The places on either side of the pillar's first neighbour, with the better one first.
    fn candidates(&self, pillar: usize) -> [Candidate; 2] {
        let mut neighbours = Vec::new();
        for &Link { other, distance } in &self.links[pillar] {
            if let Some(position) = self.positions[other] {
                neighbours.push(Neighbour { position, distance });
            }
        }

        let first = &neighbours[0];
        let beyond = Candidate::new(first.position + first.distance, &neighbours);
        let before = Candidate::new(first.position - first.distance, &neighbours);
        if before.misfit < beyond.misfit {
            [before, beyond]
        } else {
            [beyond, before]
        }
    }
}

impl Candidate {
    fn new(position: f64, neighbours: &[Neighbour]) -> Self {
        let mut misfit = 0.0;
        for neighbour in neighbours {
            misfit += ((position - neighbour.position).abs() - neighbour.distance).abs();
        }
        Self { position, misfit }
    }
}
