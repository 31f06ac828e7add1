//! What the pointer does: it reads out, clicks, and drags a marker or the view.

use super::navigation::Motion;
use super::state::{Gesture, Grabbed, Plot, pixel_of};
use leptos::prelude::*;
use sigmafix_engine::plot::{Figure, Marker, Pixel};
use sigmafix_engine::study::edit::Edit;
use web_sys::PointerEvent;

/// A press that strays no more than so many pixels is still a click.
const CLICK_TOLERANCE: f64 = 3.0;

impl Plot {
    pub fn press(self, event: &PointerEvent) {
        let pixel = pixel_of(event);
        let gesture = Gesture {
            last: pixel,
            moved: false,
            grabbed: self.grab(pixel),
        };
        self.gesture.set_value(Some(gesture));

        let _ = event_target::<web_sys::Element>(event).set_pointer_capture(event.pointer_id());
    }

    /// Takes hold of the marker at `pixel`, if there is one that can be dragged.
    fn grab(self, pixel: Pixel) -> Option<Grabbed> {
        let frame = self.frame.get_value()?;
        let handle = self
            .with_figure(|figure| figure.marker_near(&frame, pixel)?.handle.clone())
            .flatten()?;
        let camera = self.camera.get_untracked();

        // The view must hold still under the pointer.
        self.camera
            .update_untracked(|camera| camera.bounds = Some(frame.bounds));
        Some(Grabbed { handle, camera })
    }

    pub fn follow_pointer(self, event: &PointerEvent) {
        let pixel = pixel_of(event);
        if !self.is_moving() {
            self.hover(pixel);
        }

        if let Some(gesture) = self.gesture.get_value()
            && (gesture.moved || pixel.distance_to(gesture.last) > CLICK_TOLERANCE)
        {
            self.drag(gesture, pixel, Motion::for_shift_key(event.shift_key()));
        }
    }

    fn hover(self, pixel: Pixel) {
        self.with_drawn(|figure, frame| {
            let marker = figure.marker_near(frame, pixel);
            self.readout.set(figure.readout(frame, pixel));
            self.cursor.set(cursor_over(figure, marker));
        });
    }

    fn drag(self, gesture: Gesture, to: Pixel, motion: Motion) {
        if !gesture.moved {
            self.start_drag(&gesture);
        }

        match &gesture.grabbed {
            Some(grabbed) => self.move_handle(&grabbed.handle, to),
            None => self.drag_view(gesture.last, to, motion),
        }
        self.gesture.set_value(Some(Gesture {
            last: to,
            moved: true,
            ..gesture
        }));
    }

    fn start_drag(self, gesture: &Gesture) {
        self.readout.set(String::new());
        if gesture.grabbed.is_some() {
            let id = self.with_figure(|figure| figure.id.clone());
            self.workspace.solver.dragged.set(id);
        }
    }

    fn move_handle(self, handle: &str, pixel: Pixel) {
        if let Some(frame) = self.frame.get_value() {
            self.workspace.solver.edit(Edit::Move {
                handle: handle.into(),
                to: frame.place(pixel),
                grain: frame.grain(),
            });
        }
    }

    pub fn release(self, event: &PointerEvent) {
        let was_click = self.gesture.read_value().is_some() && !self.is_moving();
        self.end_gesture();
        if was_click {
            self.click(pixel_of(event));
        }
    }

    /// Lets go of the marker or the view, with no click.
    pub fn end_gesture(self) {
        let Some(gesture) = self.gesture.write_value().take() else {
            return;
        };

        let mut camera = self.camera.get_untracked();
        if let Some(grabbed) = gesture.grabbed {
            camera = grabbed.camera;
            self.workspace.solver.dragged.set(None);
            if gesture.moved && !self.workspace.document.has_locks() {
                self.workspace
                    .app
                    .tell("The inputs have moved with it. Undo takes that back.");
            }
        }

        // Also draws it again at full sharpness.
        self.camera.set(camera);
    }

    /// Selects the marker at `pixel`, or else picks that place, as far as the figure offers either.
    fn click(self, pixel: Pixel) {
        self.with_drawn(|figure, frame| {
            if let Some(key) = &figure.select
                && let Some(marker) = figure.marker_near(frame, pixel)
            {
                self.workspace.solver.choose(key, marker.label.clone());
            } else if let Some(handle) = &figure.pick
                && frame.area.contains(pixel)
            {
                self.move_handle(handle, pixel);
            }
        });
    }

    /// For a plot that leaves the page in the middle of a gesture.
    pub fn abandon_gesture(self) {
        if self.gesture.try_with_value(Option::is_some) == Some(true) {
            self.workspace.solver.dragged.try_set(None);
        }
    }
}

fn cursor_over(figure: &Figure, marker: Option<&Marker>) -> &'static str {
    let can_drag = marker.is_some_and(|marker| marker.handle.is_some());
    let can_select = marker.is_some() && figure.select.is_some();

    if can_drag {
        "drag"
    } else if can_select || figure.pick.is_some() {
        "pick"
    } else {
        ""
    }
}
