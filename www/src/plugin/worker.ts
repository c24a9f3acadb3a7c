// The plugin's worker. It answers each command line with a `Built`.

import { resolve } from "node:path";
import { parentPort } from "node:worker_threads";

import { compiler } from "../command/worker/compiler.ts";
import { Link } from "../command/worker/link.ts";
import { Process } from "../command/worker/process.ts";
import { sequential } from "../command/worker/streams.ts";
import type { Built } from "./compiler.ts";

const link = new Link();

function build(words: string[]): Built {
  // Macros get no input, and what they print goes to the bundler's standard error.
  const errors = { write: sequential(link, 2).write };
  const process = new Process(link, [{ read: () => 0 }, errors, errors]);
  const bundle = compiler.bundle(process, words);
  const { wasm, sourceMap, declarations, exports, isLibrary, needsCompiler, diagnostics, report } = bundle;
  bundle.free();
  return {
    wasm,
    sourceMap,
    declarations,
    exports: Array.from({ length: exports.length / 3 }, (_, index) => {
      const [identifier, name, comment] = exports.slice(3 * index, 3 * index + 3);
      return { identifier, name, comment };
    }),
    isLibrary,
    needsCompiler,
    diagnostics: JSON.parse(diagnostics),
    report,
    files: [...process.inputs.wanted].map((path) => resolve(path)),
  };
}

parentPort!.on("message", (words: string[]) => parentPort!.postMessage(build(words)));
