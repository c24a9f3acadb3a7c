//! What to write in place of names that other Schemes have and Schwa lacks.

/// Their names, and ours.
const EQUIVALENTS: &[(&str, &str)] = &[
    (
        "struct define-struct define-record define-class",
        "`define-record-type`",
    ),
    ("cases match-define", "`match`"),
    (
        "define* lambda* opt-lambda let-optional",
        "`#!optional` or `case-lambda`",
    ),
    ("defmacro", "`define-macro`"),
    ("defun defn defvar", "`define`"),
    ("setq setf", "`set!`"),
    ("progn", "`begin`"),
    ("local", "`let` or an inner `define`"),
    ("mapcar", "`map`"),
    ("funcall", "a plain call or `apply`"),
    ("require use", "`import` or `load`"),
    ("module define-module provide", "`define-library`"),
    (
        "for for/list for/fold for* dotimes dolist",
        "`do`, `for-each` or the loops of (srfi 42)",
    ),
    ("range in-range", "`iota`"),
    ("mcons", "`cons`"),
    ("mcar", "`car`"),
    ("mcdr", "`cdr`"),
    ("mpair?", "`pair?`"),
    ("mlist", "`list`"),
    ("set-mcar!", "`set-car!`"),
    ("set-mcdr!", "`set-cdr!`"),
    ("cons?", "`pair?`"),
    ("nil?", "`null?`"),
    ("nth", "`list-ref`"),
    ("rem", "`remainder`"),
    ("pow", "`expt`"),
    ("filter-not remove-if", "`remove`"),
    ("findf", "`find`"),
    ("index-of", "`list-index`"),
    ("remove-duplicates", "`delete-duplicates`"),
    ("append*", "`concatenate`"),
    ("curry", "`cut`"),
    ("make-hash make-hasheq make-table", "`make-hash-table`"),
    ("hash-table-put! table-set!", "`hash-table-set!`"),
    ("hash-table-get table-ref", "`hash-table-ref/default`"),
    (
        "hashq-ref hashv-ref",
        "`hash-ref` on a table from `(make-hash-table eqv?)`",
    ),
    (
        "hashq-set! hashv-set!",
        "`hash-set!` on a table from `(make-hash-table eqv?)`",
    ),
    ("hash-has-key?", "`hash-table-exists?`"),
    ("hash-update!", "`hash-table-update!`"),
    ("hash-keys", "`hash-table-keys`"),
    ("hash-values", "`hash-table-values`"),
    ("hash->list", "`hash-table->alist`"),
    (
        "with-handlers handle-exceptions condition-case ignore-errors",
        "`guard`",
    ),
    (
        "bind-condition-handler with-throw-handler",
        "`with-exception-handler`",
    ),
    ("exn-message", "`error-object-message`"),
    ("raise-user-error raise-argument-error scm-error", "`error`"),
    ("check-equal? check-expect", "`test-equal`"),
    ("check-true", "`test-assert`"),
    ("sprintf ~a", "`format`"),
    ("println writeln", "`write-line`"),
    ("terpri", "`newline`"),
    ("string-upcase-first", "`string-titlecase`"),
    (
        "string-match re-string-search-forward regexp-match",
        "`regexp-search` of (scheme regex)",
    ),
    ("getenv", "`get-environment-variable`"),
    ("program-arguments command-line-arguments", "`command-line`"),
    (
        "gettimeofday sys-gettimeofday current-seconds",
        "`current-second`",
    ),
    ("sys-random", "`random`"),
    (
        "sleep usleep sleep-current-thread",
        "`thread-sleep!` of (srfi 18)",
    ),
    (
        "call-with-new-thread create-thread fork-thread",
        "`make-thread` of (srfi 18)",
    ),
    ("mkdir make-directory", "`create-directory` of (srfi 170)"),
    (
        "directory-list directory-read scandir",
        "`directory-files` of (srfi 170)",
    ),
    (
        "call-with-continuation-prompt",
        "`call-with-prompt` of (schwa control)",
    ),
    ("make-fluid make-settable-parameter", "`make-parameter`"),
    ("with-fluids", "`parameterize`"),
    (
        "paint segments->painter",
        "the drawing procedures of (schwa canvas)",
    ),
];

pub fn hint(name: &str) -> Option<String> {
    let lists = |theirs: &str| theirs.split(' ').any(|other| other == name);
    let (_, ours) = EQUIVALENTS.iter().find(|(theirs, _)| lists(theirs))?;
    Some(format!("In Schwa, use {ours}."))
}
