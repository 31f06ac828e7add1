//! What lies under the pointer.

use super::frame::Pixel;
use super::{Figure, Frame, Mark, Marker, Projection};
use crate::quantity::rounding;

/// Wide enough for a finger.
const REACH: f64 = 16.0;

impl Figure {
    pub fn marker_near(&self, frame: &Frame, (x, y): Pixel) -> Option<&Marker> {
        let markers = self.layers.iter().flat_map(|layer| match &layer.mark {
            Mark::Markers { markers, .. } => markers.as_slice(),
            _ => &[],
        });
        let distance = |marker: &Marker| {
            let at = frame.pixel(marker.at);
            (at.0 - x).hypot(at.1 - y)
        };
        markers
            .filter(|marker| distance(marker) < REACH)
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// The coordinates under the pointer, with the marker or the field's value there.
    pub fn readout(&self, frame: &Frame, pixel: Pixel) -> String {
        let marker = self.marker_near(frame, pixel);
        let ([x, y], (width, height)) = (frame.place(pixel), frame.area_size());
        let grains = [
            (frame.bounds[2] - frame.bounds[0]) / width,
            (frame.bounds[3] - frame.bounds[1]) / height,
            frame.grain(),
        ];
        let (place, axes) = match (marker, self.projection) {
            (Some(marker), Projection::Space) => (marker.at, 3),
            (Some(marker), _) => (marker.at, 2),
            (None, Projection::Space) => return String::new(),
            (None, _) if !frame.contains(pixel) => return String::new(),
            (None, _) => ([x, y, 0.0], 2),
        };
        let mut parts: Vec<String> = marker.iter().map(|marker| marker.label.clone()).collect();
        parts.extend(self.axes.iter().enumerate().take(axes).map(|(at, axis)| {
            match axis.categories.is_empty() {
                true => format!("{} {}", axis.label, axis.format(place[at], grains[at])),
                false => axis
                    .categories
                    .get(place[at].round() as usize)
                    .cloned()
                    .unwrap_or_default(),
            }
        }));
        for layer in &self.layers {
            if let (Mark::Field(field), Some(bar)) = (&layer.mark, &self.colour_bar) {
                parts.extend(
                    field
                        .value_at(x, y)
                        .map(|value| format!("{} {}", bar.label, rounding::significant(value, 3))),
                );
            }
        }
        parts.retain(|part| !part.is_empty());
        parts.join(" · ")
    }
}
