//! The worker that solves studies and runs Monte Carlo. Each tool has its own program, so that a
//! first result waits only for the code of that tool. `scripts/write-workers.mjs` writes their
//! sources into `src/bin`.

use crate::platform::channel;
use sigmafix_engine::session::protocol::Server;
use sigmafix_engine::tools::Definition;
use std::cell::RefCell;
use wasm_bindgen::JsValue;

thread_local! {
    static SERVER: RefCell<Option<Server>> = const { RefCell::new(None) };
}

/// Answers one message from the page.
pub fn serve(tool: Definition, message: JsValue) -> JsValue {
    SERVER.with_borrow_mut(|server| {
        let server = server.get_or_insert_with(|| Server::new(tool));
        channel::answer(message, |request, attachment| {
            server.handle(request, attachment)
        })
    })
}

/// Makes the binary in which it stands the worker of the named [`sigmafix_engine::tools::Tool`].
#[macro_export]
macro_rules! tool_worker {
    ($tool:ident) => {
        use sigmafix_engine::tools::Tool;
        use wasm_bindgen::prelude::*;

        #[wasm_bindgen]
        pub fn serve(message: JsValue) -> JsValue {
            // As a constant, it brings in the code of no other tool.
            $crate::tool_worker::serve(const { Tool::$tool.definition() }, message)
        }

        fn main() {}
    };
}
