//! What the client can do, and what the server offers it.

use lsp_types::{MarkupContent, MarkupKind, Uri};
use schwa_compiler::reference::Doc;
use serde_json::{Value, json};

use super::text::Encoding;
use super::uri::path_of;

pub struct Client {
    pub encoding: Encoding,
    pub folders: Vec<String>,
    /// Those about text documents. They stay JSON, since clients write many that the types refuse.
    capabilities: Value,
}

impl Client {
    pub fn new(params: &Value) -> Client {
        let offered = elements(&params["capabilities"]["general"]["positionEncodings"]);
        let known = |name: &Value| Encoding::ALL.into_iter().find(|it| name == it.name());
        let mut folders = folders_in(&params["workspaceFolders"]);
        if folders.is_empty() {
            folders.extend(
                params["rootUri"]
                    .as_str()
                    .map(|uri| path_of(&Uri::from(uri))),
            );
        }
        Client {
            encoding: offered.iter().find_map(known).unwrap_or(Encoding::Utf16),
            folders,
            capabilities: params["capabilities"]["textDocument"].clone(),
        }
    }

    /// Such as `/rename/prepareSupport`.
    pub fn has(&self, capability: &str) -> bool {
        let value = self.capabilities.pointer(capability);
        value.is_some_and(|value| !value.is_null() && value != false)
    }

    /// `formats` is the capability that lists what the client can show.
    pub fn markup(&self, formats: &str, doc: &Doc) -> MarkupContent {
        let formats = self.capabilities.pointer(formats).map(elements);
        match formats.is_some_and(|formats| formats.contains(&json!("markdown"))) {
            true => MarkupContent::new(MarkupKind::Markdown, doc.markdown()),
            false => MarkupContent::new(MarkupKind::PlainText, doc.plain()),
        }
    }

    /// The result of `initialize`.
    pub fn greeting(&self) -> Value {
        const INCREMENTAL: u32 = 2;
        let rename = match self.has("/rename/prepareSupport") {
            true => json!({"prepareProvider": true}),
            false => json!(true),
        };
        json!({
            "serverInfo": {"name": "schwa", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": self.encoding.name(),
                "textDocumentSync": {"openClose": true, "change": INCREMENTAL, "save": true},
                "completionProvider": {"resolveProvider": false},
                "hoverProvider": true,
                "signatureHelpProvider": {"triggerCharacters": [" "]},
                "definitionProvider": true,
                "referencesProvider": true,
                "renameProvider": rename,
                "documentSymbolProvider": true,
                "documentFormattingProvider": true,
                "documentRangeFormattingProvider": true,
                "codeActionProvider": self.has("/codeAction/codeActionLiteralSupport"),
                "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
            },
        })
    }
}

fn elements(array: &Value) -> &[Value] {
    array.as_array().map_or(&[], Vec::as_slice)
}

/// The paths in a list of workspace folders.
pub fn folders_in(folders: &Value) -> Vec<String> {
    let uris = elements(folders).iter().filter_map(|it| it["uri"].as_str());
    uris.map(|uri| path_of(&Uri::from(uri))).collect()
}
