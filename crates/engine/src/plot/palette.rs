//! Colours. The inks are told apart with every common colour blindness, and so is the viridis
//! scale.

use serde::{Deserialize, Serialize};

/// Evenly spaced colours of the viridis scale, from its low end.
const VIRIDIS: [u32; 9] = [
    0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725,
];
/// Just short of the last of them, so that every position has a next colour to blend with.
const VIRIDIS_END: f64 = 7.999;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rgb {
    pub red: u8,
    pub green: u8,
    pub blue: u8,
}

impl Rgb {
    fn from_hex(hex: u32) -> Self {
        let [_, red, green, blue] = hex.to_be_bytes();
        Self { red, green, blue }
    }
}

/// A colour by its role. The theme says how it looks.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ink {
    Text,
    Muted,
    Grid,
    Paper,
    Accent,
    Second,
    Third,
    Alert,
    /// For lines over a coloured field, in either theme.
    White,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Theme {
    Light,
    Dark,
}

impl Theme {
    pub fn colour(self, ink: Ink) -> Rgb {
        let (light, dark) = match ink {
            Ink::Text => (0x1a2029, 0xe6eaf0),
            Ink::Muted => (0x5b6573, 0x9ba6b5),
            Ink::Grid => (0xe4e7ec, 0x2b333f),
            Ink::Paper => (0xffffff, 0x181d25),
            Ink::Accent => (0x0b63b6, 0x6cb4f7),
            Ink::Second => (0xc27400, 0xf0ad3d),
            Ink::Third => (0x00866a, 0x3fcfa8),
            Ink::Alert => (0xc2255c, 0xff7fa8),
            Ink::White => (0xffffff, 0xffffff),
        };
        Rgb::from_hex(match self {
            Self::Light => light,
            Self::Dark => dark,
        })
    }
}

/// The colour at `share` of the way along the scale, from 0 to 1.
pub fn viridis(share: f64) -> Rgb {
    let position = share.clamp(0.0, 1.0) * VIRIDIS_END;
    let from = Rgb::from_hex(VIRIDIS[position as usize]);
    let to = Rgb::from_hex(VIRIDIS[position as usize + 1]);

    let blend = position.fract();
    Rgb {
        red: mix(from.red, to.red, blend),
        green: mix(from.green, to.green, blend),
        blue: mix(from.blue, to.blue, blend),
    }
}

fn mix(from: u8, to: u8, share: f64) -> u8 {
    (f64::from(from) + share * (f64::from(to) - f64::from(from))) as u8
}
