//! Shows a fit: its curve and band, its residuals, and its coefficients.

use super::fitted::Fit;
use crate::plot::{self, Figure, Ink, Projection, extent, steps, xy};
use crate::quantity::{Unit, rounding};
use crate::report::{Block, Cell, View};
use crate::uncertainty::statistics::coverage_factor;

const CURVE_SEGMENTS: usize = 80;
/// The curve is drawn beyond the points by this share of their span, to show how its band widens.
const OVERRUN: f64 = 0.05;
const VERTICAL_AXIS: usize = 1;

impl Fit {
    /// The band holds the true curve at each x with the probability `coverage`.
    pub fn blocks(&self, coverage: f64, view: &View) -> Vec<Block> {
        vec![
            Block::equation(&self.equation()),
            self.facts(),
            self.curve_figure(coverage).into(),
            self.residual_figure().into(),
            self.coefficient_table(view),
            self.point_table(view),
        ]
    }

    /// Tells this fit's figures and tables from those of the others.
    fn id(&self, part: &str) -> String {
        format!("{part}-{}", self.data.names[0])
    }

    fn equation(&self) -> String {
        let variable = if self.data.origin.is_some() {
            "(x - x_0)"
        } else {
            "x"
        };
        let mut equation = String::from("y = ");
        for (power, name) in self.data.names.iter().enumerate() {
            equation += &match power {
                0 => name.clone(),
                1 => format!(" + {name}*{variable}"),
                _ => format!(" + {name}*{variable}^{power}"),
            };
        }
        equation
    }

    fn facts(&self) -> Block {
        let data = &self.data;
        let mut facts = vec![("Points", data.points.len().to_string())];
        if let Some(origin) = data.origin {
            facts.push((
                "x₀",
                data.x_unit
                    .after(&rounding::plain(data.x_unit.express(origin))),
            ));
        }
        if let Some(s) = self.scatter() {
            facts.push((
                "Scatter of one y",
                rounding::size(s, &data.y_unit.for_size(s)),
            ));
            facts.push(("Degrees of freedom", data.redundancy().to_string()));
        }
        if let Some(test) = self.test() {
            let [found, low, high] = [test.variance_factor, test.low, test.high]
                .map(|factor| rounding::decimals(factor.sqrt(), 2));
            facts.push((
                "Scatter ÷ stated u",
                format!("{found} ({low} to {high} is expected)"),
            ));
        }
        Block::facts(facts)
    }

    fn chart(&self, part: &str, title: &str, vertical: String) -> Figure {
        Figure::new(
            &self.id(part),
            title,
            Projection::Chart,
            &[&self.data.x_unit.heading("x"), &vertical],
        )
    }

    fn curve_figure(&self, coverage: f64) -> Figure {
        let y_unit = &self.data.y_unit;
        let mut figure = self.chart("fit", "The fit", y_unit.heading("y"));

        let k = coverage_factor(coverage, self.dof());
        let mut band = self.curve(-k);
        band.extend(self.curve(k).into_iter().rev());
        figure
            .areas(Ink::Accent, 0.25, vec![band])
            .named(format!("{} band", rounding::probability(coverage)));
        figure.line(Ink::Accent, self.curve(0.0)).named("Fit");
        self.add_points(&mut figure, y_unit, &|point| y_unit.express(point.y));

        figure
            .small()
            .captioned("The band is the uncertainty of the curve, not that of a further point.")
    }

    /// The curve, moved by so many of its standard uncertainties.
    fn curve(&self, shift: f64) -> Vec<plot::Point> {
        let (low, high) = extent(self.data.points.iter().map(|point| point.x));
        let margin = OVERRUN * (high - low);
        steps(low - margin, high + margin, CURVE_SEGMENTS)
            .map(|x| {
                let y = self.polynomial.value_at(x) + shift * self.u_at(x);
                xy(self.data.x_unit.express(x), self.data.y_unit.express(y))
            })
            .collect()
    }

    /// The unit in which the residuals read best.
    fn residual_unit(&self) -> Unit {
        let (_, largest) = extent(
            self.data
                .points
                .iter()
                .map(|point| self.residual(point).abs()),
        );
        self.data.y_unit.for_size(largest)
    }

    fn residual_figure(&self) -> Figure {
        let unit = self.residual_unit();
        let mut figure = self.chart(
            "fit-residuals",
            "Residuals",
            unit.heading("Measured − fitted"),
        );
        figure.guide(Ink::Muted, VERTICAL_AXIS, 0.0);
        self.add_points(&mut figure, &unit, &|point| {
            self.residual(point) / unit.factor
        });
        figure
            .small()
            .captioned("They should show no pattern. A bend calls for a further coefficient.")
    }

    /// Each point at its `height`, which is in `unit`, with a bar of ± u if it states one.
    fn add_points(
        &self,
        figure: &mut Figure,
        unit: &Unit,
        height: &dyn Fn(&super::polynomial::Point) -> f64,
    ) {
        let mut places = Vec::new();
        let mut bars = Vec::new();
        for point in &self.data.points {
            let x = self.data.x_unit.express(point.x);
            places.push(xy(x, height(point)));
            if let Some(u) = point.u {
                bars.push((x, height(point), u / unit.factor));
            }
        }

        if bars.is_empty() {
            figure.dots(Ink::Text, places).named("Measured");
        } else {
            figure.error_bars(Ink::Text, &bars).named("Measured ± u");
        }
    }

    fn coefficient_table(&self, view: &View) -> Block {
        let correlations: Vec<String> = self
            .data
            .names
            .iter()
            .map(|name| format!("r with {name}"))
            .collect();
        let mut headings = vec!["Coefficient", "Value", "u"];
        headings.extend(correlations.iter().map(String::as_str));

        view.table(
            &self.id("fit"),
            "Coefficients",
            &headings,
            self.coefficients.len(),
            &|row| {
                let input = &self.coefficients[row];
                let u = input.u() / input.unit.factor;
                let mut cells = vec![
                    Cell::text(&input.name),
                    Cell::matching(input.unit.express(input.value), u).in_unit(&input.unit),
                    Cell::digits(u, 2).in_unit(&input.unit),
                ];
                cells.extend(
                    (0..correlations.len())
                        .map(|column| Cell::decimals(self.correlation[(row, column)], 3)),
                );
                cells
            },
        )
    }

    fn point_table(&self, view: &View) -> Block {
        let data = &self.data;
        let fine = self.residual_unit();
        let headings = [
            data.x_unit.heading("x"),
            data.y_unit.heading("y"),
            data.y_unit.heading("Fitted"),
            fine.heading("u of the fit"),
            fine.heading("Residual"),
        ];
        let headings = headings.each_ref().map(String::as_str);

        view.table(
            &self.id("fit-points"),
            "Points",
            &headings,
            data.points.len(),
            &|row| {
                let point = &data.points[row];
                let u = self.u_at(point.x);
                vec![
                    Cell::plain(data.x_unit.express(point.x)),
                    Cell::plain(data.y_unit.express(point.y)),
                    Cell::matching(
                        data.y_unit.express(self.polynomial.value_at(point.x)),
                        u / data.y_unit.factor,
                    ),
                    Cell::digits(u / fine.factor, 2),
                    Cell::matching(self.residual(point) / fine.factor, u / fine.factor),
                ]
            },
        )
    }
}
