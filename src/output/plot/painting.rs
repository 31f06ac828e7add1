//! Keeps the canvas drawn, and saves the picture as a file.

use super::canvas::Canvas;
use super::state::Plot;
use crate::platform::browser;
use leptos::prelude::*;
use sigmafix_engine::plot::{Frame, Size, draw, to_svg};
use sigmafix_engine::report::View;
use web_sys::HtmlCanvasElement;

/// A plot that is out of sight waits until things have been quiet for so many milliseconds.
const QUIET: u64 = 200;

/// The canvas's pixels for each CSS pixel. Plotters draws on whole pixels, so even a coarse screen
/// gets twice as many, for smooth curves, except while the picture moves.
const LEAST_SCALE_AT_REST: f64 = 2.0;
const LEAST_SCALE_IN_MOTION: f64 = 1.0;
const MOST_SCALE: f64 = 3.0;

impl Plot {
    /// Draws again whenever the figure, the camera, the canvas's size or the theme changes.
    pub fn keep_drawn(self) {
        Effect::new(move || {
            if let Some(element) = self.element.get() {
                browser::observe_size(&element.clone(), move || {
                    self.size.try_set(Size {
                        width: element.client_width().into(),
                        height: element.client_height().into(),
                    });
                });
            }
        });

        Effect::new(move || {
            self.block.track();
            self.camera.track();
            self.size.track();
            self.workspace.app.theme.track();
            self.schedule();
        });
    }

    /// Each plot draws in a task of its own.
    fn schedule(self) {
        let is_urgent = self.is_moving() || self.is_in_sight();
        let delay = if is_urgent { 0 } else { QUIET };

        let request = self.requests.get_value() + 1;
        self.requests.set_value(request);
        browser::after(delay, move || {
            if self.requests.try_get_value() == Some(request) {
                self.paint();
            }
        });
    }

    fn is_in_sight(self) -> bool {
        let Some(element) = self.element.get_untracked() else {
            return false;
        };
        let place = element.get_bounding_client_rect();
        place.bottom() > 0.0 && place.top() < window_height().unwrap_or(f64::INFINITY)
    }

    fn paint(self) {
        let size = self.size.get_untracked();
        let Some(element) = self.element.get_untracked() else {
            return;
        };
        if size.width < 1.0 {
            return;
        }

        let scale = self.scale();
        set_resolution(&element, size, scale);

        self.with_figure(|figure| {
            let frame = Frame::new(figure, &self.camera.get_untracked(), size);
            if let Some(mut canvas) = Canvas::new(&element) {
                let theme = self.workspace.app.theme.get_untracked();
                draw(&mut canvas, figure, &frame, theme, scale);
            }

            if figure.follows_view {
                let bounds = View::bounds_value(frame.bounds);
                self.workspace.solver.choose(&figure.id, bounds);
            }
            self.frame.set_value(Some(frame));
        });
    }

    fn scale(self) -> f64 {
        let least = if self.is_moving() {
            LEAST_SCALE_IN_MOTION
        } else {
            LEAST_SCALE_AT_REST
        };
        window().device_pixel_ratio().clamp(least, MOST_SCALE)
    }

    pub fn save_svg(self) {
        let Size { width, height } = self.size.get_untracked();
        self.with_figure(|figure| {
            let svg = to_svg(figure, &self.camera.get_untracked(), (width, height));
            browser::download(&browser::file_name(&figure.title, "svg"), &svg);
        });
    }

    pub fn save_png(self) {
        self.paint();

        if let Some(element) = self.element.get_untracked()
            && let Ok(url) = element.to_data_url()
        {
            self.with_figure(|figure| {
                browser::download_url(&browser::file_name(&figure.title, "png"), &url);
            });
        }
    }
}

fn window_height() -> Option<f64> {
    window().inner_height().ok()?.as_f64()
}

fn set_resolution(element: &HtmlCanvasElement, size: Size, scale: f64) {
    let width = (size.width * scale) as u32;
    let height = (size.height * scale) as u32;
    if element.width() != width || element.height() != height {
        element.set_width(width);
        element.set_height(height);
    }
}
