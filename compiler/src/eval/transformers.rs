//! Runs `define-macro` transformers in a live instance.

use schwa_runtime::layout::{UNWIND, Value, payload_of, tag, tag_of};

use super::refusal::summarize;
use super::{Evaluation, Evaluator, Refusal};
use crate::expand::{self, Expander};
use crate::ir::{Const, GlobalId, Tables, Toplevel};
use crate::live::Helper;
use crate::marshal::export::{Counterparts, Exporter};
use crate::marshal::heap::{Heap, Stopped};
use crate::marshal::import::{Imported, Importer};
use crate::platform::{Halt, Platform};

/// The expander's host.
pub struct Transformers<'a, 'h> {
    platform: &'a dyn Platform,
    state: &'a mut Evaluation,
    heap: &'a mut Heap<'h>,
    /// Whether the user stopped a transformer, which must stop its caller too.
    pub interrupted: bool,
    /// Whether a transformer has returned an object with no written form.
    pub returned_opaque: bool,
}

impl<'a, 'h> Transformers<'a, 'h> {
    pub fn new(
        platform: &'a dyn Platform,
        state: &'a mut Evaluation,
        heap: &'a mut Heap<'h>,
    ) -> Self {
        Transformers {
            platform,
            state,
            heap,
            interrupted: false,
            returned_opaque: false,
        }
    }

    fn evaluate<T>(
        &mut self,
        tables: &mut Tables,
        expander: &mut Expander,
        work: impl FnOnce(&mut Evaluator) -> Result<T, Refusal>,
    ) -> Result<T, String> {
        let mut evaluator = Evaluator {
            platform: self.platform,
            tables,
            expander,
            state: self.state,
            heap: self.heap,
        };
        work(&mut evaluator).map_err(|refusal| match refusal {
            Refusal::Errors(errors) => summarize(&errors, expander.sources()),
            Refusal::Interrupted => {
                self.interrupted = true;
                Halt::from(Stopped::Interrupted).0
            }
        })
    }
}

impl expand::Host for Transformers<'_, '_> {
    fn read_file(&mut self, path: &str) -> Result<Option<Vec<u8>>, String> {
        self.platform.read(path)
    }

    fn define_for_macros(
        &mut self,
        tables: &mut Tables,
        expander: &mut Expander,
        forms: Vec<Toplevel>,
    ) -> Result<(), String> {
        self.evaluate(tables, expander, |evaluator| {
            let forms = evaluator.prepare(forms)?;
            let node = evaluator.encode(&forms, Counterparts::default())?;
            let arguments = evaluator.heap.list(&[node])?;
            let interpret = evaluator.helper(Helper::Interpret);
            evaluator.apply(interpret, arguments).map(drop)
        })
    }

    fn call_macro(
        &mut self,
        tables: &mut Tables,
        expander: &mut Expander,
        transformer: GlobalId,
        arguments: Const,
    ) -> Result<Const, String> {
        let imported = self.evaluate(tables, expander, |evaluator| {
            evaluator.transform(transformer, arguments)
        })?;
        self.returned_opaque |= imported.has_opaque;
        Ok(imported.root)
    }
}

impl Evaluator<'_, '_> {
    /// Applies the transformer in `global` to a copy of `arguments`, and copies its result back.
    fn transform(&mut self, global: GlobalId, arguments: Const) -> Result<Imported, Refusal> {
        let live = &mut self.state.live;
        let transformer = live.value_of(self.heap, global);
        let transformer =
            transformer.ok_or_else(|| Halt("its definition did not finish".to_owned()))?;
        let mut exporter = Exporter::default();
        let arguments = exporter.export(self.heap, &mut live.symbols, self.tables, arguments)?;
        // The expander knows the source places of the operands by their objects, which may move.
        let (ids, values): (Vec<_>, Vec<_>) = exporter.counterparts.into_iter().unzip();
        let held = self.heap.hold_all(&values)?;
        let result = self.apply(transformer, arguments);
        let exported = self.heap.take_all(held)?.into_iter().zip(ids).collect();
        let mut importer = Importer::new(self.heap, &mut self.state.live.symbols, self.tables);
        importer.exported = exported;
        Ok(importer.import(result?)?)
    }

    /// Applies a procedure to a list. The session is at work, so the procedure's requests come back
    /// as results, each with the frames that wait for its answer.
    fn apply(&mut self, procedure: Value, arguments: Value) -> Result<Value, Refusal> {
        let guarded = self.helper(Helper::CallGuarded);
        let mut result = self.heap.call(guarded, &[procedure, arguments])?;
        while let Some([frames, request, a, b]) = self.request_in(result) {
            let held = self.heap.hold(frames)?;
            let answer = self.answer(request as u32, a, b);
            let frames = self.heap.take(held)?;
            if answer == UNWIND {
                return Err(Refusal::Interrupted);
            }
            let answer_request = self.helper(Helper::AnswerRequest);
            result = self.heap.call(answer_request, &[frames, answer])?;
        }
        match self.heap.failure(result) {
            Some(failure) => Err(Halt(failure.message).into()),
            None => Ok(result),
        }
    }

    fn request_in(&mut self, result: Value) -> Option<[Value; 4]> {
        let boxed = (tag_of(result) == tag::BOX).then(|| self.heap.word(payload_of(result)))?;
        (tag_of(boxed) == tag::VECTOR).then(|| self.heap.elements(boxed).try_into().ok())?
    }
}
