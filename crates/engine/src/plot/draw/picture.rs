//! The whole picture, from the back to the front.

use super::drawing::Drawing;
use super::painter::{OPAQUE, Painter};
use super::surface::Surface;
use crate::plot::figure::{Figure, Projection};
use crate::plot::frame::Frame;
use crate::plot::palette::{Ink, Theme};
use crate::plot::pixel::Rectangle;

/// `scale` is the surface's pixels for each of the frame's.
pub fn draw(surface: &mut dyn Surface, figure: &Figure, frame: &Frame, theme: Theme, scale: f64) {
    let is_in_space = figure.projection == Projection::Space;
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

    drawing.blank(Rectangle::filling(frame.size));
    if is_in_space {
        drawing.floor();
    } else {
        drawing.grid();
    }

    for layer in &figure.layers {
        drawing.layer(layer);
    }
    drawing.labels();

    drawing.blank_margins();
    if !is_in_space {
        drawing.axes();
    }
    drawing.legend();
    if let Some(bar) = &figure.colour_bar {
        drawing.colour_bar(bar);
    }
}

impl Drawing<'_> {
    fn blank(&mut self, rectangle: Rectangle) {
        self.painter.rectangle(rectangle, Ink::Paper, OPAQUE);
    }

    /// Plotters cannot clip, so what spilled out of the area is painted over.
    fn blank_margins(&mut self) {
        let picture = Rectangle::filling(self.frame.size);
        let area = self.frame.area;

        self.blank(Rectangle {
            bottom: area.top,
            ..picture
        });
        self.blank(Rectangle {
            top: area.bottom,
            ..picture
        });
        self.blank(Rectangle {
            right: area.left,
            ..picture
        });
        self.blank(Rectangle {
            left: area.right,
            ..picture
        });
    }
}
