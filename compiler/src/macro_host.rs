//! The expander's host for a whole program. Nothing of the program runs yet, so its macros'
//! transformers get a scratch instance, which starts when the first is needed.

use crate::backend::{Backend, Request};
use crate::carried::File;
use crate::eval::{Evaluation, Transformers};
use crate::expand::{Expander, Host, Reply, Syntax};
use crate::ir::{Const, Tables, Toplevel};
use crate::link::{self, Mode};
use crate::live::{self, Live};
use crate::marshal::heap::Heap;
use crate::options::Options;
use crate::places::locate;
use crate::platform::{Halt, Instance, Platform};

type Scratch = (Evaluation, Box<dyn Instance>);

pub struct ProgramHost<'a> {
    platform: &'a dyn Platform,
    options: &'a Options,
    files: &'a mut Vec<File>,
    scratch: Option<Scratch>,
}

impl<'a> ProgramHost<'a> {
    /// Adds each file that it reads to `files`.
    pub fn new(platform: &'a dyn Platform, options: &'a Options, files: &'a mut Vec<File>) -> Self {
        ProgramHost {
            platform,
            options,
            files,
            scratch: None,
        }
    }

    fn start(&self, tables: &mut Tables, expander: &mut Expander) -> Result<Scratch, String> {
        let options = Options {
            max_heap: self.options.max_heap,
            interruptible: self.options.interruptible,
            ..Options::default()
        };
        let mut backend = Backend::new(options.for_backend(Mode::Live));
        let forms = vec![live::keep_helpers(tables, expander)];
        let sources = expander.sources().clone();
        let request = Request {
            locate: &|span| locate(&sources, span),
            addition: None,
            dump: false,
        };
        let output = backend
            .compile(tables, expander, forms, request)
            .map_err(|error| error.message)?;
        let linked = link::link(&output.unit, &options.for_linker(Mode::Live));
        let mut instance = self.platform.instantiate(&linked.wasm)?;
        Heap(&mut *instance)
            .run_entry()
            .map_err(|stopped| Halt::from(stopped).0)?;
        Ok((
            Evaluation::new(Live::new(backend, &options, &linked)),
            instance,
        ))
    }

    fn in_scratch<T>(
        &mut self,
        tables: &mut Tables,
        expander: &mut Expander,
        work: impl FnOnce(&mut Transformers, &mut Tables, &mut Expander) -> Result<T, String>,
    ) -> Result<T, String> {
        let scratch = self
            .scratch
            .take()
            .map_or_else(|| self.start(tables, expander), Ok)?;
        let (evaluation, instance) = self.scratch.insert(scratch);
        let heap = &mut Heap(&mut **instance);
        let mut host = Transformers::new(self.platform, evaluation, heap);
        let result = work(&mut host, tables, expander);
        _ = heap.0.call("flush", None);
        result
    }
}

impl Host for ProgramHost<'_> {
    fn read_file(&mut self, path: &str) -> Result<Option<Vec<u8>>, String> {
        let contents = self.platform.read(path)?;
        if !self.files.iter().any(|(other, _)| other == path) {
            self.files
                .extend(contents.clone().map(|contents| (path.to_owned(), contents)));
        }
        Ok(contents)
    }

    fn evaluate(
        &mut self,
        tables: &mut Tables,
        expander: &mut Expander,
        forms: Vec<Toplevel>,
    ) -> Result<Const, String> {
        self.in_scratch(tables, expander, |host, tables, expander| {
            host.evaluate(tables, expander, forms)
        })
    }

    fn call_macro(
        &mut self,
        tables: &mut Tables,
        expander: &mut Expander,
        transformer: Const,
        arguments: Const,
    ) -> Result<Const, String> {
        self.in_scratch(tables, expander, |host, tables, expander| {
            host.call_macro(tables, expander, transformer, arguments)
        })
    }

    fn call_transformer(
        &mut self,
        tables: &mut Tables,
        expander: &mut Expander,
        transformer: Const,
        input: &Syntax,
    ) -> Result<Reply, String> {
        self.in_scratch(tables, expander, |host, tables, expander| {
            host.call_transformer(tables, expander, transformer, input)
        })
    }

    fn answer_transformer(
        &mut self,
        tables: &mut Tables,
        expander: &mut Expander,
        answer: Const,
    ) -> Result<Reply, String> {
        self.in_scratch(tables, expander, |host, tables, expander| {
            host.answer_transformer(tables, expander, answer)
        })
    }
}
