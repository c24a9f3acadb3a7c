//! Which loader `schwa build --web` writes. `tests/browser` runs what it builds.

use crate::support::Desk;

fn loader_for(source: &str) -> String {
    let desk = Desk::new(&[("main.scm", source)]);
    desk.run(&["build", "main.scm", "--web", "out"]).prints("");
    desk.read("out/main.js")
}

#[test]
fn only_a_program_that_opens_files_gets_the_loader_with_files() {
    let plain = include_str!("../../src/web/built/plain.js");
    let with_files = include_str!("../../src/web/built/files.js");
    assert!(loader_for("(display (read (open-input-file \"data\")))").ends_with(with_files));
    // This literal has the very bytes of the import that opening a file needs.
    assert!(loader_for("(write (list \"\\xe;fd_prestat_get\"))").ends_with(plain));
}
