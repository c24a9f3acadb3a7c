//! Runs the command in a folder of its own.

use std::fs;
use std::io::{self, PipeReader, PipeWriter, Read, Seek, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Output, Stdio};
use std::time::{Duration, Instant};

use nix::sys::signal::{self, SigHandler, Signal};
use nix::unistd::Pid;
use tempfile::TempDir;

/// Only there to end a test that hangs.
pub const PATIENCE: Duration = Duration::from_secs(120);

#[track_caller]
pub fn wait_until(mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < PATIENCE, "it hangs");
        std::thread::sleep(Duration::from_millis(5));
    }
}

pub fn set_blocking(file: impl AsFd, blocking: bool) {
    let flags = if blocking { 0 } else { libc::O_NONBLOCK };
    // SAFETY: the descriptor is open, and the call takes only numbers.
    let result = unsafe { libc::fcntl(file.as_fd().as_raw_fd(), libc::F_SETFL, flags) };
    assert_eq!(result, 0);
}

/// A pipe that is full of zeros.
pub fn full_pipe() -> (PipeReader, PipeWriter) {
    let (reader, mut writer) = io::pipe().unwrap();
    set_blocking(&writer, false);
    while writer.write(&[0; 512]).is_ok() {}
    set_blocking(&writer, true);
    (reader, writer)
}

pub fn read_to_end(mut reader: impl Read) -> String {
    let mut text = String::new();
    reader.read_to_string(&mut text).unwrap();
    text
}

/// A process that is killed if its test fails.
pub struct Running(pub Child);

impl Running {
    pub fn start(command: &mut Command) -> Running {
        // SAFETY: the call is safe after a fork. A shell has background jobs ignore these signals.
        unsafe {
            command.pre_exec(|| {
                for ignored in [Signal::SIGINT, Signal::SIGQUIT, Signal::SIGHUP] {
                    signal::signal(ignored, SigHandler::SigDfl)?;
                }
                Ok(())
            });
        }
        Running(command.spawn().unwrap())
    }

    pub fn signal(&self, signal: Signal) {
        signal::kill(Pid::from_raw(self.0.id() as i32), signal).unwrap();
    }

    pub fn send(&mut self, text: &str) {
        let input = self.0.stdin.as_mut().unwrap();
        input.write_all(text.as_bytes()).unwrap();
    }

    #[track_caller]
    pub fn wait(&mut self) -> ExitStatus {
        wait_until(|| self.0.try_wait().unwrap().is_some());
        self.0.wait().unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// A working folder, beside a home folder that holds the cache.
pub struct Desk(TempDir);

impl Desk {
    pub fn new(files: &[(&str, &str)]) -> Desk {
        let desk = Desk(TempDir::new().unwrap());
        fs::create_dir(desk.path("")).unwrap();
        files.iter().for_each(|(name, text)| desk.write(name, text));
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("work").join(name)
    }

    pub fn home(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn make_fifo(&self, name: &str) {
        Run::of(self.program("mkfifo").arg(name)).prints("");
    }

    /// The command, with its input a pipe and its output in the files `stdout` and `stderr`.
    pub fn recorded(&self, arguments: &[&str]) -> Command {
        let file = |name| fs::File::create(self.path(name)).unwrap();
        let mut command = self.command(arguments);
        command
            .stdin(Stdio::piped())
            .stdout(file("stdout"))
            .stderr(file("stderr"));
        command
    }

    /// Runs a shell script in which `"$0"` is the command.
    pub fn shell(&self, script: &str) -> Run {
        Run::of(
            self.program("sh")
                .args(["-c", script, env!("CARGO_BIN_EXE_schwa")]),
        )
    }

    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.path(""))
            .env("HOME", self.home())
            .stdin(Stdio::null());
        for name in ["XDG_CACHE_HOME", "XDG_STATE_HOME", "NO_COLOR"] {
            command.env_remove(name);
        }
        command
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = self.program(env!("CARGO_BIN_EXE_schwa"));
        command.args(arguments);
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(arguments))
    }

    pub fn run_with_input(&self, arguments: &[&str], input: &str) -> Run {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(input.as_bytes()).unwrap();
        file.rewind().unwrap();
        Run::of(self.command(arguments).stdin(file))
    }
}

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Run {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Run {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        command.output().unwrap().into()
    }

    /// Asserts a clean run with just this output.
    #[track_caller]
    pub fn prints(&self, expected: &str) {
        assert_eq!(
            (self.status, &*self.stdout, &*self.stderr),
            (Some(0), expected, "")
        );
    }

    /// Asserts the status, and words that standard error holds.
    #[track_caller]
    pub fn ends(&self, status: i32, words: &[&str]) -> &Run {
        assert_eq!(self.status, Some(status), "{self:?}");
        assert!(
            words.iter().all(|word| self.stderr.contains(word)),
            "wanted {words:?} in {self:?}"
        );
        assert!(!self.stderr.contains("bug in Schwa"), "{self:?}");
        self
    }
}
