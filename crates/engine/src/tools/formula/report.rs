//! The report of a formula study.

use super::Formula;
use crate::plot::{Figure, Ink, Projection, extent, xy};
use crate::quantity::rounding;
use crate::report::scalar::Scalar;
use crate::report::{Block, Cell, Section, Tone};
use crate::tools::Context;
use crate::uncertainty::estimate::Estimate;

const METHOD: [&str; 6] = [
    "The budget is the law of propagation of uncertainty (JCGM 100). Sensitivities c are automatic derivatives of the \
     formula; the finite step is (f(x + u) − f(x − u))/2u.",
    "$u^2 = Σ(c_i*c_j*u_i*u_j*r_ij)",
    "Effective degrees of freedom follow Welch and Satterthwaite over independent groups; inputs read together are \
     one group.",
    "$ν = u^4/Σ(u_i^4/ν_i)",
    "Monte Carlo (JCGM 101) evaluates the formula itself in every trial. A mean of readings is drawn from a scaled t, \
     and correlated inputs through a Gaussian copula that gives them their stated correlation.",
    "The convolution is the exact distribution of the linearised formula. The Johnson curve passes through four of \
     Monte Carlo's quantiles, the outer two at the ends of the interval, so its interval equals Monte Carlo's; what \
     it adds is a density and other levels.",
];

impl Formula {
    pub(super) fn report(&self, context: &Context) -> Vec<Section> {
        let (outputs, view) = (&self.sheet.outputs, context.view);
        let (chosen, control) = view.choose("output", "Details of", &self.names(), 0);
        let estimates: Vec<Estimate> = (0..outputs.len())
            .map(|at| self.estimate(at, context))
            .collect();
        let scalars: Vec<Scalar> = outputs
            .iter()
            .zip(&estimates)
            .map(|(output, estimate)| Scalar::new(&output.name, estimate, output.unit.clone()))
            .collect();
        // Paper has the details of every result, and the screen those of the chosen one.
        let each = |blocks: &dyn Fn(usize) -> Vec<Block>| {
            (0..outputs.len())
                .filter(|&at| view.whole || at == chosen)
                .flat_map(blocks)
                .collect::<Vec<_>>()
        };
        let mut answer: Vec<Block> = scalars.iter().map(Scalar::answer).collect();
        answer.extend(
            outputs
                .iter()
                .map(|output| Block::equation(&format!("{} = {}", output.name, output.formula))),
        );
        answer.extend((0..outputs.len()).filter_map(|at| self.conformity_note(at, &estimates[at])));
        answer.extend(each(&|at| {
            scalars[at]
                .dominant()
                .map(Block::Text)
                .into_iter()
                .collect()
        }));
        let verdicts = scalars
            .iter()
            .enumerate()
            .filter_map(|(at, scalar)| Some((at, scalar.verdict()?)));
        answer.extend(
            verdicts
                .filter(|(at, verdict)| {
                    view.whole || *at == chosen || matches!(verdict, Block::Note(Tone::Warning, _))
                })
                .map(|verdict| verdict.1),
        );
        answer.push(Block::controls([control]));

        let sections = [
            Section::new("answer", "Result", answer),
            Section::new(
                "budget",
                "Budget",
                each(&|at| scalars[at].budget(&outputs[at].name, view, true).to_vec()),
            ),
            Section::new(
                "intervals",
                "Coverage intervals",
                each(&|at| scalars[at].intervals(&outputs[at].name, view)),
            ),
            Section::new(
                "joint",
                "Results together",
                if outputs.len() > 1 {
                    self.joint_blocks(context)
                } else {
                    Vec::new()
                },
            ),
            Section::new("sweep", "Sweep", each(&|at| self.sweep_blocks(at, context))),
            Section::new(
                "target",
                "To reach the target uncertainty",
                each(&|at| self.requirement_table(at, context).into_iter().collect()),
            ),
            Section::new(
                "convergence",
                "Monte Carlo convergence",
                context
                    .run
                    .and_then(|run| scalars[chosen].convergence(run, chosen))
                    .into_iter()
                    .collect(),
            ),
            Section::method(&METHOD),
        ];
        sections
            .into_iter()
            .filter(|section| !section.blocks.is_empty())
            .collect()
    }

    fn conformity_note(&self, at: usize, estimate: &Estimate) -> Option<Block> {
        let (probability, source) = self.conformity(at, estimate)?;
        let shown = match probability {
            p if p > 0.999 => "over 99.9 %".into(),
            p if p < 0.001 => "under 0.1 %".into(),
            p => rounding::percent(p, 1),
        };
        let tone = if probability >= estimate.coverage {
            Tone::Good
        } else {
            Tone::Warning
        };
        Some(Block::Note(
            tone,
            format!(
                "The probability that {} conforms to its limits is {shown}, by {source}.",
                self.sheet.outputs[at].name
            ),
        ))
    }

    fn sweep_blocks(&self, at: usize, context: &Context) -> Vec<Block> {
        let Some((swept, all)) = &self.sheet.sweep else {
            return Vec::new();
        };
        let (input, output, steps) = (
            &self.sheet.inputs.list[*swept],
            &self.sheet.outputs[at],
            self.sweep_of(at, context.settings.coverage),
        );
        let (across, unit) = (input.unit.heading(&input.name), &output.unit);
        let [value_label, u_label, expanded_label] =
            [&output.name, "u", "U"].map(|name| unit.heading(name));
        let path = |y: &dyn Fn(&super::what_if::SweepStep) -> f64| {
            steps
                .iter()
                .map(|step| xy(input.unit.express(step.input), y(step)))
                .collect::<Vec<_>>()
        };
        let mut values = Figure::new(
            &format!("sweep-{}", output.name),
            format!("{} against {}", output.name, input.name),
            Projection::Chart,
            &[&across, &value_label],
        );
        let band = path(&|step| unit.express(step.value - step.expanded))
            .into_iter()
            .chain(
                path(&|step| unit.express(step.value + step.expanded))
                    .into_iter()
                    .rev(),
            );
        values
            .areas(Ink::Accent, 0.25, vec![band.collect()])
            .named("± U");
        values
            .line(Ink::Accent, path(&|step| unit.express(step.value)))
            .named(&output.name);
        let mut sizes = Figure::new(
            &format!("sweep-u-{}", output.name),
            format!("Its uncertainty against {}", input.name),
            Projection::Chart,
            &[&across, &u_label],
        );
        sizes
            .line(Ink::Accent, path(&|step| step.u / unit.factor))
            .named("Standard uncertainty");
        let (least, most) = extent(steps.iter().map(|step| step.u));
        let missing = if steps.len() < all.len() {
            " Steps at which the formula is undefined are left out."
        } else {
            ""
        };
        let table = context.view.table(
            &format!("sweep-{}", output.name),
            "Steps of the sweep",
            &[&across, &value_label, &u_label, &expanded_label],
            steps.len(),
            &|row| {
                let (step, expanded) = (&steps[row], steps[row].expanded / unit.factor);
                vec![
                    Cell::digits(input.unit.express(step.input), 6),
                    Cell::matching(unit.express(step.value), expanded),
                    Cell::digits(step.u / unit.factor, 2),
                    Cell::digits(expanded, 2),
                ]
            },
        );
        let range = format!(
            "u runs from {} to {}.",
            rounding::size(least, unit),
            rounding::size(most, unit)
        );
        vec![
            values
                .small()
                .captioned(format!("By the budget at each step.{missing}"))
                .into(),
            sizes.small().captioned(range).into(),
            table,
        ]
    }

    fn requirement_table(&self, at: usize, context: &Context) -> Option<Block> {
        let (output, rows) = (&self.sheet.outputs[at], self.requirements(at));
        let title = format!(
            "For u({}) = {}, changing one input only",
            output.name,
            rounding::size(output.target_u?, &output.unit.for_size(output.target_u?))
        );
        Some(context.view.table(
            &format!("target-{}", output.name),
            &title,
            &["Input", "Its u now", "Its u may be at most"],
            rows.len(),
            &|row| {
                let unit = self.sheet.inputs.list[rows[row].index]
                    .unit
                    .for_size(rows[row].u);
                let size =
                    |u: f64| Cell::NoNumber(unit.after(&rounding::significant(u / unit.factor, 3)));
                vec![
                    Cell::text(&rows[row].input),
                    size(rows[row].u),
                    rows[row]
                        .required_u
                        .map_or(Cell::NoNumber("not enough, even if exact".into()), size),
                ]
            },
        ))
    }
}
