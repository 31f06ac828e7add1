//! Moves the view: pans, rotates and zooms it, also by the wheel and the keys.

use super::state::{Plot, pixel_of};
use leptos::prelude::*;
use sigmafix_engine::plot::{Camera, Pixel, Projection};
use web_sys::{KeyboardEvent, WheelEvent};

/// One step of zooming in leaves this share of the view's width.
const ZOOM_STEP: f64 = 0.7;
/// Scrolling by so much makes the view e times as wide. One event counts for at most `MOST_SCROLL`.
const SCROLL_PER_E_FOLD: f64 = 400.0;
const MOST_SCROLL: f64 = 100.0;

const PIXELS_PER_RADIAN: f64 = 120.0;
/// Just short of looking straight down or up, in radians.
const STEEPEST_PITCH: f64 = 1.57;

/// An arrow key acts as a drag of so many pixels. Any place would do for its start.
const ARROW_STEP: f64 = 24.0;
const ARROW_START: Pixel = Pixel::new(100.0, 100.0);

/// What a drag does to a scene in space. A flat figure always slides.
#[derive(Clone, Copy, PartialEq)]
pub enum Motion {
    Rotate,
    Slide,
}

impl Motion {
    pub fn for_shift_key(is_held: bool) -> Self {
        if is_held { Self::Slide } else { Self::Rotate }
    }
}

impl Plot {
    pub fn drag_view(self, from: Pixel, to: Pixel, motion: Motion) {
        let mut camera = self.camera.get_untracked();
        self.with_drawn(|figure, frame| {
            if figure.projection == Projection::Space && motion == Motion::Rotate {
                rotate(&mut camera, from, to);
            } else {
                let mut frame = frame.clone();
                frame.bounds = frame.panned(from, to);
                camera.bounds = Some(frame.bounds);
                self.frame.set_value(Some(frame));
            }
        });
        self.camera.set(camera);
    }

    pub fn zoom_in(self) {
        self.zoom(None, ZOOM_STEP);
    }

    pub fn zoom_out(self) {
        self.zoom(None, 1.0 / ZOOM_STEP);
    }

    pub fn fit(self) {
        self.camera.set(Camera::default());
    }

    /// Makes the view `factor` times as wide, about a pixel or else about its centre.
    fn zoom(self, about: Option<Pixel>, factor: f64) {
        let Some(mut frame) = self.frame.get_value() else {
            return;
        };

        frame.bounds = frame.zoomed(about.unwrap_or(frame.area.centre()), factor);
        self.camera
            .update(|camera| camera.bounds = Some(frame.bounds));
        self.frame.set_value(Some(frame));
    }

    /// The wheel scrolls the page as usual until the plot has been clicked, or Ctrl is held (as a
    /// pinch does).
    pub fn wheel(self, event: &WheelEvent) {
        let has_focus = document().active_element() == Some(event_target(event));
        if !(has_focus || event.ctrl_key()) {
            return;
        }
        event.prevent_default();

        let scroll = event.delta_y().clamp(-MOST_SCROLL, MOST_SCROLL);
        self.zoom(Some(pixel_of(event)), (scroll / SCROLL_PER_E_FOLD).exp());
    }

    pub fn key(self, event: &KeyboardEvent) {
        if event.ctrl_key() || event.meta_key() || event.alt_key() {
            return;
        }

        // The view goes the way of the arrow, so the picture is dragged the other way.
        let motion = Motion::for_shift_key(event.shift_key());
        match event.key().as_str() {
            "ArrowLeft" => self.nudge(ARROW_STEP, 0.0, motion),
            "ArrowRight" => self.nudge(-ARROW_STEP, 0.0, motion),
            "ArrowUp" => self.nudge(0.0, ARROW_STEP, motion),
            "ArrowDown" => self.nudge(0.0, -ARROW_STEP, motion),
            "+" | "=" => self.zoom_in(),
            "-" => self.zoom_out(),
            "0" => self.fit(),
            _ => return,
        }
        event.prevent_default();
    }

    fn nudge(self, right: f64, down: f64, motion: Motion) {
        self.drag_view(ARROW_START, ARROW_START.moved(right, down), motion);
    }
}

fn rotate(camera: &mut Camera, from: Pixel, to: Pixel) {
    camera.yaw += (to.x - from.x) / PIXELS_PER_RADIAN;
    camera.pitch += (to.y - from.y) / PIXELS_PER_RADIAN;
    camera.pitch = camera.pitch.clamp(-STEEPEST_PITCH, STEEPEST_PITCH);
}
