//! A cache of machine code, so that a program that has run before starts at once.
//!
//! An entry is loaded as native code, so the folder must be the user's alone, and an entry counts
//! only if its checksum, which covers its key, is right. Any trouble just means a miss.
//!
//! An entry is the checksum and then fields, each behind its length: the code, the warnings, and a
//! path and a fingerprint for each further file that the compiler looked for.

use std::fs::{self, DirBuilder};
use std::hash::{Hash, Hasher};
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::PathBuf;

use wasmtime::{Engine, Module};

use crate::files::write_atomically;

const FORMAT: &str = "schwa cache 1";
const MAX_ENTRIES: usize = 1000;
const MAX_BYTES: u64 = 256 << 20;

pub struct Cache {
    folder: PathBuf,
    engine: Engine,
    /// Has taken in this executable's identity and the engine's settings.
    base: KeyHasher,
}

#[derive(Clone, Copy)]
pub struct Key(blake3::Hash);

/// A file that the compiler looked for, and what it found.
#[derive(Clone, PartialEq)]
pub struct Dependency {
    pub path: String,
    fingerprint: [u8; 32],
}

pub struct Entry {
    pub module: Module,
    pub warnings: String,
}

impl Dependency {
    pub fn new(path: &str, contents: &Result<Option<Vec<u8>>, String>) -> Dependency {
        let fingerprint = match contents {
            Ok(Some(bytes)) => blake3::hash(bytes).into(),
            Ok(None) => [0; 32],
            Err(_) => [1; 32],
        };
        Dependency {
            path: path.to_owned(),
            fingerprint,
        }
    }
}

#[derive(Clone, Default)]
struct KeyHasher(blake3::Hasher);

impl Hasher for KeyHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn finish(&self) -> u64 {
        self.0
            .finalize()
            .as_bytes()
            .first_chunk()
            .map_or(0, |bytes| u64::from_le_bytes(*bytes))
    }
}

/// Schwa's folder under the XDG base folder `variable`, made if need be. `None` unless it is the
/// user's alone.
pub fn private_folder(variable: &str, under_home: &str) -> Option<PathBuf> {
    let absolute = |name| {
        std::env::var_os(name)
            .map(PathBuf::from)
            .filter(|path| path.is_absolute())
    };
    let folder = absolute(variable)
        .or_else(|| Some(absolute("HOME")?.join(under_home)))?
        .join("schwa");
    DirBuilder::new()
        .recursive(true)
        .mode(0o700)
        .create(&folder)
        .ok()?;
    let metadata = fs::metadata(&folder).ok()?;
    // SAFETY: `geteuid` takes nothing and cannot fail.
    let user = unsafe { libc::geteuid() };
    (metadata.uid() == user && metadata.mode() & 0o077 == 0).then_some(folder)
}

/// Turns WebAssembly into machine code, or finds that in the cache.
pub fn load(cache: Option<&Cache>, engine: &Engine, wasm: &[u8]) -> wasmtime::Result<Module> {
    let Some(cache) = cache else {
        return Module::from_binary(engine, wasm);
    };
    let key = cache.key(("module", wasm));
    if let Some(entry) = cache.get(key, |path| Dependency::new(path, &Ok(None))) {
        return Ok(entry.module);
    }
    let entry = Entry {
        module: Module::from_binary(engine, wasm)?,
        warnings: String::new(),
    };
    cache.put(key, &entry, &[]);
    Ok(entry.module)
}

impl Cache {
    pub fn open(engine: &Engine) -> Option<Cache> {
        let folder = private_folder("XDG_CACHE_HOME", ".cache")?;
        // On Linux this is the running file even after an upgrade has replaced it.
        let program = fs::metadata("/proc/self/exe")
            .or_else(|_| fs::metadata(std::env::current_exe()?))
            .ok()?;
        let mut base = KeyHasher::default();
        (FORMAT, env!("CARGO_PKG_VERSION")).hash(&mut base);
        (program.ino(), program.len()).hash(&mut base);
        (program.ctime(), program.ctime_nsec()).hash(&mut base);
        engine.precompile_compatibility_hash().hash(&mut base);
        Some(Cache {
            folder,
            engine: engine.clone(),
            base,
        })
    }

    pub fn key(&self, inputs: impl Hash) -> Key {
        let mut hasher = self.base.clone();
        inputs.hash(&mut hasher);
        Key(hasher.0.finalize())
    }

    /// The entry for `key`, provided that `look` still finds each of its files as it was.
    pub fn get(&self, key: Key, look: impl Fn(&str) -> Dependency) -> Option<Entry> {
        let bytes = fs::read(self.path(key)).ok()?;
        let (checksum, mut rest) = bytes.split_first_chunk::<32>()?;
        if blake3::keyed_hash(key.0.as_bytes(), rest) != *checksum {
            return None;
        }
        let code = take_field(&mut rest)?;
        let warnings = str::from_utf8(take_field(&mut rest)?).ok()?.to_owned();
        while !rest.is_empty() {
            let path = str::from_utf8(take_field(&mut rest)?).ok()?;
            if look(path).fingerprint != take_field(&mut rest)? {
                return None;
            }
        }
        // SAFETY: these bytes are what `put` got from `Module::serialize`: nobody else can write
        // to the folder, and the checksum shows that they are whole.
        let module = unsafe { Module::deserialize(&self.engine, code) }.ok()?;
        Some(Entry { module, warnings })
    }

    pub fn put(&self, key: Key, entry: &Entry, dependencies: &[Dependency]) {
        let Ok(code) = entry.module.serialize() else {
            return;
        };
        let files = dependencies
            .iter()
            .flat_map(|file| [file.path.as_bytes(), &file.fingerprint]);
        let mut bytes = vec![0; 32];
        for field in [&code, entry.warnings.as_bytes()].into_iter().chain(files) {
            bytes.extend((field.len() as u64).to_le_bytes());
            bytes.extend(field);
        }
        let checksum = blake3::keyed_hash(key.0.as_bytes(), &bytes[32..]);
        bytes[..32].copy_from_slice(checksum.as_bytes());
        if write_atomically(&self.path(key), &bytes).is_ok() {
            self.trim();
        }
    }

    fn path(&self, key: Key) -> PathBuf {
        self.folder.join(key.0.to_hex().as_str())
    }

    /// Removes the entries that were used longest ago, until the rest are within the bounds.
    fn trim(&self) {
        let mut entries: Vec<_> = (fs::read_dir(&self.folder).into_iter().flatten().flatten())
            .filter_map(|entry| Some((entry.metadata().ok()?, entry.path())))
            .collect();
        entries.sort_by_key(|(metadata, _)| std::cmp::Reverse(metadata.accessed().ok()));
        let mut total = 0;
        for (index, (metadata, path)) in entries.iter().enumerate() {
            total += metadata.len();
            if index >= MAX_ENTRIES || total > MAX_BYTES {
                fs::remove_file(path).ok();
            }
        }
    }
}

fn take_field<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (length, rest) = bytes.split_first_chunk()?;
    let (field, rest) = rest.split_at_checked(u64::from_le_bytes(*length) as usize)?;
    *bytes = rest;
    Some(field)
}
