//! Running out of memory, and out of descriptors.

use crate::support::{Desk, Run};

const CLIMB: &str = "(define (climb n) (+ 1 (climb n)))";
const GROW: &str = "(define (grow list) (if (symbol? list) list (grow (cons list list))))";

#[test]
fn a_heap_that_data_fills_is_not_blamed_on_recursion() {
    let desk = Desk::new(&[]);
    let descend = "(define (descend n) (if (= n 0) (grow '()) (+ 1 (descend (- n 1)))))";
    for call in ["(grow '())", "(descend 1000)", "(descend 1000000)"] {
        for level in ["-O0", "-O1"] {
            let program = format!("{GROW} {descend} {call}");
            let run = desk.run(&[level, "--max-heap", "64M", "-e", &program]);
            assert_eq!(run.ends(70, &[]).stderr, "error: out of memory\n", "{call}");
        }
    }
}

#[test]
fn the_repl_reports_each_way_of_filling_the_heap_and_goes_on() {
    let too_long = "(string-length (string-upcase (make-string 1900000 #\\ΐ)))";
    let input = format!("{CLIMB}\n{GROW}\n(climb 0)\n(grow '())\n{too_long}\n(+ 1 2)\n");
    let run = Desk::new(&[]).run_with_input(&["repl", "--max-heap", "8M"], &input);
    let words = [
        "the recursion is too deep",
        "in climb\nerror: out of memory\n",
        "string-upcase: out of memory",
    ];
    assert_eq!(run.ends(0, &words).stdout, "3\n");
}

#[test]
fn unreachable_ports_are_closed_under_a_low_limit_on_descriptors() {
    let program = r#"
        (define (name i) (string-append "file" (number->string i)))
        (do ((i 0 (+ i 1))) ((= i 200))
          (write i (open-output-file (name i)))
          (write-u8 i (open-binary-output-file "byte"))
          (open-input-file (name i))
          (open-binary-input-file (name i))
          (unless (file-exists? (name i)) (error "missing" i)))
        (define (hoard ports) (hoard (cons (open-input-file "byte") ports)))
        (display (guard (e ((file-error? e) (error-object-message e))) (hoard '())))"#;
    let desk = Desk::new(&[("ports.scm", program)]);
    let mut command = desk.program("sh");
    command.args(["-c", "ulimit -n 24 && exec \"$0\" ports.scm"]);
    Run::of(command.arg(env!("CARGO_BIN_EXE_schwa")))
        .prints("open-input-file: too many files are open");
    for number in 0..200 {
        assert_eq!(desk.read(&format!("file{number}")), number.to_string());
    }
}
