//! Fields that were filled in, and have no effect on this study.

use super::fields::{ERROR, STATION, STUDY};
use super::survey::{End, Survey};
use crate::diagnostic::{Code, Result, Warning};
use crate::study::Node;
use crate::study::correlations::CORRELATION;
use crate::study::field::Spec;

pub fn unused_fields(study: &Node, survey: &Survey) -> Result<Vec<Warning>> {
    let stations = study.table(&STUDY.stations)?;
    let mut observes = vec![false; stations.len()];
    for bearing in survey.bearings() {
        observes[bearing.station] |= bearing.taken_at == End::Station;
    }
    let usage = Usage {
        common: study.at(&STUDY.errors),
        stations: stations.iter().map(|row| row.at(&STATION.errors)).collect(),
        in_use: survey.stations_in_use(),
        observes,
        survey,
    };

    let mut warnings = Vec::new();
    for kind in [&ERROR.east, &ERROR.north] {
        warnings.extend(usage.replaced_everywhere(kind, &usage.in_use));
    }
    for kind in [&ERROR.instrument, &ERROR.orientation] {
        if !survey.has_bearings_taken_at(End::Target) {
            warnings.extend(usage.replaced_everywhere(kind, &usage.observes));
        }
        warnings.extend(usage.not_observing(kind));
    }
    warnings.extend(usage.idle_correlation(study)?);
    Ok(warnings)
}

/// Each list has an item for each station.
struct Usage<'a> {
    survey: &'a Survey,
    common: Node<'a>,
    /// Their own errors.
    stations: Vec<Node<'a>>,
    in_use: Vec<bool>,
    /// Whether a bearing is taken there.
    observes: Vec<bool>,
}

impl Usage<'_> {
    /// A common error, where each station that `needs` one of this kind has its own.
    fn replaced_everywhere(&self, kind: &Spec, needs: &[bool]) -> Option<Warning> {
        let mut stations = self.stations.iter().zip(needs);
        let is_used = stations.any(|(errors, &needs)| needs && !errors.has(kind));
        let message = "This error has no effect on any fix, since every station in use has its \
                       own of this kind. Remove this one, or theirs.";
        (self.common.has(kind) && !is_used)
            .then(|| self.common.at(kind).error(Code::Unused, message))
    }

    /// The first error of an instrument at a station where none stands.
    fn not_observing(&self, kind: &Spec) -> Option<Warning> {
        let station = (0..self.stations.len())
            .find(|&index| !self.observes[index] && self.stations[index].has(kind))?;

        let id = &self.survey.stations[station].id;
        let advice = if self.in_use[station] {
            "Bearings towards it have the common errors, so give it there."
        } else {
            "Add a bearing from it, or remove the error."
        };
        let message = format!(
            "This error has no effect on any fix, since no bearing is taken at {id}. {advice}"
        );
        Some(self.stations[station].at(kind).error(Code::Unused, message))
    }

    /// The first correlation with an input that is exact, or that no bearing depends on.
    fn idle_correlation(&self, study: &Node) -> Result<Option<Warning>> {
        for row in study.table(&STUDY.correlations)? {
            if row.read(&CORRELATION.r)? == 0.0 {
                continue;
            }

            for side in 0..2 {
                let place = row.at(&CORRELATION.between).item(side);
                let name = place.text()?;
                if let Some(reason) = self.why_idle(&name) {
                    let message = format!("This correlation has no effect, since {name} {reason}");
                    return Ok(Some(place.error(Code::Unused, message)));
                }
            }
        }
        Ok(None)
    }

    fn why_idle(&self, name: &str) -> Option<&'static str> {
        let inputs = &self.survey.inputs.list;
        let input = inputs.iter().position(|input| input.name == name)?;
        if inputs[input].u() == 0.0 {
            return Some("is exact. Give it an error, or remove the correlation.");
        }

        let mut stations = self.survey.stations.iter();
        let station =
            stations.position(|station| station.coordinate_inputs.into_array().contains(&input))?;
        let reason = "is of a station with no bearing. Add one, or remove the correlation.";
        (!self.in_use[station]).then_some(reason)
    }
}
