//! Writing files so that a failure leaves the old contents, and so that no input is overwritten.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};
use std::sync::RwLock;

use schwa_compiler::command::folder_of;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// Held for reading while a temporary file exists.
static REPLACING: RwLock<()> = RwLock::new(());

/// Replaces the file at `path` in one step, and keeps its mode. A device or a pipe is written in
/// place.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    replace(path, old, |file| file.write_all(bytes))
}

/// The same for a file that cannot be made again: the new bytes reach the disk first.
pub fn rewrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path)?;
    if !old.is_file() {
        return Err(io::Error::other("it is not a plain file"));
    }
    if old.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    // A rename asks only whether the folder may be written.
    File::options().write(true).open(path)?;
    replace(path, Some(old), |file| {
        file.write_all(bytes)?;
        file.sync_all()
    })
}

fn replace(
    path: &Path,
    old: Option<Metadata>,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    // Renaming onto a symbolic link would replace the link and not its target.
    let path = follow_links(path);
    let _replacing = REPLACING.read();
    let mode = if old.is_some() { 0o600 } else { 0o666 };
    let mut file = tempfile::Builder::new()
        .permissions(Permissions::from_mode(mode))
        .tempfile_in(folder_of(&path))?;
    fill(file.as_file_mut())?;
    if let Some(old) = old {
        // Not every user may give a file away, and not every file system has modes.
        _ = fchown(&file, None, Some(old.gid()));
        _ = fchown(&file, Some(old.uid()), None);
        _ = file.as_file().set_permissions(old.permissions());
    }
    file.persist(&path)?;
    Ok(())
}

/// Waits until no temporary file exists, and lets no other be made. For a process about to end.
pub fn stop_replacing() {
    std::mem::forget(REPLACING.write());
}

/// Where `path` leads if it is a symbolic link. The target need not exist.
pub fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else {
            break;
        };
        path.pop();
        path.push(target);
    }
    path
}

/// The files that have been read. They are known by device and inode, since a file has many names.
#[derive(Default)]
pub struct Inputs(RefCell<HashMap<(u64, u64), PathBuf>>);

impl Inputs {
    pub fn add(&self, path: &Path, file: &Metadata) {
        if file.is_file() {
            let identity = (file.dev(), file.ino());
            self.0.borrow_mut().insert(identity, path.to_owned());
        }
    }

    /// The name by which `file` was read, if it was.
    pub fn name_of(&self, file: &Metadata) -> Option<PathBuf> {
        self.0.borrow().get(&(file.dev(), file.ino())).cloned()
    }
}

/// An I/O error in words, without the error number.
pub fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error")
        .next()
        .unwrap_or(&text)
        .to_lowercase()
}
