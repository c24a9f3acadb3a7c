//! Listing, making, renaming and inspecting the files that a program may touch.

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt as _;
use std::path::{Path, PathBuf};
use std::{fs, io};

use cap_primitives::fs::{self as confined, FollowSymlinks, MetadataExt as _};
use schwa_runtime::protocol::file_type;

use super::access::Access;

/// The fields of WASI's `filestat`. The standard library and `cap-primitives` each have their own
/// type with these methods.
macro_rules! status {
    ($found:expr) => {{
        let found = $found;
        [
            found.dev(),
            found.ino(),
            kind(found.mode()).into(),
            found.nlink(),
            found.size(),
            nanoseconds(found.atime(), found.atime_nsec()),
            nanoseconds(found.mtime(), found.mtime_nsec()),
            nanoseconds(found.ctime(), found.ctime_nsec()),
        ]
    }};
}

/// WASI has no name for a FIFO.
fn kind(mode: u32) -> u8 {
    match mode as libc::mode_t & libc::S_IFMT {
        libc::S_IFBLK => file_type::BLOCK_DEVICE,
        libc::S_IFCHR => file_type::CHARACTER_DEVICE,
        libc::S_IFDIR => file_type::DIRECTORY,
        libc::S_IFREG => file_type::REGULAR_FILE,
        libc::S_IFSOCK => file_type::SOCKET,
        libc::S_IFLNK => file_type::SYMBOLIC_LINK,
        _ => 0,
    }
}

fn nanoseconds(seconds: i64, fraction: i64) -> u64 {
    let whole = u64::try_from(seconds).unwrap_or(0);
    whole
        .saturating_mul(1_000_000_000)
        .saturating_add(fraction as u64)
}

impl Access {
    pub fn status(&self, path: &Path, follows_links: bool) -> io::Result<[u64; 8]> {
        Ok(match (self.confine(path)?, follows_links) {
            (None, true) => status!(fs::metadata(path)?),
            (None, false) => status!(fs::symlink_metadata(path)?),
            (Some((folder, rest)), _) => {
                let follow = FollowSymlinks::follow(follows_links);
                status!(confined::stat(folder, &rest, follow)?)
            }
        })
    }

    pub fn list(&self, path: &Path) -> io::Result<Vec<OsString>> {
        match self.confine(path)? {
            None => fs::read_dir(path)?
                .map(|entry| Ok(entry?.file_name()))
                .collect(),
            Some((folder, rest)) => confined::read_dir(folder, &rest)?
                .map(|entry| Ok(entry?.file_name()))
                .collect(),
        }
    }

    pub fn make_folder(&self, path: &Path) -> io::Result<()> {
        match self.confine(path)? {
            None => fs::create_dir(path),
            Some((folder, rest)) => {
                confined::create_dir(folder, &rest, &confined::DirOptions::new())
            }
        }
    }

    pub fn remove_folder(&self, path: &Path) -> io::Result<()> {
        match self.confine(path)? {
            None => fs::remove_dir(path),
            Some((folder, rest)) => confined::remove_dir(folder, &rest),
        }
    }

    pub fn rename(&self, old: &Path, new: &Path) -> io::Result<()> {
        match self.confine(old)?.zip(self.confine(new)?) {
            None => fs::rename(old, new),
            Some(((from, old), (to, new))) => confined::rename(from, &old, to, &new),
        }
    }

    pub fn read_link(&self, path: &Path) -> io::Result<PathBuf> {
        match self.confine(path)? {
            None => fs::read_link(path),
            Some((folder, rest)) => confined::read_link(folder, &rest),
        }
    }
}

/// Fills the buffer with WASI's entries for the names from index `cookie` on, and gives their size.
pub fn write_entries(names: &[OsString], cookie: u64, buffer: &mut [u8]) -> usize {
    let numbered = names.iter().zip(1u64..).skip(cookie as usize);
    let bytes = numbered.flat_map(|(name, next)| {
        let header = [next, 0, name.len() as u64].map(u64::to_le_bytes);
        [header.as_flattened(), name.as_bytes()].concat()
    });
    let mut used = 0;
    for (place, byte) in buffer.iter_mut().zip(bytes) {
        *place = byte;
        used += 1;
    }
    used
}
