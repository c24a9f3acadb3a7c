//! Uses every public item of `session` and `diagnostic` as another crate would. They are released,
//! so a change that stops this file compiling breaks users. Structs and enums are spelt out in
//! full, since users may do that too. `tests/host` runs them against a real engine.

use std::rc::Rc;

use schwa_compiler::diagnostic::{self, Diagnostic, FileId, Label, Location, Severity, Span};
use schwa_compiler::session::heap::{Failure, Heap, Stopped, View};
use schwa_compiler::session::{
    self, BUSY, Compiled, Dumps, Export, Failed, Halt, Instance, Limits, NoPlatform, Options,
    Platform, Session, Signature, SourceMap,
};
use schwa_runtime::layout::{self, tag};

const LIBRARY: &str = "(define-library (shapes) (export area) (import (scheme base) (sides))
                         (begin (define (area width . more) (* width sides))))";
const EVALUATES: &[u8] = b"(display (eval (read) (interaction-environment)))";

/// Has the library `(sides)`, and no engine.
struct OneFile;

impl Platform for OneFile {
    fn read(&self, path: &str) -> Result<Option<Vec<u8>>, String> {
        let text = "(define-library (sides) (export sides) (import (scheme base)) (begin (define sides 4)))";
        Ok(path.ends_with("sides.sld").then(|| text.into()))
    }

    fn instantiate(&self, _wasm: &[u8]) -> Result<Box<dyn Instance>, String> {
        Err("no engine".to_owned())
    }
}

/// Memory that only grows, in an instance that can run no code.
struct Memory(Vec<u8>);

impl Memory {
    fn new() -> Memory {
        Memory(vec![0; layout::STATIC_START as usize])
    }
}

impl Instance for Memory {
    fn read(&mut self, address: u32, bytes: &mut [u8]) {
        bytes.copy_from_slice(&self.0[address as usize..][..bytes.len()]);
    }

    fn write(&mut self, address: u32, bytes: &[u8]) {
        self.0[address as usize..][..bytes.len()].copy_from_slice(bytes);
    }

    fn call(&mut self, export: &str, argument: Option<u32>) -> Result<u32, Halt> {
        let ("allocate", Some(size)) = (export, argument) else {
            return Err(Halt(format!("no {export}")));
        };
        let address = self.0.len();
        self.0.resize(address + size as usize, 0);
        Ok(address as u32)
    }

    fn table_size(&mut self) -> u32 {
        0
    }

    fn install(&mut self, _wasm: &[u8], _new_table_entries: u32) -> Result<(), Halt> {
        Err(Halt("cannot install".to_owned()))
    }
}

fn new_session() -> Session {
    Session::new(Options::default(), Rc::new(NoPlatform))
}

#[test]
fn a_library_compiles_with_every_option_given() {
    let options = Options {
        optimize: true,
        strip: false,
        gc_stress: false,
        interruptible: false,
        fold_case: false,
        max_heap: Some(1 << 24),
        library_paths: vec!["lib".to_owned()],
        standard_library: None,
        limits: Limits {
            nesting: 100,
            source_bytes: 1 << 20,
            expansion: 1 << 20,
        },
        dumps: true,
        print_result: false,
        web: false,
        embedded: false,
    };
    assert_eq!(options.clone().heap_limit(), Some(1 << 24));
    let mut session = Session::new(options, Rc::new(OneFile));
    let result: Result<Compiled, Failed> = session.compile("shapes.sld", LIBRARY.as_bytes());
    let Compiled {
        wasm,
        exports,
        needs_compiler,
        libraries,
        dumps,
        places,
        first_function,
    } = result.unwrap();

    assert_eq!(session::is_module(&wasm), Some(Ok(())));
    assert!(session::wat(&wasm).unwrap().starts_with("(module"));
    assert!(!needs_compiler);
    assert!(libraries.contains(&"(scheme base)".to_owned()));
    let Export { name, signature } = exports.unwrap()[0].clone();
    let Signature { required, rest } = signature.unwrap();
    assert_eq!(name, "area");
    assert_eq!(required, ["width"]);
    assert!(rest);
    let Dumps {
        expanded,
        optimized,
        flow,
    } = dumps.unwrap();
    assert!(
        [expanded, optimized, flow]
            .iter()
            .all(|dump| dump.contains("area"))
    );
    let places: Vec<(u32, Option<Span>)> = places;
    assert!(places.iter().any(|(_, span)| span.is_some()));
    assert!(first_function > 0u32);
}

#[test]
fn web_and_embedded_may_be_set_alone_or_together() {
    for (web, embedded) in [(false, false), (true, false), (false, true), (true, true)] {
        let options = Options {
            web,
            embedded,
            dumps: true,
            ..Options::default()
        };
        let mut session = Session::new(options, Rc::new(NoPlatform));
        let compiled = session.compile("main.scm", b"(display 1)").unwrap();
        let forms = compiled.dumps.unwrap().expanded;
        assert_eq!(compiled.exports.is_some(), embedded);
        assert_eq!(forms.contains("connect-loader"), web);
        assert_eq!(forms.contains("return-errors-to-host!"), embedded && !web);
    }
}

#[test]
fn errors_come_with_their_places() {
    let mut session = new_session();
    session.check("main.scm", b"\n (if)");
    let found: Vec<Diagnostic> = session.take_diagnostics();
    let sources: &SourceMap = session.sources();
    let span = found[0].span().unwrap();
    let Span {
        file: FileId(_),
        start,
        end,
    } = span;
    assert_eq!(
        &sources.text(span.file)[start as usize..end as usize],
        "(if)"
    );
    assert_eq!(sources.name(span.file), "main.scm");
    assert_eq!(sources.describe(span), "main.scm:2:2");
    let Location { line, column } = sources.start(span);
    assert_eq!([line, column, sources.end(span).column], [2, 2, 6]);
    assert!(diagnostic::render(&found, sources, false).contains("main.scm:2:2"));
    assert!(diagnostic::to_json(&found, sources).starts_with(r#"[{"severity":"error""#));
    assert!(matches!(
        new_session().compile("main.scm", b"(if)"),
        Err(Failed)
    ));
}

#[test]
fn diagnostics_can_be_built() {
    let span = Span::default();
    let label = |message: &str| Label {
        span,
        message: message.to_owned(),
    };
    let warning = Diagnostic::warning("odd")
        .at(span)
        .label(span, "here")
        .hint("Look.");
    let spelt_out = Diagnostic {
        severity: Severity::Warning,
        message: "odd".to_owned(),
        labels: vec![label(""), label("here")],
        hints: vec!["Look.".to_owned()],
    };
    assert_eq!(warning, spelt_out);
    assert!(!warning.is_error());
    assert_eq!(Severity::Error.name(), "error");
    assert_eq!(
        Diagnostic::from(Halt::out_of_memory()),
        Diagnostic::error("out of memory")
    );
}

#[test]
fn a_module_that_evaluates_brings_its_session_back() {
    let wasm = new_session().compile("main.scm", EVALUATES).unwrap().wasm;
    let rebuilt: Option<Result<(Session, Compiled), String>> =
        Session::rebuild(&wasm, Options::default(), Rc::new(NoPlatform));
    assert_eq!(rebuilt.unwrap().unwrap().1.wasm, wasm);
    let mut session = Session::restore(&wasm, Rc::new(NoPlatform)).unwrap();
    let unknown_request = 15;
    assert_eq!(
        session.host_call(&mut Memory::new(), unknown_request, 0, 0),
        BUSY
    );
}

#[test]
fn an_interactive_session_takes_entries() {
    assert!(session::is_complete("(+ 1 2)"));
    assert!(!session::is_complete("(+ 1"));
    let mut session = new_session();
    let compiled = session.compile_interactive("repl", b"(define mine 1)");
    assert!(compiled.unwrap().needs_compiler);
    assert!(session.bound_names().contains(&"mine".to_owned()));
    session.begin_entry("'name");
    let step: Option<Result<i64, Failed>> = session.next_step(&mut Memory::new());
    assert!(matches!(step, Some(Err(Failed))));
    assert_eq!(session.take_diagnostics()[0].message, "no decode_string");
}

fn show(heap: &mut Heap, value: i64) -> String {
    match heap.view(value) {
        View::Fixnum(number) => number.to_string(),
        View::Flonum(number) => number.to_string(),
        View::Boolean(truth) => truth.to_string(),
        View::Char(character) => character.to_string(),
        View::String(text) => text,
        View::Bytevector(bytes) => format!("{bytes:?}"),
        View::Bignum { negative, limbs } => format!("{negative} {limbs:?}"),
        View::Pair(a, b) | View::Ratnum(a, b) | View::Compnum(a, b) => {
            format!("({} {})", show(heap, a), show(heap, b))
        }
        View::Vector(items) | View::Values(items) => {
            let items: Vec<_> = items.into_iter().map(|item| show(heap, item)).collect();
            items.join("; ")
        }
        View::Symbol | View::Null | View::Void | View::Eof | View::Opaque => "other".to_owned(),
    }
}

#[test]
fn values_are_made_and_read() -> Result<(), Halt> {
    let mut memory = Memory::new();
    let heap = &mut Heap(&mut memory);
    let items = [
        heap.cons(1, layout::TRUE)?,
        heap.two_words(tag::RATNUM, 1, 2)?,
        heap.bytevector(&[7, 8])?,
        heap.bignum(true, &[0, 1])?,
    ];
    heap.fill(layout::payload_of(items[0]), &[5]);
    let vector = heap.vector(&items)?;
    assert_eq!(show(heap, vector), "(5 true); (1 2); [7, 8]; true [0, 1]");
    assert_eq!(heap.elements(vector), items);
    assert_eq!(heap.contents(items[2], 1), [7, 8]);

    let body = heap.bytevector(b"oops")?;
    let text = heap.two_words(tag::STRING, layout::header::fixed(1, 4), body)?;
    assert_eq!(heap.text(text), "oops");
    let texts = heap.cons(text, text)?;
    let result = heap.two_words(tag::BOX, texts, 0)?;
    let Failure { message, report } = heap.failure(result).unwrap();
    assert_eq!([message, report], ["oops", "oops"]);
    Ok(())
}

#[test]
fn the_heap_passes_on_why_the_instance_halted() {
    let mut memory = Memory::new();
    let heap = &mut Heap(&mut memory);
    assert_eq!(heap.string("a").unwrap_err().0, "no decode_string");
    assert_eq!(heap.symbol("a", true).unwrap_err().0, "no decode_string");
    assert_eq!(heap.symbol_name(0).unwrap_err().0, "no name_symbol");
    assert_eq!(heap.ask("identify", 0).unwrap_err().0, "no identify");
    assert_eq!(heap.hold(0).unwrap_err().0, "no hold");
    assert_eq!(heap.fetch(0).unwrap_err().0, "no fetch");
    assert_eq!(heap.release(0).unwrap_err().0, "no release");
    assert_eq!(Halt::from(heap.run_entry().unwrap_err()).0, "no run_entry");
    match heap.call(0, &[1]).unwrap_err() {
        Stopped::Halted(Halt(reason)) => assert_eq!(reason, "no call"),
        Stopped::OutOfMemory | Stopped::Interrupted => panic!("the instance halted"),
    }
    assert!(matches!(
        Stopped::from(Halt::out_of_memory()),
        Stopped::Halted(_)
    ));
}
