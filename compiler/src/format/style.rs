//! The names and numbers of the style. `cargo xtask constants` copies them for the playground.

pub const TAB_WIDTH: usize = 8;

/// Where Emacs puts a comment that has one semicolon.
pub const COMMENT_COLUMN: usize = 40;

/// How far a body is indented from its form's parenthesis.
pub const BODY: usize = 2;

/// How far the first two operands before a body are, when they start a line.
pub const BEFORE_BODY: usize = 4;

/// A longer name that starts like this is taken for a definition, unless it is listed below.
pub const DEFINITION_PREFIX: &str = "def";

/// With these words, a file gives Emacs and the formatter the operands of a form of its own:
/// `(put 'name 'scheme-indent-function 1)`.
pub const DECLARATION: [&str; 2] = ["(put '", " 'scheme-indent-function "];

/// The names that Emacs 28 knows, by how many operands come before the body.
pub const KNOWN_TO_EMACS: [&str; 4] = [
    "begin delay make-environment sequence with-output-to-string",
    "access-components assignment-components call-with-input-file call-with-output-file \
     call-with-port call-with-values case define-library define-record-type define-values element \
     fluid-let in-package lambda let let* let*-values let-syntax let-values letrec letrec* \
     letrec-syntax library list-search-positive list-transform-negative list-transform-positive \
     local-declare macro make mode named-lambda parameterize root style syntax-rules unless \
     using-syntax when with-input-from-file with-input-from-port with-input-from-string with-mode \
     with-output-to-file with-output-to-port with-values λ",
    "do receive syntax-case syntax-table-define",
    "dynamic-wind",
];

/// The same for the other forms of Schwa's libraries.
pub const ADDED: [&str; 3] = [
    "case-lambda delay-force match-lambda match-lambda* reset",
    "and-let* fn guard let/cc match match-let match-let* match-letrec shift stream-lambda stream-let \
     stream-match syntax-parameterize test-group test-group-with-cleanup test-with-runner with-syntax",
    "cases let-optionals*",
];

/// The forms that have one more operand when the first is a name.
pub const NAMED: &str = "let match-let stream-let syntax-rules";
