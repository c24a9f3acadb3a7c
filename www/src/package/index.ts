// The npm package's main entry: loading built modules, without the compiler.

import { type Files, memoryFiles } from "../loader/files.ts";
import { instantiate, type Options, type Outcome, type WasmSource } from "../loader/index.ts";
import { allParts } from "../loader/parts.ts";

export { SchemeError } from "../loader/error.ts";
export type { Outcome };

type Shared = "stdout" | "stderr" | "stdin" | "args" | "env" | "name" | "maxHeap" | "functions" | "canvas";

export interface RunOptions extends Pick<Options, Shared> {
  /** The files that the program sees. What it writes appears here. */
  files?: Files;
}

/** Runs a program that `schwa build` made, or loads a library that `schwa build --web` made. */
export async function load(wasm: WasmSource, options: RunOptions = {}): Promise<Outcome> {
  return (await instantiate(wasm, { ...options, parts: allParts, files: memoryFiles(options.files) })).run();
}
