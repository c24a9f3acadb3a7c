//! Getting about: definitions, references and the outline.

use std::os::unix::fs::PermissionsExt;
use std::{fs, io};

use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, Location, Position, ReferenceParams, SymbolKind,
    TextDocumentPositionParams, Uri,
};
use schwa_compiler::analysis::{Kind, Source, Symbol};
use schwa_compiler::command::folder_of;
use serde_json::{Value, json};

use super::server::{Answer, Server};
use super::text::Text;
use super::uri::uri_of;
use crate::files::describe;

impl Server {
    pub fn definition(&mut self, params: TextDocumentPositionParams) -> Answer<Option<Location>> {
        let Some(spot) = self.spot(&params)? else {
            return Ok(None);
        };
        let source = self.analysis_mut(&spot.path)?.definition(spot.cursor);
        let analysis = self.analysis(&spot.path)?;
        match source {
            None => Ok(None),
            Some(Source::Own(span)) => Ok(Some(self.locator().locate(&analysis.place(span)))),
            Some(Source::Standard(span)) => {
                let name = analysis.sources().name(span.file).to_owned();
                let content = analysis.sources().text(span.file).to_owned();
                let uri = self.show_standard(&name, &content);
                let uri =
                    uri.map_err(|error| format!("cannot write {name}: {}", describe(&error)))?;
                let text = Text::new(content, self.client.encoding);
                Ok(Some(Location::new(uri, text.range(span.start, span.start))))
            }
        }
    }

    /// The standard library is inside the command, and an editor can only open files.
    fn show_standard(&mut self, name: &str, content: &str) -> io::Result<Uri> {
        let folder = match &mut self.standard_folder {
            Some(folder) => folder,
            none => none.insert(tempfile::Builder::new().prefix("schwa-").tempdir()?),
        };
        let path = folder.path().join(name);
        if !path.exists() {
            fs::create_dir_all(folder_of(&path))?;
            fs::write(&path, content)?;
            fs::set_permissions(&path, fs::Permissions::from_mode(0o444))?;
        }
        Ok(uri_of(&path.to_string_lossy()))
    }

    pub fn references(&mut self, params: ReferenceParams) -> Answer<Vec<Location>> {
        let Some(spot) = self.spot(&params.text_document_position_params)? else {
            return Ok(Vec::new());
        };
        let workspace = self.workspace(&spot.path)?;
        let mut mentions = workspace.references(self.analysis(&spot.path)?, spot.cursor);
        mentions.retain(|it| params.context.include_declaration || !it.is_definition);
        mentions.dedup_by(|a, b| a.place == b.place);
        let mut locator = self.locator();
        Ok(mentions
            .iter()
            .map(|it| locator.locate(&it.place))
            .collect())
    }

    pub fn symbols(&mut self, params: DocumentSymbolParams) -> Answer<Value> {
        let uri = params.text_document.uri.clone();
        let start = TextDocumentPositionParams::new(params.text_document, Position::default());
        let Some(spot) = self.spot(&start)? else {
            return Ok(Value::Null);
        };
        let outline = self.analysis(&spot.path)?.symbols(spot.cursor.file);
        let nested = nested(outline, &spot.text);
        if self
            .client
            .has("/documentSymbol/hierarchicalDocumentSymbolSupport")
        {
            return Ok(json!(nested));
        }
        let mut flat = Vec::new();
        flatten(&nested, None, &uri, &mut flat);
        Ok(flat.into())
    }
}

fn nested(symbols: Vec<Symbol>, text: &Text) -> Vec<DocumentSymbol> {
    // The protocol forbids a blank name.
    let named = symbols.into_iter().filter(|it| !it.name.trim().is_empty());
    let convert = |symbol: Symbol| {
        let kind = match symbol.kind {
            Kind::Procedure => SymbolKind::Function,
            Kind::Syntax => SymbolKind::Operator,
            Kind::Variable | Kind::Parameter => SymbolKind::Variable,
            Kind::Record => SymbolKind::Struct,
            Kind::Library => SymbolKind::Module,
        };
        let range = text.range(symbol.form.start, symbol.form.end);
        let selection = text.range(symbol.at.start, symbol.at.end);
        let children = Some(nested(symbol.children, text)).filter(|it| !it.is_empty());
        DocumentSymbol::new(
            symbol.name,
            None,
            kind,
            None,
            None,
            range,
            selection,
            children,
        )
    };
    named.map(convert).collect()
}

fn flatten(symbols: &[DocumentSymbol], container: Option<&str>, uri: &Uri, flat: &mut Vec<Value>) {
    for symbol in symbols {
        let location = Location::new(uri.clone(), symbol.range);
        let mut entry = json!({"name": symbol.name, "kind": symbol.kind, "location": location});
        if let Some(container) = container {
            entry["containerName"] = container.into();
        }
        flat.push(entry);
        let children = symbol.children.as_deref().unwrap_or_default();
        flatten(children, Some(&symbol.name), uri, flat);
    }
}
