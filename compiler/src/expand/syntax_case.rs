//! `syntax-case`, `syntax` and `quasisyntax`.
//!
//! Their patterns and templates are those of `syntax-rules`. Here they become literal data, which
//! `(schwa core syntax patterns)` follows: that library is compiled, and a transformer mostly not.
//!
//! ```text
//! (syntax-case x ()           (let ((matches (match-pattern x '(#t 0) 1)))
//!   ((_ a) #'(f a)))     =>     (if matches
//!                                   (fill-template '(#(identifier f ...) 0) '#((0 . 0)) matches)
//!                                   (refuse-form x)))
//! ```

use super::keywords::Keyword;
use super::pass::{Pass, Step};
use super::pattern::Vocabulary;
use super::scope::{Binding, Variable};
use super::syntax_data::number;
use super::template::Part;
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, Object, Stmt, Var};
use crate::primitives::inline::RAW_VECTOR_REF;
use crate::syntax::{Datum, Identifier, Kind};

const LIBRARY: &[&str] = &["schwa", "core", "syntax", "patterns"];

pub struct PatternVariable {
    /// The vector of what its clause matched, and its place there.
    matches: Var,
    index: usize,
    repetitions: Vec<Datum>,
}

/// What a template takes from outside itself.
struct Holes {
    vocabulary: Vocabulary<'static>,
    /// For each variable of the vocabulary, its vector and its place there. The vector of the
    /// unsyntaxed values has no variable.
    sources: Vec<(Option<Var>, usize)>,
    unsyntaxed: Vec<Expr>,
}

impl Holes {
    fn add(&mut self, name: Identifier, source: (Option<Var>, usize), repetitions: Vec<Datum>) {
        self.vocabulary.variables.insert(name, self.sources.len());
        self.vocabulary.repetitions.push(repetitions);
        self.sources.push(source);
    }
}

impl Pass<'_> {
    #[inline(never)]
    pub fn syntax_case(&mut self, form: Datum) -> Step<Expr> {
        const KEYWORD: Keyword = Keyword::SyntaxCase;
        let ([input, literals], clauses) = self.operands(form, KEYWORD)?;
        let literals = self.literal_names(literals, KEYWORD)?;
        let clauses = self.elements(clauses, KEYWORD)?;
        self.check_depth(form, 2 * clauses.len())?;
        let value = self.expression(input);
        let input = self.tables.temporary("input");
        let mut arms = Vec::new();
        for clause in clauses {
            arms.push(self.nested(clause, |pass| pass.syntax_clause(clause, input, &literals))?);
        }
        let mut rest =
            self.apply_standard(LIBRARY, "refuse-form", vec![Expr::Local(input)], form)?;
        for (matching, test, result) in arms.into_iter().rev() {
            rest = Expr::block(vec![matching], Expr::branch(test, result, rest));
        }
        Ok(Expr::block(vec![Stmt::Bind(input, value)], rest))
    }

    /// The statement that tries the pattern, the clause's test, and its result.
    fn syntax_clause(
        &mut self,
        clause: Datum,
        input: Var,
        literals: &[Identifier],
    ) -> Step<(Stmt, Expr, Expr)> {
        let (pattern, fender, result) = match self.data.items(clause).as_deref() {
            Some(&[pattern, result]) => (pattern, None, result),
            Some(&[pattern, fender, result]) => (pattern, Some(fender), result),
            _ => {
                let message =
                    "each clause must be a list of a pattern, perhaps a test, and one expression";
                return self.misuse(clause, Keyword::SyntaxCase, message);
            }
        };
        let matches = self.tables.temporary("matches");
        let matching = self.matching(pattern, input, literals, matches)?;
        let mut test = Expr::Local(matches);
        if let Some(fender) = fender {
            test = Expr::branch(test, self.expression(fender), Expr::boolean(false));
        }
        Ok((Stmt::Bind(matches, matching), test, self.expression(result)))
    }

    /// Also binds the pattern's variables, in a new scope.
    #[inline(never)]
    fn matching(
        &mut self,
        written: Datum,
        input: Var,
        literals: &[Identifier],
        matches: Var,
    ) -> Step<Expr> {
        let mut vocabulary = Vocabulary::new(literals, None);
        let pattern = self.pattern(written, &mut vocabulary, &mut Vec::new())?;
        let operands = vec![
            Expr::Local(input),
            Expr::Const(self.pattern_data(&pattern, written)),
            Expr::Const(number(vocabulary.repetitions.len())),
        ];
        self.open_scope();
        for (name, index) in vocabulary.variables {
            let binding = Binding::Pattern(self.pattern_variables.len() as u32);
            self.pattern_variables.push(PatternVariable {
                matches,
                index,
                repetitions: std::mem::take(&mut vocabulary.repetitions[index]),
            });
            self.locals.push(name, written, binding, self.scope.depth);
        }
        self.index_pattern(written, vocabulary.repetitions.len());
        self.apply_standard(LIBRARY, "match-pattern", operands, written)
    }

    /// `syntax-rules` or `identifier-syntax` where a value is needed.
    #[inline(never)]
    pub fn transformer_as_value(&mut self, form: Datum, keyword: Keyword) -> Step<Expr> {
        let ([], operands) = self.operands(form, keyword)?;
        let head = self.standard_datum(LIBRARY, &format!("{}-procedure", keyword.name()), form);
        let site = self.data.site(form);
        let form = self.data.cons(head, operands, site);
        Ok(self.expression(form))
    }

    #[inline(never)]
    pub fn syntax_template(&mut self, form: Datum, keyword: Keyword) -> Step<Expr> {
        let [written] = self.exact_operands(form, keyword)?;
        let mut holes = Holes {
            vocabulary: Vocabulary::new(&[], None),
            sources: Vec::new(),
            unsyntaxed: Vec::new(),
        };
        let level = (keyword == Keyword::Quasisyntax).then_some(0);
        let written = self.find_holes(written, level, &mut holes)?;
        self.filling(written, &mut holes, form)
    }

    #[inline(never)]
    fn filling(&mut self, written: Datum, holes: &mut Holes, form: Datum) -> Step<Expr> {
        let template = self.template(written, &holes.vocabulary)?;
        self.index_template(written);
        if let (Part::Slot(_), &[(Some(matches), index)]) = (&template.root, &holes.sources[..]) {
            let operands = vec![
                self.read_variable(Variable::Local(matches), written),
                Expr::Const(number(index)),
            ];
            return Ok(self.apply_primitive(&RAW_VECTOR_REF, operands, form));
        }
        let mut vectors = Vec::new();
        let mut slots = Vec::new();
        for &variable in &template.slots {
            let (vector, index) = holes.sources[variable];
            self.charge(vectors.len());
            let known = vectors.iter().position(|&other| other == vector);
            let position = known.unwrap_or(vectors.len());
            vectors.extend(known.is_none().then_some(vector));
            slots.push(self.pair_data(number(position), number(index)));
        }
        let mut operands = vec![
            Expr::Const(self.template_data(&template.root)?),
            Expr::Const(self.tables.new_object(Object::Vector(slots))),
        ];
        for vector in vectors {
            operands.push(match vector {
                Some(matches) => self.read_variable(Variable::Local(matches), form),
                None => self.apply_standard(
                    &["scheme", "base"],
                    "vector",
                    std::mem::take(&mut holes.unsyntaxed),
                    form,
                )?,
            });
        }
        self.apply_standard(LIBRARY, "fill-template", operands, form)
    }

    /// Notes the pattern variables in a template, and puts a new one in place of each unsyntaxed
    /// expression. `level` counts the `quasisyntax` forms around it but the first, if there is one.
    fn find_holes(&mut self, datum: Datum, level: Option<u32>, holes: &mut Holes) -> Step<Datum> {
        self.nested(datum, |pass| match pass.data.kind(datum) {
            Kind::Identifier(name) => {
                if let Ok(Binding::Pattern(index)) = pass.resolve_lexically(name, pass.scope)
                    && !holes.vocabulary.variables.contains_key(&name)
                {
                    let variable = &pass.pattern_variables[index as usize];
                    let source = (Some(variable.matches), variable.index);
                    holes.add(name, source, variable.repetitions.clone());
                }
                Ok(datum)
            }
            Kind::Pair(..) => pass.holes_in_list(datum, level, holes),
            Kind::Vector(list) => {
                let mut items = Vec::new();
                for item in pass.data.items(list).unwrap_or_default() {
                    pass.holes_in_element(item, level, holes, &mut items)?;
                }
                let site = pass.data.site(datum);
                let list = pass.data.list(&items, Datum::NULL, site);
                Ok(pass.data.add(Kind::Vector(list), site))
            }
            _ => Ok(datum),
        })
    }

    fn holes_in_list(
        &mut self,
        list: Datum,
        mut level: Option<u32>,
        holes: &mut Holes,
    ) -> Step<Datum> {
        let mut items = Vec::new();
        let mut rest = list;
        let tail = loop {
            let Some((item, others)) = self.data.pair(rest) else {
                break self.find_holes(rest, level, holes)?;
            };
            if let (Some(nesting), Some([operand])) = (level, self.data.exactly(others)) {
                level = match self.quasi_marker(item) {
                    Some(Keyword::Quasisyntax) => Some(nesting + 1),
                    Some(Keyword::Unsyntax) if nesting == 0 => {
                        break self.unsyntaxed(operand, false, holes);
                    }
                    Some(_) if nesting == 0 => {
                        let message =
                            "`#,@` must be an element of a list or a vector, to splice into it";
                        return self.fail(rest, message);
                    }
                    Some(_) => Some(nesting - 1),
                    None => level,
                };
            }
            self.holes_in_element(item, level, holes, &mut items)?;
            rest = others;
        };
        let site = self.data.site(list);
        Ok(self.data.list(&items, tail, site))
    }

    fn holes_in_element(
        &mut self,
        item: Datum,
        mut level: Option<u32>,
        holes: &mut Holes,
        items: &mut Vec<Datum>,
    ) -> Step<()> {
        if let (Some(nesting), Some(([head], operands))) = (level, self.data.take(item))
            && let Some(keyword @ (Keyword::Unsyntax | Keyword::UnsyntaxSplicing)) =
                self.quasi_marker(head)
        {
            if nesting == 0 {
                let splices = keyword == Keyword::UnsyntaxSplicing;
                for operand in self.elements(operands, keyword)? {
                    items.push(self.unsyntaxed(operand, splices, holes));
                    items.extend(splices.then(|| self.keyword_datum(Keyword::Ellipsis, item)));
                }
                return Ok(());
            }
            // `holes_in_list` sees to the form with one operand, which may also be a list's tail.
            if self.data.length(operands) != Some(1) {
                level = Some(nesting - 1);
            }
        }
        items.push(self.find_holes(item, level, holes)?);
        Ok(())
    }

    fn quasi_marker(&mut self, head: Datum) -> Option<Keyword> {
        let binding = self.binding_of(head);
        let is_meant = |keyword: &Keyword| match binding {
            Some(binding) => binding == Binding::Keyword(*keyword),
            None => self.name_of(head) == Some(keyword.name()),
        };
        [
            Keyword::Quasisyntax,
            Keyword::Unsyntax,
            Keyword::UnsyntaxSplicing,
        ]
        .into_iter()
        .find(is_meant)
    }

    /// A new pattern variable for the value of an expression.
    fn unsyntaxed(&mut self, expression: Datum, splices: bool, holes: &mut Holes) -> Datum {
        let name = self.tables.intern("unsyntax");
        let scope = self.scope;
        let name = self.alias(name.into(), scope);
        let site = self.data.site(expression);
        let datum = self.data.add(Kind::Identifier(name), site);
        holes.add(
            name,
            (None, holes.unsyntaxed.len()),
            Vec::from_iter(splices.then_some(datum)),
        );
        holes.unsyntaxed.push(self.expression(expression));
        datum
    }

    pub fn pattern_variable_as_value<T>(&mut self, name: Datum) -> Step<T> {
        let text = self.show(name);
        let error = Diagnostic::error(format!(
            "`{text}` is a pattern variable, so only a template can use it"
        ));
        self.report(
            name,
            error.hint(format!("Write `#'{text}` for the syntax that it matched.")),
        )
    }
}
