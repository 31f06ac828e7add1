//! Lines, shapes and text in CSS pixels, on any plotters back end.

use super::frame::{FONT_SIZE, Pixel};
use super::palette::{Ink, Rgb, Theme};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// A back end, with the bulk operations that plotters lacks. The defaults are right everywhere; a canvas has
/// quicker ways.
pub trait Surface: DrawingBackend {
    /// What a font size must be multiplied by to come out in pixels.
    const FONT_SCALE: f64 = 1.0;

    /// Fills the rectangle with an image of `columns` cells a row, from the top. `None` cells stay empty.
    fn image(
        &mut self,
        [left, top, right, bottom]: [f64; 4],
        columns: usize,
        cells: &[Option<Rgb>],
        _smooth: bool,
    ) {
        let (width, height) = (
            (right - left) / columns as f64,
            (bottom - top) / (cells.len() / columns) as f64,
        );
        let corner = |column: usize, row: usize| {
            (
                (left + width * column as f64) as i32,
                (top + height * row as f64) as i32,
            )
        };
        for (at, cell) in cells.iter().enumerate() {
            if let Some((red, green, blue)) = *cell {
                let (column, row) = (at % columns, at / columns);
                let (x, y) = corner(column + 1, row + 1);
                let _ = self.draw_rect(
                    corner(column, row),
                    (x + 1, y + 1),
                    &RGBColor(red, green, blue),
                    true,
                );
            }
        }
    }

    fn strokes(&mut self, paths: &[Vec<(i32, i32)>], style: ShapeStyle) {
        for path in paths {
            let _ = self.draw_path(path.iter().copied(), &style);
        }
    }

    fn discs(&mut self, centres: &[(i32, i32)], radius: u32, style: ShapeStyle) {
        for &centre in centres {
            let _ = self.draw_circle(centre, radius, &style, true);
        }
    }
}

impl Surface for SVGBackend<'_> {
    const FONT_SCALE: f64 = 1.24;
}

#[derive(Clone, Copy, PartialEq)]
pub enum Align {
    Left,
    Centre,
    Right,
    /// Centred, and reading upwards.
    Upright,
}

/// Drawing errors are dropped: a string cannot fail, and a canvas fails only when it is gone.
pub struct Painter<'a, S> {
    pub surface: &'a mut S,
    pub theme: Theme,
    /// Device pixels in a CSS pixel. Plotters works in whole ones.
    pub scale: f64,
    pub size: Pixel,
}

impl<S: Surface> Painter<'_, S> {
    fn device(&self, (x, y): Pixel) -> (i32, i32) {
        (
            (x * self.scale).round().clamp(-1e7, 1e7) as i32,
            (y * self.scale).round().clamp(-1e7, 1e7) as i32,
        )
    }

    fn style(&self, (red, green, blue): Rgb, opacity: f64, width: f64) -> ShapeStyle {
        RGBAColor(red, green, blue, opacity)
            .stroke_width((width * self.scale).round().max(1.0) as u32)
    }

    pub fn lines(&mut self, paths: &[Vec<Pixel>], ink: Ink, width: f64, dashed: bool) {
        let mut runs: Vec<Vec<(i32, i32)>> = Vec::new();
        for path in paths {
            let mut travelled = 0.0;
            for (from, to) in path
                .windows(2)
                .filter_map(|ends| self.visible_part(ends[0], ends[1]))
            {
                let pieces = if dashed {
                    dashes(from, to, &mut travelled)
                } else {
                    vec![(from, to)]
                };
                for (from, to) in pieces
                    .into_iter()
                    .map(|(from, to)| (self.device(from), self.device(to)))
                {
                    match runs.last_mut().filter(|run| run.last() == Some(&from)) {
                        Some(run) => run.push(to),
                        None => runs.push(vec![from, to]),
                    }
                }
            }
        }
        self.surface
            .strokes(&runs, self.style(self.theme.colour(ink), 1.0, width));
    }

    /// The part of a segment within the picture (Liang and Barsky), which keeps far zooms exact and quick.
    fn visible_part(&self, from: Pixel, to: Pixel) -> Option<(Pixel, Pixel)> {
        let (mut enter, mut leave) = (0f64, 1f64);
        for (start, change, limit) in [
            (from.0, to.0 - from.0, self.size.0),
            (from.1, to.1 - from.1, self.size.1),
        ] {
            if !change.is_finite() || (change == 0.0 && !(0.0..=limit).contains(&start)) {
                return None;
            } else if change != 0.0 {
                let (a, b) = (-start / change, (limit - start) / change);
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            }
        }
        (enter <= leave).then(|| (along(from, to, enter), along(from, to, leave)))
    }

    pub fn polygon(&mut self, outline: &[Pixel], ink: Ink, opacity: f64) {
        let corners: Vec<_> = outline
            .iter()
            .filter(|at| (at.0 + at.1).is_finite())
            .map(|&at| self.device(at))
            .collect();
        let _ = self
            .surface
            .fill_polygon(corners, &self.style(self.theme.colour(ink), opacity, 1.0));
    }

    pub fn rectangle(&mut self, [left, top, right, bottom]: [f64; 4], ink: Ink, opacity: f64) {
        self.polygon(
            &[(left, top), (right, top), (right, bottom), (left, bottom)],
            ink,
            opacity,
        );
    }

    pub fn discs(&mut self, centres: &[Pixel], radius: f64, colour: Rgb, opacity: f64) {
        let visible = centres
            .iter()
            .filter(|at| (0.0..self.size.0).contains(&at.0) && (0.0..self.size.1).contains(&at.1));
        let centres: Vec<_> = visible.map(|&at| self.device(at)).collect();
        self.surface.discs(
            &centres,
            (radius * self.scale).round().max(1.0) as u32,
            self.style(colour, opacity, 1.0),
        );
    }

    pub fn image(
        &mut self,
        rectangle: [f64; 4],
        columns: usize,
        cells: &[Option<Rgb>],
        smooth: bool,
    ) {
        self.surface.image(
            rectangle.map(|side| side * self.scale),
            columns,
            cells,
            smooth,
        );
    }

    pub fn text(&mut self, text: &str, at: Pixel, ink: Ink, align: Align) {
        let (red, green, blue) = self.theme.colour(ink);
        let font = FontDesc::new(
            FontFamily::SansSerif,
            FONT_SIZE * self.scale * S::FONT_SCALE,
            FontStyle::Normal,
        );
        let font = if align == Align::Upright {
            font.transform(FontTransform::Rotate270)
        } else {
            font
        };
        let horizontal = match align {
            Align::Left => HPos::Left,
            Align::Right => HPos::Right,
            Align::Centre | Align::Upright => HPos::Center,
        };
        let style = font
            .color(&RGBColor(red, green, blue))
            .pos(Pos::new(horizontal, VPos::Center));
        // Control characters are not allowed in XML.
        let _ = self.surface.draw_text(
            &text.replace(char::is_control, " "),
            &style,
            self.device(at),
        );
    }
}

fn along(from: Pixel, to: Pixel, share: f64) -> Pixel {
    (
        from.0 + share * (to.0 - from.0),
        from.1 + share * (to.1 - from.1),
    )
}

fn dashes(from: Pixel, to: Pixel, travelled: &mut f64) -> Vec<(Pixel, Pixel)> {
    const DASH: f64 = 6.0;
    const PERIOD: f64 = 10.0;
    let (length, phase) = ((to.0 - from.0).hypot(to.1 - from.1), *travelled % PERIOD);
    *travelled += length;
    let starts = (0..)
        .map(|dash| f64::from(dash) * PERIOD - phase)
        .take_while(|&start| start < length);
    let piece = |start: f64| {
        (
            along(from, to, start.max(0.0) / length),
            along(from, to, (start + DASH).min(length) / length),
        )
    };
    starts
        .filter(|start| start + DASH > 0.0 && length > 0.0)
        .map(piece)
        .collect()
}
