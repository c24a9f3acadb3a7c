//! Runs macros' transformers in a live instance.

use schwa_runtime::layout::{FALSE, UNWIND, Value, payload_of, tag, tag_of};
use schwa_runtime::protocol::operation;

use super::refusal::summarize;
use super::{Evaluation, Evaluator, Refusal};
use crate::expand::{self, Expander, Question, Reply, Syntax};
use crate::ir::{Const, Tables, Toplevel};
use crate::live::Helper;
use crate::marshal::export::{Counterparts, Exporter};
use crate::marshal::heap::{Heap, Stopped};
use crate::marshal::syntax::SyntaxCopier;
use crate::platform::{Halt, Platform};

/// The expander's host.
pub struct Transformers<'a, 'h> {
    platform: &'a dyn Platform,
    state: &'a mut Evaluation,
    heap: &'a mut Heap<'h>,
    /// Whether the user stopped a transformer, which must stop its caller too.
    pub interrupted: bool,
}

/// One call of a transformer of syntax objects.
#[derive(Clone, Copy)]
struct Call {
    /// The handle of the values of its input's nodes.
    given: u32,
    identifier_header: Value,
}

/// A call that has put a question to the expander.
pub struct Asking {
    call: Call,
    frames: u32,
}

/// Where a procedure has come to.
enum Progress {
    Returned(Value),
    /// The frames that wait for the expander, and the request's operands.
    Asked(Value, [Value; 2]),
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
        }
    }

    fn with_evaluator<T>(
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

    fn evaluate(
        &mut self,
        tables: &mut Tables,
        expander: &mut Expander,
        forms: Vec<Toplevel>,
    ) -> Result<Const, String> {
        self.with_evaluator(tables, expander, |evaluator| evaluator.run(forms))
    }

    fn call_macro(
        &mut self,
        tables: &mut Tables,
        expander: &mut Expander,
        transformer: Const,
        arguments: Const,
    ) -> Result<Const, String> {
        self.with_evaluator(tables, expander, |evaluator| {
            evaluator.transform_data(transformer, arguments)
        })
    }

    fn call_transformer(
        &mut self,
        tables: &mut Tables,
        expander: &mut Expander,
        transformer: Const,
        input: &Syntax,
    ) -> Result<Reply, String> {
        self.with_evaluator(tables, expander, |evaluator| {
            evaluator.transform_syntax(transformer, input)
        })
    }

    fn answer_transformer(
        &mut self,
        tables: &mut Tables,
        expander: &mut Expander,
        answer: Const,
    ) -> Result<Reply, String> {
        self.with_evaluator(tables, expander, |evaluator| {
            let asking = evaluator.state.asking.pop();
            let Asking { call, frames } =
                asking.ok_or_else(|| Halt("it has asked nothing".to_owned()))?;
            let answer = evaluator.export(answer)?;
            let frames = evaluator.heap.take(frames)?;
            let progress = evaluator.advance(Helper::AnswerRequest, [frames, answer]);
            evaluator.reply(call, progress)
        })
    }
}

impl<'h> Evaluator<'_, 'h> {
    fn run(&mut self, forms: Vec<Toplevel>) -> Result<Const, Refusal> {
        let has_value = matches!(forms.last(), Some(Toplevel::Expr(_)));
        let forms = self.prepare(forms)?;
        let node = self.encode(&forms, Counterparts::default())?;
        let arguments = self.heap.list(&[node])?;
        let interpret = self.helper(Helper::Interpret);
        let value = self.apply(interpret, arguments)?;
        Ok(self
            .importer()
            .import(if has_value { value } else { FALSE })?
            .root)
    }

    fn export(&mut self, constant: Const) -> Result<Value, Halt> {
        Exporter::default().export(
            self.heap,
            &mut self.state.live.symbols,
            self.tables,
            constant,
        )
    }

    /// Applies the transformer to a copy of `arguments`, and copies its result back.
    fn transform_data(&mut self, transformer: Const, arguments: Const) -> Result<Const, Refusal> {
        let transformer = self.export(transformer)?;
        let mut exporter = Exporter::default();
        let symbols = &mut self.state.live.symbols;
        let arguments = exporter.export(self.heap, symbols, self.tables, arguments)?;
        // The expander knows the source places of the operands by their objects, which may move.
        let (ids, values): (Vec<_>, Vec<_>) = exporter.counterparts.into_iter().unzip();
        let held = self.heap.hold_all(&values)?;
        let result = self.apply(transformer, arguments);
        let exported = self.heap.take_all(held)?.into_iter().zip(ids).collect();
        let mut importer = self.importer();
        importer.exported = exported;
        Ok(importer.import(result?)?.root)
    }

    /// The transformer is a record of `(schwa core syntax transformers)`.
    fn transform_syntax(&mut self, transformer: Const, input: &Syntax) -> Result<Reply, Refusal> {
        let transformer = self.export(transformer)?;
        let [procedure, sample] = [0, 1].map(|slot| self.heap.slot(transformer, slot));
        let identifier_header = self.heap.word(payload_of(sample));
        let values = self.copier(identifier_header).export(input)?;
        let arguments = self.heap.list(&values[..1])?;
        let call = Call {
            given: self.heap.hold_all(&values)?,
            identifier_header,
        };
        let progress = self.advance(Helper::CallGuarded, [procedure, arguments]);
        self.reply(call, progress)
    }

    fn reply(&mut self, call: Call, progress: Result<Progress, Refusal>) -> Result<Reply, Refusal> {
        let (frames, [question, subject]) = match progress {
            Ok(Progress::Asked(frames, operands)) => (frames, operands),
            Ok(Progress::Returned(result)) => {
                let given = self.heap.take_all(call.given)?;
                let output = self.copier(call.identifier_header).import(result, &given)?;
                return Ok(Reply::Returns(output));
            }
            Err(refusal) => {
                _ = self.heap.release(call.given);
                return Err(refusal);
            }
        };
        let question = match question {
            0 => Question::Meaning,
            1 => Question::Transformer,
            _ => Question::Source,
        };
        // An identifier holds all that is asked of it, but a list is known only by its address.
        let mut given = Vec::new();
        if question == Question::Source {
            let vector = self.heap.fetch(call.given)?;
            given = self.heap.elements(vector);
        }
        let subject = self
            .copier(call.identifier_header)
            .import(subject, &given)?;
        let frames = self.heap.hold(frames)?;
        self.state.asking.push(Asking { call, frames });
        Ok(Reply::Asks(question, subject))
    }

    fn copier(&mut self, header: Value) -> SyntaxCopier<'_, 'h> {
        SyntaxCopier {
            heap: self.heap,
            symbols: &mut self.state.live.symbols,
            tables: self.tables,
            header,
        }
    }

    /// Applies a procedure to a list. The expander has no answers for it.
    fn apply(&mut self, procedure: Value, arguments: Value) -> Result<Value, Refusal> {
        let mut progress = self.advance(Helper::CallGuarded, [procedure, arguments])?;
        loop {
            progress = match progress {
                Progress::Returned(result) => return Ok(result),
                Progress::Asked(frames, _) => {
                    self.advance(Helper::AnswerRequest, [frames, FALSE])?
                }
            }
        }
    }

    /// Starts or resumes a procedure. The session is at work, so the procedure's requests come back
    /// as results, each with the frames that wait for its answer.
    fn advance(&mut self, helper: Helper, arguments: [Value; 2]) -> Result<Progress, Refusal> {
        let helper = self.helper(helper);
        let mut result = self.heap.call(helper, &arguments)?;
        while let Some([frames, request, a, b]) = self.request_in(result) {
            if request as u32 == operation::ASK_EXPANDER {
                return Ok(Progress::Asked(frames, [a, b]));
            }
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
            None => Ok(Progress::Returned(result)),
        }
    }

    fn request_in(&mut self, result: Value) -> Option<[Value; 4]> {
        let boxed = (tag_of(result) == tag::BOX).then(|| self.heap.word(payload_of(result)))?;
        (tag_of(boxed) == tag::VECTOR).then(|| self.heap.elements(boxed).try_into().ok())?
    }
}
