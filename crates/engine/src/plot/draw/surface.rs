//! What a figure needs of the thing that it is drawn on.

use crate::plot::palette::Rgb;
use crate::plot::pixel::Rectangle;
use plotters::style::{ShapeStyle, TextStyle};

/// The x and y of a pixel of the surface itself. Plotters works in whole ones.
pub type DevicePixel = (i32, i32);

/// A grid of coloured cells.
pub struct Image {
    /// Row by row from the top. `None` cells stay empty.
    pub cells: Vec<Option<Rgb>>,
    pub columns: usize,
    /// Whether colours may blend between cells.
    pub smooth: bool,
}

/// A plotters back end, with the bulk operations that plotters lacks and a canvas has quick ways to
/// do. All lengths are in the surface's own pixels.
///
/// Drawing errors are dropped: a string cannot fail, and a canvas fails only when it is gone.
pub trait Surface {
    /// What a font size must be multiplied by to come out in pixels.
    fn font_scale(&self) -> f64;

    fn text(&mut self, text: &str, anchor: DevicePixel, style: &TextStyle);

    fn strokes(&mut self, paths: &[Vec<DevicePixel>], style: ShapeStyle);

    fn polygon(&mut self, corners: Vec<DevicePixel>, style: ShapeStyle);

    fn discs(&mut self, centres: &[DevicePixel], radius: u32, style: ShapeStyle);

    /// Fills the rectangle with the image.
    fn image(&mut self, rectangle: Rectangle, image: &Image);
}
