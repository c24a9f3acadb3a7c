//! Converts between source data and constants, without recursion.

use rustc_hash::FxHashMap;

use super::keywords::Keyword;
use super::pass::{Pass, Step};
use crate::diagnostic::Diagnostic;
use crate::ir::{Const, Expr, Object, ObjectId, Tables};
use crate::syntax::{Datum, FileId, Kind, Site};

/// The longest excerpt of a datum that a message holds, in bytes.
const LONGEST_SHOWN: usize = 60;
const BYTES_PER_STEP: usize = 4;

#[derive(Default)]
pub struct Literals {
    /// The constant of each pair and vector quoted so far, which keeps sharing and identity.
    pub constants: FxHashMap<Datum, Const>,
    /// The names of the files that syntax objects have come from.
    pub file_names: FxHashMap<FileId, Const>,
    /// The wraps in the templates of `syntax`, by their packed steps.
    pub wraps: FxHashMap<Vec<u8>, Const>,
    /// Opaque objects that stand for data which `eval` was given, and whether each has been quoted.
    pub withheld: FxHashMap<Const, bool>,
}

/// Gives the constant for an identifier or another atom.
type Crossing<'a> = &'a mut dyn FnMut(&mut Pass, Datum) -> Const;

impl Pass<'_> {
    #[inline(never)]
    pub fn quote(&mut self, form: Datum) -> Step<Expr> {
        let [datum] = self.exact_operands(form, Keyword::Quote)?;
        let constant = self.constant_of(datum);
        if let Some(is_quoted) = constant.and_then(|object| self.literals.withheld.get_mut(&object))
        {
            *is_quoted = true;
        }
        self.literal(datum)
    }

    pub fn check_withheld_are_quoted(&mut self) -> Step<()> {
        if self.literals.withheld.values().all(|&is_quoted| is_quoted) {
            return Ok(());
        }
        self.fail(Datum::NULL, "this data is not only quoted")
    }

    /// Fails if data has been withheld, since a macro may look into it.
    pub fn check_nothing_withheld(&mut self, form: Datum) -> Step<()> {
        if self.literals.withheld.is_empty() {
            return Ok(());
        }
        self.abort(form, Diagnostic::error("a macro may look into quoted data"))
    }

    pub fn literal(&mut self, datum: Datum) -> Step<Expr> {
        Ok(Expr::Const(self.literal_constant(datum)))
    }

    pub fn literal_constant(&mut self, datum: Datum) -> Const {
        if let Some(&constant) = self.literals.constants.get(&datum) {
            return constant;
        }
        let mut constants = std::mem::take(&mut self.literals.constants);
        let constant = self.constant_with(datum, &mut constants, &mut |pass, atom| match pass
            .symbol_of(atom)
        {
            Some(symbol) => Const::Symbol(symbol),
            None => pass.quotable(pass.constant_of(atom).unwrap_or(Const::Void), atom),
        });
        self.literals.constants = constants;
        constant
    }

    /// Whether it is an object of a running instance that has no written form.
    pub fn is_opaque(&self, constant: Const) -> bool {
        object_id(constant).is_some_and(|id| matches!(self.tables.object(id), Object::Opaque(_)))
    }

    /// The constant, or a stand-in and an error if it was in an instance that is gone.
    pub fn unexpired(&mut self, constant: Const, at: Datum) -> Const {
        let is_old = object_id(constant).is_some_and(|id| id.0 < self.first_unexpired.0);
        if !is_old || !self.is_opaque(constant) {
            return constant;
        }
        let message =
            "this holds a procedure or a record that a macro made while the program was compiled";
        _ = self.fail::<()>(at, message);
        Const::Void
    }

    /// The constant, or a stand-in and an error if the present code cannot hold it.
    pub fn quotable(&mut self, constant: Const, at: Datum) -> Const {
        if self.live || self.phase.is_some() || !self.is_opaque(constant) {
            return self.unexpired(constant, at);
        }
        // Only the instance that has the object can run this code, so the session starts over with that.
        self.expansion.must_be_live = true;
        let message = "a macro's result holds a procedure or a record, which cannot be part of a compiled library";
        _ = self.abort::<()>(at, Diagnostic::error(message));
        Const::Void
    }

    pub fn constant_with(
        &mut self,
        datum: Datum,
        constants: &mut FxHashMap<Datum, Const>,
        cross: Crossing,
    ) -> Const {
        let mut unfilled: Vec<(Datum, ObjectId)> = Vec::new();
        let mut convert = |pass: &mut Pass, unfilled: &mut Vec<_>, mut datum| loop {
            match pass.data.kind(datum) {
                Kind::Cycle(target) => datum = target,
                Kind::Pair(..) | Kind::Vector(_) => {
                    break *constants.entry(datum).or_insert_with(|| {
                        let constant = pass.tables.new_object(Object::Vector(Vec::new()));
                        unfilled.extend(object_id(constant).map(|id| (datum, id)));
                        constant
                    });
                }
                Kind::Identifier(_) | Kind::Constant(_) => break cross(pass, datum),
            }
        };
        let root = convert(self, &mut unfilled, datum);
        while let Some((datum, id)) = unfilled.pop() {
            self.charge(4);
            *self.tables.object_mut(id) = match self.data.kind(datum) {
                Kind::Pair(car, cdr, _) => Object::Pair(
                    convert(self, &mut unfilled, car),
                    convert(self, &mut unfilled, cdr),
                ),
                Kind::Vector(list) => {
                    let items = self.data.items(list).unwrap_or_default();
                    Object::Vector(
                        items
                            .into_iter()
                            .map(|item| convert(self, &mut unfilled, item))
                            .collect(),
                    )
                }
                _ => continue,
            };
        }
        root
    }

    /// The datum of a value that is given to be expanded, rather than made by a macro.
    pub fn given_value(&mut self, value: Const) -> Datum {
        let before = self.data.size();
        let (datum, originals) = self.datum_of_value(value, Site::default(), &FxHashMap::default());
        self.literals.constants.extend(originals);
        self.allow(self.data.size() - before);
        datum
    }

    /// `known` has the atoms that symbols stand for, and the source of objects, for their places.
    /// Also gives the object behind each pair and vector.
    pub fn datum_of_value(
        &mut self,
        value: Const,
        site: Site,
        known: &FxHashMap<Const, Datum>,
    ) -> (Datum, Vec<(Datum, Const)>) {
        // While an object's parts are converted it maps to `None`, or to a reference to itself.
        let mut made: FxHashMap<Const, Option<Datum>> = FxHashMap::default();
        let mut tasks = vec![(value, false)];
        let mut results = Vec::new();
        let mut originals = Vec::new();
        while let Some((constant, parts_ready)) = tasks.pop() {
            let earlier = known.get(&constant).copied();
            let parts = parts(constant, self.tables);
            if site.macro_use != Datum::NULL {
                self.charge_for_atom(constant);
            }
            let data = &mut self.expander.data;
            let datum = match (parts, made.get_mut(&constant)) {
                (None, _) => match constant {
                    Const::Symbol(name) => {
                        earlier.unwrap_or_else(|| data.add(Kind::Identifier(name.into()), site))
                    }
                    _ => data.add(Kind::Constant(constant), site),
                },
                (Some((parts, _)), None) => {
                    made.insert(constant, None);
                    tasks.push((constant, true));
                    tasks.extend(parts.into_iter().rev().map(|part| (part, false)));
                    continue;
                }
                (Some(_), Some(entry)) if !parts_ready => {
                    *entry.get_or_insert_with(|| data.add(Kind::Cycle(Datum::NULL), site))
                }
                (Some((parts, is_pair)), Some(entry)) => {
                    let mut items = results.split_off(results.len() - parts.len());
                    let site = earlier.map_or(site, |earlier| data.site(earlier));
                    if let Some((car, _)) = earlier.and_then(|earlier| data.pair(earlier))
                        && data.identifier(items[0]).is_some()
                    {
                        items[0] = data.add(data.kind(items[0]), data.site(car));
                    }
                    let datum = if is_pair {
                        data.cons(items[0], items[1], site)
                    } else {
                        let list = data.list(&items, Datum::NULL, site);
                        data.add(Kind::Vector(list), site)
                    };
                    if let Some(reference) = entry.replace(datum) {
                        data.close_cycle(reference, datum);
                    }
                    originals.push((datum, constant));
                    datum
                }
            };
            results.push(datum);
        }
        (results[0], originals)
    }

    /// An atom from a transformer is one datum however long it is, but it stays in the tables.
    pub fn charge_for_atom(&mut self, constant: Const) {
        let bytes = match constant {
            Const::Symbol(name) => self.tables.name(name).len(),
            Const::Object(id) => match self.tables.object(id) {
                Object::String(text) => text.len(),
                Object::Bytevector(bytes) | Object::NumericVector(_, bytes) => bytes.len(),
                Object::Bignum { limbs, .. } => size_of_val(&limbs[..]),
                _ => 0,
            },
            _ => 0,
        };
        self.charge(bytes / BYTES_PER_STEP);
    }

    pub fn constant_of(&self, datum: Datum) -> Option<Const> {
        match self.data.kind(datum) {
            Kind::Constant(constant) => Some(constant),
            _ => None,
        }
    }

    pub fn string(&self, datum: Datum) -> Option<&str> {
        match self.tables.object(object_id(self.constant_of(datum)?)?) {
            Object::String(text) => Some(text),
            _ => None,
        }
    }

    /// The start of a datum's text, for a message.
    pub fn show(&self, datum: Datum) -> String {
        let mut text = String::new();
        self.write(datum, &mut text);
        if text.len() > LONGEST_SHOWN {
            text.truncate(text.floor_char_boundary(LONGEST_SHOWN));
            text += "...";
        }
        text
    }

    fn write(&self, datum: Datum, text: &mut String) {
        if text.len() > LONGEST_SHOWN {
            return;
        }
        match self.data.kind(datum) {
            Kind::Identifier(identifier) => *text += self.tables.name(self.symbol(identifier)),
            Kind::Constant(constant) => *text += &show_atom(constant, self.tables),
            Kind::Cycle(_) => *text += "#<cycle>",
            Kind::Vector(list) => {
                text.push('#');
                self.write(list, text);
            }
            Kind::Pair(..) => {
                let mut rest = datum;
                let mut separator = '(';
                while let Some((item, others)) =
                    self.data.pair(rest).filter(|_| text.len() <= LONGEST_SHOWN)
                {
                    text.push(std::mem::replace(&mut separator, ' '));
                    self.write(item, text);
                    rest = others;
                }
                if !self.data.is_null(rest) {
                    *text += " . ";
                    self.write(rest, text);
                }
                text.push(')');
            }
        }
    }
}

fn object_id(constant: Const) -> Option<ObjectId> {
    match constant {
        Const::Object(id) => Some(id),
        _ => None,
    }
}

/// The parts of a pair or a vector, and whether it is a pair.
fn parts(constant: Const, tables: &Tables) -> Option<(Vec<Const>, bool)> {
    match tables.object(object_id(constant)?) {
        &Object::Pair(car, cdr) => Some((vec![car, cdr], true)),
        Object::Vector(items) => Some((items.clone(), false)),
        _ => None,
    }
}

fn show_atom(constant: Const, tables: &Tables) -> String {
    match constant {
        Const::Fixnum(number) => number.to_string(),
        Const::Flonum(bits) => format!("{:?}", f64::from_bits(bits)),
        Const::Boolean(truth) => if truth { "#t" } else { "#f" }.to_owned(),
        Const::Char(character) if character > ' ' => format!("#\\{character}"),
        Const::Char(character) => format!("#\\x{:x}", character as u32),
        Const::Null => "()".to_owned(),
        Const::Object(id) => match tables.object(id) {
            Object::String(text) => format!("{text:?}"),
            &Object::Ratnum(above, below) => {
                format!("{}/{}", show_atom(above, tables), show_atom(below, tables))
            }
            Object::Bytevector(_) => "#u8(...)".to_owned(),
            Object::NumericVector(..) => "#<numeric vector>".to_owned(),
            Object::Opaque(_) => "#<object>".to_owned(),
            _ => "#<number>".to_owned(),
        },
        _ => "#<object>".to_owned(),
    }
}

/// Whether two constants that are not pairs or vectors are `equal?`.
pub fn equal_atoms(a: Const, b: Const, tables: &Tables) -> bool {
    let (Const::Object(left), Const::Object(right)) = (a, b) else {
        return a == b;
    };
    match (tables.object(left), tables.object(right)) {
        (Object::String(a), Object::String(b)) => a == b,
        (Object::Bytevector(a), Object::Bytevector(b)) => a == b,
        (Object::NumericVector(a, x), Object::NumericVector(b, y)) => a == b && x == y,
        (
            Object::Bignum {
                negative: a,
                limbs: x,
            },
            Object::Bignum {
                negative: b,
                limbs: y,
            },
        ) => a == b && x == y,
        (&Object::Ratnum(a, x), &Object::Ratnum(b, y))
        | (&Object::Compnum(a, x), &Object::Compnum(b, y)) => {
            equal_atoms(a, b, tables) && equal_atoms(x, y, tables)
        }
        _ => false,
    }
}
