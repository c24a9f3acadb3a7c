//! The least of a client.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;
use std::sync::mpsc::{self, Receiver};

use serde_json::{Value, json};

use crate::support::{Desk, PATIENCE, Running};

pub struct Client {
    pub server: Running,
    pub desk: Desk,
    messages: Receiver<Value>,
    /// Those that came while something else was awaited.
    passed: Vec<Value>,
    count: u32,
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok().filter(|&it| it > 0)?;
    let length = header.strip_prefix("Content-Length: ").unwrap().trim();
    let mut content = vec![0; length.parse::<usize>().unwrap() + 2];
    Read::read_exact(output, &mut content).unwrap();
    Some(serde_json::from_slice(&content).unwrap())
}

pub fn range(line: u32, start: u32, end: u32) -> Value {
    json!({"start": {"line": line, "character": start}, "end": {"line": line, "character": end}})
}

pub fn framed(content: &[u8]) -> Vec<u8> {
    let header = format!("Content-Length: {}\r\n\r\n", content.len());
    [header.as_bytes(), content].concat()
}

impl Client {
    /// It has yet to send `initialize`.
    pub fn launch(files: &[(&str, &str)], options: &[&str]) -> Client {
        let desk = Desk::new(files);
        let mut command = desk.command(&["lsp"]);
        command.args(options).env("SECRET", "a secret");
        let mut server = Running::start(command.stdin(Stdio::piped()).stdout(Stdio::piped()));
        let mut output = BufReader::new(server.0.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        let mut all = std::iter::from_fn(move || read_message(&mut output));
        std::thread::spawn(move || all.try_for_each(|message| sender.send(message)));
        Client {
            server,
            desk,
            messages,
            passed: Vec::new(),
            count: 0,
        }
    }

    pub fn start(files: &[(&str, &str)]) -> Client {
        let mut client = Client::launch(files, &["--timeout", "100"]);
        client.initialize(json!({}));
        client
    }

    /// Gives the server's capabilities.
    pub fn initialize(&mut self, capabilities: Value) -> Value {
        let params = json!({"rootUri": self.uri(""), "capabilities": capabilities});
        let result = self.result("initialize", params);
        self.notify("initialized", json!({}));
        result["capabilities"].clone()
    }

    pub fn uri(&self, name: &str) -> String {
        let folder = self.desk.path("").canonicalize().unwrap();
        format!("file://{}/{name}", folder.display())
    }

    pub fn write(&mut self, bytes: &[u8]) {
        let input = self.server.0.stdin.as_mut().unwrap();
        input.write_all(bytes).unwrap();
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.write(&framed(message.to_string().as_bytes()));
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(position) = self.passed.iter().position(&is_wanted) {
                return self.passed.remove(position);
            }
            match self.messages.recv_timeout(PATIENCE) {
                Ok(message) => self.passed.push(message),
                Err(error) => panic!("{error}, after {:?}", self.passed),
            }
        }
    }

    /// Gives the whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        let id = self.count;
        self.send(json!({"id": id, "method": method, "params": params}));
        self.wait_for(|message| message["id"] == id)
    }

    #[track_caller]
    pub fn result(&mut self, method: &str, params: Value) -> Value {
        let response = self.request(method, params);
        assert!(response.get("result").is_some(), "{response}");
        response["result"].clone()
    }

    pub fn at(&self, name: &str, line: u32, character: u32) -> Value {
        let position = json!({"line": line, "character": character});
        json!({"textDocument": {"uri": self.uri(name)}, "position": position})
    }

    #[track_caller]
    pub fn ask(&mut self, feature: &str, name: &str, line: u32, character: u32) -> Value {
        self.result(
            &format!("textDocument/{feature}"),
            self.at(name, line, character),
        )
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let item =
            json!({"uri": self.uri(name), "languageId": "scheme", "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
    }

    pub fn change(&mut self, name: &str, version: i32, changes: Value) {
        let document = json!({"uri": self.uri(name), "version": version});
        let params = json!({"textDocument": document, "contentChanges": changes});
        self.notify("textDocument/didChange", params);
    }

    /// The next that are published for this document.
    pub fn diagnostics(&mut self, name: &str) -> Value {
        let uri = self.uri(name);
        self.wait_for(|it| it["params"]["uri"] == uri)["params"]["diagnostics"].take()
    }

    /// The message of the first diagnostic of a new document.
    pub fn complaint(&mut self, name: &str, text: &str) -> String {
        self.open(name, text);
        let diagnostics = self.diagnostics(name);
        diagnostics[0]["message"].as_str().unwrap_or("").to_owned()
    }
}
