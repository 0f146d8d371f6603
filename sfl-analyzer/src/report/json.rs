//! The JSON that scripts rely on, with one predicate, diagnostic or assumption to a line.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use super::{Data, Pattern, Predicate, Report, words};
use crate::error::{Error, ErrorKind};

/// Adding a key keeps the version. Removing one, or changing its meaning, does not.
pub(crate) const FORMAT_VERSION: u64 = 1;

/// Far above any arity that is read. It keeps a forged report from being written out for ever.
const MAX_STORED_ARITY: usize = 1 << 24;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let data = &report.data;
    write!(out, "{{\"format_version\": {FORMAT_VERSION}")?;
    if let Some(predicates) = &data.predicates {
        write_list(report, out, "predicates", predicates)?;
    }
    write_list(report, out, "diagnostics", &data.diagnostics)?;
    write_list(report, out, "assumptions", &data.assumptions)?;
    if data.predicates.is_some() || !data.losses.is_empty() {
        write_list(report, out, "losses", &data.losses)?;
    }
    if !data.skipped.is_empty() {
        write_list(report, out, "skipped", &data.skipped)?;
    }
    if let Some(unifications) = &data.unifications {
        write!(out, ",\n \"unifications\": ")?;
        serde_json::to_writer(&mut *out, unifications)?;
    }
    if let Some(stats) = &data.stats {
        write!(out, ",\n \"stats\": ")?;
        serde_json::to_writer(&mut *out, stats)?;
    }
    writeln!(out, "}}")
}

fn write_list<T: Serialize + Sync>(
    report: &Report,
    out: &mut dyn Write,
    key: &str,
    items: &[T],
) -> io::Result<()> {
    write!(out, ",\n \"{key}\": [")?;
    report.write_each(out, items, |bytes, index, item| {
        bytes.extend_from_slice(if index == 0 { b"\n  " } else { b",\n  " });
        Ok(serde_json::to_writer(bytes, item)?)
    })?;
    write!(out, "]")
}

pub(super) fn read(json: &str) -> Result<Data, Error> {
    #[derive(Deserialize)]
    struct Versioned {
        format_version: u64,
    }

    let refuse = |cause: String| {
        let message = format!("cannot read the stored report: {cause}");
        Error::new(ErrorKind::StoredReport, message)
    };
    let malformed = |cause: serde_json::Error| refuse(cause.to_string());
    // The version comes first, since another version may have another shape.
    let Versioned { format_version } = serde_json::from_str(json).map_err(malformed)?;
    if format_version != FORMAT_VERSION {
        return Err(refuse(format!(
            "its format_version is {format_version}, and only {FORMAT_VERSION} is known"
        )));
    }
    let data: Data = serde_json::from_str(json).map_err(malformed)?;
    match data
        .predicates
        .iter()
        .flatten()
        .find(|p| !is_well_formed(p))
    {
        Some(predicate) => Err(refuse(format!(
            "a pattern of {} has positions out of order or out of range",
            words::indicator(predicate)
        ))),
        None => Ok(data),
    }
}

fn is_well_formed(predicate: &Predicate) -> bool {
    let fits = |pattern: Option<&Pattern>, width| pattern.is_none_or(|own| own.fits(width));
    let arity = predicate.arity;
    arity <= MAX_STORED_ARITY
        && fits(predicate.call(), arity)
        && fits(predicate.success(), arity)
        && (predicate.variants.iter())
            .all(|v| fits(Some(&v.call), arity) && fits(v.success(), arity))
        && (predicate.points().iter()).all(|point| fits(point.state(), point.variables.len()))
}
