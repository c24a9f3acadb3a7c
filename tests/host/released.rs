//! Modules that an earlier release built, run by today's command. See `tests/released`.

use std::fs;

use crate::support::Desk;

/// A folder with just this module, so that its sources cannot be found.
fn desk_with(module: &str) -> Desk {
    let desk = Desk::new(&[]);
    let path = format!(
        "{}/tests/released/aca9177/{module}",
        env!("CARGO_MANIFEST_DIR")
    );
    desk.write(module, fs::read(path).unwrap());
    desk
}

#[test]
fn a_plain_module_runs() {
    let run = desk_with("plain.wasm").run(&["run", "plain.wasm", "héllo"]);
    assert_eq!(run.ends(3, &[]).stdout, "héllo from a released module\n");
}

#[test]
fn a_module_with_eval_runs_from_the_sources_and_options_that_it_carries() {
    desk_with("eval.wasm")
        .run(&["run", "eval.wasm"])
        .prints("42\n");
}
