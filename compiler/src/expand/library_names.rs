//! The names of libraries: the files that they stand for, and R6RS's versions.

use std::fmt;

use super::pass::{Pass, Step};
use crate::ir::Const;
use crate::syntax::Datum;

/// In the order in which they are tried. The standard library has only the first.
const EXTENSIONS: [&str; 4] = [".sld", ".schwa.sls", ".sls", ".ss"];

/// The SRFIs and `(schwa ...)` libraries of the first release. A user's file of such a name has
/// always been passed over, so it still is; any other name is the user's if there is a file.
const FIRST_SRFIS: &str = "0 1 2 6 8 9 11 13 14 16 22 23 26 27 28 34 38 39 43 48 55 60 64 69 95 \
                           133 137 151";
const FIRST_SCHWA: &str = "arithmetic canvas extensions host js prelude";
const FIRST_SCHEME: &str = "base case-lambda char complex cxr eval file inexact lazy load \
                            process-context r5rs read repl time write";

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LibraryName(pub Vec<String>);

impl LibraryName {
    pub fn new(parts: &[&str]) -> LibraryName {
        LibraryName(parts.iter().map(|&part| part.to_owned()).collect())
    }

    /// The file of a standard library.
    pub fn path(&self) -> String {
        self.0.join("/") + EXTENSIONS[0]
    }

    /// The files that a user's library may be in. Package managers write a colon as `%3a`.
    pub fn paths(&self) -> Vec<String> {
        let plain = self.0.join("/");
        let mut stems = vec![plain.clone(), plain.replace(':', "%3a")];
        stems.dedup();
        let with_extensions = |stem: &String| EXTENSIONS.map(|ending| format!("{stem}{ending}"));
        stems.iter().flat_map(with_extensions).collect()
    }

    /// How many folders down its file is.
    pub fn depth(&self) -> usize {
        self.0.len() - 1
    }

    /// Whether only the standard library may import it, because its exports are not all safe.
    pub fn is_internal(&self) -> bool {
        matches!(&self.0[..], [first, second, ..] if first == "schwa" && matches!(&**second, "core" | "keywords" | "primitives"))
    }

    /// Whether the bundled library wins over a user's file.
    pub fn is_reserved(&self) -> bool {
        let lists = |names: &str, name: &str| names.split(' ').any(|other| other == name);
        match &self.0[..] {
            [only] => only == "bottom" || only == "siod",
            [first, second] if first == "scheme" => lists(FIRST_SCHEME, second),
            [first, second] if first == "schwa" => lists(FIRST_SCHWA, second),
            [first, second] if first == "srfi" => lists(FIRST_SRFIS, second),
            _ => false,
        }
    }

    /// `(srfi 1)`, for SRFI 97's `(srfi :1)` and `(srfi :1 lists)`.
    pub fn plain_srfi(&self) -> Option<LibraryName> {
        match &self.0[..] {
            [srfi, number] | [srfi, number, _] if srfi == "srfi" => {
                Some(LibraryName::new(&["srfi", number.strip_prefix(':')?]))
            }
            _ => None,
        }
    }

    /// The version of the bundled library of this name.
    pub fn standard_version(&self) -> Vec<i64> {
        Vec::from_iter((self.0[0] == "rnrs").then_some(6))
    }
}

impl fmt::Display for LibraryName {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "({})", self.0.join(" "))
    }
}

impl Pass<'_> {
    /// The name without its version.
    pub fn library_name(&mut self, datum: Datum) -> Step<LibraryName> {
        let part = |datum| match self.constant_of(datum) {
            Some(Const::Fixnum(number @ 0..)) => Some(number.to_string()),
            _ => self.name_of(datum).map(str::to_owned),
        };
        let mut items = self.data.items(datum).unwrap_or_default();
        items.pop_if(|last| self.data.length(*last).is_some());
        match items.into_iter().map(part).collect::<Option<Vec<_>>>() {
            Some(parts) if !parts.is_empty() => Ok(LibraryName(parts)),
            _ => self.fail(
                datum,
                "a library's name is a list of names and numbers, such as `(scheme base)`",
            ),
        }
    }

    /// The list that ends a name, if one does.
    fn version_part(&self, name: Datum) -> Option<Datum> {
        let last = self.data.iter(name).last()?;
        self.data.length(last).and(Some(last))
    }

    /// The version in the name that a library gives itself.
    pub fn declared_version(&mut self, name: Datum) -> Step<Vec<i64>> {
        let parts = self.version_part(name).unwrap_or_default();
        let parts: Vec<_> = self.data.iter(parts).collect();
        parts
            .into_iter()
            .map(|part| self.sub_version(part))
            .collect()
    }

    /// Fails unless the name in an import accepts this version.
    pub fn check_version(&mut self, name: Datum, version: &[i64]) -> Step<()> {
        let Some(reference) = self.version_part(name) else {
            return Ok(());
        };
        if self.accepts_version(reference, version)? {
            return Ok(());
        }
        let numbers: Vec<_> = version.iter().map(i64::to_string).collect();
        let message = format!(
            "the library {} has the version ({}), which this does not accept",
            self.library_name(name)?,
            numbers.join(" ")
        );
        self.fail(reference, message)
    }

    fn accepts_version(&mut self, reference: Datum, version: &[i64]) -> Step<bool> {
        self.combination(reference, &|pass, reference| {
            let Some(parts) = pass.data.items(reference) else {
                return pass.fail(reference, "a version is a list, such as `(1 2)`");
            };
            let mut accepts = parts.len() <= version.len();
            for (part, &number) in parts.into_iter().zip(version) {
                accepts &= pass.accepts_sub_version(part, number)?;
            }
            Ok(accepts)
        })
    }

    fn accepts_sub_version(&mut self, reference: Datum, number: i64) -> Step<bool> {
        self.combination(reference, &|pass, reference| match (
            pass.head_name(reference),
            pass.data.exactly(reference),
        ) {
            (Some(">="), Some([_, bound])) => Ok(number >= pass.sub_version(bound)?),
            (Some("<="), Some([_, bound])) => Ok(number <= pass.sub_version(bound)?),
            _ => Ok(number == pass.sub_version(reference)?),
        })
    }

    /// Evaluates `and`, `or` and `not` over the references that `test` understands.
    fn combination(
        &mut self,
        reference: Datum,
        test: &dyn Fn(&mut Self, Datum) -> Step<bool>,
    ) -> Step<bool> {
        let operands: Vec<_> = self.data.iter(reference).skip(1).collect();
        let decide: fn(&[bool]) -> bool = match self.head_name(reference) {
            Some("and") => |results| !results.contains(&false),
            Some("or") => |results| results.contains(&true),
            Some("not") if operands.len() == 1 => |results| !results[0],
            _ => return test(self, reference),
        };
        let results = operands
            .into_iter()
            .map(|operand| self.nested(operand, |pass| pass.combination(operand, test)));
        Ok(decide(&results.collect::<Step<Vec<_>>>()?))
    }

    fn sub_version(&mut self, datum: Datum) -> Step<i64> {
        match self.constant_of(datum) {
            Some(Const::Fixnum(number @ 0..)) => Ok(number),
            _ => self.fail(datum, "a part of a version is an exact integer, 0 or more"),
        }
    }
}
