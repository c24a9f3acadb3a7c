// The compiler in a page, a worker or Node. All its methods are synchronous.

import * as glue from "../../generated/compiler.js";
import { type Evaluator, type WasmSource, readWasm } from "../loader/index.ts";
import { Analysis } from "./analysis.ts";
import { type Diagnostic, type Range, parseDiagnostics } from "./diagnostics.ts";
import { type Files, Platform } from "./engine.ts";
import type { PlacedModule } from "./printer.ts";
import { CompilerCrash, Held, Session, type Settings, type Site } from "./session.ts";

export type { Diagnostic, Range, Session, Site };

/** What a Chromium worker's stack bears, even before the engine has optimized the compiler. */
const NESTING_LIMIT = 800;

export interface CompileOptions {
  /** The program's file name in messages. */
  name?: string;
  optimize?: boolean;
  foldCase?: boolean;
  /** What `include` and `import` can find, by path. */
  files?: Files;
  libraryPaths?: string[];
  /** Lets the loader's `pace` in. */
  interruptible?: boolean;
  /** Lets `session.enter` see the program's definitions. */
  interactive?: boolean;
  /** With `interactive`, has the module send its evaluator the values of a script's expressions, or each step. */
  watch?: "values" | "steps";
}

export interface Compilation {
  /** Missing if there are errors. */
  wasm?: Uint8Array<ArrayBuffer>;
  diagnostics: Diagnostic[];
  /** The diagnostics as the command prints them. */
  report: string;
  /** Such as `(scheme base)`. */
  libraries: string[];
  /** Whether the module calls on its `evaluator`. */
  needsCompiler: boolean;
  /** This and `evaluator` are for the loader's options of the same names. */
  exportNames?: string[];
  evaluator: Evaluator;
  session: Session;
}

export interface Inspection {
  expanded: string;
  optimized: string;
  flow: string;
  module: PlacedModule;
}

let loading: Promise<unknown> | undefined;

/** The compiler's module is instantiated once, whatever the number of calls. */
export async function loadCompiler(wasm: WasmSource): Promise<Compiler> {
  await (loading ??= readWasm(wasm)
    .then((code) => glue.default({ module_or_path: code }))
    .catch((error) => {
      loading = undefined;
      throw error;
    }));
  return new Compiler();
}

export class Compiler {
  /** Compiles a program or a library for the loader. */
  compile(source: string, options: CompileOptions = {}): Compilation {
    return compile(source, options, { web: true, dumps: false });
  }

  /** Serves `eval` for a module that `schwa build` made. The work starts at its first `eval`. */
  evaluatorFor(wasm: Uint8Array, files?: Files): Evaluator {
    return new Session(() => glue.Session.restore(wasm, new Platform(files, glue.busy()))).evaluator;
  }

  /** Compiles a program as `schwa build` would, with or without `--web`. */
  build(
    source: string,
    options: CompileOptions = {},
    web = false,
  ): Pick<Compilation, "wasm" | "report" | "libraries" | "needsCompiler"> {
    const { wasm, report, libraries, needsCompiler, session } = compile(source, options, { web, dumps: false });
    session.close();
    return { wasm, report, libraries, needsCompiler };
  }

  /** Finds errors and warnings, and generates no code. */
  check(source: string, options: CompileOptions = {}): { diagnostics: Diagnostic[] } {
    const { session, name } = open(options, { web: false, dumps: false });
    try {
      return session.use((raw) => {
        raw.check(name, source);
        return { diagnostics: parseDiagnostics(raw.takeDiagnostics()[0], name, source) };
      });
    } finally {
      session.close();
    }
  }

  /** For hover, completion and signature help. The work is done at the first question. */
  analyze(source: string, options: CompileOptions = {}): Analysis {
    const { settings, platform, name } = prepare(options, { web: false, dumps: false });
    return new Analysis(new Held(() => new glue.Analysis(settings, platform, name, source)), source);
  }

  /** Each stage of what `build` makes, unless there are errors. */
  inspect(source: string, options: CompileOptions = {}): Inspection | undefined {
    const { wasm, session } = compile(source, options, { web: false, dumps: true });
    const inspection = wasm && session.use((raw) => readInspection(raw, options.name ?? DEFAULT_NAME, wasm));
    session.close();
    return inspection;
  }
}

const DEFAULT_NAME = "program.scm";

interface Purpose {
  web: boolean;
  dumps: boolean;
}

function prepare(options: CompileOptions, purpose: Purpose): { settings: Settings; platform: Platform; name: string } {
  const { name = DEFAULT_NAME, optimize = true, foldCase = false, interruptible = false, libraryPaths = [] } = options;
  const watch = { showsValues: options.watch !== undefined, steps: options.watch === "steps" };
  const settings: Settings = { ...purpose, ...watch, optimize, foldCase, interruptible, libraryPaths, nesting: NESTING_LIMIT };
  return { settings, platform: new Platform(options.files, glue.busy()), name };
}

function open(options: CompileOptions, purpose: Purpose): { session: Session; platform: Platform; name: string } {
  const { settings, platform, name } = prepare(options, purpose);
  return { session: new Session(() => new glue.Session(settings, platform)), platform, name };
}

function compile(source: string, options: CompileOptions, purpose: Purpose): Compilation {
  const { session, platform, name } = open(options, purpose);
  const { evaluator } = session;
  try {
    return session.use((raw) => {
      const made = purpose.dumps ? raw.inspect(name, source) : raw.compile(name, source, options.interactive ?? false);
      const wasm = made as Compilation["wasm"];
      const [json, report] = raw.takeDiagnostics();
      return {
        wasm,
        diagnostics: parseDiagnostics(json, name, source),
        report: platform.printed + report,
        libraries: raw.libraries(),
        needsCompiler: raw.needsCompiler(),
        exportNames: raw.exportNames(),
        evaluator,
        session,
      };
    });
  } catch (error) {
    if (!(error instanceof CompilerCrash)) throw error;
    const diagnostics: Diagnostic[] = [{ severity: "error", message: error.message }];
    return {
      diagnostics,
      report: `error: ${error.message}\n`,
      libraries: [],
      needsCompiler: false,
      evaluator,
      session,
    };
  }
}

function readInspection(raw: glue.Session, name: string, wasm: Uint8Array): Inspection {
  const [expanded, optimized, flow] = raw.dumps()!;
  return { expanded, optimized, flow, module: { wasm, places: raw.places(name) } };
}
