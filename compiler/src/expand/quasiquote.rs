//! `quasiquote`. Parts without an unquote stay literal, and long lists are built without nesting.

use super::keywords::Keyword;
use super::pass::{Pass, Step};
use super::scope::Binding;
use crate::ir::{Const, Expr, Stmt};
use crate::primitives::inline::{CONS, MAKE_VECTOR};
use crate::syntax::{Datum, Kind};

const LISTS: &[&str] = &["schwa", "core", "lists"];
/// A longer run of literal elements is copied from a literal list, not built element by element.
const SHORT_RUN: usize = 16;

#[derive(Clone, Copy)]
struct Level {
    /// How many quasiquotes are around, besides the first.
    nesting: u32,
    /// An unquote that is an element may have any number of operands.
    is_r6rs: bool,
}

enum Element {
    Literal(Datum),
    Computed(Expr),
    Spliced(Expr),
}

impl Pass<'_> {
    #[inline(never)]
    pub fn quasiquote(&mut self, form: Datum, keyword: Keyword) -> Step<Expr> {
        let [template] = self.exact_operands(form, Keyword::Quasiquote)?;
        let level = Level {
            nesting: 0,
            is_r6rs: keyword == Keyword::R6rsQuasiquote,
        };
        self.quasi(template, level)?
            .map_or_else(|| self.literal(template), Ok)
    }

    /// `None` if the template is literal.
    fn quasi(&mut self, template: Datum, level: Level) -> Step<Option<Expr>> {
        self.nested(template, |pass| match pass.data.kind(template) {
            Kind::Pair(..) => pass.quasi_list(template, level),
            Kind::Vector(list) => pass.quasi_vector(list, level, template),
            _ => Ok(None),
        })
    }

    /// The keyword and operand of a quasiquote or an unquote.
    fn marked(&mut self, template: Datum) -> Option<(Keyword, Datum)> {
        let [head, operand] = self.data.exactly(template)?;
        Some((self.marker(head)?, operand))
    }

    fn marker(&mut self, head: Datum) -> Option<Keyword> {
        use Keyword::*;
        match self.binding_of(head) {
            Some(Binding::Keyword(Quasiquote | R6rsQuasiquote)) => Some(Quasiquote),
            Some(Binding::Keyword(keyword @ (Unquote | UnquoteSplicing))) => Some(keyword),
            Some(_) => None,
            None => [Unquote, UnquoteSplicing]
                .into_iter()
                .find(|keyword| self.name_of(head) == Some(keyword.name())),
        }
    }

    /// Adds the elements that an item of a list or a vector stands for.
    fn push_elements(
        &mut self,
        item: Datum,
        level: Level,
        elements: &mut Vec<Element>,
    ) -> Step<()> {
        let parts = self.data.take(item);
        let parts = parts.filter(|_| level.is_r6rs || self.data.length(item) == Some(2));
        let marked = parts.and_then(|([head], operands)| Some((self.marker(head)?, operands)));
        match marked {
            Some((Keyword::Unquote, operands)) if level.nesting == 0 => {
                elements.extend(
                    self.expressions(operands)
                        .into_iter()
                        .map(Element::Computed),
                );
            }
            Some((Keyword::UnquoteSplicing, operands)) if level.nesting == 0 => {
                elements.extend(self.expressions(operands).into_iter().map(Element::Spliced));
            }
            _ => {
                // `quasi_list` sees to an unquote with one operand, which may also be a list's tail.
                let is_outer = marked.is_some_and(|(keyword, operands)| {
                    keyword != Keyword::Quasiquote && self.data.length(operands) != Some(1)
                });
                let nesting = level.nesting - u32::from(is_outer);
                let value = self.quasi(item, Level { nesting, ..level })?;
                elements.push(value.map_or(Element::Literal(item), Element::Computed));
            }
        }
        Ok(())
    }

    fn quasi_list(&mut self, template: Datum, mut level: Level) -> Step<Option<Expr>> {
        let mut elements = Vec::new();
        let mut rest = template;
        // How many elements precede the literal end of the list, and that end.
        let mut built = 0;
        let mut literal_end = template;
        let tail = loop {
            let Some((item, others)) = self.data.pair(rest) else {
                break self.quasi(rest, level)?;
            };
            match self.marked(rest) {
                Some((Keyword::Unquote, operand)) if level.nesting == 0 => {
                    break Some(self.expression(operand));
                }
                Some((Keyword::UnquoteSplicing, _)) if level.nesting == 0 => {
                    return self.fail(
                        rest,
                        "`,@` must be an element of a list or a vector, to splice into it",
                    );
                }
                Some((Keyword::Quasiquote, _)) => level.nesting += 1,
                Some(_) => level.nesting -= 1,
                None => {}
            }
            let count = elements.len();
            self.push_elements(item, level, &mut elements)?;
            rest = others;
            if !matches!(elements[count..], [Element::Literal(_)]) {
                built = elements.len();
                literal_end = rest;
            }
        };
        let tail = match tail {
            Some(tail) => tail,
            None if literal_end == template => return Ok(None),
            None => {
                elements.truncate(built);
                self.literal(literal_end)?
            }
        };
        self.build_list(elements, tail, template).map(Some)
    }

    fn quasi_vector(&mut self, list: Datum, level: Level, at: Datum) -> Step<Option<Expr>> {
        let items = self.data.items(list).unwrap_or_default();
        let mut elements = Vec::new();
        for &item in &items {
            self.push_elements(item, level, &mut elements)?;
        }
        let is_literal = |element: &Element| matches!(element, Element::Literal(_));
        if elements.len() == items.len() && elements.iter().all(is_literal) {
            return Ok(None);
        }
        if elements.len() > SHORT_RUN
            || elements
                .iter()
                .any(|element| matches!(element, Element::Spliced(_)))
        {
            let end = self.literal(Datum::NULL)?;
            let list = self.build_list(elements, end, at)?;
            return self
                .apply_standard(LISTS, "list->vector", vec![list], at)
                .map(Some);
        }
        let operands = elements
            .into_iter()
            .map(|element| self.element_value(element))
            .collect::<Step<_>>()?;
        Ok(Some(self.apply_primitive(&MAKE_VECTOR, operands, at)))
    }

    fn element_value(&mut self, element: Element) -> Step<Expr> {
        match element {
            Element::Literal(datum) => self.literal(datum),
            Element::Computed(value) | Element::Spliced(value) => Ok(value),
        }
    }

    /// Computes the elements from left to right, then joins them from right to left.
    #[inline(never)]
    fn build_list(&mut self, elements: Vec<Element>, tail: Expr, at: Datum) -> Step<Expr> {
        let elements = self.gather_runs(elements, at)?;
        if elements.len() > SHORT_RUN {
            return self.append_runs(elements, tail, at);
        }
        let mut stmts = Vec::new();
        let mut parts = Vec::new();
        for element in elements {
            let spliced = matches!(element, Element::Spliced(_));
            let value = self.element_value(element)?;
            parts.push((spliced, self.computed_now(value, &mut stmts)));
        }
        let mut list = tail;
        for (spliced, value) in parts.into_iter().rev() {
            let rest = self.computed_now(list, &mut stmts);
            list = match rest {
                Expr::Const(Const::Null) if spliced => value,
                _ if spliced => self.apply_standard(LISTS, "append", vec![value, rest], at)?,
                _ => self.apply_primitive(&CONS, vec![value, rest], at),
            };
        }
        Ok(Expr::block(stmts, list))
    }

    /// Builds a long list by calls, which gather their operands without keeping them all live.
    fn append_runs(&mut self, elements: Vec<Element>, tail: Expr, at: Datum) -> Step<Expr> {
        let mut lists = Vec::new();
        let mut run = Vec::new();
        for element in elements.into_iter().chain([Element::Spliced(tail)]) {
            let Element::Spliced(list) = element else {
                run.push(self.element_value(element)?);
                continue;
            };
            if !run.is_empty() {
                lists.push(self.apply_standard(LISTS, "list", std::mem::take(&mut run), at)?);
            }
            lists.push(list);
        }
        lists.pop_if(|last| matches!(last, Expr::Const(Const::Null)));
        self.apply_standard(LISTS, "append", lists, at)
    }

    fn computed_now(&mut self, value: Expr, stmts: &mut Vec<Stmt>) -> Expr {
        if matches!(value, Expr::Const(_)) {
            return value;
        }
        let var = self.tables.temporary("part");
        stmts.push(Stmt::Bind(var, value));
        Expr::Local(var)
    }

    /// Turns each long run of literal elements into one spliced list.
    fn gather_runs(&mut self, elements: Vec<Element>, at: Datum) -> Step<Vec<Element>> {
        let mut gathered = Vec::new();
        let mut run = Vec::new();
        for element in elements.into_iter().map(Some).chain([None]) {
            if let Some(Element::Literal(datum)) = element {
                run.push(datum);
                continue;
            }
            if run.len() > SHORT_RUN {
                let site = self.data.site(at);
                let list = self.data.list(&std::mem::take(&mut run), Datum::NULL, site);
                gathered.push(Element::Spliced(self.literal(list)?));
            }
            gathered.extend(run.drain(..).map(Element::Literal).chain(element));
        }
        Ok(gathered)
    }
}
