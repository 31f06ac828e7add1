//! Colours. The inks are told apart with every common colour blindness, and so is the viridis scale.

use super::ColourBar;
use serde::{Deserialize, Serialize};

pub type Rgb = (u8, u8, u8);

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
        let (light, dark): (u32, u32) = match ink {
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
        let [_, red, green, blue] = if self == Self::Light { light } else { dark }.to_be_bytes();
        (red, green, blue)
    }
}

const VIRIDIS: [u32; 9] = [
    0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725,
];

pub fn viridis(share: f64) -> Rgb {
    let position = share.clamp(0.0, 1.0) * 7.999;
    let [from, to] = [0, 1].map(|next| VIRIDIS[position as usize + next].to_be_bytes());
    let mix = |channel: usize| {
        (f64::from(from[channel])
            + position.fract() * (f64::from(to[channel]) - f64::from(from[channel]))) as u8
    };
    (mix(1), mix(2), mix(3))
}

impl ColourBar {
    /// Where `value` lies along the bar, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        match self.logarithmic {
            _ if self.high <= self.low => 0.5,
            true => (value.max(self.low) / self.low).ln() / (self.high / self.low).ln(),
            false => (value - self.low) / (self.high - self.low),
        }
    }

    /// A bar that spans `values`; logarithmic if they are positive and differ more than twentyfold.
    pub fn spanning(label: impl Into<String>, values: &[f32]) -> Self {
        let (low, high) = super::extent(values.iter().map(|&value| f64::from(value)));
        let (low, high) = if low <= high { (low, high) } else { (0.0, 1.0) };
        Self {
            label: label.into(),
            low,
            high,
            logarithmic: low > 0.0 && high > 20.0 * low,
        }
    }

    pub fn ticks(&self) -> Vec<f64> {
        if self.high <= self.low {
            return vec![self.low];
        }
        if !self.logarithmic || self.high < 4.0 * self.low {
            return super::frame::ticks(self.low, self.high, 5.0).0;
        }
        let multiples: &[f64] = if self.high > 300.0 * self.low {
            &[1.0]
        } else {
            &[1.0, 2.0, 5.0]
        };
        let powers = self.low.log10().floor() as i32..=self.high.log10().ceil() as i32;
        let all = powers.flat_map(|power| {
            multiples
                .iter()
                .map(move |multiple| multiple * 10f64.powi(power))
        });
        all.filter(|tick| (self.low..=self.high).contains(tick))
            .collect()
    }
}
