// What `schwa build --web` writes, and the options of its loader.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { builtFolder, bundleLoaders } from "../../www/build-loader.mjs";
import { buildText, runProgram, typeCheck } from "./build.mjs";
import { root, schwa } from "./support.mjs";

const read = (...path) => readFileSync(join(...path), "utf8");

test("the checked-in loaders are current, and the plain one is within 7 KB gzipped", async () => {
  for (const [name, text] of bundleLoaders()) {
    assert.ok(readFileSync(new URL(name, builtFolder), "utf8") === text, "run `cargo xtask loader`");
  }
  const { folder } = await buildText('(display "hello")');
  assert.ok(gzipSync(read(folder, "main.js"), { level: 9 }).length <= 7 * 1024);
});

test("the loader's tags are those of the runtime", () => {
  const rust = read(root, "runtime-wasm/src/layout.rs").match(/pub mod tag \{[^]*?\n\}/)[0];
  const tags = {};
  for (const [, name, sum] of rust.matchAll(/const (\w+): u32 = (.*);/g)) {
    tags[name] = sum.split(" + ").reduce((total, term) => total + (tags[term] ?? Number(term.replace("_", ""))), 0);
  }
  const ours = [...read(root, "www/src/loader/layout.ts").match(/enum Tag \{[^]*?\}/)[0].matchAll(/(\w+) = (\w+)/g)];
  assert.ok(ours.length > 10);
  for (const [, name, value] of ours) assert.equal(Number(value), tags[name], name);
});

test("output, arguments, environment and the exit status", async () => {
  const { load } = await buildText(`
    (write (command-line))
    (display (get-environment-variable "GREETING") (current-error-port))
    (display (make-string 50000 #\\x3bb))
    (exit 7)`);
  assert.deepEqual(await runProgram(load, { args: ["a b", "é"], env: { GREETING: "x=y" } }), {
    stdout: `("main" "a b" "é")${"λ".repeat(50000)}`,
    stderr: "x=y",
    exitCode: 7,
  });
});

test("an error ends the body at once, and the callbacks that it made still clean up", async () => {
  const { load } = await buildText(`(import (scheme base) (scheme write) (schwa host))
    (define (fail) (dynamic-wind (lambda () (display "<")) (lambda () (car 1)) (lambda () (display ">"))))
    (host-call "keep" fail)
    (fail)`);
  let printed = "";
  let kept;
  await assert.rejects(load({ functions: { keep: (f) => (kept = f) }, stdout: (text) => (printed += text) }), /car/);
  assert.throws(kept, /car/);
  assert.equal(printed, "<<>");
});

test("input may be given whole, piece by piece, or later", async () => {
  const { load } = await buildText(`
    (do ((line (read-line) (read-line))) ((eof-object? line)) (write line))`);
  const pieces = () => ["on", "", "e\nt", new Uint8Array([0xce]), new Uint8Array([0xbb])];
  const now = pieces();
  const later = pieces();
  const wait = () => new Promise((resolve) => setTimeout(() => resolve(later.shift() ?? null)));
  for (const stdin of ["one\ntλ", () => now.shift() ?? null, wait]) {
    assert.equal((await runProgram(load, { stdin })).stdout, '"one""tλ"');
  }
  assert.equal((await runProgram(load)).stdout, "");
  await assert.rejects(load({ stdin: () => Promise.reject(new Error("unplugged")) }), /unplugged/);
});

test("files live in a map", async () => {
  const { load } = await buildText(`
    (define datum (call-with-input-file "./data/in.txt" read))
    (with-output-to-file "out.txt" (lambda () (write datum) (display (make-string 100000 #\\.))))
    (delete-file "old.txt")
    (write (list (file-exists? "old.txt") (guard (e (#t (file-error? e))) (open-input-file "missing"))))`);
  const files = new Map([["data/in.txt", "(λ 1)"], ["old.txt", new Uint8Array(1)]]);
  assert.equal((await runProgram(load, { files })).stdout, "(#f #t)");
  assert.deepEqual([...files.keys()], ["data/in.txt", "out.txt"]);
  assert.equal(new TextDecoder().decode(files.get("out.txt")), `(λ 1)${".".repeat(100000)}`);
});

test("host-call reaches the functions option", async () => {
  const { load } = await buildText(`(import (scheme base) (scheme write) (schwa host))
    (write (host-call "twice" 21))
    (host-call "toString")`);
  let printed = "";
  await assert.rejects(load({ functions: { twice: (x) => 2 * x }, stdout: (text) => (printed += text) }), /toString/);
  assert.equal(printed, "42");
});

test("the module may be a path, bytes or compiled, and a wrong one is refused", async () => {
  const { load, folder } = await buildText('(display "hello")');
  const path = join(folder, "main.wasm");
  const bytes = readFileSync(path);
  for (const wasm of [path, bytes, new WebAssembly.Module(bytes), new Response(bytes)]) {
    assert.equal((await runProgram(load, { wasm })).stdout, "hello");
  }
  await assert.rejects(load({ wasm: new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]) }), /not built by this version/);
  await assert.rejects(load({ wasm: new Response("", { status: 404 }) }), /404/);
  assert.equal(execFileSync(schwa, ["run", "--no-cache", path], { encoding: "utf8" }), "hello");
});

test("(schwa js) on the command line says what it needs", () => {
  const { status, stderr } = spawnSync(schwa, ["-e", "(import (schwa js)) (js-global 'Math)"], { encoding: "utf8" });
  assert.equal(status, 70);
  assert.match(stderr, /js-global.*--web/);
});

test("odd names stay text in the generated files", async () => {
  const names = ['a"b', "back\\slash", "</script>", "*/", "${x}", "new\nline", "\u2028", "__proto__", "then", "λ😀", ""];
  const symbol = (name) => `|${[...name].map((c) => `\\x${c.codePointAt(0).toString(16)};`).join("")}|`;
  const { load, folder } = await buildText(
    `(define-library (odd) (export ${names.map(symbol).join(" ")}) (import (scheme base))
       (begin ${names.map((name, index) => `(define (${symbol(name)} ${symbol(name)} class) ${index})`).join(" ")}))`,
    { name: 'a "b" #%é.scm' },
  );
  const { exports } = await load();
  assert.deepEqual(Object.keys(exports).sort(), names.toSorted());
  names.forEach((name, index) => assert.equal(exports[name](0, 0), index));
  assert.doesNotMatch(read(folder, 'a "b" #%é.js'), /<\/script/);
  writeFileSync(join(folder, "odd.d.ts"), read(folder, 'a "b" #%é.d.ts'));
  const uses = names.map((name) => `exports[${JSON.stringify(name)}](0, 0);`);
  typeCheck(folder, `import load from "./odd.js"; const { exports } = await load(); ${uses.join("\n")}`);
});

test("the declarations type-check against a consumer", async () => {
  const { folder } = await buildText(`
    (define-library (shapes) (export area sum origin) (import (scheme base))
      (begin (define (area width height) (* width height))
             (define (sum first . more) (apply + first more))
             (define origin '(0 0))))`);
  typeCheck(
    folder,
    `import load, { SchemeError, type LoadOptions } from "./main.js";
    const options: LoadOptions = { stdout: (text) => text.length, stdin: async () => null, maxHeap: 1e8 };
    const { exports, exitCode } = await load(options);
    const total: number = exports.area(2, 3) + exports.sum(1, 2, 3) + exports.origin[0] + exitCode;
    try { exports.sum(total); } catch (error) { if (error instanceof SchemeError) error.report.trim(); }
    // @ts-expect-error: no such export
    exports.volume;
    // @ts-expect-error: too few arguments
    exports.area(2);
    // @ts-expect-error: no such option
    await load({ maxheap: 1 });`,
  );
});

test("the source map leads from a Wasm frame to its Scheme line", async () => {
  const source = `(import (scheme base) (scheme write))
(define (shout text)
  (write-string text)
  (newline)
  text)
(shout "é")`;
  const { load, folder } = await buildText(source, { flags: ["-O0"] });
  const [section] = WebAssembly.Module.customSections(
    new WebAssembly.Module(readFileSync(join(folder, "main.wasm"))),
    "sourceMappingURL",
  );
  assert.equal(new TextDecoder().decode(section.slice(1)), "main.wasm.map");
  const json = JSON.parse(read(folder, "main.wasm.map"));
  assert.ok(json.sourcesContent.includes(source));

  let stack;
  Error.stackTraceLimit = 50;
  await load({ stdout: () => (stack ??= new Error().stack) });
  const places = [...stack.matchAll(/wasm-function\[\d+\]:(0x[0-9a-f]+)/g)]
    .map(([, offset]) => new SourceMap(json).findEntry(0, Number(offset)))
    .map(({ originalSource, originalLine }) => `${originalSource?.split("/").at(-1)}:${originalLine + 1}`);
  assert.ok(places.includes("main.scm:4"), `${places}`);

  const stripped = await buildText(source, { flags: ["--strip"] });
  assert.ok(!existsSync(join(stripped.folder, "main.wasm.map")));
});
