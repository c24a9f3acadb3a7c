//! Gets the buffered output of a running instance, by having a twin of it flush.
//!
//! Only the module knows how its buffers are laid out, so this works for those of any release.

use std::fs::File;
use std::io::{self, Write};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Weak};

use schwa_compiler::session::Instance;
use schwa_runtime::layout::NURSERY_START;

use super::rescue::{Rescue, lock};
use super::{Access, Machine, Stack, Stream, World};

/// Bytes that belong in this file.
pub type Unwritten = (Arc<File>, Vec<u8>);

const PAGE: usize = 4096;

struct Collector {
    file: Weak<File>,
    found: Sender<Unwritten>,
}

impl Write for Collector {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(file) = self.file.upgrade() {
            _ = self.found.send((file, bytes.to_owned()));
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Call it once the rescue has begun and the program's own writes have stopped.
pub fn salvage(rescue: &Rescue) -> Vec<Unwritten> {
    let resident = rescue.resident();
    let Some(resident) = &*resident else {
        return Vec::new();
    };
    let (found, unwritten) = mpsc::channel();
    let collector = |file: &Weak<File>| {
        Stream::Writer(Box::new(Collector {
            file: file.clone(),
            found: found.clone(),
        }))
    };
    let closed = [const { Stream::Closed }; 3];
    let mut world = World::new(closed, Access::Only(Vec::new()), Arc::default());
    world.streams = lock(&resident.files).iter().map(collector).collect();
    let Ok(mut twin) = Machine::new(&resident.module, world, Stack::Ordinary) else {
        return Vec::new();
    };
    // Upwards, because a buffer's fill level lies below its bytes and the program may add more.
    for address in (0..NURSERY_START).step_by(PAGE) {
        let words = std::ptr::with_exposed_provenance::<u64>(resident.memory + address as usize);
        let page: [_; PAGE / 8] = std::array::from_fn(|index| {
            // SAFETY: the memory stays mapped while the resident is locked, and every module's
            // reaches past the nursery. Only Wasm code writes to it meanwhile, and any bits will do.
            unsafe { words.add(index).read_volatile() }.to_ne_bytes()
        });
        twin.write(address, page.as_flattened());
    }
    _ = twin.invoke("flush", None);
    unwritten.try_iter().collect()
}
