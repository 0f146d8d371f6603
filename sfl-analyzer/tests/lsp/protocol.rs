//! The life of a session, and messages that are wrong.

use serde_json::{Value, json};

use crate::client::{Client, uri};
use crate::{Editor, sfl};

fn code(response: &Value) -> i64 {
    response["error"]["code"].as_i64().unwrap_or_default()
}

#[test]
fn a_session_starts_with_initialize_and_ends_with_shutdown() {
    let mut client = Client::spawn(sfl());
    assert_eq!(
        code(&client.ask("workspace/symbol", json!({"query": ""}))),
        -32002
    );
    let greeting = client.ask("initialize", json!({"capabilities": {}}));
    assert_eq!(greeting["result"]["serverInfo"]["name"], "sfl");
    assert_eq!(code(&client.ask("initialize", json!({}))), -32600);
    assert_eq!(
        client.ask("shutdown", Value::Null).get("result"),
        Some(&Value::Null)
    );
    assert_eq!(
        code(&client.ask("workspace/symbol", json!({"query": ""}))),
        -32600
    );
    client.notify("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(0));
}

#[test]
fn an_exit_without_shutdown_has_status_1() {
    let mut client = Client::spawn(sfl());
    client.notify("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}

#[test]
fn a_malformed_message_gets_its_error_and_the_server_goes_on() {
    let mut editor = Editor::new(&[("a.pl", "p.\n")]);
    let client = &mut editor.client;
    let mut error = |bytes: &[u8]| {
        client.write(bytes);
        let response = client.wait(|it| it["error"].is_object());
        (code(&response), response["id"].clone())
    };
    assert_eq!(
        error(b"Content-Length: 5\r\n\r\n{nope"),
        (-32700, Value::Null)
    );
    assert_eq!(
        error(b"Content-Length: 2\r\n\r\n\xff\xfe"),
        (-32700, Value::Null)
    );
    assert_eq!(error(b"Content-Length: 2\r\n\r\n[]"), (-32600, Value::Null));
    assert_eq!(
        error(b"Content-Length: 9\r\n\r\n{\"id\":77}"),
        (-32600, json!(77))
    );
    assert_eq!(
        error(b"Content-Length: 99999999999999\r\n\r\n"),
        (-32700, Value::Null)
    );
    assert_eq!(error(b"Length: 2\r\n\r\n{}"), (-32700, Value::Null));

    assert_eq!(code(&client.ask("sfl/nothing", json!({}))), -32601);
    assert_eq!(
        code(&client.ask("textDocument/hover", json!({"position": 1}))),
        -32602
    );
    client.notify("textDocument/didChange", json!({"textDocument": 3}));
    client.wait(|it| it["method"] == "window/logMessage");
    editor.replace("p.", "p :- q.");
    assert_eq!(editor.findings(), ["undefined a.pl:1 q"]);
}

#[test]
fn a_place_that_does_not_exist_has_no_answer() {
    let mut editor = Editor::new(&[("a.pl", "p('😀').\n")]);
    let own = uri(&editor.path("a.pl"));
    let other = uri(&editor.path("none.pl"));
    for (uri, line, character) in [
        (&*own, 9, 0),
        (&own, 0, 5),
        (&other, 0, 0),
        ("untitled:1", 0, 0),
    ] {
        let position = json!({"line": line, "character": character});
        for method in ["textDocument/hover", "textDocument/definition"] {
            let params = json!({"textDocument": {"uri": uri}, "position": position});
            assert_eq!(
                editor.client.ask(method, params).get("result"),
                Some(&Value::Null)
            );
        }
    }
}

#[test]
fn the_first_check_shows_its_progress() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.pl"), "p :- q.\n").unwrap();
    let mut client = Client::start(sfl(), folder.path());
    let created = client.wait(|it| it["method"] == "window/workDoneProgress/create");
    for kind in ["begin", "report", "end"] {
        let progress = client.wait(|it| it["params"]["value"]["kind"] == kind);
        assert_eq!(progress["params"]["token"], created["params"]["token"]);
    }
    assert_eq!(client.findings.len(), 1);
}
