//! Bringing back the session of a built module, from the sources that the module carries.

use std::cell::Cell;
use std::rc::Rc;

use super::{Compiled, Instance, Options, Platform, Session};
use crate::carried::{self, File};
use crate::diagnostic::render;

/// A platform that has the carried files.
struct CarriedFiles {
    files: Vec<File>,
    /// Whether it also has the host's, which it does once the program runs.
    has_others: Cell<bool>,
    platform: Rc<dyn Platform>,
}

impl Platform for CarriedFiles {
    fn read(&self, path: &str) -> Result<Option<Vec<u8>>, String> {
        match self.files.iter().find(|(name, _)| name == path) {
            None if self.has_others.get() => self.platform.read(path),
            file => Ok(file.map(|(_, contents)| contents.clone())),
        }
    }

    fn instantiate(&self, wasm: &[u8]) -> Result<Box<dyn Instance>, String> {
        self.platform.instantiate(wasm)
    }
}

impl Session {
    /// Compiles the sources that `wasm` carries, if it does, with the options that it was built
    /// with in place of those in `options`. The result runs instead of `wasm`.
    pub fn rebuild(
        wasm: &[u8],
        mut options: Options,
        platform: Rc<dyn Platform>,
    ) -> Option<Result<(Session, Compiled), String>> {
        Some(match carried::read(wasm, &mut options)? {
            Ok(files) => Session::compile_carried(files, options, platform),
            Err(reason) => Err(reason.to_owned()),
        })
    }

    /// The session that serves `eval` for an instance of `wasm`, which this release must have built.
    pub fn restore(wasm: &[u8], platform: Rc<dyn Platform>) -> Result<Session, String> {
        let rebuilt = Session::rebuild(wasm, Options::default(), platform);
        let (session, compiled) = rebuilt.ok_or("the module does not use eval")??;
        // Not an equality, because `--web` appends a link to the source map.
        if wasm.starts_with(&compiled.wasm) {
            Ok(session)
        } else {
            Err("eval needs the release of Schwa that built this module".to_owned())
        }
    }

    fn compile_carried(
        files: Vec<File>,
        options: Options,
        platform: Rc<dyn Platform>,
    ) -> Result<(Session, Compiled), String> {
        let (path, source) = files[0].clone();
        let carried = Rc::new(CarriedFiles {
            files,
            has_others: Cell::new(false),
            platform,
        });
        let mut session = Session::new(options, carried.clone());
        let compiled = session.compile(&path, &source);
        let diagnostics = session.take_diagnostics();
        carried.has_others.set(true);
        match compiled {
            Ok(compiled) => Ok((session, compiled)),
            Err(_) => {
                let errors = render(&diagnostics, session.sources(), false);
                Err(format!("its sources do not compile\n{errors}"))
            }
        }
    }
}
