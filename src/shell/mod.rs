//! What surrounds the tools: header, routes, theme and notices.

mod embed;
mod frame;
mod header;
mod home;
mod importing;
mod library;
mod opening;
mod share;
mod theme;
mod tool_page;
mod toolbar;

pub use frame::app;
