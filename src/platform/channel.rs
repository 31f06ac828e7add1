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

/// An opened [`Envelope`].
pub struct Message<T> {
    pub body: T,
    pub attachment: Uint8Array,
}

impl Envelope {
    fn seal(body: &impl Serialize, attachment: Uint8Array) -> JsValue {
        let envelope = Self {
            body: encode(body).as_slice().into(),
            attachment,
        };
        serde_wasm_bindgen::to_value(&envelope).unwrap_or_default()
    }

    fn open<T: DeserializeOwned>(sealed: JsValue) -> Result<Message<T>> {
        let envelope: Self = serde_wasm_bindgen::from_value(sealed)
            .map_err(|error| Error::new(Code::WorkerFailed, error.to_string()))?;

        Ok(Message {
            body: decode(&envelope.body.to_vec())?,
            attachment: envelope.attachment,
        })
    }
}

/// Why a call has no reply.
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
    /// The request is sent at once, not when the future is first polled, so requests keep their
    /// order.
    pub fn call<Q: Serialize, R: DeserializeOwned>(
        &self,
        request: &Q,
        attachment: Option<Uint8Array>,
    ) -> impl Future<Output = Outcome<Message<R>>> + use<Q, R> {
        let attachment = attachment.unwrap_or_else(|| Uint8Array::new_with_length(0));
        let reply = JsFuture::from(self.send(Envelope::seal(request, attachment)));

        async move {
            let sealed = reply.await.map_err(|_| Failure::Died)?;
            let reply = Envelope::open::<Result<R>>(sealed).map_err(Failure::Refused)?;
            Ok(Message {
                body: reply.body.map_err(Failure::Refused)?,
                attachment: reply.attachment,
            })
        }
    }
}

/// The worker's end: turns a message into the reply that `handle` gives. `handle` gets the
/// request's attachment, and leaves the reply's in its place.
pub fn answer<Q: DeserializeOwned, R: Serialize>(
    message: JsValue,
    handle: impl FnOnce(Q, &mut Vec<u8>) -> Result<R>,
) -> JsValue {
    let mut attachment = Vec::new();
    let reply = Envelope::open(message).and_then(|request| {
        attachment = request.attachment.to_vec();
        handle(request.body, &mut attachment)
    });
    Envelope::seal(&reply, attachment.as_slice().into())
}
