//! Figures as data. Tools describe them; [`draw`] puts one on any [`Surface`], so the canvas and an
//! exported SVG share their code.

mod axis;
mod camera;
mod colour_bar;
mod contours;
mod draw;
pub mod field;
mod figure;
mod fit;
mod frame;
mod geometry;
mod layer;
mod legend;
mod palette;
mod pixel;
mod probe;
mod scale;

pub use axis::Axis;
pub use camera::Camera;
pub use colour_bar::ColourBar;
pub use draw::{DevicePixel, Image, Surface, draw, to_svg};
pub use figure::{Figure, Projection};
pub use frame::Frame;
pub use geometry::{Bounds, Point, curve, ellipse, extent, steps, xy};
pub use layer::{Layer, Mark, Marker, Symbol};
pub use palette::{Ink, Rgb, Theme};
pub use pixel::{Pixel, Rectangle, Size};
pub use scale::{magnification, round_down};
