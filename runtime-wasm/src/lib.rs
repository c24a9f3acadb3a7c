//! The runtime that Schwa links into its modules, and the value layout it shares with the compiler.
//!
//! The modules are declared from the lowest up, and each uses only those before it.
//!
//! Only compiled code, the kernel and the host call an exported function. The types of its
//! parameters are what they promise to pass, which is the reason for every `unsafe(no_mangle)`.
//! An export that needs more than its types say is an `unsafe fn`.
#![no_std]

extern crate alloc;

pub mod layout;

pub mod numeric;
pub mod protocol;

pub mod kinds;

#[cfg(feature = "module")]
mod memory;

#[cfg(feature = "module")]
mod value;

#[cfg(feature = "module")]
mod wasi;

#[cfg(feature = "module")]
mod heap;

#[cfg(feature = "module")]
mod collector;

#[cfg(feature = "module")]
mod arguments;

#[cfg(feature = "module")]
mod hashing;

#[cfg(feature = "module")]
mod symbols;

pub mod number;

pub mod text;

#[cfg(feature = "module")]
mod collections;

#[cfg(feature = "module")]
mod host;

#[cfg(feature = "module")]
mod system;

#[cfg(feature = "module")]
mod report;

/// The runtime checks its input, so a panic is a bug; its message would only add to module size.
#[cfg(all(feature = "module", target_arch = "wasm32"))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    core::arch::wasm32::unreachable()
}
