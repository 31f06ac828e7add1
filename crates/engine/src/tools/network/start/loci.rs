//! Lines of position for a point in the plane, and where they meet.

use crate::quantity::angle::wrap;
use nalgebra::Vector2;
use std::f64::consts::FRAC_PI_2;

/// East and north.
pub type Place = Vector2<f64>;

/// Pairs are formed among only so many loci, as their number grows with the square.
const MOST_PAIRED: usize = 6;
/// A crossing nearer to a known point than this share of the farthest is that point itself.
const AT_AN_ANCHOR: f64 = 1e-6;
/// Crossings farther apart than this share of the figure's size are different places.
const APART: f64 = 0.02;
/// Another place is a rival if its misfit is under so many times the best one's, plus this share of
/// that size.
const RIVAL_MISFIT: f64 = 3.0;
const RIVAL_NOISE: f64 = 1e-4;
/// Lines that cross at a smaller sine than this are parallel.
const PARALLEL: f64 = 1e-7;

pub fn azimuth(from: Place, to: Place) -> f64 {
    (to.x - from.x).atan2(to.y - from.y)
}

/// The unit vector along an azimuth.
pub fn heading(azimuth: f64) -> Place {
    Place::new(azimuth.sin(), azimuth.cos())
}

#[derive(Clone, Copy)]
pub enum Locus {
    Ray {
        from: Place,
        azimuth: f64,
    },
    Circle {
        centre: Place,
        radius: f64,
    },
    /// The places from which the angle from `back` to `fore` is as measured.
    Arc {
        back: Place,
        fore: Place,
        angle: f64,
    },
}

impl Locus {
    /// About how far `place` is from it, in metres.
    fn misfit(self, place: Place) -> f64 {
        match self {
            Self::Circle { centre, radius } => (place - centre).norm() - radius,
            Self::Ray {
                from,
                azimuth: measured,
            } => wrap(azimuth(from, place) - measured) * (place - from).norm(),
            Self::Arc { back, fore, angle } => {
                let metres_per_radian =
                    (back - place).norm() * (fore - place).norm() / (fore - back).norm();
                wrap(azimuth(place, fore) - azimuth(place, back) - angle) * metres_per_radian
            }
        }
    }

    /// The known points that it is drawn from.
    fn anchors(self) -> [Place; 2] {
        match self {
            Self::Ray { from, .. } => [from; 2],
            Self::Circle { centre, .. } => [centre; 2],
            Self::Arc { back, fore, .. } => [back, fore],
        }
    }

    /// Its equation about `origin`, which keeps grid-sized coordinates from swamping the squares.
    fn curve(self, origin: Place) -> Curve {
        let [first, second] = self.anchors().map(|anchor| anchor - origin);
        match self {
            Self::Circle { radius, .. } => Curve {
                square: 1.0,
                linear: -2.0 * first,
                constant: first.norm_squared() - radius * radius,
            },
            Self::Ray { azimuth, .. } => {
                let normal = heading(azimuth + FRAC_PI_2);
                Curve {
                    square: 0.0,
                    linear: normal,
                    constant: -normal.dot(&first),
                }
            }
            Self::Arc { angle, .. } => {
                let (sine, cosine) = angle.sin_cos();
                let across = Place::new(first.y - second.y, second.x - first.x);
                Curve {
                    square: sine,
                    linear: across * cosine - (first + second) * sine,
                    constant: sine * first.dot(&second) + cosine * first.perp(&second),
                }
            }
        }
    }
}

/// A line or a circle: `square`·|p|² + `linear`·p + `constant` = 0.
#[derive(Clone, Copy)]
struct Curve {
    square: f64,
    linear: Place,
    constant: f64,
}

impl Curve {
    fn roundness(self) -> f64 {
        self.square.abs() / self.linear.norm().max(1e-300)
    }

    fn normal_at(self, place: Place) -> Place {
        (place * (2.0 * self.square) + self.linear).normalize()
    }

    /// Where it crosses `other`, or comes nearest if they miss.
    fn crossings(self, other: Self) -> Vec<Place> {
        let [round, flat] = if self.roundness() >= other.roundness() {
            [self, other]
        } else {
            [other, self]
        };

        // Taking a share of one from the other leaves a line through both crossings.
        let share = if round.square == 0.0 {
            0.0
        } else {
            flat.square / round.square
        };
        let normal = flat.linear - round.linear * share;
        let constant = flat.constant - round.constant * share;
        let foot = normal * (-constant / normal.norm_squared());
        let along = Place::new(-normal.y, normal.x).normalize();

        // At foot + t·along, the round one's equation is a·t² + b·t + c = 0.
        let a = round.square;
        let b = round.linear.dot(&along);
        let c = round.square * foot.norm_squared() + round.linear.dot(&foot) + round.constant;
        if a == 0.0 {
            return vec![foot + along * (-c / b)];
        }
        let root = (b * b - 4.0 * a * c).max(0.0).sqrt();
        vec![
            foot + along * ((-b - root) / (2.0 * a)),
            foot + along * ((-b + root) / (2.0 * a)),
        ]
    }
}

pub struct Fix {
    pub place: Place,
    /// The sine of the angle at which the loci cross there.
    pub strength: f64,
    /// How far it is from the loci, in all.
    pub misfit: f64,
    /// Another place that fits as well.
    pub rival: Option<Place>,
}

/// The crossing that best fits all the loci; `None` if they do not fix a point.
pub fn fix(loci: &[Locus]) -> Option<Fix> {
    let [origin, _] = loci.first()?.anchors();
    let candidates = candidates(loci, origin);
    let best = candidates
        .iter()
        .min_by(|first, second| first.misfit.total_cmp(&second.misfit))?;
    let size = (best.place - origin).norm();

    let mut fix = Fix {
        strength: 0.0,
        rival: None,
        ..*best
    };
    for candidate in &candidates {
        if (candidate.place - best.place).norm() <= APART * size {
            fix.strength = fix.strength.max(candidate.strength);
        } else if candidate.misfit < RIVAL_MISFIT * best.misfit + RIVAL_NOISE * size {
            fix.rival.get_or_insert(candidate.place);
        }
    }

    // Circles that only touch still fix a point.
    let are_circles = loci
        .iter()
        .all(|locus| matches!(locus, Locus::Circle { .. }));
    (fix.strength > PARALLEL || are_circles).then_some(fix)
}

fn candidates(loci: &[Locus], origin: Place) -> Vec<Fix> {
    let paired = loci.iter().step_by(loci.len().div_ceil(MOST_PAIRED));
    let curves: Vec<Curve> = paired.map(|locus| locus.curve(origin)).collect();

    let mut candidates = Vec::new();
    for (index, &second) in curves.iter().enumerate() {
        for &first in &curves[..index] {
            for crossing in first.crossings(second) {
                let strength = first
                    .normal_at(crossing)
                    .perp(&second.normal_at(crossing))
                    .abs();
                let place = crossing + origin;
                if (crossing.sum() + strength).is_finite() && is_clear_of_anchors(loci, place) {
                    let misfit = loci.iter().map(|locus| locus.misfit(place).abs()).sum();
                    candidates.push(Fix {
                        place,
                        strength,
                        misfit,
                        rival: None,
                    });
                }
            }
        }
    }
    candidates
}

/// Arcs through the same known point always meet there, which fixes nothing.
fn is_clear_of_anchors(loci: &[Locus], place: Place) -> bool {
    let mut nearest = f64::INFINITY;
    let mut farthest = 0.0;
    for anchor in loci.iter().flat_map(|locus| locus.anchors()) {
        let distance = (place - anchor).norm();
        nearest = distance.min(nearest);
        farthest = distance.max(farthest);
    }
    nearest > AT_AN_ANCHOR * farthest
}
