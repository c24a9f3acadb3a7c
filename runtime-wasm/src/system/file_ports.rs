//! Closes the files whose ports can no longer be reached.
//!
//! A weak table holds the latest port that each descriptor was given to. Closing a port leaves the
//! table alone, so a program that opens no file links none of this.

use super::channel::{Channel, insist};
use crate::collector::{Marks, SWEEP_PORTS};
use crate::heap::{Fresh, Vector, attempt, set_slot, slot, space};
use crate::memory::FixedCell;
use crate::protocol::input_slot::SOURCE;
use crate::protocol::output_slot::{OPEN, SINK};
use crate::protocol::private;
use crate::value::{FALSE, VOID, Value, ZERO, is_fixnum, payload_of};
use crate::wasi;

/// What one more descriptor counts for in the heap. With little live data, some 128 of them bring
/// a major collection on.
const BYTES_BEHIND_A_DESCRIPTOR: u32 = 128 * 1024;

/// A vector of ports and zeros, or 0 before the first use.
// SAFETY: the cell is a root that only this uses.
const PORTS: FixedCell<Value> = unsafe { FixedCell::at(private::FILE_PORTS) };

/// An input or output port that was made for a file.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct FilePort(Value);

impl FilePort {
    fn get(self, index: usize) -> Value {
        // SAFETY: the callers ask only for the slots of the port's own kind.
        unsafe { slot(self.0, index) }
    }

    /// Where an output port has the address of its channel, an input port has its buffer.
    fn channel(self) -> Option<&'static Channel> {
        let sink = self.get(SINK);
        is_fixnum(sink).then(|| Channel::at(sink.bits()))
    }

    /// `None` once it is closed.
    fn descriptor(self) -> Option<u32> {
        match self.channel() {
            Some(channel) => (self.get(OPEN) != FALSE).then(|| channel.descriptor()),
            None => Some(self.get(SOURCE))
                .filter(|&source| is_fixnum(source))
                .map(payload_of),
        }
    }

    fn close(self) {
        let Some(descriptor) = self.descriptor() else {
            return;
        };
        match self.channel() {
            Some(channel) => insist(channel.close()),
            None => _ = wasi::fd_close(descriptor),
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn close_when_unreachable(port: FilePort) -> Value {
    attempt(|| {
        let index = port.descriptor().unwrap_or(0) as usize;
        let table = table_with_room_for(index)?;
        // SAFETY: the table has this slot, and no view of it is live.
        unsafe {
            // A descriptor that comes round again shows that the program closes its ports.
            if slot(table, index) == ZERO {
                space::charge_outside_bytes(BYTES_BEHIND_A_DESCRIPTOR);
                space::request_collection();
            }
            set_slot(table, index, port.0);
        }
        Some(VOID)
    })
}

fn table_with_room_for(index: usize) -> Option<Value> {
    let table = Vector::of(PORTS.get());
    let ports = table.as_ref().map_or(&[][..], Vector::elements);
    if index >= ports.len() {
        let mut larger = Fresh::vector(index.saturating_mul(2).max(16), ZERO)?;
        larger[..ports.len()].copy_from_slice(ports);
        PORTS.set(larger.into());
        SWEEP_PORTS.set(sweep);
    }
    Some(PORTS.get())
}

/// Dead ports are still whole, since nothing has moved yet.
fn sweep(marks: &Marks) {
    let table = PORTS.get();
    let length = Vector::of(table).map_or(0, |table| table.elements().len());
    for index in 0..length {
        // SAFETY: the table has this slot, and no view of it is live.
        unsafe {
            let entry = slot(table, index);
            if !marks.survives(entry) {
                FilePort(entry).close();
                set_slot(table, index, ZERO);
            }
        }
    }
}
