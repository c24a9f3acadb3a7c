//! The compiler's view of the world: the editor's buffers over the disk, and a sandbox for macros.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{Duration, SystemTime};

use lsp_types::Uri;
use schwa_compiler::session::{Instance, Platform};

use super::text::Text;
use super::uri::real_path;
use crate::cache::Cache;
use crate::files::describe;
use crate::host::{self, Access, Host, Log, Stack, Stream, Watch};

const TIME_LIMIT: Duration = Duration::from_secs(5);
const EXTENSIONS: [&str; 6] = ["scm", "sld", "sls", "sps", "ss", "sch"];
/// The folders that hold what tools have made or fetched.
const PASSED_OVER: [&str; 2] = ["node_modules", "target"];
/// An editor that is started in a home folder calls all of it the workspace.
pub const MAX_ENTRIES: usize = 100_000;

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub text: Text,
    /// Unlike the version, this never repeats.
    pub revision: u64,
}

/// Changes when a file does.
#[derive(PartialEq)]
pub enum Stamp {
    Open(u64),
    Saved(Option<SystemTime>, u64),
    Missing,
}

pub struct Files {
    /// By real path.
    pub documents: BTreeMap<String, Document>,
    /// Outside these only files with Scheme's extensions are read, whatever a source includes.
    pub trusted_folders: Vec<String>,
    /// What has been looked for since this was last emptied.
    pub inputs: RefCell<Vec<(String, Stamp)>>,
    host: Host,
}

/// A host whose macros have no files, no environment and no streams.
pub fn sandbox(time_limit: Option<Duration>, uses_cache: bool) -> wasmtime::Result<Host> {
    let engine = host::new_engine(Stack::Large, true)?;
    let time_limit = time_limit.unwrap_or(TIME_LIMIT);
    let cache = uses_cache.then(|| Cache::open(&engine));
    Ok(Host {
        stack: Stack::Large,
        cache: cache.flatten().map(Rc::new),
        watch: Watch::new(&engine, Some(time_limit), Duration::ZERO),
        rescue: None,
        access: Access::Only(Vec::new()),
        library_folders: Vec::new(),
        program_folders: Vec::new(),
        macro_streams: || {
            let nowhere = || Stream::Writer(Box::new(io::sink()));
            [Stream::Reader(Box::new(io::empty())), nowhere(), nowhere()]
        },
        log: Log::default(),
        engine,
    })
}

impl Files {
    pub fn new(host: Host) -> Files {
        Files {
            documents: BTreeMap::new(),
            trusted_folders: Vec::new(),
            inputs: RefCell::default(),
            host,
        }
    }

    pub fn document(&self, path: &str) -> Option<&Document> {
        let by_another_way = || self.documents.get(&real_path(path));
        self.documents.get(path).or_else(by_another_way)
    }

    pub fn stamp(&self, path: &str) -> Stamp {
        if let Some(document) = self.document(path) {
            return Stamp::Open(document.revision);
        }
        match fs::metadata(path) {
            Ok(file) => Stamp::Saved(file.modified().ok(), file.len()),
            Err(_) => Stamp::Missing,
        }
    }

    /// Stops the clock that a macro may have started.
    pub fn rest(&self) {
        self.host.watch.end();
        self.inputs.take();
    }

    /// The open documents, and the Scheme files down to `depth` folders below these. `None` if there
    /// is too much to look through.
    pub fn sources(&self, folders: &[&str], depth: usize) -> Option<Vec<String>> {
        let mut sources: BTreeSet<_> = self.documents.keys().cloned().collect();
        let mut waiting: Vec<_> = folders.iter().map(|it| (PathBuf::from(it), 0)).collect();
        let mut count = 0;
        while let Some((folder, level)) = waiting.pop() {
            for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
                count += 1;
                if count > MAX_ENTRIES {
                    return None;
                }
                let name = entry.file_name().to_string_lossy().into_owned();
                if name.starts_with('.') || PASSED_OVER.contains(&&*name) {
                    continue;
                }
                if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    waiting.extend((level < depth).then(|| (entry.path(), level + 1)));
                } else if is_scheme(&entry.path()) {
                    sources.extend(entry.path().to_str().map(str::to_owned));
                }
            }
        }
        Some(sources.into_iter().collect())
    }

    fn read_saved(&self, path: &str) -> io::Result<Vec<u8>> {
        let real = fs::canonicalize(path)?;
        let is_trusted = self.trusted_folders.iter().any(|it| real.starts_with(it));
        if !is_trusted && !is_scheme(&real) {
            return Err(io::Error::other("it is outside the workspace"));
        }
        // Opening a pipe would wait for its other end.
        if !fs::metadata(&real)?.is_file() {
            return Err(io::Error::other("it is not a plain file"));
        }
        host::read_bounded(File::open(real)?)
    }
}

fn is_scheme(path: &Path) -> bool {
    let extension = path.extension().and_then(|it| it.to_str());
    extension.is_some_and(|extension| EXTENSIONS.contains(&extension))
}

impl Platform for Files {
    fn read(&self, path: &str) -> Result<Option<Vec<u8>>, String> {
        let input = (path.to_owned(), self.stamp(path));
        self.inputs.borrow_mut().push(input);
        if let Some(document) = self.document(path) {
            return Ok(Some(document.text.content().into()));
        }
        match self.read_saved(path) {
            Ok(bytes) => Ok(Some(bytes)),
            Err(error) => match error.kind() {
                ErrorKind::NotFound | ErrorKind::NotADirectory => Ok(None),
                _ => Err(describe(&error)),
            },
        }
    }

    /// An analysis makes at most one instance, so the time limit is for all its macros together.
    fn instantiate(&self, wasm: &[u8]) -> Result<Box<dyn Instance>, String> {
        self.host.watch.end();
        let instance = self.host.instantiate(wasm)?;
        self.host.watch.begin();
        Ok(instance)
    }
}
