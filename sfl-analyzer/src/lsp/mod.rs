//! `sfl lsp`: the analyser behind the Language Server Protocol.
//!
//! An editor's messages go in, and findings and answers come out. Three kinds of thread keep a slow
//! step from holding up a quick one:
//!
//! 1. `transport` reads the messages, and survives those that are malformed.
//! 2. `server` owns all state and all output, and never analyses. It answers a request from a
//!    `snapshot`, by way of `features`, once the project has come as far as the request needs.
//! 3. A `worker` for each project runs a *round* after each change: it loads the project, checks
//!    it as `sfl check` does, and then reads the facts at each point off the same analysis. That is
//!    the order in which a user waits for them. The next change cancels the round.

mod features;
mod findings;
mod occurrences;
mod paths;
mod progress;
mod server;
mod snapshot;
#[cfg(test)]
mod tests;
mod text;
mod transport;
mod watch;
mod worker;

use std::io::{self, BufReader};
use std::sync::mpsc;
use std::thread;

use server::{Server, ServerEvent};
use transport::Outbox;

/// Serves one client on standard input and output. Says whether it asked for the shutdown.
pub(crate) fn run() -> Result<bool, String> {
    let (sender, events) = mpsc::channel();
    let input = sender.clone();
    let read = move || {
        let mut stdin = BufReader::new(io::stdin());
        while let Some(message) = transport::read(&mut stdin) {
            let _ = input.send(ServerEvent::Client(message));
        }
        let _ = input.send(ServerEvent::Closed);
    };
    (thread::Builder::new().spawn(read))
        .map_err(|error| format!("cannot start a thread: {error}"))?;
    let outbox = Outbox::new(io::stdout());
    Ok(Server::new(outbox, sender, crate::Project::check_first).serve(&events))
}
