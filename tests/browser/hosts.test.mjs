// One built module runs unchanged on the stock wasmtime command, on node:wasi and in Chromium.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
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

test("a write that would block waits for room, and does not spin", async () => {
  const AGAIN = 6;
  const WRITE_EVENT = 2;
  writeFileSync(join(folder, "hello.scm"), '(display "hello")');
  execFileSync(schwa, ["build", "hello.scm"], { cwd: folder });
  const calls = [];
  const view = () => new DataView(instance.exports.memory.buffer);
  const system = {
    fd_write(fd, buffers, _count, result) {
      if (calls.push(`write ${fd}`) === 1) return AGAIN;
      view().setUint32(result, view().getUint32(buffers + 4, true), true);
      return 0;
    },
    poll_oneoff(subscription) {
      assert.equal(view().getUint8(subscription + 8), WRITE_EVENT);
      calls.push(`wait ${view().getUint32(subscription + 16, true)}`);
      return 0;
    },
  };
  const { instance } = await WebAssembly.instantiate(readFileSync(join(folder, "hello.wasm")), {
    wasi_snapshot_preview1: new Proxy(system, { get: (_, name) => system[name] ?? (() => 0) }),
  });
  instance.exports._start();
  assert.deepEqual(calls, ["write 1", "wait 1", "write 1"]);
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

test("folders on the stock wasmtime command", () => {
  const source = join(root, "tests/programs/folders.scm");
  execFileSync(schwa, ["build", "-I", join(root, "tests/lib"), source, "-o", "folders.wasm"], { cwd: folder });
  const { stdout } = run(process.env.WASMTIME ?? "wasmtime", ["run", "-Ccache=n", "--dir", ".", "folders.wasm"]);
  assert.match(stdout, /^\d+ passed, 0 failed\n$/);
});
