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

enum Element {
    Literal(Datum),
    Computed(Expr),
    Spliced(Expr),
}

impl Pass<'_> {
    #[inline(never)]
    pub fn quasiquote(&mut self, form: Datum) -> Step<Expr> {
        let [template] = self.exact_operands(form, Keyword::Quasiquote)?;
        self.quasi(template, 0)?
            .map_or_else(|| self.literal(template), Ok)
    }

    /// `None` if the template is literal. `level` counts the quasiquotes around it, but the first.
    fn quasi(&mut self, template: Datum, level: u32) -> Step<Option<Expr>> {
        self.nested(template, |pass| match pass.data.kind(template) {
            Kind::Pair(..) => pass.quasi_list(template, level),
            Kind::Vector(list) => pass.quasi_vector(list, level, template),
            _ => Ok(None),
        })
    }

    /// The keyword and operand of a quasiquote or an unquote.
    fn marked(&mut self, template: Datum) -> Option<(Keyword, Datum)> {
        let [head, operand] = self.data.exactly(template)?;
        match self.binding_of(head) {
            Some(Binding::Keyword(
                keyword @ (Keyword::Quasiquote | Keyword::Unquote | Keyword::UnquoteSplicing),
            )) => Some((keyword, operand)),
            Some(_) => None,
            None => [Keyword::Unquote, Keyword::UnquoteSplicing]
                .into_iter()
                .find(|keyword| self.name_of(head) == Some(keyword.name()))
                .map(|keyword| (keyword, operand)),
        }
    }

    fn element(&mut self, item: Datum, level: u32) -> Step<Element> {
        Ok(match self.marked(item) {
            Some((Keyword::UnquoteSplicing, operand)) if level == 0 => {
                Element::Spliced(self.expression(operand))
            }
            _ => self
                .quasi(item, level)?
                .map_or(Element::Literal(item), Element::Computed),
        })
    }

    fn quasi_list(&mut self, template: Datum, mut level: u32) -> Step<Option<Expr>> {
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
                Some((Keyword::Unquote, operand)) if level == 0 => {
                    break Some(self.expression(operand));
                }
                Some((Keyword::UnquoteSplicing, _)) if level == 0 => {
                    return self.fail(
                        rest,
                        "`,@` must be an element of a list or a vector, to splice into it",
                    );
                }
                Some((Keyword::Quasiquote, _)) => level += 1,
                Some(_) => level -= 1,
                None => {}
            }
            elements.push(self.element(item, level)?);
            rest = others;
            if !matches!(elements.last(), Some(Element::Literal(_))) {
                built = elements.len();
                literal_end = rest;
            }
        };
        let tail = match tail {
            Some(tail) => tail,
            None if built == 0 => return Ok(None),
            None => {
                elements.truncate(built);
                self.literal(literal_end)?
            }
        };
        self.build_list(elements, tail, template).map(Some)
    }

    fn quasi_vector(&mut self, list: Datum, level: u32, at: Datum) -> Step<Option<Expr>> {
        let items = self.data.items(list).unwrap_or_default();
        let elements = items
            .into_iter()
            .map(|item| self.element(item, level))
            .collect::<Step<Vec<_>>>()?;
        if elements
            .iter()
            .all(|element| matches!(element, Element::Literal(_)))
        {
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
