//! What editors are told. In each source `‸` marks the cursor.

mod renaming;
mod typing;

use schwa_compiler::analysis::{
    Analysis, Cursor, Edit, Place, Source, Symbol, Workspace, normal_path,
};
use schwa_compiler::session::{Options, Platform, Span};

struct Project {
    files: Vec<(String, String)>,
    options: Options,
    /// The file that has the cursor, and its offset.
    path: String,
    offset: u32,
}

impl Platform for Project {
    fn read(&self, path: &str) -> Result<Option<Vec<u8>>, String> {
        Ok(self.text(&normal_path(path)).map(Vec::from))
    }
}

impl Project {
    fn new(files: &[(&str, &str)]) -> Project {
        let marked = |&(path, text): &(&str, &str)| Some((path.to_owned(), text.find('‸')?));
        let (path, offset) = files.iter().find_map(marked).unwrap();
        let unmarked = |&(path, text): &(&str, &str)| (path.to_owned(), text.replace('‸', ""));
        Project {
            files: files.iter().map(unmarked).collect(),
            options: Options::default(),
            path,
            offset: offset as u32,
        }
    }

    fn of(source: &str) -> Project {
        Project::new(&[("main.scm", source)])
    }

    fn text(&self, path: &str) -> Option<&str> {
        let file = self.files.iter().find(|(other, _)| other == path);
        file.map(|(_, text)| text.as_str())
    }

    fn workspace(&self) -> Workspace<'_> {
        let paths: Vec<_> = self.files.iter().map(|(path, _)| path.clone()).collect();
        Workspace::new(&self.options, self, &paths)
    }

    fn analyze(&self) -> (Analysis, Cursor) {
        let root = self.workspace().root_of(&self.path);
        let source = self.text(&root).unwrap().as_bytes();
        let analysis = Analysis::new(&self.options, self, &root, source);
        let cursor = Cursor {
            file: analysis.file(&self.path).unwrap(),
            offset: self.offset,
        };
        (analysis, cursor)
    }

    /// The texts of the files that the edits change.
    fn after(&self, edits: &[Edit]) -> Vec<String> {
        let edited = |(path, text): &(String, String)| {
            let mut new = text.clone();
            for edit in edits.iter().rev().filter(|it| *it.place.path == **path) {
                let Place { start, end, .. } = edit.place;
                new.replace_range(start as usize..end as usize, &edit.text);
            }
            (new != *text).then_some(new)
        };
        self.files.iter().filter_map(edited).collect()
    }

    fn bracketed(&self, places: impl IntoIterator<Item = Place>) -> Vec<String> {
        let edit = |place: Place| {
            let text = &self.text(&place.path).unwrap()[place.start as usize..place.end as usize];
            let text = format!("«{text}»");
            Edit { place, text }
        };
        self.after(&Vec::from_iter(places.into_iter().map(edit)))
    }

    fn definition(&self) -> Vec<String> {
        let (mut analysis, cursor) = self.analyze();
        match analysis.definition(cursor) {
            Some(Source::Own(span)) => self.bracketed([analysis.place(span)]),
            _ => Vec::new(),
        }
    }

    fn references(&self) -> Vec<String> {
        let (analysis, cursor) = self.analyze();
        let mentions = self.workspace().references(&analysis, cursor);
        self.bracketed(mentions.into_iter().map(|mention| mention.place))
    }

    fn fixes(&self) -> Vec<String> {
        let (mut analysis, Cursor { file, offset }) = self.analyze();
        let range = Span {
            file,
            start: offset,
            end: offset,
        };
        let fixes = analysis.fixes(range, &|name| self.workspace().exporters(name));
        let results = fixes.into_iter().map(|fix| self.after(&[fix.edit]));
        results.flatten().collect()
    }
}

/// The source has the cursor, and brackets around what is to be found.
#[track_caller]
fn check(question: fn(&Project) -> Vec<String>, source: &str) {
    let project = Project::of(&source.replace(['«', '»'], ""));
    assert_eq!(question(&project), [source.replace('‸', "")]);
}

#[test]
fn definitions_follow_scopes() {
    for source in [
        "(define x 1) (let ((«x» 2)) ‸x)",
        "(define «x» 1) (let ((x x‸)) x)",
        "(define (f) (‸g)) (define («g») 1)",
        "(define (g) 1) (define (f) (define (h) (g‸)) (define («g») 2) (h))",
        "(do ((«i» 0 (+ ‸i 1))) (#t))",
        "(let «loop» ((i 0)) (lo‸op i))",
        "(define «x» 1) (set! ‸x 2)",
        "(define (f «x») `(x ,‸x))",
        "(define-record-type p (make-p x) p? (x «p-x»)) (‸p-x (make-p 1))",
        "(define-syntax «my-if» if) (‸my-if 1 2 3)",
        "(guard («e» (#t ‸e)) 1)",
        "(match '(1 2) ((a «b») ‸b))",
        "(define-syntax m (syntax-rules () ((_ «a») ‸a) ((_ a b) a)))",
        "(define-syntax m (lambda (x) (syntax-case x () ((_ «a» b) #'(b ‸a)))))",
    ] {
        check(Project::definition, source);
    }
}

#[test]
fn references_follow_hygiene() {
    for source in [
        "(define-syntax m (syntax-rules () ((_ a) (let ((t 1)) (+ t a))))) (let ((«‸t» 2)) (m «t»))",
        "(define-syntax m (syntax-rules () ((_ a) (let ((«t» 1)) (+ «‸t» a))))) (let ((t 2)) (m t) (m t))",
        "(define («‸f») 1) (define-syntax m (syntax-rules () ((_) («f»)))) (let ((f 2)) (m) f)",
        "(define-syntax unused (syntax-rules () ((_) («f» 'f `(f ,«f»))))) (define («‸f» . x) 'f)",
        "(define-syntax def (syntax-rules () ((_ n) (define n 1)))) (def «x») «‸x»",
        "(define «‸to» 0) (define-syntax m (syntax-rules («to») ((_ «to» a) a))) (m «to» 1)",
        "(«‸car» (list «car»)) (let ((car 1)) car)",
    ] {
        check(Project::references, source);
    }
}

#[test]
fn faults_elsewhere_leave_names_known() {
    for source in [
        "(import (scheme base) (no such)) (define («f») 1) (‸f)",
        "(if) (define («f») 1) (let) (‸f)",
        "(define (g x)\n  (car (cdr x\n(define («f») 1)\n(‸f)",
        "(define (g «x»)\n  (let ((a (car\n        (b 2))\n    ‸x))\n(g 1)",
        "(define (g) 1))) (define («f») 1) (‸f",
        "(define (g) \"open)\n(define («f») \"shut\")\n(‸f)",
        "(define («f») #\\nonsense #u8(300) '(1 . 2 3) ') [‸f)",
        "(define (g «x»))\n  (car ‸x))",
        "(library (a) (export) (import (rnrs))\n(define (g x)\n  (car x\n(define («f») 1)\n(define (h) (‸f))\n)",
    ] {
        check(Project::definition, source);
    }
    check(
        Project::definition,
        &format!("{} (define «x» 1) ‸x", "(if)".repeat(40)),
    );
}

#[test]
fn diagnostics_are_the_first_cause_only() {
    let messages = |source| {
        let (analysis, _) = Project::of(source).analyze();
        Vec::from_iter(analysis.diagnostics().iter().map(|it| it.message.clone()))
    };
    assert_eq!(messages("‸(if) (foo"), ["this parenthesis is never closed"]);
    assert_eq!(
        messages("‸(import (scheme base) (no such)) (foo) (if)"),
        ["there is no library (no such)"]
    );
}

#[test]
fn definitions_lead_into_libraries_and_included_files() {
    let library =
        "(define-library (a b) (export (rename f g)) (import (scheme base)) (include \"b.scm\"))";
    let definition = |main, body| {
        Project::new(&[("main.scm", main), ("a/b.sld", library), ("a/b.scm", body)]).definition()
    };
    let body = "(define (f) 1)";
    assert_eq!(
        definition("(import (prefix (a b) p:)) (‸p:g)", body),
        ["(define («f») 1)"]
    );
    assert_eq!(
        definition("(import (a ‸b))", body),
        [library.replace("(a b)", "«(a b)»")]
    );
    assert_eq!(definition("", "(define (f) (‸f))"), ["(define («f») (f))"]);
}

#[test]
fn standard_names_lead_into_the_standard_library() {
    for (source, start) in [
        ("(‸fold + 0 '())", "(define"),
        ("(‸assume #t)", "(define-syntax"),
    ] {
        let source = format!("(import (srfi 1) (srfi 145)) {source}");
        let (mut analysis, cursor) = Project::of(&source).analyze();
        let Some(Source::Standard(span)) = analysis.definition(cursor) else {
            panic!("no definition for {source}");
        };
        assert!(analysis.sources().text(span.file)[span.start as usize..].starts_with(start));
    }
}

#[test]
fn fixes_mend_spelling_and_imports() {
    let fixes = |source| Project::of(source).fixes();
    assert_eq!(fixes("(lambda (tally) ‸talyl)"), ["(lambda (tally) tally)"]);
    assert_eq!(
        fixes("(import (scheme base)) (‸display 1)")[0],
        "(import (scheme base) (scheme write)) (display 1)"
    );
    assert_eq!(
        fixes("(import\n  (scheme base))\n(‸sin 1)")[0],
        "(import\n  (scheme base)\n  (scheme inexact))\n(sin 1)"
    );
    assert_eq!(
        fixes("(define-library (a) (begin (‸car 1)))")[0],
        "(define-library (a)\n  (import (scheme base)) (begin (car 1)))"
    );
    let library =
        "(define-library (a) (export zork) (import (scheme base)) (begin (define zork 1)))";
    let script = Project::new(&[
        ("main.scm", ";; Title\n\n;; Go\n(display ‸zork)"),
        ("a.sld", library),
    ]);
    assert_eq!(
        script.fixes()[0],
        ";; Title\n\n(import (schwa prelude) (a))\n\n;; Go\n(display zork)"
    );
}

#[test]
fn the_outline_nests() {
    fn show(symbols: &[Symbol]) -> String {
        let one = |it: &Symbol| format!("{:?} {}[{}]", it.kind, it.name, show(&it.children));
        Vec::from_iter(symbols.iter().map(one)).join(" ")
    }
    let (analysis, cursor) = Project::of(
        "‸(define-library (a) (import (scheme base))
           (begin (define (f x) (define y 1) (let ((z y)) z))
                  (define-record-type p (make-p) p?)
                  (define-syntax def (syntax-rules () ((_ n) (begin (define t 1) (define n t)))))
                  (def v)))",
    )
    .analyze();
    assert_eq!(
        show(&analysis.symbols(cursor.file)),
        "Library (a)[Procedure f[Variable y[]] Record p[Procedure make-p[] Procedure p?[]] \
         Syntax def[] Variable v[]]"
    );
}

#[test]
fn every_prefix_of_a_source_can_be_asked_about() {
    let source = "#!r7rs\n(import (rename (scheme base) (car é)))\n#| c |# (define (f x . r)\n  \
                  `(\"a\\n\" #\\( ,@(é x) #;1 #0=(|b c| . #0#) #u8(1) [1.5]))";
    for (end, _) in source.char_indices() {
        let project = Project::of(&format!("{}‸", &source[..end]));
        let (mut analysis, cursor) = project.analyze();
        analysis.hover(cursor);
        analysis.call(cursor);
        analysis.symbols(cursor.file);
        let typed = analysis.completions(cursor).map(|(typed, _)| typed);
        assert!(typed.is_none_or(|typed| typed.end == cursor.offset));
    }
}
