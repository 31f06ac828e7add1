//! A figure as an SVG document.

use super::picture::draw;
use super::surface::{DevicePixel, Image, Surface};
use crate::expression::escape;
use crate::plot::camera::Camera;
use crate::plot::figure::Figure;
use crate::plot::frame::Frame;
use crate::plot::palette::{Rgb, Theme};
use crate::plot::pixel::{Rectangle, Size};
use plotters::prelude::{DrawingBackend, SVGBackend};
use plotters::style::{RGBColor, ShapeStyle, TextStyle};

/// Plotters has only whole coordinates, so they are made finer and scaled back by the view box.
const FINENESS: f64 = 4.0;

/// The figure as an SVG document, on white.
pub fn to_svg(figure: &Figure, camera: &Camera, (width, height): (f64, f64)) -> String {
    let frame = Frame::new(figure, camera, Size { width, height });
    let fine_width = (width * FINENESS) as u32;
    let fine_height = (height * FINENESS) as u32;

    let mut drawn = String::new();
    let mut backend = SVGBackend::with_string(&mut drawn, (fine_width, fine_height));
    draw(&mut backend, figure, &frame, Theme::Light, FINENESS);
    let _ = backend.present();
    drop(backend);

    // Plotters' own opening tag gives way to one with the view box.
    let body = drawn.split_once('>').map_or("</svg>", |(_, body)| body);
    let title = xml_text(&figure.title);
    let caption = xml_text(&figure.caption);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" \
         width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {fine_width} {fine_height}\">\
         <title>{title}</title><desc>{caption}</desc>{body}"
    )
}

fn xml_text(text: &str) -> String {
    escape(&text.replace(char::is_control, " "))
}

impl Surface for SVGBackend<'_> {
    fn font_scale(&self) -> f64 {
        1.24
    }

    fn text(&mut self, text: &str, anchor: DevicePixel, style: &TextStyle) {
        let _ = self.draw_text(text, style, anchor);
    }

    fn strokes(&mut self, paths: &[Vec<DevicePixel>], style: ShapeStyle) {
        for path in paths {
            let _ = self.draw_path(path.iter().copied(), &style);
        }
    }

    fn polygon(&mut self, corners: Vec<DevicePixel>, style: ShapeStyle) {
        let _ = self.fill_polygon(corners, &style);
    }

    fn discs(&mut self, centres: &[DevicePixel], radius: u32, style: ShapeStyle) {
        for &centre in centres {
            let _ = self.draw_circle(centre, radius, &style, true);
        }
    }

    /// A rectangle for each cell, which reaches one pixel into its neighbours.
    fn image(&mut self, rectangle: Rectangle, image: &Image) {
        let rows = image.cells.len() / image.columns;
        let cell_width = rectangle.width() / image.columns as f64;
        let cell_height = rectangle.height() / rows as f64;

        for (index, cell) in image.cells.iter().enumerate() {
            let Some(Rgb { red, green, blue }) = *cell else {
                continue;
            };
            let column = (index % image.columns) as f64;
            let row = (index / image.columns) as f64;

            let left = (rectangle.left + cell_width * column) as i32;
            let top = (rectangle.top + cell_height * row) as i32;
            let right = (rectangle.left + cell_width * (column + 1.0)) as i32;
            let bottom = (rectangle.top + cell_height * (row + 1.0)) as i32;

            let colour = RGBColor(red, green, blue);
            let _ = self.draw_rect((left, top), (right + 1, bottom + 1), &colour, true);
        }
    }
}
