//! Lines of position for a point in the plane, and where they meet.

use crate::quantity::angle;
use nalgebra::Vector2;

/// East and north.
pub type Place = Vector2<f64>;

/// Pairs are formed among only so many loci, as their number grows with the square.
const MOST_PAIRED: usize = 6;

pub fn azimuth(from: Place, to: Place) -> f64 {
    (to.x - from.x).atan2(to.y - from.y)
}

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

/// A line or a circle, as a·|p|² + b·p + c = 0.
type Curve = (f64, Place, f64);

impl Locus {
    /// About how far `place` is from it, in metres.
    fn misfit(self, place: Place) -> f64 {
        match self {
            Self::Circle { centre, radius } => (place - centre).norm() - radius,
            Self::Ray { from, azimuth: own } => {
                angle::wrap(azimuth(from, place) - own) * (place - from).norm()
            }
            Self::Arc {
                back,
                fore,
                angle: own,
            } => {
                let reach = (back - place).norm() * (fore - place).norm() / (fore - back).norm();
                angle::wrap(azimuth(place, fore) - azimuth(place, back) - own) * reach
            }
        }
    }

    fn anchors(self) -> [Place; 2] {
        match self {
            Self::Ray { from: own, .. } | Self::Circle { centre: own, .. } => [own; 2],
            Self::Arc { back, fore, .. } => [back, fore],
        }
    }

    fn curve(self, origin: Place) -> Curve {
        let [first, second] = self.anchors().map(|anchor| anchor - origin);
        match self {
            Self::Circle { radius, .. } => {
                (1.0, -2.0 * first, first.norm_squared() - radius * radius)
            }
            Self::Ray { azimuth, .. } => {
                let normal = heading(azimuth + std::f64::consts::FRAC_PI_2);
                (0.0, normal, -normal.dot(&first))
            }
            Self::Arc { angle, .. } => {
                let (sine, cosine) = angle.sin_cos();
                let across = Place::new(first.y - second.y, second.x - first.x);
                (
                    sine,
                    across * cosine - (first + second) * sine,
                    sine * first.dot(&second) + cosine * first.perp(&second),
                )
            }
        }
    }
}

/// Where two curves cross, or come nearest if they miss, each with the sine of the angle at which they do.
fn crossings(one: Curve, other: Curve) -> Vec<(Place, f64)> {
    let curvature = |curve: Curve| curve.0.abs() / curve.1.norm().max(1e-300);
    let (round, flat) = if curvature(one) >= curvature(other) {
        (one, other)
    } else {
        (other, one)
    };
    let share = if round.0 == 0.0 {
        0.0
    } else {
        flat.0 / round.0
    };
    // Their difference is a line through both crossings.
    let (normal, offset) = (flat.1 - round.1 * share, flat.2 - round.2 * share);
    let (foot, along) = (
        normal * (-offset / normal.norm_squared()),
        Place::new(-normal.y, normal.x).normalize(),
    );
    let (a, b, c) = (
        round.0,
        round.1.dot(&along),
        round.0 * foot.norm_squared() + round.1.dot(&foot) + round.2,
    );
    let root = (b * b - 4.0 * a * c).max(0.0).sqrt();
    let steps = if a == 0.0 {
        vec![-c / b]
    } else {
        vec![(-b - root) / (2.0 * a), (-b + root) / (2.0 * a)]
    };
    let slope = |curve: Curve, place: Place| (place * (2.0 * curve.0) + curve.1).normalize();
    let crossing = |step: f64| {
        (
            foot + along * step,
            slope(one, foot + along * step)
                .perp(&slope(other, foot + along * step))
                .abs(),
        )
    };
    steps
        .into_iter()
        .map(crossing)
        .filter(|(place, sine)| (place.sum() + sine).is_finite())
        .collect()
}

pub struct Fix {
    pub place: Place,
    /// The sine of the angle at which the loci cross there.
    pub strength: f64,
    pub misfit: f64,
    /// Another place that fits as well.
    pub rival: Option<Place>,
}

pub fn fix(loci: &[Locus]) -> Option<Fix> {
    let origin = loci.first()?.anchors()[0];
    let paired: Vec<Curve> = loci
        .iter()
        .step_by(loci.len().div_ceil(MOST_PAIRED))
        .map(|locus| locus.curve(origin))
        .collect();
    let mut candidates: Vec<Fix> = Vec::new();
    for (place, strength) in (0..paired.len())
        .flat_map(|b| (0..b).map(move |a| (a, b)))
        .flat_map(|(a, b)| crossings(paired[a], paired[b]))
    {
        let place = place + origin;
        let distances = || {
            loci.iter()
                .flat_map(|locus| locus.anchors())
                .map(|anchor| (place - anchor).norm())
        };
        // Arcs through the same known point always meet there.
        if distances().fold(f64::INFINITY, f64::min) > 1e-6 * distances().fold(0.0, f64::max) {
            candidates.push(Fix {
                place,
                strength,
                misfit: loci.iter().map(|locus| locus.misfit(place).abs()).sum(),
                rival: None,
            });
        }
    }
    let best = (0..candidates.len())
        .min_by(|&a, &b| candidates[a].misfit.total_cmp(&candidates[b].misfit))?;
    let (place, misfit) = (candidates[best].place, candidates[best].misfit);
    let size = (place - origin).norm();
    let is_apart = |other: &Fix| (other.place - place).norm() > 0.02 * size;
    let rival = candidates
        .iter()
        .find(|other| is_apart(other) && other.misfit < 3.0 * misfit + 1e-4 * size)
        .map(|other| other.place);
    let strength = candidates
        .iter()
        .filter(|other| !is_apart(other))
        .map(|other| other.strength)
        .fold(0.0, f64::max);
    (strength > 1e-7
        || loci
            .iter()
            .all(|locus| matches!(locus, Locus::Circle { .. })))
    .then_some(Fix {
        place,
        strength,
        misfit,
        rival,
    })
}
