//! Lines, shapes and text in CSS pixels, on any surface.

use super::segment::Segment;
use super::surface::{DevicePixel, Image, Surface};
use crate::plot::palette::{Ink, Rgb, Theme};
use crate::plot::pixel::{FONT_SIZE, Pixel, Rectangle, Size};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub const OPAQUE: f64 = 1.0;

/// No coordinate on the surface lies farther out than this, well within a whole number's range.
const FARTHEST: f64 = 1e7;

/// How a line is drawn.
#[derive(Clone, Copy)]
pub struct Pen {
    pub ink: Ink,
    pub width: f64,
    pub dashed: bool,
}

impl Pen {
    pub const GRID: Self = Self::solid(Ink::Grid, 1.0);
    pub const AXIS: Self = Self::solid(Ink::Muted, 1.0);

    pub const fn solid(ink: Ink, width: f64) -> Self {
        Self {
            ink,
            width,
            dashed: false,
        }
    }

    pub fn guide(ink: Ink) -> Self {
        Self {
            ink,
            width: 1.5,
            dashed: true,
        }
    }
}

/// Which part of a text stands at its anchor.
#[derive(Clone, Copy, PartialEq)]
pub enum Align {
    Left,
    Centre,
    Right,
    /// Centred, and reading upwards.
    Upright,
}

pub struct Painter<'a> {
    pub surface: &'a mut dyn Surface,
    pub theme: Theme,
    /// Device pixels in a CSS pixel.
    pub scale: f64,
    /// Of the whole picture.
    pub size: Size,
}

impl Painter<'_> {
    pub fn line(&mut self, path: &[Pixel], pen: Pen) {
        self.lines(&[path.to_vec()], pen);
    }

    pub fn lines(&mut self, paths: &[Vec<Pixel>], pen: Pen) {
        let mut strokes = Vec::new();
        for path in paths {
            let mut travelled = 0.0;
            for &[from, to] in path.array_windows() {
                let Some(visible) = Segment { from, to }.visible_part(self.size) else {
                    continue;
                };

                if pen.dashed {
                    for dash in visible.dashes(travelled) {
                        self.add_segment(&mut strokes, dash);
                    }
                    travelled += visible.length();
                } else {
                    self.add_segment(&mut strokes, visible);
                }
            }
        }

        let style = self.style(self.theme.colour(pen.ink), OPAQUE, pen.width);
        self.surface.strokes(&strokes, style);
    }

    /// Continues the last stroke if the segment starts where that ends, or else starts a new one.
    fn add_segment(&self, strokes: &mut Vec<Vec<DevicePixel>>, segment: Segment) {
        let from = self.device_pixel(segment.from);
        let to = self.device_pixel(segment.to);
        match strokes.last_mut() {
            Some(stroke) if stroke.last() == Some(&from) => stroke.push(to),
            _ => strokes.push(vec![from, to]),
        }
    }

    pub fn polygon(&mut self, outline: &[Pixel], ink: Ink, opacity: f64) {
        let corners = outline
            .iter()
            .filter(|corner| (corner.x + corner.y).is_finite())
            .map(|&corner| self.device_pixel(corner))
            .collect();
        let style = self.style(self.theme.colour(ink), opacity, 1.0);
        self.surface.polygon(corners, style);
    }

    pub fn rectangle(&mut self, rectangle: Rectangle, ink: Ink, opacity: f64) {
        self.polygon(&rectangle.corners(), ink, opacity);
    }

    pub fn discs(&mut self, centres: &[Pixel], radius: f64, ink: Ink, opacity: f64) {
        self.coloured_discs(centres, radius, self.theme.colour(ink), opacity);
    }

    pub fn coloured_discs(&mut self, centres: &[Pixel], radius: f64, colour: Rgb, opacity: f64) {
        let Size { width, height } = self.size;
        let visible: Vec<DevicePixel> = centres
            .iter()
            .filter(|centre| (0.0..width).contains(&centre.x) && (0.0..height).contains(&centre.y))
            .map(|&centre| self.device_pixel(centre))
            .collect();

        let radius = self.device_length(radius);
        let style = self.style(colour, opacity, 1.0);
        self.surface.discs(&visible, radius, style);
    }

    pub fn image(&mut self, rectangle: Rectangle, image: &Image) {
        self.surface.image(rectangle.scaled(self.scale), image);
    }

    pub fn text(&mut self, text: &str, anchor: Pixel, ink: Ink, align: Align) {
        let size = FONT_SIZE * self.scale * self.surface.font_scale();
        let mut font = FontDesc::new(FontFamily::SansSerif, size, FontStyle::Normal);
        if align == Align::Upright {
            font = font.transform(FontTransform::Rotate270);
        }

        let horizontal = match align {
            Align::Left => HPos::Left,
            Align::Right => HPos::Right,
            Align::Centre | Align::Upright => HPos::Center,
        };
        let Rgb { red, green, blue } = self.theme.colour(ink);
        let style = font
            .color(&RGBColor(red, green, blue))
            .pos(Pos::new(horizontal, VPos::Center));

        // Control characters are not allowed in XML.
        let text = text.replace(char::is_control, " ");
        let anchor = self.device_pixel(anchor);
        self.surface.text(&text, anchor, &style);
    }

    fn device_pixel(&self, pixel: Pixel) -> DevicePixel {
        (
            (pixel.x * self.scale).round().clamp(-FARTHEST, FARTHEST) as i32,
            (pixel.y * self.scale).round().clamp(-FARTHEST, FARTHEST) as i32,
        )
    }

    /// Never less than one device pixel.
    fn device_length(&self, length: f64) -> u32 {
        (length * self.scale).round().max(1.0) as u32
    }

    fn style(&self, colour: Rgb, opacity: f64, width: f64) -> ShapeStyle {
        let Rgb { red, green, blue } = colour;
        RGBAColor(red, green, blue, opacity).stroke_width(self.device_length(width))
    }
}
