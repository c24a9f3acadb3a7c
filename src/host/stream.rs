//! What a WASI file descriptor stands for.

use std::fs::File;
use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::time::Duration;

pub enum Stream {
    File(File),
    /// Standard input, one line a read, so that the REPL gets the lines that the program leaves.
    SharedInput,
    Reader(Box<dyn Read>),
    Writer(Box<dyn Write>),
    /// A preopened folder. Every path is checked against the program's `Access`, so this grants
    /// nothing by itself.
    Folder(&'static str),
    Closed,
}

impl Stream {
    /// One of the process's standard streams, without the buffering of `std::io`.
    pub fn inherit(stream: impl AsFd) -> Stream {
        stream
            .as_fd()
            .try_clone_to_owned()
            .map_or(Stream::Closed, |owned| Stream::File(owned.into()))
    }

    pub fn standard() -> [Stream; 3] {
        [
            Stream::inherit(io::stdin()),
            Stream::inherit(io::stdout()),
            Stream::inherit(io::stderr()),
        ]
    }

    pub fn is_terminal(&self) -> bool {
        match self {
            Stream::File(file) => file.is_terminal(),
            Stream::SharedInput => io::stdin().is_terminal(),
            _ => false,
        }
    }

    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Stream::File(file) => file.read(buffer),
            Stream::Reader(reader) => reader.read(buffer),
            Stream::SharedInput => {
                let mut input = io::stdin().lock();
                let available = input.fill_buf()?;
                let mut line = available
                    .split_inclusive(|&byte| byte == b'\n')
                    .next()
                    .unwrap_or_default();
                let count = line.read(buffer)?;
                input.consume(count);
                Ok(count)
            }
            _ => Err(io::Error::from_raw_os_error(libc::EBADF)),
        }
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Stream::File(file) => loop {
                match file.write(bytes) {
                    // Another process may have made a shared pipe non-blocking.
                    Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                        poll(file, libc::POLLOUT, Duration::from_secs(1));
                    }
                    result => return result,
                }
            },
            Stream::Writer(writer) => writer
                .write_all(bytes)
                .and_then(|()| writer.flush())
                .map(|()| bytes.len()),
            _ => Err(io::Error::from_raw_os_error(libc::EBADF)),
        }
    }

    /// Waits at most `patience` until a read would not block, and says whether that is so.
    pub fn await_input(&self, patience: Duration) -> bool {
        match self {
            Stream::File(file) => poll(file, libc::POLLIN, patience),
            Stream::SharedInput if self.is_terminal() => poll(&io::stdin(), libc::POLLIN, patience),
            _ => true,
        }
    }
}

fn poll(file: &impl AsRawFd, events: i16, patience: Duration) -> bool {
    let mut request = libc::pollfd {
        fd: file.as_raw_fd(),
        events,
        revents: 0,
    };
    // SAFETY: the pointer is to one initialized `pollfd`, and the count says so.
    unsafe { libc::poll(&mut request, 1, patience.as_millis() as i32) > 0 }
}
