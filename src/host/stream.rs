//! What a WASI file descriptor stands for.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek, SeekFrom, Write};
use std::os::fd::AsFd;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use super::patient::{Patient, is_readable};
use super::watch::Watch;

pub enum Stream {
    File(Arc<File>),
    /// Standard input, one line a read, so that the REPL gets the lines that the program leaves.
    SharedInput,
    Reader(Box<dyn Read>),
    Writer(Box<dyn Write>),
    /// A preopened folder. Every path is checked against the program's `Access`, so this grants
    /// nothing by itself.
    Folder(&'static str),
    /// A folder that is being listed, with the names that it had when it was opened.
    Listing(Vec<OsString>),
    Closed,
}

/// One of the process's standard streams, without the buffering of `std::io`.
pub fn unbuffered(stream: impl AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

impl Stream {
    pub fn inherit(stream: impl AsFd) -> Stream {
        unbuffered(stream).map_or(Stream::Closed, |file| Stream::File(file.into()))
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

    pub fn read(&mut self, buffer: &mut [u8], watch: &Watch) -> io::Result<usize> {
        match self {
            Stream::File(file) => Patient(&**file, watch).read(buffer),
            Stream::Reader(reader) => loop {
                let is_temporary =
                    |kind| matches!(kind, io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted);
                match reader.read(buffer) {
                    Err(error) if is_temporary(error.kind()) => watch.pause()?,
                    result => return result,
                }
            },
            Stream::SharedInput => read_shared_line(buffer, watch),
            _ => Err(bad_descriptor()),
        }
    }

    pub fn write_all(&mut self, bytes: &[u8], watch: &Watch) -> io::Result<()> {
        match self {
            Stream::File(file) => Patient(&**file, watch).write_all(bytes),
            Stream::Writer(writer) => writer.write_all(bytes).and_then(|()| writer.flush()),
            _ => Err(bad_descriptor()),
        }
    }

    pub fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        match self {
            Stream::File(file) => (&**file).seek(target),
            _ => Err(bad_descriptor()),
        }
    }

    /// Whether a read would not block.
    pub fn is_readable(&self) -> bool {
        match self {
            Stream::File(file) => is_readable(file),
            Stream::SharedInput => !read_ahead().is_empty() || is_readable(&io::stdin()),
            _ => true,
        }
    }
}

fn bad_descriptor() -> io::Error {
    io::Error::from_raw_os_error(libc::EBADF)
}

/// What has been read of the shared input, but not yet taken. `std::io` has such a buffer, but
/// does not tell whether it is empty.
fn read_ahead() -> MutexGuard<'static, VecDeque<u8>> {
    static BYTES: Mutex<VecDeque<u8>> = Mutex::new(VecDeque::new());
    BYTES.lock().unwrap_or_else(PoisonError::into_inner)
}

fn read_shared_line(buffer: &mut [u8], watch: &Watch) -> io::Result<usize> {
    static INPUT: LazyLock<Option<File>> = LazyLock::new(|| unbuffered(io::stdin()).ok());
    let mut ahead = read_ahead();
    if ahead.is_empty() {
        let input = INPUT.as_ref().ok_or_else(bad_descriptor)?;
        let count = Patient(input, watch).read(buffer)?;
        ahead.extend(&buffer[..count]);
    }
    let end = ahead.iter().position(|&byte| byte == b'\n');
    let count = end.map_or(ahead.len(), |end| end + 1).min(buffer.len());
    ahead.read(&mut buffer[..count])
}
