//! Reads and writes that sleep until the file is ready, and give up when the watch says so.
//!
//! Another process may have made a shared pipe non-blocking, so even an unwatched call may have to
//! wait here.

use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::time::Duration;

use super::watch::{PATIENCE, Watch, cancel_if};

/// A file without a buffer of its own, and the watch over its user.
pub struct Patient<'a, F>(pub F, pub &'a Watch);

impl<F: AsFd> Patient<'_, F> {
    fn transfer(
        &mut self,
        event: i16,
        gives_up: fn(&Watch) -> bool,
        mut attempt: impl FnMut(&mut F) -> io::Result<usize>,
    ) -> io::Result<usize> {
        let Patient(file, watch) = self;
        let is_temporary = |kind| matches!(kind, ErrorKind::WouldBlock | ErrorKind::Interrupted);
        let mut waits = watch.is_armed();
        loop {
            while waits && !poll(file, event, PATIENCE) {
                cancel_if(gives_up(watch))?;
            }
            match attempt(file) {
                Err(error) if is_temporary(error.kind()) => waits = true,
                result => return result,
            }
        }
    }
}

impl<F: AsFd + Read> Read for Patient<'_, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.transfer(libc::POLLIN, Watch::wants_stop, |file| file.read(buffer))
    }
}

impl<F: AsFd + Write> Write for Patient<'_, F> {
    /// Giving up loses the bytes, so a slow reader gets the grace period too.
    fn write(&mut self, mut bytes: &[u8]) -> io::Result<usize> {
        if self.1.is_armed() {
            // A pipe that is ready promises room for no more than this.
            bytes = &bytes[..bytes.len().min(libc::PIPE_BUF)];
        }
        self.transfer(libc::POLLOUT, Watch::is_overdue, |file| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Whether a read would not block.
pub fn is_readable(file: &impl AsFd) -> bool {
    poll(file, libc::POLLIN, Duration::ZERO)
}

fn poll(file: &impl AsFd, events: i16, patience: Duration) -> bool {
    let mut request = libc::pollfd {
        fd: file.as_fd().as_raw_fd(),
        events,
        revents: 0,
    };
    // SAFETY: the pointer is to one initialized `pollfd`, and the count says so.
    unsafe { libc::poll(&mut request, 1, patience.as_millis() as i32) > 0 }
}
