//! The places that watched code reports. `Site` in `www/src/compiler/session.ts` reads them.

use cranelift_entity::{PrimaryMap, entity_impl};

use crate::ir::{Const, Expr};
use crate::json::quote;
use crate::source::{SourceMap, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SiteId(u32);
entity_impl!(SiteId);

pub struct Site {
    pub span: Span,
    /// The expression around it, within its procedure.
    pub parent: Option<SiteId>,
    /// How many of those there are.
    pub nesting: u32,
    /// The first and last of the lines whose breakpoints stop here, or two zeros.
    pub lines: [u32; 2],
    /// The variables of an expression, or the name of a procedure.
    pub names: Vec<String>,
    /// It is a variable, a constant or a `lambda`, whose only step is its value.
    pub is_atom: bool,
    /// It is a procedure whose last parameter is a rest list.
    pub has_rest: bool,
}

impl Site {
    pub fn at(span: Span) -> Site {
        Site {
            span,
            parent: None,
            nesting: 0,
            lines: [0; 2],
            names: Vec::new(),
            is_atom: false,
            has_rest: false,
        }
    }
}

#[derive(Default)]
pub struct Sites(PrimaryMap<SiteId, Site>);

impl Sites {
    pub fn add(&mut self, site: Site) -> SiteId {
        self.0.push(site)
    }

    /// The site of that number, as JSON.
    pub fn describe(&self, number: u32, sources: &SourceMap) -> Option<String> {
        let site = self.0.get(SiteId(number))?;
        let start = sources.start(site.span);
        let end = sources.end(site.span);
        let names: Vec<_> = site.names.iter().map(|name| quote(name)).collect();
        Some(format!(
            concat!(
                r#"{{"start":[{},{}],"end":[{},{}],"parent":{},"nesting":{},"lines":[{},{}],"#,
                r#""names":[{}],"isAtom":{},"hasRest":{}}}"#
            ),
            start.line,
            start.column,
            end.line,
            end.column,
            site.parent.map_or(-1, |parent| i64::from(parent.0)),
            site.nesting,
            site.lines[0],
            site.lines[1],
            names.join(","),
            site.is_atom,
            site.has_rest,
        ))
    }
}

pub fn constant(site: SiteId) -> Expr {
    Expr::Const(Const::Fixnum(site.0.into()))
}
