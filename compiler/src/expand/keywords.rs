//! The syntactic keywords that are built into the expander and exported by `(schwa keywords)`.

macro_rules! keywords {
    ($($keyword:ident $name:literal $usage:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Keyword {
            $($keyword),*
        }

        impl Keyword {
            pub const ALL: &[Keyword] = &[$(Keyword::$keyword),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Keyword::$keyword => $name),*
                }
            }

            /// The shape of a correct use, for error messages.
            pub fn usage(self) -> &'static str {
                match self {
                    $(Keyword::$keyword => $usage),*
                }
            }
        }
    };
}

keywords! {
    //> (quote datum)
    //> Gives `datum` as data instead of evaluating it; `'datum` is short for this.
    Quote "quote" "(quote datum)"
    //> (quasiquote template)
    //> Builds the data that `template` shows, evaluating only the parts marked with `,` or `,@`;
    //> usually written with a backquote.
    Quasiquote "quasiquote" "(quasiquote template)"
    //> (r6rs-quasiquote template)
    //> Builds the data that `template` shows, evaluating only the parts under `unquote` or
    //> `unquote-splicing`, which may each hold several expressions.
    R6rsQuasiquote "r6rs-quasiquote" "(quasiquote template)"
    //> (unquote expression)
    //> Inside a `quasiquote`, puts in the value of `expression`; `,expression` is short for this.
    Unquote "unquote" "(quasiquote (a (unquote expression)))"
    //> (unquote-splicing expression)
    //> Inside a `quasiquote`, puts in the elements of the list that `expression` gives;
    //> `,@expression` is short for this.
    UnquoteSplicing "unquote-splicing" "(quasiquote (a (unquote-splicing expression)))"
    //> (lambda (parameter ...) body ...)
    //> (lambda (parameter ... . rest) body ...)
    //> (lambda rest body ...)
    //> Makes a procedure that binds each `parameter` to an argument, and `rest` to a list of any
    //> others, and returns the last value of `body`.
    Lambda "lambda" "(lambda (parameter ...) body ...)"
    //> (case-lambda ((parameter ...) body ...) ...)
    //> Makes a procedure that runs the first clause whose parameters fit the number of arguments.
    CaseLambda "case-lambda" "(case-lambda ((parameter ...) body ...) ...)"
    //> (define name value)
    //> (define (name parameter ...) body ...)
    //> Makes `name` a variable that holds `value`, or a procedure that takes the parameters and
    //> runs `body`.
    Define "define" "(define name value)` or `(define (name parameter ...) body ...)"
    DefineMutable "define-mutable" "(define-mutable name value)"
    //> (define-values (name ...) expression)
    //> Defines each `name` as one of the several values that `expression` returns.
    DefineValues "define-values" "(define-values (name ...) expression)"
    //> (define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...)
    //> Defines a new type of record, with procedures to make one, to recognize one, and to read and
    //> change each `field`; R6RS's clauses work too.
    DefineRecordType "define-record-type"
        "(define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...)"
    //> (record-type-descriptor record-name)
    //> Gives the object that stands for the type `record-name` while the program runs.
    RecordTypeDescriptor "record-type-descriptor" "(record-type-descriptor record-name)"
    //> (record-constructor-descriptor record-name)
    //> Gives the object that says how records of the type `record-name` are constructed, for use by
    //> a subtype.
    RecordConstructorDescriptor "record-constructor-descriptor" "(record-constructor-descriptor record-name)"
    //> (define-syntax name transformer)
    //> Defines `name` as a macro, whose uses `transformer` rewrites before they run; that is
    //> usually a `syntax-rules` form.
    DefineSyntax "define-syntax" "(define-syntax name (syntax-rules ...))"
    //> (define-macro (name parameter ...) body ...)
    //> (define-macro name procedure)
    //> Defines an unhygienic macro: `body` gets the operands as plain data while compiling, and
    //> returns the code to use instead.
    DefineMacro "define-macro" "(define-macro (name parameter ...) body ...)"
    //> (let-syntax ((name transformer) ...) body ...)
    //> Runs `body` with each `name` as a local macro.
    LetSyntax "let-syntax" "(let-syntax ((name (syntax-rules ...)) ...) body ...)"
    //> (letrec-syntax ((name transformer) ...) body ...)
    //> Runs `body` with each `name` as a local macro; the macros may use themselves and each other.
    LetrecSyntax "letrec-syntax" "(letrec-syntax ((name (syntax-rules ...)) ...) body ...)"
    //> (splicing-let-syntax ((name transformer) ...) form ...)
    //> Makes each `name` a macro within the forms, whose definitions belong to the surrounding
    //> body.
    SplicingLetSyntax "splicing-let-syntax" "(let-syntax ((name transformer) ...) form ...)"
    //> (splicing-letrec-syntax ((name transformer) ...) form ...)
    //> Makes each `name` a macro within the forms and the transformers; the forms' definitions
    //> belong to the surrounding body.
    SplicingLetrecSyntax "splicing-letrec-syntax" "(letrec-syntax ((name transformer) ...) form ...)"
    //> (define-syntax-parameter name transformer)
    //> Defines `name` as a macro whose meaning `syntax-parameterize` can change for a stretch of
    //> code.
    DefineSyntaxParameter "define-syntax-parameter" "(define-syntax-parameter name transformer)"
    //> (syntax-parameterize ((name transformer) ...) body ...)
    //> Gives each syntax parameter `name` another `transformer` while `body` is expanded, in the
    //> output of other macros too.
    SyntaxParameterize "syntax-parameterize" "(syntax-parameterize ((name transformer) ...) body ...)"
    //> (identifier-syntax template)
    //> (identifier-syntax (_ template) ((set! _ pattern) assignment))
    //> Makes a macro that is used like a variable: its name stands for `template`, and a `set!` of
    //> it for `assignment`.
    IdentifierSyntax "identifier-syntax"
        "(identifier-syntax template)` or `(identifier-syntax (_ template) ((set! _ pattern) template))"
    //> (syntax-case expression (literal ...) (pattern [test] result) ...)
    //> Takes apart the syntax that `expression` gives, and evaluates the `result` of the first
    //> clause whose `pattern` matches and whose `test` is true.
    SyntaxCase "syntax-case" "(syntax-case expression (literal ...) (pattern [test] expression) ...)"
    //> (syntax template)
    //> Builds a syntax object from `template`, filling in pattern variables; `#'template` is short
    //> for this.
    Syntax "syntax" "(syntax template)"
    //> (quasisyntax template)
    //> Builds a syntax object from `template` as `syntax` does, and also evaluates the parts marked
    //> with `#,` or `#,@`.
    Quasisyntax "quasisyntax" "(quasisyntax template)"
    //> (unsyntax expression)
    //> Inside a `quasisyntax`, puts in the value of `expression`; `#,expression` is short for this.
    Unsyntax "unsyntax" "(quasisyntax (a (unsyntax expression)))"
    //> (unsyntax-splicing expression)
    //> Inside a `quasisyntax`, puts in the elements of the list that `expression` gives;
    //> `#,@expression` is short for this.
    UnsyntaxSplicing "unsyntax-splicing" "(quasisyntax (a (unsyntax-splicing expression)))"
    //> (syntax-rules [ellipsis] (literal ...) (pattern template) ...)
    //> Describes a macro by example: a use is replaced with the `template` of the first `pattern`
    //> that it matches, and each `literal` matches only itself.
    SyntaxRules "syntax-rules" "(define-syntax name (syntax-rules (literal ...) (pattern template) ...))"
    //> (syntax-error message form ...)
    //> Stops the compilation with the string `message` and the forms, so that a macro can refuse a
    //> wrong use.
    SyntaxError "syntax-error" "(syntax-error \"message\" form ...)"
    //> (set! name value)
    //> Stores `value` in the variable `name`, which must exist already.
    Set "set!" "(set! name value)"
    //> (if test consequent [alternative])
    //> Evaluates `alternative` if `test` gives `#f`, and `consequent` if it gives anything else.
    If "if" "(if test consequent [alternative])"
    //> (begin expression ...)
    //> Evaluates the expressions in order and gives the value of the last.
    Begin "begin" "(begin expression ...)"
    //> (let ((variable value) ...) body ...)
    //> (let name ((variable value) ...) body ...)
    //> Runs `body` with each `variable` bound to its `value`; with a `name`, calling that runs
    //> `body` again with new values, which makes a loop.
    Let "let" "(let [name] ((variable value) ...) body ...)"
    //> (let* ((variable value) ...) body ...)
    //> Binds the variables one after another, so that each `value` can use those before it, and
    //> then runs `body`.
    LetStar "let*" "(let* ((variable value) ...) body ...)"
    //> (letrec ((variable value) ...) body ...)
    //> Runs `body` with variables that every `value` can see, so that local procedures can call
    //> themselves and each other.
    Letrec "letrec" "(letrec ((variable value) ...) body ...)"
    //> (letrec* ((variable value) ...) body ...)
    //> Runs `body` with variables that every `value` can see and that get their values from left to
    //> right, as internal definitions do.
    LetrecStar "letrec*" "(letrec* ((variable value) ...) body ...)"
    //> (let-values (((variable ...) expression) ...) body ...)
    //> Runs `body` with each list of variables bound to the several values that its `expression`
    //> returns.
    LetValues "let-values" "(let-values (((variable ...) expression) ...) body ...)"
    //> (let*-values (((variable ...) expression) ...) body ...)
    //> Binds each list of variables to the values of its `expression`, which can use the earlier
    //> ones, and then runs `body`.
    LetStarValues "let*-values" "(let*-values (((variable ...) expression) ...) body ...)"
    //> (do ((variable initial [step]) ...) (test result ...) command ...)
    //> Loops until `test` is true, each time running the commands and then moving every `variable`
    //> on to its `step`; gives the last `result`.
    Do "do" "(do ((variable initial [step]) ...) (test result ...) command ...)"
    //> (cond (test expression ...) ... [(else expression ...)])
    //> Tries each `test` in turn, and evaluates the expressions of the first that is true, or else
    //> those after `else`.
    Cond "cond" "(cond (test expression ...) ... [(else expression ...)])"
    //> (case key ((datum ...) expression ...) ... [(else expression ...)])
    //> Evaluates the expressions of the first clause that lists a `datum` which is `eqv?` to the
    //> value of `key`, or else those after `else`.
    Case "case" "(case key ((datum ...) expression ...) ... [(else expression ...)])"
    //> (and test ...)
    //> Evaluates the tests from left to right and stops with `#f` at the first false one; otherwise
    //> gives the last value, or `#t` if there are none.
    And "and" "(and test ...)"
    //> (or test ...)
    //> Evaluates the tests from left to right and stops with the first value that is not `#f`;
    //> otherwise gives `#f`.
    Or "or" "(or test ...)"
    //> (when test expression ...)
    //> Evaluates the expressions in order if `test` is true, and gives the value of the last.
    When "when" "(when test expression ...)"
    //> (unless test expression ...)
    //> Evaluates the expressions in order if `test` gives `#f`, and gives the value of the last.
    Unless "unless" "(unless test expression ...)"
    //> else
    //> Opens the last clause of a `cond`, `case`, `guard` or `cond-expand`, which is chosen when no
    //> other is.
    Else "else" "(cond (test expression ...) ... (else expression ...))"
    //> =>
    //> In a clause `(test => procedure)` of `cond`, `case` or `guard`, passes the value that chose
    //> the clause to the procedure.
    Arrow "=>" "(cond (test => procedure) ...)"
    //> _
    //> In a macro's pattern, matches anything and binds no name.
    Underscore "_" "(syntax-rules () ((_ a) template))"
    //> ...
    //> In a macro's pattern, matches any number of what stands before it; in a template, repeats
    //> that once for each match.
    Ellipsis "..." "(syntax-rules () ((_ a ...) (f a ...)))"
    //> (include file ...)
    //> Stands for the code in each `file`, a string, as if it were written here.
    Include "include" "(include \"file\" ...)"
    //> (include-ci file ...)
    //> Stands for the code in each `file`, a string, read with its identifiers folded to lower
    //> case.
    IncludeCi "include-ci" "(include-ci \"file\" ...)"
    //> (cond-expand (requirement form ...) ... [(else form ...)])
    //> Keeps only the forms of the first clause whose `requirement` this Scheme meets: one of its
    //> `features`, `(library name)`, or an `and`, `or` or `not` of those.
    CondExpand "cond-expand" "(cond-expand (feature form ...) ... [(else form ...)])"
    //> (require-extension (srfi number ...) ...)
    //> Imports the SRFIs with these numbers, at the top level.
    RequireExtension "require-extension" "(require-extension (srfi number ...) ...)"
    RecordProcedure "%record-procedure" "(%record-procedure type [field [set!]])"
    //> (undefine name)
    //> Takes away the top-level definition of `name`.
    Undefine "undefine" "(undefine name)"
    //> (time expression)
    //> Gives the values of `expression`, and writes how long it took to the current error port.
    Time "time" "(time expression)"
    //> (trace name ...)
    //> Makes each procedure `name` write its calls and their results to the current output port.
    Trace "trace" "(trace name ...)"
    //> (untrace name ...)
    //> Stops the tracing that `trace` began for each `name`.
    Untrace "untrace" "(untrace name ...)"
    OneOf "%one-of" "(%one-of name enumeration member ...)"
    JoinNames "%join-names" "(%join-names (macro operand ...) (part ...) ...)"
    Features "%features" "(%features)"
}

impl Keyword {
    /// Programs have long had their own procedures of these names, which win wherever they are defined.
    pub fn gives_way(self) -> bool {
        matches!(self, Keyword::Time | Keyword::Trace | Keyword::Untrace)
    }
}
