//! Draws a figure: axes, layers, legend and colour bar.

use super::frame::{Pixel, SWATCH, text_width, ticks};
use super::painter::{Align, Painter, Surface};
use super::palette::viridis;
use super::{
    Camera, ColourBar, Figure, Frame, Ink, Layer, Mark, Marker, Point, Projection, Symbol, Theme,
    xy,
};
use crate::quantity::rounding;
use plotters::prelude::{DrawingBackend, SVGBackend};

/// More labels than this in view would hide the picture.
const MOST_LABELS: usize = 60;

/// `scale` is the surface's pixels for each of the frame's.
pub fn draw<S: Surface>(surface: &mut S, figure: &Figure, frame: &Frame, theme: Theme, scale: f64) {
    let mut drawing = Drawing {
        painter: Painter {
            surface,
            theme,
            scale,
            size: frame.size,
        },
        figure,
        frame,
        labels: Vec::new(),
    };
    drawing
        .painter
        .rectangle([0.0, 0.0, frame.size.0, frame.size.1], Ink::Paper, 1.0);
    if figure.projection == Projection::Space {
        drawing.floor()
    } else {
        drawing.grid()
    }
    figure.layers.iter().for_each(|layer| drawing.layer(layer));
    drawing.labels();
    drawing.blank_margins();
    if figure.projection != Projection::Space {
        drawing.axes();
    }
    drawing.legend();
    figure
        .colour_bar
        .iter()
        .for_each(|bar| drawing.colour_bar(bar));
}

/// The figure as an SVG document, on white.
pub fn to_svg(figure: &Figure, camera: &Camera, size: Pixel) -> String {
    // Plotters has only whole coordinates, so they are made finer and scaled back by the view box.
    const FINENESS: f64 = 4.0;
    let (mut svg, fine) = (
        String::new(),
        ((size.0 * FINENESS) as u32, (size.1 * FINENESS) as u32),
    );
    let mut backend = SVGBackend::with_string(&mut svg, fine);
    draw(
        &mut backend,
        figure,
        &Frame::new(figure, camera, size),
        Theme::Light,
        FINENESS,
    );
    let _ = backend.present();
    drop(backend);
    let [title, caption] = [&figure.title, &figure.caption]
        .map(|text| crate::expression::escape(&text.replace(char::is_control, " ")));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{:.0}\" height=\"{:.0}\" viewBox=\"0 0 {} \
         {}\"><title>{title}</title><desc>{caption}</desc>{}",
        size.0,
        size.1,
        fine.0,
        fine.1,
        svg.split_once('>').map_or("</svg>", |(_, body)| body)
    )
}

struct Drawing<'a, S> {
    painter: Painter<'a, S>,
    figure: &'a Figure,
    frame: &'a Frame,
    /// Kept until last so that nothing covers them: text, place, and whether it stands beside a symbol.
    labels: Vec<(&'a str, Pixel, bool)>,
}

impl<'a, S: Surface> Drawing<'a, S> {
    fn pixels(&self, points: &[Point]) -> Vec<Pixel> {
        points
            .iter()
            .map(|&point| self.frame.pixel(point))
            .collect()
    }

    fn across(&self, axis: usize, value: f64) -> Vec<Pixel> {
        let [left, bottom, right, top] = self.frame.bounds;
        self.pixels(&if axis == 0 {
            [xy(value, bottom), xy(value, top)]
        } else {
            [xy(left, value), xy(right, value)]
        })
    }

    fn grid(&mut self) {
        for axis in 0..2 {
            let lines: Vec<_> = self
                .frame
                .ticks(&self.figure.axes[axis], axis)
                .iter()
                .map(|tick| self.across(axis, tick.0))
                .collect();
            self.painter.lines(&lines, Ink::Grid, 1.0, false);
        }
    }

    fn axes(&mut self) {
        let ([left, top, right, bottom], [x_axis, y_axis, _]) =
            (self.frame.area, &self.figure.axes);
        self.painter.lines(
            &[vec![(left, top), (left, bottom), (right, bottom)]],
            Ink::Muted,
            1.0,
            false,
        );
        for (value, label) in self.frame.ticks(x_axis, 0) {
            let x = self.across(0, value)[0]
                .0
                .min(self.frame.size.0 - text_width(&label) / 2.0);
            self.painter
                .text(&label, (x, bottom + 12.0), Ink::Muted, Align::Centre);
        }
        for (value, label) in self.frame.ticks(y_axis, 1) {
            self.painter.text(
                &label,
                (left - 6.0, self.across(1, value)[0].1),
                Ink::Muted,
                Align::Right,
            );
        }
        self.painter.text(
            &x_axis.label,
            ((left + right) / 2.0, bottom + 30.0),
            Ink::Text,
            Align::Centre,
        );
        self.painter.text(
            &y_axis.label,
            (11.0, (top + bottom) / 2.0),
            Ink::Text,
            Align::Upright,
        );
    }

    /// In space: a grid under the data, and three scaled edges.
    fn floor(&mut self) {
        let data = self.frame.data;
        let longest = data
            .iter()
            .map(|(low, high)| high - low)
            .fold(0.0, f64::max);
        let middle = self.frame.pixel(data.map(|(low, high)| (low + high) / 2.0));
        let floor = if self.figure.axes[2].reversed {
            data[2].1
        } else {
            data[2].0
        };
        let corners = [
            (data[0].0, data[1].0),
            (data[0].1, data[1].0),
            (data[0].1, data[1].1),
            (data[0].0, data[1].1),
        ];
        let corners = corners.map(|(x, y)| [x, y, floor]);
        let extreme = |key: &dyn Fn(Pixel) -> f64| {
            corners[crate::linear::order_by(4, &|at| key(self.frame.pixel(corners[at])))[0]]
        };
        let (front, leftmost) = (extreme(&|pixel| -pixel.1), extreme(&|pixel| pixel.0));
        for (axis, base) in [front, front, leftmost].into_iter().enumerate() {
            let moved = |mut point: Point, axis: usize, value: f64| {
                point[axis] = value;
                point
            };
            let (low, high) = data[axis];
            let edge = self.pixels(&[moved(base, axis, low), moved(base, axis, high)]);
            let centre = ((edge[0].0 + edge[1].0) / 2.0, (edge[0].1 + edge[1].1) / 2.0);
            let away = (centre.0 - middle.0).hypot(centre.1 - middle.1).max(1.0);
            let outward = |at: Pixel, by: f64| {
                (
                    at.0 + 1.3 * by * (centre.0 - middle.0) / away,
                    at.1 + by * (centre.1 - middle.1) / away,
                )
            };
            let room = (edge[0].0 - edge[1].0).hypot(edge[0].1 - edge[1].1) / 36.0;
            let (places, step) = ticks(low, high, room.clamp(1.5, 6.0));
            for value in places.into_iter().filter(|_| high - low > 0.02 * longest) {
                let at = moved(base, axis, value);
                if axis < 2 {
                    let line = self.pixels(&[
                        moved(at, 1 - axis, data[1 - axis].0),
                        moved(at, 1 - axis, data[1 - axis].1),
                    ]);
                    self.painter.lines(&[line], Ink::Grid, 1.0, false);
                }
                let label = self.figure.axes[axis].format(value, step);
                self.painter.text(
                    &label,
                    outward(self.frame.pixel(at), 13.0),
                    Ink::Muted,
                    Align::Centre,
                );
            }
            self.painter.lines(&[edge], Ink::Muted, 1.0, false);
            self.painter.text(
                &self.figure.axes[axis].label,
                outward(centre, 38.0),
                Ink::Text,
                Align::Centre,
            );
        }
    }

    fn layer(&mut self, layer: &'a Layer) {
        let bar = self.figure.colour_bar.as_ref();
        let shade = |value: f32| {
            bar.filter(|_| value.is_finite())
                .map(|bar| viridis(bar.share(f64::from(value))))
        };
        match &layer.mark {
            Mark::Lines {
                paths,
                width,
                dashed,
            } => {
                let paths: Vec<_> = paths.iter().map(|path| self.pixels(path)).collect();
                self.painter
                    .lines(&paths, layer.ink, f64::from(*width), *dashed);
            }
            Mark::Areas { outlines, opacity } => {
                outlines.iter().for_each(|outline| {
                    self.painter
                        .polygon(&self.pixels(outline), layer.ink, f64::from(*opacity))
                });
            }
            Mark::Dots {
                points,
                radius,
                opacity,
                values,
            } if values.is_empty() => {
                let colour = self.painter.theme.colour(layer.ink);
                self.painter.discs(
                    &self.pixels(points),
                    f64::from(*radius),
                    colour,
                    f64::from(*opacity),
                );
            }
            Mark::Dots {
                points,
                radius,
                opacity,
                values,
            } => {
                // A few dozen shades look continuous, and can be drawn a shade at a time.
                let mut shades = vec![Vec::new(); 48];
                for (&point, &value) in points
                    .iter()
                    .zip(values)
                    .filter(|(_, value)| value.is_finite())
                {
                    let share = bar.map_or(0.0, |bar| bar.share(f64::from(value)));
                    shades[(share.clamp(0.0, 1.0) * 47.0).round() as usize]
                        .push(self.frame.pixel(point));
                }
                for (at, centres) in shades.iter().enumerate() {
                    self.painter.discs(
                        centres,
                        f64::from(*radius),
                        viridis(at as f64 / 47.0),
                        f64::from(*opacity),
                    );
                }
            }
            Mark::Markers { symbol, markers } => self.markers(markers, Some((*symbol, layer.ink))),
            Mark::Labels(markers) => self.markers(markers, None),
            Mark::Guide { axis, value } => {
                self.painter
                    .lines(&[self.across(*axis, *value)], layer.ink, 1.5, true)
            }
            Mark::Field(field) => {
                let [left, bottom, right, top] = field.bounds;
                let ((left, top), (right, bottom)) = (
                    self.frame.pixel(xy(left, top)),
                    self.frame.pixel(xy(right, bottom)),
                );
                let cells: Vec<_> = field
                    .values
                    .chunks(field.columns)
                    .rev()
                    .flatten()
                    .map(|&value| shade(value))
                    .collect();
                self.painter.image(
                    [left, top, right, bottom],
                    field.columns,
                    &cells,
                    field.smooth,
                );
            }
        }
    }

    fn markers(&mut self, markers: &'a [Marker], symbol: Option<(Symbol, Ink)>) {
        let placed = markers.iter().map(|marker| {
            (
                marker.label.as_str(),
                self.frame.pixel(marker.at),
                symbol.is_some(),
            )
        });
        let visible: Vec<_> = placed
            .filter(|marker| self.frame.contains(marker.1))
            .collect();
        match symbol {
            Some((_, ink)) if visible.len() > 300 => {
                let centres: Vec<Pixel> = visible.iter().map(|marker| marker.1).collect();
                self.painter
                    .discs(&centres, 1.5, self.painter.theme.colour(ink), 1.0);
            }
            Some((symbol, ink)) => {
                let size = if markers.iter().any(|marker| marker.handle.is_some())
                    || symbol != Symbol::Circle
                {
                    5.5
                } else {
                    3.0
                };
                visible
                    .iter()
                    .for_each(|marker| self.symbol(symbol, marker.1, ink, size));
            }
            None => {}
        }
        if visible.len() <= MOST_LABELS {
            self.labels
                .extend(visible.into_iter().filter(|marker| !marker.0.is_empty()));
        }
    }

    fn symbol(&mut self, symbol: Symbol, (x, y): Pixel, ink: Ink, size: f64) {
        for (ink, r) in [(Ink::Paper, size + 1.5), (ink, size)] {
            match symbol {
                Symbol::Circle => {
                    self.painter
                        .discs(&[(x, y)], r, self.painter.theme.colour(ink), 1.0)
                }
                Symbol::Square => self
                    .painter
                    .rectangle([x - r, y - r, x + r, y + r], ink, 1.0),
                Symbol::Triangle => self.painter.polygon(
                    &[(x, y - 1.5 * r), (x + 1.3 * r, y + r), (x - 1.3 * r, y + r)],
                    ink,
                    1.0,
                ),
                Symbol::Cross => {
                    let arms = [
                        vec![(x - r, y - r), (x + r, y + r)],
                        vec![(x - r, y + r), (x + r, y - r)],
                    ];
                    self.painter.lines(&arms, ink, 2.0 + r - size, false);
                }
            }
        }
    }

    /// Later layers win where labels would overlap.
    fn labels(&mut self) {
        let mut taken: Vec<[f64; 4]> = Vec::new();
        for &(text, (x, y), beside) in self.labels.iter().rev() {
            let width = text_width(text) + 4.0;
            let beside_places = [
                (x + 8.0, y - 10.0),
                (x - 8.0 - width, y - 10.0),
                (x + 8.0, y + 10.0),
            ];
            let places = if beside {
                &beside_places[..]
            } else {
                &[(x - width / 2.0, y)]
            };
            let overlaps = |a: &[f64; 4], b: &[f64; 4]| {
                a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
            };
            let mut patches = places
                .iter()
                .map(|&(left, middle)| [left, middle - 7.0, left + width, middle + 7.0]);
            if let Some(patch) = patches.find(|patch| {
                patch[2] <= self.frame.area[2] && !taken.iter().any(|other| overlaps(patch, other))
            }) {
                self.painter.rectangle(patch, Ink::Paper, 0.75);
                self.painter.text(
                    text,
                    (patch[0] + width / 2.0, patch[1] + 7.0),
                    Ink::Text,
                    Align::Centre,
                );
                taken.push(patch);
            }
        }
    }

    /// Plotters cannot clip, so what spilled out of the area is painted over.
    fn blank_margins(&mut self) {
        let ([left, top, right, bottom], (width, height)) = (self.frame.area, self.frame.size);
        for margin in [
            [0.0, 0.0, width, top],
            [0.0, bottom, width, height],
            [0.0, 0.0, left, height],
            [right, 0.0, width, height],
        ] {
            self.painter.rectangle(margin, Ink::Paper, 1.0);
        }
    }

    fn legend(&mut self) {
        for &(index, (x, y)) in &self.frame.legend {
            let (
                Layer {
                    mark, ink, legend, ..
                },
                stroke,
            ) = (&self.figure.layers[index], [vec![(x, y), (x + 16.0, y)]]);
            match mark {
                Mark::Lines { width, dashed, .. } => {
                    self.painter
                        .lines(&stroke, *ink, f64::from(*width).clamp(1.5, 3.0), *dashed)
                }
                Mark::Guide { .. } => self.painter.lines(&stroke, *ink, 1.5, true),
                Mark::Areas { opacity, .. } => self.painter.rectangle(
                    [x, y - 5.0, x + 16.0, y + 5.0],
                    *ink,
                    f64::from(*opacity).max(0.25),
                ),
                Mark::Markers { symbol, .. } => self.symbol(*symbol, (x + 8.0, y), *ink, 4.0),
                _ => self.symbol(Symbol::Circle, (x + 8.0, y), *ink, 2.5),
            }
            self.painter
                .text(legend, (x + SWATCH, y), Ink::Text, Align::Left);
        }
    }

    fn colour_bar(&mut self, bar: &ColourBar) {
        let [_, top, right, bottom] = self.frame.area;
        let (left, bottom) = (right + 8.0, bottom.min(self.frame.size.1 - 14.0));
        let cells: Vec<_> = (0..64)
            .rev()
            .map(|step| Some(viridis(f64::from(step) / 63.0)))
            .collect();
        self.painter
            .image([left, top, left + 10.0, bottom], 1, &cells, true);
        for tick in bar.ticks() {
            let label = rounding::plain(rounding::to_digits(tick, 6));
            self.painter.text(
                &label,
                (left + 14.0, bottom - bar.share(tick) * (bottom - top)),
                Ink::Muted,
                Align::Left,
            );
        }
        self.painter.text(
            &bar.label,
            (self.frame.size.0 - 10.0, (top + bottom) / 2.0),
            Ink::Text,
            Align::Upright,
        );
    }
}
