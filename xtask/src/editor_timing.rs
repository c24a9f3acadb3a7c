//! Times the language server's answers while a long file is being typed in.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

const LINES: usize = 11_000;
/// Typed a letter at a time, so the file is unbalanced until the last.
const TYPED: &str = "(define (extra items) (total-7 (vector->list items)))";
const DOCUMENT: &str = r#""uri":"untitled:long.scm""#;

const HEADER: &str = "\
(import (scheme base) (scheme write) (srfi 1))
(define-syntax swap!
  (syntax-rules ()
    ((_ a b) (let ((old a)) (set! a b) (set! b old)))))
";
const PROCEDURAL_HEADER: &str = "\
(import (scheme base) (scheme write) (srfi 1) (rnrs syntax-case))
(define-syntax swap!
  (lambda (form)
    (syntax-case form () ((_ a b) #'(let ((old a)) (set! a b) (set! b old))))))
";
/// Repeated, with a number in place of `@`.
const SECTION: &str = "
(define-record-type item-@
  (make-item-@ name weight)
  item-@?
  (name item-@-name)
  (weight item-@-weight set-item-@-weight!))

;; Adds up the weights that are above a limit.
(define (total-@ items)
  (let loop ((rest items) (sum 0) (limit @))
    (cond ((null? rest) sum)
          ((and (item-@? (car rest)) (> (item-@-weight (car rest)) limit))
           (loop (cdr rest) (+ sum (item-@-weight (car rest))) limit))
          (else (loop (cdr rest) sum limit)))))

(define (report-@ items low high)
  (when (> low high)
    (swap! low high))
  (guard (problem ((string? problem) (display problem)))
    (do ((index low (+ index 1)))
        ((= index high) (total-@ items))
      (write `(,index ,@(filter item-@? items) ,(map item-@-name items))))))
";

pub fn run(args: &[String]) -> Result<()> {
    let schwa = crate::repl_timing::command_to_time(args)?;
    println!("{:<44}{:>10}{:>10}", "", "median", "slowest");
    println!("{LINES} lines");
    time_typing(&schwa, HEADER)?;
    println!("the same, with `swap!` a procedural macro");
    time_typing(&schwa, PROCEDURAL_HEADER)
}

fn time_typing(schwa: &Path, header: &str) -> Result<()> {
    let sections = LINES.div_ceil(SECTION.lines().count());
    let section = |number: usize| SECTION.replace("-@", &format!("-{number}"));
    let body: String = (0..sections).map(section).collect();
    let text = header.to_owned() + &body.replace(" @", " 10");
    let line = header.lines().count() + sections / 2 * SECTION.lines().count();
    let mut server = Server::start(schwa)?;
    let start = Instant::now();
    let item = format!(r#"{{{DOCUMENT},"languageId":"scheme","version":0,"text":{text:?}}}"#);
    server.notify("didOpen", &format!(r#"{{"textDocument":{item}}}"#))?;
    let published = server.wait_for("publishDiagnostics")?;
    ensure!(published.contains(r#""diagnostics":[]"#), "{published}");
    show("diagnostics, on opening", vec![start.elapsed()]);

    let mut diagnostics = Vec::new();
    let mut completions = Vec::new();
    let mut later_completions = Vec::new();
    for (column, letter) in TYPED.chars().enumerate() {
        // Every other letter of a name is followed at once by a request, as editors complete unasked.
        let start = Instant::now();
        server.insert(letter, line, column)?;
        if column % 2 == 0 && !"( )".contains(letter) {
            server.complete(line, column + 1)?;
            completions.push(start.elapsed());
            server.wait_for("publishDiagnostics")?;
        } else {
            server.wait_for("publishDiagnostics")?;
            diagnostics.push(start.elapsed());
            let start = Instant::now();
            server.complete(line, column + 1)?;
            later_completions.push(start.elapsed());
        }
    }
    show("diagnostics, from an edit", diagnostics);
    show("completion, from an edit", completions);
    show("completion, after the diagnostics", later_completions);
    server.child.kill()?;
    server.child.wait()?;
    Ok(())
}

fn show(label: &str, mut times: Vec<Duration>) {
    times.sort();
    let median = times[times.len() / 2];
    let slowest = times[times.len() - 1];
    println!("  {label:<42}{median:>10.1?}{slowest:>10.1?}");
}

struct Server {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Server {
    fn start(schwa: &Path) -> Result<Server> {
        let mut command = Command::new(schwa);
        command.arg("lsp").stdin(Stdio::piped());
        let mut child = command.stdout(Stdio::piped()).spawn()?;
        let output = BufReader::new(child.stdout.take().context("no output")?);
        let mut server = Server { child, output };
        server.send(r#""id":0,"method":"initialize","params":{"capabilities":{}}"#)?;
        server.wait_for("serverInfo")?;
        Ok(server)
    }

    fn send(&mut self, fields: &str) -> Result<()> {
        let content = format!(r#"{{"jsonrpc":"2.0",{fields}}}"#);
        let message = format!("Content-Length: {}\r\n\r\n{content}", content.len());
        let input = self.child.stdin.as_mut().context("no input")?;
        Ok(input.write_all(message.as_bytes())?)
    }

    fn notify(&mut self, method: &str, params: &str) -> Result<()> {
        self.send(&format!(
            r#""method":"textDocument/{method}","params":{params}"#
        ))
    }

    /// Gives the next message that has this text.
    fn wait_for(&mut self, text: &str) -> Result<String> {
        loop {
            let mut header = String::new();
            self.output.read_line(&mut header)?;
            let (_, length) = header.split_once(':').context("the server has ended")?;
            let mut content = vec![0; length.trim().parse::<usize>()? + 2];
            self.output.read_exact(&mut content)?;
            let content = String::from_utf8(content)?;
            if content.contains(text) {
                return Ok(content);
            }
        }
    }

    fn insert(&mut self, letter: char, line: usize, column: usize) -> Result<()> {
        let at = format!(r#"{{"line":{line},"character":{column}}}"#);
        let change = format!(r#"{{"range":{{"start":{at},"end":{at}}},"text":"{letter}"}}"#);
        let document = format!(r#"{{{DOCUMENT},"version":{}}}"#, column + 1);
        let params = format!(r#"{{"textDocument":{document},"contentChanges":[{change}]}}"#);
        self.notify("didChange", &params)
    }

    fn complete(&mut self, line: usize, column: usize) -> Result<()> {
        let at = format!(r#"{{"line":{line},"character":{column}}}"#);
        let params = format!(r#"{{"textDocument":{{{DOCUMENT}}},"position":{at}}}"#);
        self.send(&format!(
            r#""id":1,"method":"textDocument/completion","params":{params}"#
        ))?;
        let response = self.wait_for(r#""id":1"#)?;
        ensure!(response.contains(r#""result""#), "{response}");
        Ok(())
    }
}
