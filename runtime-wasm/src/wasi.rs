//! The WASI calls that the library uses, made safe.

use crate::protocol::descriptor::STANDARD_ERROR;
use crate::protocol::{ERROR_EXIT_STATUS, errno, status};

/// One of `protocol::errno`.
pub type Errno = u32;

const MONOTONIC_CLOCK: u64 = 1;

/// Address and length.
type Buffer = [usize; 2];

// SAFETY: these are WASI's signatures. A reference stands for a result of that size. The callers
// of the unsafe functions pass each pointer with the length of its slice.
#[link(wasm_import_module = "wasi_snapshot_preview1")]
unsafe extern "C" {
    fn fd_write(descriptor: u32, buffers: &Buffer, count: u32, written: &mut usize) -> Errno;
    fn fd_read(descriptor: u32, buffers: &Buffer, count: u32, read: &mut usize) -> Errno;
    pub safe fn fd_close(descriptor: u32) -> Errno;
    pub safe fn fd_seek(descriptor: u32, offset: i64, whence: u32, position: &mut u64) -> Errno;
    safe fn fd_fdstat_get(descriptor: u32, status: &mut [u64; 3]) -> Errno;
    pub safe fn fd_prestat_get(descriptor: u32, kind_and_name_length: &mut [usize; 2]) -> Errno;
    pub fn fd_prestat_dir_name(descriptor: u32, name: *mut u8, length: usize) -> Errno;
    pub fn path_open(
        directory: u32,
        lookup: u32,
        path: *const u8,
        length: usize,
        open_flags: u32,
        rights: u64,
        inherited_rights: u64,
        descriptor_flags: u32,
        opened: &mut u32,
    ) -> Errno;
    pub fn path_filestat_get(
        directory: u32,
        lookup: u32,
        path: *const u8,
        length: usize,
        status: &mut [u64; 8],
    ) -> Errno;
    pub fn path_unlink_file(directory: u32, path: *const u8, length: usize) -> Errno;
    pub fn path_create_directory(directory: u32, path: *const u8, length: usize) -> Errno;
    pub fn path_remove_directory(directory: u32, path: *const u8, length: usize) -> Errno;
    pub fn path_rename(
        old_directory: u32,
        old_path: *const u8,
        old_length: usize,
        new_directory: u32,
        new_path: *const u8,
        new_length: usize,
    ) -> Errno;
    pub fn path_readlink(
        directory: u32,
        path: *const u8,
        length: usize,
        target: *mut u8,
        room: usize,
        used: &mut usize,
    ) -> Errno;
    pub fn fd_readdir(
        descriptor: u32,
        entries: *mut u8,
        room: usize,
        cookie: u64,
        used: &mut usize,
    ) -> Errno;
    fn poll_oneoff(
        subscriptions: *const [u64; 6],
        events: *mut [u64; 4],
        count: usize,
        ready: &mut usize,
    ) -> Errno;
    pub safe fn args_sizes_get(count: &mut usize, bytes: &mut usize) -> Errno;
    pub fn args_get(pointers: *mut usize, text: *mut u8) -> Errno;
    pub safe fn environ_sizes_get(count: &mut usize, bytes: &mut usize) -> Errno;
    pub fn environ_get(pointers: *mut usize, text: *mut u8) -> Errno;
    pub safe fn clock_time_get(clock: u32, precision: u64, nanoseconds: &mut u64) -> Errno;
    pub safe fn proc_exit(status: u32) -> !;
}

pub fn check(errno: Errno) -> Result<(), Errno> {
    if errno == errno::SUCCESS {
        Ok(())
    } else {
        Err(errno)
    }
}

#[inline(never)]
pub fn write_all(descriptor: u32, mut bytes: &[u8]) -> Errno {
    while !bytes.is_empty() {
        let buffer = [bytes.as_ptr().expose_provenance(), bytes.len()];
        let mut written = 0;
        // SAFETY: the one buffer is a live slice.
        match unsafe { fd_write(descriptor, &buffer, 1, &mut written) } {
            errno::SUCCESS if written == 0 => return errno::IO,
            errno::SUCCESS => bytes = bytes.get(written..).unwrap_or_default(),
            errno::AGAIN => await_room(descriptor),
            errno::INTR => {}
            errno => return errno,
        }
    }
    errno::SUCCESS
}

/// Sleeps until a write to a non-blocking descriptor can go on.
fn await_room(descriptor: u32) {
    const WRITE_EVENT: u64 = 2;
    let subscription = [0, WRITE_EVENT, descriptor.into(), 0, 0, 0];
    // SAFETY: there is one subscription, and room for one event.
    unsafe { poll_oneoff(&subscription, &mut [0; 4], 1, &mut 0) };
}

/// A host that cannot block returns early.
pub fn sleep(nanoseconds: u64) {
    let subscription = [0, 0, MONOTONIC_CLOCK, nanoseconds, 0, 0];
    // SAFETY: there is one subscription, and room for one event.
    unsafe { poll_oneoff(&subscription, &mut [0; 4], 1, &mut 0) };
}

pub fn read(descriptor: u32, bytes: &mut [u8]) -> Result<usize, Errno> {
    loop {
        let buffer = [bytes.as_mut_ptr().expose_provenance(), bytes.len()];
        let mut count = 0;
        // SAFETY: the one buffer is a live slice.
        let errno = unsafe { fd_read(descriptor, &buffer, 1, &mut count) };
        if errno != errno::INTR {
            return check(errno).map(|()| count.min(bytes.len()));
        }
    }
}

/// Ends a run that Scheme code cannot report on itself. `status` is one of `protocol::status`.
#[unsafe(no_mangle)]
pub extern "C" fn exit_with(status: u32) -> ! {
    abort(if status == status::OUT_OF_MEMORY {
        "error: out of memory\n"
    } else {
        "error: interrupted\n"
    })
}

pub fn abort(message: &str) -> ! {
    write_all(STANDARD_ERROR, message.as_bytes());
    proc_exit(ERROR_EXIT_STATUS)
}

/// One of `protocol::file_type`, or 0 if the host does not say.
pub fn file_type(descriptor: u32) -> u8 {
    let mut status = [0; 3];
    fd_fdstat_get(descriptor, &mut status);
    status[0] as u8
}

/// Whether a read would not block, which is also so if it would fail.
pub fn is_readable(descriptor: u32, wait: bool) -> bool {
    const READ_EVENT: u64 = 1;
    // Hosts look at standard input on another thread, and need a moment for that.
    const MOMENT_NANOSECONDS: u64 = 1_000_000;
    // Each is user data, the event type, and its details.
    let subscriptions = [
        [1, READ_EVENT, descriptor.into(), 0, 0, 0],
        [0, 0, MONOTONIC_CLOCK, MOMENT_NANOSECONDS, 0, 0],
    ];
    let mut events = [[0; 4]; 2];
    let mut ready = 0;
    // SAFETY: both arrays hold at least the count.
    let errno = unsafe {
        poll_oneoff(
            subscriptions.as_ptr(),
            events.as_mut_ptr(),
            if wait { 1 } else { 2 },
            &mut ready,
        )
    };
    errno != errno::SUCCESS || events.iter().take(ready).any(|event| event[0] == 1)
}

/// The errors of writing, which every program links.
pub fn describe_write_error(errno: Errno) -> &'static str {
    match errno {
        errno::DQUOT | errno::NOSPC => "there is no space left on the device",
        errno::FBIG => "the file is too large",
        _ => "the device reported an error",
    }
}

pub fn describe(errno: Errno) -> &'static str {
    match errno {
        errno::ACCES | errno::PERM => "permission is denied",
        errno::BADF => "the file is not open for this",
        errno::EXIST => "the file already exists",
        errno::ILSEQ | errno::INVAL => "the file name is not valid",
        errno::ISDIR => "this is a directory",
        errno::LOOP => "there are too many symbolic links",
        errno::MFILE | errno::NFILE => "too many files are open",
        errno::NAMETOOLONG => "the file name is too long",
        errno::NOENT => "there is no such file or directory",
        errno::NOTDIR => "a part of the path is not a directory",
        errno::PIPE => "the pipe is closed",
        errno::ROFS => "the file system is read-only",
        errno::NOTCAPABLE => "this is outside the directories that the program may use",
        _ => describe_write_error(errno),
    }
}
