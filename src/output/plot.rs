//! The one plot frame: a canvas that pans, zooms, rotates, reads out, and lets markers be dragged.

use super::canvas::Canvas;
use crate::platform::browser;
use crate::workspace::Workspace;
use leptos::prelude::*;
use sigmafix_engine::plot::{Camera, Figure, Frame, Projection, draw, to_svg};
use sigmafix_engine::report::Block;
use sigmafix_engine::study::edit::Edit;
use web_sys::{KeyboardEvent, MouseEvent, PointerEvent, WheelEvent};

type Pixel = (f64, f64);

#[derive(Clone)]
struct Gesture {
    last: Pixel,
    moved: bool,
    /// The marker being dragged, and the camera to return to afterwards.
    handle: Option<(String, Camera)>,
}

#[derive(Clone, Copy)]
struct Plot {
    workspace: Workspace,
    block: Memo<Block>,
    element: NodeRef<leptos::html::Canvas>,
    camera: RwSignal<Camera>,
    size: RwSignal<Pixel>,
    readout: RwSignal<String>,
    cursor: RwSignal<&'static str>,
    /// As last drawn, which is what the pointer points at.
    frame: StoredValue<Option<Frame>>,
    gesture: StoredValue<Option<Gesture>>,
    /// Counts requests to draw; only the last one is met.
    requests: StoredValue<u32>,
}

pub fn view(workspace: Workspace, block: Memo<Block>) -> AnyView {
    let plot = Plot {
        workspace,
        block,
        element: NodeRef::new(),
        camera: RwSignal::default(),
        size: RwSignal::default(),
        readout: RwSignal::default(),
        cursor: RwSignal::new(""),
        frame: StoredValue::new(None),
        gesture: StoredValue::new(None),
        requests: StoredValue::new(0),
    };
    Effect::new(move || {
        if let Some(element) = plot.element.get() {
            let measured = element.clone();
            browser::observe_size(&element, move || {
                plot.size.try_set((
                    measured.client_width().into(),
                    measured.client_height().into(),
                ));
            });
        }
    });
    Effect::new(move || {
        block.track();
        plot.camera.track();
        plot.size.track();
        workspace.app.theme.track();
        plot.schedule();
    });
    on_cleanup(move || {
        if plot.gesture.try_with_value(Option::is_some) == Some(true) {
            workspace.solver.dragged.try_set(None);
        }
    });
    let words = move |read: fn(&Figure) -> String| {
        Memo::new(move |_| {
            block.with(|block| {
                if let Block::Figure(figure) = block {
                    read(figure)
                } else {
                    String::new()
                }
            })
        })
    };
    let (title, caption) = (
        words(|figure| figure.title.clone()),
        words(caption_with_hints),
    );
    let class = words(|figure| {
        format!(
            "{} {}",
            if figure.small { "small" } else { "" },
            if figure.projection == Projection::Chart {
                "chart"
            } else {
                "scene"
            }
        )
    });
    let button = move |label: &'static str, name: &'static str, action: fn(Plot)| {
        view! { <button class="quiet" title=name aria-label=move || format!("{name}: {}", title.get()) on:click=move |_| action(plot)>{label}</button> }
    };
    view! {
        <figure class=class data-figure=words(|figure| figure.id.clone())>
            <div class="figure-bar">
                <h3>{title}</h3>
                {button("+", "Zoom in", |plot| plot.zoom(None, 0.7))}
                {button("−", "Zoom out", |plot| plot.zoom(None, 1.0 / 0.7))}
                {button("Fit", "Fit the view", |plot| plot.camera.set(Camera::default()))}
                {button("SVG", "Save as SVG", Plot::save_svg)}
                {button("PNG", "Save as PNG", Plot::save_png)}
            </div>
            <div class="figure-frame">
                <canvas node_ref=plot.element tabindex="0" role="img" data-cursor=plot.cursor
                    aria-label=move || format!("{}. {} Arrow keys move the view; plus and minus zoom.", title.get(), caption.get())
                    on:pointerdown=move |event| plot.press(&event)
                    on:pointermove=move |event| plot.track_pointer(&event)
                    on:pointerup=move |event| plot.release(Some(&event))
                    on:pointercancel=move |_| plot.release(None)
                    on:pointerleave=move |_| plot.readout.set(String::new())
                    on:wheel=move |event| plot.wheel(&event)
                    on:keydown=move |event| plot.key(&event)></canvas>
                <span class="readout" aria-hidden="true">{plot.readout}</span>
            </div>
            <figcaption>{caption}</figcaption>
        </figure>
    }
    .into_any()
}

fn caption_with_hints(figure: &Figure) -> String {
    let rotation = if figure.projection == Projection::Space {
        "Drag to rotate."
    } else {
        ""
    };
    [&figure.caption, rotation, &figure.hint].join(" ")
}

impl Plot {
    fn with_figure<T>(self, read: impl FnOnce(&Figure) -> T) -> Option<T> {
        self.block.with_untracked(|block| {
            if let Block::Figure(figure) = block {
                Some(read(figure))
            } else {
                None
            }
        })
    }

    fn with_drawn<T>(self, read: impl FnOnce(&Figure, &Frame) -> T) -> Option<T> {
        let frame = self.frame.get_value()?;
        self.with_figure(|figure| read(figure, &frame))
    }

    fn is_moving(self) -> bool {
        self.gesture
            .read_value()
            .as_ref()
            .is_some_and(|gesture| gesture.moved)
    }

    /// Each plot draws in a task of its own, and one that is out of sight waits until things are quiet.
    fn schedule(self) {
        let in_sight = self.is_moving()
            || self.element.get_untracked().is_some_and(|element| {
                let (place, height) = (
                    element.get_bounding_client_rect(),
                    window()
                        .inner_height()
                        .ok()
                        .and_then(|height| height.as_f64()),
                );
                place.bottom() > 0.0 && place.top() < height.unwrap_or(f64::INFINITY)
            });
        let request = self.requests.get_value() + 1;
        self.requests.set_value(request);
        browser::after(if in_sight { 0 } else { 200 }, move || {
            if self.requests.try_get_value() == Some(request) {
                self.paint();
            }
        });
    }

    fn paint(self) {
        let (size, Some(element)) = (self.size.get_untracked(), self.element.get_untracked())
        else {
            return;
        };
        if size.0 < 1.0 {
            return;
        }
        // Plotters draws on whole pixels, so even a coarse screen gets twice as many, for smooth curves,
        // except while the picture moves.
        let scale = window()
            .device_pixel_ratio()
            .clamp(if self.is_moving() { 1.0 } else { 2.0 }, 3.0);
        let (width, height) = ((size.0 * scale) as u32, (size.1 * scale) as u32);
        if (element.width(), element.height()) != (width, height) {
            element.set_width(width);
            element.set_height(height);
        }
        self.with_figure(|figure| {
            let frame = Frame::new(figure, &self.camera.get_untracked(), size);
            if let Some(mut canvas) = Canvas::new(&element) {
                draw(
                    &mut canvas,
                    figure,
                    &frame,
                    self.workspace.app.theme.get_untracked(),
                    scale,
                );
            }
            if figure.follows_view {
                self.workspace.solver.choose(
                    &figure.id,
                    frame.bounds.map(|side| side.to_string()).join(","),
                );
            }
            self.frame.set_value(Some(frame));
        });
    }

    fn pixel(self, event: &MouseEvent) -> Pixel {
        let place = event_target::<web_sys::Element>(event).get_bounding_client_rect();
        (
            f64::from(event.client_x()) - place.left(),
            f64::from(event.client_y()) - place.top(),
        )
    }

    fn press(self, event: &PointerEvent) {
        let (pixel, camera) = (self.pixel(event), self.camera.get_untracked());
        let handle = self
            .with_drawn(|figure, frame| {
                Some((
                    figure.marker_near(frame, pixel)?.handle.clone()?,
                    frame.bounds,
                ))
            })
            .flatten();
        if let Some((_, bounds)) = handle {
            // The view must hold still under the pointer.
            self.camera
                .update_untracked(|camera| camera.bounds = Some(bounds));
        }
        self.gesture.set_value(Some(Gesture {
            last: pixel,
            moved: false,
            handle: handle.map(|(handle, _)| (handle, camera)),
        }));
        let _ = event_target::<web_sys::Element>(event).set_pointer_capture(event.pointer_id());
    }

    fn track_pointer(self, event: &PointerEvent) {
        let pixel = self.pixel(event);
        self.with_drawn(|figure, frame| {
            if self.is_moving() {
                return;
            }
            self.readout.set(figure.readout(frame, pixel));
            let marker = figure.marker_near(frame, pixel);
            let clickable = figure.pick.is_some() || (marker.is_some() && figure.select.is_some());
            self.cursor
                .set(if marker.is_some_and(|marker| marker.handle.is_some()) {
                    "drag"
                } else if clickable {
                    "pick"
                } else {
                    ""
                });
        });
        let Some(gesture) = self.gesture.get_value().filter(|gesture| {
            gesture.moved || (pixel.0 - gesture.last.0).hypot(pixel.1 - gesture.last.1) > 3.0
        }) else {
            return;
        };
        if !gesture.moved {
            self.readout.set(String::new());
        }
        match &gesture.handle {
            Some((handle, _)) => {
                if !gesture.moved {
                    self.workspace
                        .solver
                        .dragged
                        .set(self.with_figure(|figure| figure.id.clone()));
                }
                self.move_handle(handle, pixel);
            }
            None => self.shift(gesture.last, pixel, event.shift_key()),
        }
        self.gesture.set_value(Some(Gesture {
            last: pixel,
            moved: true,
            ..gesture
        }));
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

    /// A scene in space rotates, unless it is to `slide`.
    fn shift(self, from: Pixel, to: Pixel, slide: bool) {
        let mut camera = self.camera.get_untracked();
        self.with_drawn(|figure, frame| {
            if figure.projection == Projection::Space && !slide {
                camera.yaw += (to.0 - from.0) / 120.0;
                camera.pitch = (camera.pitch + (to.1 - from.1) / 120.0).clamp(-1.57, 1.57);
            } else {
                let mut frame = frame.clone();
                frame.bounds = frame.panned(from, to);
                camera.bounds = Some(frame.bounds);
                self.frame.set_value(Some(frame));
            }
        });
        self.camera.set(camera);
    }

    fn release(self, event: Option<&PointerEvent>) {
        let Some(gesture) = self.gesture.write_value().take() else {
            return;
        };
        if gesture.handle.is_some() {
            self.workspace.solver.dragged.set(None);
            if gesture.moved && !self.workspace.document.has_locks() {
                self.workspace
                    .app
                    .tell("The inputs have moved with it. Undo takes that back.");
            }
        }
        // Also draws it again at full sharpness.
        self.camera.set(
            gesture
                .handle
                .map_or(self.camera.get_untracked(), |(_, camera)| camera),
        );
        let Some(pixel) = event
            .filter(|_| !gesture.moved)
            .map(|event| self.pixel(event))
        else {
            return;
        };
        self.with_drawn(|figure, frame| {
            match (
                &figure.select,
                figure.marker_near(frame, pixel),
                &figure.pick,
            ) {
                (Some(key), Some(marker), _) => {
                    self.workspace.solver.choose(key, marker.label.clone())
                }
                (_, _, Some(handle)) if frame.contains(pixel) => self.move_handle(handle, pixel),
                _ => {}
            }
        });
    }

    fn zoom(self, about: Option<Pixel>, factor: f64) {
        if let Some(mut frame) = self.frame.get_value() {
            frame.bounds = frame.zoomed(
                about.unwrap_or((
                    (frame.area[0] + frame.area[2]) / 2.0,
                    (frame.area[1] + frame.area[3]) / 2.0,
                )),
                factor,
            );
            self.camera
                .update(|camera| camera.bounds = Some(frame.bounds));
            self.frame.set_value(Some(frame));
        }
    }

    /// The wheel scrolls the page as usual until the plot has been clicked, or Ctrl is held (as a pinch does).
    fn wheel(self, event: &WheelEvent) {
        if event.ctrl_key() || document().active_element() == Some(event_target(event)) {
            event.prevent_default();
            self.zoom(
                Some(self.pixel(event)),
                (event.delta_y().clamp(-100.0, 100.0) / 400.0).exp(),
            );
        }
    }

    fn key(self, event: &KeyboardEvent) {
        let step = |x: f64, y: f64| {
            self.shift(
                (100.0, 100.0),
                (100.0 + 24.0 * x, 100.0 + 24.0 * y),
                event.shift_key(),
            )
        };
        match event.key().as_str() {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            "ArrowLeft" => step(1.0, 0.0),
            "ArrowRight" => step(-1.0, 0.0),
            "ArrowUp" => step(0.0, 1.0),
            "ArrowDown" => step(0.0, -1.0),
            "+" | "=" => self.zoom(None, 0.7),
            "-" => self.zoom(None, 1.0 / 0.7),
            "0" => self.camera.set(Camera::default()),
            _ => return,
        }
        event.prevent_default();
    }

    fn save_svg(self) {
        self.with_figure(|figure| {
            browser::download(
                &browser::file_name(&figure.title, "svg"),
                &to_svg(
                    figure,
                    &self.camera.get_untracked(),
                    self.size.get_untracked(),
                ),
            )
        });
    }

    fn save_png(self) {
        self.paint();
        if let Some(url) = self
            .element
            .get_untracked()
            .and_then(|element| element.to_data_url().ok())
        {
            self.with_figure(|figure| {
                browser::download_url(&browser::file_name(&figure.title, "png"), &url)
            });
        }
    }
}
