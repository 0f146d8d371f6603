//! What no input should bring about. The protocol is tested on the binary, in `tests/lsp`.

use std::io::{BufReader, pipe};
use std::sync::mpsc;
use std::thread;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use super::paths;
use super::server::{Server, ServerEvent};
use super::transport::Outbox;
use crate::{Options, Project, Report};

fn check_with_a_fault(
    project: &Project,
    options: &Options,
) -> (Report, Box<dyn FnOnce() -> Report>) {
    let mut files = project.program().files.iter();
    assert!(
        !files.any(|file| file.text.contains("tripwire")),
        "a planted fault"
    );
    project.check_first(options)
}

#[test]
fn a_fault_in_the_analysis_is_shown_and_the_next_change_is_checked() {
    let folder = tempfile::tempdir().unwrap();
    let uri = paths::to_uri(&folder.path().join("a.pl")).unwrap();
    let (output, writer) = pipe().unwrap();
    let (sender, events) = mpsc::channel();
    let own = sender.clone();
    let server = thread::spawn(move || {
        Server::new(Outbox::new(writer), own, check_with_a_fault).serve(&events)
    });
    let send = |message: Message| sender.send(ServerEvent::Client(Ok(message))).unwrap();
    let notify =
        |method: &str, params: Value| send(Notification::new(method.into(), params).into());
    let mut output = BufReader::new(output);
    let mut next = |method: &str| loop {
        if let Message::Notification(it) = Message::read(&mut output).unwrap().unwrap()
            && it.method == method
        {
            break it.params;
        }
    };

    send(Request::new(1.into(), "initialize".into(), json!({})).into());
    let document = json!({"uri": uri, "languageId": "prolog", "version": 1, "text": "tripwire."});
    notify("textDocument/didOpen", json!({"textDocument": document}));
    let shown = next("window/showMessage");
    assert!(
        shown["message"]
            .as_str()
            .unwrap()
            .contains("a planted fault")
    );

    let changes = json!([{"text": "p :- nowhere."}]);
    let document = json!({"uri": uri, "version": 2});
    notify(
        "textDocument/didChange",
        json!({"textDocument": document, "contentChanges": changes}),
    );
    let published = next("textDocument/publishDiagnostics");
    assert_eq!(published["diagnostics"][0]["code"], "undefined");

    send(Request::new(2.into(), "shutdown".into(), ()).into());
    notify("exit", Value::Null);
    assert!(server.join().unwrap());
}
