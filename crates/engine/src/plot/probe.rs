//! What lies under the pointer.

use super::axis::Axis;
use super::figure::{Figure, Projection};
use super::frame::Frame;
use super::geometry::{Point, X, Y, Z, xy};
use super::layer::{Mark, Marker};
use super::pixel::Pixel;
use crate::quantity::rounding;

/// How near a marker the pointer must be, in pixels. Wide enough for a finger.
const REACH: f64 = 16.0;

impl Figure {
    /// The nearest marker within reach of `pixel`.
    pub fn marker_near(&self, frame: &Frame, pixel: Pixel) -> Option<&Marker> {
        let mut nearest = None;
        let mut least_distance = REACH;
        for layer in &self.layers {
            let Mark::Markers { markers, .. } = &layer.mark else {
                continue;
            };
            for marker in markers {
                let distance = frame.pixel(marker.place).distance_to(pixel);
                if distance < least_distance {
                    nearest = Some(marker);
                    least_distance = distance;
                }
            }
        }
        nearest
    }

    /// The coordinates under the pointer, with the marker or the field's value there.
    pub fn readout(&self, frame: &Frame, pixel: Pixel) -> String {
        let [x, y] = frame.place(pixel);

        let mut parts = Vec::new();
        if let Some(marker) = self.marker_near(frame, pixel) {
            parts.push(marker.label.clone());
            parts.extend(self.coordinates(frame, marker.place));
        } else if self.projection != Projection::Space && frame.area.contains(pixel) {
            parts.extend(self.coordinates(frame, xy(x, y)));
        } else {
            return String::new();
        }
        parts.extend(self.field_values(x, y));

        parts.retain(|part| !part.is_empty());
        parts.join(" · ")
    }

    /// Each to the digit that one pixel resolves.
    fn coordinates(&self, frame: &Frame, point: Point) -> Vec<String> {
        let mut coordinates = vec![
            coordinate(&self.axes[X], point[X], frame.grain()),
            coordinate(&self.axes[Y], point[Y], frame.vertical_grain()),
        ];
        if self.projection == Projection::Space {
            coordinates.push(coordinate(&self.axes[Z], point[Z], frame.grain()));
        }
        coordinates
    }

    fn field_values(&self, x: f64, y: f64) -> Vec<String> {
        let mut values = Vec::new();
        for layer in &self.layers {
            if let Mark::Field(field) = &layer.mark
                && let Some(bar) = &self.colour_bar
                && let Some(value) = field.value_at(x, y)
            {
                values.push(format!("{} {}", bar.label, rounding::significant(value, 3)));
            }
        }
        values
    }
}

/// The axis's label with the value, or the name of the category there.
fn coordinate(axis: &Axis, value: f64, grain: f64) -> String {
    if axis.categories.is_empty() {
        format!("{} {}", axis.label, axis.format(value, grain))
    } else {
        let category = axis.categories.get(value.round() as usize);
        category.cloned().unwrap_or_default()
    }
}
