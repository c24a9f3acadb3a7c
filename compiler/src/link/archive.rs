//! Reads the built kernel and runtime, in place.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use wasmparser::BinaryReader;

use super::format::item;

pub struct Archive {
    /// Each as in a type section.
    pub types: Vec<&'static [u8]>,
    pub items: Vec<Item>,
    exports: FxHashMap<&'static str, u32>,
}

pub struct Item {
    pub kind: u32,
    pub name: &'static str,
    pub number: u32,
    pub bytes: &'static [u8],
    edges: &'static [u8],
}

pub struct Edge {
    /// From the previous edge, in the item's bytes.
    pub distance: usize,
    pub kind: u32,
    pub target: u32,
}

impl Archive {
    pub fn get() -> &'static Archive {
        static ARCHIVE: LazyLock<Archive> =
            LazyLock::new(|| Archive::read(include_bytes!("runtime.bin")));
        &ARCHIVE
    }

    fn read(bytes: &'static [u8]) -> Archive {
        let mut reader = Reader::new(bytes);
        let _source_hash = reader.bytes();
        let types = (0..reader.number()).map(|_| reader.bytes()).collect();
        let items: Vec<Item> = (0..reader.number())
            .map(|_| Item {
                kind: reader.number(),
                name: str::from_utf8(reader.bytes()).unwrap_or_default(),
                number: reader.number(),
                bytes: reader.bytes(),
                edges: reader.bytes(),
            })
            .collect();
        let exports = items
            .iter()
            .zip(0..)
            .filter(|(item, _)| item.kind == item::EXPORT);
        Archive {
            types,
            exports: exports.map(|(item, index)| (item.name, index)).collect(),
            items,
        }
    }

    pub fn item(&self, index: u32) -> &Item {
        &self.items[index as usize]
    }

    pub fn indices(&self, wanted: impl Fn(&Item) -> bool) -> impl Iterator<Item = u32> {
        (0..self.items.len() as u32).filter(move |&index| wanted(self.item(index)))
    }

    pub fn find_export(&self, name: &str) -> Option<u32> {
        self.exports.get(name).copied()
    }

    pub fn export(&self, name: &str) -> u32 {
        self.find_export(name)
            .unwrap_or_else(|| panic!("the runtime does not export `{name}`"))
    }
}

impl Item {
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        let mut reader = Reader::new(self.edges);
        std::iter::from_fn(move || {
            (!reader.0.eof()).then(|| Edge {
                distance: reader.number() as usize,
                kind: reader.number(),
                target: reader.number(),
            })
        })
    }
}

/// The archive is part of the compiler, so a fault in it is a bug and not bad input.
struct Reader(BinaryReader<'static>);

impl Reader {
    fn new(bytes: &'static [u8]) -> Reader {
        Reader(BinaryReader::new(bytes, 0))
    }

    fn number(&mut self) -> u32 {
        self.0.read_var_u32().expect("runtime.bin is well formed")
    }

    fn bytes(&mut self) -> &'static [u8] {
        let length = self.number() as usize;
        self.0
            .read_bytes(length)
            .expect("runtime.bin is well formed")
    }
}
