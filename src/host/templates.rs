//! One piece of machine code for additions that differ only in their numbers.
//!
//! Cranelift takes milliseconds over even the smallest module, most of it for wasmtime's own
//! trampolines, and a program may evaluate a great many definitions that differ only in a name, and
//! so in addresses. Once such a family has shown itself, the numbers that vary within it become
//! imported globals, and a further member costs only an instantiation.

use std::collections::HashMap;

use schwa_runtime::layout::STATIC_START;
use wasm_encoder::{
    CodeSection, ConstExpr, ElementSection, Elements, GlobalType, ImportSection, InstructionSink,
    MemArg, MemoryType, RawSection, RefType, TableType, ValType,
};
use wasmparser::{
    DataKind, ElementItems, ElementKind, FunctionBody, Operator, Parser, Payload, TypeRef,
};
use wasmtime::{Engine, Module, Mutability, Val, bail};

/// This many members of a family get code of their own, which is a little faster.
const OWN_CODE: u32 = 8;
/// A larger addition is unlikely to have a family.
const LARGEST_MEMBER: usize = 8 << 10;

/// The module name of the imports that a template adds.
pub const IMPORTS: &str = "template";
/// An addition imports one global. A template adds two in which a store can set its value aside,
/// and then its numbers.
const SPARE_I32: u32 = 1;
const SPARE_I64: u32 = 2;
const FIRST_NUMBER: u32 = 3;

#[derive(Default)]
pub struct Templates(HashMap<blake3::Hash, Family>);

struct Family {
    /// The first member's numbers, with `None` for each that has differed since.
    constant: Vec<Option<Number>>,
    members: u32,
    template: Option<Module>,
}

#[derive(Clone, Copy, PartialEq)]
enum Number {
    I32(i32),
    I64(i64),
}

/// What to instantiate in place of an addition.
pub struct Prepared<'a> {
    pub module: Module,
    /// The globals that it imports from `IMPORTS`, in order.
    pub globals: Vec<(Mutability, Val)>,
    /// What to write to memory first, by address.
    pub data: Vec<(u32, &'a [u8])>,
}

impl Templates {
    pub fn prepare<'a>(
        &mut self,
        engine: &Engine,
        wasm: &'a [u8],
    ) -> wasmtime::Result<Prepared<'a>> {
        if wasm.len() > LARGEST_MEMBER {
            return Prepared::own_code(engine, wasm);
        }
        let Rewritten {
            wasm: skeleton,
            numbers,
            data,
        } = rewrite(wasm, &[])?;
        let family = self
            .0
            .entry(blake3::hash(&skeleton))
            .or_insert_with(|| Family::new(&numbers));
        family.admit(&numbers);
        if family.members <= OWN_CODE {
            return Prepared::own_code(engine, wasm);
        }
        Ok(Prepared {
            module: family.template(engine, wasm)?,
            globals: family.globals(&numbers),
            data,
        })
    }
}

impl Prepared<'_> {
    fn own_code(engine: &Engine, wasm: &[u8]) -> wasmtime::Result<Self> {
        Ok(Prepared {
            module: Module::from_binary(engine, wasm)?,
            globals: vec![],
            data: vec![],
        })
    }
}

impl Family {
    fn new(numbers: &[Number]) -> Family {
        Family {
            constant: numbers.iter().copied().map(Some).collect(),
            members: 0,
            template: None,
        }
    }

    /// Counts a member. If it differs in a number that the template has built in, the template goes.
    fn admit(&mut self, numbers: &[Number]) {
        for (constant, &number) in self.constant.iter_mut().zip(numbers) {
            if constant.take_if(|constant| *constant != number).is_some() {
                self.template = None;
            }
        }
        self.members = self.members.saturating_add(1);
    }

    /// The shared code, made from `member` if there is none.
    fn template(&mut self, engine: &Engine, member: &[u8]) -> wasmtime::Result<Module> {
        if let Some(template) = &self.template {
            return Ok(template.clone());
        }
        let template = Module::from_binary(engine, &rewrite(member, &self.constant)?.wasm)?;
        Ok(self.template.insert(template).clone())
    }

    /// What the template imports to act as the member with these numbers.
    fn globals(&self, numbers: &[Number]) -> Vec<(Mutability, Val)> {
        let varying = numbers
            .iter()
            .zip(&self.constant)
            .filter(|(_, constant)| constant.is_none());
        let values = varying.map(|(&number, _)| match number {
            Number::I32(number) => (Mutability::Const, number.into()),
            Number::I64(number) => (Mutability::Const, number.into()),
        });
        let spares = [
            (Mutability::Var, Val::I32(0)),
            (Mutability::Var, Val::I64(0)),
        ];
        spares.into_iter().chain(values).collect()
    }
}

struct Rewritten<'a> {
    wasm: Vec<u8>,
    numbers: Vec<Number>,
    data: Vec<(u32, &'a [u8])>,
}

/// Takes the data out of an addition, and imports every number that `constant` does not hold.
fn rewrite<'a>(wasm: &'a [u8], constant: &[Option<Number>]) -> wasmtime::Result<Rewritten<'a>> {
    let mut rewriter = Rewriter {
        constant,
        numbers: Vec::new(),
        imported: Vec::new(),
    };
    let mut elements = ElementSection::new();
    let mut code = CodeSection::new();
    let mut data = Vec::new();
    let payloads = Parser::new(0)
        .parse_all(wasm)
        .collect::<Result<Vec<_>, _>>()?;
    for payload in &payloads {
        match payload {
            Payload::ElementSection(section) => {
                for element in section.clone() {
                    rewriter.element(element?, &mut elements)?;
                }
            }
            Payload::CodeSectionEntry(body) => _ = code.raw(&rewriter.body(wasm, body)?),
            Payload::DataSection(section) => {
                for segment in section.clone() {
                    let segment = segment?;
                    let DataKind::Active { offset_expr, .. } = segment.kind else {
                        bail!("passive data")
                    };
                    data.push((offset(&offset_expr)? as u32, segment.data));
                }
            }
            _ => {}
        }
    }
    let mut module = wasm_encoder::Module::new();
    for payload in payloads {
        match (payload.as_section(), payload) {
            (_, Payload::ImportSection(section)) => module.section(&rewriter.imports(section)?),
            (_, Payload::ElementSection(_)) => module.section(&elements),
            (_, Payload::CodeSectionStart { .. }) => module.section(&code),
            // Branch hints go too, because the code has moved.
            (_, Payload::DataSection(_) | Payload::CustomSection(_)) | (None, _) => continue,
            (Some((id, range)), _) => module.section(&RawSection {
                id,
                data: &wasm[range],
            }),
        };
    }
    Ok(Rewritten {
        wasm: module.finish(),
        numbers: rewriter.numbers,
        data,
    })
}

fn offset(expression: &wasmparser::ConstExpr) -> wasmtime::Result<i32> {
    let Operator::I32Const { value } = expression.get_operators_reader().read()? else {
        bail!("a computed offset")
    };
    Ok(value)
}

struct Rewriter<'a> {
    constant: &'a [Option<Number>],
    numbers: Vec<Number>,
    imported: Vec<ValType>,
}

impl Rewriter<'_> {
    /// The global for the module's next number, unless that stays as it is.
    fn global(&mut self, number: Number) -> Option<u32> {
        self.numbers.push(number);
        if let Some(Some(_)) = self.constant.get(self.numbers.len() - 1) {
            return None;
        }
        let global = FIRST_NUMBER + self.imported.len() as u32;
        self.imported.push(match number {
            Number::I32(_) => ValType::I32,
            Number::I64(_) => ValType::I64,
        });
        Some(global)
    }

    fn element(
        &mut self,
        element: wasmparser::Element,
        section: &mut ElementSection,
    ) -> wasmtime::Result<()> {
        let ElementKind::Active {
            table_index,
            offset_expr,
        } = element.kind
        else {
            bail!("an unexpected element segment")
        };
        let ElementItems::Functions(functions) = element.items else {
            bail!("an unexpected element segment")
        };
        let start = offset(&offset_expr)?;
        let start = self
            .global(Number::I32(start))
            .map_or(ConstExpr::i32_const(start), ConstExpr::global_get);
        section.active(
            table_index,
            &start,
            Elements::Functions(functions.into_iter().collect::<Result<_, _>>()?),
        );
        Ok(())
    }

    fn body(&mut self, wasm: &[u8], body: &FunctionBody) -> wasmtime::Result<Vec<u8>> {
        let mut operators = body.get_operators_reader()?;
        let mut bytes = wasm[body.range().start..operators.original_position()].to_vec();
        while !operators.eof() {
            let (operator, start) = operators.read_with_offset()?;
            let replaced = self.replace(operator, &mut InstructionSink::new(&mut bytes));
            if replaced.is_none() {
                bytes.extend(&wasm[start..operators.original_position()]);
            }
        }
        Ok(bytes)
    }

    /// `None` if the operator stays as it is.
    fn replace(&mut self, operator: Operator, sink: &mut InstructionSink) -> Option<()> {
        let plain = MemArg {
            offset: 0,
            align: 0,
            memory_index: 0,
        };
        let mut address = |access: wasmparser::MemArg| {
            (access.offset >= STATIC_START.into())
                .then(|| self.global(Number::I32(access.offset as i32)))?
        };
        match operator {
            Operator::I64Load { memarg } => {
                sink.global_get(address(memarg)?).i32_add().i64_load(plain)
            }
            Operator::I32Load { memarg } => {
                sink.global_get(address(memarg)?).i32_add().i32_load(plain)
            }
            Operator::I64Store { memarg } => {
                let address = address(memarg)?;
                sink.global_set(SPARE_I64)
                    .global_get(address)
                    .i32_add()
                    .global_get(SPARE_I64)
                    .i64_store(plain)
            }
            Operator::I32Store { memarg } => {
                let address = address(memarg)?;
                sink.global_set(SPARE_I32)
                    .global_get(address)
                    .i32_add()
                    .global_get(SPARE_I32)
                    .i32_store(plain)
            }
            Operator::I32Const { value } => sink.global_get(self.global(Number::I32(value))?),
            Operator::I64Const { value } => sink.global_get(self.global(Number::I64(value))?),
            _ => return None,
        };
        Some(())
    }

    /// The addition's imports without their sizes, which keep growing, and then the template's.
    fn imports(
        &self,
        original: wasmparser::ImportSectionReader,
    ) -> wasmtime::Result<ImportSection> {
        let global = |val_type, mutable| GlobalType {
            val_type,
            mutable,
            shared: false,
        };
        let mut section = ImportSection::new();
        let mut globals = 0;
        for import in original.into_imports() {
            let import = import?;
            let kind = match import.ty {
                TypeRef::Func(index) => wasm_encoder::EntityType::Function(index),
                TypeRef::Memory(_) => MemoryType {
                    minimum: 0,
                    maximum: None,
                    memory64: false,
                    shared: false,
                    page_size_log2: None,
                }
                .into(),
                TypeRef::Table(_) => TableType {
                    element_type: RefType::FUNCREF,
                    table64: false,
                    minimum: 0,
                    maximum: None,
                    shared: false,
                }
                .into(),
                TypeRef::Global(_) if globals < SPARE_I32 => {
                    globals += 1;
                    global(ValType::I32, true).into()
                }
                _ => bail!("an unexpected import {}", import.name),
            };
            section.import(import.module, import.name, kind);
        }
        let spares = [global(ValType::I32, true), global(ValType::I64, true)];
        for kind in spares
            .into_iter()
            .chain(self.imported.iter().map(|&kind| global(kind, false)))
        {
            section.import(IMPORTS, "", kind);
        }
        Ok(section)
    }
}
