//! What the command asks of the operating system.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::exit::{Exit, Outcome};
use crate::diagnostic::render;
use crate::session::Session;

/// The command's own streams and files, which no sandbox confines. An error is a phrase such as
/// "permission denied".
pub trait System {
    /// Writes to standard error.
    fn say(&self, text: &str);

    /// Whether standard error takes colour.
    fn wants_colour(&self) -> bool;

    /// Writes to standard output. A reader that has left wanted no more, so that is no error.
    fn write_output(&self, bytes: &[u8]) -> Result<(), String>;

    fn variable(&self, name: &str) -> Option<OsString>;

    /// Reads a file, or standard input for `-`, and notes it as a source. Of an endless one it
    /// reads only enough for the compiler to refuse it.
    fn read(&self, path: &Path) -> Result<Vec<u8>, String>;

    /// Replaces the file in one step, and keeps its mode.
    fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), String>;

    /// The same for a file that a person wrote and may have no copy of. It must be a plain file
    /// that is not read-only, and the new one is on the disk before the old one goes.
    fn rewrite(&self, path: &Path, bytes: &[u8]) -> Result<(), String> {
        self.write(path, bytes)
    }

    fn remove_if_present(&self, path: &Path) -> Result<(), String>;

    /// Makes the folder and those on the way to it.
    fn make_folder(&self, path: &Path) -> Result<(), String>;

    fn is_folder(&self, path: &Path) -> bool;

    /// The names in a folder, in any order.
    fn list(&self, folder: &Path) -> Result<Vec<OsString>, String>;

    /// Where `path` leads if it is a symbolic link.
    fn follow_links(&self, path: &Path) -> PathBuf;

    /// The name by which this file was read as a source, if it was. `None` asks of standard output.
    fn source_at(&self, path: Option<&Path>) -> Option<PathBuf>;

    /// Prints the command's result.
    fn print(&self, bytes: &[u8]) -> Outcome<Exit> {
        self.write_output(bytes)
            .map_err(|reason| Exit::fault(format!("cannot write to standard output: {reason}")))?;
        Ok(Exit::silent(0))
    }

    /// Prints the message, if there is one.
    fn report(&self, exit: &Exit) {
        self.say(&exit.report(self.wants_colour()));
    }

    /// Prints the session's new diagnostics, and gives their text.
    fn show_diagnostics(&self, session: &mut Session) -> String {
        let diagnostics = session.take_diagnostics();
        let text = render(&diagnostics, session.sources(), self.wants_colour());
        self.say(&text);
        text
    }
}
