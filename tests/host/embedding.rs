//! The Rust API.

use std::cell::RefCell;
use std::io::Write;
use std::rc::Rc;
use std::sync::LazyLock;
use std::time::Duration;

use schwa::{Error, Imports, Instance, Options, Program, Value};

use crate::support::Desk;

const LIBRARY: &str = "
(define-library (sample)
  (export answer same show adder count! ask fail spin grow leave deep churn circular eq? values list
          call-with-input-file read)
  (import (scheme base) (scheme write) (scheme file) (scheme read) (scheme process-context) (schwa host))
  (begin
    (define answer 42)
    (define (same x) x)
    (define (show x) (write x))
    (define (adder n) (lambda (m) (+ n m)))
    (define count 0)
    (define (count!) (set! count (+ count 1)) count)
    (define (ask name x) (guard (e (#t (error-object-message e))) (host-call name x)))
    (define (quietly thunk) (parameterize ((current-output-port (open-output-string))) (thunk)))
    (define (fail) (quietly (lambda () (error \"no good:\" 1))))
    (define (spin) (quietly (lambda () (let loop () (loop)))))
    (define (grow) (quietly (lambda () (map make-vector (make-list 10000 10000)))))
    (define (leave) (exit 9))
    (define (deep n) (if (= n 0) 0 (+ 1 (deep (- n 1)))))
    (define (churn) (do ((i 0 (+ i 1)) (l '() (make-list 100 i))) ((= i 20000) (length l))))
    (define (circular) (let ((l (list 1 2))) (set-car! l l) l))))";

static PROGRAM: LazyLock<Program> =
    LazyLock::new(|| Program::compile("sample.sld", LIBRARY, Options::default()).unwrap());

fn instance() -> Instance {
    PROGRAM.instantiate(Imports::default()).unwrap()
}

#[derive(Clone, Default)]
struct Capture(Rc<RefCell<Vec<u8>>>);

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

impl Capture {
    fn take(&self) -> String {
        String::from_utf8(self.0.take()).unwrap()
    }
}

#[test]
fn values_cross_both_ways() {
    let output = Capture::default();
    let mut instance = PROGRAM
        .instantiate(Imports::default().stdout(output.clone()))
        .unwrap();
    let data = [Value::from(vec![
        true.into(),
        (1i64 << 47).into(),
        i64::MIN.into(),
        (-0.5).into(),
        'λ'.into(),
        "é😀".into(),
        Value::Symbol("a b".into()),
        Value::Vector(vec![Value::List(vec![])]),
        Value::Bytevector(vec![1, 255]),
    ])];
    assert_eq!(instance.call("same", &data).as_ref(), Ok(&data[0]));
    assert_eq!(instance.call("show", &data), Ok(Value::Void));
    assert_eq!(
        output.take(),
        "(#t 140737488355328 -9223372036854775808 -0.5 #\\λ \"é😀\" |a b| #(()) #u8(1 255))"
    );
    let odd_nan = instance.call("same", &[f64::from_bits(u64::MAX).into()]);
    assert!(matches!(odd_nan, Ok(Value::Real(number)) if number.is_nan()));
    let many: Vec<Value> = (0..100).map(Value::from).collect();
    assert_eq!(instance.call("values", &many), Ok(Value::List(many)));
    assert_eq!(instance.get("answer"), Ok(42.into()));
    assert_eq!(
        instance.call("deep", &[1_000_000.into()]),
        Ok(1_000_000.into())
    );
}

#[test]
fn handles_keep_their_object_through_collections() {
    let mut instance = instance();
    let add_five = instance.call("adder", &[5.into()]).unwrap();
    let circular = instance.call("circular", &[]).unwrap();
    assert!(matches!(circular, Value::Handle(_)));
    let again = instance
        .call("same", std::slice::from_ref(&circular))
        .unwrap();
    assert_eq!(instance.call("churn", &[]), Ok(100.into()));
    assert_eq!(instance.apply(&add_five, &[1.into()]), Ok(6.into()));
    assert_eq!(instance.call("eq?", &[circular, again]), Ok(true.into()));
    assert!(matches!(
        self::instance().apply(&add_five, &[1.into()]),
        Err(Error::Host(_))
    ));
}

#[test]
fn instances_are_independent() {
    let (mut one, mut other) = (instance(), instance());
    assert_eq!(
        [
            one.call("count!", &[]),
            one.call("count!", &[]),
            other.call("count!", &[])
        ],
        [1, 2, 1].map(|n| Ok(n.into()))
    );
}

#[test]
fn host_functions_answer_or_raise() {
    let imports = Imports::default()
        .function("twice", |arguments| {
            Ok(Value::List([arguments, arguments].concat()))
        })
        .function("refuse", |_| Err("not today".to_owned()));
    let mut instance = PROGRAM.instantiate(imports).unwrap();
    let mut ask = |name: &str| instance.call("ask", &[name.into(), "x".into()]).unwrap();
    assert_eq!(ask("twice"), vec!["x".into(), "x".into()].into());
    assert_eq!(ask("refuse"), "not today".into());
    assert_eq!(
        ask("other"),
        "host-call: the host has no such function".into()
    );
}

#[test]
fn an_instance_outlives_errors_and_limits() {
    let options = Options::default()
        .heap_limit(8 << 20)
        .time_limit(Duration::from_secs(3));
    let output = Capture::default();
    let program = Program::compile("sample.sld", LIBRARY, options).unwrap();
    let mut instance = program
        .instantiate(Imports::default().stdout(output.clone()))
        .unwrap();
    let mut error_of = |name| {
        let error = instance.call(name, &[]).unwrap_err();
        instance.call("show", &[1.into()]).unwrap();
        assert_eq!(output.take(), "1", "after {name}");
        error
    };
    let Error::Uncaught { message, report } = error_of("fail") else {
        panic!("expected an uncaught error")
    };
    assert_eq!(
        (&*message, report.contains("sample.sld:")),
        ("no good: 1", true)
    );
    assert!(matches!(error_of("same"), Error::Uncaught { .. }));
    assert_eq!(error_of("spin"), Error::TimeLimit);
    assert_eq!(error_of("grow"), Error::HeapLimit);
    assert_eq!(error_of("leave"), Error::Exit(9));
    assert_eq!(
        error_of("answer"),
        Error::Host("answer is not a procedure".to_owned())
    );
    assert_eq!(
        error_of("missing"),
        Error::Host("missing is not exported".to_owned())
    );
}

#[test]
fn files_need_permission() {
    let desk = Desk::new(&[("a.txt", "7")]);
    let read = |mut instance: Instance| {
        let arguments = [
            desk.path("a.txt").to_str().unwrap().into(),
            instance.get("read").unwrap(),
        ];
        instance.call("call-with-input-file", &arguments)
    };
    assert!(matches!(read(instance()), Err(Error::Uncaught { .. })));
    let allowed = Program::compile(
        "sample.sld",
        LIBRARY,
        Options::default().allow_folder(desk.path("")),
    )
    .unwrap();
    assert_eq!(
        read(allowed.instantiate(Imports::default()).unwrap()),
        Ok(7.into())
    );
}

#[test]
fn compiling_reports_errors_and_warnings() {
    let compile = |source| {
        Program::compile(
            "a.scm",
            source,
            Options::default().time_limit(Duration::from_secs(1)),
        )
    };
    assert!(matches!(compile("(if)"), Err(Error::Compile(text)) if text.contains("a.scm:1")));
    assert!(
        compile("(define (f) (lenght 1))")
            .unwrap()
            .warnings()
            .contains("length")
    );
    assert_eq!(
        compile("(define-macro (m) (let loop () (loop))) (m)").err(),
        Some(Error::TimeLimit)
    );
}

#[test]
fn a_program_can_evaluate_its_input() {
    let program = Program::compile(
        "a.scm",
        "(define x 6) (write (eval (read)))",
        Options::default(),
    )
    .unwrap();
    let output = Capture::default();
    program
        .instantiate(
            Imports::default()
                .stdin(&b"(* x 7)"[..])
                .stdout(output.clone()),
        )
        .unwrap();
    assert_eq!(output.take(), "42");
}

#[test]
fn the_time_limit_stops_a_wait_for_a_fifo() {
    let desk = Desk::new(&[]);
    desk.make_fifo("fifo");
    let source =
        "(define-library (waits) (export take give one) (import (scheme base) (scheme file))
                    (begin (define (take path) (read-line (open-input-file path)))
                           (define (give path) (open-output-file path))
                           (define (one) 1)))";
    let options = Options::default()
        .allow_folder(desk.path(""))
        .time_limit(Duration::from_secs(1));
    let program = Program::compile("waits.sld", source, options).unwrap();
    let mut instance = program.instantiate(Imports::default()).unwrap();
    let path = Value::from(desk.path("fifo").to_str().unwrap());
    for name in ["take", "give"] {
        assert_eq!(
            instance.call(name, std::slice::from_ref(&path)),
            Err(Error::TimeLimit)
        );
        assert_eq!(instance.call("one", &[]), Ok(Value::Integer(1)));
    }
}
