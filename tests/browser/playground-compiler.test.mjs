// The in-page compiler on a stack that is smaller than its nesting limit allows for.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Worker } from "node:worker_threads";
import { requirePackage, root } from "./support.mjs";

const SCRIPT = `
  import { parentPort, workerData } from "node:worker_threads";
  import { loadCompiler } from "./compiler/index.ts";
  loadCompiler(workerData.wasm).then((compiler) => {
    const results = workerData.sources.map((source) => compiler.compile(source));
    parentPort.postMessage(results.map(({ wasm, report, session }) => [Boolean(wasm), report, session.lost]));
  });`;

test("a stack overflow in the compiler gives a plain message and a fresh instance", async () => {
  const { outputFiles } = requirePackage("esbuild").buildSync({
    stdin: { contents: SCRIPT, resolveDir: join(root, "www/src") },
    bundle: true,
    platform: "node",
    write: false,
  });
  const sources = ["(display 1)", `${"(list ".repeat(750)}${")".repeat(750)}`, "(display 2)"];
  const worker = new Worker(outputFiles[0].text, {
    eval: true,
    workerData: { sources, wasm: readFileSync(join(root, "www/generated/compiler_bg.wasm")) },
    resourceLimits: { stackSizeMb: 0.3 },
  });
  const [[before, deep, after]] = await once(worker, "message");
  assert.deepEqual(before, [true, "", true]);
  assert.match(deep[1], /^error: this code is nested too deeply/);
  assert.deepEqual(after, [true, "", false]);
});
