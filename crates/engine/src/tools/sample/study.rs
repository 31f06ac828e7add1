//! Reads a sample, an experiment, or both.

use super::circle::{self, Gathering};
use super::experiment::Experiment;
use super::fields::{EXPERIMENT, STUDY};
use super::observed::Observed;
use super::values::Values;
use super::warnings;
use crate::diagnostic::{Code, Result, Warning, refuse};
use crate::quantity::{Measure, Unit};
use crate::study::components::read_components;
use crate::study::{Node, Settings};
use crate::uncertainty::outliers::outliers;

const FEWEST_VALUES: usize = 3;
/// For the bootstrap, in a study with no Monte Carlo to give one.
const DEFAULT_SEED: u64 = 1;

pub struct Sample {
    /// The unit that the values are shown in.
    pub(super) unit: Unit,
    pub(super) observed: Option<Observed>,
    pub(super) experiment: Option<Experiment>,
    pub(super) gathering: Gathering,
    pub(super) warnings: Vec<Warning>,
}

impl Sample {
    pub fn new(study: &Node, settings: &Settings) -> Result<Self> {
        let values = Values::read(study)?;
        let experiment = match study.optional_group(&STUDY.experiment)? {
            Some(group) => Some(read_experiment(&group)?),
            None => None,
        };

        let mut sample = Self {
            unit: values.unit.clone(),
            observed: None,
            experiment,
            gathering: Gathering::NotNeeded,
            warnings: warnings::of_unused_fields(study, settings),
        };
        if !values.typed.is_empty() || sample.experiment.is_none() {
            study
                .at(&STUDY.values)
                .placed(sample.observe(&values, settings))?;
        }
        Ok(sample)
    }

    fn observe(&mut self, values: &Values, settings: &Settings) -> Result<()> {
        let mut gathered = values.typed.clone();
        if values.unit.is_angle && gathered.len() >= FEWEST_VALUES {
            self.gathering = circle::gather(&mut gathered);
        }
        check_spread(&gathered)?;

        self.warnings.extend(warnings::of_gathering(self.gathering));
        self.warnings
            .extend(warnings::of_outliers(values, &outliers(&gathered)));

        let seed = settings.plan.map_or(DEFAULT_SEED, |plan| plan.seed);
        let observed = Observed::new(gathered, settings, seed);
        self.warnings.extend(warnings::of_interval(&observed));
        self.observed = Some(observed);
        Ok(())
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
