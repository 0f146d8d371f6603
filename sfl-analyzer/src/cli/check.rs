//! `sfl check`.

use std::io;

use super::fix::{self, Repair};
use super::replacement::Replacement;
use super::{Outcome, Status, args, conclude, console, load};
use crate::config::{Baseline, Config, OutputFormat};
use crate::report::words::count;
use crate::{Report, Severity};

pub(super) fn run(args: &args::Check) -> Outcome {
    let mut config = configure(args)?;
    let destination = match &args.write_baseline {
        Some(path) => Some((path, Replacement::prepare(path, Baseline::recognise)?)),
        None => None,
    };
    let options = config.check_options().stats(args.stats);
    let check = || load::with_project(&args.sources, &config, |own| own.check(&options));
    let (mut report, mut is_unwritten) = (check()?, false);
    if args.fix || args.diff {
        let mut shown = Report::clone(&report);
        match destination {
            Some(_) => config.choose_codes(&mut shown),
            None => _ = config.sift(&mut shown).map_err(|error| error.to_string())?,
        }
        let repairs = fix::repairs(&shown, &args.sources.paths());
        if args.diff {
            return show_diff(&shown, &repairs);
        }
        let (all, mut repairs) = (repairs.len(), repairs);
        repairs.retain(|it| {
            it.write(&shown)
                .inspect_err(|why| console::error(why))
                .is_ok()
        });
        console::note(&format!("fixed {}", extent(&repairs)));
        is_unwritten = repairs.len() < all;
        if !repairs.is_empty() {
            report = check()?;
        }
    }
    let written = destination.map_or(Ok(()), |(path, file)| {
        config.choose_codes(&mut report);
        file.commit(&report, Baseline::text(path, &report).as_bytes())
    });
    if written.is_err() {
        // Nothing was accepted, so every finding is shown.
        config.baseline = None;
    }
    let accepted = config
        .sift(&mut report)
        .map_err(|error| error.to_string())?;

    let format = args.format.or(config.format);
    console::results(|out| match format {
        Some(OutputFormat::Json) => report.write_json(out),
        Some(OutputFormat::Sarif) => report.write_sarif(out),
        Some(OutputFormat::Short) => report.write_short(out),
        Some(OutputFormat::Github) => report.write_github(out),
        _ => {
            report.write_diagnostics(&mut *out, console::has_colour(&io::stdout()))?;
            report.write_text(out)
        }
    })?;
    if let Some(OutputFormat::Short | OutputFormat::Github) = format {
        // The summary is no finding, so it stays out of a pipe.
        let _ = report.write_text(io::stderr().lock());
    }
    if let Some(path) = &config.baseline {
        let (accepted, path) = (count(accepted, "finding"), path.display());
        console::note(&match args.write_baseline {
            Some(_) => format!("wrote {accepted} to the baseline {path}"),
            None => format!("the baseline {path} hides {accepted}"),
        });
    }
    let is_denied = config.deny_warnings && report.count(Severity::Warning) > 0;
    let status = conclude(&report);
    written?;
    Ok(if is_unwritten {
        Status::Trouble
    } else if is_denied {
        status.max(Status::Errors)
    } else {
        status
    })
}

/// The status is that of errors if there is something to fix.
fn show_diff(report: &Report, repairs: &[Repair<'_>]) -> Outcome {
    console::results(|out| {
        repairs
            .iter()
            .try_for_each(|it| out.write_all(it.diff().as_bytes()))
    })?;
    console::note(&format!("`--fix` would fix {}", extent(repairs)));
    Ok(match conclude(report) {
        Status::Trouble => Status::Trouble,
        _ if repairs.is_empty() => Status::Success,
        _ => Status::Errors,
    })
}

fn extent(repairs: &[Repair<'_>]) -> String {
    match repairs.iter().map(|repair| repair.findings).sum() {
        0 => "nothing".into(),
        findings => format!(
            "{} in {}",
            count(findings, "finding"),
            count(repairs.len(), "file")
        ),
    }
}

fn configure(args: &args::Check) -> Result<Config, String> {
    if args.fix
        && !args.diff
        && args
            .sources
            .paths()
            .iter()
            .any(|path| path.as_os_str() == "-")
    {
        return Err("`--fix` cannot write to standard input: use `--diff`".into());
    }
    let mut config = load::configure(&args.sources)?;
    // What a flag asks for, the file cannot ignore.
    let is_asked = |code: &&str| {
        args.select.contains(code)
            || args.extend_select.contains(code)
            || (args.occurs_check && *code == "occurs-check")
    };
    config.ignore.retain(|code| !is_asked(code));
    load::replace(&mut config.select, &args.select);
    if !args.select.is_empty() {
        config.extend_select.clear();
    }
    config.extend_select.extend(&args.extend_select);
    load::replace(&mut config.ignore, &args.ignore);
    config.occurs_check = args.occurs_check || (config.occurs_check && args.select.is_empty());
    config.deny_warnings = args.deny_warnings.unwrap_or(config.deny_warnings);
    let given = args.write_baseline.as_ref().or(args.baseline.as_ref());
    config.baseline = given.cloned().or(config.baseline);
    Ok(config)
}
