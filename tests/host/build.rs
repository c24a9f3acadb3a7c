//! What `schwa build` does to the files that are already there.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use crate::support::Desk;

#[test]
fn build_loses_nothing() {
    let desk = Desk::new(&[
        ("a.scm", "(include \"b.scm\")"),
        ("b.scm", "1"),
        ("bad.scm", "("),
        ("old.wasm", "old"),
    ]);
    symlink("a.scm", desk.path("link")).unwrap();
    for output in ["a.scm", "./b.scm", "link"] {
        desk.run(&["build", "a.scm", "-o", output])
            .ends(2, &["overwrite"]);
    }
    desk.run(&["build", "bad.scm", "-o", "old.wasm"])
        .ends(65, &[]);
    desk.run(&["build", "a.scm", "-o", "nowhere/a.wasm"])
        .ends(70, &["cannot write"]);
    assert_eq!(
        [
            desk.read("a.scm"),
            desk.read("b.scm"),
            desk.read("old.wasm")
        ],
        ["(include \"b.scm\")", "1", "old"]
    );
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 5);
}

#[test]
fn no_input_is_overwritten_by_any_name() {
    let files = [
        (
            "a.scm",
            "(define-macro (m) (call-with-input-file \"data\" read)) (m)",
        ),
        ("data", "1"),
        ("page.js", "2"),
    ];
    let desk = Desk::new(&files);
    fs::hard_link(desk.path("a.scm"), desk.path("hard")).unwrap();
    for arguments in [
        "a.scm -o hard",
        "a.scm -o data",
        "- -o a.scm < a.scm",
        "a.scm -o - >> a.scm",
        "page.js --web .",
        "page.js --web new/..",
    ] {
        desk.shell(&format!("\"$0\" build {arguments}"))
            .ends(2, &["overwrite"]);
    }
    for (name, text) in files {
        assert_eq!(desk.read(name), text);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_name_need_not_be_utf8() {
    let desk = Desk::new(&[]);
    let named = |script| desk.shell(&format!("name=$(printf 'caf\\351'); {script}"));
    named("echo '(display 1)' > $name.scm; \"$0\" build $name.scm -o $name.scm")
        .ends(2, &["overwrite"]);
    named("cp $name.scm $name.wasm; \"$0\" build $name.wasm").ends(2, &["overwrite"]);
    named("rm $name.wasm; \"$0\" build $name.scm; \"$0\" $name.wasm").prints("1");
    named("\"$0\" build $name.scm --web .; grep -c caf%E9.wasm $name.js").prints("1\n");
}

#[test]
fn an_output_keeps_its_mode_and_its_link() {
    let desk = Desk::new(&[("a.scm", "(display 1)"), ("a.wasm", ""), ("out/a.js", "")]);
    for mode in [0o600, 0o755, 0o666] {
        for (name, options) in [("a.wasm", &[][..]), ("out/a.js", &["--web", "out"])] {
            fs::set_permissions(desk.path(name), Permissions::from_mode(mode)).unwrap();
            desk.run(&[&["build", "a.scm"], options].concat())
                .prints("");
            assert_eq!(fs::metadata(desk.path(name)).unwrap().mode() & 0o777, mode);
        }
    }
    symlink("out/new.wasm", desk.path("link")).unwrap();
    desk.run(&["build", "a.scm", "-o", "link"]).prints("");
    desk.run(&["out/new.wasm"]).prints("1");
}

#[test]
fn stripping_removes_an_earlier_source_map() {
    let desk = Desk::new(&[("a.scm", "(display (car (read))) ; private")]);
    desk.run(&["build", "a.scm", "--web", "out"]).prints("");
    assert!(desk.read("out/a.wasm.map").contains("private"));
    desk.run(&["build", "a.scm", "--web", "out", "--strip"])
        .prints("");
    assert!(!desk.path("out/a.wasm.map").exists());
}
