//! Standard output, standard error and the progress bar.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use anstream::stream::RawStream;
use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::AnsiColor;
use indicatif::{ProgressBar, ProgressStyle};

use crate::report::words::printable;
use crate::{Phase, Report};

/// A run that ends sooner than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(150);

/// Writes to standard output. A reader that has gone away has all that it wanted.
pub(super) fn results(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), String> {
    let mut out = BufWriter::with_capacity(64 << 10, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the results: {error}"))
        }
        _ => Ok(()),
    }
}

/// True on a terminal, unless `NO_COLOR` or the like says otherwise.
pub(super) fn has_colour(stream: &impl RawStream) -> bool {
    AutoStream::choice(stream) != ColorChoice::Never
}

/// Writes the diagnostics to standard error. If that fails, there is nowhere left to say so.
pub(super) fn diagnostics(report: &Report) {
    let _ = report.write_diagnostics(io::stderr().lock(), has_colour(&io::stderr()));
}

/// Writes a line that is no result to standard error.
pub(super) fn remark(line: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(line));
}

pub(super) fn note(message: &str) {
    remark(&format!("note: {message}"));
}

pub(super) fn error(message: &str) {
    let red = AnsiColor::BrightRed.on_default().bold();
    let _ = writeln!(
        anstream::stderr(),
        "{red}error{red:#}: {}",
        printable(message)
    );
}

/// A progress bar on standard error, which is wiped when this is dropped.
pub(super) struct ProgressMeter(Arc<OnceLock<ProgressBar>>);

impl ProgressMeter {
    /// `None` unless standard error is a terminal.
    pub fn new() -> Option<Self> {
        io::stderr().is_terminal().then(|| Self(Arc::default()))
    }

    pub fn callback(&self) -> impl Fn(Phase, usize, usize) + Send + Sync + 'static {
        let (bar, start) = (Arc::clone(&self.0), Instant::now());
        move |phase, done, total| {
            if start.elapsed() < PATIENCE {
                return;
            }
            let bar = bar.get_or_init(new_bar);
            bar.update(|state| {
                state.set_len(total as u64);
                state.set_pos(done as u64);
            });
            bar.set_message(match phase {
                Phase::Reading => "Reading",
                Phase::Analyzing => "Analysing",
            });
        }
    }
}

fn new_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{msg:>9} [{bar:32}] {pos}/{len}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(1).with_style(style.progress_chars("=> "))
}

impl Drop for ProgressMeter {
    fn drop(&mut self) {
        if let Some(bar) = self.0.get() {
            bar.finish_and_clear();
        }
    }
}
