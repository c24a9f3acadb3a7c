//! What an editor asks about its text, as JSON. `www/src/compiler/analysis.ts` has the types.
//!
//! Offsets that come in count bytes of the decoded source. Lengths that go out count UTF-16 units.

use schwa_compiler::analysis::{self, Cursor, Description, Kind, Parameters};
use schwa_compiler::json::quote;
use schwa_compiler::session::{FileId, Span};
use wasm_bindgen::prelude::*;

use crate::Settings;
use crate::engine::Platform;

#[wasm_bindgen]
pub struct Analysis {
    inner: analysis::Analysis,
    /// Missing if the source is too large to read.
    file: Option<FileId>,
}

#[wasm_bindgen]
impl Analysis {
    #[wasm_bindgen(constructor)]
    pub fn new(settings: &Settings, platform: Platform, name: &str, source: &str) -> Analysis {
        let options = settings.options();
        let inner = analysis::Analysis::new(&options, &platform, name, source.as_bytes());
        let file = inner.file(name);
        Analysis { inner, file }
    }

    pub fn hover(&self, offset: u32) -> Option<String> {
        let (span, description) = self.inner.hover(self.cursor(offset)?)?;
        let before = self.length(Span {
            end: offset,
            ..span
        });
        let length = self.length(span);
        Some(format!("[{before},{length},{}]", to_json(&description)))
    }

    pub fn completions(&mut self, offset: u32) -> Option<String> {
        let (typed, completions) = self.inner.completions(self.cursor(offset)?)?;
        let mut json = format!("[{}", self.length(typed));
        for completion in &completions {
            if let Some(description) = self.inner.describe(completion) {
                json += &format!(",[{},{}]", quote(&completion.name), to_json(&description));
            }
        }
        Some(json + "]")
    }

    pub fn call(&mut self, offset: u32) -> Option<String> {
        let call = self.inner.call(self.cursor(offset)?)?;
        Some(format!("[{},{}]", call.operand, to_json(&call.operator)))
    }

    fn cursor(&self, offset: u32) -> Option<Cursor> {
        self.file.map(|file| Cursor { file, offset })
    }

    fn length(&self, span: Span) -> usize {
        let text = self.inner.sources().text(span.file);
        let part = text.get(span.start as usize..span.end as usize);
        part.unwrap_or_default().encode_utf16().count()
    }
}

/// The start and end of the parameter that takes an operand, or nothing.
#[wasm_bindgen(js_name = parameterOf)]
pub fn parameter_of(signature: &str, operand: usize) -> Vec<u32> {
    let parameters = Parameters::of(signature);
    let Some(position) = parameters.position_of(operand) else {
        return Vec::new();
    };
    let units = |end| signature[..end].encode_utf16().count() as u32;
    let range = &parameters.ranges[position];
    vec![units(range.start), units(range.end)]
}

fn to_json(description: &Description) -> String {
    match description {
        Description::Standard { library, name } => {
            format!(
                r#"{{"library":{},"standard":{}}}"#,
                quote(library),
                quote(name)
            )
        }
        Description::Own(kind, doc) => {
            let kind = match kind {
                Kind::Procedure => "procedure",
                Kind::Syntax => "syntax",
                _ => "variable",
            };
            let signatures: Vec<_> = doc.signatures.iter().map(|it| quote(it)).collect();
            let signatures = signatures.join(",");
            let text = quote(&doc.text);
            format!(r#"{{"kind":"{kind}","signatures":[{signatures}],"text":{text}}}"#)
        }
    }
}
