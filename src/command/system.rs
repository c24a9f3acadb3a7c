//! The native command's own streams and files.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use schwa_compiler::command::System;

use super::shell::Native;
use crate::files::{describe, follow_links, rewrite, write_atomically};
use crate::host::{Patient, Watch, read_bounded, unbuffered};
use crate::report;

impl System for Native {
    fn say(&self, text: &str) {
        report::say(text);
    }

    fn wants_colour(&self) -> bool {
        report::wants_colour()
    }

    fn write_output(&self, bytes: &[u8]) -> Result<(), String> {
        let write = |output| Patient(output, &Watch::default()).write_all(bytes);
        let written = unbuffered(io::stdout()).and_then(write);
        in_words(forgiving(ErrorKind::BrokenPipe, written))
    }

    fn variable(&self, name: &str) -> Option<OsString> {
        std::env::var_os(name)
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        let file = if path == Path::new("-") {
            unbuffered(io::stdin())
        } else {
            File::open(path)
        };
        in_words(file.and_then(|file| {
            self.inputs.add(path, &file.metadata()?);
            read_bounded(Patient(file, &Watch::default()))
        }))
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), String> {
        in_words(write_atomically(path, bytes))
    }

    fn rewrite(&self, path: &Path, bytes: &[u8]) -> Result<(), String> {
        in_words(rewrite(path, bytes))
    }

    fn remove_if_present(&self, path: &Path) -> Result<(), String> {
        in_words(forgiving(ErrorKind::NotFound, fs::remove_file(path)))
    }

    fn make_folder(&self, path: &Path) -> Result<(), String> {
        in_words(fs::create_dir_all(path))
    }

    fn is_folder(&self, path: &Path) -> bool {
        path.is_dir()
    }

    fn list(&self, folder: &Path) -> Result<Vec<OsString>, String> {
        let entries = in_words(fs::read_dir(folder))?;
        in_words(entries.map(|entry| Ok(entry?.file_name())).collect())
    }

    fn follow_links(&self, path: &Path) -> PathBuf {
        follow_links(path)
    }

    fn source_at(&self, path: Option<&Path>) -> Option<PathBuf> {
        let file = match path {
            Some(path) => fs::metadata(path),
            None => unbuffered(io::stdout()).and_then(|file| file.metadata()),
        };
        self.inputs.name_of(&file.ok()?)
    }
}

fn in_words<T>(result: io::Result<T>) -> Result<T, String> {
    result.map_err(|error| describe(&error))
}

fn forgiving(kind: ErrorKind, result: io::Result<()>) -> io::Result<()> {
    match result {
        Err(error) if error.kind() == kind => Ok(()),
        result => result,
    }
}
