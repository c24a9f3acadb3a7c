// Compiles for the plugin, in a worker. That has the stack that the compiler needs, and keeps a
// development server answering.

import { Worker } from "node:worker_threads";

import { STACK_MEGABYTES } from "../command/protocol.ts";

export interface Export {
  /** In JavaScript. */
  identifier: string;
  /** In Scheme. */
  name: string;
  /** A whole JSDoc comment with its line end, or nothing. */
  comment: string;
}

/** As `schwa check --format json` prints it. */
export interface Diagnostic {
  severity: string;
  message: string;
  labels: { file: string; start: { line: number; column: number } }[];
}

export interface Built {
  /** Missing if there are errors. */
  wasm?: Uint8Array;
  sourceMap?: string;
  declarations: string;
  exports: Export[];
  isLibrary: boolean;
  needsCompiler: boolean;
  diagnostics: Diagnostic[];
  /** The diagnostics as the command prints them. */
  report: string;
  /** The absolute paths that the compiler and the macros looked for, found or not. */
  files: string[];
}

let worker: Worker | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** `words` is a command line that starts with `build`. */
export function build(words: string[]): Promise<Built> {
  const built = queue.then(() => buildNow(words));
  queue = built.catch(() => {});
  return built;
}

function buildNow(words: string[]): Promise<Built> {
  // Through a variable, so that a bundler of configuration files leaves it alone.
  const script = "./schwa-plugin-worker.js";
  const options = { resourceLimits: { stackSizeMb: STACK_MEGABYTES }, execArgv: [] };
  const busy = (worker ??= new Worker(new URL(script, import.meta.url), options));
  return new Promise((resolve, reject) => {
    const fail = (cause: Error): void => {
      worker = undefined;
      reject(new Error(`the compiler ran out of memory, or this is a bug in Schwa: ${cause.message}`, { cause }));
    };
    busy.once("error", fail).once("message", (built: Built) => {
      // An idle worker must not keep the bundler's process alive.
      busy.off("error", fail).unref();
      resolve(built);
    });
    busy.ref();
    busy.postMessage(words);
  });
}
