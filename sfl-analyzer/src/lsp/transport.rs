//! Messages from and to bytes. The reader of `lsp_server` ends at a malformed message, and this
//! one goes on.

use std::io::{BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::ShowMessage;
use lsp_types::{MessageType, ShowMessageParams};
use serde_json::{Value, json};

/// Room for the largest file that is read, with its escapes.
const MAX_BODY_BYTES: u64 = 1 << 30;
const MAX_HEADER_BYTES: u64 = 1 << 16;

/// The protocol's error for a request.
#[derive(Clone, Debug)]
pub(super) struct Refusal {
    code: ErrorCode,
    message: String,
}

impl Refusal {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { code, message }
    }

    /// The request is well formed, and cannot be carried out.
    pub fn because(reason: impl Into<String>) -> Self {
        Self::new(ErrorCode::RequestFailed, reason)
    }
}

/// A message, or what is wrong with it and the id that it has.
pub(super) type Incoming = Result<Message, (Value, Refusal)>;

/// The next message, or `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let Some(length) = header(input)? else {
        let message = format!("a header needs a Content-Length of at most {MAX_BODY_BYTES}");
        let refusal = Refusal::new(ErrorCode::ParseError, message);
        return Some(Err((Value::Null, refusal)));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok()?;
    (body.len() as u64 == length).then(|| parse(&body))
}

/// Reads through the blank line, and gives the length that the header names.
fn header(input: &mut impl BufRead) -> Option<Option<u64>> {
    let (mut length, mut has_begun) = (None, false);
    loop {
        let mut line = Vec::new();
        let read = input.take(MAX_HEADER_BYTES).read_until(b'\n', &mut line);
        read.ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() && has_begun {
            return Some(length.filter(|&length| length <= MAX_BODY_BYTES));
        }
        has_begun |= !line.trim().is_empty();
        // The rest of a broken message may stand before it.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        }
    }
}

fn parse(body: &[u8]) -> Incoming {
    let value: Value = serde_json::from_slice(body).map_err(|error| {
        let message = format!("the message is not JSON: {error}");
        (Value::Null, Refusal::new(ErrorCode::ParseError, message))
    })?;
    let id = value.get("id").cloned();
    let is_response = value.get("result").or(value.get("error")).is_some();
    let message = match id {
        _ if !value.is_object() => Err(serde::de::Error::custom("it is not an object")),
        None => serde_json::from_value(value).map(Message::Notification),
        Some(_) if is_response => serde_json::from_value(value).map(Message::Response),
        Some(_) => serde_json::from_value(value).map(Message::Request),
    };
    message.map_err(|error| {
        let id = id.filter(|id| !is_response && (id.is_number() || id.is_string()));
        let message = format!("the message is no request, response or notification: {error}");
        let refusal = Refusal::new(ErrorCode::InvalidRequest, message);
        (id.unwrap_or_default(), refusal)
    })
}

/// The way to the client. A failed write is passed over, as the input ends too when it has gone.
pub(super) struct Outbox {
    output: Box<dyn Write>,
    requests: i32,
}

impl Outbox {
    pub fn new(output: impl Write + 'static) -> Self {
        Self {
            output: Box::new(output),
            requests: 0,
        }
    }

    pub fn respond(&mut self, id: RequestId, result: Result<Value, Refusal>) {
        self.send(match result {
            Ok(value) => Response::new_ok(id, value),
            Err(Refusal { code, message }) => Response::new_err(id, code as i32, message),
        });
    }

    /// Answers a malformed message. Its id may be null, which that of a [`Response`] cannot be.
    pub fn reject(&mut self, id: &Value, refusal: &Refusal) {
        let error = json!({"code": refusal.code as i32, "message": refusal.message});
        let body = json!({"jsonrpc": "2.0", "id": id, "error": error}).to_string();
        let _ = write!(self.output, "Content-Length: {}\r\n\r\n{body}", body.len());
        let _ = self.output.flush();
    }

    pub fn notify<N: lsp_types::notification::Notification>(&mut self, params: N::Params) {
        self.send(Notification::new(N::METHOD.into(), params));
    }

    /// No answer is waited for.
    pub fn request<R: lsp_types::request::Request>(&mut self, params: R::Params) {
        self.requests += 1;
        self.send(Request::new(self.requests.into(), R::METHOD.into(), params));
    }

    pub fn show_error(&mut self, message: &str) {
        self.notify::<ShowMessage>(ShowMessageParams {
            typ: MessageType::ERROR,
            message: format!("sfl: {message}"),
        });
    }

    fn send(&mut self, message: impl Into<Message>) {
        let _ = message.into().write(&mut self.output);
    }
}
