//! `schwa lsp`: the Language Server Protocol on standard input and output.
//!
//! The answers come from `schwa_compiler::analysis`. One thread serves the messages in order, and
//! brings the diagnostics up to date whenever none is waiting.

mod client;
mod diagnostics;
mod editing;
mod files;
mod navigation;
mod server;
mod text;
mod transport;
mod typing;
mod uri;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use schwa_compiler::command::{Exit, Flags, Outcome};
use schwa_compiler::session::Options;
use serde_json::Value;

use crate::host::Host;
use crate::report::{no_thread, say};
use client::Client;
use server::{Answer, Refusal, Server};
use transport::{Inbox, Received, send};

/// A request often follows an edit at once, and should not wait for the diagnostics.
const QUIET: Duration = Duration::from_millis(5);
/// The protocol's status for ending without a `shutdown`.
const UNANNOUNCED: i32 = 1;

#[expect(clippy::large_enum_variant, reason = "there is only one")]
enum State {
    Starting(Options, Host),
    Serving(Box<Server>),
    ShutDown,
}

pub fn run(flags: Flags) -> Outcome<Exit> {
    // The command's own hook would end the process.
    drop(std::panic::take_hook());
    let host = files::sandbox(flags.timeout, !flags.no_cache);
    let host = host.map_err(|error| Exit::fault(format!("{error:#}")))?;
    let mut inbox = Inbox::open().map_err(no_thread)?;
    let mut state = State::Starting(flags.compiler, host);
    let mut has_work = false;
    loop {
        match inbox.next(has_work.then_some(QUIET)) {
            Received::Nothing => has_work = state.tidy(),
            Received::Cancelled(id) => {
                let code = ErrorCode::RequestCanceled as i32;
                send(Response::new_err(id, code, "cancelled".to_owned()));
            }
            Received::Message(Message::Request(request)) => {
                state.answer(request);
                has_work = true;
            }
            Received::Message(Message::Notification(notice)) if notice.method != "exit" => {
                state.hear(notice);
                has_work = true;
            }
            Received::Message(Message::Response(_)) => continue,
            Received::Message(Message::Notification(_)) | Received::End => break,
        }
    }
    let is_announced = matches!(state, State::ShutDown);
    Ok(Exit::silent(if is_announced { 0 } else { UNANNOUNCED }))
}

impl State {
    fn answer(&mut self, Request { id, method, params }: Request) {
        send(match self.result_of(&method, params) {
            Ok(result) => Response::new_ok(id, result),
            Err(Refusal(code, message)) => Response::new_err(id, code as i32, message),
        });
    }

    fn result_of(&mut self, method: &str, params: Value) -> Answer<Value> {
        let refuse = |code, message: &str| Err(Refusal(code, message.to_owned()));
        match (&mut *self, method) {
            (State::Starting(..), "initialize") => {
                let client = Client::new(&params);
                let result = client.greeting();
                if let State::Starting(options, host) = std::mem::replace(self, State::ShutDown) {
                    *self = State::Serving(Box::new(Server::new(client, options, host)));
                }
                Ok(result)
            }
            (State::Starting(..), _) => {
                refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first")
            }
            (State::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
            (_, "initialize") => refuse(ErrorCode::InvalidRequest, "`initialize` comes only once"),
            (_, "shutdown") => {
                *self = State::ShutDown;
                Ok(Value::Null)
            }
            (State::Serving(server), _) => guarded(server, |server| server.answer(method, params)),
        }
    }

    fn hear(&mut self, Notification { method, params }: Notification) {
        if let State::Serving(server) = self
            && let Err(Refusal(_, reason)) = guarded(server, |server| server.hear(&method, params))
        {
            say(&format!("error: {method}: {reason}\n"));
        }
    }

    /// Does one piece of the work that nobody has asked for, and says whether there may be more.
    fn tidy(&mut self) -> bool {
        match self {
            State::Serving(server) => guarded(server, |server| Ok(server.tidy())).unwrap_or(false),
            _ => false,
        }
    }
}

/// A fault of our own costs one answer, and not the editor's session.
fn guarded<T>(server: &mut Server, work: impl FnOnce(&mut Server) -> Answer<T>) -> Answer<T> {
    let result = catch_unwind(AssertUnwindSafe(|| work(server)));
    server.files.rest();
    result.unwrap_or_else(|_| Err(Refusal::fault()))
}
