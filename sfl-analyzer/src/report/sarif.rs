//! Diagnostics as SARIF 2.1.0, for code scanning in CI.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::path::{MAIN_SEPARATOR, Path};

use serde_json::{Value, json};

use super::{Diagnostic, Location, Report};
use crate::check::CODES;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let rules = Value::from_iter(CODES.iter().map(|own| {
        json!({
            "id": own.code,
            "shortDescription": {"text": own.summary},
            "help": {"text": own.explanation},
        })
    }));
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
    serde_json::to_writer_pretty(&mut *out, &json!({"version": "2.1.0", "runs": [run]}))?;
    writeln!(out)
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

/// In a SARIF message, braces mark placeholders and `[text](target)` is a link.
fn message(text: &str) -> Value {
    let text = text.replace('{', "{{").replace('}', "}}");
    json!({"text": text.replace("](", "\\](")})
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
    fn prolog_text_is_no_placeholder_and_no_link() {
        assert_eq!(message("{0} [a](b)")["text"], "{{0}} [a\\](b)");
    }
}
