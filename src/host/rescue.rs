//! What another thread needs in order to save a program's buffered output as the process ends.
//!
//! Code that can be stopped is slower, so an ordinary run is not stopped. Its buffers lie in the
//! low part of its memory, and `salvage` flushes a copy of that. Meanwhile the program must not
//! write them itself, so its thread is held at its next call of the host.

use std::fs::File;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use wasmtime::Module;

#[derive(Default)]
pub struct Rescue {
    has_begun: AtomicBool,
    /// Held while the program writes.
    writing: Mutex<()>,
    resident: Mutex<Option<Resident>>,
}

/// An instance's files, indexed by descriptor.
pub type Files = Arc<Mutex<Vec<Weak<File>>>>;

/// The instance that is running.
pub struct Resident {
    pub module: Module,
    /// The address of its memory, which never moves.
    pub memory: usize,
    pub files: Files,
}

/// Must be dropped before the resident's memory is.
pub struct Stay(Arc<Rescue>);

impl Drop for Stay {
    fn drop(&mut self) {
        *self.0.resident() = None;
    }
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Rescue {
    pub(super) fn admit(self: &Arc<Rescue>, resident: Resident) -> Stay {
        *self.resident() = Some(resident);
        Stay(self.clone())
    }

    pub(super) fn resident(&self) -> MutexGuard<'_, Option<Resident>> {
        lock(&self.resident)
    }

    pub(super) fn writing(&self) -> MutexGuard<'_, ()> {
        lock(&self.writing)
    }

    /// Never returns once the rescue has begun.
    pub(super) fn hold_if_begun(&self) {
        while self.has_begun.load(Ordering::SeqCst) {
            std::thread::park();
        }
    }

    /// Holds the program once its present or next call of the host is done.
    pub fn begin(&self) {
        self.has_begun.store(true, Ordering::SeqCst);
    }

    /// Waits for a write that is under way, and lets no other start.
    pub fn stop_writes(&self) {
        std::mem::forget(self.writing());
    }
}
