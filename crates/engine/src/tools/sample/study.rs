//! Reads a sample, an experiment, or both.

use super::experiment::Experiment;
use super::fields::{EXPERIMENT, STUDY};
use super::observed::Observed;
use crate::diagnostic::{Code, Result, refuse};
use crate::quantity::{Measure, Unit, angle};
use crate::study::components::read_components;
use crate::study::{Node, Settings};

const FEWEST_VALUES: usize = 3;
/// For the bootstrap, in a study with no Monte Carlo to give one.
const DEFAULT_SEED: u64 = 1;

pub struct Sample {
    /// The unit that the values are shown in.
    pub(super) unit: Unit,
    pub(super) observed: Option<Observed>,
    pub(super) experiment: Option<Experiment>,
}

impl Sample {
    pub fn new(study: &Node, settings: &Settings) -> Result<Self> {
        let unit = study.optional(&STUDY.unit)?.unwrap_or_else(Unit::one);
        let mut values = study.read_as(&STUDY.values, &Measure::assuming(unit.clone()))?;
        if unit.is_angle {
            angle::gather(&mut values);
        }

        let experiment = match study.optional_group(&STUDY.experiment)? {
            Some(group) => Some(read_experiment(&group)?),
            None => None,
        };

        let observed = if values.is_empty() && experiment.is_some() {
            None
        } else {
            study.at(&STUDY.values).placed(check_spread(&values))?;
            let seed = settings.plan.map_or(DEFAULT_SEED, |plan| plan.seed);
            Some(Observed::new(values, settings.coverage, seed))
        };

        Ok(Self {
            unit,
            observed,
            experiment,
        })
    }
}

fn check_spread(values: &[f64]) -> Result<()> {
    if values.len() < FEWEST_VALUES {
        refuse!(
            Code::TooFew,
            "Too few values: there are {}, and at least {FEWEST_VALUES} are needed.",
            values.len()
        );
    }
    if values.iter().all(|&value| value == values[0]) {
        refuse!(
            Code::NoSpread,
            "All the values are equal, so a constant sample shows no spread. \
             Their resolution limits what can be said."
        );
    }
    Ok(())
}

fn read_experiment(group: &Node) -> Result<Experiment> {
    let field = group.at(&EXPERIMENT.terms);
    let mut terms = Vec::new();
    for component in read_components(&field, "", &Measure::number(), None)? {
        if component.u > 0.0 {
            terms.push(component.distribution);
        }
    }
    if terms.is_empty() {
        let message = "Give at least one term of the mix, with a size above zero.";
        return Err(field.error(Code::TooFew, message));
    }

    let sample_size = group.read(&EXPERIMENT.sample_size)?;
    Ok(Experiment::new(terms, sample_size as usize))
}
