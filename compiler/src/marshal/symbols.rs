//! The symbols that both the compiler and an instance know.

use rustc_hash::FxHashMap;
use schwa_runtime::layout::Value;

use super::heap::Heap;
use crate::ir::{Symbol, Tables};
use crate::platform::Halt;

/// The instance does not collect a symbol while the tables have it.
#[derive(Default)]
pub struct Symbols {
    values: FxHashMap<Symbol, Value>,
    symbols: FxHashMap<Value, Symbol>,
    /// Those that the tables may yet forget, with their handles.
    recent: Vec<(Symbol, u32)>,
}

impl Symbols {
    pub fn value(
        &mut self,
        heap: &mut Heap,
        tables: &Tables,
        symbol: Symbol,
    ) -> Result<Value, Halt> {
        self.named(
            heap,
            symbol,
            tables.name(symbol),
            tables.is_interned(symbol),
        )
    }

    pub fn named(
        &mut self,
        heap: &mut Heap,
        symbol: Symbol,
        name: &str,
        interned: bool,
    ) -> Result<Value, Halt> {
        if let Some(&value) = self.values.get(&symbol) {
            return Ok(value);
        }
        let value = heap.symbol(name, interned)?;
        self.add(heap, symbol, value)?;
        Ok(value)
    }

    pub fn symbol(
        &mut self,
        heap: &mut Heap,
        tables: &mut Tables,
        value: Value,
    ) -> Result<Symbol, Halt> {
        if let Some(&symbol) = self.symbols.get(&value) {
            return Ok(symbol);
        }
        let name = heap.symbol_name(value)?;
        let interned = heap.ask("symbol_is_interned", value)? != 0;
        let symbol = if interned {
            tables.intern(&name)
        } else {
            tables.uninterned(&name)
        };
        self.add(heap, symbol, value)?;
        Ok(symbol)
    }

    fn add(&mut self, heap: &mut Heap, symbol: Symbol, value: Value) -> Result<(), Halt> {
        self.recent.push((symbol, heap.hold(value)?));
        self.values.insert(symbol, value);
        self.symbols.insert(value, symbol);
        Ok(())
    }

    /// Drops those that the tables have forgotten, and gives their handles.
    pub fn follow(&mut self, tables: &Tables) -> Vec<u32> {
        self.recent.retain(|&(symbol, _)| !tables.is_kept(symbol));
        let mut handles = Vec::new();
        for (symbol, handle) in self
            .recent
            .extract_if(.., |&mut (symbol, _)| !tables.has_symbol(symbol))
        {
            if let Some(value) = self.values.remove(&symbol) {
                self.symbols.remove(&value);
            }
            handles.push(handle);
        }
        handles
    }
}
