//! The points as a DXF drawing in the oldest and most widely read form (R12): a point and a label
//! for each.

use super::solved::Network;
use crate::adjustment::Axis;
use crate::plot::extent;

pub const DXF_DOWNLOAD: &str = "dxf";

/// A label is a hundredth of the drawing's width high, but no less than this many metres.
const LEAST_TEXT_HEIGHT: f64 = 0.05;

pub fn drawing(network: &Network) -> String {
    let survey = &network.survey;
    let placed = survey.points_where(&|point| survey.points[point].has_coordinate(Axis::X));
    let (west, east) = extent(placed.iter().map(|&point| network.position(point).x));
    let text_height = ((east - west) / 100.0).max(LEAST_TEXT_HEIGHT);

    // Each value follows the number of its group: 0 a type, 8 a layer, 10 to 30 a position, 40 a
    // height, 1 a text.
    let mut dxf = String::from("0\nSECTION\n2\nENTITIES\n");
    for point in placed {
        let position = network.position(point);
        let place = format!(
            "10\n{:.5}\n20\n{:.5}\n30\n{:.5}\n",
            position.x, position.y, position.z
        );
        let layer = if survey.points[point].is_fixed_in_plan() {
            "FIXED"
        } else {
            "ADJUSTED"
        };
        let name = escape(survey.name(point));
        dxf += &format!("0\nPOINT\n8\n{layer}\n{place}");
        dxf += &format!("0\nTEXT\n8\nNAMES\n{place}40\n{text_height:.3}\n1\n{name}\n");
    }
    dxf += "0\nENDSEC\n0\nEOF\n";
    dxf.replace('\n', "\r\n")
}

/// Everything that a reader could take for a line break or a code becomes a Unicode escape.
fn escape(name: &str) -> String {
    let mut escaped = String::new();
    for code_unit in name.encode_utf16() {
        match u8::try_from(code_unit) {
            Ok(byte @ b' '..=b'~') if !b"%^\\".contains(&byte) => escaped.push(char::from(byte)),
            _ => escaped += &format!("\\U+{code_unit:04X}"),
        }
    }
    escaped
}
