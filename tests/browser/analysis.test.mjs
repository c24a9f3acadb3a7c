// What the in-page compiler tells an editor, in the offsets of a JavaScript string.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { requirePackage, root } from "./support.mjs";

const { outputFiles } = requirePackage("esbuild").buildSync({
  stdin: {
    contents: `export * from "./compiler/index.ts"; export * from "./compiler/analysis.ts";`,
    resolveDir: join(root, "www/src"),
  },
  bundle: true,
  format: "esm",
  write: false,
});
const { loadCompiler, parameterOf } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
const compiler = await loadCompiler(readFileSync(join(root, "www/generated/compiler_bg.wasm")));

test("hover, completion and signatures work in an unfinished text", () => {
  const source = ';; Of 𐐀.\r\n(define (área width height) 1)\r\n(car "𐐀" (área 1 áre';
  const analysis = compiler.analyze(source);
  const description = { kind: "procedure", signatures: ["(área width height)"], text: "Of 𐐀." };
  const from = source.lastIndexOf("área");
  assert.deepEqual(analysis.hover(from + 2), { from, to: from + 4, description });
  assert.deepEqual(analysis.hover(source.indexOf("car")).description, { library: "(schwa prelude)", standard: "car" });
  assert.equal(analysis.hover(0), undefined);

  const end = source.length;
  assert.deepEqual(analysis.completions(end), { from: end - 3, to: end, names: [{ name: "área", description }] });
  assert.deepEqual(analysis.signatureHelp(end), { operand: 1, description });
  assert.deepEqual(parameterOf(description.signatures[0], 1), { from: 12, to: 18 });
  assert.equal(parameterOf(description.signatures[0], 2), undefined);
  analysis.close();
});
