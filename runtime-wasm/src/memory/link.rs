//! Imports that the linker replaces by an instruction or a constant.

// SAFETY: each takes and returns plain integers, and the linker defines them all.
#[link(wasm_import_module = "link")]
unsafe extern "C" {
    pub safe fn heap_pointer() -> u32;
    /// The address lies in the nursery, past every object that is in use.
    pub unsafe fn set_heap_pointer(address: u32);
    pub safe fn memory_size() -> u32;
    pub safe fn memory_grow(pages: u32) -> i32;
    /// Where the old space starts.
    pub safe fn heap_start() -> u32;
    /// A safe point collects when the heap pointer is above this.
    pub safe fn collection_trigger() -> u32;
    pub safe fn is_stress() -> bool;
    /// How many symbols the program names.
    pub safe fn static_symbol_count() -> u32;
    /// The address of their names: string objects, one after the other.
    pub safe fn static_symbol_names() -> u32;
}

// SAFETY: the linker drops these calls, or binds them to the export named without the prefix.
#[link(wasm_import_module = "if_linked")]
unsafe extern "C" {
    pub safe fn weak_flush_all();
    /// `frames` is a chain of frames or `NULL`, and the nursery is empty.
    pub unsafe fn weak_explain_exhaustion(frames: i64);
    /// Collects, so it has the contract of the collector.
    pub unsafe fn weak_stress_heap(sp: u32);
}
