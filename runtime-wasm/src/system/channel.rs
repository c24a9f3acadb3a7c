//! Buffered output to descriptors. It lives outside the collected heap, so that it can be flushed
//! on any way out. Each descriptor has a small channel, and the channels share a few buffers: one
//! that needs a buffer when none is free flushes another channel and takes that one's.

use core::cell::{Cell, UnsafeCell};
use core::mem::offset_of;

use crate::heap::Text;
use crate::kinds::Kind;
use crate::protocol::descriptor::{STANDARD_ERROR, STANDARD_OUTPUT};
use crate::protocol::{ERROR_EXIT_STATUS, errno, file_type, sink};
use crate::text::{bytes, utf8};
use crate::value::{Fixnum, VOID, Value};
use crate::wasi::{self, Errno};

const CHANNELS: usize = 2048;
const BUFFERS: usize = 8;
const BUFFER_BYTES: usize = 16 * 1024;

/// `(schwa core output)` stores bytes through `next` and `limit` itself.
#[repr(C)]
pub struct Channel {
    /// One more than its buffer's index, or 0.
    buffer: Cell<u32>,
    /// The first failure that the program has not been told of.
    errno: Cell<Errno>,
    /// Offsets from the channel's own address: where the next byte goes, and where to stop.
    /// The limit is 0 for a channel that has to see every write, to flush after it.
    next: Cell<usize>,
    limit: Cell<usize>,
}

#[cfg(target_arch = "wasm32")]
const _: () = assert!(offset_of!(Channel, limit) == sink::LIMIT as usize);
const _: () = assert!(offset_of!(Channel, next) == sink::NEXT as usize);

#[repr(C)]
struct Pool {
    /// The highest descriptor that ever had a buffer.
    highest: Cell<usize>,
    /// The buffer that was handed out last.
    latest: Cell<usize>,
    owners: [Cell<Option<&'static Channel>>; BUFFERS],
    /// For each buffer, how many bytes its last flush wrote. They stay until more are written.
    flushed: [Cell<usize>; BUFFERS],
    channels: [Channel; CHANNELS],
    buffers: [UnsafeCell<[u8; BUFFER_BYTES]>; BUFFERS],
}

// SAFETY: a module has one thread.
unsafe impl Sync for Pool {}

// SAFETY: every field may be zero.
static POOL: Pool = unsafe { core::mem::zeroed() };

impl Channel {
    pub fn of(descriptor: u32) -> Option<&'static Channel> {
        Kind::Channel.is_made_here();
        POOL.channels.get(descriptor as usize)
    }

    pub fn standard(descriptor: u32) -> &'static Channel {
        &POOL.channels[descriptor as usize % CHANNELS]
    }

    pub fn at(address: Fixnum) -> &'static Channel {
        &POOL.channels[Channel::index_at(address as usize)]
    }

    fn index_at(address: usize) -> usize {
        (address - POOL.channels[0].address()) / size_of::<Channel>() % CHANNELS
    }

    pub fn address(&self) -> usize {
        core::ptr::from_ref(self).expose_provenance()
    }

    pub fn descriptor(&self) -> u32 {
        Channel::index_at(self.address()) as u32
    }

    fn buffer_index(&self) -> usize {
        (self.buffer.get() as usize).wrapping_sub(1) % BUFFERS
    }

    /// The offset of its buffer.
    fn start(&self) -> usize {
        POOL.buffers[self.buffer_index()].get().expose_provenance() - self.address()
    }

    /// The buffer's pending bytes and its room.
    ///
    /// # Safety
    ///
    /// The channel has a buffer, and the slices are dropped before they are asked for again.
    unsafe fn halves<'a>(&self) -> (&'a mut [u8], &'a mut [u8]) {
        // SAFETY: promised by the caller.
        let buffer = unsafe { &mut *POOL.buffers[self.buffer_index()].get() };
        buffer.split_at_mut((self.next.get() - self.start()).min(BUFFER_BYTES))
    }

    #[inline(never)]
    fn take_buffer(&'static self) {
        let descriptor = self.descriptor();
        let index = if Kind::Channel.exists() {
            self.claim_buffer()
        } else {
            descriptor as usize
        };
        self.buffer.set(index as u32 + 1);
        self.next.set(self.start());
        POOL.highest
            .set(POOL.highest.get().max(descriptor as usize));
        if descriptor != STANDARD_ERROR
            && wasi::file_type(descriptor) != file_type::CHARACTER_DEVICE
        {
            self.limit.set(self.start() + BUFFER_BYTES);
        }
    }

    /// Gives the index of a free buffer, or of one that it takes from another channel.
    #[inline(always)]
    fn claim_buffer(&'static self) -> usize {
        let free = POOL.owners.iter().position(|owner| owner.get().is_none());
        let index = free.unwrap_or((POOL.latest.get() + 1) % BUFFERS);
        POOL.latest.set(index);
        if let Some(owner) = POOL.owners[index].get() {
            owner.release_buffer();
        }
        POOL.owners[index].set(Some(self));
        POOL.flushed[index].set(0);
        index
    }

    fn release_buffer(&self) {
        if self.buffer.get() != 0 {
            self.flush();
            POOL.owners[self.buffer_index()].set(None);
            self.buffer.set(0);
            self.limit.set(0);
        }
    }

    #[inline(never)]
    pub fn write(&'static self, mut bytes: &[u8]) {
        if self.buffer.get() == 0 {
            self.take_buffer();
        }
        loop {
            // SAFETY: the channel has a buffer, and the room is filled before any flush.
            let (_, room) = unsafe { self.halves() };
            let (now, later) = bytes.split_at(room.len().min(bytes.len()));
            bytes::copy(room, now);
            self.next.set(self.next.get() + now.len());
            if later.is_empty() {
                return;
            }
            self.flush();
            bytes = later;
        }
    }

    /// The last byte that was written, unless the channel has lost its buffer since.
    pub fn last_byte(&self) -> Option<u8> {
        // SAFETY: the channel has a buffer, and nothing writes while the byte is read.
        let (pending, room) = (self.buffer.get() != 0).then(|| unsafe { self.halves() })?;
        let flushed = POOL.flushed[self.buffer_index()].get();
        pending
            .last()
            .or(room.get(flushed.wrapping_sub(1)))
            .copied()
    }

    pub fn write_text(&'static self, text: Text) {
        utf8::encode(text, |bytes| {
            self.write(bytes);
            Some(())
        });
    }

    #[inline(never)]
    pub fn flush(&self) {
        if self.buffer.get() == 0 {
            return;
        }
        // SAFETY: the channel has a buffer, and is flushed again only after the write.
        let (pending, _) = unsafe { self.halves() };
        if !pending.is_empty() {
            POOL.flushed[self.buffer_index()].set(pending.len());
        }
        let descriptor = self.descriptor();
        self.next.set(self.start());
        if descriptor == STANDARD_ERROR {
            Channel::standard(STANDARD_OUTPUT).flush();
        }
        match wasi::write_all(descriptor, pending) {
            errno::SUCCESS => {}
            errno::PIPE if descriptor == STANDARD_OUTPUT => {
                flush_all();
                wasi::proc_exit(0);
            }
            errno::PIPE if descriptor == STANDARD_ERROR => {}
            errno => self.errno.set(errno),
        }
    }

    pub fn has_failed(&self) -> bool {
        self.errno.get() != errno::SUCCESS
    }

    /// Ends an operation: standard error is flushed now, and a terminal at the end of a line.
    #[inline(never)]
    pub fn finish(&self) -> Errno {
        let is_eager = self.buffer.get() != 0 && self.limit.get() == 0;
        if is_eager && (self.descriptor() == STANDARD_ERROR || self.holds_newline()) {
            self.flush();
        }
        self.errno.take()
    }

    fn holds_newline(&self) -> bool {
        // SAFETY: the channel has a buffer, and the slice ends here.
        self.buffer.get() != 0
            && unsafe { self.halves() }
                .0
                .iter()
                .rev()
                .any(|&byte| byte == b'\n')
    }

    /// The standard descriptors stay open for the host and for error reports.
    pub fn close(&self) -> Errno {
        self.release_buffer();
        let closing = if self.descriptor() > STANDARD_ERROR {
            wasi::fd_close(self.descriptor())
        } else {
            errno::SUCCESS
        };
        match self.errno.take() {
            errno::SUCCESS => closing,
            earlier => earlier,
        }
    }
}

/// Ends the run if output was lost where no condition can be raised.
#[inline(never)]
pub fn insist(errno: Errno) {
    if errno != errno::SUCCESS {
        flush_all();
        for text in [
            "error: cannot write output: ",
            wasi::describe_write_error(errno),
            "\n",
        ] {
            wasi::write_all(STANDARD_ERROR, text.as_bytes());
        }
        wasi::proc_exit(ERROR_EXIT_STATUS);
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn flush_all() {
    for channel in POOL.channels.iter().take(POOL.highest.get() + 1) {
        channel.flush();
        insist(channel.errno.take());
    }
}

#[unsafe(no_mangle)]
extern "C" fn flush_channels() -> Value {
    flush_all();
    VOID
}

#[unsafe(no_mangle)]
extern "C" fn standard_channel(descriptor: Fixnum) -> Fixnum {
    Channel::standard(descriptor as u32).address() as Fixnum
}
