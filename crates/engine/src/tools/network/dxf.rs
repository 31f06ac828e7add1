//! The points as a DXF drawing in the oldest and most widely read form (R12): a point and a label for each.

use super::Network;
use crate::adjustment::Role;
use crate::plot::extent;

impl Network {
    pub(super) fn dxf(&self) -> String {
        let placed: Vec<usize> = (0..self.survey.points.len())
            .filter(|&point| self.has_coordinate(point, 0))
            .collect();
        let (west, east) = extent(
            placed
                .iter()
                .map(|&point| self.solution.points[point].position.x),
        );
        let text_height = ((east - west) / 100.0).max(0.05);
        let mut dxf = String::from("0\nSECTION\n2\nENTITIES\n");
        for point in placed {
            let (position, layer) = (
                self.solution.points[point].position,
                if self.survey.points[point].roles[0] == Role::Fixed {
                    "FIXED"
                } else {
                    "ADJUSTED"
                },
            );
            let place = format!(
                "10\n{:.5}\n20\n{:.5}\n30\n{:.5}\n",
                position.x, position.y, position.z
            );
            dxf += &format!(
                "0\nPOINT\n8\n{layer}\n{place}0\nTEXT\n8\nNAMES\n{place}40\n{text_height:.3}\n1\n{}\n",
                escape(&self.survey.names.list[point])
            );
        }
        (dxf + "0\nENDSEC\n0\nEOF\n").replace('\n', "\r\n")
    }
}

/// Everything that a reader could take for a line break or a code becomes a Unicode escape.
fn escape(name: &str) -> String {
    let unit = |unit: u16| match u8::try_from(unit) {
        Ok(byte @ b' '..=b'~') if !b"%^\\".contains(&byte) => char::from(byte).to_string(),
        _ => format!("\\U+{unit:04X}"),
    };
    name.encode_utf16().map(unit).collect()
}
