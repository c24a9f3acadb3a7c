// The in-page compiler. Its module is fetched at the first use.

import { type Compiler, loadCompiler } from "../compiler/index.ts";
import { type Evaluator, type Outcome, readWasm, type WasmSource } from "../loader/index.ts";
import { load as loadBuilt, type RunOptions } from "./index.ts";

export { SchemeError } from "./index.ts";

export interface SourceOptions extends RunOptions {
  /** Folders of `files` in which to look for libraries. */
  libraryPaths?: string[];
  foldCase?: boolean;
  /** Gets the compiler's warnings. By default they go to the console. */
  warn?: (report: string) => void;
}

export interface CompileOptions extends Pick<SourceOptions, "name" | "files" | "libraryPaths" | "foldCase" | "warn"> {
  /** `false` is the command's `-O0`. */
  optimize?: boolean;
  /** What will run the module: `load`, which is the default, or any WASI engine. */
  target?: "web" | "wasi";
}

/** The source has errors. The message is the report that the command would print. */
export class CompileError extends Error {
  override name = "CompileError";
}

function compiler(): Promise<Compiler> {
  const { href } = new URL("./schwa-compiler.wasm", import.meta.url);
  // The development servers of Vite 5 to 7 copy this script to a cache, and leave the module behind.
  return loadCompiler(
    href.replace(/\/node_modules\/\.vite\/deps\/(?=schwa-compiler\.wasm)/, "/node_modules/schwa/dist/"),
  );
}

/** Compiles a program or a library to a module's bytes, as `schwa build` does with or without `--web`. */
export async function compile(source: string, options: CompileOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
  const { wasm, report } = (await compiler()).build(source, options, options.target !== "wasi");
  if (!wasm) throw new CompileError(report);
  if (report) (options.warn ?? console.warn)(report);
  return wasm;
}

/** Like the `load` of `schwa`, but the module may use `eval`. */
export async function load(wasm: WasmSource, options: RunOptions = {}): Promise<Outcome> {
  const bytes = await readWasm(wasm);
  if (bytes instanceof WebAssembly.Module) throw new Error("eval needs the module as bytes or a URL");
  const loaderOptions = { ...options, evaluator: await evaluatorFor(bytes, options.files) };
  return loadBuilt(bytes, loaderOptions);
}

/** Compiles and runs a program or a library. `include` and `import` look in `files`. */
export async function run(source: string, options: SourceOptions = {}): Promise<Outcome> {
  const { wasm, report, exportNames, evaluator, needsCompiler, session } = (await compiler()).compile(source, options);
  if (!needsCompiler) session.close();
  if (!wasm) throw new CompileError(report);
  if (report) (options.warn ?? console.warn)(report);
  const loaderOptions = { ...options, exportNames, evaluator };
  return loadBuilt(wasm, loaderOptions);
}

/** Serves `eval` for a built module, whose loader calls this. */
export async function evaluatorFor(wasm: BufferSource, files?: RunOptions["files"]): Promise<unknown> {
  const bytes = ArrayBuffer.isView(wasm)
    ? new Uint8Array(wasm.buffer, wasm.byteOffset, wasm.byteLength)
    : new Uint8Array(wasm);
  return (await compiler()).evaluatorFor(bytes, files) satisfies Evaluator;
}
