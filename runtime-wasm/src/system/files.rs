//! Files by name. WASI has no current directory, only directories that the host opened, so a path
//! is looked up under the one whose name is its longest prefix. A relative path is first tried
//! against `PWD`, then as it stands, which finds a directory named `.`, and last against `/`.

use alloc::vec;
use alloc::vec::Vec;

use super::channel::Channel;
use super::process;
use crate::heap::Str;
use crate::layout::FIXNUM_MAX;
use crate::protocol::descriptor::FIRST_PREOPEN;
use crate::protocol::{errno, file_type, open_flag};
use crate::text::utf8;
use crate::value::{Fixnum, TRUE, Value};
use crate::wasi::{self, Errno, check};

pub const FOLLOW_LINKS: u32 = 1;

const RIGHT_TO_READ: u64 = 1 << 1;
const RIGHT_TO_SEEK_AND_TELL: u64 = 1 << 2 | 1 << 5;
const RIGHT_TO_WRITE: u64 = 1 << 6;
const RIGHT_TO_POLL: u64 = 1 << 27;
const RIGHTS_OF_INPUT: u64 = RIGHT_TO_READ | RIGHT_TO_SEEK_AND_TELL | RIGHT_TO_POLL;

fn is_absolute(path: &[u8]) -> bool {
    path.first() == Some(&b'/')
}

fn components(path: &[u8]) -> Vec<&[u8]> {
    path.split(|&byte| byte == b'/')
        .filter(|part| !matches!(part, [] | [b'.']))
        .collect()
}

fn preopen_name(descriptor: u32) -> Option<Vec<u8>> {
    let mut status = [0; 2];
    check(wasi::fd_prestat_get(descriptor, &mut status)).ok()?;
    let mut name = vec![0; status[1]];
    // SAFETY: the pointer comes with its slice's length.
    check(unsafe { wasi::fd_prestat_dir_name(descriptor, name.as_mut_ptr(), name.len()) }).ok()?;
    name.pop_if(|byte| *byte == 0);
    Some(name)
}

/// The directory that holds this path, and the rest of the path.
fn under_preopen(absolute: bool, parts: &[&[u8]]) -> Option<(u32, Vec<u8>)> {
    let (depth, directory) = (FIRST_PREOPEN..)
        .map_while(|descriptor| Some((descriptor, preopen_name(descriptor)?)))
        .filter(|(_, name)| is_absolute(name) == absolute && parts.starts_with(&components(name)))
        .map(|(descriptor, name)| (components(&name).len(), descriptor))
        .max()?;
    let mut rest = vec![b'.'];
    for part in &parts[depth..] {
        rest.push(b'/');
        rest.extend_from_slice(part);
    }
    Some((directory, rest))
}

fn under_current_directory(parts: &[&[u8]]) -> Option<(u32, Vec<u8>)> {
    let current = process::variable(b"PWD").filter(|path| is_absolute(path))?;
    let mut whole = components(&current);
    let ups = parts.iter().take_while(|&&part| part == b"..").count();
    whole.truncate(whole.len().saturating_sub(ups));
    whole.extend(&parts[ups..]);
    under_preopen(true, &whole)
}

pub fn resolve(string: Str) -> Result<(u32, Vec<u8>), Errno> {
    let path = utf8::to_string(string.text()).into_bytes();
    if path.is_empty() || path.contains(&0) {
        return Err(errno::NOENT);
    }
    let parts = components(&path);
    let relative = || under_current_directory(&parts).or_else(|| under_preopen(false, &parts));
    let found = if is_absolute(&path) { None } else { relative() };
    let (directory, mut rest) = found
        .or_else(|| under_preopen(true, &parts))
        .ok_or(errno::NOTCAPABLE)?;
    rest.extend(path.last().filter(|&&byte| byte == b'/'));
    Ok((directory, rest))
}

pub fn open(string: Str, flags: u32, rights: u64) -> Result<u32, Errno> {
    let (directory, path) = resolve(string)?;
    let mut opened = 0;
    // SAFETY: the pointer comes with its slice's length.
    check(unsafe {
        wasi::path_open(
            directory,
            FOLLOW_LINKS,
            path.as_ptr(),
            path.len(),
            flags,
            rights,
            0,
            0,
            &mut opened,
        )
    })?;
    Ok(opened)
}

fn refuse<T>(descriptor: u32, errno: Errno) -> Result<T, Errno> {
    wasi::fd_close(descriptor);
    Err(errno)
}

/// Scheme gets a failure as its error number, negated.
pub fn or_negated(result: Result<u32, Errno>) -> Fixnum {
    result.map_or_else(|errno| -Fixnum::from(errno), Fixnum::from)
}

/// A descriptor.
#[unsafe(no_mangle)]
extern "C" fn open_input_file(path: Str) -> Fixnum {
    let opened = open(path, 0, RIGHTS_OF_INPUT);
    or_negated(
        opened.and_then(|descriptor| match wasi::file_type(descriptor) {
            file_type::DIRECTORY => refuse(descriptor, errno::ISDIR),
            _ => Ok(descriptor),
        }),
    )
}

/// A channel's address.
#[unsafe(no_mangle)]
extern "C" fn open_output_file(path: Str) -> Fixnum {
    let opened = open(
        path,
        open_flag::CREATE | open_flag::TRUNCATE,
        RIGHT_TO_WRITE,
    );
    or_negated(opened.and_then(|descriptor| match Channel::of(descriptor) {
        Some(channel) => Ok(channel.address() as u32),
        None => refuse(descriptor, errno::MFILE),
    }))
}

/// A descriptor that has a channel.
#[unsafe(no_mangle)]
extern "C" fn open_file_to_write(path: Str, flags: Fixnum, also_read: Value) -> Fixnum {
    let further_rights = match also_read == TRUE {
        true => RIGHTS_OF_INPUT,
        false => RIGHT_TO_SEEK_AND_TELL,
    };
    let opened = open(path, flags as u32, RIGHT_TO_WRITE | further_rights);
    or_negated(opened.and_then(|descriptor| match Channel::of(descriptor) {
        Some(_) => Ok(descriptor),
        None => refuse(descriptor, errno::MFILE),
    }))
}

/// The new position.
#[unsafe(no_mangle)]
extern "C" fn seek_file(descriptor: Fixnum, offset: Fixnum, is_relative: Value) -> Fixnum {
    let mut position = 0;
    let whence = (is_relative == TRUE).into();
    match wasi::fd_seek(descriptor as u32, offset, whence, &mut position) {
        errno::SUCCESS => position.min(FIXNUM_MAX as u64) as Fixnum,
        errno => -Fixnum::from(errno),
    }
}

/// 0 if the file exists.
#[unsafe(no_mangle)]
extern "C" fn find_file(path: Str) -> Fixnum {
    or_negated(resolve(path).and_then(|(directory, path)| {
        let status = &mut [0; 8];
        // SAFETY: the pointer comes with its slice's length.
        let errno = unsafe {
            wasi::path_filestat_get(directory, FOLLOW_LINKS, path.as_ptr(), path.len(), status)
        };
        check(errno).map(|()| 0)
    }))
}

#[unsafe(no_mangle)]
extern "C" fn delete_file(path: Str) -> Fixnum {
    or_negated(resolve(path).and_then(|(directory, path)| {
        // SAFETY: the pointer comes with its slice's length.
        check(unsafe { wasi::path_unlink_file(directory, path.as_ptr(), path.len()) }).map(|()| 0)
    }))
}
