//! Keeps the client's diagnostics of the open documents up to date.

use lsp_server::Notification;
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Message,
    PublishDiagnosticsParams, Range, Uri,
};
use schwa_compiler::analysis::Analysis;
use schwa_compiler::diagnostic::{self, Label, Severity};

use super::server::{Locator, Refusal, Server};
use super::transport::send;

pub fn publish(uri: Uri, version: Option<i32>, diagnostics: Vec<Diagnostic>) {
    let params = PublishDiagnosticsParams {
        uri,
        version,
        diagnostics,
    };
    let method = "textDocument/publishDiagnostics".to_owned();
    send(Notification::new(method, params));
}

impl Server {
    /// Sees to the stale document that was edited last, and says whether there was one.
    pub fn tidy(&mut self) -> bool {
        let is_current = |path: &str| {
            let study = self.studies.get(path);
            study.is_some_and(|study| study.is_published && self.is_fresh(study))
        };
        let documents = self.files.documents.iter();
        let stale = documents.filter(|(path, _)| !is_current(path));
        let Some((path, _)) = stale.max_by_key(|(_, document)| document.revision) else {
            // So that the first completion does not have to wait for it.
            if !self.files.documents.is_empty() {
                self.reference();
            }
            return false;
        };
        let path = path.clone();
        self.study(&path);
        if let Some(study) = self.studies.get_mut(&path) {
            study.is_published = true;
        }
        let document = &self.files.documents[&path];
        publish(
            document.uri.clone(),
            Some(document.version),
            self.diagnostics(&path),
        );
        true
    }

    pub fn diagnostics(&self, path: &str) -> Vec<Diagnostic> {
        // The standard library is written in more than users may write.
        let folder = self
            .standard_folder
            .as_ref()
            .and_then(|it| it.path().canonicalize().ok());
        if folder.is_some_and(|folder| std::path::Path::new(path).starts_with(folder)) {
            return Vec::new();
        }
        let analysis = match self.analysis(path) {
            Ok(analysis) => analysis,
            Err(Refusal(_, reason)) => {
                return vec![plain(Severity::Error, Range::default(), reason)];
            }
        };
        let mut locator = self.locator();
        let all = analysis.diagnostics().iter();
        all.filter_map(|found| convert(found, analysis, path, &mut locator))
            .collect()
    }
}

fn plain(severity: Severity, range: Range, message: String) -> Diagnostic {
    Diagnostic {
        range,
        severity: Some(match severity {
            Severity::Error => DiagnosticSeverity::Error,
            Severity::Warning => DiagnosticSeverity::Warning,
        }),
        code: None,
        code_description: None,
        source: Some("schwa".to_owned()),
        message: Message::String(message),
        tags: None,
        related_information: None,
        data: None,
    }
}

/// An error in another file is shown at the import of that file, and a warning is not shown.
fn convert(
    found: &diagnostic::Diagnostic,
    analysis: &Analysis,
    path: &str,
    locator: &mut Locator,
) -> Option<Diagnostic> {
    let is_here = |label: &&Label| analysis.path(label.span.file) == path;
    let own = found.labels.iter().find(is_here);
    let mut lines = vec![found.message.clone()];
    let mut span = own.map(|label| label.span);
    if let Some(first) = found.span().filter(|_| own.is_none()) {
        if !found.is_error() {
            return None;
        }
        lines[0].insert_str(0, &format!("{}: ", analysis.sources().describe(first)));
        span = analysis
            .file(path)
            .and_then(|file| analysis.way_to(first.file, file));
    }
    lines.extend(
        own.map(|label| label.message.clone())
            .filter(|it| !it.is_empty()),
    );
    lines.extend(found.hints.iter().cloned());
    let range = span.map(|span| locator.locate(&analysis.place(span)).range);
    let mut converted = plain(found.severity, range.unwrap_or_default(), lines.join("\n"));
    // The standard library's paths are relative, and lead nowhere.
    let is_related =
        |label: &&Label| Some(*label) != own && analysis.path(label.span.file).starts_with('/');
    let related = found.labels.iter().filter(is_related).map(|label| {
        let message = Some(&label.message).filter(|it| !it.is_empty());
        DiagnosticRelatedInformation {
            location: locator.locate(&analysis.place(label.span)),
            message: message.unwrap_or(&found.message).clone(),
        }
    });
    converted.related_information = Some(related.collect()).filter(|it: &Vec<_>| !it.is_empty());
    Some(converted)
}
