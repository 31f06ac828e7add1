//! The worker that reads files. It is a program of its own, so that workbooks and code pages are
//! downloaded only when they are needed.

use sigmafix_engine::import::Request;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn serve(message: JsValue) -> JsValue {
    sigmafix_web::platform::channel::answer(message, |request: Request, _| request.run())
}

fn main() {}
