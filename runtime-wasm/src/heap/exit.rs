//! The end of a run that Scheme code cannot report itself.

use crate::protocol::status;
use crate::system::wasi::{proc_exit, write_all};

#[unsafe(no_mangle)]
pub extern "C" fn exit_with(status: u32) -> ! {
    abort(if status == status::OUT_OF_MEMORY {
        "error: out of memory\n"
    } else {
        "error: interrupted\n"
    })
}

pub fn abort(message: &str) -> ! {
    _ = write_all(2, message.as_bytes());
    proc_exit(70)
}
