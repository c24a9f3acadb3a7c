//! Sharing out the address space that `ulimit -v` leaves, and ending cleanly when it runs out.

use std::alloc::{GlobalAlloc, Layout, System};

use schwa_runtime::protocol::ERROR_EXIT_STATUS;

pub const MEGABYTE: u64 = 1 << 20;

/// Room for the deepest nesting that the compiler accepts, on top of running Scheme code.
const LARGEST_STACK: u64 = 256 * MEGABYTE;
const SMALLEST_STACK: u64 = 32 * MEGABYTE;

/// The executable, and the compiler's work on a small program.
const OVERHEAD: u64 = 48 * MEGABYTE;

/// Below this the engine cannot be relied on even to fail in good order.
pub const SMALLEST_LIMIT: u64 = SMALLEST_STACK + OVERHEAD;

/// From here on there is room for the guard pages of two instances.
const AMPLE: u64 = 10_000 * MEGABYTE;

/// What `ulimit -v` set, in bytes, if it is low enough to matter.
pub fn limit() -> Option<u64> {
    let mut limit = libc::rlimit {
        rlim_cur: 0,
        rlim_max: 0,
    };
    // SAFETY: the pointer is to an `rlimit` that lives through the call.
    let known = unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) } == 0;
    (known && limit.rlim_cur < AMPLE).then_some(limit.rlim_cur)
}

pub fn large_stack_size() -> usize {
    limit().map_or(LARGEST_STACK, |limit| {
        (limit / 8).clamp(SMALLEST_STACK, LARGEST_STACK)
    }) as usize
}

/// One instance's share of `limit`. It leaves as much for the twin that saves its output, and half
/// as much for the compiler.
pub fn instance_share(limit: u64) -> u64 {
    let free = limit.saturating_sub(large_stack_size() as u64 + OVERHEAD);
    (free / 5 * 2).min(4096 * MEGABYTE) & !(MEGABYTE - 1)
}

/// glibc sets 64 MB aside for each thread that allocates, unless it is told otherwise before the
/// first one starts.
pub fn share_one_arena() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: the call takes two numbers, and changes only where later allocations go.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
}

/// The system's allocator, except that a failure is an ordinary error and not an abort.
pub struct Allocator;

fn or_end(block: *mut u8) -> *mut u8 {
    const MESSAGE: &str = "error: out of memory\n";
    if block.is_null() {
        // SAFETY: the pointer comes with its text's length, and neither call allocates.
        unsafe {
            libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
            libc::_exit(ERROR_EXIT_STATUS as i32);
        }
    }
    block
}

// SAFETY: each method hands its arguments, and so its caller's promises, to `System`.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        or_end(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        or_end(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        or_end(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}
