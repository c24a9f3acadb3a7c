//! The server's state: the open documents, and an analysis of each that is kept until its inputs change.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use lsp_server::ErrorCode;
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Location,
    TextDocumentContentChangeEvent as Change, TextDocumentPositionParams, Uri,
};
use schwa_compiler::analysis::{Analysis, Cursor, Place, Workspace};
use schwa_compiler::reference::Reference;
use schwa_compiler::session::{Options, Platform};
use schwa_compiler::syntax::decode;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;
use tempfile::TempDir;

use super::client::{Client, folders_in};
use super::files::{Document, Files, MAX_ENTRIES, Stamp};
use super::text::Text;
use super::uri::{folder_of, path_of, real_path, uri_of};
use crate::host::Host;

const MACRO_HEAP: u64 = 512 << 20;
/// A file that includes another is sought beside it, and in this many folders above.
const INCLUDER_LEVELS: usize = 2;

pub struct Refusal(pub ErrorCode, pub String);

pub type Answer<T> = Result<T, Refusal>;

impl Refusal {
    pub fn fault() -> Refusal {
        let message = "the language server has met a bug in Schwa, not in your program";
        Refusal(ErrorCode::InternalError, message.to_owned())
    }
}

impl From<String> for Refusal {
    fn from(reason: String) -> Refusal {
        Refusal(ErrorCode::RequestFailed, reason)
    }
}

pub struct Server {
    pub client: Client,
    pub files: Files,
    pub options: Options,
    /// By the document's path.
    pub studies: BTreeMap<String, Study>,
    pub reference: OnceCell<Reference>,
    /// Holds the files of the standard library that the editor has been sent to.
    pub standard_folder: Option<TempDir>,
    /// The `-I` folders.
    given_paths: Vec<String>,
    revisions: u64,
}

/// What is known of a document.
pub struct Study {
    /// The document itself, or the source that includes it.
    root: String,
    /// Missing if the compiler has panicked.
    pub analysis: Option<Analysis>,
    inputs: Vec<(String, Stamp)>,
    pub is_published: bool,
}

/// A position in a document that has been studied.
pub struct Spot {
    pub path: String,
    pub cursor: Cursor,
    /// With the compiler's offsets.
    pub text: Text,
}

fn parse<T: DeserializeOwned>(params: Value) -> Answer<T> {
    let refusal = |error: serde_json::Error| Refusal(ErrorCode::InvalidParams, error.to_string());
    serde_json::from_value(params).map_err(refusal)
}

impl Server {
    pub fn new(client: Client, mut options: Options, host: Host) -> Server {
        options.max_heap = options.max_heap.or(Some(MACRO_HEAP));
        let absolute = |path: &String| std::path::absolute(path).ok();
        let given_paths = options.library_paths.iter().filter_map(absolute);
        let given_paths = given_paths.map(|path| real_path(&path.to_string_lossy()));
        let mut server = Server {
            given_paths: given_paths.collect(),
            client,
            files: Files::new(host),
            options,
            studies: BTreeMap::new(),
            reference: OnceCell::new(),
            standard_folder: None,
            revisions: 0,
        };
        server.adopt_folders();
        server
    }

    fn adopt_folders(&mut self) {
        self.options.library_paths = [&self.given_paths[..], &self.client.folders].concat();
        self.files.trusted_folders = self.options.library_paths.clone();
        self.studies.clear();
    }

    pub fn answer(&mut self, method: &str, params: Value) -> Answer<Value> {
        match method.strip_prefix("textDocument/").unwrap_or_default() {
            "completion" => self.call(Server::completion, params),
            "hover" => self.call(Server::hover, params),
            "signatureHelp" => self.call(Server::signature_help, params),
            "definition" => self.call(Server::definition, params),
            "references" => self.call(Server::references, params),
            "documentSymbol" => self.call(Server::symbols, params),
            "prepareRename" => self.call(Server::prepare_rename, params),
            "rename" => self.call(Server::rename, params),
            "codeAction" => self.call(Server::fixes, params),
            "formatting" => self.call(Server::format, params),
            "rangeFormatting" => self.call(Server::format_range, params),
            _ => Err(Refusal(
                ErrorCode::MethodNotFound,
                format!("there is no method {method}"),
            )),
        }
    }

    fn call<P: DeserializeOwned, R: Serialize>(
        &mut self,
        handler: fn(&mut Server, P) -> Answer<R>,
        params: Value,
    ) -> Answer<Value> {
        let result = handler(self, parse(params)?)?;
        serde_json::to_value(result).map_err(|_| Refusal::fault())
    }

    pub fn hear(&mut self, method: &str, params: Value) -> Answer<()> {
        match method {
            "textDocument/didOpen" => self.open(parse(params)?),
            "textDocument/didChange" => self.change(parse(params)?)?,
            "textDocument/didClose" => self.close(parse(params)?),
            "textDocument/didSave" => self.seek_includers(),
            "workspace/didChangeWorkspaceFolders" => {
                let removed = folders_in(&params["event"]["removed"]);
                let folders = &mut self.client.folders;
                folders.retain(|folder| !removed.contains(folder));
                folders.extend(folders_in(&params["event"]["added"]));
                self.adopt_folders();
            }
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, params: DidOpenTextDocumentParams) {
        let item = params.text_document;
        self.revisions += 1;
        let path = path_of(&item.uri);
        let document = Document {
            uri: item.uri,
            version: item.version,
            text: Text::new(item.text, self.client.encoding),
            revision: self.revisions,
        };
        self.files.documents.insert(path, document);
    }

    fn change(&mut self, params: DidChangeTextDocumentParams) -> Answer<()> {
        let uri = &params.text_document.text_document_identifier.uri;
        let document = self.files.documents.get_mut(&path_of(uri));
        let document = document.ok_or_else(|| not_open(uri))?;
        for change in params.content_changes {
            let content = match change {
                Change::TextDocumentContentChangePartial(part) => {
                    document.text.replaced(part.range, &part.text)
                }
                Change::TextDocumentContentChangeWholeDocument(whole) => whole.text,
            };
            document.text = Text::new(content, self.client.encoding);
        }
        self.revisions += 1;
        document.revision = self.revisions;
        document.version = params.text_document.version;
        Ok(())
    }

    fn close(&mut self, params: DidCloseTextDocumentParams) {
        let uri = params.text_document.uri;
        self.studies.remove(&path_of(&uri));
        self.files.documents.remove(&path_of(&uri));
        super::diagnostics::publish(uri, None, Vec::new());
    }

    /// That takes too long to do at each edit.
    fn seek_includers(&mut self) {
        let mut studies = std::mem::take(&mut self.studies);
        studies.retain(|path, study| study.root == self.root_of(path));
        self.studies = studies;
    }

    fn root_of(&self, path: &str) -> String {
        let folders = std::iter::successors(Some(folder_of(path)), |it| Some(folder_of(it)));
        let folders: Vec<_> = folders.take(1 + INCLUDER_LEVELS).collect();
        let paths = self.files.sources(&folders, 0).unwrap_or_default();
        let search = || Workspace::new(&self.options, &self.files, &paths).root_of(path);
        catch_unwind(AssertUnwindSafe(search)).unwrap_or_else(|_| path.to_owned())
    }

    /// The sources in which to look for uses of what this document has.
    pub fn workspace(&self, path: &str) -> Answer<Workspace<'_>> {
        let mut folders: Vec<_> = self
            .options
            .library_paths
            .iter()
            .map(String::as_str)
            .collect();
        let root = self.studies.get(path).map_or(path, |study| &study.root);
        if !folders
            .iter()
            .any(|it| std::path::Path::new(root).starts_with(it))
        {
            folders.push(folder_of(root));
        }
        let too_large = || format!("the workspace has more than {MAX_ENTRIES} files to search");
        let paths = self
            .files
            .sources(&folders, usize::MAX)
            .ok_or_else(too_large)?;
        Ok(Workspace::new(&self.options, &self.files, &paths))
    }

    pub fn is_fresh(&self, study: &Study) -> bool {
        let mut inputs = study.inputs.iter();
        inputs.all(|(path, stamp)| self.files.stamp(path) == *stamp)
    }

    /// Makes sure that an open document has a study of its present text.
    pub fn study(&mut self, path: &str) {
        if self.studies.get(path).is_some_and(|it| self.is_fresh(it)) {
            return;
        }
        let known = self.studies.remove(path).map(|study| study.root);
        let mut study = self.study_from(known.unwrap_or_else(|| self.root_of(path)));
        let has_document = study
            .analysis
            .as_ref()
            .is_some_and(|it| it.file(path).is_some());
        if !has_document && study.root != path {
            study = self.study_from(path.to_owned());
        }
        self.studies.insert(path.to_owned(), study);
    }

    fn study_from(&self, root: String) -> Study {
        self.files.inputs.take();
        let source = self.files.read(&root).ok().flatten().unwrap_or_default();
        let analyze = || Analysis::new(&self.options, &self.files, &root, &source);
        Study {
            analysis: catch_unwind(AssertUnwindSafe(analyze)).ok(),
            inputs: self.files.inputs.take(),
            is_published: false,
            root,
        }
    }

    /// `None` if the document is not text that the compiler takes in.
    pub fn spot(&mut self, position: &TextDocumentPositionParams) -> Answer<Option<Spot>> {
        let path = path_of(&position.text_document.uri);
        let text = self.open_text(&position.text_document.uri)?;
        self.study(&path);
        let offset = text.offset(position.position);
        let analysis = self.analysis(&path)?;
        let spot = |file| {
            let offset = offset.min(analysis.sources().text(file).len()) as u32;
            let cursor = Cursor { file, offset };
            Spot {
                path: path.clone(),
                cursor,
                text,
            }
        };
        Ok(analysis.file(&path).map(spot))
    }

    pub fn open_text(&self, uri: &Uri) -> Answer<Text> {
        let document = self.files.documents.get(&path_of(uri));
        Ok(document.ok_or_else(|| not_open(uri))?.text.decoded())
    }

    pub fn analysis(&self, path: &str) -> Answer<&Analysis> {
        let analysis = self.studies.get(path).and_then(|it| it.analysis.as_ref());
        analysis.ok_or_else(Refusal::fault)
    }

    pub fn analysis_mut(&mut self, path: &str) -> Answer<&mut Analysis> {
        let analysis = self
            .studies
            .get_mut(path)
            .and_then(|it| it.analysis.as_mut());
        analysis.ok_or_else(Refusal::fault)
    }

    pub fn locator(&self) -> Locator<'_> {
        Locator {
            server: self,
            files: BTreeMap::new(),
        }
    }
}

fn not_open(uri: &Uri) -> Refusal {
    Refusal(ErrorCode::InvalidParams, format!("{uri} is not open"))
}

/// Puts places in the protocol's terms, reading each file once.
pub struct Locator<'a> {
    server: &'a Server,
    files: BTreeMap<String, (Uri, Text)>,
}

impl Locator<'_> {
    pub fn locate(&mut self, place: &Place) -> Location {
        let server = self.server;
        let read = || match server.files.document(&place.path) {
            Some(document) => (document.uri.clone(), document.text.decoded()),
            None => {
                let bytes = server.files.read(&place.path).ok().flatten();
                let content = decode(&bytes.unwrap_or_default()).unwrap_or_else(|it| it.text);
                (
                    uri_of(&place.path),
                    Text::new(content, server.client.encoding),
                )
            }
        };
        let (uri, text) = self
            .files
            .entry(place.path.to_string())
            .or_insert_with(read);
        Location::new(uri.clone(), text.range(place.start, place.end))
    }
}
