//! The worker that solves studies and runs Monte Carlo. Each tool has its own program, in `src/bin`, so that a first
//! result waits only for the code of that tool.

/// Makes the binary in which it stands the worker of the named [`sigmafix_engine::tools::Tool`].
#[macro_export]
macro_rules! tool_worker {
    ($tool:ident) => {
        use sigmafix_engine::{session::protocol::Server, tools::Tool};
        use std::cell::RefCell;
        use wasm_bindgen::prelude::*;

        thread_local!(static SERVER: RefCell<Server> = RefCell::new(Server::new(const { Tool::$tool.definition() })));

        #[wasm_bindgen]
        pub fn serve(message: JsValue) -> JsValue {
            SERVER.with_borrow_mut(|server| {
                $crate::platform::channel::answer(message, |request, attachment| server.handle(request, attachment))
            })
        }

        fn main() {}
    };
}
