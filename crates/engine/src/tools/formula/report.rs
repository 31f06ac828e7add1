//! The report of a formula study.

use super::conformity::Conformity;
use super::solution::Formula;
use crate::report::scalar::Scalar;
use crate::report::{ANSWER_SECTION, Block, Section, Tone};
use crate::tools::Context;

const METHOD: [&str; 7] = [
    "The budget is the law of propagation of uncertainty (JCGM 100). Sensitivities c are automatic \
     derivatives of the formula; the finite step is (f(x + u) − f(x − u))/2u.",
    "$u^2 = Σ(c_i*c_j*u_i*u_j*r_ij)",
    "Effective degrees of freedom follow Welch and Satterthwaite over independent groups; inputs \
     read together are one group.",
    "$ν = u^4/Σ(u_i^4/ν_i)",
    "Monte Carlo (JCGM 101) evaluates the formula itself in every trial. A mean of readings is \
     drawn from a scaled t, and correlated inputs through a Gaussian copula that gives them their \
     stated correlation.",
    "The convolution is the exact distribution of the linearised formula. The Johnson curve passes \
     through four of Monte Carlo's quantiles, the outer two at the ends of the interval, so its \
     interval equals Monte Carlo's; what it adds is a density and other levels.",
    "U follows Student's rule while u is in doubt, and else the kurtosis rule. Where the \
     convolution shows that this would not hold the probability, U comes from the convolution. An \
     angle from atan2 or mod is a direction: its trials are kept within half a turn of its value.",
];

/// The results of a study, and which of them the reader looks at.
struct Shown<'a> {
    formula: &'a Formula,
    context: &'a Context<'a>,
    /// One for each output.
    scalars: Vec<Scalar<'a>>,
    chosen: usize,
}

impl Formula {
    pub(super) fn report(&self, context: &Context) -> Vec<Section> {
        let estimates = self.estimates(context);
        let mut scalars = Vec::new();
        for (output, estimate) in self.sheet.outputs.iter().zip(&estimates) {
            scalars.push(Scalar::new(&output.name, estimate, output.unit.clone()));
        }

        let names = self.output_names();
        let (chosen, control) = context.view.choose("output", "Details of", &names, 0);
        let shown = Shown {
            formula: self,
            context,
            scalars,
            chosen,
        };

        let mut answer = shown.answers();
        shown.add_remarks(&mut answer);
        answer.push(Block::controls([control]));
        shown.sections(answer)
    }
}

impl Shown<'_> {
    /// Paper has the details of every result, and the screen those of the chosen one.
    fn has_details(&self, output: usize) -> bool {
        self.context.view.whole || output == self.chosen
    }

    /// Each result, its formula, and whether it conforms.
    fn answers(&self) -> Vec<Block> {
        let outputs = &self.formula.sheet.outputs;
        let mut blocks: Vec<Block> = self.scalars.iter().map(Scalar::answer).collect();

        for output in outputs {
            let equation = format!("{} = {}", output.name, output.formula);
            blocks.push(Block::equation(&equation));
        }

        for (output, scalar) in outputs.iter().zip(&self.scalars) {
            if let Some(conformity) = Conformity::of(output, scalar.estimate) {
                blocks.push(conformity.note(&output.name, scalar.estimate.coverage));
            }
        }
        blocks
    }

    /// Which input dominates, and Monte Carlo's verdict. A bad verdict is shown for any result.
    fn add_remarks(&self, blocks: &mut Vec<Block>) {
        for (output, scalar) in self.scalars.iter().enumerate() {
            if self.has_details(output) {
                blocks.extend(scalar.dominant().map(Block::Text));
            }
        }

        for (output, scalar) in self.scalars.iter().enumerate() {
            if let Some(verdict) = scalar.verdict()
                && (self.has_details(output) || matches!(verdict, Block::Note(Tone::Warning, _)))
            {
                blocks.push(verdict);
            }
        }
    }

    fn sections(&self, answer: Vec<Block>) -> Vec<Section> {
        let Self {
            formula, context, ..
        } = *self;

        let mut budgets = Vec::new();
        let mut intervals = Vec::new();
        let mut sweeps = Vec::new();
        let mut targets = Vec::new();
        for (output, scalar) in self.scalars.iter().enumerate() {
            if self.has_details(output) {
                budgets.extend(scalar.budget(scalar.name, context.view, true));
                intervals.extend(scalar.intervals(scalar.name, context.view));
                sweeps.extend(formula.sweep_blocks(output, context));
                targets.extend(formula.requirement_table(output, context.view));
            }
        }

        let mut convergence = Vec::new();
        if let Some(run) = context.run {
            convergence.extend(self.scalars[self.chosen].convergence(run, self.chosen));
        }

        let mut fits = Vec::new();
        for fit in &formula.sheet.fits {
            fits.extend(fit.blocks(context.settings.coverage, context.view));
        }

        let mut sections = vec![
            Section::new(ANSWER_SECTION, "Result", answer),
            Section::new("fits", "Fitted to the points", fits),
            Section::new("budget", "Budget", budgets),
            Section::new("intervals", "Coverage intervals", intervals),
            Section::new("joint", "Results together", formula.joint_blocks(context)),
            Section::new("sweep", "Sweep", sweeps),
            Section::new("target", "To reach the target uncertainty", targets),
            Section::new("convergence", "Monte Carlo convergence", convergence),
            Section::method(&METHOD),
        ];
        sections.retain(|section| !section.blocks.is_empty());
        sections
    }
}
