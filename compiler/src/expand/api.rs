//! What the expander takes from its caller, and what it gives back.

use super::Expander;
use crate::diagnostic::Diagnostic;
use crate::ir::{Const, GlobalId, Symbol, Tables, Toplevel};
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Reads users' files as if each began with `#!fold-case`.
    pub fold_case: bool,
    /// Folders to search for libraries, after the program's own.
    pub library_paths: Vec<String>,
    /// Replaces the embedded standard library: paths such as `scheme/base.sld`, with their text.
    pub standard_library: Option<Vec<(String, String)>>,
    pub limits: Limits,
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// How deeply expressions may nest. It bounds the recursion of every pass, so it must suit
    /// the stack that the compiler runs on.
    pub nesting: u32,
    /// The size of one source file.
    pub source_bytes: usize,
    /// How many pairs and atoms the macros of one program may produce.
    pub expansion: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            nesting: 10_000,
            source_bytes: 16 << 20,
            expansion: 4_000_000,
        }
    }
}

/// The world outside the compiler. The defaults describe a host with no files and no engine.
pub trait Host {
    /// The bytes of a library or included file, `None` if there is no such file, or why it cannot
    /// be read.
    fn read_file(&mut self, _path: &str) -> Result<Option<Vec<u8>>, String> {
        Ok(None)
    }

    /// Runs code for macros, and gives the value of the last form if that is an expression. Later
    /// code uses and may assign the variables, so treat every one as open. While a program is
    /// expanded they belong in a scratch instance; for `eval` and the REPL, in the live one.
    fn evaluate(
        &mut self,
        _tables: &mut Tables,
        _expander: &mut Expander,
        _forms: Vec<Toplevel>,
    ) -> Result<Const, String> {
        Err(NO_ENGINE.to_owned())
    }

    /// Applies a `define-macro`'s procedure to the list `arguments`. An uninterned symbol must come
    /// back as the same `Symbol`.
    fn call_macro(
        &mut self,
        _tables: &mut Tables,
        _expander: &mut Expander,
        _transformer: Const,
        _arguments: Const,
    ) -> Result<Const, String> {
        Err(NO_ENGINE.to_owned())
    }

    /// Starts what `as-transformer` has made.
    fn call_transformer(
        &mut self,
        _tables: &mut Tables,
        _expander: &mut Expander,
        _transformer: Const,
        _input: &Syntax,
    ) -> Result<Reply, String> {
        Err(NO_ENGINE.to_owned())
    }

    /// Goes on with the latest transformer to have asked a question. Each must get its answer.
    fn answer_transformer(
        &mut self,
        _tables: &mut Tables,
        _expander: &mut Expander,
        _answer: Const,
    ) -> Result<Reply, String> {
        Err(NO_ENGINE.to_owned())
    }
}

const NO_ENGINE: &str = "this host cannot run code while compiling";

/// A syntax object on its way to or from a transformer. The first node is the whole.
#[derive(Default)]
pub struct Syntax {
    pub nodes: Vec<Node>,
    pub wraps: Vec<PackedWrap>,
}

/// Each number is a position among the nodes or the wraps.
pub enum Node {
    Atom(Const),
    Identifier {
        name: Symbol,
        wrap: usize,
        span: Span,
    },
    Pair(usize, usize),
    Vector(Vec<usize>),
    /// In a result, a node of the input.
    Given(usize),
}

/// An identifier's history, in a form that refers to nothing which the expander may forget.
#[derive(Default)]
pub struct PackedWrap {
    /// Equal for identifiers that would bind each other if they had one name.
    pub marks: Vec<u8>,
    pub steps: Vec<u8>,
}

pub enum Reply {
    Returns(Syntax),
    /// With the syntax that it is about.
    Asks(Question, Syntax),
}

/// A transformer asks by position in this list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    /// A number for what an identifier is bound to.
    Meaning,
    /// What `as-transformer` made for it, or `#f`.
    Transformer,
    /// A list of a file, a line and a column, or `#f`.
    Source,
}

/// A host with no files and no engine.
pub struct NoHost;

impl Host for NoHost {}

/// A top-level environment: a program's, a library's, or one for `eval`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Environment(pub u32);

/// What is to become of a whole source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Purpose {
    /// It runs now, so a `load` reads its file when it is reached.
    #[default]
    Run,
    /// It runs elsewhere, so a script takes in the files that it loads by name at its top level.
    Build,
    /// The REPL goes on where it ends, so a script is only searched for mistakes.
    Interact,
}

#[derive(Debug, Default)]
pub struct Expansion {
    /// Libraries that are imported for the first time, then the source's own forms. If the source
    /// ends in an expression, so does this. In an environment that outlives one expansion, a
    /// `Define` may be of a variable that an earlier expansion defined.
    pub forms: Vec<Toplevel>,
    pub warnings: Vec<Diagnostic>,
    /// For a file that holds only libraries, the variables that the last one exports.
    pub exports: Option<Vec<(String, GlobalId)>>,
    /// The source refers to `eval`, `load` or a procedure that makes an environment.
    pub uses_eval: bool,
    /// The source has no `import` of a language.
    pub is_script: bool,
    /// The source is to be expanded again as it runs, and there may be no forms.
    pub must_be_live: bool,
}

/// On failure, every error and warning in source order; the environment is then as it was.
pub type Outcome<T = Expansion> = Result<T, Vec<Diagnostic>>;
