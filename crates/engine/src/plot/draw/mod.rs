//! Draws a figure: axes, layers, legend and colour bar.

mod axes;
mod drawing;
mod floor;
mod keys;
mod labels;
mod layers;
mod markers;
mod painter;
mod picture;
mod segment;
mod surface;
mod svg;

pub use picture::draw;
pub use surface::{DevicePixel, Image, Surface};
pub use svg::to_svg;
