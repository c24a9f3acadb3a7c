//! The browser as the compiler's engine. `www/src/compiler/engine.ts` makes these objects, and
//! whatever they throw is a string.

use schwa_compiler::session::{self, Halt};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    pub type Platform;
    #[wasm_bindgen(method, js_name = read)]
    fn read_file(this: &Platform, path: &str) -> Option<Vec<u8>>;
    #[wasm_bindgen(method, catch, js_name = instantiate)]
    fn start_module(this: &Platform, wasm: &[u8]) -> Result<Instance, JsValue>;

    pub type Instance;
    #[wasm_bindgen(method, js_name = read)]
    fn read_memory(this: &Instance, address: u32, bytes: &mut [u8]);
    #[wasm_bindgen(method, js_name = write)]
    fn write_memory(this: &Instance, address: u32, bytes: &[u8]);
    #[wasm_bindgen(method, catch, js_name = call)]
    fn call_export(this: &Instance, export: &str, argument: u32) -> Result<u32, JsValue>;
    #[wasm_bindgen(method, js_name = tableSize)]
    fn table_length(this: &Instance) -> u32;
    #[wasm_bindgen(method, catch, js_name = install)]
    fn add_module(this: &Instance, wasm: &[u8], new_table_entries: u32) -> Result<(), JsValue>;
}

fn reason(thrown: JsValue) -> String {
    thrown
        .as_string()
        .unwrap_or_else(|| "the browser's stack ran out".to_owned())
}

impl session::Platform for Platform {
    fn read(&self, path: &str) -> Result<Option<Vec<u8>>, String> {
        Ok(self.read_file(path))
    }

    fn instantiate(&self, wasm: &[u8]) -> Result<Box<dyn session::Instance>, String> {
        Ok(Box::new(self.start_module(wasm).map_err(reason)?))
    }
}

impl session::Instance for Instance {
    fn read(&mut self, address: u32, bytes: &mut [u8]) {
        self.read_memory(address, bytes);
    }

    fn write(&mut self, address: u32, bytes: &[u8]) {
        self.write_memory(address, bytes);
    }

    fn call(&mut self, export: &str, argument: Option<u32>) -> Result<u32, Halt> {
        self.call_export(export, argument.unwrap_or(0))
            .map_err(|thrown| Halt(reason(thrown)))
    }

    fn table_size(&mut self) -> u32 {
        self.table_length()
    }

    fn install(&mut self, wasm: &[u8], new_table_entries: u32) -> Result<(), Halt> {
        self.add_module(wasm, new_table_entries)
            .map_err(|thrown| Halt(reason(thrown)))
    }
}
