//! `sfl lsp`, as an editor sees it: each test speaks the protocol to the real binary.
#![cfg(feature = "lsp")]

mod client;
mod findings;
mod fixes;
mod hover;
mod navigation;
mod protocol;
mod rename;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tempfile::TempDir;

use client::{Client, position, uri};

fn sfl() -> &'static Path {
    Path::new(env!("CARGO_BIN_EXE_sfl"))
}

/// A folder of files, and an editor that has the first of them open.
struct Editor {
    client: Client,
    folder: TempDir,
    /// The text of each file, saved or not.
    texts: BTreeMap<String, String>,
    current: String,
}

impl Editor {
    fn new(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::Builder::new().prefix("a b é").tempdir().unwrap();
        for (name, text) in files {
            fs::write(folder.path().join(name), text).unwrap();
        }
        let mut editor = Self {
            client: Client::start(sfl(), folder.path()),
            folder,
            texts: files.iter().map(|it| (it.0.into(), it.1.into())).collect(),
            current: String::new(),
        };
        editor.open(files[0].0, files[0].1);
        editor
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn open(&mut self, name: &str, text: &str) {
        self.current = name.into();
        self.texts.insert(name.into(), text.into());
        self.client.open(&self.path(name), text);
        self.client.settle(&self.path(name));
    }

    /// Types `new` over the first `old` of the current file.
    fn replace(&mut self, old: &str, new: &str) {
        let (path, text) = (
            self.path(&self.current),
            self.texts.get_mut(&self.current).unwrap(),
        );
        let start = text.find(old).expect(old);
        let range =
            json!({"start": position(text, start), "end": position(text, start + old.len())});
        text.replace_range(start..start + old.len(), new);
        self.client.change(&path, range, new);
        self.client.settle(&path);
    }

    /// Asks at the `§` of `marked`, which is otherwise a part of the current file.
    fn ask(&mut self, method: &str, marked: &str, mut params: Value) -> Value {
        let text = &self.texts[&self.current];
        let offset = text.find(&marked.replace('§', "")).expect(marked) + marked.find('§').unwrap();
        let at = position(text, offset);
        params["textDocument"] = json!({"uri": uri(&self.path(&self.current))});
        params["range"] = json!({"start": at, "end": at});
        params["position"] = at;
        self.client.ask(&format!("textDocument/{method}"), params)
    }

    fn name(&self, own: &str) -> &str {
        let mut names = self.texts.keys();
        names.find(|name| uri(&self.path(name)) == own).expect(own)
    }

    fn span(&self, name: &str, range: &Value) -> std::ops::Range<usize> {
        let text = &self.texts[name];
        let mut offsets = (0..=text.len()).filter(|&at| text.is_char_boundary(at));
        let offsets = Vec::from_iter(
            offsets
                .by_ref()
                .filter(|&at| !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))),
        );
        let offset = |at: &Value| {
            *offsets
                .iter()
                .find(|&&it| position(text, it) == *at)
                .expect("a position in the text")
        };
        offset(&range["start"])..offset(&range["end"])
    }

    /// `file:line text` for a range.
    fn show(&self, uri: &str, range: &Value) -> String {
        let (name, line) = (self.name(uri), range["start"]["line"].as_u64().unwrap() + 1);
        format!(
            "{name}:{line} {}",
            &self.texts[name][self.span(name, range)]
        )
    }

    fn locations(&self, response: &Value) -> Vec<String> {
        let all = response["result"].as_array().into_iter().flatten();
        all.map(|it| self.show(it["uri"].as_str().unwrap(), &it["range"]))
            .collect()
    }

    /// `code file:line text` for each finding.
    fn findings(&self) -> Vec<String> {
        let files = self.client.findings.iter();
        let all = files.flat_map(|(uri, own)| own.iter().map(move |found| (uri, found)));
        let code = |found: &Value| found["code"].as_str().unwrap_or("-").to_owned();
        all.map(|(uri, it)| format!("{} {}", code(it), self.show(uri, &it["range"])))
            .collect()
    }

    /// Applies a workspace edit to unsaved text, as an editor does.
    fn apply(&mut self, edit: &Value) {
        let current = self.current.clone();
        for (uri, edits) in edit["changes"].as_object().expect("an edit") {
            let name = self.name(uri).to_owned();
            let mut text = self.texts[&name].clone();
            for edit in edits.as_array().unwrap().iter().rev() {
                text.replace_range(
                    self.span(&name, &edit["range"]),
                    edit["newText"].as_str().unwrap(),
                );
            }
            self.open(&name, &text);
        }
        self.current = current;
    }
}
