//! `schwa fmt`: its files, streams and statuses.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use crate::support::Desk;

const FLAT: &str = "(define (λ x)\n(list x\nx))\n";
const INDENTED: &str = "(define (λ x)\n  (list x\n        x))\n";

#[test]
fn standard_input_goes_to_standard_output() {
    let desk = Desk::new(&[]);
    desk.run_with_input(&["fmt"], FLAT).prints(INDENTED);
    desk.run_with_input(&["fmt", "-"], INDENTED)
        .prints(INDENTED);
    let run = desk.run_with_input(&["fmt"], "(f\nx");
    assert_eq!(run.ends(65, &["never closed", "-:1:1"]).stdout, "");
}

#[test]
fn a_file_that_fails_is_untouched_and_the_rest_are_formatted() {
    let desk = Desk::new(&[("a.scm", FLAT), ("open.scm", "(f\nx"), ("b.scm", FLAT)]);
    desk.write("latin.scm", b"(f\n\xE9)");
    desk.run(&["fmt", "a.scm", "open.scm", "latin.scm", "b.scm"])
        .ends(65, &["open.scm:1:1", "latin.scm:2:1", "not UTF-8"]);
    assert_eq!(desk.read("a.scm"), INDENTED);
    assert_eq!(desk.read("b.scm"), INDENTED);
    assert_eq!(desk.read("open.scm"), "(f\nx");
    assert_eq!(fs::read(desk.path("latin.scm")).unwrap(), b"(f\n\xE9)");
    desk.run(&["fmt", "none.scm", "."])
        .ends(66, &["cannot read none.scm", "cannot read ."]);
}

#[test]
fn check_names_the_files_and_changes_none() {
    let desk = Desk::new(&[("a.scm", FLAT), ("b.scm", INDENTED)]);
    desk.run(&["fmt", "--check", "b.scm"]).prints("");
    let run = desk.run(&["fmt", "a.scm", "b.scm", "--check"]);
    let finding = "a.scm:2: this line and 1 more need indenting\n";
    assert_eq!(run.ends(1, &[]).stdout, finding);
    assert_eq!(desk.read("a.scm"), FLAT);
    desk.run(&["--check", "a.scm"]).ends(2, &["schwa fmt"]);
}

#[test]
fn the_encoding_and_the_line_ends_stay() {
    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        let marked = format!("\u{FEFF}{text}");
        marked.encode_utf16().flat_map(bytes).collect()
    }
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{FEFF}{text}").into(),
        |text| utf16(text, u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
    ];
    let desk = Desk::new(&[]);
    for encode in encodings {
        for end in ["\n", "\r\n", "\r"] {
            desk.write("a.scm", encode(&format!(" {FLAT}").replace('\n', end)));
            desk.run(&["fmt", "a.scm"]).prints("");
            let expected = encode(&INDENTED.replace('\n', end));
            assert_eq!(fs::read(desk.path("a.scm")).unwrap(), expected);
        }
    }
}

#[test]
fn links_and_modes_stay_and_a_formatted_file_is_not_written() {
    let desk = Desk::new(&[("real/a.scm", FLAT)]);
    let real = desk.path("real/a.scm");
    fs::set_permissions(&real, Permissions::from_mode(0o750)).unwrap();
    symlink("real/a.scm", desk.path("link.scm")).unwrap();
    desk.run(&["fmt", "link.scm"]).prints("");
    assert!(desk.path("link.scm").is_symlink());
    assert_eq!(desk.read("real/a.scm"), INDENTED);
    let first = fs::metadata(&real).unwrap();
    assert_eq!(first.mode() & 0o777, 0o750);
    desk.run(&["fmt", "link.scm"]).prints("");
    assert_eq!(fs::metadata(&real).unwrap().ino(), first.ino());
}

#[test]
fn a_failed_write_loses_nothing() {
    let long = FLAT.repeat(1000);
    let desk = Desk::new(&[("a.scm", &long), ("locked.scm", FLAT)]);
    desk.shell(r#"ulimit -f 4; "$0" fmt a.scm"#)
        .ends(70, &["cannot write a.scm"]);
    assert_eq!(desk.read("a.scm"), long);
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 2);

    fs::set_permissions(desk.path("locked.scm"), Permissions::from_mode(0o444)).unwrap();
    desk.run(&["fmt", "locked.scm"]).ends(70, &["read-only"]);
    assert_eq!(desk.read("locked.scm"), FLAT);
}

#[test]
fn a_file_past_the_limit_is_not_cut_short() {
    let huge = format!(" a{}b", " ".repeat(17 << 20));
    let desk = Desk::new(&[("a.scm", &huge)]);
    desk.run(&["fmt", "a.scm"]).ends(65, &["larger than"]);
    assert!(desk.read("a.scm") == huge);
}
