//! Timing a process, and the statistics of several runs.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::shell;

/// What `--stats` adds to a report.
#[derive(Deserialize)]
struct Stats {
    analysis_ms: f64,
}

/// What one process took.
pub struct Cost {
    pub wall_ms: f64,
    pub peak_mb: f64,
}

/// Runs sfl with its results going to the file `output`, and returns the milliseconds that it took.
pub fn wall_ms(command: &mut Command, output: &Path) -> Result<f64> {
    let line = shell::describe(command);
    command.stdin(Stdio::null()).stdout(File::create(output)?);
    let start = Instant::now();
    let finished = command.stderr(Stdio::piped()).output();
    let elapsed = start.elapsed();
    let finished = finished.with_context(|| format!("cannot start `{line}`"))?;
    // Status 1 means that a diagnostic is an error, and the results are still complete.
    ensure!(
        matches!(finished.status.code(), Some(0 | 1)),
        "`{line}` failed ({})\n{}",
        finished.status,
        String::from_utf8_lossy(&finished.stderr).trim_end()
    );
    Ok(elapsed.as_secs_f64() * 1e3)
}

/// Reads the JSON that sfl wrote to the file `output`.
pub fn read<T: DeserializeOwned>(output: &Path) -> Result<T> {
    serde_json::from_slice(&fs::read(output)?).context("cannot read the output of sfl")
}

/// Runs sfl, and reads the JSON that it writes to the file `output`.
pub fn json<T: DeserializeOwned>(command: &mut Command, output: &Path) -> Result<T> {
    wall_ms(command, output)?;
    read(output)
}

/// sfl's own time for the analysis, from what `--format json --stats` wrote.
pub fn analysis_ms(output: &Path) -> Result<f64> {
    #[derive(Deserialize)]
    struct Report {
        stats: Stats,
    }
    Ok(read::<Report>(output)?.stats.analysis_ms)
}

/// Runs sfl, and returns its time and its peak resident memory.
///
/// A child's peak starts from its parent's, so a small program in between measures it.
pub fn cost(command: &Command, output: &Path) -> Result<Cost> {
    let time = shell::tool("time", "install GNU time, which measures peak memory")?;
    let record = output.with_extension("peak");
    let mut timed = Command::new(time);
    timed.args(["--format=%M", "--output"]).arg(&record);
    timed.arg(command.get_program()).args(command.get_args());
    let wall_ms = wall_ms(&mut timed, output)?;
    let record = fs::read_to_string(record).context("`time` is not GNU time")?;
    let kilobytes: f64 = record.lines().last().unwrap_or_default().parse()?;
    Ok(Cost {
        wall_ms,
        peak_mb: kilobytes / 1024.0,
    })
}

/// The median of `runs` measurements.
pub fn median_of(runs: usize, mut measure: impl FnMut() -> Result<f64>) -> Result<f64> {
    Ok(median((0..runs).map(|_| measure()).collect::<Result<_>>()?))
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

pub fn geometric_mean(values: &[f64]) -> Option<f64> {
    let logarithms: f64 = values.iter().map(|value| value.ln()).sum();
    (!values.is_empty()).then(|| (logarithms / values.len() as f64).exp())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn averages() {
        assert_eq!(median(vec![9.0, 1.0, 2.0]), 2.0);
        assert_eq!(median(vec![9.0, 1.0, 2.0, 4.0]), 3.0);
        assert_eq!(geometric_mean(&[2.0, 50.0]).map(f64::round), Some(10.0));
        assert_eq!(geometric_mean(&[]), None);
    }
}
