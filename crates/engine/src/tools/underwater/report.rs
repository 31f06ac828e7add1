//! The report of the test bench.

use super::Underwater;
use super::model::RANGE;
use crate::quantity::rounding;
use crate::report::scalar::Scalar;
use crate::report::{Block, Cell, Section};
use crate::tools::Context;
use crate::uncertainty::estimate::Estimate;

const NAMES: [&str; 4] = ["x′", "y′", "z′", "R"];

const METHOD: [&str; 9] = [
    "The arm, of length d, is tilted by θz from the vertical and turned by the heading θh; the sonar rolls about it \
     (Zhu 2020, equations 3 to 8). The model is singular at tilt 90° with heading ±90°.",
    "$z_s = x*sin(θ_z)*cos(θ_h) - y*sin(θ_z)*sin(θ_h) + z*cos(θ_z) - d",
    "The combined uncertainty is that of the range, relative to it, with the noise instruments' terms:",
    "$u_c = sqrt((u_R/R)^2 + Σ(u_i^2))",
    "What reproduces: on the paper's rig the combined uncertainty stays within 0.18 % (0.1802 % against its 0.1797 \
     %), and its Table 3 follows from the range method once the missing 1/√n is restored and the range of x is read \
     as 0.11 mm.",
    "What does not: its equation 22 is the uncertainty of the position, not of the range, and runs from 0.167 % to \
     9.3 %, so it cannot be what gives the headline. Both are shown here under their own names. Its interval length \
     of 0.0332 % comes out near 0.070 %. Its gap between analytic and finite-step sensitivities does not appear.",
    "A longer range D is simulated by lowering the source level:",
    "$SL_D = SL - (α*(D - R) + 20*log10(D/R))",
    "In the sweep, Monte Carlo runs at each pose until the range's figures are stable to the numerical tolerance. The \
     paper cuts normal errors at 3σ, which lowers u by 1.3 %; that is an option here, off unless set.",
];

fn relative(share: f64) -> String {
    format!("{} %", rounding::significant(100.0 * share, 3))
}

impl Underwater {
    pub(super) fn report(&self, context: &Context) -> Vec<Section> {
        let (estimates, view): (Vec<Estimate>, _) = (
            (0..NAMES.len())
                .map(|output| self.estimate(output, context))
                .collect(),
            context.view,
        );
        let scalars: Vec<Scalar> = NAMES
            .iter()
            .zip(&estimates)
            .map(|(name, estimate)| Scalar::length(name, estimate))
            .collect();
        let (chosen, control) = view.choose("output", "Details of", &NAMES, RANGE);
        let budgets = (0..NAMES.len())
            .filter(|&at| view.whole || at == chosen)
            .flat_map(|at| scalars[at].budget(super::OUTPUTS[at], view, true));
        let mut intervals = scalars[chosen].intervals(super::OUTPUTS[chosen], view);
        intervals.extend(scalars[chosen].verdict().filter(|_| chosen != RANGE));
        intervals.extend(
            context
                .run
                .and_then(|run| scalars[chosen].convergence(run, chosen)),
        );
        let swept = |blocks: &dyn Fn() -> Vec<Block>| {
            if self.poses.is_empty() {
                Vec::new()
            } else {
                blocks()
            }
        };
        let sections = [
            Section::new(
                "answer",
                "Reference position of the transponder",
                self.answer(&scalars),
            ),
            Section::new("sonar", "The sonar's readings", self.sonar_blocks(context)),
            Section::new("rig", "This pose", self.rig_figures()),
            Section::new(
                "budget",
                "Budget",
                [Block::controls([control])]
                    .into_iter()
                    .chain(budgets)
                    .chain([self.combined_table(context)])
                    .collect(),
            ),
            Section::new("intervals", "Coverage intervals", intervals).folded(),
            Section::new("cloud", "The sweep", swept(&|| self.cloud_blocks(context))),
            Section::new("maps", "Maps of the sweep", self.maps()),
            Section::new(
                "simulated-maps",
                "Monte Carlo over the sweep",
                if context.sweep.is_empty() {
                    Vec::new()
                } else {
                    self.simulated_maps(context)
                },
            ),
            Section::new(
                "source-level",
                "Simulating a longer range",
                self.source_level_blocks().unwrap_or_default(),
            ),
            Section::method(&METHOD),
        ];
        sections
            .into_iter()
            .filter(|section| !section.blocks.is_empty())
            .collect()
    }

    fn answer(&self, scalars: &[Scalar]) -> Vec<Block> {
        let pose = self.own_pose();
        let mut blocks: Vec<Block> = [RANGE, 0, 1, 2]
            .map(|output| scalars[output].answer())
            .to_vec();
        blocks.push(Block::facts(vec![
            (
                "u of the range, rig alone",
                relative(pose.range_u / pose.range),
            ),
            (
                "u of the position",
                relative(pose.position_u.unwrap_or(f64::NAN) / pose.range),
            ),
            (
                "u of the range, combined with noise",
                format!(
                    "{} ({})",
                    relative(pose.relative_combined_u),
                    rounding::length(pose.relative_combined_u * pose.range)
                ),
            ),
        ]));
        let mut remarks =
            vec!["The intervals above are the rig's alone, without the noise terms.".to_string()];
        remarks.extend(scalars[RANGE].dominant());
        if !self.poses.is_empty() {
            let most = rounding::significant(
                100.0 * self.over_sweep(|pose| Some(pose.relative_combined_u)).1,
                2,
            );
            remarks.push(format!(
                "Over the {} poses of the sweep the combined uncertainty is at most {most} %.",
                rounding::count(self.poses.len() as u64)
            ));
        }
        blocks.push(Block::Text(remarks.join(" ")));
        blocks.extend(
            self.sonar_verdict()
                .into_iter()
                .chain(scalars[RANGE].verdict()),
        );
        blocks
    }

    fn combined_table(&self, context: &Context) -> Block {
        let pose = self.own_pose();
        let terms = [
            vec![("Rig".to_string(), pose.range_u / pose.range)],
            self.rig.noise.clone(),
        ]
        .concat();
        context.view.table(
            "budget-combined",
            "Combined uncertainty of the range",
            &["Term", "Relative u (%)", "Share (%)"],
            terms.len(),
            &|at| {
                let (name, u) = &terms[at];
                vec![
                    Cell::text(name),
                    Cell::digits(100.0 * u, 3),
                    Cell::Share(if *u > 0.0 {
                        (u / pose.relative_combined_u).powi(2)
                    } else {
                        0.0
                    }),
                ]
            },
        )
    }
}
