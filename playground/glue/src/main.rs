//! `schwa-glue MODULE FOLDER NAME` writes `NAME.js`, its types and `NAME_bg.wasm`.

mod order;

use std::fs;
use std::path::Path;

fn main() -> anyhow::Result<()> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder, name] = arguments.as_slice() else {
        anyhow::bail!("usage: schwa-glue MODULE FOLDER NAME");
    };
    let name = name.to_string_lossy();
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(module)
        .out_name(&name)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .reset_state_function(true)
        .generate(folder)?;
    let written = Path::new(folder).join(format!("{name}_bg.wasm"));
    let sorted = order::sort_functions(&fs::read(&written)?)?;
    Ok(fs::write(written, sorted)?)
}
