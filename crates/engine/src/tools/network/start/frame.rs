//! A frame in which points are placed one by one, each from those that are already there.

use super::graph::{AZIMUTHS, Graph, Pointing};
use super::loci::{self, Locus, Place, azimuth, heading};
use crate::adjustment::PointId;
use std::f64::consts::PI;

/// A fix is firm if its loci cross at an angle with at least this sine, about 17°.
const FIRM: f64 = 0.3;
/// One side is clearly right if the other leads to this many times its misfit.
pub const CLEARLY_WORSE: f64 = 3.0;
/// Misfits under this share of the distance between the two sides tell nothing.
const MISFIT_NOISE: f64 = 1e-4;
/// The first line of a frame with no distances gets this length.
const ARBITRARY_LENGTH: f64 = 100.0;

/// A point that was put at one of two equally good places.
#[derive(Clone, Copy)]
pub struct Guess {
    pub point: PointId,
    pub other_place: Place,
}

/// A point that the frame could put at either of two places.
pub struct Ambiguity {
    point: PointId,
    places: [Place; 2],
}

#[derive(Clone)]
pub struct Frame<'a> {
    graph: &'a Graph,
    pub places: Vec<Option<Place>>,
    /// The azimuth of each set's zero.
    pub orientations: Vec<Option<f64>>,
    /// Distances hold in it.
    is_to_scale: bool,
    /// How far the points placed so far are from their loci, in all.
    misfit: f64,
    pub guesses: Vec<Guess>,
}

impl<'a> Frame<'a> {
    fn empty(graph: &'a Graph, is_to_scale: bool) -> Self {
        Self {
            graph,
            places: vec![None; graph.pointings.len()],
            orientations: vec![None; graph.sets.len()],
            is_to_scale,
            misfit: 0.0,
            guesses: Vec::new(),
        }
    }

    /// The network's own frame, with the points that are `known` in it.
    pub fn of_network(graph: &'a Graph, known: Vec<Option<Place>>) -> Self {
        let mut frame = Self {
            places: known,
            ..Self::empty(graph, true)
        };
        frame.orientations[AZIMUTHS] = Some(0.0);
        for point in PointId::all(frame.places.len()) {
            if frame.has(point) {
                frame.orient_sets_at(point);
            }
        }
        frame
    }

    /// What can be built from the line between `seed` and a neighbour, in a frame of its own.
    pub fn around(graph: &'a Graph, seed: PointId) -> Option<Self> {
        let pointings = &graph.pointings[seed];
        let distances = &graph.distances[seed];
        let sighted_too = distances.iter().find(|line| {
            pointings
                .iter()
                .any(|pointing| pointing.other_end(seed) == line.to)
        });
        let measured = sighted_too.or(distances.first());
        let neighbour = match measured {
            Some(line) => line.to,
            None => pointings.first()?.other_end(seed),
        };

        let mut frame = Self::empty(graph, measured.is_some());
        frame.settle(seed, Place::zeros());
        frame.settle(
            neighbour,
            Place::new(0.0, measured.map_or(ARBITRARY_LENGTH, |line| line.length)),
        );
        frame.grow_with_guesses();
        Some(frame)
    }

    pub fn has(&self, point: PointId) -> bool {
        self.places[point].is_some()
    }

    pub fn settle(&mut self, point: PointId, place: Place) {
        self.places[point] = Some(place);
        self.orient_sets_at(point);
    }

    /// Orients the sets that a newly placed point makes it possible to.
    fn orient_sets_at(&mut self, point: PointId) {
        let pointings = &self.graph.pointings[point];

        // The reverse of a direction already oriented is best, as it carries no error of position.
        for pointing in pointings.iter().filter(|pointing| pointing.from == point) {
            if self.orientations[pointing.set].is_none() {
                self.orientations[pointing.set] = self.orientation_from_reverse(pointing);
            }
        }
        for pointing in pointings {
            if self.orientations[pointing.set].is_none() {
                self.orientations[pointing.set] = self.orientation_from_places(pointing.set);
            }
        }
    }

    fn orientation_from_reverse(&self, pointing: &Pointing) -> Option<f64> {
        self.graph.pointings[pointing.from]
            .iter()
            .filter(|reverse| reverse.to == pointing.from && reverse.from == pointing.to)
            .find_map(|reverse| {
                Some(self.orientations[reverse.set]? + reverse.value + PI - pointing.value)
            })
    }

    /// A mean on the circle, in which a longer sight counts for more.
    fn orientation_from_places(&self, set: usize) -> Option<f64> {
        let mut sum = None;
        for pointing in &self.graph.sets[set] {
            if let (Some(from), Some(to)) = (self.places[pointing.from], self.places[pointing.to]) {
                *sum.get_or_insert(Place::zeros()) +=
                    heading(azimuth(from, to) - pointing.value) * (to - from).norm();
            }
        }
        Some(azimuth(Place::zeros(), sum?))
    }

    /// The lines on which `point` must lie, by its observations from and to the points already
    /// placed.
    pub fn loci(&self, point: PointId) -> Vec<Locus> {
        let mut loci = Vec::new();
        let mut last_unoriented: Option<(Pointing, Place)> = None;

        for &pointing in &self.graph.pointings[point] {
            let Some(other) = self.places[pointing.other_end(point)] else {
                continue;
            };
            let is_outward = pointing.from == point;

            if let Some(zero) = self.orientations[pointing.set] {
                let half_turn = if is_outward { PI } else { 0.0 };
                loci.push(Locus::Ray {
                    from: other,
                    azimuth: zero + pointing.value + half_turn,
                });
            } else if is_outward {
                // Two directions of a set that is not oriented still give an angle.
                if let Some((earlier, back)) = last_unoriented
                    && earlier.set == pointing.set
                    && earlier.to != pointing.to
                {
                    loci.push(Locus::Arc {
                        back,
                        fore: other,
                        angle: pointing.value - earlier.value,
                    });
                }
                last_unoriented = Some((pointing, other));
            }
        }

        if self.is_to_scale {
            for distance in &self.graph.distances[point] {
                if let Some(centre) = self.places[distance.to] {
                    loci.push(Locus::Circle {
                        centre,
                        radius: distance.length,
                    });
                }
            }
        }
        loci
    }

    /// Places all that it can without guessing, firm fixes before weak ones. Returns a point that
    /// has two places.
    pub fn grow(&mut self) -> Option<Ambiguity> {
        loop {
            if self.place_each(FIRM).has_grown {
                continue;
            }
            let weak = self.place_each(0.0);
            if !weak.has_grown {
                return weak.ambiguity;
            }
        }
    }

    /// One pass over the points that have no place yet.
    fn place_each(&mut self, least_strength: f64) -> Pass {
        let mut pass = Pass {
            has_grown: false,
            ambiguity: None,
        };
        for &point in &self.graph.wanted {
            if self.has(point) {
                continue;
            }
            let Some(fix) = loci::fix(&self.loci(point)) else {
                continue;
            };

            if let Some(rival) = fix.rival {
                pass.ambiguity.get_or_insert(Ambiguity {
                    point,
                    places: [fix.place, rival],
                });
            } else if fix.strength >= least_strength {
                self.settle(point, fix.place);
                self.misfit += fix.misfit;
                pass.has_grown = true;
            }
        }
        pass
    }

    /// Where a point has two places, both are followed as far as they lead, and the one that fits
    /// better is kept.
    pub fn grow_with_guesses(&mut self) {
        while let Some(Ambiguity {
            point,
            places: [first_place, second_place],
        }) = self.grow()
        {
            let first = self.grown_from(point, first_place);
            let second = self.grown_from(point, second_place);
            let first_cost = first.misfit - self.misfit;
            let second_cost = second.misfit - self.misfit;
            let noise = MISFIT_NOISE * (first_place - second_place).norm();

            let other_place = if second_cost < first_cost - noise {
                *self = second;
                first_place
            } else {
                *self = first;
                second_place
            };
            if first_cost.max(second_cost) < CLEARLY_WORSE * first_cost.min(second_cost) + noise {
                self.guesses.push(Guess { point, other_place });
            }
        }
    }

    fn grown_from(&self, point: PointId, place: Place) -> Self {
        let mut frame = self.clone();
        frame.settle(point, place);
        frame.grow();
        frame
    }
}

struct Pass {
    has_grown: bool,
    /// The first that was met.
    ambiguity: Option<Ambiguity>,
}
