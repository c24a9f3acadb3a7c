//! Sorts a module's functions by name, and drops the names.
//!
//! gzip finds repeats only within 32 KB. The copies of a generic function are much alike, and sorting
//! brings them together.

use std::collections::HashMap;
use std::convert::Infallible;

use wasm_encoder::reencode::{Error, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{
    CodeSectionReader, CustomSectionReader, FunctionSectionReader, KnownCustom, Name, Parser,
    Payload, TypeRef,
};

pub fn sort_functions(wasm: &[u8]) -> anyhow::Result<Vec<u8>> {
    let mut module = Module::new();
    Order::by_name(wasm)?.parse_core_module(&mut module, Parser::new(0), wasm)?;
    Ok(module.finish())
}

struct Order {
    /// The places in the code section that the functions had, in their new order.
    old_places: Vec<usize>,
    /// By old index, imports included.
    new_indices: Vec<u32>,
}

impl Order {
    fn by_name(wasm: &[u8]) -> anyhow::Result<Order> {
        let mut imported = 0;
        let mut bodies = Vec::new();
        let mut names = HashMap::new();
        for payload in Parser::new(0).parse_all(wasm) {
            match payload? {
                Payload::ImportSection(imports) => {
                    for import in imports.into_imports() {
                        imported += usize::from(matches!(import?.ty, TypeRef::Func(_)));
                    }
                }
                Payload::CodeSectionEntry(body) => bodies.push(body.as_bytes()),
                Payload::CustomSection(section) => names.extend(function_names(&section)?),
                _ => {}
            }
        }
        let mut old_places: Vec<usize> = (0..bodies.len()).collect();
        old_places.sort_by_key(|&place| (names.get(&(imported + place)), bodies[place]));
        let mut new_indices: Vec<u32> = (0..(imported + bodies.len()) as u32).collect();
        for (new, old) in old_places.iter().enumerate() {
            new_indices[imported + old] = (imported + new) as u32;
        }
        Ok(Order {
            old_places,
            new_indices,
        })
    }
}

/// Indices with their names, less the hash that tells the copies of a function apart.
fn function_names<'a>(section: &CustomSectionReader<'a>) -> anyhow::Result<Vec<(usize, &'a str)>> {
    let mut names = Vec::new();
    let KnownCustom::Name(parts) = section.as_known() else {
        return Ok(names);
    };
    for part in parts {
        let Name::Function(functions) = part? else {
            continue;
        };
        for function in functions {
            let function = function?;
            let name = function.name.trim_start_matches('<');
            let path = name.rsplit_once("::h").map_or(name, |(path, _)| path);
            names.push((function.index as usize, path));
        }
    }
    Ok(names)
}

impl Reencode for Order {
    type Error = Infallible;

    fn function_index(&mut self, old: u32) -> Result<u32, Error> {
        Ok(self.new_indices[old as usize])
    }

    fn parse_function_section(
        &mut self,
        functions: &mut FunctionSection,
        section: FunctionSectionReader<'_>,
    ) -> Result<(), Error> {
        let types = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        for &place in &self.old_places {
            functions.function(types[place]);
        }
        Ok(())
    }

    fn parse_code_section(
        &mut self,
        code: &mut CodeSection,
        section: CodeSectionReader<'_>,
    ) -> Result<(), Error> {
        let bodies = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        for place in self.old_places.clone() {
            self.parse_function_body(code, bodies[place].clone())?;
        }
        Ok(())
    }

    fn parse_custom_section(
        &mut self,
        _: &mut Module,
        _: CustomSectionReader<'_>,
    ) -> Result<(), Error> {
        Ok(())
    }
}
