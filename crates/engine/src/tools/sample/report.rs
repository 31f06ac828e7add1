//! The report of a sample.

use super::Sample;
use super::observed::{Observed, RESAMPLES, order_statistics};
use crate::plot::{Figure, Ink, Mark, Marker, Projection, Symbol, curve, steps, xy};
use crate::quantity::rounding;
use crate::report::{Block, Cell, Section, scalar};
use crate::tools::Context;
use crate::uncertainty::johnson::{Curve, lognormal_kurtosis};

const METHOD: [&str; 6] = [
    "A Johnson curve turns the values x into a standard normal z (Samoilichenko 2009), with τ(y) = ln(y/(1 − y)) for \
     SB, asinh y for SU and ln y for SL:",
    "$z = γ + η*τ((x - ε)/λ)",
    "Squared skewness β₁ and kurtosis β₂ point to a family. The four-quantile fit puts its outer pair at the ends of \
     the wanted interval, so that interval equals the sample's own quantiles; the curve adds a density and other \
     levels. Only one family passes through four given quantiles, and it is used even where the moments point to the \
     other.",
    "The paper misprints the inverse of SB. It is:",
    "$x = ε + λ/(1 + exp(-(z - γ)/η))",
    "The fit to all values is least squares on the order statistics, in the family of the moments. The uncertainty of \
     each end is its standard deviation over bootstrap resamples, which runs low for a small sample.",
];

impl Sample {
    pub(super) fn report(&self, context: &Context) -> Vec<Section> {
        let mut sections = self.observed.as_ref().map_or_else(Vec::new, |observed| {
            self.observed_sections(observed, context)
        });
        if let Some(experiment) = &self.experiment {
            if sections.is_empty() {
                let ends = <[f64; 2]>::from(experiment.exact_interval())
                    .map(|end| rounding::significant(end, 4));
                sections.push(Section::new(
                    "answer",
                    "The mix",
                    vec![Block::Answer(
                        format!("95 % of the mix lies from {} to {}", ends[0], ends[1]),
                        "(by convolution)".into(),
                    )],
                ));
            }
            sections.push(Section::new(
                "experiment",
                "Repeated sampling",
                experiment.tables(context.run, context.view),
            ));
        }
        sections.push(Section::method(&METHOD));
        sections
    }

    fn observed_sections(&self, observed: &Observed, context: &Context) -> Vec<Section> {
        let (unit, moments, (rule, stated), (u, k)) = (
            &self.unit,
            observed.moments,
            observed.stated(),
            self.mean_uncertainty(observed),
        );
        let grain = stated.u_low.max(stated.u_high).max(u) / unit.factor;
        let end = |end: f64| unit.after(&rounding::matching(unit.express(end), grain));
        let answer = vec![
            Block::Answer(
                format!(
                    "{} of values lie from {} to {}",
                    rounding::probability(self.coverage),
                    end(stated.low),
                    end(stated.high)
                ),
                format!("({})", rule.label()),
            ),
            scalar::answer("Their mean", moments.mean, k * u, k, self.coverage, unit),
            Block::Text(
                "The first interval says where single values fall. The second says how well their mean is known; only \
                 this one shrinks as values are added."
                    .into(),
            ),
            Block::facts(vec![
                ("Values", rounding::count(observed.sorted.len() as u64)),
                ("Standard deviation", unit.after(&rounding::significant(moments.sd / unit.factor, 3))),
                ("Skewness", rounding::decimals(moments.skewness, 2)),
                ("β₁", rounding::decimals(moments.skewness.powi(2), 2)),
                ("β₂", rounding::decimals(moments.kurtosis + 3.0, 2)),
                ("Family", observed.curve().map_or("none fitted", |curve| curve.family.name()).into()),
            ]),
        ];
        let [low, high, u_low, u_high] =
            ["Low", "High", "u of low", "u of high"].map(|name| unit.heading(name));
        let title = format!(
            "{} intervals, with u from {RESAMPLES} bootstrap resamples",
            rounding::probability(self.coverage)
        );
        let intervals = context.view.table(
            "intervals",
            &title,
            &[
                "Rule",
                &low,
                &high,
                &u_low,
                &u_high,
                "Holds of this sample (%)",
            ],
            observed.intervals.len(),
            &|at| {
                let (rule, own) = observed.intervals[at];
                let (ends, sizes) = (
                    [own.low, own.high].map(|end| Cell::matching(unit.express(end), grain)),
                    [own.u_low, own.u_high].map(|u| Cell::digits(u / unit.factor, 2)),
                );
                [
                    &[Cell::text(rule.label())][..],
                    &ends,
                    &sizes,
                    &[Cell::decimals(100.0 * own.holds, 1)],
                ]
                .concat()
            },
        );
        let same = observed.through_quantiles.map(|_| {
            Block::Text(
                "The four-quantile curve is made to pass through the sample's own quantiles, so those two intervals \
                 are the same."
                    .into(),
            )
        });
        let fit = [
            self.plane(observed).into(),
            self.quantile_plot(observed).into(),
        ]
        .into_iter()
        .chain(self.parameter_table(observed, context));
        vec![
            Section::new("answer", "Result", answer),
            Section::new(
                "intervals",
                "Distribution and intervals",
                [self.histogram(observed).into(), intervals]
                    .into_iter()
                    .chain(same)
                    .collect(),
            ),
            Section::new("fit", "The Johnson curve", fit.collect()),
        ]
    }

    fn curves(observed: &Observed) -> Vec<(&'static str, Curve)> {
        [
            ("Four quantiles", observed.through_quantiles),
            ("All values", observed.through_all),
        ]
        .into_iter()
        .filter_map(|(name, curve)| Some((name, curve?)))
        .collect()
    }

    fn parameter_table(&self, observed: &Observed, context: &Context) -> Option<Block> {
        let (curves, [epsilon, lambda]) = (
            Self::curves(observed),
            ["ε", "λ"].map(|name| self.unit.heading(name)),
        );
        let row = |at: usize| {
            let (name, curve) = curves[at];
            let parameters = [
                curve.gamma,
                curve.eta,
                self.unit.express(curve.epsilon),
                curve.lambda / self.unit.factor,
            ];
            let digits = 5 + (curve.epsilon / curve.lambda).abs().log10().clamp(0.0, 9.0) as usize;
            [
                &[Cell::text(name), Cell::text(curve.family.name())][..],
                &parameters.map(|parameter| Cell::digits(parameter, digits)),
            ]
            .concat()
        };
        (!curves.is_empty()).then(|| {
            context.view.table(
                "johnson",
                "Parameters",
                &["Fitted to", "Family", "γ", "η", &epsilon, &lambda],
                curves.len(),
                &row,
            )
        })
    }

    fn histogram(&self, observed: &Observed) -> Figure {
        let (unit, sorted, stated) = (&self.unit, &observed.sorted, observed.stated().1);
        let mut figure = Figure::new(
            "histogram",
            "The values and the fitted curve",
            Projection::Chart,
            &[&unit.heading("Value"), "Density"],
        );
        let width = (stated.high - stated.low).max(observed.moments.sd);
        let (low, high) = (
            sorted[0].max(stated.low - width),
            sorted[sorted.len() - 1].min(stated.high + width),
        );
        let edges: Vec<f64> = steps(
            low,
            high.next_up() + 1e-9 * width,
            ((2.5 * (sorted.len() as f64).cbrt()) as usize).clamp(5, 80),
        )
        .collect();
        let bar = |bin: &[f64]| {
            let count = sorted.partition_point(|&value| value < bin[1])
                - sorted.partition_point(|&value| value < bin[0]);
            let (left, right) = (unit.express(bin[0]), unit.express(bin[1]));
            let height = count as f64 / sorted.len() as f64 / (right - left);
            vec![
                xy(left, 0.0),
                xy(left, height),
                xy(right, height),
                xy(right, 0.0),
            ]
        };
        figure
            .areas(Ink::Accent, 0.3, edges.windows(2).map(bar).collect())
            .named("Values");
        for ((name, fitted), ink) in Self::curves(observed)
            .into_iter()
            .zip([Ink::Text, Ink::Second])
        {
            let path = curve(
                unit.express(low - 0.1 * width),
                unit.express(high + 0.1 * width),
                &|x| fitted.density(unit.to_si(x)) * unit.factor,
            );
            figure
                .line(ink, path)
                .named(format!("Johnson, {}", name.to_lowercase()))
                .framed = fitted.eta.abs() > 0.7;
        }
        figure.guide(Ink::Third, 0, unit.express(stated.low));
        figure
            .guide(Ink::Third, 0, unit.express(stated.high))
            .named("Stated interval");
        let beyond = sorted
            .iter()
            .filter(|value| !(low..=high).contains(value))
            .count();
        let unseen = if beyond > 0 {
            format!(" Far outliers left out of the picture: {beyond}.")
        } else {
            String::new()
        };
        figure.captioned(format!(
            "The stated interval holds {} of this sample.{unseen}",
            rounding::percent(stated.holds, 1)
        ))
    }

    fn plane(&self, observed: &Observed) -> Figure {
        let (beta1, beta2) = (
            observed.moments.skewness.powi(2),
            observed.moments.kurtosis + 3.0,
        );
        let (mut figure, right) = (
            Figure::new(
                "plane",
                "The β₁–β₂ plane",
                Projection::Chart,
                &["Squared skewness β₁", "Kurtosis β₂"],
            ),
            (1.4 * beta1).max(2.0),
        );
        figure
            .areas(
                Ink::Muted,
                0.2,
                vec![vec![xy(0.0, 1.0), xy(right, right + 1.0), xy(right, 1.0)]],
            )
            .named("Impossible");
        figure
            .line(
                Ink::Second,
                steps(0.0, right, 30)
                    .map(|x| xy(x, lognormal_kurtosis(x)))
                    .collect(),
            )
            .named("Lognormal line (SL)");
        let line = lognormal_kurtosis(right / 2.0);
        figure.add(
            Ink::Text,
            Mark::Labels(vec![
                Marker::new(xy(right / 4.0, 1.2 * line), "SU"),
                Marker::new(xy(0.75 * right, (line + right + 1.0) / 2.0), "SB"),
            ]),
        );
        figure.markers(
            Ink::Muted,
            Symbol::Circle,
            vec![
                Marker::new(xy(0.0, 3.0), "normal"),
                Marker::new(xy(0.0, 1.8), "uniform"),
            ],
        );
        figure.markers(
            Ink::Accent,
            Symbol::Cross,
            vec![Marker::new(xy(beta1, beta2), "these values")],
        );
        let other = observed
            .through_quantiles
            .filter(|curve| curve.family != observed.family)
            .map(|curve| format!(" The quantiles call for {}.", curve.family.name()));
        figure.small().captioned(format!(
            "The moments point to {}.{}",
            observed.family.name(),
            other.unwrap_or_default()
        ))
    }

    fn quantile_plot(&self, observed: &Observed) -> Figure {
        let mut figure = Figure::new(
            "quantiles",
            "Normal Q–Q plot",
            Projection::Chart,
            &["Normal score", "Value as z"],
        );
        let ((values, scores), moments) =
            (order_statistics(&observed.sorted, 1000), observed.moments);
        let points = |z: &dyn Fn(f64) -> Option<f64>| {
            values
                .iter()
                .zip(&scores)
                .filter_map(|(&value, &score)| Some(xy(score, z(value)?)))
                .collect::<Vec<_>>()
        };
        figure.lines(
            Ink::Muted,
            1.0,
            vec![
                [scores[0], scores[scores.len() - 1]]
                    .map(|score| xy(score, score))
                    .to_vec(),
            ],
        );
        figure
            .dots(
                Ink::Second,
                points(&|value| Some((value - moments.mean) / moments.sd)),
            )
            .named("As they are");
        let normalised = observed
            .curve()
            .map(|curve| points(&|value| Some(curve.normalise(value)?.0)));
        let outside = normalised
            .as_ref()
            .map_or(0, |normalised| values.len() - normalised.len());
        if let Some(normalised) = normalised {
            figure
                .dots(Ink::Accent, normalised)
                .named("After normalising");
        }
        let lost = if outside > 0 {
            format!(" Values beyond the curve's bounds, not shown: {outside}.")
        } else {
            String::new()
        };
        figure
            .small()
            .captioned(format!("Normal values would follow the line.{lost}"))
    }
}
