//! The main loop, which owns the open files, the projects and the output.
//!
//! Events from the client and from the workers go in, one at a time. `session` has the start and
//! the notifications, `projects` the rounds that those set off, and `requests` the answers. After
//! each event, the requests that wait are tried again, so an answer follows the findings that it
//! rests on.

mod projects;
mod requests;
mod session;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::Instant;

use lsp_server::{ErrorCode, Message, Request};
use serde_json::Value;

use self::projects::OpenProject;
use self::requests::WaitingRequest;
use self::session::ClientAbilities;
use super::findings::FileFindings;
use super::snapshot::Documents;
use super::transport::{Incoming, Outbox, Refusal};
use super::worker::{CheckFn, News};

pub(super) enum ServerEvent {
    Client(Incoming),
    /// The client's side of the input has ended.
    Closed,
    CheckRound(u64, Box<News>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Lifecycle {
    New,
    Running,
    ShutDown,
}

pub(super) struct Server {
    outbox: Outbox,
    sender: Sender<ServerEvent>,
    check: CheckFn,
    lifecycle: Lifecycle,
    client: ClientAbilities,
    /// The workspace's folders, as the client spells them.
    folders: Vec<PathBuf>,
    documents: Documents,
    /// The file that was last opened or edited.
    latest: Option<PathBuf>,
    /// By the real path of the root.
    projects: BTreeMap<PathBuf, OpenProject>,
    /// How many rounds have begun, in all projects.
    rounds: u64,
    /// What the client shows.
    published: FileFindings,
    waiting: Vec<WaitingRequest>,
}

impl Server {
    /// `sender` is the other end of the events that it will serve.
    pub fn new(outbox: Outbox, sender: Sender<ServerEvent>, check: CheckFn) -> Self {
        Self {
            outbox,
            sender,
            check,
            lifecycle: Lifecycle::New,
            client: ClientAbilities::default(),
            folders: Vec::new(),
            documents: Documents::new(),
            latest: None,
            projects: BTreeMap::new(),
            rounds: 0,
            published: FileFindings::new(),
            waiting: Vec::new(),
        }
    }

    /// Runs until the client exits or goes, and says whether it had asked for the shutdown.
    pub fn serve(mut self, events: &Receiver<ServerEvent>) -> bool {
        loop {
            let event = match self.next_deadline() {
                Some(time) => events.recv_timeout(time.saturating_duration_since(Instant::now())),
                None => events.recv().map_err(RecvTimeoutError::from),
            };
            match event {
                Ok(ServerEvent::Client(Ok(Message::Request(request)))) => self.on_request(request),
                Ok(ServerEvent::Client(Ok(Message::Notification(own)))) if own.method == "exit" => {
                    break;
                }
                Ok(ServerEvent::Client(Ok(Message::Notification(own)))) => self.on_notice(own),
                Ok(ServerEvent::Client(Ok(Message::Response(_)))) => {}
                Ok(ServerEvent::Client(Err((id, refusal)))) => self.outbox.reject(&id, &refusal),
                Ok(ServerEvent::CheckRound(number, news)) => self.on_news(number, *news),
                Err(RecvTimeoutError::Timeout) => {}
                Ok(ServerEvent::Closed) | Err(RecvTimeoutError::Disconnected) => break,
            }
            self.answer_waiting();
        }
        self.lifecycle == Lifecycle::ShutDown
    }

    fn on_request(&mut self, request: Request) {
        let refuse = |code, message| Err(Refusal::new(code, message));
        let result = match (self.lifecycle, request.method.as_str()) {
            (Lifecycle::New, "initialize") => self.initialize(&request.params),
            (Lifecycle::New, _) => refuse(ErrorCode::ServerNotInitialized, "initialize first"),
            (Lifecycle::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "it has shut down"),
            (_, "initialize") => refuse(ErrorCode::InvalidRequest, "it is initialized already"),
            (_, "shutdown") => {
                self.give_up(|_| true, ErrorCode::RequestCanceled, "it shuts down");
                self.projects.clear();
                self.lifecycle = Lifecycle::ShutDown;
                Ok(Value::Null)
            }
            _ => return self.enqueue(request),
        };
        self.outbox.respond(request.id, result);
    }
}
