//! The WASI preview 1 calls that Schwa's runtime makes, as plain blocking system calls.
//!
//! `wasmtime-wasi` cannot give a script ordinary file access: it refuses absolute symbolic links
//! and reads by position, which fails on `/dev/stdin` and on pipes. It also starts threads. The
//! hard part, confinement to a folder, is left to `cap-primitives`; see `access`.

use std::cell::Cell;
use std::ffi::OsStr;
use std::io::{self, ErrorKind};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant, SystemTime};

use schwa_runtime::protocol::{errno, file_type, open_flag};
use wasmtime::{Caller, Func, Store};

use super::access::{Access, OpenMode};
use super::folders::write_entries;
use super::machine::{State, Stop};
use super::rescue::{Files, Rescue, lock};
use super::stream::Stream;
use super::watch::{PATIENCE, Watch, cancel_if};
use crate::cache::Cache;
use crate::files::Inputs;

/// Everything outside itself that a program can see.
pub struct World {
    /// Indexed by file descriptor.
    pub streams: Vec<Stream>,
    pub arguments: Vec<String>,
    /// Each is `NAME=value`.
    pub variables: Vec<String>,
    pub access: Access,
    pub watch: Arc<Watch>,
    pub rescue: Arc<Rescue>,
    /// The files among `streams`, for the rescue.
    pub files: Files,
    /// Where to note the files that it reads.
    pub inputs: Option<Rc<Inputs>>,
    /// Set by any call that the program makes of it.
    pub was_consulted: Rc<Cell<bool>>,
    /// For the code that it adds to itself.
    pub cache: Option<Rc<Cache>>,
    /// The last thing written to standard output or error did not end its line.
    pub in_mid_line: bool,
    start: Instant,
}

#[derive(Clone, Copy)]
struct Errno(u32);

const RIGHT_TO_READ: u64 = 1 << 1;
const RIGHT_TO_SEEK_AND_TELL: u64 = 1 << 2 | 1 << 5;
const RIGHT_TO_WRITE: u64 = 1 << 6;

impl From<io::Error> for Errno {
    fn from(error: io::Error) -> Errno {
        match (error.kind(), error.raw_os_error()) {
            (ErrorKind::PermissionDenied, None) => Errno(errno::NOTCAPABLE),
            (ErrorKind::PermissionDenied, _) => Errno(errno::ACCES),
            (_, Some(libc::EBADF)) => Errno(errno::BADF),
            (_, Some(libc::ECANCELED)) => Errno(errno::CANCELED),
            (ErrorKind::QuotaExceeded, _) => Errno(errno::DQUOT),
            (ErrorKind::AlreadyExists, _) => Errno(errno::EXIST),
            (ErrorKind::FileTooLarge, _) => Errno(errno::FBIG),
            (ErrorKind::InvalidInput, _) => Errno(errno::INVAL),
            (ErrorKind::IsADirectory, _) => Errno(errno::ISDIR),
            (_, Some(libc::ELOOP)) => Errno(errno::LOOP),
            (_, Some(libc::EMFILE | libc::ENFILE)) => Errno(errno::MFILE),
            (ErrorKind::InvalidFilename, _) => Errno(errno::NAMETOOLONG),
            (ErrorKind::NotFound, _) => Errno(errno::NOENT),
            (ErrorKind::StorageFull, _) => Errno(errno::NOSPC),
            (ErrorKind::NotADirectory, _) => Errno(errno::NOTDIR),
            (ErrorKind::DirectoryNotEmpty, _) => Errno(errno::NOTEMPTY),
            (ErrorKind::CrossesDevices, _) => Errno(errno::XDEV),
            (ErrorKind::BrokenPipe, _) => Errno(errno::PIPE),
            (ErrorKind::ReadOnlyFilesystem, _) => Errno(errno::ROFS),
            _ => Errno(errno::IO),
        }
    }
}

type Outcome<T = ()> = Result<T, Errno>;

/// Linear memory, with every access checked.
struct Memory<'a>(&'a mut [u8]);

impl Memory<'_> {
    fn bytes(&mut self, address: u32, length: u32) -> Outcome<&mut [u8]> {
        self.0
            .get_mut(address as usize..address as usize + length as usize)
            .ok_or(Errno(errno::FAULT))
    }

    fn get<const N: usize>(&mut self, address: u32) -> Outcome<[u8; N]> {
        self.bytes(address, N as u32)?
            .try_into()
            .map_err(|_| Errno(errno::FAULT))
    }

    fn put(&mut self, address: u32, bytes: &[u8]) -> Outcome {
        self.bytes(address, bytes.len() as u32)?
            .copy_from_slice(bytes);
        Ok(())
    }

    fn put_size(&mut self, address: u32, size: usize) -> Outcome {
        self.put(address, &(size as u32).to_le_bytes())
    }

    /// The first buffer in a list that is not empty: WASI allows short reads and writes.
    fn first_buffer(&mut self, list: u32, count: u32) -> Outcome<&mut [u8]> {
        for index in 0..count {
            let entry = u64::from_le_bytes(self.get(list.saturating_add(index.saturating_mul(8)))?);
            if entry >> 32 != 0 {
                return self.bytes(entry as u32, (entry >> 32) as u32);
            }
        }
        Ok(&mut [])
    }

    fn put_text_sizes(&mut self, texts: &[String], count: u32, size: u32) -> Outcome {
        self.put_size(count, texts.len())?;
        self.put_size(size, texts.iter().map(|text| text.len() + 1).sum())
    }

    fn put_texts(&mut self, texts: &[String], mut pointer: u32, mut buffer: u32) -> Outcome {
        for text in texts {
            self.put(pointer, &buffer.to_le_bytes())?;
            self.put(buffer, format!("{text}\0").as_bytes())?;
            pointer = pointer.saturating_add(4);
            buffer = buffer.saturating_add(text.len() as u32 + 1);
        }
        Ok(())
    }
}

impl World {
    pub fn new(standard: [Stream; 3], access: Access, watch: Arc<Watch>) -> World {
        let files = standard.each_ref().map(|stream| match stream {
            Stream::File(file) => Arc::downgrade(file),
            _ => Weak::new(),
        });
        let streams = standard
            .into_iter()
            .chain([Stream::Folder("/"), Stream::Folder(".")])
            .collect();
        World {
            streams,
            arguments: Vec::new(),
            variables: Vec::new(),
            access,
            watch,
            rescue: Arc::default(),
            files: Files::new(files.to_vec().into()),
            inputs: None,
            was_consulted: Rc::default(),
            cache: None,
            in_mid_line: false,
            start: Instant::now(),
        }
    }

    /// Lets the program see this process's environment variables.
    pub fn inherit_variables(&mut self) {
        // Relative paths are resolved against PWD, which a parent that is no shell leaves stale.
        let here = std::env::current_dir()
            .ok()
            .filter(|here| here.to_str().is_some());
        let variables = std::env::vars_os().filter(|(name, _)| name != "PWD");
        self.variables = variables
            .chain(here.map(|here| ("PWD".into(), here.into())))
            .map(|(name, value)| format!("{}={}", name.display(), value.display()))
            .collect();
    }

    fn stream(&mut self, fd: u32) -> Outcome<&mut Stream> {
        self.streams
            .get_mut(fd as usize)
            .filter(|stream| !matches!(stream, Stream::Closed))
            .ok_or(Errno(errno::BADF))
    }

    fn folder(&mut self, fd: u32) -> Outcome<&'static str> {
        if let Stream::Folder(name) = self.stream(fd)? {
            Ok(name)
        } else {
            Err(Errno(errno::BADF))
        }
    }

    fn path(&mut self, fd: u32, relative: &[u8]) -> Outcome<PathBuf> {
        Ok(Path::new(self.folder(fd)?).join(OsStr::from_bytes(relative)))
    }

    fn read(&mut self, fd: u32, buffer: &mut [u8]) -> Outcome<usize> {
        let watch = self.watch.clone();
        Ok(self.stream(fd)?.read(buffer, &watch)?)
    }

    /// Writes all the bytes, since the program's buffer no longer has them for a rescue.
    fn write(&mut self, fd: u32, bytes: &[u8]) -> Outcome<usize> {
        let watch = self.watch.clone();
        let rescue = self.rescue.clone();
        let _writing = rescue.writing();
        if fd == 2 && bytes.starts_with(b"error: ") && self.is_line_open_on_terminal() {
            self.stream(fd)?.write_all(b"\n", &watch)?;
        }
        self.stream(fd)?.write_all(bytes, &watch)?;
        let is_output_or_errors = matches!(fd, 1 | 2);
        if is_output_or_errors && let Some(&last) = bytes.last() {
            self.in_mid_line = last != b'\n';
        }
        Ok(bytes.len())
    }

    /// Whether a report would run on after the program's output.
    fn is_line_open_on_terminal(&self) -> bool {
        let is_terminal = |fd: usize| self.streams.get(fd).is_some_and(Stream::is_terminal);
        self.in_mid_line && is_terminal(1) && is_terminal(2)
    }

    fn open(&mut self, path: &Path, flags: u32, rights: u64, fd_flags: u32) -> Outcome<usize> {
        if flags & open_flag::DIRECTORY != 0 {
            let names = self.access.list(path)?;
            return Ok(self.add_stream(Stream::Listing(names)));
        }
        let mode = OpenMode {
            read: rights & RIGHT_TO_READ != 0,
            write: rights & RIGHT_TO_WRITE != 0,
            append: fd_flags & 1 != 0,
            create: flags & 1 != 0,
            exclusive: flags & 4 != 0,
            truncate: flags & 8 != 0,
        };
        let file = Arc::new(self.access.open(path, mode, &self.watch)?);
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(io::Error::from(ErrorKind::IsADirectory).into());
        }
        if let Some(inputs) = self.inputs.as_ref().filter(|_| !mode.write) {
            inputs.add(path, &metadata);
        }
        let watched = Arc::downgrade(&file);
        let fd = self.add_stream(Stream::File(file));
        let mut files = lock(&self.files);
        files.resize(self.streams.len(), Weak::new());
        files[fd] = watched;
        Ok(fd)
    }

    /// Gives it the lowest descriptor that is free.
    fn add_stream(&mut self, stream: Stream) -> usize {
        let free = self
            .streams
            .iter()
            .skip(3)
            .position(|stream| matches!(stream, Stream::Closed));
        let fd = free.map_or(self.streams.len(), |index| index + 3);
        self.streams
            .resize_with(self.streams.len().max(fd + 1), || Stream::Closed);
        self.streams[fd] = stream;
        fd
    }

    fn status(&mut self, fd: u32) -> Outcome<[u8; 24]> {
        let (kind, rights) = match self.stream(fd)? {
            Stream::Folder(_) | Stream::Listing(_) => (file_type::DIRECTORY, u64::MAX),
            Stream::File(file) if file.metadata()?.is_file() => (file_type::REGULAR_FILE, u64::MAX),
            stream if stream.is_terminal() => {
                (file_type::CHARACTER_DEVICE, !RIGHT_TO_SEEK_AND_TELL)
            }
            _ => (0, u64::MAX),
        };
        let mut status = [0; 24];
        status[0] = kind;
        status[8..16].copy_from_slice(&rights.to_le_bytes());
        status[16..].copy_from_slice(&rights.to_le_bytes());
        Ok(status)
    }

    fn now(&self, clock: u32) -> Duration {
        match clock {
            0 => SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default(),
            _ => self.start.elapsed(),
        }
    }

    /// Waits until one of the subscriptions is ready, and gives an event for each that is.
    fn poll(&mut self, subscriptions: &[[u8; 48]]) -> Outcome<Vec<[u8; 32]>> {
        const CLOCK: u8 = 0;
        const READABLE: u8 = 1;
        let start = Instant::now();
        loop {
            let mut events = Vec::new();
            let mut pause = PATIENCE;
            for subscription in subscriptions {
                let subject = u32::from_le_bytes(subscription.as_chunks().0[4]);
                let ready = match subscription[8] {
                    CLOCK => {
                        let time = u64::from_le_bytes(subscription.as_chunks().0[3]);
                        let now = if subscription[40] & 1 == 0 {
                            start.elapsed()
                        } else {
                            self.now(subject)
                        };
                        let left = Duration::from_nanos(time).saturating_sub(now);
                        pause = pause.min(left);
                        left.is_zero()
                    }
                    READABLE => self.stream(subject)?.is_readable(),
                    _ => true,
                };
                if ready {
                    let mut event = [0; 32];
                    event[..8].copy_from_slice(&subscription[..8]);
                    event[10] = subscription[8];
                    events.push(event);
                }
            }
            if !events.is_empty() {
                return Ok(events);
            }
            cancel_if(self.watch.wants_stop())?;
            std::thread::sleep(pause);
        }
    }
}

/// The WASI function `name`, if Schwa's runtime has a use for it.
pub fn function(store: &mut Store<State>, name: &str) -> Option<Func> {
    macro_rules! call {
        (|$world:pat_param, $memory:pat_param $(, $parameter:ident: $type:ty)*| $body:expr) => {
            Func::wrap(store, |mut caller: Caller<'_, State> $(, $parameter: $type)*| -> wasmtime::Result<u32> {
                let Some(memory) = caller.data().memory else { return Ok(Errno(errno::FAULT).0) };
                let (bytes, state) = memory.data_and_store_mut(&mut caller);
                state.world.was_consulted.set(true);
                let body = |$world: &mut World, $memory: &mut Memory| -> Outcome { $body };
                let outcome = body(&mut state.world, &mut Memory(bytes));
                state.world.rescue.hold_if_begun();
                match outcome {
                    Ok(()) => Ok(0),
                    Err(Errno(code)) if code == Errno(errno::CANCELED).0 && state.world.watch.is_overdue() => Err(Stop::BrokenOff.into()),
                    Err(Errno(code)) => Ok(code),
                }
            })
        };
    }
    Some(match name {
        "args_sizes_get" => call!(|world, memory, count: u32, size: u32| {
            memory.put_text_sizes(&world.arguments, count, size)
        }),
        "args_get" => {
            call!(|world, memory, list: u32, buffer: u32| memory.put_texts(
                &world.arguments,
                list,
                buffer
            ))
        }
        "environ_sizes_get" => call!(|world, memory, count: u32, size: u32| {
            memory.put_text_sizes(&world.variables, count, size)
        }),
        "environ_get" => call!(|world, memory, list: u32, buffer: u32| {
            memory.put_texts(&world.variables, list, buffer)
        }),
        "clock_time_get" => call!(|world, memory, clock: u32, _precision: u64, result: u32| {
            memory.put(result, &(world.now(clock).as_nanos() as u64).to_le_bytes())
        }),
        "random_get" => call!(|_, memory, buffer: u32, length: u32| {
            Ok(io::Read::read_exact(
                &mut std::fs::File::open("/dev/urandom")?,
                memory.bytes(buffer, length)?,
            )?)
        }),
        "fd_read" => call!(
            |world, memory, fd: u32, list: u32, count: u32, result: u32| {
                let size = world.read(fd, memory.first_buffer(list, count)?)?;
                memory.put_size(result, size)
            }
        ),
        "fd_write" => call!(
            |world, memory, fd: u32, list: u32, count: u32, result: u32| {
                let size = world.write(fd, memory.first_buffer(list, count)?)?;
                memory.put_size(result, size)
            }
        ),
        "fd_close" => {
            call!(|world, _, fd: u32| world.stream(fd).map(|stream| *stream = Stream::Closed))
        }
        "fd_fdstat_get" => {
            call!(|world, memory, fd: u32, result: u32| memory.put(result, &world.status(fd)?))
        }
        "fd_prestat_get" => call!(|world, memory, fd: u32, result: u32| {
            memory.put(
                result,
                &((world.folder(fd)?.len() as u64) << 32).to_le_bytes(),
            )
        }),
        "fd_seek" => call!(
            |world, memory, fd: u32, offset: i64, whence: u32, result: u32| {
                let target = match whence {
                    0 => io::SeekFrom::Start(offset as u64),
                    1 => io::SeekFrom::Current(offset),
                    _ => io::SeekFrom::End(offset),
                };
                memory.put(result, &world.stream(fd)?.seek(target)?.to_le_bytes())
            }
        ),
        "fd_prestat_dir_name" => call!(|world, memory, fd: u32, result: u32, length: u32| {
            let name = world.folder(fd)?.as_bytes();
            if name.len() > length as usize {
                Err(Errno(errno::INVAL))
            } else {
                memory.put(result, name)
            }
        }),
        "path_open" => call!(|world,
                              memory,
                              fd: u32,
                              _lookup: u32,
                              path: u32,
                              length: u32,
                              flags: u32,
                              rights: u64,
                              _inherited: u64,
                              fd_flags: u32,
                              result: u32| {
            let path = world.path(fd, memory.bytes(path, length)?)?;
            memory.put_size(result, world.open(&path, flags, rights, fd_flags)?)
        }),
        "path_filestat_get" => {
            call!(
                |world, memory, fd: u32, lookup: u32, path: u32, length: u32, result: u32| {
                    let path = world.path(fd, memory.bytes(path, length)?)?;
                    let status = world.access.status(&path, lookup & 1 != 0)?;
                    memory.put(result, status.map(u64::to_le_bytes).as_flattened())
                }
            )
        }
        "path_create_directory" => call!(|world, memory, fd: u32, path: u32, length: u32| {
            let path = world.path(fd, memory.bytes(path, length)?)?;
            Ok(world.access.make_folder(&path)?)
        }),
        "path_remove_directory" => call!(|world, memory, fd: u32, path: u32, length: u32| {
            let path = world.path(fd, memory.bytes(path, length)?)?;
            Ok(world.access.remove_folder(&path)?)
        }),
        "path_rename" => call!(|world,
                                memory,
                                from: u32,
                                old: u32,
                                old_size: u32,
                                to: u32,
                                new: u32,
                                size: u32| {
            let old = world.path(from, memory.bytes(old, old_size)?)?;
            let new = world.path(to, memory.bytes(new, size)?)?;
            Ok(world.access.rename(&old, &new)?)
        }),
        "path_readlink" => call!(|world,
                                  memory,
                                  fd: u32,
                                  path: u32,
                                  size: u32,
                                  text: u32,
                                  room: u32,
                                  result: u32| {
            let path = world.path(fd, memory.bytes(path, size)?)?;
            let target = world.access.read_link(&path)?;
            let target = target.as_os_str().as_bytes();
            let target = &target[..target.len().min(room as usize)];
            memory.put(text, target)?;
            memory.put_size(result, target.len())
        }),
        "fd_readdir" => {
            call!(
                |world, memory, fd: u32, buffer: u32, room: u32, cookie: u64, result: u32| {
                    let Stream::Listing(names) = world.stream(fd)? else {
                        return Err(Errno(errno::NOTDIR));
                    };
                    let used = write_entries(names, cookie, memory.bytes(buffer, room)?);
                    memory.put_size(result, used)
                }
            )
        }
        "path_unlink_file" => call!(|world, memory, fd: u32, path: u32, length: u32| {
            let path = world.path(fd, memory.bytes(path, length)?)?;
            Ok(world.access.remove(&path)?)
        }),
        "poll_oneoff" => {
            call!(
                |world, memory, input: u32, output: u32, count: u32, result: u32| {
                    let (subscriptions, _) = memory
                        .bytes(input, count.checked_mul(48).ok_or(Errno(errno::INVAL))?)?
                        .as_chunks();
                    let events = if count == 0 {
                        Err(Errno(errno::INVAL))
                    } else {
                        world.poll(subscriptions)
                    }?;
                    memory.put(output, events.as_flattened())?;
                    memory.put_size(result, events.len())
                }
            )
        }
        "proc_exit" => Func::wrap(store, |status: i32| -> wasmtime::Result<()> {
            Err(Stop::Exited(status).into())
        }),
        _ => return None,
    })
}
