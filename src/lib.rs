//! The Sigmafix page. It edits a study, has workers solve it, and shows the report that they send
//! back.
//!
//! Each layer uses only those before it:
//!
//! 1. `platform` and `widgets`: the browser's services, and plain pieces of HTML
//! 2. `app`: what outlives a change of page
//! 3. `workspace`: one open study, and the workers that solve it
//! 4. `form` and `output`: its inputs and its report
//! 5. `tools`: each tool's form and examples
//! 6. `shell`: the pages, and what surrounds them

mod app;
mod form;
mod output;
pub mod platform;
pub mod shell;
pub mod tool_worker;
mod tools;
mod widgets;
mod workspace;
