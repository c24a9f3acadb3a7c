// The loader wherever it is bundled, and a library's names wherever it is loaded.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";

import { buildText, typeCheck } from "./build.mjs";
import { requirePackage, root, schwa } from "./support.mjs";

const LIBRARY = `
(define-library (forms)
  (export valid-email? sort sort! delete! make-adder)
  (import (scheme base))
  (begin (define (valid-email? text) (and (memv #\\@ (string->list text)) #t))
         (define (sort) "copied")
         (define (sort!) "in place")
         (define (delete!) "deleted")
         (define (make-adder n) (lambda (x) (+ x n)))))`;

let built, bytes;
before(async () => {
  built = await buildText(LIBRARY);
  bytes = readFileSync(join(built.folder, "main.wasm"));
});

function checkNames({ exports }) {
  assert.deepEqual(Object.keys(exports), ["delete!", "make-adder", "sort", "sort!", "valid-email?"]);
  assert.equal(exports.isValidEmail, exports["valid-email?"]);
  assert.deepEqual([exports.isValidEmail("a@b"), exports.makeAdder(1)(2)], [true, 3]);
  assert.deepEqual([exports.sort(), exports.sort_(), exports.delete_()], ["copied", "in place", "deleted"]);
}

test("exports also have camelCase names", async () => {
  checkNames(await built.load());
  typeCheck(
    built.folder,
    `import load from "./main.js";
    const { isValidEmail, sort_, delete_, "make-adder": makeAdder } = (await load()).exports;
    console.log(isValidEmail("a@b"), sort_(), delete_(), makeAdder(1));`,
  );
});

test("a bundle with no import.meta takes the module as an option, even without weak references", async () => {
  const { outputFiles } = requirePackage("esbuild").buildSync({
    entryPoints: [join(built.folder, "main.js")],
    bundle: true,
    format: "iife",
    globalName: "bundle",
    write: false,
    logLevel: "silent",
  });
  const host = { URL, Response, TextDecoder, TextEncoder, WebAssembly, WeakRef: undefined, FinalizationRegistry: undefined };
  const load = runInNewContext(`${outputFiles[0].text}; bundle.default`, host);
  checkNames(await load({ wasm: new WebAssembly.Module(bytes) }));
  await assert.rejects(load(), /does not know where main\.wasm is; pass the wasm option/);
});

test("the package's load gives a library's exports, or says why it cannot", async () => {
  const { load } = await import(pathToFileURL(join(root, "www/package/dist/schwa.js")));
  checkNames(await load(bytes));
  execFileSync(schwa, ["build", "main.scm", "-o", "plain.wasm"], { cwd: built.folder });
  await assert.rejects(load(join(built.folder, "plain.wasm")), /must be built with --web/);
});
