//! The embedded view and its messages to and from the host page (docs/sharing.md).

mod heading;
mod host;
mod messages;

pub use heading::heading;
pub use host::connect;
