//! Start heights, once the plan positions are there.

use super::kind::Kind;
use super::study::Survey;
use crate::adjustment::ranging::{Range, locate};
use crate::linear::Vector;

/// Fills in the heights that are not `known`, and may correct the plan position of a point that only slope distances
/// fix. Returns the points that could as well lie on the other side of their stations, with that place.
pub fn find(survey: &Survey, positions: &mut [Vector], known: &mut [bool]) -> Vec<(usize, Vector)> {
    let mut rises = vec![Vec::new(); positions.len()];
    for sight in survey.used() {
        let rise = match sight.kind {
            Kind::Difference(2) => sight.value,
            Kind::Zenith => {
                (positions[sight.to] - positions[sight.from]).xy().norm() / sight.value.tan()
            }
            _ => continue,
        } - sight.rise;
        if rise.is_finite() {
            rises[sight.from].push((sight.to, rise));
            rises[sight.to].push((sight.from, -rise));
        }
    }
    let (mut mirrors, mut waiting): (_, Vec<usize>) = (
        Vec::new(),
        (0..known.len()).filter(|&point| known[point]).collect(),
    );
    loop {
        while let Some(point) = waiting.pop() {
            for &(other, rise) in &rises[point] {
                if !std::mem::replace(&mut known[other], true) {
                    positions[other].z = positions[point].z + rise;
                    waiting.push(other);
                }
            }
        }
        let missing: Vec<usize> = (0..known.len())
            .filter(|&point| !known[point] && survey.points[point].observed[1])
            .collect();
        let Some(&first) = missing.first() else {
            return mirrors;
        };
        let by_ranges = missing.iter().find_map(|&point| {
            Some((
                point,
                from_slope_distances(survey, point, positions, known)?,
            ))
        });
        // With nothing to go by it starts at zero, and the adjustment says whether that is a missing datum.
        let (point, (position, mirror)) = by_ranges.unwrap_or((first, (positions[first], None)));
        (positions[point], known[point]) = (position, true);
        mirrors.extend(mirror.map(|mirror| (point, mirror)));
        waiting.push(point);
    }
}

fn from_slope_distances(
    survey: &Survey,
    point: usize,
    positions: &[Vector],
    known: &[bool],
) -> Option<(Vector, Option<Vector>)> {
    let lines = survey.used().filter(|sight| {
        sight.kind == Kind::SlopeDistance
            && (sight.from == point || sight.to == point)
            && known[sight.from + sight.to - point]
    });
    let range = |sight: &super::study::Sight| Range {
        centre: positions[sight.from + sight.to - point]
            + Vector::z()
                * if sight.from == point {
                    sight.rise
                } else {
                    -sight.rise
                },
        distance: sight.value,
        variance: sight.u.at(sight.value).powi(2),
    };
    let ranges: Vec<Range> = lines.map(range).collect();
    let (first, minima) = (ranges.first()?, locate(&ranges, 3));
    if let Some(best) = minima.first() {
        return Some((
            best.position,
            minima
                .get(1)
                .filter(|other| other.squares < 2.0 * best.squares + 25.0)
                .map(|other| other.position),
        ));
    }
    let rise = (first.distance.powi(2) - (positions[point] - first.centre).xy().norm_squared())
        .max(0.0)
        .sqrt();
    let [above, below] = [rise, -rise].map(|rise| {
        Vector::new(
            positions[point].x,
            positions[point].y,
            first.centre.z + rise,
        )
    });
    Some((above, Some(below)))
}
