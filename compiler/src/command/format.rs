//! `schwa fmt`.

use std::path::{Path, PathBuf};

use super::exit::{Exit, Outcome, status};
use super::system::System;
use crate::diagnostic::{SourceMap, render};
use crate::format::{Edit, format_file};

/// Formats each file in place, or with `check` names those that would change. A file that fails
/// does not stop the rest, and the status is the highest of any.
pub fn format(system: &dyn System, paths: &[PathBuf], check: bool) -> Exit {
    let standard_input = [PathBuf::from("-")];
    let paths = if paths.is_empty() {
        &standard_input
    } else {
        paths
    };
    let mut highest = 0;
    for path in paths {
        let exit = format_one(system, path, check).unwrap_or_else(|exit| exit);
        system.report(&exit);
        highest = highest.max(exit.status);
    }
    Exit::silent(highest)
}

fn format_one(system: &dyn System, path: &Path, check: bool) -> Outcome<Exit> {
    let name = path.to_string_lossy();
    let bytes = system
        .read(path)
        .map_err(|reason| Exit::unreadable(path, &reason))?;
    let mut sources = SourceMap::default();
    let formatted = format_file(&name, &bytes, &mut sources).map_err(|error| {
        system.say(&render(&[error], &sources, system.wants_colour()));
        Exit::silent(status::NOT_COMPILED)
    })?;
    if name == "-" && !check {
        return system.print(&formatted.bytes);
    }
    let Some(finding) = finding(&formatted.edits) else {
        return Ok(Exit::silent(0));
    };
    if check {
        system.print(format!("{name}:{finding}\n").as_bytes())?;
        return Ok(Exit::silent(status::UNFORMATTED));
    }
    system
        .rewrite(path, &formatted.bytes)
        .map_err(|reason| Exit::unwritable(path, &reason))?;
    Ok(Exit::silent(0))
}

fn finding(edits: &[Edit]) -> Option<String> {
    let line = edits.first()?.line + 1;
    Some(match edits.len() - 1 {
        0 => format!("{line}: this line needs indenting"),
        more => format!("{line}: this line and {more} more need indenting"),
    })
}
