//! Rust's allocator, for `Vec`s and the like that die before the runtime function returns.
//!
//! Since nothing moves until then, a block is just a raw object that nothing points to. Freed
//! blocks wait for reuse on a list for each power of two, until the next collection takes them.

use core::alloc::{GlobalAlloc, Layout};

use super::space;
use crate::layout::{NURSERY_LIMIT, header};
use crate::memory::{Global, WORD, link, load_u32, store, store_u32};
use crate::protocol::status;
use crate::wasi;

/// The first free block of each size, or 0. A free block starts with the address of the next.
static FREE_LISTS: Global<[u32; 32]> = Global::new([0; 32]);

/// Leaves the free blocks to the collector.
pub fn forget_free_blocks() {
    FREE_LISTS.set([0; 32]);
}

/// Runs `body`, and then takes back all that it allocated, objects and temporaries alike. That lets
/// a function that is declared not to allocate use the heap for its work.
///
/// # Safety
///
/// Nothing that `body` allocates is used afterwards, and it stores no pointer in an older object.
#[inline(always)]
pub unsafe fn leaving_nothing<T>(body: impl FnOnce() -> T) -> T {
    let pointer = link::heap_pointer();
    let old_top = space::old_top();
    let result = body();
    // SAFETY: promised by the caller.
    unsafe { take_back(pointer, old_top) };
    result
}

#[inline(never)]
unsafe fn take_back(pointer: u32, old_top: u32) {
    if link::heap_pointer() == pointer && space::old_top() == old_top {
        return;
    }
    // SAFETY: nothing refers to what lies beyond the two, once the free lists are empty.
    unsafe {
        link::set_heap_pointer(pointer);
        space::set_old_top(old_top);
    }
    forget_free_blocks();
}

#[cfg_attr(target_arch = "wasm32", global_allocator)]
#[cfg_attr(not(target_arch = "wasm32"), expect(dead_code))]
static ALLOCATOR: Temporaries = Temporaries;

struct Temporaries;

pub(super) fn size_class(bytes: usize) -> u32 {
    u32::BITS - ((bytes as u32).max(32) - 1).leading_zeros()
}

fn free_list(class: u32) -> u32 {
    FREE_LISTS.address() + 4 * class
}

// SAFETY: blocks are disjoint and stay put for as long as a runtime function runs. They are aligned
// to a word, which is all that Wasm's loads and stores could care about.
unsafe impl GlobalAlloc for Temporaries {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: a layout's size is below 2^31.
        let block = unsafe { take_block(size_class(layout.size())) };
        core::ptr::with_exposed_provenance_mut(block as usize)
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from `alloc` with this layout.
        unsafe { give_block(block as u32, size_class(layout.size())) };
    }
}

/// # Safety
///
/// The block came from `take_block` with this class, and is not used again.
#[inline(always)]
pub(super) unsafe fn give_block(block: u32, class: u32) {
    // SAFETY: the block is ours again, and has room for an address.
    unsafe {
        store_u32(block, load_u32(free_list(class)));
        store_u32(free_list(class), block);
    }
}

/// # Safety
///
/// The class is below 32.
#[inline(never)]
#[expect(
    unsafe_op_in_unsafe_fn,
    reason = "it touches only free blocks and new memory"
)]
pub(super) unsafe fn take_block(class: u32) -> u32 {
    let block = load_u32(free_list(class));
    if block != 0 {
        store_u32(free_list(class), load_u32(block));
        return block;
    }
    let bytes = (1 << class) + WORD;
    let mut address = link::heap_pointer();
    if class <= 16 && address <= NURSERY_LIMIT {
        link::set_heap_pointer(address + bytes);
    } else if space::reserve_for(u64::from(space::old_bytes()) + u64::from(bytes)) {
        // Rust cannot recover from a refusal, so the heap limit does not apply.
        address = space::extend_old(bytes);
    } else {
        run_out_of_memory();
    }
    store(address, header::raw(1 << class));
    address + WORD
}

pub(super) fn run_out_of_memory() -> ! {
    link::weak_flush_all();
    wasi::exit_with(status::OUT_OF_MEMORY)
}
