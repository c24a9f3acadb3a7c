//! How wasmtime is configured, and the thread that it and the compiler run on.

use wasmtime::{Config, Engine, ProfilingStrategy};

use super::address_space::{self, MEGABYTE, large_stack_size};

/// In less address space than this, a thread for each core takes too much of it.
const ROOM_FOR_THREADS: u64 = 1000 * MEGABYTE;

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
    if let Some(limit) = address_space::limit() {
        // Guard pages need 4 GB for each instance, so fall back on explicit bounds checks.
        let share = address_space::instance_share(limit);
        config
            .parallel_compilation(limit >= ROOM_FOR_THREADS)
            .memory_reservation(share)
            // For a memory that starts out larger than its share.
            .memory_reservation_for_growth(share / 2)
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
    if let Some(calls) = std::env::var("SCHWA_PROMOTE_AFTER")
        .ok()
        .and_then(|text| text.parse().ok())
    {
        schwa_compiler::interpret::set_patience(calls);
    }
    if is_switched_on("SCHWA_VERIFY") {
        schwa_compiler::backend::verify_every_pass();
    }
}

fn is_switched_on(variable: &str) -> bool {
    std::env::var_os(variable).is_some_and(|value| value == "1")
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
