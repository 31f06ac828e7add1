//! The report of the test bench.

use super::bench::Underwater;
use super::model::Output;
use crate::quantity::rounding;
use crate::report::scalar::Scalar;
use crate::report::{
    ANSWER_SECTION, BUDGET_TABLE_PREFIX, Block, Cell, Control, SIMULATED_MAPS_SECTION, Section,
    View,
};
use crate::tools::Context;
use crate::uncertainty::estimate::Estimate;

const METHOD: [&str; 10] = [
    "The arm, of length d, is tilted by θz from the vertical and turned by the heading θh; the \
     sonar rolls about it (Zhu 2020, equations 3 to 8). The model is singular at tilt 90° with \
     heading ±90°.",
    "$z_s = x*sin(θ_z)*cos(θ_h) - y*sin(θ_z)*sin(θ_h) + z*cos(θ_z) - d",
    "The combined uncertainty is that of the range, relative to it, with the noise instruments' \
     terms:",
    "$u_c = sqrt((u_R/R)^2 + Σ(u_i^2))",
    "What reproduces: on the paper's rig the combined uncertainty stays within 0.18 % (0.1802 % \
     against its 0.1797 %), and its Table 3 follows from the range method once the missing 1/√n \
     is restored and the range of x is read as 0.11 mm.",
    "What does not: its equation 22 is the uncertainty of the position, not of the range, and \
     runs from 0.167 % to 9.3 %, so it cannot be what gives the headline. Both are shown here \
     under their own names. Its interval length of 0.0332 % comes out near 0.070 %. Its gap \
     between analytic and finite-step sensitivities does not appear.",
    "A sonar's error passes if it is within the limit, and twice the reference's own u is too. It \
     fails if it is beyond the limit, and beyond what the reference alone reaches in 99 % of tests \
     with so many readings. Otherwise it is undecided. The u of the range is the rig's alone; \
     that of the direction is the position's across the line of sight, over R.",
    "A longer range D is simulated by lowering the source level:",
    "$SL_D = SL - (α*(D - R) + 20*log10(D/R))",
    "In the sweep, Monte Carlo runs at each pose until the range's figures are stable to the \
     numerical tolerance. The paper cuts normal errors at 3σ, which lowers u by 1.3 %; that is an \
     option here, off unless set.",
];

impl Output {
    fn symbol(self) -> &'static str {
        match self {
            Self::X => "x′",
            Self::Y => "y′",
            Self::Z => "z′",
            Self::Range => "R",
        }
    }
}

/// One for each of [`Output::ALL`].
struct Estimates([Estimate; 4]);

impl Estimates {
    fn scalar(&self, output: Output) -> Scalar<'_> {
        let Self(estimates) = self;
        Scalar::length(output.symbol(), &estimates[output.index()])
    }
}

impl Underwater {
    pub(super) fn report(&self, context: &Context) -> Vec<Section> {
        let view = context.view;
        let estimates = Estimates(Output::ALL.map(|output| self.estimate(output, context)));

        let symbols = Output::ALL.map(Output::symbol);
        let (index, chooser) = view.choose("output", "Details of", &symbols, Output::Range.index());
        let chosen = Output::ALL[index];

        let answer = self.answer(&estimates);
        let budgets = self.budget_blocks(&estimates, chosen, chooser, view);
        let intervals = intervals(&estimates, chosen, context);
        let simulated = self.simulated_maps(context);
        let source_level = self.source_level_blocks().unwrap_or_default();

        let mut sections = vec![
            Section::new(
                ANSWER_SECTION,
                "Reference position of the transponder",
                answer,
            ),
            Section::new("sonar", "The sonar's readings", self.sonar_blocks(view)),
            Section::new("rig", "This pose", self.pose_figures()),
            Section::new("budget", "Budget", budgets),
            Section::new("intervals", "Coverage intervals", intervals).folded(),
            Section::new("cloud", "The sweep", self.cloud_blocks(view)),
            Section::new("maps", "Maps of the sweep", self.maps()),
            Section::new(
                SIMULATED_MAPS_SECTION,
                "Monte Carlo over the sweep",
                simulated,
            ),
            Section::new("source-level", "Simulating a longer range", source_level),
            Section::method(&METHOD),
        ];
        sections.retain(|section| !section.blocks.is_empty());
        sections
    }

    fn answer(&self, estimates: &Estimates) -> Vec<Block> {
        let range = estimates.scalar(Output::Range);
        let mut blocks = vec![range.answer()];
        for coordinate in [Output::X, Output::Y, Output::Z] {
            blocks.push(estimates.scalar(coordinate).answer());
        }

        blocks.push(self.relative_uncertainties());
        blocks.push(self.remarks(&range));
        blocks.extend(self.sonar_verdict());
        blocks.extend(range.verdict());
        blocks
    }

    fn relative_uncertainties(&self) -> Block {
        let pose = &self.open_pose;
        let of_range = per_cent(pose.relative_range_u());
        let of_position = per_cent(pose.relative_position_u().unwrap_or(f64::NAN));
        let combined = format!(
            "{} ({})",
            per_cent(pose.relative_combined_u),
            rounding::length(pose.combined_u())
        );

        Block::facts(vec![
            ("u of the range, rig alone", of_range),
            ("u of the position", of_position),
            ("u of the range, combined with noise", combined),
        ])
    }

    fn remarks(&self, range: &Scalar) -> Block {
        let mut remarks: Vec<String> =
            vec!["The intervals above are the rig's alone, without the noise terms.".into()];
        remarks.extend(range.dominant());

        if !self.swept_poses.is_empty() {
            let most = self.most_in_sweep(|pose| Some(pose.relative_combined_u));
            remarks.push(format!(
                "Over the {} poses of the sweep the combined uncertainty is at most {} %.",
                rounding::count(self.swept_poses.len() as u64),
                rounding::significant(100.0 * most, 2)
            ));
        }
        Block::Text(remarks.join(" "))
    }

    fn budget_blocks(
        &self,
        estimates: &Estimates,
        chosen: Output,
        chooser: Option<Control>,
        view: &View,
    ) -> Vec<Block> {
        let with_finite_step = true;
        let mut blocks = vec![Block::controls([chooser])];
        for output in Output::ALL {
            if view.whole || output == chosen {
                let scalar = estimates.scalar(output);
                blocks.extend(scalar.budget(output.name(), view, with_finite_step));
            }
        }
        blocks.push(self.combined_table(view));
        blocks
    }

    /// The rig's term, then each noise instrument's.
    fn combined_table(&self, view: &View) -> Block {
        let noise = &self.rig.noise;
        view.table(
            &format!("{BUDGET_TABLE_PREFIX}-combined"),
            "Combined uncertainty of the range",
            &["Term", "Relative u (%)", "Share (%)"],
            1 + noise.len(),
            &|row| match row.checked_sub(1) {
                None => self.term_row("Rig", self.open_pose.relative_range_u()),
                Some(term) => self.term_row(&noise[term].name, noise[term].relative_u),
            },
        )
    }

    fn term_row(&self, name: &str, relative_u: f64) -> Vec<Cell> {
        let share = if relative_u > 0.0 {
            (relative_u / self.open_pose.relative_combined_u).powi(2)
        } else {
            0.0
        };
        vec![
            Cell::text(name),
            Cell::digits(100.0 * relative_u, 3),
            Cell::Share(share),
        ]
    }
}

fn intervals(estimates: &Estimates, output: Output, context: &Context) -> Vec<Block> {
    let scalar = estimates.scalar(output);
    let mut blocks = scalar.intervals(output.name(), context.view);

    // The range has its verdict in the answer.
    if output != Output::Range {
        blocks.extend(scalar.verdict());
    }
    if let Some(run) = context.run {
        blocks.extend(scalar.convergence(run, output.index()));
    }
    blocks
}

fn per_cent(share: f64) -> String {
    format!("{} %", rounding::significant(100.0 * share, 3))
}
