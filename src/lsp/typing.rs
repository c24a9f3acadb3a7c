//! Help while typing: completion, hover and signatures.

use lsp_types::{
    ActiveParameter, CompletionItem, CompletionItemKind, CompletionItemTextEdit, CompletionList,
    Contents, Documentation, Hover, ParameterInformation, ParameterInformationLabel, SignatureHelp,
    SignatureInformation, TextDocumentPositionParams, TextEdit,
};
use schwa_compiler::analysis::{Cursor, Description, Kind, Parameters};
use schwa_compiler::expand;
use schwa_compiler::reference::{self, Doc, Reference};

use super::server::{Answer, Server, Spot};
use super::text::Encoding;
use super::uri::path_of;

/// A longer list is cut short, and the client asks again at the next letter.
const MAX_COMPLETIONS: usize = 200;

impl Server {
    pub fn reference(&self) -> &Reference {
        self.reference.get_or_init(|| {
            Reference::new(&expand::Options {
                standard_library: self.options.standard_library.clone(),
                ..expand::Options::default()
            })
        })
    }

    fn explain(&self, description: Description) -> (Kind, Doc) {
        let (library, name) = match description {
            Description::Own(kind, doc) => return (kind, doc),
            Description::Standard { library, name } => (library, name),
        };
        let Some(entry) = self.reference().exported_by(&library, &name) else {
            let doc = Doc {
                signatures: vec![name.clone()],
                text: format!("From `{library}`."),
                name,
            };
            return (Kind::Variable, doc);
        };
        let kind = match entry.kind {
            reference::Kind::Procedure => Kind::Procedure,
            reference::Kind::Syntax => Kind::Syntax,
            reference::Kind::Variable => Kind::Variable,
        };
        // A script has the name from the prelude, but its home says more.
        let home = entry
            .libraries
            .first()
            .filter(|_| library == reference::PRELUDE);
        let mut doc = entry.doc.clone();
        doc.text += &format!("\n\nFrom `{}`.", home.unwrap_or(&library));
        (kind, doc)
    }

    pub fn hover(&mut self, params: TextDocumentPositionParams) -> Answer<Option<Hover>> {
        let Some(spot) = self.spot(&params)? else {
            return Ok(None);
        };
        let found = self.analysis(&spot.path)?.hover(spot.cursor);
        Ok(found.map(|(span, description)| {
            let (_, doc) = self.explain(description);
            Hover {
                contents: Contents::MarkupContent(self.client.markup("/hover/contentFormat", &doc)),
                range: Some(spot.text.range(span.start, span.end)),
            }
        }))
    }

    /// If all that has changed since the last analysis is that letters of a name were typed before
    /// this position, gives the place where they start. The scope there is still known.
    fn spot_before_typing(&self, position: &TextDocumentPositionParams) -> Answer<Option<Spot>> {
        let path = path_of(&position.text_document.uri);
        let text = self.open_text(&position.text_document.uri)?;
        let cursor = self.analysis(&path).ok().and_then(|analysis| {
            let file = analysis.file(&path)?;
            let (before, after) = text.content().split_at(text.offset(position.position));
            let kept = analysis.sources().text(file).strip_suffix(after)?;
            let typed = before.strip_prefix(kept)?;
            let is_letter = |it: char| it.is_alphanumeric() || "!$%&*+-/:<=>?^_~".contains(it);
            let offset = kept.len() as u32;
            (!typed.is_empty() && typed.chars().all(is_letter)).then_some(Cursor { file, offset })
        });
        Ok(cursor.map(|cursor| Spot { path, cursor, text }))
    }

    pub fn completion(
        &mut self,
        params: TextDocumentPositionParams,
    ) -> Answer<Option<CompletionList>> {
        const FORMATS: &str = "/completion/completionItem/documentationFormat";
        let spot = match self.spot_before_typing(&params)? {
            Some(spot) => Some(spot),
            None => self.spot(&params)?,
        };
        let Some(spot) = spot else {
            return Ok(None);
        };
        let Some((span, mut names)) = self.analysis_mut(&spot.path)?.completions(spot.cursor)
        else {
            return Ok(None);
        };
        let analysis = self.analysis(&spot.path)?;
        let end = spot.text.offset(params.position);
        let typed = &spot.text.content()[span.start as usize..end];
        names.retain(|it| has_letters(&it.name, typed));
        names.sort_by_cached_key(|it| {
            let is_parameter = it.kind == Some(Kind::Parameter);
            (
                !it.name.starts_with(typed),
                !is_parameter,
                it.kind.is_none(),
                it.name.clone(),
            )
        });
        let range = spot.text.range(span.start, end as u32);
        let mut list = CompletionList {
            is_incomplete: names.len() > MAX_COMPLETIONS,
            ..CompletionList::default()
        };
        for (rank, completion) in names.iter().take(MAX_COMPLETIONS).enumerate() {
            let Some(description) = analysis.describe(completion) else {
                continue;
            };
            let (kind, doc) = self.explain(description);
            let edit = TextEdit::new(range, completion.name.clone());
            let documentation = (!doc.text.is_empty()).then(|| self.client.markup(FORMATS, &doc));
            list.items.push(CompletionItem {
                label: completion.name.clone(),
                kind: Some(completion_kind(kind)),
                detail: doc.signatures.first().cloned(),
                documentation: documentation.map(Documentation::MarkupContent),
                sort_text: Some(format!("{rank:03}")),
                text_edit: Some(CompletionItemTextEdit::TextEdit(edit)),
                ..CompletionItem::default()
            });
        }
        Ok(Some(list))
    }

    pub fn signature_help(
        &mut self,
        params: TextDocumentPositionParams,
    ) -> Answer<Option<SignatureHelp>> {
        let Some(spot) = self.spot(&params)? else {
            return Ok(None);
        };
        let Some(call) = self.analysis_mut(&spot.path)?.call(spot.cursor) else {
            return Ok(None);
        };
        let (_, doc) = self.explain(call.operator);
        let calls = doc.signatures.iter().filter(|it| it.starts_with('('));
        let signatures = calls.map(|label| self.signature(label, &doc.text, call.operand));
        let signatures: Vec<_> = signatures.collect();
        let takes_operand = |label: &str| Parameters::of(label).position_of(call.operand).is_some();
        let active = signatures.iter().position(|it| takes_operand(&it.label));
        let active = active.unwrap_or(0);
        let active_parameter = signatures.get(active).map(|it| it.active_parameter);
        Ok(active_parameter.map(|active_parameter| SignatureHelp {
            signatures,
            active_signature: Some(active as u32),
            active_parameter,
        }))
    }

    fn signature(&self, label: &str, text: &str, operand: usize) -> SignatureInformation {
        const OFFSETS: &str =
            "/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport";
        let parameters = Parameters::of(label);
        // These offsets count UTF-16 units, whatever positions do.
        let units = |end| Encoding::Utf16.length(&label[..end]);
        let information = |range: &std::ops::Range<usize>| ParameterInformation {
            label: match self.client.has(OFFSETS) {
                true => ParameterInformationLabel::Tuple((units(range.start), units(range.end))),
                false => ParameterInformationLabel::String(label[range.clone()].to_owned()),
            },
            documentation: None,
        };
        let active = parameters.position_of(operand).unwrap_or(operand);
        SignatureInformation {
            label: label.to_owned(),
            documentation: (!text.is_empty()).then(|| Documentation::String(text.to_owned())),
            parameters: Some(parameters.ranges.iter().map(information).collect()),
            active_parameter: Some(ActiveParameter::Int(active as u32)),
        }
    }
}

fn completion_kind(kind: Kind) -> CompletionItemKind {
    match kind {
        Kind::Procedure => CompletionItemKind::Function,
        Kind::Syntax => CompletionItemKind::Keyword,
        Kind::Variable | Kind::Parameter => CompletionItemKind::Variable,
        Kind::Record => CompletionItemKind::Struct,
        Kind::Library => CompletionItemKind::Module,
    }
}

fn has_letters(name: &str, typed: &str) -> bool {
    let mut rest = name.bytes();
    let mut letters = typed.bytes();
    letters.all(|letter| rest.any(|other| other.eq_ignore_ascii_case(&letter)))
}
