//! Both ends of the line to a worker. `web/host.js` starts workers and notices when they die.

use js_sys::{Promise, Uint8Array};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use sigmafix_engine::diagnostic::{Code, Error, Result};
use sigmafix_engine::session::protocol::{decode, encode};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    pub type Channel;

    /// Starts the worker built from the binary called `name`.
    #[wasm_bindgen(js_namespace = sigmafixHost, js_name = spawn)]
    pub fn spawn_worker(name: &str) -> Channel;

    #[wasm_bindgen(method)]
    fn send(this: &Channel, message: JsValue) -> Promise;

    /// Ends the worker at once. Calls that are waiting fail as [`Failure::Died`].
    #[wasm_bindgen(method)]
    pub fn kill(this: &Channel);

    /// Alive, with no call waiting.
    #[wasm_bindgen(method)]
    pub fn idle(this: &Channel) -> bool;
}

#[derive(Serialize, Deserialize)]
struct Envelope {
    #[serde(with = "serde_wasm_bindgen::preserve")]
    body: Uint8Array,
    /// Bulk bytes that the page passes on without reading.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    attachment: Uint8Array,
}

impl Envelope {
    fn seal(body: &impl Serialize, attachment: Uint8Array) -> JsValue {
        serde_wasm_bindgen::to_value(&Self {
            body: encode(body).as_slice().into(),
            attachment,
        })
        .unwrap_or_default()
    }

    fn open<T: DeserializeOwned>(message: JsValue) -> Result<(T, Uint8Array)> {
        let envelope: Self = serde_wasm_bindgen::from_value(message)
            .map_err(|error| Error::new(Code::WorkerFailed, error.to_string()))?;
        Ok((decode(&envelope.body.to_vec())?, envelope.attachment))
    }
}

pub enum Failure {
    Refused(Error),
    Died,
}

impl Failure {
    pub fn message(&self) -> String {
        match self {
            Self::Refused(error) => error.to_string(),
            Self::Died => "The background worker stopped before it answered. Try again.".into(),
        }
    }
}

pub type Outcome<T> = std::result::Result<T, Failure>;

impl Channel {
    /// The request is sent at once, not when the future is first polled, so requests keep their order.
    pub fn call<Q: Serialize, R: DeserializeOwned>(
        &self,
        request: &Q,
        attachment: Option<Uint8Array>,
    ) -> impl Future<Output = Outcome<(R, Uint8Array)>> + use<Q, R> {
        let reply = JsFuture::from(self.send(Envelope::seal(
            request,
            attachment.unwrap_or_else(|| Uint8Array::new_with_length(0)),
        )));
        async move {
            let (reply, attachment) =
                Envelope::open::<Result<R>>(reply.await.map_err(|_| Failure::Died)?)
                    .map_err(Failure::Refused)?;
            Ok((reply.map_err(Failure::Refused)?, attachment))
        }
    }
}

/// The worker's end: turns a message into the reply that `handle` gives.
pub fn answer<Q: DeserializeOwned, R: Serialize>(
    message: JsValue,
    handle: impl FnOnce(Q, &mut Vec<u8>) -> Result<R>,
) -> JsValue {
    let mut bytes = Vec::new();
    let reply = Envelope::open(message).and_then(|(request, attachment)| {
        bytes = attachment.to_vec();
        handle(request, &mut bytes)
    });
    Envelope::seal(&reply, bytes.as_slice().into())
}
