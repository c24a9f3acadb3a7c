//! The cache of machine code never changes what a program does.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::PathBuf;

use crate::support::Desk;

fn entries(desk: &Desk) -> Vec<PathBuf> {
    let folder = fs::read_dir(desk.home().join(".cache/schwa"));
    folder
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
        .collect()
}

#[test]
fn a_second_run_uses_the_entry_and_repeats_the_warnings() {
    let desk = Desk::new(&[("a.scm", "(define (f) (lenght 1)) (display 1)")]);
    desk.run(&["--no-cache", "a.scm"]).ends(0, &["lenght"]);
    assert!(entries(&desk).is_empty());
    let first = desk.run(&["a.scm"]);
    let [entry] = &entries(&desk)[..] else {
        panic!("expected one entry")
    };
    let inode = fs::metadata(entry).unwrap().ino();
    let second = desk.run(&["a.scm"]);
    assert_eq!((first.stdout, first.stderr), (second.stdout, second.stderr));
    assert_eq!(fs::metadata(entry).unwrap().ino(), inode);
}

#[test]
fn every_file_that_was_looked_for_counts() {
    let library = |x| {
        format!("(define-library (l) (export x) (import (scheme base)) (begin (define x {x})))")
    };
    let program = "(import (scheme base) (scheme write) (l)) (display x) (include \"more.scm\")";
    let desk = Desk::new(&[
        ("a.scm", program),
        ("more.scm", ""),
        ("libs/l.sld", &library(1)),
    ]);
    let run = || desk.run(&["-I", "libs", "a.scm"]);
    run().prints("1");
    desk.write("libs/l.sld", library(2));
    run().prints("2");
    desk.write("l.sld", library(3));
    run().prints("3");
    desk.write("more.scm", "(display 4)");
    run().prints("34");
    desk.run(&["--sandbox", "-I", "libs", "a.scm"])
        .ends(65, &["sandbox"]);
}

#[test]
fn a_macro_sees_the_present_files() {
    let desk = Desk::new(&[(
        "a.scm",
        "(define-macro (m) (call-with-input-file \"n\" read)) (display (m))",
    )]);
    for number in ["1", "2"] {
        desk.write("n", number);
        desk.run(&["a.scm"]).prints(number);
    }
}

#[test]
fn an_included_pipe_is_read_once() {
    let desk = Desk::new(&[("a.scm", "(include \"/dev/stdin\")")]);
    for number in ["1", "2"] {
        desk.shell(&format!("echo '(display {number})' | \"$0\" a.scm"))
            .prints(number);
    }
}

#[test]
fn a_damaged_entry_is_rebuilt() {
    let desk = Desk::new(&[]);
    let run = || desk.run(&["-e", "(display \"x\")"]).prints("x");
    run();
    let entry = entries(&desk).remove(0);
    let whole = fs::read(&entry).unwrap();
    let mut flipped = whole.clone();
    flipped[whole.len() / 3] ^= 1;
    for damaged in [&flipped[..], &whole[..whole.len() / 2], &[]] {
        fs::write(&entry, damaged).unwrap();
        run();
        assert!(fs::read(&entry).unwrap() == whole);
    }
}

#[test]
fn a_folder_that_others_can_write_is_not_used() {
    let desk = Desk::new(&[]);
    let folder = desk.home().join(".cache/schwa");
    fs::create_dir_all(&folder).unwrap();
    fs::set_permissions(&folder, Permissions::from_mode(0o777)).unwrap();
    desk.run(&["-e", "1"]).prints("1\n");
    assert!(entries(&desk).is_empty());
}

#[test]
fn the_cache_stays_bounded() {
    let desk = Desk::new(&[]);
    desk.run(&["-e", "1"]).prints("1\n");
    let folder = entries(&desk)[0].parent().unwrap().to_owned();
    (0..1100).for_each(|number| fs::write(folder.join(number.to_string()), "").unwrap());
    desk.run(&["-e", "2"]).prints("2\n");
    assert_eq!(entries(&desk).len(), 1000);
}
