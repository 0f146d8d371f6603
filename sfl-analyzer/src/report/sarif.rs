//! Diagnostics as SARIF 2.1.0, for code scanning in CI.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::path::{MAIN_SEPARATOR, Path};

use serde_json::{Value, json};

use super::plain_text::plain_text;
use super::{Diagnostic, Location, Report};
use crate::check::CODES;

const SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let rules = Value::from_iter(rules());
    let skipped =
        (report.skipped().iter()).map(|text| json!({"level": "error", "message": message(text)}));
    let assumptions = report.assumptions().iter().map(|assumption| {
        json!({
            "level": "note",
            "descriptor": {"id": assumption.kind},
            "message": message(&assumption.message),
            "locations": [{"physicalLocation": physical(&assumption.location)}],
        })
    });
    let mut run = json!({
        "tool": {"driver": {"name": "sfl", "version": env!("CARGO_PKG_VERSION"), "rules": rules}},
        "columnKind": "unicodeCodePoints",
        "invocations": [{
            "executionSuccessful": report.skipped().is_empty(),
            "toolExecutionNotifications": skipped.chain(assumptions).collect::<Value>(),
        }],
        "results": report.diagnostics().iter().map(result).collect::<Value>(),
    });
    if let Some(unifications) = report.unifications() {
        run["properties"] = json!({"unifications": unifications});
    }
    serde_json::to_writer_pretty(
        &mut *out,
        &json!({"$schema": SCHEMA, "version": "2.1.0", "runs": [run]}),
    )?;
    writeln!(out)
}

fn rules() -> impl Iterator<Item = Value> {
    CODES.iter().map(|entry| {
        let text = plain_text(entry.explanation);
        let mut help = message(&text);
        help["markdown"] = without_placeholders(entry.explanation).into();
        json!({
            "id": entry.code,
            "shortDescription": message(entry.summary),
            "fullDescription": message(text.lines().next().unwrap_or(entry.summary)),
            "help": help,
        })
    })
}

fn result(diagnostic: &Diagnostic) -> Value {
    let mut text = diagnostic.message.clone();
    if let Some(help) = &diagnostic.help {
        text = format!("{text}\nhelp: {help}");
    }
    let mut location = json!({"physicalLocation": physical(&diagnostic.location)});
    if !diagnostic.label.is_empty() {
        location["message"] = message(&diagnostic.label);
    }
    let related = diagnostic.related.iter().enumerate().map(|(id, related)| {
        json!({
            "id": id,
            "physicalLocation": physical(&related.location),
            "message": message(&related.message),
        })
    });
    json!({
        "ruleId": diagnostic.code,
        "level": diagnostic.severity,
        "message": message(&text),
        "locations": [location],
        "relatedLocations": related.collect::<Value>(),
    })
}

/// In a SARIF message, `[text](target)` is a link.
fn message(text: &str) -> Value {
    json!({"text": without_placeholders(text).replace("](", "\\](")})
}

/// Braces mark placeholders, unless they are doubled.
fn without_placeholders(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

fn physical(location: &Location) -> Value {
    json!({
        "artifactLocation": {"uri": uri(&location.file)},
        "region": {
            "startLine": location.line,
            "startColumn": location.column,
            "endLine": location.end_line,
            "endColumn": location.end_column,
        },
    })
}

/// A relative path stays relative, so that a code host finds the file in its checkout.
fn uri(path: &str) -> String {
    let absolute = Path::new(path).is_absolute();
    let path = path.replace(MAIN_SEPARATOR, "/");
    let mut uri = String::from(match (absolute, path.starts_with('/')) {
        (false, _) => "",
        (true, true) => "file://",
        (true, false) => "file:///",
    });
    for byte in path.trim_start_matches("./").bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) || (absolute && byte == b':') {
            uri.push(byte.into());
        } else {
            let _ = write!(uri, "%{byte:02X}");
        }
    }
    uri
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_become_uri_references() {
        assert_eq!(uri("./src/a b#é:.pl"), "src/a%20b%23%C3%A9%3A.pl");
        #[cfg(unix)]
        assert_eq!(uri("/srv/app.pl"), "file:///srv/app.pl");
    }

    #[test]
    fn each_rule_has_the_descriptions_that_github_requires() {
        for rule in rules() {
            for key in ["shortDescription", "fullDescription"] {
                let length = rule[key]["text"].as_str().unwrap().chars().count();
                assert!((1..=1024).contains(&length), "{key} of {}", rule["id"]);
            }
            let help = rule["help"]["text"].as_str().unwrap();
            let mut prose = help.lines().filter(|line| !line.starts_with("    "));
            assert!(
                !prose.any(|line| line.contains('`') || line.starts_with('|')),
                "{help}"
            );
        }
    }

    #[test]
    fn prolog_text_is_no_placeholder_and_no_link() {
        assert_eq!(message("{0} [a](b)")["text"], "{{0}} [a\\](b)");
    }
}
