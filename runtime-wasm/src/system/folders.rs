//! Listing, making, renaming and inspecting files and folders. A failure is an error number, negated.

use alloc::vec;
use alloc::vec::Vec;

use super::files::{FOLLOW_LINKS, open, or_negated, resolve};
use crate::heap::{Str, attempt, cons};
use crate::protocol::{errno, open_flag};
use crate::text::{bytes, utf8};
use crate::value::{FALSE, Fixnum, NULL, Value, fixnum};
use crate::wasi::{self, Errno, check};

const RIGHT_TO_LIST: u64 = 1 << 14;

/// Room for many entries of a folder, and for any link's target.
const BUFFER_BYTES: usize = 16 << 10;
/// What comes before the name in a folder's entry: the next one's cookie, and at 16 the name's length.
const ENTRY_HEADER: usize = 24;

/// A path without `.` in front and slashes behind, which some hosts refuse where they make or remove.
fn named(path: Str) -> Result<(u32, Vec<u8>), Errno> {
    let (directory, mut rest) = resolve(path)?;
    rest.pop_if(|byte| *byte == b'/');
    let rest = rest.strip_prefix(b"./").map_or(rest.clone(), Vec::from);
    Ok((directory, rest))
}

fn value_or_negated<T>(result: Result<T, Errno>, make: impl FnOnce(T) -> Option<Value>) -> Value {
    match result {
        Ok(found) => attempt(|| make(found)),
        Err(errno) => fixnum(-Fixnum::from(errno)),
    }
}

#[unsafe(no_mangle)]
extern "C" fn make_folder(path: Str) -> Fixnum {
    or_negated(named(path).and_then(|(directory, path)| {
        // SAFETY: the pointer comes with its slice's length.
        check(unsafe { wasi::path_create_directory(directory, path.as_ptr(), path.len()) })?;
        Ok(0)
    }))
}

#[unsafe(no_mangle)]
extern "C" fn delete_folder(path: Str) -> Fixnum {
    or_negated(named(path).and_then(|(directory, path)| {
        // SAFETY: the pointer comes with its slice's length.
        check(unsafe { wasi::path_remove_directory(directory, path.as_ptr(), path.len()) })?;
        Ok(0)
    }))
}

fn rename(old: Str, new: Str) -> Result<u32, Errno> {
    let (from, old) = named(old)?;
    let (to, new) = named(new)?;
    // SAFETY: each pointer comes with its slice's length.
    let errno =
        unsafe { wasi::path_rename(from, old.as_ptr(), old.len(), to, new.as_ptr(), new.len()) };
    check(errno).map(|()| 0)
}

#[unsafe(no_mangle)]
extern "C" fn rename_file(old: Str, new: Str) -> Fixnum {
    or_negated(rename(old, new))
}

/// A bytevector of WASI's `filestat`.
#[unsafe(no_mangle)]
extern "C" fn file_status(path: Str, follows_links: Value) -> Value {
    let lookup = if follows_links == FALSE {
        0
    } else {
        FOLLOW_LINKS
    };
    let status = resolve(path).and_then(|(directory, path)| {
        let mut status = [0; 8];
        // SAFETY: the pointer comes with its slice's length.
        let errno = unsafe {
            wasi::path_filestat_get(directory, lookup, path.as_ptr(), path.len(), &mut status)
        };
        check(errno).map(|()| status.map(u64::to_le_bytes))
    });
    value_or_negated(status, |status| {
        bytes::bytevector_of(status.as_flattened()).map(Value::from)
    })
}

/// A string.
#[unsafe(no_mangle)]
extern "C" fn read_link(path: Str) -> Value {
    let target = named(path).and_then(|(directory, path)| {
        let mut target = vec![0; BUFFER_BYTES];
        let mut length = 0;
        // SAFETY: each pointer comes with its slice's length.
        check(unsafe {
            wasi::path_readlink(
                directory,
                path.as_ptr(),
                path.len(),
                target.as_mut_ptr(),
                target.len(),
                &mut length,
            )
        })?;
        target.truncate(length);
        Ok(target)
    });
    value_or_negated(target, |target| utf8::decode(&target).map(Value::from))
}

/// The first entry's cookie and name and what follows it, unless the bytes end before it does.
fn split_entry(entries: &[u8]) -> Option<(u64, &[u8], &[u8])> {
    let (header, rest) = entries.split_first_chunk::<ENTRY_HEADER>()?;
    let length = u32::from_le_bytes(header.as_chunks().0[4]);
    let (name, rest) = rest.split_at_checked(length as usize)?;
    Some((u64::from_le_bytes(header.as_chunks().0[0]), name, rest))
}

fn names_in(folder: u32) -> Result<Vec<Vec<u8>>, Errno> {
    let mut names = Vec::new();
    let mut buffer = vec![0; BUFFER_BYTES];
    let mut cookie = 0;
    loop {
        let mut used = 0;
        // SAFETY: the pointer comes with its slice's length.
        check(unsafe {
            wasi::fd_readdir(folder, buffer.as_mut_ptr(), buffer.len(), cookie, &mut used)
        })?;
        let before = names.len();
        let mut entries = &buffer[..used.min(buffer.len())];
        while let Some((next, name, rest)) = split_entry(entries) {
            names.push(name.to_vec());
            cookie = next;
            entries = rest;
        }
        if used < buffer.len() {
            return Ok(names);
        }
        if names.len() == before {
            return Err(errno::NAMETOOLONG);
        }
    }
}

/// A list of strings, in no order, which may have `.` and `..`.
#[unsafe(no_mangle)]
extern "C" fn list_folder(path: Str) -> Value {
    let names = open(path, open_flag::DIRECTORY, RIGHT_TO_LIST).and_then(|folder| {
        let names = names_in(folder);
        wasi::fd_close(folder);
        names
    });
    value_or_negated(names, |names| {
        let add = |list, name: &Vec<u8>| cons(utf8::decode(name)?.into(), list);
        names.iter().try_fold(NULL, add)
    })
}
