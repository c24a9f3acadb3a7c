//! Runs a whole program's transformers in a scratch instance, which starts when the first is met.

use super::{LiveHost, Transformers};
use crate::carried::File;
use crate::expand;
use crate::ir::{Const, GlobalId, StandardLibrary, Tables, Toplevel};
use crate::live::{Compiler, Live};
use crate::marshal::heap::{Heap, Stopped};
use crate::options::Options;
use crate::platform::{Halt, Instance, Platform};

pub struct ProgramHost<'a> {
    platform: &'a dyn Platform,
    options: &'a Options,
    files: &'a mut Vec<File>,
    scratch: Option<(Live, Box<dyn Instance>)>,
    transformers: Transformers,
}

impl<'a> ProgramHost<'a> {
    /// Adds each file that it reads to `files`.
    pub fn new(
        platform: &'a dyn Platform,
        options: &'a Options,
        files: &'a mut Vec<File>,
    ) -> ProgramHost<'a> {
        ProgramHost {
            platform,
            options,
            files,
            scratch: None,
            transformers: Transformers::default(),
        }
    }

    fn in_scratch<T>(
        &mut self,
        compiler: &mut Compiler,
        work: impl FnOnce(&mut LiveHost, &mut Compiler) -> Result<T, Stopped>,
    ) -> Result<T, String> {
        let (live, instance) = match &mut self.scratch {
            Some(scratch) => scratch,
            empty => empty.insert(
                Live::start_empty(compiler, self.options, self.platform).map_err(|halt| halt.0)?,
            ),
        };
        let heap = &mut Heap(&mut **instance);
        let mut host = LiveHost {
            platform: self.platform,
            live,
            heap,
            transformers: &mut self.transformers,
            interrupted: false,
        };
        let result = work(&mut host, compiler);
        _ = heap.0.call("flush", None);
        result.map_err(|stopped| Halt::from(stopped).0)
    }
}

impl expand::Host for ProgramHost<'_> {
    fn read_file(&mut self, path: &str) -> Result<Option<Vec<u8>>, String> {
        let contents = self.platform.read(path)?;
        self.files
            .extend(contents.clone().map(|contents| (path.to_owned(), contents)));
        Ok(contents)
    }

    fn define_for_macros(
        &mut self,
        tables: &mut Tables,
        library: &mut dyn StandardLibrary,
        forms: Vec<Toplevel>,
    ) -> Result<(), String> {
        let compiler = &mut Compiler::without_sources(tables, library);
        self.in_scratch(compiler, |host, compiler| host.run(compiler, forms, &[]))
    }

    fn call_macro(
        &mut self,
        tables: &mut Tables,
        library: &mut dyn StandardLibrary,
        transformer: GlobalId,
        arguments: Const,
    ) -> Result<expand::Value, String> {
        let compiler = &mut Compiler::without_sources(tables, library);
        let imported = self.in_scratch(compiler, |host, compiler| {
            host.transform(compiler, transformer, arguments)
        })?;
        if imported.opaque.is_empty() {
            Ok(expand::Value {
                root: imported.root,
                opaque: Vec::new(),
            })
        } else {
            Err("its result holds a procedure or a record, which cannot be part of a compiled program"
                .to_owned())
        }
    }
}
