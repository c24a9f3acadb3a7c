//! File names as URLs.

/// A relative URL whose path decodes to these bytes.
pub fn from_path(path: &[u8]) -> String {
    let encode = |&byte: &u8| match byte {
        b'-' | b'.' | b'_' | b'/' => char::from(byte).to_string(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let url: String = path.iter().map(encode).collect();
    // Two slashes at the start would name a host.
    match url.strip_prefix('/') {
        Some(rest) => format!("/{}", rest.trim_start_matches('/')),
        None => url,
    }
}
