// What `schwa build --web` writes beside a module, after a definition of `SCHWA_MODULE` and its parts.

import { type Files, memoryFiles } from "./files.ts";
import { type Evaluator, instantiate, type Options, type Outcome, readWasm, type WasmSource } from "./index.ts";
import type { Part } from "./part.ts";

declare const SCHWA_MODULE: { name: string; wasm(): URL; exportNames: string[]; parts: Part[] };
/** Each of these makes a build of its own, so that a module gets only the pieces that it uses. */
declare const USES_FILES: boolean;
declare const USES_EVAL: boolean;

interface Compiler {
  evaluatorFor(wasm: BufferSource, files: Files): Promise<Evaluator>;
}

/** Keep this in step with `compiler/src/web/options.d.ts`, which is what users see. */
interface LoadOptions extends Omit<Options, "files"> {
  wasm?: WasmSource;
  files?: Files;
  compiler?: Compiler | Promise<Compiler>;
}

function findWasm(): URL {
  try {
    return SCHWA_MODULE.wasm();
  } catch (cause) {
    throw new Error(`this bundle does not know where ${SCHWA_MODULE.name}.wasm is; pass the wasm option`, { cause });
  }
}

async function importCompiler(): Promise<Compiler> {
  // Through a variable, so that a bundler leaves the import alone.
  const beside = "./schwa-compiler.js";
  try {
    return await import(/* @vite-ignore */ /* webpackIgnore: true */ beside);
  } catch (cause) {
    throw new Error(`this module uses eval, so it needs ${beside} beside it, or the compiler option`, { cause });
  }
}

export default async function load({ files = new Map(), ...given }: LoadOptions = {}): Promise<Outcome> {
  const options = { ...SCHWA_MODULE, ...given } as Options;
  let wasm = given.wasm ?? findWasm();
  if (USES_FILES) options.files = memoryFiles(files);
  if (USES_EVAL) {
    wasm = await readWasm(wasm);
    if (wasm instanceof WebAssembly.Module) throw new Error("this module uses eval, so it needs to be bytes or a URL");
    options.evaluator = await (await (given.compiler ?? importCompiler())).evaluatorFor(wasm, files);
  }
  return (await instantiate(wasm, options)).run();
}

export { SchemeError } from "./error.ts";
