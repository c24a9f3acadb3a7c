//! Reads source files, and the files that they include.

use super::pass::{Failed, Pass, Step};
use crate::diagnostic::Diagnostic;
use crate::syntax::{Datum, FileId, Reader, Site, decode};

/// Includes nest this deep only when a file includes itself.
const MAX_INCLUDE_DEPTH: usize = 64;

/// With its final separator, or empty.
pub fn folder_of(path: &str) -> &str {
    &path[..path.rfind(['/', '\\']).map_or(0, |last| last + 1)]
}

pub fn join(folder: &str, path: &str) -> String {
    match folder {
        _ if path.starts_with('/') || path.get(1..2) == Some(":") => path.to_owned(),
        _ if folder.is_empty() || folder.ends_with(['/', '\\']) => format!("{folder}{path}"),
        _ => format!("{folder}/{path}"),
    }
}

impl Pass<'_> {
    pub fn read_source(&mut self, path: &str, bytes: &[u8], fold_case: bool) -> Step<Vec<Datum>> {
        self.source_bytes += bytes.len();
        let limit = self.options.limits.source_bytes.min(u32::MAX as usize / 4);
        if self.source_bytes > limit {
            let size = if limit >= 1 << 20 {
                format!("{} MB", limit >> 20)
            } else {
                format!("{limit} bytes")
            };
            let error = Diagnostic::error(format!(
                "with {path}, the source is larger than the limit of {size}"
            ));
            return self.unreadable(
                error.hint("Keep bulky data in a file that the program reads when it runs."),
            );
        }
        match decode(bytes) {
            Ok(text) => {
                self.keeps_code |=
                    text.contains("(%%closure-code") || text.contains(" %%closure-code)");
                let file = self.sources.add(path, text);
                self.read_file(file, fold_case || self.options.fold_case)
            }
            Err(bad) => {
                let error = Diagnostic::undecodable(bad, path, &mut self.sources);
                self.unreadable(error)
            }
        }
    }

    fn read_file(&mut self, file: FileId, fold_case: bool) -> Step<Vec<Datum>> {
        let source = self.sources.share(file);
        let before = self.data.size();
        let forms = Reader::new(&source.text, file, 0, &mut self.expander.data, self.tables)
            .read_all(fold_case);
        self.allow(self.data.size() - before);
        let mut forms = match forms {
            Ok(forms) => forms,
            Err(error) if self.keeps_index() => self.mended_forms(file, fold_case, error),
            Err(error) => return self.unreadable(error),
        };
        forms.splice(..0, self.language_import(file));
        Ok(forms)
    }

    pub fn unreadable<T>(&mut self, error: Diagnostic) -> Step<T> {
        self.diagnostics.push(error);
        self.aborted = true;
        Err(Failed)
    }

    /// The forms of the first of these files that exists.
    pub fn read_first(
        &mut self,
        paths: &[String],
        fold_case: bool,
        at: Datum,
    ) -> Step<Option<Vec<Datum>>> {
        for path in paths {
            match self.host.read_file(path) {
                Ok(Some(bytes)) => return self.read_source(path, &bytes, fold_case).map(Some),
                Ok(None) => {}
                Err(reason) => {
                    return self.abort(
                        at,
                        Diagnostic::error(format!("cannot read {path}: {reason}")),
                    );
                }
            }
        }
        Ok(None)
    }

    /// Where a library or an included file may be, in order.
    pub fn candidates(&self, names: &[String]) -> Vec<String> {
        let mut folders: Vec<_> = self
            .folders
            .iter()
            .chain(&self.options.library_paths)
            .collect();
        folders.dedup();
        let in_folder = |folder| names.iter().map(move |name| join(folder, name));
        let mut paths: Vec<_> = folders
            .into_iter()
            .map(String::as_str)
            .flat_map(in_folder)
            .collect();
        paths.dedup();
        paths
    }

    /// The list of the forms in the files that a list of strings names.
    pub fn included(&mut self, names: Datum, fold_case: bool) -> Step<Datum> {
        let mut forms = Vec::new();
        for name in self.data.items(names).unwrap_or_default() {
            forms.extend(self.include(name, fold_case)?);
        }
        Ok(self.data.list(&forms, Datum::NULL, Site::default()))
    }

    fn include(&mut self, name: Datum, fold_case: bool) -> Step<Vec<Datum>> {
        let Some(relative) = self.string(name).map(str::to_owned) else {
            return self.fail(name, "the name of an included file must be a string");
        };
        let includer = self.span(name).file;
        let beside = join(folder_of(self.sources.name(includer)), &relative);
        let depth = self
            .usage
            .include_depths
            .get(&includer)
            .map_or(1, |depth| depth + 1);
        if depth > MAX_INCLUDE_DEPTH {
            return self.abort(
                name,
                Diagnostic::error(format!("{relative} includes itself")),
            );
        }
        self.spend(1024, name)?;
        let forms = if self.in_standard_library() {
            self.standard_file(&beside)
                .map(|file| self.read_file(file, fold_case))
                .transpose()?
        } else {
            let paths = [vec![beside.clone()], self.candidates(&[relative])].concat();
            self.read_first(&paths, fold_case, name)?
        };
        let Some(forms) = forms else {
            let error = Diagnostic::error(format!("there is no file {beside} to include"));
            return self.abort(
                name,
                error.hint("The path is taken from the folder of the file that includes it."),
            );
        };
        if let Some(&first) = forms.first() {
            self.index_include(name, first);
            self.usage
                .include_depths
                .insert(self.span(first).file, depth);
        }
        Ok(forms)
    }
}
