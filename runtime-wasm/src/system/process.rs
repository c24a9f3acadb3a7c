//! Arguments, environment, clocks and exit.

use alloc::vec::Vec;

use crate::heap::{Scratch, Str, attempt, cons};
use crate::memory::Global;
use crate::protocol::errno;
use crate::text::utf8;
use crate::value::{FALSE, Fixnum, NULL, VOID, Value, flonum};
use crate::wasi::{self, Errno};

/// Strings as WASI hands them over, each ended by a zero byte.
struct Strings(Scratch<u8>);

impl Strings {
    fn fetch(
        sizes: impl FnOnce(&mut usize, &mut usize) -> Errno,
        get: impl FnOnce(*mut usize, *mut u8) -> Errno,
    ) -> Self {
        let mut count = 0;
        let mut bytes = 0;
        sizes(&mut count, &mut bytes);
        let mut pointers = Scratch::default();
        pointers.extend_with(count + 1, 0);
        let mut text = Scratch::default();
        text.extend_with(bytes, 0);
        if count == 0 || get(pointers.as_mut_ptr(), text.as_mut_ptr()) != errno::SUCCESS {
            text.truncate(0);
        }
        Strings(text)
    }

    fn arguments() -> Self {
        // SAFETY: `fetch` makes both buffers as large as the host asked.
        Strings::fetch(
            |count, bytes| wasi::args_sizes_get(count, bytes),
            |pointers, text| unsafe { wasi::args_get(pointers, text) },
        )
    }

    fn environment() -> Self {
        // SAFETY: as for the arguments.
        Strings::fetch(
            |count, bytes| wasi::environ_sizes_get(count, bytes),
            |pointers, text| unsafe { wasi::environ_get(pointers, text) },
        )
    }

    fn backwards(&self) -> impl Iterator<Item = &[u8]> {
        self.0.rsplit(|&byte| byte == 0).skip(1)
    }
}

fn name_and_value(entry: &[u8]) -> (&[u8], &[u8]) {
    let equals = entry
        .iter()
        .position(|&byte| byte == b'=')
        .unwrap_or(entry.len());
    (
        &entry[..equals],
        entry.get(equals + 1..).unwrap_or_default(),
    )
}

pub fn variable(wanted: &[u8]) -> Option<Vec<u8>> {
    let environment = Strings::environment();
    environment
        .backwards()
        .map(name_and_value)
        .find(|&(name, _)| name == wanted)
        .map(|(_, value)| value.to_vec())
}

#[unsafe(no_mangle)]
extern "C" fn command_line() -> Value {
    attempt(|| {
        Strings::arguments()
            .backwards()
            .try_fold(NULL, |list, argument| {
                cons(utf8::decode(argument)?.into(), list)
            })
    })
}

#[unsafe(no_mangle)]
extern "C" fn environment_variable(name: Str) -> Value {
    variable(utf8::to_string(name.text()).as_bytes())
        .map_or(FALSE, |value| attempt(|| utf8::decode(&value)))
}

#[unsafe(no_mangle)]
extern "C" fn environment_variables() -> Value {
    let add = |list, (name, value)| {
        let entry = cons(utf8::decode(name)?.into(), utf8::decode(value)?.into())?;
        cons(entry, list)
    };
    let environment = Strings::environment();
    attempt(|| {
        environment
            .backwards()
            .map(name_and_value)
            .try_fold(NULL, add)
    })
}

fn nanoseconds(clock: u32) -> u64 {
    let mut time = 0;
    wasi::clock_time_get(clock, 1000, &mut time);
    time
}

#[unsafe(no_mangle)]
extern "C" fn current_second() -> Value {
    const REAL_TIME: u32 = 0;
    flonum(nanoseconds(REAL_TIME) as f64 / 1e9)
}

/// Counts from the first call, to stay a fixnum whatever the clock's origin.
#[unsafe(no_mangle)]
extern "C" fn current_microsecond() -> Fixnum {
    const MONOTONIC: u32 = 1;
    static ORIGIN: Global<u64> = Global::new(0);
    // Never 0, which marks an origin that is not set.
    let now = nanoseconds(MONOTONIC) / 1000 + 1;
    if ORIGIN.get() == 0 {
        ORIGIN.set(now);
    }
    (now.saturating_sub(ORIGIN.get()) + 1) as Fixnum
}

#[unsafe(no_mangle)]
extern "C" fn sleep_microseconds(count: Fixnum) -> Value {
    wasi::sleep(count as u64 * 1000);
    VOID
}

#[unsafe(no_mangle)]
extern "C" fn exit_process(status: Fixnum) -> Value {
    wasi::proc_exit(status as u32)
}
