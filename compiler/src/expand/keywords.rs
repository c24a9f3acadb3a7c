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
    Quote "quote" "(quote datum)"
    Quasiquote "quasiquote" "(quasiquote template)"
    R6rsQuasiquote "r6rs-quasiquote" "(quasiquote template)"
    Unquote "unquote" "(quasiquote (a (unquote expression)))"
    UnquoteSplicing "unquote-splicing" "(quasiquote (a (unquote-splicing expression)))"
    Lambda "lambda" "(lambda (parameter ...) body ...)"
    CaseLambda "case-lambda" "(case-lambda ((parameter ...) body ...) ...)"
    Define "define" "(define name value)` or `(define (name parameter ...) body ...)"
    DefineMutable "define-mutable" "(define-mutable name value)"
    DefineValues "define-values" "(define-values (name ...) expression)"
    DefineRecordType "define-record-type"
        "(define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...)"
    RecordTypeDescriptor "record-type-descriptor" "(record-type-descriptor record-name)"
    RecordConstructorDescriptor "record-constructor-descriptor" "(record-constructor-descriptor record-name)"
    DefineSyntax "define-syntax" "(define-syntax name (syntax-rules ...))"
    DefineMacro "define-macro" "(define-macro (name parameter ...) body ...)"
    LetSyntax "let-syntax" "(let-syntax ((name (syntax-rules ...)) ...) body ...)"
    LetrecSyntax "letrec-syntax" "(letrec-syntax ((name (syntax-rules ...)) ...) body ...)"
    SplicingLetSyntax "splicing-let-syntax" "(let-syntax ((name transformer) ...) form ...)"
    SplicingLetrecSyntax "splicing-letrec-syntax" "(letrec-syntax ((name transformer) ...) form ...)"
    DefineSyntaxParameter "define-syntax-parameter" "(define-syntax-parameter name transformer)"
    SyntaxParameterize "syntax-parameterize" "(syntax-parameterize ((name transformer) ...) body ...)"
    IdentifierSyntax "identifier-syntax"
        "(identifier-syntax template)` or `(identifier-syntax (_ template) ((set! _ pattern) template))"
    SyntaxCase "syntax-case" "(syntax-case expression (literal ...) (pattern [test] expression) ...)"
    Syntax "syntax" "(syntax template)"
    Quasisyntax "quasisyntax" "(quasisyntax template)"
    Unsyntax "unsyntax" "(quasisyntax (a (unsyntax expression)))"
    UnsyntaxSplicing "unsyntax-splicing" "(quasisyntax (a (unsyntax-splicing expression)))"
    SyntaxRules "syntax-rules" "(define-syntax name (syntax-rules (literal ...) (pattern template) ...))"
    SyntaxError "syntax-error" "(syntax-error \"message\" form ...)"
    Set "set!" "(set! name value)"
    If "if" "(if test consequent [alternative])"
    Begin "begin" "(begin expression ...)"
    Let "let" "(let [name] ((variable value) ...) body ...)"
    LetStar "let*" "(let* ((variable value) ...) body ...)"
    Letrec "letrec" "(letrec ((variable value) ...) body ...)"
    LetrecStar "letrec*" "(letrec* ((variable value) ...) body ...)"
    LetValues "let-values" "(let-values (((variable ...) expression) ...) body ...)"
    LetStarValues "let*-values" "(let*-values (((variable ...) expression) ...) body ...)"
    Do "do" "(do ((variable initial [step]) ...) (test result ...) command ...)"
    Cond "cond" "(cond (test expression ...) ... [(else expression ...)])"
    Case "case" "(case key ((datum ...) expression ...) ... [(else expression ...)])"
    And "and" "(and test ...)"
    Or "or" "(or test ...)"
    When "when" "(when test expression ...)"
    Unless "unless" "(unless test expression ...)"
    Else "else" "(cond (test expression ...) ... (else expression ...))"
    Arrow "=>" "(cond (test => procedure) ...)"
    Underscore "_" "(syntax-rules () ((_ a) template))"
    Ellipsis "..." "(syntax-rules () ((_ a ...) (f a ...)))"
    Include "include" "(include \"file\" ...)"
    IncludeCi "include-ci" "(include-ci \"file\" ...)"
    CondExpand "cond-expand" "(cond-expand (feature form ...) ... [(else form ...)])"
    RequireExtension "require-extension" "(require-extension (srfi number ...) ...)"
    RecordProcedure "%record-procedure" "(%record-procedure type [field [set!]])"
    Undefine "undefine" "(undefine name)"
    Time "time" "(time expression)"
    Trace "trace" "(trace name ...)"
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
