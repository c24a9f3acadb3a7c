//! Pins what each pass does: a few lines of Scheme, and the IR after that pass.
//!
//! After a deliberate change, run with `INSTA_UPDATE=always` and read the difference.

use schwa_compiler::backend::{Backend, Location, Request, Settings, verify_every_pass};
use schwa_compiler::expand::{Expander, Host, Options, Purpose};
use schwa_compiler::ir::Tables;
use schwa_compiler::link::Mode;

/// `after!("pass", name, "source")` declares the test `name`.
macro_rules! after {
    ($pass:literal, $name:ident, $source:literal) => {
        after!($pass, $name, $source, crate::OPTIMIZED);
    };
    ($pass:literal, $name:ident, $source:literal, $settings:expr) => {
        #[test]
        fn $name() {
            let text = crate::ir_after($pass, $source, $settings);
            insta::with_settings!({ prepend_module_to_snapshot => false }, {
                insta::assert_snapshot!(stringify!($name), text, $source);
            });
        }
    };
}

mod core_ir;
mod flow_graphs;

const OPTIMIZED: Settings = Settings {
    optimize: true,
    strip: false,
    gc_stress: false,
    interruptible: false,
    is_paced: false,
    mode: Mode::Program,
};

struct NoFiles;

impl Host for NoFiles {
    fn read_file(&mut self, _path: &str) -> Result<Option<Vec<u8>>, String> {
        Ok(None)
    }
}

fn ir_after(pass: &'static str, source: &str, settings: Settings) -> String {
    verify_every_pass();
    let mut tables = Tables::default();
    let mut expander = Expander::new(Options::default());
    if settings.is_live() {
        expander.interaction_environment(&mut tables);
    }
    let expansion = expander.expand_program(
        &mut tables,
        &mut NoFiles,
        "main.scm",
        source.as_bytes(),
        Purpose::Run,
    );
    let mut backend = Backend::new(settings);
    backend.watch(pass);
    let locate = |_| Location {
        file: "main.scm",
        line: 1,
        column: 1,
    };
    let request = Request {
        locate: &locate,
        addition: None,
        dump: false,
    };
    let output = backend
        .compile(
            &mut tables,
            &mut expander,
            expansion.unwrap().forms,
            request,
        )
        .unwrap();
    let text = output.watched.expect("the pass runs");
    if text.starts_with('(') || !text.contains("function ") {
        text
    } else {
        procedures_of(&text)
    }
}

/// Leaves out the top level's functions, and the numbers of the others, which depend on how much
/// of the standard library is reached.
fn procedures_of(graphs: &str) -> String {
    let is_procedure = |graph: &&str| {
        let heading = graph.lines().next().unwrap_or_default();
        !heading.contains("function start.") && !heading.contains("function toplevel.")
    };
    let text = graphs
        .split_inclusive("\n\n")
        .filter(is_procedure)
        .collect::<String>();
    let mut names = Vec::new();
    let words = text.split_inclusive([' ', '(', '\n']);
    words.map(|word| renumbered(word, &mut names)).collect()
}

/// `f.17` becomes `f`, or `f'` if another function has already been called `f`.
fn renumbered<'a>(word: &'a str, seen: &mut Vec<(&'a str, &'a str)>) -> String {
    let bare = word.trim_end_matches([' ', '(', '\n']);
    let Some((name, number)) = bare
        .rsplit_once('.')
        .filter(|_| bare.starts_with(char::is_alphabetic))
    else {
        return word.into();
    };
    if !seen.contains(&(name, number)) {
        seen.push((name, number));
    }
    let namesakes = seen.iter().filter(|(other, _)| *other == name);
    let earlier = namesakes.take_while(|(_, other)| *other != number).count();
    format!("{name}{}{}", "'".repeat(earlier), &word[bare.len()..])
}
