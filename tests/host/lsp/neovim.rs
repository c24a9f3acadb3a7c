//! A session in Neovim, set up as the manual says. `cargo xtask test` installs the editor.

use std::path::Path;

use crate::support::{Desk, Running};

const LIBRARY: &str = "(define-library (shapes)
  (export area)
  (import (scheme base))
  (begin
    (define (area width height)
      (* width height))))
";
const MAIN: &str = "(import (scheme base) (prefix (shapes) s:))
(define (report size)
(list \"𐐀\" (s:area sise size)))
";

#[test]
fn neovim_is_served() {
    let manual = include_str!("../../../docs/editors.md");
    let (_, rest) = manual.split_once("```lua\n").unwrap();
    let (set_up, _) = rest.split_once("```").unwrap();
    let desk = Desk::new(&[
        ("init.lua", set_up),
        ("session.lua", include_str!("session.lua")),
        ("shapes.sld", LIBRARY),
        ("main.scm", MAIN),
    ]);
    let folder = Path::new(env!("CARGO_BIN_EXE_schwa")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let mut editor = desk.program("nvim");
    editor.args(["--headless", "-n", "-i", "NONE", "-u", "init.lua"]);
    editor.args(["-c", "luafile session.lua"]).env("PATH", path);
    let status = Running::start(&mut editor).wait();
    assert_eq!(
        desk.read("log"),
        "2:21 `sise` is not defined\nChange to `size`\nshapes.sld:5:13\n"
    );
    assert!(status.success());
    assert_eq!(desk.read("shapes.sld"), LIBRARY.replace("area", "surface"));
    assert_eq!(
        desk.read("main.scm"),
        "(import (scheme base) (prefix (shapes) s:))\n\
         (define (report size)\n  (list \"𐐀\" (s:surface size size)))\n"
    );
}
