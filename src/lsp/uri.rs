//! Between documents' URIs and the absolute paths that the compiler knows them by.

use std::path::Path;

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use schwa_compiler::analysis::normal_path;

/// All but the separator and RFC 3986's unreserved characters.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// No folder, since it is under a device. A document that is not a file is said to lie there.
const NOWHERE: &str = "/dev/null/";

pub fn path_of(uri: &Uri) -> String {
    match local_path(&uri.0) {
        Some(path) => real_path(&percent_decode_str(path).decode_utf8_lossy()),
        None => format!("{NOWHERE}{}", utf8_percent_encode(&uri.0, NON_ALPHANUMERIC)),
    }
}

fn local_path(uri: &str) -> Option<&str> {
    let (scheme, rest) = uri.split_once(':')?;
    let path = match rest.strip_prefix("//") {
        Some(with_host) => with_host.strip_prefix("localhost").unwrap_or(with_host),
        None => rest,
    };
    (scheme.eq_ignore_ascii_case("file") && path.starts_with('/')).then_some(path)
}

pub fn uri_of(path: &str) -> Uri {
    Uri(format!("file://{}", utf8_percent_encode(path, ESCAPED)))
}

/// One path for all the ways to a file. A file that is itself a link keeps its own neighbours.
pub fn real_path(path: &str) -> String {
    let path = normal_path(path);
    let (folder, name) = path.rsplit_once('/').unwrap_or((".", &path));
    let real = match Path::new(&path).is_dir() {
        true => Path::new(&path).canonicalize(),
        false => Path::new(folder).canonicalize().map(|real| real.join(name)),
    };
    real.map_or(path, |real| real.to_string_lossy().into_owned())
}

pub fn folder_of(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}
