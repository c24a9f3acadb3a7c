//! The requests that give edits: renaming, fixes and formatting.

use std::collections::HashMap;

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, DocumentFormattingParams,
    DocumentRangeFormattingParams, Range, RenameParams, TextDocumentPositionParams, TextEdit, Uri,
    WorkspaceEdit,
};
use schwa_compiler::analysis::{Edit, Fix};
use schwa_compiler::format;
use schwa_compiler::session::{FileId, Span};

use super::server::{Answer, Refusal, Server, Spot};

impl Server {
    fn readable_spot(&mut self, position: &TextDocumentPositionParams) -> Answer<Spot> {
        let spot = self.spot(position)?;
        spot.ok_or_else(|| "this file cannot be read as Scheme".to_owned().into())
    }

    pub fn prepare_rename(&mut self, params: TextDocumentPositionParams) -> Answer<Range> {
        let spot = self.readable_spot(&params)?;
        let span = self.analysis(&spot.path)?.renamable(spot.cursor)?;
        Ok(spot.text.range(span.start, span.end))
    }

    pub fn rename(&mut self, params: RenameParams) -> Answer<WorkspaceEdit> {
        let spot = self.readable_spot(&params.text_document_position_params)?;
        let workspace = self.workspace(&spot.path)?;
        let edits = workspace.rename(self.analysis(&spot.path)?, spot.cursor, &params.new_name)?;
        Ok(self.workspace_edit(&edits))
    }

    fn workspace_edit(&self, edits: &[Edit]) -> WorkspaceEdit {
        let mut locator = self.locator();
        let mut changes: HashMap<Uri, Vec<TextEdit>> = HashMap::new();
        for edit in edits {
            let location = locator.locate(&edit.place);
            let document = self.files.documents.get(&*edit.place.path);
            let line_end = document.map_or("\n", |document| document.text.line_end());
            let change = TextEdit::new(location.range, edit.text.replace('\n', line_end));
            changes.entry(location.uri).or_default().push(change);
        }
        WorkspaceEdit {
            changes: Some(changes),
            ..WorkspaceEdit::default()
        }
    }

    pub fn fixes(&mut self, params: CodeActionParams) -> Answer<Vec<CodeAction>> {
        let is_wanted = |kind: &_| matches!(kind, CodeActionKind::QuickFix | CodeActionKind::Empty);
        if params
            .context
            .only
            .is_some_and(|kinds| !kinds.iter().any(is_wanted))
        {
            return Ok(Vec::new());
        }
        let start = TextDocumentPositionParams::new(params.text_document, params.range.start);
        let Some(spot) = self.spot(&start)? else {
            return Ok(Vec::new());
        };
        let range = Span {
            file: spot.cursor.file,
            start: spot.cursor.offset,
            end: spot.text.offset(params.range.end) as u32,
        };
        let action = |server: &Server, fix: Fix| {
            let name = spot.text.range(fix.name.start, fix.name.end);
            let mended = params
                .context
                .diagnostics
                .iter()
                .filter(|it| it.range == name);
            CodeAction {
                title: fix.title,
                kind: Some(CodeActionKind::QuickFix),
                diagnostics: Some(mended.cloned().collect()),
                edit: Some(server.workspace_edit(&[fix.edit])),
                ..CodeAction::default()
            }
        };
        let fixes = self.fixes_in(&spot.path, range)?;
        Ok(fixes.into_iter().map(|fix| action(self, fix)).collect())
    }

    fn fixes_in(&mut self, path: &str, range: Span) -> Answer<Vec<Fix>> {
        // Out of the map, so that the workspace can be searched while the analysis is at work.
        let mut study = self.studies.remove(path).ok_or_else(Refusal::fault)?;
        let workspace = std::cell::LazyCell::new(|| self.workspace(path).ok());
        let exporters = |name: &str| workspace.iter().flat_map(|it| it.exporters(name)).collect();
        let fixes = study
            .analysis
            .as_mut()
            .map(|it| it.fixes(range, &exporters));
        drop(workspace);
        self.studies.insert(path.to_owned(), study);
        fixes.ok_or_else(Refusal::fault)
    }

    pub fn format(&mut self, params: DocumentFormattingParams) -> Answer<Vec<TextEdit>> {
        self.indentation(&params.text_document.uri)
    }

    pub fn format_range(&mut self, params: DocumentRangeFormattingParams) -> Answer<Vec<TextEdit>> {
        let Range { start, end } = params.range;
        let mut edits = self.indentation(&params.text_document.uri)?;
        edits.retain(|edit| {
            let line = edit.range.start.line;
            line == start.line || (line > start.line && edit.range.start < end)
        });
        Ok(edits)
    }

    fn indentation(&self, uri: &Uri) -> Answer<Vec<TextEdit>> {
        let text = self.open_text(uri)?;
        let edits = format::edits(text.content(), FileId::default()).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            let line = text.position(offset as usize).line + 1;
            format!("line {line}: {}, so nothing is formatted", error.message)
        })?;
        let convert = |edit: format::Edit| {
            let start = text.line_start(edit.line);
            let range = text.range(start as u32, (start + edit.blanks) as u32);
            TextEdit::new(range, " ".repeat(edit.indentation))
        };
        Ok(edits.into_iter().map(convert).collect())
    }
}
