// What an earlier release built or stored still opens. See `tests/released`.
import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { buildFile } from "./build.mjs";
import { playgroundTests } from "./playground.mjs";
import { root, scratchFolder } from "./support.mjs";

const fixture = (name) => join(root, "tests/released/aca9177", name);
const source = (name) => join(root, "tests/released/sources", name);
const PROGRAM = readFileSync(source("playground.scm"), "utf8");
const OUTPUT = "λ 😀 <b>42";

async function checkGreeter({ load, SchemeError }, options = {}) {
  let printed = "";
  const { exports } = await load({ ...options, stdout: (text) => (printed += text) });
  assert.equal(printed, "loaded\n");
  assert.equal(exports.greet("λ"), "Hello, λ");
  assert.equal(exports.twice((n) => n * 3, 2), 18);
  assert.throws(() => exports.first(1), (error) => error instanceof SchemeError && /vector-ref/.test(error.message));
}

test("a --web build runs with its own loader", async () => {
  const folder = scratchFolder();
  cpSync(fixture("web"), folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  const { default: load, SchemeError } = await import(pathToFileURL(join(folder, "greeter.js")));
  await checkGreeter({ load, SchemeError });
});

test("the module of a --web build runs with today's loader", async () => {
  await checkGreeter(await buildFile(source("greeter.sld")), { wasm: readFileSync(fixture("web/greeter.wasm")) });
});

test("a plain module runs with today's package", async () => {
  const { load } = await import(pathToFileURL(join(root, "www/package/dist/schwa.js")));
  let printed = "";
  const stdout = (text) => (printed += text);
  const { exitCode } = await load(readFileSync(fixture("plain.wasm")), { args: ["héllo"], stdout });
  assert.equal(printed, "héllo from a released module\n");
  assert.equal(exitCode, 3);
});

const playgroundTest = playgroundTests();

playgroundTest("a v1 share link opens and runs", async (playground) => {
  await playground.open(readFileSync(fixture("share-link.txt"), "utf8").trim());
  await playground.says(playground.notice, /came from a link/);
  assert.equal(await playground.text(), PROGRAM);
  await playground.click("Run");
  assert.equal(await playground.result(), OUTPUT);
});

playgroundTest("a version 1 draft opens and runs", async (playground, page) => {
  await page.evaluate((stored) => {
    Object.assign(localStorage, stored);
    // As in a new tab, which opens the latest draft.
    sessionStorage.clear();
  }, JSON.parse(readFileSync(fixture("draft.json"), "utf8")));
  await playground.open();
  assert.equal(await playground.text(), PROGRAM);
  await playground.click("Run");
  assert.equal(await playground.result(), OUTPUT);
});
