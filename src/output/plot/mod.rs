//! The one plot frame: a canvas that pans, zooms, rotates, reads out, and lets markers be dragged.

mod canvas;
mod navigation;
mod painting;
mod pointer;
mod state;
mod view;

pub use view::view;
