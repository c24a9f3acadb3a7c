//! Copies syntax objects into and out of an instance's heap.
//!
//! An identifier is a record of `(schwa core syntax objects)`: a symbol, a wrap, a span's bytes and
//! what was known of it where it was written. A wrap pairs the bytes of its marks with those of its steps.

use rustc_hash::FxHashMap;
use schwa_runtime::layout::{FALSE, Value, header, payload_of, tag, tag_of, tagged};

use super::export::Exporter;
use super::heap::{Heap, View};
use super::import::Importer;
use super::symbols::Symbols;
use crate::expand::{Node, PackedWrap, Syntax};
use crate::ir::{Const, Tables};
use crate::platform::Halt;
use crate::source::Span;

/// A header and four fields, and then the bytevector of the span.
const IDENTIFIER_WORDS: usize = 8;
const SPAN_OFFSET: u32 = 5 * 8;

/// No Scheme code may run while it is in use.
pub struct SyntaxCopier<'a, 'h> {
    pub heap: &'a mut Heap<'h>,
    pub symbols: &'a mut Symbols,
    pub tables: &'a mut Tables,
    /// The first word of every identifier.
    pub header: Value,
}

impl SyntaxCopier<'_, '_> {
    /// The value of each node. They are constants, so what comes back is known by its address alone.
    pub fn export(&mut self, syntax: &Syntax) -> Result<Vec<Value>, Halt> {
        let wraps = syntax.wraps.iter().map(|wrap| self.export_wrap(wrap));
        let wraps = wraps.collect::<Result<Vec<_>, _>>()?;
        let atoms = self.export_atoms(syntax)?;
        let size = syntax.nodes.iter().map(words_of).sum::<usize>();
        let start = self.heap.allocate(8 * size)?;
        let mut address = start;
        let mut values = atoms.clone();
        for (node, value) in syntax.nodes.iter().zip(&mut values) {
            *value = match node {
                Node::Pair(..) => tagged(tag::CONSTANT_PAIR, address),
                Node::Vector(_) => tagged(tag::CONSTANT_VECTOR, address),
                Node::Identifier { .. } => tagged(tag::RECORD, address),
                Node::Atom(_) | Node::Given(_) => continue,
            };
            address += 8 * words_of(node) as u32;
        }
        let mut words = Vec::with_capacity(size);
        for (index, node) in syntax.nodes.iter().enumerate() {
            match *node {
                Node::Pair(car, cdr) => words.extend([values[car], values[cdr]]),
                Node::Vector(ref items) => {
                    words.push(header::vector(items.len() as u32));
                    words.extend(items.iter().map(|&item| values[item]));
                }
                Node::Identifier { wrap, span, .. } => {
                    let place = tagged(
                        tag::CONSTANT_BYTEVECTOR,
                        payload_of(values[index]) + SPAN_OFFSET,
                    );
                    let bytes = span.to_bytes();
                    words.extend([self.header, atoms[index], wraps[wrap], place, FALSE]);
                    words.push(header::raw(bytes.len() as u32));
                    words.extend(
                        bytes
                            .as_chunks()
                            .0
                            .iter()
                            .map(|&word| Value::from_le_bytes(word)),
                    );
                }
                Node::Atom(_) | Node::Given(_) => {}
            }
        }
        self.heap.fill(start, &words);
        Ok(values)
    }

    fn export_wrap(&mut self, wrap: &PackedWrap) -> Result<Value, Halt> {
        let marks = self.heap.bytevector(&wrap.marks)?;
        let steps = self.heap.bytevector(&wrap.steps)?;
        self.heap.cons(marks, steps)
    }

    /// For each node, its value if it is an atom, and its symbol if it is an identifier.
    fn export_atoms(&mut self, syntax: &Syntax) -> Result<Vec<Value>, Halt> {
        let mut exporter = Exporter::of_literals(Default::default());
        let atom = |node: &Node| match *node {
            Node::Atom(constant) => exporter.export(self.heap, self.symbols, self.tables, constant),
            Node::Identifier { name, .. } => self.symbols.value(self.heap, self.tables, name),
            _ => Ok(FALSE),
        };
        syntax.nodes.iter().map(atom).collect()
    }

    /// `given` is what `export` gave, as it is now.
    pub fn import(&mut self, root: Value, given: &[Value]) -> Result<Syntax, Halt> {
        let has_identity = |&(value, _): &(Value, usize)| {
            let tag = tag_of(value);
            (tag::PAIR..=tag::CONSTANT_VECTOR).contains(&tag)
                || [tag::RECORD, tag::CONSTANT_STRING].contains(&tag)
        };
        let given: FxHashMap<_, _> = given
            .iter()
            .copied()
            .zip(0..)
            .filter(has_identity)
            .collect();
        let mut syntax = Syntax::default();
        let mut values = vec![root];
        let mut indices = FxHashMap::from_iter([(root, 0)]);
        let mut wraps = FxHashMap::default();
        while let Some(&value) = values.get(syntax.nodes.len()) {
            if let Some(&index) = given.get(&value) {
                syntax.nodes.push(Node::Given(index));
                continue;
            }
            let mut index_of = |part| {
                *indices.entry(part).or_insert_with(|| {
                    values.push(part);
                    values.len() - 1
                })
            };
            syntax.nodes.push(match self.heap.view(value) {
                View::Pair(car, cdr) => Node::Pair(index_of(car), index_of(cdr)),
                View::Vector(items) => Node::Vector(items.into_iter().map(index_of).collect()),
                _ if tag_of(value) == tag::RECORD
                    && self.heap.word(payload_of(value)) == self.header =>
                {
                    self.import_identifier(value, &mut wraps, &mut syntax.wraps)?
                }
                _ => Node::Atom(self.import_atom(value)?),
            });
        }
        Ok(syntax)
    }

    fn import_atom(&mut self, value: Value) -> Result<Const, Halt> {
        Ok(Importer::new(self.heap, self.symbols, self.tables)
            .import(value)?
            .root)
    }

    fn import_identifier(
        &mut self,
        identifier: Value,
        indices: &mut FxHashMap<Value, usize>,
        wraps: &mut Vec<PackedWrap>,
    ) -> Result<Node, Halt> {
        let damaged = || Halt("its result holds a damaged identifier".to_owned());
        let [name, wrap, place] = [0, 1, 2].map(|slot| self.heap.slot(identifier, slot));
        let (View::Symbol, View::Bytevector(place)) = (self.heap.view(name), self.heap.view(place))
        else {
            return Err(damaged());
        };
        let index = *indices.entry(wrap).or_insert(wraps.len());
        if index == wraps.len() {
            wraps.push(self.import_wrap(wrap).ok_or_else(damaged)?);
        }
        Ok(Node::Identifier {
            name: self.symbols.symbol(self.heap, self.tables, name)?,
            wrap: index,
            span: place.try_into().map(Span::from_bytes).unwrap_or_default(),
        })
    }

    fn import_wrap(&mut self, wrap: Value) -> Option<PackedWrap> {
        let View::Pair(marks, steps) = self.heap.view(wrap) else {
            return None;
        };
        match (self.heap.view(marks), self.heap.view(steps)) {
            (View::Bytevector(marks), View::Bytevector(steps)) => Some(PackedWrap { marks, steps }),
            _ => None,
        }
    }
}

fn words_of(node: &Node) -> usize {
    match node {
        Node::Pair(..) => 2,
        Node::Vector(items) => 1 + items.len(),
        Node::Identifier { .. } => IDENTIFIER_WORDS,
        Node::Atom(_) | Node::Given(_) => 0,
    }
}
