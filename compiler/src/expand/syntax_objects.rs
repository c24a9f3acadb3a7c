//! Calls transformers that take and give syntax objects.
//!
//! A syntax object is plain data with an identifier in place of each symbol. An identifier holds
//! its whole wrap, as bytes, so a transformer may keep it for as long as it likes. Only what an
//! identifier is bound to must be asked of the expander, which waits in `converse`.
//!
//! What a transformer is given gets an unmarked step, which says where it was. What its templates
//! insert has a step whose mark is filled in here, as the result comes back.

use rustc_hash::FxHashMap;

use super::api::{Node, PackedWrap, Question, Reply, Syntax};
use super::local_syntax::SpliceId;
use super::macros::{Transformer, Use};
use super::pass::{FORM_COST, Pass, Step};
use super::procedural::Style;
use super::resolve::Meaning;
use super::scope::{Binding, Scope, Variable};
use super::wraps::{Time, UNMARKED, WrapStep};
use super::{Environment, NOWHERE};
use crate::diagnostic::Diagnostic;
use crate::ir::{Const, Object};
use crate::syntax::{Datum, Identifier, Kind, Location, Site, Span, Wrap};

/// Stands for the mark of whichever use of a macro the identifier is returned from.
pub const INSERTED: Time = Time::MAX;
/// A packed step is its mark, its scope's time, environment, depth and splice, and its floor.
const STEP_WORDS: usize = 6;
const QUESTION_COST: usize = 4 * FORM_COST;
/// For copying one node of a form into the heap, and knowing it again.
const NODE_COST: usize = FORM_COST / 4;

/// One call of a transformer.
struct Call {
    site: Site,
    mark: Time,
    /// The datum behind each node of the input.
    given: Vec<Datum>,
    wraps: FxHashMap<Vec<u8>, Wrap>,
}

#[derive(Clone, Copy)]
enum Progress {
    Waiting,
    /// With the datum that stands for it inside itself.
    Begun(Option<Datum>),
    Done(Datum),
}

impl Meaning {
    /// 0 if it is unbound; otherwise twice a number for the binding, plus 1 if that is imported.
    pub fn number(self) -> Const {
        let (index, kind) = match self.binding() {
            None => return Const::Fixnum(0),
            Some(Binding::Variable(Variable::Local(var))) => (var.0, 1),
            Some(Binding::Variable(Variable::Global(global))) => (global.0, 2),
            Some(Binding::Primitive(index)) => (index, 3),
            Some(Binding::Keyword(keyword)) => (keyword as u32, 4),
            Some(Binding::Macro(index)) => (index, 5),
            Some(Binding::Pattern(index)) => (index, 6),
            Some(Binding::RecordName(index)) => (index, 7),
        };
        let is_imported = matches!(self, Meaning::Imported(..));
        Const::Fixnum(i64::from(index) << 4 | kind << 1 | i64::from(is_imported))
    }
}

impl Pass<'_> {
    /// The expansion of a use of a macro that was defined in `scope`, or why its transformer failed.
    pub fn transform_syntax(
        &mut self,
        transformer: Const,
        scope: Scope,
        form: Datum,
        usage: Use,
    ) -> Step<Result<Datum, String>> {
        let mut call = Call {
            site: Site {
                span: self.span(form),
                macro_use: form,
            },
            mark: self.wraps.tick(),
            given: Vec::new(),
            wraps: FxHashMap::default(),
        };
        let input = self.input(form, scope, usage, &mut call.given);
        self.spend(NODE_COST * input.nodes.len(), form)?;
        let output = match self.converse(transformer, &input, &mut call) {
            Ok(output) => self.datum_of_syntax(&output, &mut call),
            Err(message) => return Ok(Err(message)),
        };
        if let Some([message, whole, part]) = self.data.exactly(output) {
            return self.violation(message, [whole, part], form);
        }
        Ok(Ok(self.data.iter(output).next().unwrap_or_default()))
    }

    /// Runs a transformer, and answers its questions. It returns a list of the expansion, or of
    /// the message, form and subform of a syntax violation.
    fn converse(
        &mut self,
        transformer: Const,
        input: &Syntax,
        call: &mut Call,
    ) -> Result<Syntax, String> {
        let mut reply =
            self.host
                .call_transformer(self.tables, self.expander, transformer, input)?;
        loop {
            let answer = match reply {
                Reply::Returns(output) => return Ok(output),
                Reply::Asks(question, subject) => self.answer(question, &subject, call),
            };
            reply = self
                .host
                .answer_transformer(self.tables, self.expander, answer)?;
        }
    }

    /// The end-of-file object tells the transformer to give up.
    fn answer(&mut self, question: Question, subject: &Syntax, call: &mut Call) -> Const {
        if self.spend(QUESTION_COST, call.site.macro_use).is_err() {
            return Const::Eof;
        }
        if question == Question::Source {
            return self.source_data(match subject.nodes[0] {
                Node::Given(index) => self.span(call.given[index]),
                Node::Identifier { span, .. } => span,
                _ => Span::default(),
            });
        }
        let Some(identifier) = self.identifier_of(&subject.nodes[0], subject, call) else {
            return Const::Boolean(false);
        };
        let meaning = self.resolve(identifier);
        match (question, meaning.binding()) {
            (Question::Meaning, _) => meaning.number(),
            (Question::Transformer, Some(Binding::Macro(index))) => {
                let index = self.macro_in_force(index);
                let transformer = &self.macros[index as usize].transformer;
                let has_value =
                    matches!(transformer, Transformer::Procedure(it) if it.style == Style::Syntax);
                let value = has_value.then(|| self.transformer_value(index, call.site.macro_use));
                value.and_then(Result::ok).unwrap_or(Const::Boolean(false))
            }
            _ => Const::Boolean(false),
        }
    }

    /// A list of a file, a line and a column, or `#f`.
    pub fn source_data(&mut self, span: Span) -> Const {
        if span.file == NOWHERE || !self.sources.contains(span) {
            return Const::Boolean(false);
        }
        let Location { line, column } = self.sources.start(span);
        let name = || Object::String(self.expander.sources.name(span.file).to_owned());
        let file = self.literals.file_names.entry(span.file);
        let file = *file.or_insert_with(|| self.tables.new_object(name()));
        let parts = [
            file,
            Const::Fixnum(line.into()),
            Const::Fixnum(column.into()),
        ];
        let cons = |rest, part| self.tables.new_object(Object::Pair(part, rest));
        parts.into_iter().rfold(Const::Null, cons)
    }

    /// Reports at the subform or the form, if the source has it, and shows whichever it does not.
    fn violation<T>(&mut self, message: Datum, [whole, part]: [Datum; 2], form: Datum) -> Step<T> {
        let mut error = Diagnostic::error(self.string(message).unwrap_or_default());
        let is_made =
            |pass: &Self, datum| datum == Datum::NULL || pass.data.site(datum).macro_use == form;
        let constant = self.constant_of(part);
        let has_part = constant != Some(Const::Boolean(false));
        // Numbers and the like have no identity, and so no place.
        let is_part = |&item: &Datum| constant.is_some() && self.constant_of(item) == constant;
        let part = match self.data.iter(whole).filter(is_part).collect::<Vec<_>>()[..] {
            [only] => only,
            _ => part,
        };
        let at = if has_part { part } else { whole };
        if is_made(self, at) || self.data.site(at).macro_use != Datum::NULL {
            error = error.hint(format!("It is about `{}`.", self.show(at)));
        }
        let written = [at, whole].into_iter().find(|&datum| !is_made(self, datum));
        self.report(written.unwrap_or(form), error)
    }

    /// A vector of the form, whether it is a `set!`, and an identifier each from its place and from
    /// the macro's.
    fn input(&mut self, form: Datum, scope: Scope, usage: Use, given: &mut Vec<Datum>) -> Syntax {
        let name = self.tables.intern("context");
        let context = |wrap| Node::Identifier {
            name,
            wrap,
            span: self.span(form),
        };
        let mut syntax = Syntax {
            nodes: vec![
                Node::Vector(vec![4, 1, 2, 3]),
                Node::Atom(Const::Boolean(usage == Use::Assignment)),
                context(0),
                context(1),
            ],
            wraps: vec![
                self.pack(Wrap::NONE, UNMARKED, self.scope),
                self.pack(Wrap::NONE, INSERTED, scope),
            ],
        };
        let mut wraps = FxHashMap::from_iter([(Wrap::NONE, 0)]);
        let mut indices = FxHashMap::default();
        given.resize(syntax.nodes.len(), Datum::NULL);
        given.push(form);
        while let Some(&datum) = given.get(syntax.nodes.len()) {
            let mut index_of = |pass: &Self, part| {
                let part = match pass.data.kind(part) {
                    Kind::Cycle(target) => target,
                    _ => part,
                };
                *indices.entry(part).or_insert_with(|| {
                    given.push(part);
                    given.len() - 1
                })
            };
            syntax.nodes.push(match self.data.kind(datum) {
                Kind::Pair(car, cdr, _) => Node::Pair(index_of(self, car), index_of(self, cdr)),
                Kind::Vector(list) => Node::Vector(
                    self.data
                        .iter(list)
                        .map(|item| index_of(self, item))
                        .collect(),
                ),
                Kind::Identifier(identifier) => Node::Identifier {
                    name: identifier.name(),
                    wrap: *wraps.entry(identifier.wrap()).or_insert_with(|| {
                        syntax
                            .wraps
                            .push(self.pack(identifier.wrap(), UNMARKED, self.scope));
                        syntax.wraps.len() - 1
                    }),
                    span: self.span(datum),
                },
                Kind::Constant(constant) => Node::Atom(self.unexpired(constant, datum)),
                Kind::Cycle(_) => Node::Atom(Const::Void),
            });
        }
        syntax
    }

    /// A wrap inside one more step.
    pub fn pack(&mut self, wrap: Wrap, mark: Time, scope: Scope) -> PackedWrap {
        let outermost = WrapStep {
            inner: wrap,
            mark,
            scope,
            floor: 0,
        };
        let mut packed = PackedWrap::default();
        for mut step in self.wraps.unfold(wrap).into_iter().chain([outermost]) {
            self.charge(STEP_WORDS);
            // A deeper scope is inside a transformer, and means nothing where its result goes.
            step.scope.depth = step.scope.depth.min(scope.depth);
            let splice = step
                .scope
                .splice
                .map(|id| self.splices[id.0 as usize].opened);
            let words: [u64; STEP_WORDS] = [
                step.mark,
                self.locals
                    .opening(step.scope.depth)
                    .max(splice.unwrap_or(0)),
                step.scope.environment.0.into(),
                step.scope.depth.into(),
                step.scope.splice.map_or(u64::MAX, |id| id.0.into()),
                step.floor.into(),
            ];
            packed
                .steps
                .extend(words.map(u64::to_le_bytes).as_flattened());
            if step.mark != UNMARKED {
                packed.marks.extend(step.mark.to_le_bytes());
            }
        }
        packed
    }

    fn unpack(&mut self, bytes: &[u8], new_mark: Time) -> Wrap {
        let steps = bytes.as_chunks::<8>().0.as_chunks::<STEP_WORDS>().0;
        let mut wrap = Wrap::NONE;
        for (index, words) in steps.iter().enumerate() {
            self.charge(STEP_WORDS);
            let [mark, time, environment, depth, splice, floor] = words.map(u64::from_le_bytes);
            let scope = Scope {
                environment: Environment(environment as u32),
                depth: depth as u32,
                splice: u32::try_from(splice).ok().map(SpliceId),
            };
            let mut step = WrapStep {
                inner: wrap,
                mark: if mark == INSERTED { new_mark } else { mark },
                scope: self.remains_of(scope, time),
                floor: floor as u32,
            };
            if mark == UNMARKED && index + 1 == steps.len() {
                if step.scope == self.scope {
                    break;
                }
                // What has been bound between there and here was never around it.
                step.floor = self.scope.depth;
            }
            wrap = self.wraps.add(step);
        }
        wrap
    }

    /// The innermost part of a scope of that time that has not ended.
    fn remains_of(&self, scope: Scope, time: Time) -> Scope {
        if scope.environment.0 as usize >= self.namespaces.len() {
            return Scope::top(self.scope.environment);
        }
        let depth = self
            .locals
            .depth_at(time, scope.depth.min(self.scope.depth));
        let splice = |id: &SpliceId| self.splices.get(id.0 as usize);
        let innermost = scope
            .splice
            .filter(|id| splice(id).is_some_and(|it| it.opened <= time));
        let mut splices = std::iter::successors(innermost, |id| splice(id)?.outer);
        Scope {
            environment: scope.environment,
            depth,
            splice: splices.find(|id| splice(id).is_some_and(|it| it.depth <= depth)),
        }
    }

    /// A bare symbol is taken as if it had been written at the use.
    fn identifier_of(
        &mut self,
        node: &Node,
        syntax: &Syntax,
        call: &mut Call,
    ) -> Option<Identifier> {
        let (name, steps) = match *node {
            Node::Atom(Const::Symbol(name)) => return Some(name.into()),
            Node::Identifier { name, wrap, .. } => (name, &syntax.wraps[wrap].steps),
            _ => return None,
        };
        let wrap = call.wraps.get(steps).copied().unwrap_or_else(|| {
            let wrap = self.unpack(steps, call.mark);
            call.wraps.insert(steps.clone(), wrap);
            wrap
        });
        Some(self.wraps.rewrap(name.into(), wrap))
    }

    /// Makes each node after its parts, without recursion.
    fn datum_of_syntax(&mut self, syntax: &Syntax, call: &mut Call) -> Datum {
        let mut progress = vec![Progress::Waiting; syntax.nodes.len()];
        let mut tasks = vec![(0, false)];
        let mut results = Vec::new();
        while let Some((index, has_parts)) = tasks.pop() {
            let node = &syntax.nodes[index];
            let datum = match (progress[index], node) {
                (Progress::Done(datum), _) => datum,
                (Progress::Waiting, &Node::Pair(car, cdr)) => {
                    progress[index] = Progress::Begun(None);
                    tasks.extend([(index, true), (cdr, false), (car, false)]);
                    continue;
                }
                (Progress::Waiting, Node::Vector(items)) => {
                    progress[index] = Progress::Begun(None);
                    tasks.push((index, true));
                    tasks.extend(items.iter().rev().map(|&item| (item, false)));
                    continue;
                }
                (Progress::Waiting, _) => self.leaf(node, syntax, call),
                (Progress::Begun(reference), _) if !has_parts => {
                    let cycle = || self.data.add(Kind::Cycle(Datum::NULL), call.site);
                    let reference = reference.unwrap_or_else(cycle);
                    progress[index] = Progress::Begun(Some(reference));
                    results.push(reference);
                    continue;
                }
                (Progress::Begun(reference), _) => {
                    let datum = self.container(node, &mut results, call.site);
                    if let Some(reference) = reference {
                        self.data.close_cycle(reference, datum);
                    }
                    datum
                }
            };
            progress[index] = Progress::Done(datum);
            results.push(datum);
        }
        results[0]
    }

    fn leaf(&mut self, node: &Node, syntax: &Syntax, call: &mut Call) -> Datum {
        let mut site = call.site;
        match *node {
            Node::Atom(constant) => self.charge_for_atom(constant),
            Node::Identifier { name, .. } => self.charge_for_atom(Const::Symbol(name)),
            _ => {}
        }
        let kind = match (self.identifier_of(node, syntax, call), node) {
            (Some(identifier), _) => Kind::Identifier(identifier),
            (None, &Node::Given(index)) if call.given[index] != Datum::NULL => {
                return call.given[index];
            }
            (None, &Node::Atom(constant)) if constant != Const::Null => Kind::Constant(constant),
            _ => return Datum::NULL,
        };
        if let Node::Identifier { span, .. } = *node
            && span.file != NOWHERE
            && self.sources.contains(span)
        {
            site.span = span;
        }
        self.data.add(kind, site)
    }

    /// Takes the parts from the end of `results`. A list is placed at the name that it starts with.
    fn container(&mut self, node: &Node, results: &mut Vec<Datum>, mut site: Site) -> Datum {
        if let Node::Vector(items) = node {
            let items = results.split_off(results.len() - items.len());
            let list = self.data.list(&items, Datum::NULL, site);
            return self.data.add(Kind::Vector(list), site);
        }
        let cdr = results.pop().unwrap_or_default();
        let car = results.pop().unwrap_or_default();
        if self.data.identifier(car).is_some() && self.span(car).file != NOWHERE {
            site.span = self.span(car);
        }
        self.data.cons(car, cdr, site)
    }
}
