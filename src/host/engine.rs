//! How wasmtime is configured, and the thread that it and the compiler run on.

use wasmtime::{Config, Engine, ProfilingStrategy};

const MEGABYTE: u64 = 1 << 20;

/// Room for the deepest nesting that the compiler accepts, on top of running Scheme code.
const THREAD_STACK: u64 = 256 * MEGABYTE;

/// What an ordinary thread can spare for WebAssembly.
const SMALL_WASM_STACK: usize = 768 << 10;

/// The stack that WebAssembly will run on.
#[derive(Clone, Copy, PartialEq)]
pub enum Stack {
    /// That of `on_large_stack`.
    Large,
    Ordinary,
}

/// Only `preemptible` code can be stopped by a `Watch`; it is a little slower.
pub fn new_engine(stack: Stack, preemptible: bool) -> wasmtime::Result<Engine> {
    verify_if_asked();
    let wasm_stack = if stack == Stack::Large {
        large_stack_size() / 2
    } else {
        SMALL_WASM_STACK
    };
    let mut config = Config::new();
    config
        .wasm_branch_hinting(true)
        .epoch_interruption(preemptible)
        .max_wasm_stack(wasm_stack)
        .async_stack_size(wasm_stack)
        .table_lazy_init(false)
        .native_unwind_info(false)
        .generate_address_map(false)
        .wasm_backtrace_max_frames(None)
        // The data segments lie megabytes apart, and an image would span them.
        .memory_init_cow(false);
    if let Some(limit) = address_space_limit().filter(|&limit| limit < 10_000 * MEGABYTE) {
        // Guard pages need 4 GB for each instance, so fall back on explicit bounds checks.
        let reservation = (limit / 3).min(4096 * MEGABYTE) & !(MEGABYTE - 1);
        config
            .memory_reservation(reservation)
            .memory_guard_size(MEGABYTE)
            .memory_may_move(false);
    }
    if wants_perf_map() {
        config.profiler(ProfilingStrategy::PerfMap);
    } else {
        config.debug_symbols(false);
    }
    Engine::new(&config)
}

pub fn wants_perf_map() -> bool {
    is_switched_on("SCHWA_PERF_MAP")
}

/// Every host makes an engine before it compiles, so this covers the command and the Rust API.
fn verify_if_asked() {
    if is_switched_on("SCHWA_VERIFY") {
        schwa_compiler::backend::verify_every_pass();
    }
}

fn is_switched_on(variable: &str) -> bool {
    std::env::var_os(variable).is_some_and(|value| value == "1")
}

/// What `ulimit -v` set, in bytes.
fn address_space_limit() -> Option<u64> {
    let mut limit = libc::rlimit {
        rlim_cur: 0,
        rlim_max: 0,
    };
    // SAFETY: the pointer is to an `rlimit` that lives through the call.
    let known = unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) } == 0;
    (known && limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur)
}

fn large_stack_size() -> usize {
    address_space_limit().map_or(THREAD_STACK, |limit| {
        (limit / 8).clamp(32 * MEGABYTE, THREAD_STACK)
    }) as usize
}

/// Runs `work` on a stack that is large enough for the compiler.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(large_stack_size())
            .spawn_scoped(scope, work)?;
        Ok(thread
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
