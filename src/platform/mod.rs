//! What the browser provides. It knows nothing of the page.

pub mod browser;
pub mod channel;
pub mod route;
pub mod storage;
