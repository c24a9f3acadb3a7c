// One built module runs unchanged on the stock wasmtime command, on node:wasi and in Chromium.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";

import { launchChromium, root, schwa, scratchFolder, serve } from "./support.mjs";

const PROGRAM = `
(define (count-up n) (if (= n 0) '() (cons n (count-up (- n 1)))))
(write (list (length (count-up 1000000)) (expt 3 50) (call/cc (lambda (k) (k 1.5))) (read) (cdr (command-line))))
(display "λ" (current-error-port))
(exit 3)`;
const INPUT = "(é 1)";
const EXPECTED = { stdout: '(1000000 717897987691852588770249 1.5 (é 1) ("one"))', stderr: "λ", status: 3 };

const NODE_HOST = `
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";
const wasi = new WASI({ version: "preview1", args: ["main", "one"], returnOnExit: true });
const { instance } = await WebAssembly.instantiate(readFileSync("main.wasm"), wasi.getImportObject());
process.exitCode = wasi.start(instance);`;

const folder = scratchFolder();

function run(command, args) {
  const { stdout, stderr, status, error } = spawnSync(command, args, { cwd: folder, input: INPUT, encoding: "utf8" });
  assert.ifError(error);
  return { stdout, stderr, status };
}

before(() => {
  writeFileSync(join(folder, "main.scm"), PROGRAM);
  execFileSync(schwa, ["build", "main.scm", "-o", "main.wasm"], { cwd: folder });
});

test("on the stock wasmtime command", () => {
  assert.deepEqual(run(process.env.WASMTIME ?? "wasmtime", ["run", "-Ccache=n", "main.wasm", "one"]), EXPECTED);
});

test("on node:wasi", () => {
  writeFileSync(join(folder, "host.mjs"), NODE_HOST);
  // With V8's fast API calls, Node 20's WASI sometimes crashes under a module that takes much memory.
  const flags = ["--no-warnings", "--no-turbo-fast-api-calls"];
  assert.deepEqual(run(process.execPath, [...flags, "host.mjs"]), EXPECTED);
});

test("in Chromium", async (t) => {
  cpSync(join(root, "www/package/dist/schwa.js"), join(folder, "schwa.js"));
  writeFileSync(join(folder, "index.html"), "<!doctype html>");
  const server = await serve(folder);
  t.after(server.close);
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(server.url);
  const outcome = await page.evaluate(async (stdin) => {
    const { load } = await import("./schwa.js");
    const printed = { stdout: "", stderr: "" };
    const stdout = (text) => (printed.stdout += text);
    const stderr = (text) => (printed.stderr += text);
    const { exitCode } = await load("main.wasm", { stdin, stdout, stderr, args: ["one"] });
    return { ...printed, status: exitCode };
  }, INPUT);
  assert.deepEqual(outcome, EXPECTED);
});
