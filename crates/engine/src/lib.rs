//! The mathematics and formats of Sigmafix. It knows nothing of the browser.
//!
//! Data flows one way: text → study → model → result → report. Each layer uses only those before it:
//!
//! 1. [`quantity`], [`expression`], [`linear`]
//! 2. [`uncertainty`], and beside it [`adjustment`] and [`air`]
//! 3. [`study`], [`plot`], [`report`]: what the tools share
//! 4. [`tools`]: for each, a model with its study and its report
//! 5. [`import`], [`session`]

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
