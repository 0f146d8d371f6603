//! Showing how far a round has come.

use std::time::{Duration, Instant};

use lsp_types::notification::Progress;
use lsp_types::request::WorkDoneProgressCreate;
use lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport,
};

use super::transport::Outbox;

/// A round after an edit that ends sooner is not shown, so that typing causes no flicker.
const QUIET: Duration = Duration::from_millis(300);

#[derive(Debug)]
pub(super) struct RoundProgress {
    token: ProgressToken,
    started: Instant,
    /// The percentage that the client has, once it shows the round.
    shown: Option<u32>,
}

impl RoundProgress {
    pub fn new(round: u64) -> Self {
        Self {
            token: ProgressToken::String(format!("sfl/{round}")),
            started: Instant::now(),
            shown: None,
        }
    }

    pub fn begin(&mut self, outbox: &mut Outbox) {
        let token = self.token.clone();
        outbox.request::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token });
        self.shown = Some(0);
        let begin = WorkDoneProgressBegin {
            title: "Checking Prolog".into(),
            percentage: self.shown,
            ..WorkDoneProgressBegin::default()
        };
        self.send(outbox, WorkDoneProgress::Begin(begin));
    }

    pub fn report(&mut self, outbox: &mut Outbox, percentage: u32) {
        if self.shown.is_none() && self.started.elapsed() > QUIET {
            self.begin(outbox);
        }
        // The total grows as work is found, and a bar must not go back.
        if self.shown.is_some_and(|shown| shown < percentage) {
            self.shown = Some(percentage);
            let report = WorkDoneProgressReport {
                percentage: self.shown,
                ..WorkDoneProgressReport::default()
            };
            self.send(outbox, WorkDoneProgress::Report(report));
        }
    }

    pub fn end(self, outbox: &mut Outbox) {
        if self.shown.is_some() {
            self.send(
                outbox,
                WorkDoneProgress::End(WorkDoneProgressEnd::default()),
            );
        }
    }

    fn send(&self, outbox: &mut Outbox, progress: WorkDoneProgress) {
        outbox.notify::<Progress>(ProgressParams {
            token: self.token.clone(),
            value: ProgressParamsValue::WorkDone(progress),
        });
    }
}
