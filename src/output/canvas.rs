//! The canvas as a surface for figures: plotters-canvas, with quicker ways to draw many things at once.

use plotters::style::{Color, ShapeStyle};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
};
use plotters_canvas::CanvasBackend;
use sigmafix_engine::plot::Surface;
use wasm_bindgen::{Clamped, JsCast};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

pub struct Canvas {
    backend: CanvasBackend,
    context: CanvasRenderingContext2d,
}

fn context(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    canvas.get_context("2d").ok()??.dyn_into().ok()
}

fn colour(style: &ShapeStyle) -> String {
    let (red, green, blue) = style.color.rgb();
    format!("rgba({red},{green},{blue},{})", style.color.alpha())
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

    fn try_image(
        &self,
        [left, top, right, bottom]: [f64; 4],
        columns: usize,
        bytes: &[u8],
    ) -> Option<()> {
        let image = ImageData::new_with_u8_clamped_array(Clamped(bytes), columns as u32).ok()?;
        let small: HtmlCanvasElement = leptos::prelude::document()
            .create_element("canvas")
            .ok()?
            .unchecked_into();
        small.set_width(image.width());
        small.set_height(image.height());
        context(&small)?.put_image_data(&image, 0.0, 0.0).ok()?;
        self.context
            .draw_image_with_html_canvas_element_and_dw_and_dh(
                &small,
                left,
                top,
                right - left,
                bottom - top,
            )
            .ok()
    }
}

type Drawn = Result<(), DrawingErrorKind<<CanvasBackend as DrawingBackend>::ErrorType>>;

impl DrawingBackend for Canvas {
    type ErrorType = <CanvasBackend as DrawingBackend>::ErrorType;

    fn get_size(&self) -> (u32, u32) {
        self.backend.get_size()
    }

    fn ensure_prepared(&mut self) -> Drawn {
        self.backend.ensure_prepared()
    }

    fn present(&mut self) -> Drawn {
        self.backend.present()
    }

    fn draw_pixel(&mut self, point: BackendCoord, colour: BackendColor) -> Drawn {
        self.backend.draw_pixel(point, colour)
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawn {
        self.backend.fill_polygon(corners, style)
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, at: BackendCoord) -> Drawn {
        self.backend.draw_text(text, style, at)
    }
}

impl Surface for Canvas {
    fn image(
        &mut self,
        rectangle: [f64; 4],
        columns: usize,
        cells: &[Option<(u8, u8, u8)>],
        smooth: bool,
    ) {
        let bytes: Vec<u8> = cells
            .iter()
            .flat_map(|cell| cell.map_or([0; 4], |(red, green, blue)| [red, green, blue, 255]))
            .collect();
        self.context.set_image_smoothing_enabled(smooth);
        self.try_image(rectangle, columns, &bytes);
    }

    fn strokes(&mut self, paths: &[Vec<(i32, i32)>], style: ShapeStyle) {
        self.context.set_stroke_style_str(&colour(&style));
        self.context.set_line_width(f64::from(style.stroke_width));
        self.context.set_line_cap("round");
        // Very long paths are slow to rasterise, and so are very many short ones.
        for batch in paths.chunks(64) {
            self.context.begin_path();
            for (at, &(x, y)) in batch.iter().flat_map(|path| path.iter().enumerate()) {
                if at == 0 {
                    self.context.move_to(x.into(), y.into())
                } else {
                    self.context.line_to(x.into(), y.into())
                }
            }
            self.context.stroke();
        }
    }

    fn discs(&mut self, centres: &[(i32, i32)], radius: u32, style: ShapeStyle) {
        if centres.len() < 300 {
            return centres
                .iter()
                .for_each(|&centre| drop(self.backend.draw_circle(centre, radius, &style, true)));
        }
        // At this size a square looks the same, and draws many times faster.
        self.context.set_fill_style_str(&colour(&style));
        let half = 0.9 * f64::from(radius);
        centres.iter().for_each(|&(x, y)| {
            self.context.fill_rect(
                f64::from(x) - half,
                f64::from(y) - half,
                2.0 * half,
                2.0 * half,
            )
        });
    }
}
