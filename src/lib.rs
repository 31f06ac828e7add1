//! The Sigmafix page. It edits a study, has workers solve it, and shows the report that they send back.

mod browser;
pub mod channel;
mod form;
mod output;
pub mod shell;
mod storage;
mod tool_worker;
mod tools;
mod workspace;
