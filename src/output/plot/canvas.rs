//! The canvas as a surface for figures: plotters-canvas, with quicker ways to draw many things at
//! once.

use leptos::prelude::document;
use plotters::style::{Color, ShapeStyle, TextStyle};
use plotters_backend::DrawingBackend;
use plotters_canvas::CanvasBackend;
use sigmafix_engine::plot::{DevicePixel, Image, Rectangle, Rgb, Surface};
use wasm_bindgen::{Clamped, JsCast};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

/// Very long paths are slow to rasterise, and so are very many short ones.
const PATHS_IN_A_STROKE: usize = 64;
/// So many discs or more are drawn as squares. At their size a square looks the same, and draws
/// many times faster.
const CROWD_OF_DISCS: usize = 300;
/// Half the side of such a square, in radii of its disc.
const HALF_SIDE: f64 = 0.9;

pub struct Canvas {
    backend: CanvasBackend,
    context: CanvasRenderingContext2d,
}

impl Canvas {
    pub fn new(element: &HtmlCanvasElement) -> Option<Self> {
        let context = context(element)?;
        context.set_line_join("round");
        Some(Self {
            backend: CanvasBackend::with_canvas_object(element.clone())?,
            context,
        })
    }

    fn trace(&self, path: &[DevicePixel]) {
        let Some((&(x, y), rest)) = path.split_first() else {
            return;
        };
        self.context.move_to(x.into(), y.into());
        for &(x, y) in rest {
            self.context.line_to(x.into(), y.into());
        }
    }

    fn squares(&self, centres: &[DevicePixel], half_side: f64, style: ShapeStyle) {
        self.context.set_fill_style_str(&css_colour(&style));
        let side = 2.0 * half_side;
        for &(x, y) in centres {
            let left = f64::from(x) - half_side;
            let top = f64::from(y) - half_side;
            self.context.fill_rect(left, top, side, side);
        }
    }
}

impl Surface for Canvas {
    fn font_scale(&self) -> f64 {
        1.0
    }

    fn text(&mut self, text: &str, anchor: DevicePixel, style: &TextStyle) {
        let _ = self.backend.draw_text(text, style, anchor);
    }

    fn strokes(&mut self, paths: &[Vec<DevicePixel>], style: ShapeStyle) {
        self.context.set_stroke_style_str(&css_colour(&style));
        self.context.set_line_width(f64::from(style.stroke_width));
        self.context.set_line_cap("round");

        for batch in paths.chunks(PATHS_IN_A_STROKE) {
            self.context.begin_path();
            for path in batch {
                self.trace(path);
            }
            self.context.stroke();
        }
    }

    fn polygon(&mut self, corners: Vec<DevicePixel>, style: ShapeStyle) {
        let _ = self.backend.fill_polygon(corners, &style);
    }

    fn discs(&mut self, centres: &[DevicePixel], radius: u32, style: ShapeStyle) {
        if centres.len() >= CROWD_OF_DISCS {
            self.squares(centres, HALF_SIDE * f64::from(radius), style);
            return;
        }
        for &centre in centres {
            let _ = self.backend.draw_circle(centre, radius, &style, true);
        }
    }

    fn image(&mut self, rectangle: Rectangle, image: &Image) {
        self.context.set_image_smoothing_enabled(image.smooth);
        let Some(source) = canvas_of(image) else {
            return;
        };

        let _ = self
            .context
            .draw_image_with_html_canvas_element_and_dw_and_dh(
                &source,
                rectangle.left,
                rectangle.top,
                rectangle.width(),
                rectangle.height(),
            );
    }
}

fn context(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    canvas.get_context("2d").ok()??.dyn_into().ok()
}

fn css_colour(style: &ShapeStyle) -> String {
    let (red, green, blue) = style.color.rgb();
    format!("rgba({red},{green},{blue},{})", style.color.alpha())
}

/// A canvas outside the page, with one pixel for each cell.
fn canvas_of(image: &Image) -> Option<HtmlCanvasElement> {
    let bytes: Vec<u8> = image.cells.iter().copied().flat_map(rgba).collect();
    let data = ImageData::new_with_u8_clamped_array(Clamped(&bytes), image.columns as u32).ok()?;

    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    canvas.set_width(data.width());
    canvas.set_height(data.height());
    context(&canvas)?.put_image_data(&data, 0.0, 0.0).ok()?;
    Some(canvas)
}

/// An empty cell is transparent.
fn rgba(cell: Option<Rgb>) -> [u8; 4] {
    match cell {
        Some(Rgb { red, green, blue }) => [red, green, blue, u8::MAX],
        None => [0; 4],
    }
}
