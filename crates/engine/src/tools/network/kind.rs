//! The one table of the kinds of observation. A new kind is a row here; the compiler then asks for
//! its equation, and for what it contributes to start coordinates.

use super::uncertainties::UNCERTAINTY;
use crate::adjustment::Axis;
use crate::choices;
use crate::study::field::{Choices, Spec};

/// The points that an observation names.
#[derive(Clone, Copy, PartialEq)]
pub enum Ends {
    /// `from`.
    One,
    /// `from` and `to`.
    Two,
    /// Those and `back`.
    Three,
}

/// How its value is read.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    Angle,
    /// A second-face reading is the same line of sight.
    ZenithAngle,
    /// Above zero.
    Distance,
    Length,
    /// Of its point, along this axis.
    Coordinate(Axis),
}

/// How the errors of setting up at its ends enter its uncertainty.
#[derive(Clone, Copy)]
pub enum SetUp {
    Unaffected,
    /// Centring, along the line.
    Along,
    /// Centring, across the line.
    Across,
    /// Centring, across both lines of an angle.
    AcrossBoth,
    /// The heights of instrument and target.
    Heights,
}

/// One thing for a point's plan position, and one for its height.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct PlanAndHeight<T> {
    pub plan: T,
    pub height: T,
}

impl<T: Copy> PlanAndHeight<T> {
    pub fn along(self, axis: Axis) -> T {
        match axis {
            Axis::X | Axis::Y => self.plan,
            Axis::Z => self.height,
        }
    }
}

const PLAN: PlanAndHeight<bool> = PlanAndHeight {
    plan: true,
    height: false,
};
const HEIGHT: PlanAndHeight<bool> = PlanAndHeight {
    plan: false,
    height: true,
};
const SPACE: PlanAndHeight<bool> = PlanAndHeight {
    plan: true,
    height: true,
};

pub struct Traits {
    pub ends: Ends,
    pub reading: Reading,
    /// What it says something about.
    pub involves: PlanAndHeight<bool>,
    pub set_up: SetUp,
    /// The field of `uncertainties` that it falls back on. Its own `u` is read in the same way.
    pub common_u: &'static Spec,
}

macro_rules! kinds {
    ($(
        $kind:ident $name:literal: $ends:ident, $reading:ident $(($axis:ident))?,
        $involves:ident, $set_up:ident, $common_u:ident;
    )+) => {
        choices! {
            pub enum Kind {
                $($kind = ($name, $name),)+
            }
        }

        impl Kind {
            pub fn traits(self) -> Traits {
                match self {
                    $(Self::$kind => Traits {
                        ends: Ends::$ends,
                        reading: Reading::$reading $((Axis::$axis))?,
                        involves: $involves,
                        set_up: SetUp::$set_up,
                        common_u: &UNCERTAINTY.$common_u,
                    },)+
                }
            }
        }
    };
}

kinds! {
    //                                    ends   reading        involves set-up      common u
    Direction        "direction":         Two,   Angle,         PLAN,    Across,     direction;
    Angle            "angle":             Three, Angle,         PLAN,    AcrossBoth, angle;
    Azimuth          "azimuth":           Two,   Angle,         PLAN,    Across,     azimuth;
    Distance         "distance":          Two,   Distance,      PLAN,    Along,      distance;
    SlopeDistance    "slope_distance":    Two,   Distance,      SPACE,   Along,      distance;
    Zenith           "zenith":            Two,   ZenithAngle,   SPACE,   Heights,    zenith;
    EastDifference   "east_difference":   Two,   Length,        PLAN,    Unaffected, vector;
    NorthDifference  "north_difference":  Two,   Length,        PLAN,    Unaffected, vector;
    HeightDifference "height_difference": Two,   Length,        HEIGHT,  Unaffected,
                                                                                 height_difference;
    East             "east":              One,   Coordinate(X), PLAN,    Unaffected, coordinate;
    North            "north":             One,   Coordinate(Y), PLAN,    Unaffected, coordinate;
    Height           "height":            One,   Coordinate(Z), HEIGHT,  Unaffected, coordinate;
}

impl Kind {
    /// The kind that observes a point's own coordinate along `axis`.
    pub fn coordinate(axis: Axis) -> Self {
        match axis {
            Axis::X => Self::East,
            Axis::Y => Self::North,
            Axis::Z => Self::Height,
        }
    }

    pub fn is_angle(self) -> bool {
        match self.traits().reading {
            Reading::Angle | Reading::ZenithAngle => true,
            Reading::Distance | Reading::Length | Reading::Coordinate(_) => false,
        }
    }

    /// "slope distance".
    pub fn words(self) -> String {
        self.name().replace('_', " ")
    }
}

/// Whether the kind that a study calls `name` is an angle.
pub fn is_angle(name: &str) -> bool {
    Kind::named(name).is_some_and(Kind::is_angle)
}
