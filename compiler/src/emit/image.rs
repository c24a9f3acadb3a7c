//! The unit's static data: top-level variables, literals, and the records that describe call sites,
//! failures and source places.

use rustc_hash::{FxHashMap, FxHashSet};
use schwa_runtime::kinds::{Kind, Kinds};
use schwa_runtime::layout::{self, Phrasing, Value, failure, header, site, tag, tagged};

use crate::flow::{Failure, Who};
use crate::ir::{Const, Object, ObjectId, Place, Symbol, Tables};
use crate::target::{Installed, Request};

pub struct Image<'a, 'r> {
    tables: &'a Tables,
    request: &'a mut Request<'r>,
    earlier: &'a Installed,
    strip: bool,
    pub start: u32,
    pub data: Vec<u8>,
    pub symbol_names: Vec<String>,
    /// What this unit adds to the instance.
    pub added: Installed,
    /// The kinds of object that the unit's code makes or that its literals hold.
    pub kinds: Kinds,
    /// The objects that `kinds` accounts for.
    counted: FxHashSet<ObjectId>,
    /// Objects that have an address but whose fields are still to be written.
    unfilled: Vec<(ObjectId, u32)>,
    places: FxHashMap<Place, u32>,
    records: FxHashMap<Vec<u8>, u32>,
}

pub struct Site<'a> {
    pub place: Place,
    /// The slot in which the interpreter keeps the place that this stands for.
    pub place_slot: Option<u32>,
    pub resumer: u32,
    pub function: u32,
    pub point: u16,
    pub words: u16,
    pub live_slots: &'a [u32],
}

fn fields_of(object: &Object) -> Vec<Const> {
    match object {
        Object::Pair(a, b) | Object::Ratnum(a, b) | Object::Compnum(a, b) => vec![*a, *b],
        Object::Vector(items) => items.to_vec(),
        _ => Vec::new(),
    }
}

impl<'a, 'r> Image<'a, 'r> {
    pub fn new(
        tables: &'a Tables,
        request: &'a mut Request<'r>,
        earlier: &'a Installed,
        strip: bool,
    ) -> Image<'a, 'r> {
        let start = request
            .addition
            .as_ref()
            .map_or(layout::STATIC_START, |addition| addition.data_start);
        let mut kinds = Kinds::default();
        if !strip {
            kinds.add(Kind::Place);
        }

        Image {
            kinds,
            counted: FxHashSet::default(),
            tables,
            request,
            earlier,
            strip,
            start,
            data: Vec::new(),
            symbol_names: Vec::new(),
            added: Installed::default(),
            unfilled: Vec::new(),
            places: FxHashMap::default(),
            records: FxHashMap::default(),
        }
    }

    fn append(&mut self, bytes: &[u8], alignment: usize) -> u32 {
        self.data
            .resize(self.data.len().next_multiple_of(alignment), 0);
        self.data.extend(bytes);
        self.start + (self.data.len() - bytes.len()) as u32
    }

    pub fn words(&mut self, words: &[i64]) -> u32 {
        self.append(
            &words
                .iter()
                .flat_map(|word| word.to_le_bytes())
                .collect::<Vec<_>>(),
            8,
        )
    }

    fn raw(&mut self, bytes: &[u8]) -> u32 {
        let address = self.words(&[header::raw(bytes.len() as u32)]);
        self.append(bytes, 8);
        self.append(&[], 8);
        address
    }

    pub fn constant(&mut self, constant: Const) -> Value {
        let value = self.store(constant);
        self.count_kinds(constant);
        value
    }

    /// The address of a record type that is only compared with, which lets no object out.
    pub fn record_type(&mut self, constant: Const) -> u32 {
        layout::payload_of(self.store(constant))
    }

    fn count_kinds(&mut self, constant: Const) {
        let mut pending = vec![constant];
        while let Some(constant) = pending.pop() {
            let value = self.reserve(constant);
            if layout::is_flonum(value) {
                self.kinds.add(Kind::Flonum);
            }
            self.kinds.add_tag(layout::tag_of(value));
            if let Const::Object(id) = constant
                && self.counted.insert(id)
            {
                pending.extend(fields_of(self.tables.object(id)));
            }
        }
    }

    fn store(&mut self, constant: Const) -> Value {
        let value = self.reserve(constant);
        while let Some((id, address)) = self.unfilled.pop() {
            let fields = fields_of(self.tables.object(id));
            for (offset, field) in ((address - self.start) as usize..).step_by(8).zip(fields) {
                let field = self.reserve(field);
                self.data[offset..offset + 8].copy_from_slice(&field.to_le_bytes());
            }
        }
        value
    }

    fn reserve(&mut self, constant: Const) -> Value {
        match constant {
            Const::Fixnum(number) => number,
            Const::Flonum(bits) => layout::flonum(f64::from_bits(bits)),
            Const::Boolean(truth) => layout::boolean(truth),
            Const::Char(char) => tagged(tag::CHAR, char as u32),
            Const::Null => layout::NULL,
            Const::Void => layout::VOID,
            Const::Eof => layout::EOF,
            Const::Unbound => layout::UNBOUND,
            _ if let Some(&value) = self
                .earlier
                .literals
                .get(&constant)
                .or(self.added.literals.get(&constant)) =>
            {
                value
            }
            Const::Symbol(symbol) => {
                let value = tagged(tag::SYMBOL, self.symbol(symbol));
                *self.added.literals.entry(constant).or_insert(value)
            }
            Const::Object(id) => {
                let value = self.object(id);
                *self.added.literals.entry(constant).or_insert(value)
            }
        }
    }

    fn symbol(&mut self, symbol: Symbol) -> u32 {
        let name = self.tables.name(symbol);
        if let Some(addition) = &mut self.request.addition {
            return (addition.intern)(symbol, name);
        }
        self.symbol_names.push(name.into());
        self.symbol_names.len() as u32 - 1
    }

    fn object(&mut self, id: ObjectId) -> Value {
        let object = self.tables.object(id);
        let mut two_words = |tag| {
            let address = self.words(&[0, 0]);
            self.unfilled.push((id, address));
            tagged(tag, address)
        };
        match object {
            Object::Pair(..) => two_words(tag::CONSTANT_PAIR),
            Object::Ratnum(..) => two_words(tag::RATNUM),
            Object::Compnum(..) => two_words(tag::COMPNUM),
            Object::Opaque(_) => unreachable!("only the interpreter is given run-time objects"),
            Object::Vector(items) => {
                let address = self.words(&[header::vector(items.len() as u32)]);
                let elements = self.words(&vec![0; items.len()]);
                self.unfilled.push((id, elements));
                tagged(tag::CONSTANT_VECTOR, address)
            }
            Object::NumericVector(tag, bytes) => tagged(*tag, self.raw(bytes)),
            Object::Bytevector(bytes) => tagged(tag::CONSTANT_BYTEVECTOR, self.raw(bytes)),
            Object::Bignum { negative, limbs } => {
                let words = std::iter::once(u64::from(*negative)).chain(limbs.iter().copied());
                tagged(
                    tag::BIGNUM,
                    self.raw(&words.flat_map(u64::to_le_bytes).collect::<Vec<_>>()),
                )
            }
            Object::String(text) => {
                let body = match text
                    .chars()
                    .map(u8::try_from)
                    .collect::<Result<Vec<_>, _>>()
                {
                    Ok(narrow) => tagged(tag::BYTEVECTOR, self.raw(&narrow)),
                    Err(_) => {
                        let wide: Vec<_> = text
                            .chars()
                            .flat_map(|char| u32::from(char).to_le_bytes())
                            .collect();
                        tagged(tag::WIDE_TEXT, self.raw(&wide))
                    }
                };
                tagged(
                    tag::CONSTANT_STRING,
                    self.words(&[header::fixed(1, text.chars().count() as u32), body]),
                )
            }
        }
    }

    /// Equal records are stored once.
    fn record(&mut self, fields: &[u32], rest: &[u8]) -> u32 {
        let bytes: Vec<_> = fields
            .iter()
            .flat_map(|field| field.to_le_bytes())
            .chain(rest.iter().copied())
            .collect();
        if let Some(&address) = self.records.get(&bytes) {
            return address;
        }
        let address = self.append(&bytes, 4);
        *self.records.entry(bytes).or_insert(address)
    }

    pub fn text(&mut self, text: &str) -> u32 {
        self.record(&[text.len() as u32], text.as_bytes())
    }

    pub fn place(&mut self, place: Place) -> u32 {
        let info = self.tables.place(place);
        let is_shown =
            |name: &Symbol| info.span.is_some() || self.tables.public_names.contains(name);
        let procedure = info.procedure.filter(is_shown);
        if self.strip || (info.span.is_none() && procedure.is_none() && info.caller.is_none()) {
            return 0;
        }
        if let Some(&address) = self.places.get(&place) {
            return address;
        }
        let procedure = procedure.map_or(0, |name| self.text(self.tables.name(name)));
        let [file, line, column] = match info.span.map(self.request.locate) {
            Some(at) => [self.text(at.file), at.line, at.column],
            None => [0, info.is_library_entry().into(), 0],
        };
        let caller = info.caller.map_or(0, |caller| self.place(caller));
        let address = self.record(&[procedure, file, line, column, caller], &[]);
        *self.places.entry(place).or_insert(address)
    }

    /// The record of `procedure_names`, for the table's functions from `first` on.
    pub fn procedure_names(&mut self, first: u32, names: &[u32]) -> u32 {
        let fields = [&[0, first, names.len() as u32], names].concat();
        let bytes: Vec<_> = fields.into_iter().flat_map(u32::to_le_bytes).collect();
        self.append(&bytes, 4)
    }

    pub fn failure(&mut self, failure: &Failure, irritants: usize, place: Place) -> u32 {
        let reason = match failure {
            Failure::Raise => 0,
            Failure::Error {
                who,
                message,
                phrasing,
            } => {
                let (who, flags) = match who {
                    Who::Nobody => (0, 0),
                    Who::Named(name) => (self.text(name), 0),
                    Who::FirstIrritant => (0, failure::COMPUTED_WHO),
                };
                let fields = [who, self.text(message)];
                self.record(&fields, &[irritants as u8, *phrasing as u8, flags])
            }
            // A runtime function has an irritant only when it expected something else.
            Failure::Runtime { who } => {
                let fields = [self.text(who), 0];
                self.record(&fields, &[0, Phrasing::Mismatch as u8, 0])
            }
        };
        let fields = [self.place(place), reason];
        self.record(&fields, &[])
    }

    pub fn site(&mut self, site: &Site) -> u32 {
        let slots = site.live_slots.iter().max().map_or(0, |&last| last + 1);
        let mut rest: Vec<_> = [site.point, site.words, slots as u16]
            .into_iter()
            .flat_map(u16::to_le_bytes)
            .collect();
        let mask = (site::LIVE_MASK - site::POINT) as usize;
        rest.resize(mask + slots.div_ceil(8) as usize, 0);
        site.live_slots
            .iter()
            .for_each(|&slot| rest[mask + slot as usize / 8] |= 1 << (slot % 8));
        let place = match site.place_slot.filter(|_| !self.strip) {
            Some(slot) => self.record(&[0, 0, 0, slot + 1, 0], &[]),
            None => self.place(site.place),
        };
        let fields = [place, site.resumer, site.function];
        self.record(&fields, &rest)
    }
}
