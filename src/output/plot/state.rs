//! What a plot holds. The files beside this one add what it does.

use crate::workspace::Workspace;
use leptos::prelude::*;
use sigmafix_engine::plot::{Camera, Figure, Frame, Pixel, Size};
use sigmafix_engine::report::Block;
use web_sys::MouseEvent;

#[derive(Clone, Copy)]
pub struct Plot {
    pub workspace: Workspace,
    /// The block that holds its figure.
    pub block: Memo<Block>,
    pub element: NodeRef<leptos::html::Canvas>,
    pub camera: RwSignal<Camera>,
    pub size: RwSignal<Size>,
    /// What lies under the pointer, in words.
    pub readout: RwSignal<String>,
    /// The shape of the pointer, as the style sheet knows it.
    pub cursor: RwSignal<&'static str>,
    /// As last drawn, which is what the pointer points at.
    pub frame: StoredValue<Option<Frame>>,
    pub gesture: StoredValue<Option<Gesture>>,
    /// Counts requests to draw; only the last one is met.
    pub requests: StoredValue<u32>,
}

/// What the pointer has done since it was pressed.
#[derive(Clone)]
pub struct Gesture {
    pub last: Pixel,
    /// It has gone too far to be a click.
    pub moved: bool,
    /// `None` if it moves the view.
    pub grabbed: Option<Grabbed>,
}

/// The marker being dragged.
#[derive(Clone)]
pub struct Grabbed {
    pub handle: String,
    /// The camera to return to afterwards.
    pub camera: Camera,
}

impl Plot {
    pub fn new(workspace: Workspace, block: Memo<Block>) -> Self {
        Self {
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
        }
    }

    /// Reads the figure, untracked.
    pub fn with_figure<T>(self, read: impl FnOnce(&Figure) -> T) -> Option<T> {
        self.block.read_untracked().as_figure().map(read)
    }

    /// Reads the figure and its frame, untracked; `None` until it has been drawn.
    pub fn with_drawn<T>(self, read: impl FnOnce(&Figure, &Frame) -> T) -> Option<T> {
        let frame = self.frame.get_value()?;
        self.with_figure(|figure| read(figure, &frame))
    }

    /// Whether the view or a marker is being dragged.
    pub fn is_moving(self) -> bool {
        let gesture = self.gesture.read_value();
        gesture.as_ref().is_some_and(|gesture| gesture.moved)
    }
}

/// Where the pointer is within the canvas that got the event.
pub fn pixel_of(event: &MouseEvent) -> Pixel {
    let canvas = event_target::<web_sys::Element>(event).get_bounding_client_rect();
    Pixel {
        x: f64::from(event.client_x()) - canvas.left(),
        y: f64::from(event.client_y()) - canvas.top(),
    }
}
