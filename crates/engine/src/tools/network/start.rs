//! Start coordinates in the plane. Points are placed one by one from those already known. Where that gets stuck, a
//! part is built in a frame of its own and then fitted to the rest.

use super::kind::Kind;
use super::loci::{Locus, Place, azimuth, fix, heading};
use super::study::Survey;
use std::collections::BTreeMap;

/// Set 0 holds the azimuths: its orientation is zero in the network's frame, and unknown in any other.
const AZIMUTHS: usize = 0;
const MOST_SEEDS: usize = 40;

#[derive(Clone, Copy)]
struct Pointing {
    set: usize,
    from: usize,
    to: usize,
    value: f64,
}

/// The observations, reduced to directions and horizontal distances, by point.
struct Graph {
    sets: Vec<Vec<Pointing>>,
    pointings: Vec<Vec<Pointing>>,
    distances: Vec<Vec<(usize, f64)>>,
    wanted: Vec<usize>,
}

#[derive(Clone)]
struct Frame {
    places: Vec<Option<Place>>,
    orientations: Vec<Option<f64>>,
    /// Distances hold in it.
    scaled: bool,
    misfit: f64,
    /// Points placed at one of two equally good places, with the other.
    guesses: Vec<(usize, Place)>,
}

pub struct Start {
    pub places: Vec<Option<Place>>,
    pub guesses: Vec<(usize, Place)>,
}

impl Graph {
    fn new(survey: &Survey) -> Self {
        let count = survey.points.len();
        let wanted = (0..count)
            .filter(|&point| survey.points[point].observed[0])
            .collect();
        let mut graph = Self {
            sets: vec![Vec::new(); 1 + survey.sets.len()],
            pointings: vec![Vec::new(); count],
            distances: vec![Vec::new(); count],
            wanted,
        };
        let partner = |wanted: Kind| -> BTreeMap<(usize, usize), f64> {
            survey
                .used()
                .filter(|sight| sight.kind == wanted)
                .map(|sight| ((sight.from, sight.to), sight.value))
                .collect()
        };
        let (zeniths, northings, first_of_angles) = (
            partner(Kind::Zenith),
            partner(Kind::Difference(1)),
            graph.sets.len(),
        );
        for sight in survey.used() {
            let (from, to, value) = (sight.from, sight.to, sight.value);
            match sight.kind {
                Kind::Direction => graph.point(Pointing {
                    set: 1 + sight.set,
                    from,
                    to,
                    value,
                }),
                Kind::Azimuth => graph.point(Pointing {
                    set: AZIMUTHS,
                    from,
                    to,
                    value,
                }),
                Kind::Angle => graph.add_angle(from, [sight.back, to], value, first_of_angles),
                Kind::Distance => graph.join(from, to, value),
                Kind::SlopeDistance => graph.join(
                    from,
                    to,
                    value
                        * zeniths
                            .get(&(from, to))
                            .or(zeniths.get(&(to, from)))
                            .map_or(1.0, |zenith| zenith.sin()),
                ),
                Kind::Difference(0) => northings.get(&(from, to)).into_iter().for_each(|&north| {
                    graph.point(Pointing {
                        set: AZIMUTHS,
                        from,
                        to,
                        value: value.atan2(north),
                    });
                    graph.join(from, to, value.hypot(north));
                }),
                _ => {}
            }
        }
        graph
    }

    fn point(&mut self, pointing: Pointing) {
        self.sets[pointing.set].push(pointing);
        [pointing.from, pointing.to]
            .into_iter()
            .for_each(|end| self.pointings[end].push(pointing));
    }

    fn join(&mut self, a: usize, b: usize, distance: f64) {
        if !self.distances[a].iter().any(|known| known.0 == b) {
            self.distances[a].push((b, distance));
            self.distances[b].push((a, distance));
        }
    }

    /// Angles at one station that share a side become one set of directions.
    fn add_angle(&mut self, from: usize, [back, fore]: [usize; 2], angle: f64, first_set: usize) {
        let side = |to: usize| {
            self.pointings[from]
                .iter()
                .find(|own| own.set >= first_set && own.from == from && own.to == to)
                .copied()
        };
        match (side(back), side(fore)) {
            (Some(known), _) => self.point(Pointing {
                to: fore,
                value: known.value + angle,
                ..known
            }),
            (None, Some(known)) => self.point(Pointing {
                to: back,
                value: known.value - angle,
                ..known
            }),
            (None, None) => {
                self.sets.push(Vec::new());
                let set = self.sets.len() - 1;
                [(back, 0.0), (fore, angle)]
                    .into_iter()
                    .for_each(|(to, value)| {
                        self.point(Pointing {
                            set,
                            from,
                            to,
                            value,
                        })
                    });
            }
        }
    }

    fn empty_frame(&self, scaled: bool) -> Frame {
        Frame {
            places: vec![None; self.pointings.len()],
            orientations: vec![None; self.sets.len()],
            scaled,
            misfit: 0.0,
            guesses: Vec::new(),
        }
    }

    /// Places a point, and orients the sets that this makes possible.
    fn settle(&self, frame: &mut Frame, point: usize, place: Place) {
        frame.places[point] = Some(place);
        // A set is best oriented by the reverse of a direction already oriented: that carries no error of position.
        for own in self.pointings[point].iter().filter(|own| own.from == point) {
            let mut reverses = self.pointings[point]
                .iter()
                .filter(|other| other.to == point && other.from == own.to);
            let reverse = reverses.find_map(|other| {
                Some(frame.orientations[other.set]? + other.value + std::f64::consts::PI)
            });
            frame.orientations[own.set] =
                frame.orientations[own.set].or(reverse.map(|reverse| reverse - own.value));
        }
        for set in self.pointings[point].iter().map(|own| own.set) {
            if frame.orientations[set].is_none() {
                let pull = |own: &Pointing| {
                    Some(
                        heading(
                            azimuth(frame.places[own.from]?, frame.places[own.to]?) - own.value,
                        ) * (frame.places[own.to]? - frame.places[own.from]?).norm(),
                    )
                };
                frame.orientations[set] = self.sets[set]
                    .iter()
                    .filter_map(pull)
                    .reduce(|a, b| a + b)
                    .map(|sum| azimuth(Place::zeros(), sum));
            }
        }
    }

    fn loci(&self, frame: &Frame, point: usize) -> Vec<Locus> {
        let (mut loci, mut last_seen): (Vec<Locus>, Option<(Pointing, Place)>) = (Vec::new(), None);
        for &own in &self.pointings[point] {
            let Some(other) = frame.places[own.from + own.to - point] else {
                continue;
            };
            match frame.orientations[own.set] {
                Some(zero) => loci.push(Locus::Ray {
                    from: other,
                    azimuth: zero
                        + own.value
                        + if own.from == point {
                            std::f64::consts::PI
                        } else {
                            0.0
                        },
                }),
                None if own.from == point => {
                    let earlier = last_seen
                        .replace((own, other))
                        .filter(|(earlier, _)| earlier.set == own.set && earlier.to != own.to);
                    loci.extend(earlier.map(|(earlier, back)| Locus::Arc {
                        back,
                        fore: other,
                        angle: own.value - earlier.value,
                    }));
                }
                None => {}
            }
        }
        let circles = self.distances[point].iter().filter(|_| frame.scaled);
        loci.extend(circles.filter_map(|&(other, radius)| {
            Some(Locus::Circle {
                centre: frame.places[other]?,
                radius,
            })
        }));
        loci
    }

    /// Places all that it can without guessing, firm fixes before weak ones. Returns a point that has two places.
    fn grow(&self, frame: &mut Frame) -> Option<(usize, [Place; 2])> {
        let mut least_strength = 0.3;
        loop {
            let (mut placed, mut open) = (false, None);
            for &point in &self.wanted {
                let Some(found) = frame.places[point]
                    .is_none()
                    .then(|| fix(&self.loci(frame, point)))
                    .flatten()
                else {
                    continue;
                };
                match found.rival {
                    Some(rival) => open = open.or(Some((point, [found.place, rival]))),
                    None if found.strength >= least_strength => {
                        self.settle(frame, point, found.place);
                        (frame.misfit, placed) = (frame.misfit + found.misfit, true);
                    }
                    None => {}
                }
            }
            if !placed && least_strength == 0.0 {
                return open;
            }
            least_strength = if placed { 0.3 } else { 0.0 };
        }
    }

    /// Where a point has two places, both are followed as far as they lead, and the one that fits better is kept.
    fn grow_with_guesses(&self, frame: &mut Frame) {
        while let Some((point, places)) = self.grow(frame) {
            let [first, second] = places.map(|place| {
                let mut trial = frame.clone();
                self.settle(&mut trial, point, place);
                self.grow(&mut trial);
                trial
            });
            let (gains, noise) = (
                [first.misfit - frame.misfit, second.misfit - frame.misfit],
                1e-4 * (places[0] - places[1]).norm(),
            );
            let take_second = gains[1] < gains[0] - noise;
            *frame = if take_second { second } else { first };
            if gains[0].max(gains[1]) < 3.0 * gains[0].min(gains[1]) + noise {
                frame
                    .guesses
                    .push((point, places[usize::from(!take_second)]));
            }
        }
    }

    /// What can be built from the line between `seed` and a neighbour, in a frame of its own.
    fn local_frame(&self, seed: usize) -> Option<Frame> {
        let sighted = |other: usize| {
            self.pointings[seed]
                .iter()
                .any(|own| own.from + own.to - seed == other)
        };
        let measured = self.distances[seed]
            .iter()
            .find(|line| sighted(line.0))
            .or(self.distances[seed].first())
            .copied();
        let (other, length) = measured.or_else(|| {
            self.pointings[seed]
                .first()
                .map(|own| (own.from + own.to - seed, 100.0))
        })?;
        let mut frame = self.empty_frame(measured.is_some());
        self.settle(&mut frame, seed, Place::zeros());
        self.settle(&mut frame, other, Place::new(0.0, length));
        self.grow_with_guesses(&mut frame);
        Some(frame)
    }

    /// Carries the points of `local` over by the similarity that fits the common ones. With fewer than two of
    /// those it does so only if `forced`, since the result then floats.
    fn merge(&self, frame: &mut Frame, local: &Frame, forced: bool) -> bool {
        let common: Vec<(Place, Place)> = local
            .places
            .iter()
            .zip(&frame.places)
            .filter_map(|(own, known)| own.zip(*known))
            .collect();
        if common.len() < 2
            && !forced
            && (common.is_empty() || local.orientations[AZIMUTHS].is_none())
        {
            return false;
        }
        let count = common.len().max(1) as f64;
        let (own_centre, known_centre) = common
            .iter()
            .fold((Place::zeros(), Place::zeros()), |sum, pair| {
                (sum.0 + pair.0 / count, sum.1 + pair.1 / count)
            });
        let fit = |mirror: f64| {
            let arm =
                move |own: Place| Place::new(mirror * (own.x - own_centre.x), own.y - own_centre.y);
            let spread: f64 = common.iter().map(|pair| arm(pair.0).norm_squared()).sum();
            let moment = |pair: &(Place, Place)| {
                Place::new(
                    arm(pair.0).dot(&(pair.1 - known_centre)),
                    arm(pair.0).perp(&(pair.1 - known_centre)),
                ) / spread
            };
            let zero = local.orientations[AZIMUTHS].unwrap_or(0.0);
            let turn = if spread > 0.0 {
                common.iter().map(moment).sum()
            } else {
                Place::new(zero.cos(), zero.sin())
            };
            move |own: Place| {
                known_centre
                    + Place::new(
                        turn.x * arm(own).x - turn.y * arm(own).y,
                        turn.y * arm(own).x + turn.x * arm(own).y,
                    )
            }
        };
        let misfit = |mirror: f64| {
            common
                .iter()
                .map(|pair| (fit(mirror)(pair.0) - pair.1).norm())
                .sum::<f64>()
        };
        // A frame built on a guess may be the mirror image, which three common points show.
        let settles_side = common.len() > 2
            && !local.guesses.is_empty()
            && misfit(1.0).max(misfit(-1.0)) > 3.0 * misfit(1.0).min(misfit(-1.0));
        let carry = fit(if settles_side && misfit(-1.0) < misfit(1.0) {
            -1.0
        } else {
            1.0
        });
        let fresh: Vec<(usize, Place)> = (0..local.places.len())
            .filter(|&point| frame.places[point].is_none())
            .filter_map(|point| Some((point, carry(local.places[point]?))))
            .collect();
        fresh
            .iter()
            .for_each(|&(point, place)| self.settle(frame, point, place));
        frame.guesses.extend(
            local
                .guesses
                .iter()
                .skip(usize::from(settles_side))
                .map(|&(point, other)| (point, carry(other))),
        );
        !fresh.is_empty()
    }
}

/// `known` has the plan position of each point that has one already.
pub fn find(survey: &Survey, known: &[Option<Place>]) -> Start {
    if (0..known.len()).all(|point| known[point].is_some() || !survey.points[point].observed[0]) {
        return Start {
            places: known.to_vec(),
            guesses: Vec::new(),
        };
    }
    let graph = Graph::new(survey);
    let mut frame = Frame {
        places: known.to_vec(),
        ..graph.empty_frame(true)
    };
    frame.orientations[AZIMUTHS] = Some(0.0);
    known
        .iter()
        .enumerate()
        .filter_map(|(point, place)| Some((point, (*place)?)))
        .for_each(|(point, place)| graph.settle(&mut frame, point, place));
    loop {
        let open = graph.grow(&mut frame);
        let mut seeds: Vec<usize> = graph
            .wanted
            .iter()
            .copied()
            .filter(|&point| frame.places[point].is_none())
            .collect();
        seeds.sort_by_key(|&seed| graph.distances[seed].is_empty());
        let (anchored, mut locals) = (
            graph
                .wanted
                .iter()
                .filter(|&&point| frame.places[point].is_some())
                .count(),
            Vec::<Frame>::new(),
        );
        // Guesses in a frame of its own are no better than guesses here.
        let merged = seeds.iter().take(MOST_SEEDS).any(|&seed| {
            let local = (!locals.iter().any(|local| local.places[seed].is_some()))
                .then(|| graph.local_frame(seed))
                .flatten();
            local.is_some_and(|local| {
                (open.is_none() || local.guesses.is_empty())
                    && graph.merge(&mut frame, &local, false)
                    || {
                        locals.push(local);
                        false
                    }
            })
        });
        let largest = locals
            .iter()
            .max_by_key(|local| local.places.iter().flatten().count())
            .filter(|_| anchored < 2);
        if merged {
            continue;
        } else if open.is_some() {
            graph.grow_with_guesses(&mut frame);
        } else if !largest.is_some_and(|local| graph.merge(&mut frame, local, true)) {
            return Start {
                places: frame.places,
                guesses: frame.guesses,
            };
        }
    }
}
