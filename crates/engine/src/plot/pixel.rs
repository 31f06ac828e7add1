//! Places and sizes in the picture. Pixels here are CSS pixels; the painter scales them for the
//! screen.

pub const FONT_SIZE: f64 = 12.0;

/// The width of an average character, as a share of the font's size.
const CHARACTER_WIDTH: f64 = 0.58;

/// Estimated, since the same layout must serve an SVG with no fonts at hand.
pub fn text_width(text: &str) -> f64 {
    CHARACTER_WIDTH * FONT_SIZE * text.chars().count() as f64
}

/// A place in the picture, to the right of and down from its top left corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pixel {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rectangle {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Pixel {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub fn moved(self, right: f64, down: f64) -> Self {
        Self::new(self.x + right, self.y + down)
    }

    pub fn distance_to(self, other: Self) -> f64 {
        (self.x - other.x).hypot(self.y - other.y)
    }

    pub fn halfway_to(self, other: Self) -> Self {
        Self::new((self.x + other.x) / 2.0, (self.y + other.y) / 2.0)
    }
}

impl Rectangle {
    pub fn between(top_left: Pixel, bottom_right: Pixel) -> Self {
        Self {
            left: top_left.x,
            top: top_left.y,
            right: bottom_right.x,
            bottom: bottom_right.y,
        }
    }

    /// The whole of a picture of this size.
    pub fn filling(size: Size) -> Self {
        Self::between(Pixel::new(0.0, 0.0), Pixel::new(size.width, size.height))
    }

    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(&self) -> Pixel {
        Pixel::new(self.left, self.top).halfway_to(Pixel::new(self.right, self.bottom))
    }

    /// Clockwise from the top left.
    pub fn corners(&self) -> [Pixel; 4] {
        [
            Pixel::new(self.left, self.top),
            Pixel::new(self.right, self.top),
            Pixel::new(self.right, self.bottom),
            Pixel::new(self.left, self.bottom),
        ]
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self {
            left: self.left * factor,
            top: self.top * factor,
            right: self.right * factor,
            bottom: self.bottom * factor,
        }
    }

    pub fn contains(&self, pixel: Pixel) -> bool {
        (self.left..=self.right).contains(&pixel.x) && (self.top..=self.bottom).contains(&pixel.y)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }
}
