//! A client that speaks the protocol to a real `sfl lsp`. The validation uses it too.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

/// Only a server that hangs takes so long.
const PATIENCE: Duration = Duration::from_secs(600);

pub struct Client {
    pub server: Child,
    input: ChildStdin,
    output: Receiver<Value>,
    requests: i64,
    versions: BTreeMap<String, i64>,
    /// What an editor would show, by URI. A file without findings is left out.
    pub findings: BTreeMap<String, Vec<Value>>,
}

impl Client {
    /// Starts the server, and says nothing yet.
    pub fn spawn(sfl: &Path) -> Self {
        let mut command = Command::new(sfl);
        command.arg("lsp").stdin(Stdio::piped());
        let mut server = command.stdout(Stdio::piped()).spawn().expect("sfl starts");
        let mut stdout = BufReader::new(server.stdout.take().unwrap());
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            while read(&mut stdout).is_some_and(|message| sender.send(message).is_ok()) {}
        });
        Self {
            input: server.stdin.take().unwrap(),
            server,
            output,
            requests: 0,
            versions: BTreeMap::new(),
            findings: BTreeMap::new(),
        }
    }

    pub fn start(sfl: &Path, root: &Path) -> Self {
        let mut client = Self::spawn(sfl);
        let capabilities = json!({
            "window": {"workDoneProgress": true},
            "textDocument": {"hover": {"contentFormat": ["markdown"]}},
        });
        client.ask(
            "initialize",
            json!({"rootUri": uri(root), "capabilities": capabilities}),
        );
        client.notify("initialized", json!({}));
        client
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).expect("the server reads");
    }

    pub fn send(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// Sends a request, and gives its id.
    pub fn request(&mut self, method: &str, params: Value) -> i64 {
        self.requests += 1;
        let id = self.requests;
        let request = json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params});
        self.send(&request.to_string());
        id
    }

    /// The whole response to a request.
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let id = self.request(method, params);
        self.wait(|message| message["id"] == id && message["method"].is_null())
    }

    /// The next message that is `wanted`.
    pub fn wait(&mut self, mut wanted: impl FnMut(&Value) -> bool) -> Value {
        loop {
            let message = (self.output.recv_timeout(PATIENCE)).expect("the server answers");
            if message["method"] == "textDocument/publishDiagnostics" {
                let uri = message["params"]["uri"].as_str().unwrap().to_owned();
                let findings = message["params"]["diagnostics"].as_array().unwrap();
                self.findings.insert(uri, findings.clone());
                self.findings.retain(|_, findings| !findings.is_empty());
            } else if message["method"].is_string() && !message["id"].is_null() {
                let response = json!({"jsonrpc": "2.0", "id": message["id"], "result": null});
                self.send(&response.to_string());
            }
            if wanted(&message) {
                return message;
            }
        }
    }

    pub fn open(&mut self, file: &Path, text: &str) {
        let version = self.next_version(file);
        let item =
            json!({"uri": uri(file), "languageId": "prolog", "version": version, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
    }

    /// Replaces `range` by `text`, or the whole file if it is null.
    pub fn change(&mut self, file: &Path, range: Value, text: &str) {
        let document = json!({"uri": uri(file), "version": self.next_version(file)});
        let changes = json!([{"range": range, "text": text}]);
        let params = json!({"textDocument": document, "contentChanges": changes});
        self.notify("textDocument/didChange", params);
    }

    pub fn close(&mut self, file: &Path) {
        self.notify(
            "textDocument/didClose",
            json!({"textDocument": {"uri": uri(file)}}),
        );
    }

    /// Waits for the findings of the latest version of `file`.
    pub fn wait_for_findings(&mut self, file: &Path) {
        let (uri, version) = (uri(file), self.versions[&uri(file)]);
        self.wait(|it| it["params"]["uri"] == uri && it["params"]["version"] == version);
    }

    /// Waits until the project of `file` is checked and analysed, as a request for hints does.
    pub fn settle(&mut self, file: &Path) {
        let start = json!({"line": 0, "character": 0});
        let range = json!({"start": start, "end": start});
        let params = json!({"textDocument": {"uri": uri(file)}, "range": range});
        self.ask("textDocument/inlayHint", params);
    }

    fn next_version(&mut self, file: &Path) -> i64 {
        let version = self.versions.entry(uri(file)).or_default();
        *version += 1;
        *version
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

/// Strict, so that anything but the protocol on the server's output ends the test.
fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    (0..2).try_for_each(|_| output.read_line(&mut header).ok().map(drop))?;
    let length = header
        .strip_prefix("Content-Length: ")?
        .strip_suffix("\r\n\r\n")?;
    serde_json::from_reader(output.take(length.parse().ok()?)).ok()
}

pub fn uri(path: &Path) -> String {
    let path = path.to_str().unwrap().replace('\\', "/");
    let bytes = path.trim_start_matches('/').bytes().map(|byte| match byte {
        _ if byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    });
    format!("file:///{}", String::from_iter(bytes))
}

/// The protocol's position of an offset in `text`.
pub fn position(text: &str, offset: usize) -> Value {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
    json!({"line": before.matches('\n').count(), "character": column})
}

/// Each finding that a client shows, as a line. Sorted.
pub fn shown_findings(client: &Client) -> Vec<String> {
    let mut lines = Vec::new();
    for (uri, findings) in &client.findings {
        for found in findings {
            let place =
                |uri: &str, range: &Value| format!("{uri} {} {}", range["start"], range["end"]);
            let severity =
                ["", "error", "warning", "note"][found["severity"].as_u64().unwrap() as usize];
            let (code, message) = (&found["code"], &found["message"]);
            let mut line = format!(
                "{} {severity} {code} {message}",
                place(uri, &found["range"])
            );
            for note in found["relatedInformation"].as_array().into_iter().flatten() {
                let (at, message) = (&note["location"], &note["message"]);
                line += &format!(
                    " | {} {message}",
                    place(at["uri"].as_str().unwrap(), &at["range"])
                );
            }
            lines.push(line);
        }
    }
    lines.sort();
    lines
}

/// The same of a new `sfl check` of `folder`, with its files named as if they were in `root`.
/// The `open` files are named too, since a file that an editor has open counts as named.
pub fn fresh_findings(sfl: &Path, folder: &Path, root: &Path, open: &[&str]) -> Vec<String> {
    let mut command = Command::new(sfl);
    command.args(["check", "--format", "json"]);
    command.args(open.iter().map(|name| folder.join(name)));
    command.arg(folder);
    let output = command.output().expect("sfl starts");
    let report: Value = serde_json::from_slice(&output.stdout).expect("sfl check writes JSON");
    let place = |at: &Value| {
        let file = Path::new(at["file"].as_str().unwrap());
        let text = String::from_utf8_lossy(&std::fs::read(file).ok()?).into_owned();
        let convert = |line: &str, column: &str| {
            let number = |key: &str| at[key].as_u64().unwrap() as usize - 1;
            let letters = text
                .split('\n')
                .nth(number(line))
                .unwrap_or_default()
                .chars();
            let units: usize = letters.take(number(column)).map(char::len_utf16).sum();
            json!({"line": number(line), "character": units})
        };
        let file = root.join(file.strip_prefix(folder).unwrap_or(file));
        let (start, end) = (convert("line", "column"), convert("end_line", "end_column"));
        Some(format!("{} {start} {end}", uri(&file)))
    };
    let mut lines = Vec::new();
    for found in report["diagnostics"].as_array().unwrap() {
        let (own, severity) = (place(found).unwrap(), found["severity"].as_str().unwrap());
        let mut line = format!("{own} {severity} {} {}", found["code"], found["message"]);
        // A place in one of sfl's own models is in no file that an editor could open.
        for note in found["related"].as_array().unwrap() {
            line.extend(place(note).map(|at| format!(" | {at} {}", note["message"])));
        }
        let help = found["help"]
            .as_str()
            .map(|it| json!(format!("help: {it}")));
        line.extend(help.map(|help| format!(" | {own} {help}")));
        lines.push(line);
    }
    lines.sort();
    lines
}
