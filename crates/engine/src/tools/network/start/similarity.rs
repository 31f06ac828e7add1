//! The shift, turn and scaling that carries a local frame onto the network's (Helmert's, in the
//! plane).

use super::loci::Place;

/// A point that both frames have.
pub struct Common {
    pub local: Place,
    pub known: Place,
}

pub struct Similarity {
    local_centre: Place,
    known_centre: Place,
    is_mirrored: bool,
    /// The cosine and the sine of the turn, both times the scale.
    turn: Place,
}

impl Similarity {
    /// The best fit to the `common` points. If there are too few to give a turn, it is by
    /// `default_turn`.
    pub fn fit(common: &[Common], is_mirrored: bool, default_turn: f64) -> Self {
        let count = common.len() as f64;
        let mut similarity = Self {
            local_centre: common.iter().map(|point| point.local / count).sum(),
            known_centre: common.iter().map(|point| point.known / count).sum(),
            is_mirrored,
            turn: Place::new(default_turn.cos(), default_turn.sin()),
        };

        let spread: f64 = common
            .iter()
            .map(|point| similarity.arm(point.local).norm_squared())
            .sum();
        if spread > 0.0 {
            similarity.turn = Place::zeros();
            for point in common {
                let local = similarity.arm(point.local);
                let known = point.known - similarity.known_centre;
                similarity.turn += Place::new(local.dot(&known), local.perp(&known)) / spread;
            }
        }
        similarity
    }

    pub fn apply(&self, local: Place) -> Place {
        let arm = self.arm(local);
        let turn = self.turn;
        self.known_centre
            + Place::new(
                turn.x * arm.x - turn.y * arm.y,
                turn.y * arm.x + turn.x * arm.y,
            )
    }

    pub fn misfit(&self, common: &[Common]) -> f64 {
        common
            .iter()
            .map(|point| (self.apply(point.local) - point.known).norm())
            .sum()
    }

    fn arm(&self, local: Place) -> Place {
        let arm = local - self.local_centre;
        if self.is_mirrored {
            Place::new(-arm.x, arm.y)
        } else {
            arm
        }
    }
}
