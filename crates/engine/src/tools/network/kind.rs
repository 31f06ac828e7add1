//! The kinds of observation.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Direction,
    Angle,
    Azimuth,
    Distance,
    SlopeDistance,
    Zenith,
    /// Along east, north or up.
    Difference(usize),
    Coordinate(usize),
}

pub const KINDS: [Kind; 12] = [
    Kind::Direction,
    Kind::Angle,
    Kind::Azimuth,
    Kind::Distance,
    Kind::SlopeDistance,
    Kind::Zenith,
    Kind::Difference(0),
    Kind::Difference(1),
    Kind::Difference(2),
    Kind::Coordinate(0),
    Kind::Coordinate(1),
    Kind::Coordinate(2),
];

impl Kind {
    pub fn name(self) -> &'static str {
        KIND_NAMES[KINDS.iter().position(|&kind| kind == self).unwrap_or(0)]
    }

    pub fn is_angle(self) -> bool {
        matches!(
            self,
            Self::Direction | Self::Angle | Self::Azimuth | Self::Zenith
        )
    }

    /// Whether it involves the plan position, and whether the height.
    pub fn involves(self) -> [bool; 2] {
        match self {
            Self::SlopeDistance | Self::Zenith => [true, true],
            Self::Difference(axis) | Self::Coordinate(axis) => [axis < 2, axis == 2],
            _ => [true, false],
        }
    }

    /// The field of `uncertainties` that it falls back on.
    pub fn default_field(self) -> &'static str {
        match self {
            Self::SlopeDistance => "distance",
            Self::Difference(0 | 1) => "vector",
            Self::Coordinate(_) => "coordinate",
            _ => self.name(),
        }
    }
}

pub const KIND_NAMES: [&str; 12] = [
    "direction",
    "angle",
    "azimuth",
    "distance",
    "slope_distance",
    "zenith",
    "east_difference",
    "north_difference",
    "height_difference",
    "east",
    "north",
    "height",
];

/// Whether the kind that a study calls `name` is an angle.
pub fn is_angle(name: &str) -> bool {
    KINDS
        .iter()
        .any(|kind| kind.is_angle() && kind.name() == name)
}
