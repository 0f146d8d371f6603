//! What version 0.1.0 released keeps working: its items, features, flags, JSON keys and stored
//! report. More keys, findings and facts, or other wording, are no break.

#[cfg(feature = "cli")]
mod command;
#[rustfmt::skip]
#[macro_use]
mod items;
mod keys;
#[cfg(feature = "cli")]
mod later_command;
#[rustfmt::skip]
mod later_items;

use sfl_analyzer::Report;

#[test]
fn the_features_are_there() {
    let manifest = include_str!("../../Cargo.toml");
    for feature in ["cli", "internals", "lsp"] {
        let start = format!("{feature} = [");
        assert!(manifest.lines().any(|line| line.starts_with(&start)));
    }
    let (_, defaults) = manifest.split_once("\ndefault = [").unwrap();
    let defaults = defaults.split(']').next().unwrap();
    assert!(defaults.contains("\"cli\"") && defaults.contains("\"lsp\""));
}

#[test]
fn a_stored_report_is_read_and_written_with_all_its_keys() {
    let stored = include_str!("../fixtures/report-v1.json");
    let mut written = Vec::new();
    let report = Report::from_json(stored).unwrap();
    report.write_json(&mut written).unwrap();
    let before = keys::of(&serde_json::from_str(stored).unwrap());
    let after = keys::of(&serde_json::from_slice(&written).unwrap());
    assert_eq!(Vec::from_iter(before.difference(&after)), [""; 0]);
}

#[test]
fn a_stored_report_with_types_or_findings_keeps_every_value() {
    for stored in [
        include_str!("../fixtures/report-v1-types.json"),
        include_str!("../fixtures/report-v1-check.json"),
    ] {
        let mut written = Vec::new();
        Report::from_json(stored)
            .unwrap()
            .write_json(&mut written)
            .unwrap();
        let [after, before] = [&written, stored.as_bytes()].map(serde_json::from_slice);
        keys::assert_holds(&after.unwrap(), &before.unwrap());
    }
}
