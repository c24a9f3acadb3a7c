//! SRFI 170 on real files, with and without the sandbox.

use std::os::unix::fs::symlink;

use crate::support::Desk;

const ATTEMPT: &str = "(import (srfi 170))
  (define-syntax attempt
    (syntax-rules ()
      ((_ form ...) (write (list (guard (e ((posix-error? e) (posix-error-name e))) form) ...)))))";

#[test]
fn links_and_other_kinds_of_file_are_told_apart() {
    let desk = Desk::new(&[("real/a.txt", "text")]);
    symlink("real", desk.path("link")).unwrap();
    desk.make_fifo("pipe");
    let program = "(attempt (read-symlink \"link\")
                            (file-info-symlink? (file-info \"link\" #f))
                            (file-info-directory? (file-info \"link\" #t))
                            (file-info-fifo? (file-info \"pipe\" #t))
                            (string=? (real-path \"link/a.txt\") (real-path \"real/a.txt\"))
                            (directory-files \"link\"))";
    desk.write("a.scm", format!("{ATTEMPT} {program}"));
    desk.run(&["a.scm"])
        .prints("(\"real\" #t #t #t #t (\"a.txt\"))");
}

#[test]
fn the_sandbox_holds_for_folders() {
    let desk = Desk::new(&[("open/a.txt", "open"), ("closed/b.txt", "closed")]);
    symlink("../closed", desk.path("open/link")).unwrap();
    let program = "(create-directory \"open/new\")
                   (rename-file \"open/a.txt\" \"open/new/a.txt\")
                   (attempt (directory-files \"open/new\")
                            (directory-files \"closed\")
                            (directory-files \"open/link\")
                            (file-info \"open/link/b.txt\" #f)
                            (create-directory \"open/link/new\")
                            (delete-directory \"closed\")
                            (rename-file \"open/new\" \"closed/new\")
                            (rename-file \"open/link/b.txt\" \"open/b.txt\"))";
    desk.write("a.scm", format!("{ATTEMPT} {program}"));
    desk.run(&["--sandbox", "--dir", "open", "a.scm"])
        .prints(&format!("((\"a.txt\"){})", " ENOTCAPABLE".repeat(7)));
    assert_eq!(desk.read("closed/b.txt"), "closed");
}

#[test]
fn a_file_loads_its_neighbours_as_in_mit_scheme() {
    let loader = "(define (load-relative name)
                    (with-working-directory-pathname (directory-namestring (current-load-pathname))
                      (lambda () (load name))))
                  (load-relative \"part\")";
    let desk = Desk::new(&[
        ("a.scm", "(load \"lib/all\") (load \"part\")"),
        ("part.scm", "(display 'outer)"),
        ("lib/all.scm", loader),
        ("lib/part.scm", "(display 'inner)"),
    ]);
    desk.run(&["a.scm"]).prints("innerouter");
}
