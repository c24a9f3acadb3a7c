//! Messages in and out. Those that wait their turn can be cancelled.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use lsp_server::{ErrorCode, Message, RequestId};
use serde_json::{Value, json};

const LONGEST_HEADER: u64 = 4096;

pub enum Received {
    Message(Message),
    Cancelled(RequestId),
    Nothing,
    End,
}

pub struct Inbox {
    arriving: Receiver<Message>,
    waiting: VecDeque<Received>,
}

impl Inbox {
    pub fn open() -> io::Result<Inbox> {
        let (sender, arriving) = mpsc::channel();
        std::thread::Builder::new().spawn(move || {
            let mut input = io::stdin().lock();
            while let Ok(Some(content)) = read_content(&mut input) {
                if parse(&content).is_some_and(|message| sender.send(message).is_err()) {
                    return;
                }
            }
        })?;
        Ok(Inbox {
            arriving,
            waiting: VecDeque::new(),
        })
    }

    /// Without `patience` it waits for ever.
    pub fn next(&mut self, patience: Option<Duration>) -> Received {
        loop {
            while let Ok(message) = self.arriving.try_recv() {
                self.admit(message);
            }
            if let Some(received) = self.waiting.pop_front() {
                return received;
            }
            match self
                .arriving
                .recv_timeout(patience.unwrap_or(Duration::MAX))
            {
                Ok(message) => self.admit(message),
                Err(RecvTimeoutError::Timeout) => return Received::Nothing,
                Err(RecvTimeoutError::Disconnected) => return Received::End,
            }
        }
    }

    fn admit(&mut self, message: Message) {
        match message {
            Message::Notification(mut notice) if notice.method == "$/cancelRequest" => {
                let id = notice.params.get_mut("id").map(Value::take);
                if let Some(id) = id.and_then(|id| serde_json::from_value(id).ok()) {
                    self.cancel(id);
                }
            }
            _ => self.waiting.push_back(Received::Message(message)),
        }
    }

    fn cancel(&mut self, id: RequestId) {
        let is_meant = |waiting: &&mut Received| matches!(waiting, Received::Message(Message::Request(it)) if it.id == id);
        if let Some(request) = self.waiting.iter_mut().find(is_meant) {
            *request = Received::Cancelled(id);
        }
    }
}

/// `Message::read` gives up at content that is not UTF-8, which editors send for such a file.
fn read_content(input: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut length = None;
    loop {
        let mut header = Vec::new();
        let mut limited = input.by_ref().take(LONGEST_HEADER);
        if limited.read_until(b'\n', &mut header)? == 0 {
            return Ok(None);
        }
        let header = String::from_utf8_lossy(&header).to_ascii_lowercase();
        if let Some((_, number)) = header.split_once("content-length:") {
            length = number.trim().parse().ok();
        } else if let Some(length) = length.filter(|_| header.trim().is_empty()) {
            let mut content = Vec::new();
            input.take(length).read_to_end(&mut content)?;
            return Ok(Some(String::from_utf8_lossy(&content).into_owned()));
        }
    }
}

/// Answers what is not a message itself, as JSON-RPC asks.
fn parse(content: &str) -> Option<Message> {
    let (code, id, reason) = match serde_json::from_str::<Value>(content) {
        Ok(value) => {
            let id = value.get("id").cloned();
            match serde_json::from_value(value) {
                Ok(message) => return Some(message),
                Err(_) => (
                    ErrorCode::InvalidRequest,
                    id,
                    "this is not a message".to_owned(),
                ),
            }
        }
        Err(error) => (ErrorCode::ParseError, None, error.to_string()),
    };
    // A `Response` cannot lack an id.
    let error = json!({"code": code as i32, "message": reason});
    let content = json!({"jsonrpc": "2.0", "id": id, "error": error}).to_string();
    let mut output = io::stdout().lock();
    _ = write!(output, "Content-Length: {}\r\n\r\n{content}", content.len());
    _ = output.flush();
    None
}

/// A client that has stopped reading has also closed our input, which ends the server.
pub fn send(message: impl Into<Message>) {
    _ = message.into().write(&mut io::stdout().lock());
}
