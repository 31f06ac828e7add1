//! The mathematics and formats of Sigmafix. It knows nothing of the browser.
//!
//! Data flows one way: text → study → model → result → report. Each layer uses only those before
//! it:
//!
//! 1. [`diagnostic`], [`linear`], [`quantity`], [`expression`], [`air`]
//! 2. [`uncertainty`], then [`adjustment`]
//! 3. [`study`], [`plot`], [`report`]: what the tools share
//! 4. [`tools`]: for each, its fields, its model, its result and its report
//! 5. [`import`], [`session`]
//!
//! Start at [`session::Session`], which takes a study to its result, or at [`import::Request`],
//! which makes a study from files.

pub mod adjustment;
pub mod air;
pub mod diagnostic;
pub mod expression;
pub mod import;
pub mod linear;
pub mod plot;
pub mod quantity;
pub mod report;
pub mod session;
pub mod study;
pub mod tools;
pub mod uncertainty;

pub const VERSION: &str = env!("CARGO_PKG_VERSION");
