//! The archive under construction. `format` describes its encoding.

use anyhow::{Context, Result};
use wasm_encoder::Encode;

use super::format::{edge, item};

#[derive(Default)]
pub struct Archive {
    types: Vec<Vec<u8>>,
    pub items: Vec<Item>,
}

#[derive(Default)]
pub struct Item {
    pub kind: u32,
    pub name: String,
    pub number: u32,
    pub bytes: Vec<u8>,
    edges: Vec<(usize, u32, Target)>,
}

#[derive(Clone, PartialEq)]
pub enum Target {
    Index(u32),
    /// An export that may not have been added yet.
    Export(String),
}

impl Item {
    pub fn new(kind: u32, name: &str, number: u32, bytes: &[u8]) -> Item {
        Item {
            kind,
            name: name.to_owned(),
            number,
            bytes: bytes.to_vec(),
            edges: Vec::new(),
        }
    }

    /// Adds an edge at the end of the bytes so far.
    pub fn add_edge(&mut self, kind: u32, target: Target) {
        // One `KEEP` serves up to the next branch, beyond which the code may be left out apart.
        let mut same_run = self.edges.iter().rev().take_while(|old| old.1 < edge::OPEN);
        if kind != edge::KEEP || !same_run.any(|old| old.1 == kind && old.2 == target) {
            self.edges.push((self.bytes.len(), kind, target));
        }
    }
}

impl Archive {
    pub fn add_type(&mut self, encoding: &[u8]) -> u32 {
        let index = self
            .types
            .iter()
            .position(|old| old == encoding)
            .unwrap_or_else(|| {
                self.types.push(encoding.to_vec());
                self.types.len() - 1
            });
        index as u32
    }

    pub fn parameter_count(&self, signature: u32) -> u32 {
        self.types[signature as usize][1].into()
    }

    pub fn add(&mut self, item: Item) -> u32 {
        self.items.push(item);
        self.items.len() as u32 - 1
    }

    pub fn encode(&self, source_hash: &str) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        source_hash.encode(&mut out);
        self.types.len().encode(&mut out);
        self.types
            .iter()
            .for_each(|encoding| encoding.as_slice().encode(&mut out));
        self.items.len().encode(&mut out);
        for item in &self.items {
            item.kind.encode(&mut out);
            item.name.as_str().encode(&mut out);
            item.number.encode(&mut out);
            item.bytes.as_slice().encode(&mut out);
            let mut edges = Vec::new();
            let mut previous = 0;
            for (offset, kind, target) in &item.edges {
                (offset - previous).encode(&mut edges);
                kind.encode(&mut edges);
                self.resolve(target)?.encode(&mut edges);
                previous = *offset;
            }
            edges.as_slice().encode(&mut out);
        }
        Ok(out)
    }

    fn resolve(&self, target: &Target) -> Result<u32> {
        match target {
            Target::Index(index) => Ok(*index),
            Target::Export(name) => {
                let found = self
                    .items
                    .iter()
                    .position(|item| item.kind == item::EXPORT && item.name == *name);
                Ok(found.with_context(|| format!("nothing exports `{name}`"))? as u32)
            }
        }
    }
}
