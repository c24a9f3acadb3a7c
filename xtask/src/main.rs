//! Build tasks, run as `cargo xtask TASK [ARGS]`. Each task has a file of its own.

mod bench;
mod case_tables;
mod char_sets;
mod constants;
mod editor_timing;
mod lint;
mod package;
mod process;
mod repl_timing;
mod runtime;
mod setup;
mod test;
mod toolchain;
mod www;

use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;

struct Task {
    name: &'static str,
    summary: &'static str,
    run: fn(&[String]) -> Result<()>,
}

const TASKS: &[Task] = &[
    Task {
        name: "test",
        summary: "install what the tests need and run them all",
        run: test::run,
    },
    Task {
        name: "lint",
        summary: "run rustfmt, clippy, ESLint and tsc",
        run: lint::run,
    },
    Task {
        name: "runtime",
        summary: "rebuild the checked-in runtime",
        run: runtime::run,
    },
    Task {
        name: "constants",
        summary: "copy the runtime's constants for Scheme and TypeScript",
        run: constants::run,
    },
    Task {
        name: "loader",
        summary: "rebuild the checked-in JavaScript loader",
        run: package::loader,
    },
    Task {
        name: "char-sets",
        summary: "regenerate the Unicode tables of SRFI 14",
        run: char_sets::run,
    },
    Task {
        name: "case-tables",
        summary: "regenerate the runtime's Unicode case tables",
        run: case_tables::run,
    },
    Task {
        name: "package",
        summary: "build the npm package in www/package",
        run: package::run,
    },
    Task {
        name: "www",
        summary: "build the playground",
        run: www::build,
    },
    Task {
        name: "serve",
        summary: "build the playground and serve it",
        run: www::serve,
    },
    Task {
        name: "bench",
        summary: "time the benchmark programs",
        run: bench::run,
    },
    Task {
        name: "repl-timing",
        summary: "time the REPL's answers",
        run: repl_timing::run,
    },
    Task {
        name: "editor-timing",
        summary: "time the language server's answers",
        run: editor_timing::run,
    },
];

/// The top folder of the checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("xtask lies inside the workspace")
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let Some(task) = TASKS
        .iter()
        .find(|task| arguments.first().is_some_and(|name| name == task.name))
    else {
        eprintln!("Usage: cargo xtask TASK [ARGS]\n");
        for task in TASKS {
            eprintln!("  {:<15}{}", task.name, task.summary);
        }
        return ExitCode::from(2);
    };
    match (task.run)(&arguments[1..]) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
