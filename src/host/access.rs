//! Which files a program may touch, when it runs and while it is compiled.

use std::fs::{self, File};
use std::io;
use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use cap_primitives::fs::{self as confined, FileTypeExt as _, OpenOptionsExt as _};

use super::watch::{PATIENCE, Watch, cancel_if};

/// How long a thread that waits on a FIFO has to notice that the other end is open.
const FOR_RELEASE: Duration = Duration::from_secs(1);

#[derive(Clone)]
pub enum Access {
    /// Whatever the user may.
    Everything,
    Only(Vec<Folder>),
}

/// A folder that is open to a sandboxed program. Neither `..` nor a link leads out of it.
#[derive(Clone)]
pub struct Folder {
    /// The absolute path as the user gave it, and with its links resolved.
    names: [PathBuf; 2],
    handle: Arc<File>,
}

#[derive(Clone, Copy, Default)]
pub struct OpenMode {
    /// A file that is not written is read in any case.
    pub read: bool,
    pub write: bool,
    pub append: bool,
    pub create: bool,
    pub exclusive: bool,
    pub truncate: bool,
}

impl Folder {
    pub fn open(path: &Path) -> io::Result<Folder> {
        let handle = confined::open_ambient_dir(path, cap_primitives::ambient_authority())?;
        Ok(Folder {
            names: [normalize(path)?, fs::canonicalize(path)?],
            handle: Arc::new(handle),
        })
    }
}

/// The standard library and `cap-primitives` each have their own type with these methods.
macro_rules! open_options {
    ($options:ty, $mode:expr, $flags:expr) => {
        <$options>::new()
            .read($mode.read || !$mode.write)
            .write($mode.write)
            .append($mode.append)
            .create($mode.create)
            .create_new($mode.exclusive)
            .truncate($mode.truncate)
            .custom_flags($flags)
    };
}

impl Access {
    pub fn open(&self, path: &Path, mode: OpenMode, watch: &Watch) -> io::Result<File> {
        if watch.is_armed() && self.is_fifo(path).unwrap_or(false) {
            self.open_fifo(path, mode, watch)
        } else {
            self.open_with(path, mode, 0)
        }
    }

    /// Opening a FIFO waits for its other end, and cannot be polled. So another thread does it.
    fn open_fifo(&self, path: &Path, mode: OpenMode, watch: &Watch) -> io::Result<File> {
        let (sender, opened) = mpsc::channel();
        let access = self.clone();
        let fifo = path.to_owned();
        std::thread::Builder::new().spawn(move || sender.send(access.open_with(&fifo, mode, 0)))?;
        loop {
            if let Ok(result) = opened.recv_timeout(PATIENCE) {
                return result;
            }
            if let Err(cancelled) = cancel_if(watch.wants_stop()) {
                // Left waiting, the thread would take a partner that is meant for a later open.
                let opposite = OpenMode {
                    write: !mode.write,
                    ..OpenMode::default()
                };
                let _partner = self.open_with(path, opposite, libc::O_NONBLOCK);
                _ = opened.recv_timeout(FOR_RELEASE);
                return Err(cancelled);
            }
        }
    }

    fn open_with(&self, path: &Path, mode: OpenMode, flags: i32) -> io::Result<File> {
        match self.confine(path)? {
            None => open_options!(fs::OpenOptions, mode, flags).open(path),
            Some((folder, rest)) => confined::open(
                folder,
                &rest,
                open_options!(confined::OpenOptions, mode, flags),
            ),
        }
    }

    fn is_fifo(&self, path: &Path) -> io::Result<bool> {
        Ok(match self.confine(path)? {
            None => fs::metadata(path)?.file_type().is_fifo(),
            Some((folder, rest)) => confined::stat(folder, &rest, confined::FollowSymlinks::Yes)?
                .file_type()
                .is_fifo(),
        })
    }

    /// Whether the path is a folder, and its size.
    pub fn stat(&self, path: &Path) -> io::Result<(bool, u64)> {
        match self.confine(path)? {
            None => fs::metadata(path).map(|found| (found.is_dir(), found.len())),
            Some((folder, rest)) => confined::stat(folder, &rest, confined::FollowSymlinks::Yes)
                .map(|found| (found.is_dir(), found.len())),
        }
    }

    pub fn remove(&self, path: &Path) -> io::Result<()> {
        match self.confine(path)? {
            None => fs::remove_file(path),
            Some((folder, rest)) => confined::remove_file(folder, &rest),
        }
    }

    /// This access, and these folders too.
    pub fn with(&self, more: impl IntoIterator<Item = Folder>) -> Access {
        match self {
            Access::Everything => Access::Everything,
            Access::Only(folders) => Access::Only(folders.iter().cloned().chain(more).collect()),
        }
    }

    /// The outermost open folder that holds `path`, and the way from there.
    pub(super) fn confine(&self, path: &Path) -> io::Result<Option<(&File, PathBuf)>> {
        let Access::Only(folders) = self else {
            return Ok(None);
        };
        let path = normalize(path)?;
        let ways = folders.iter().flat_map(|folder| {
            folder
                .names
                .iter()
                .filter_map(|name| Some((&*folder.handle, path.strip_prefix(name).ok()?)))
        });
        match ways.max_by_key(|(_, rest)| rest.components().count()) {
            Some((folder, rest)) => Ok(Some((folder, Path::new(".").join(rest)))),
            None => Err(io::Error::new(
                io::ErrorKind::PermissionDenied,
                "it is outside the sandbox's folders",
            )),
        }
    }
}

/// An absolute path without `.` or `..`, found from the text alone.
fn normalize(path: &Path) -> io::Result<PathBuf> {
    let mut normal = PathBuf::new();
    for component in std::path::absolute(path)?.components() {
        match component {
            Component::ParentDir => drop(normal.pop()),
            other => normal.push(other),
        }
    }
    Ok(normal)
}
