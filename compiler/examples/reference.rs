//! Writes the reference as JSON to a file. The site's build uses it, since it needs no engine.

use schwa_compiler::expand::Options;
use schwa_compiler::reference::Reference;

fn main() -> std::io::Result<()> {
    let path = std::env::args_os().nth(1);
    let path = path.ok_or_else(|| std::io::Error::other("usage: reference FILE"))?;
    std::fs::write(path, Reference::new(&Options::default()).json())
}
