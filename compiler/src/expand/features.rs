//! `cond-expand` and the features that it tests.

use super::keywords::Keyword;
use super::pass::{Pass, Step};
use crate::ir::{Const, Expr, Object};
use crate::syntax::Datum;

const FEATURES: &[&str] = &[
    "r7rs",
    "schwa",
    "exact-closed",
    "exact-complex",
    "ieee-float",
    "full-unicode",
    "ratios",
    "wasm32",
    "little-endian",
    "regexp-non-greedy",
    "regexp-look-around",
    "regexp-backrefs",
    "regexp-unicode",
];

impl Pass<'_> {
    fn features(&self) -> Vec<String> {
        let srfi = |path: &str| {
            path.strip_prefix("srfi/")?
                .strip_suffix(".sld")?
                .parse::<u32>()
                .ok()
        };
        let mut numbers: Vec<u32> = self.standard_paths().into_iter().filter_map(srfi).collect();
        numbers.sort_unstable();
        let srfis = numbers.into_iter().map(|number| format!("srfi-{number}"));
        FEATURES
            .iter()
            .map(|&name| name.to_owned())
            .chain(srfis)
            .collect()
    }

    /// The literal list behind the procedure `features`.
    #[inline(never)]
    pub fn feature_list(&mut self) -> Step<Expr> {
        Ok(Expr::Const(self.features().iter().rfold(
            Const::Null,
            |rest, name| {
                let name = Const::Symbol(self.tables.intern(name));
                self.tables.new_object(Object::Pair(name, rest))
            },
        )))
    }

    /// The forms of the first clause whose requirement is met.
    pub fn chosen_clause(&mut self, form: Datum) -> Step<Datum> {
        let ([], clauses) = self.operands(form, Keyword::CondExpand)?;
        for clause in self.elements(clauses, Keyword::CondExpand)? {
            let Some(([requirement], body)) = self.data.take(clause) else {
                return self.malformed(clause, Keyword::CondExpand);
            };
            if self.name_of(requirement) == Some("else") || self.is_met(requirement)? {
                return Ok(body);
            }
        }
        Ok(Datum::NULL)
    }

    fn is_met(&mut self, requirement: Datum) -> Step<bool> {
        self.nested(requirement, |pass| {
            if let Some(name) = pass.name_of(requirement) {
                let srfi = name
                    .strip_prefix("srfi-")
                    .map(|number| format!("srfi/{number}.sld"));
                return Ok(FEATURES.contains(&name)
                    || srfi.is_some_and(|path| pass.has_standard_file(&path)));
            }
            let items = pass.data.items(requirement).unwrap_or_default();
            match (
                pass.head_name(requirement),
                items.get(1..).unwrap_or_default(),
            ) {
                (Some(operator @ ("and" | "or")), operands) => {
                    let decisive = operator == "or";
                    for &operand in operands {
                        if pass.is_met(operand)? == decisive {
                            return Ok(decisive);
                        }
                    }
                    Ok(!decisive)
                }
                (Some("not"), &[operand]) => Ok(!pass.is_met(operand)?),
                (Some("library"), &[name]) => pass.library_exists(name),
                _ => pass.fail(
                    requirement,
                    "a requirement is a feature, or an `and`, `or`, `not` or `library` form",
                ),
            }
        })
    }
}
