//! The worker that solves studies and runs Monte Carlo.

use sigmafix_engine::session::protocol::Server;
use std::cell::RefCell;
use wasm_bindgen::prelude::*;

thread_local!(static SERVER: RefCell<Server> = RefCell::default());

#[wasm_bindgen]
pub fn serve(message: JsValue) -> JsValue {
    SERVER.with_borrow_mut(|server| {
        sigmafix_web::channel::answer(message, |request, attachment| server.handle(request, attachment))
    })
}

fn main() {}
