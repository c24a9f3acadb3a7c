// Every whole-program test, compiled and run in a Chromium worker, whose stack is the smallest.
// `tests/programs.rs` describes the format, and runs the same programs under wasmtime.
import assert from "node:assert/strict";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { launchChromium, root, scratchFolder, serve } from "./support.mjs";
import { filesUnder, judge, wholePrograms } from "./whole-programs.mjs";

/** Only there to end a program that hangs. */
const PATIENCE_MS = 300_000;
const UNITS = { K: 2 ** 10, M: 2 ** 20, G: 2 ** 30 };

/** Turns the ways of failing into the command's exit statuses. */
const WORKER = `
import { CompileError, run, SchemeError } from "./schwa-compiler.js";
onmessage = async ({ data: { source, files, options } }) => {
  const outcome = { stdout: "", stderr: "" };
  const stdout = (text) => (outcome.stdout += text);
  const stderr = (text) => (outcome.stderr += text);
  try {
    outcome.status = (await run(source, { ...options, files: new Map(files), stdout, stderr, warn: stderr })).exitCode;
  } catch (error) {
    outcome.status = error instanceof CompileError ? 65 : error instanceof SchemeError ? 70 : "crash";
    stderr(error.report ?? error.stack);
  }
  postMessage(outcome);
};`;

function loaderOptions(words) {
  const options = {};
  while (words.length) {
    const word = words.shift();
    if (word === "--fold-case") options.foldCase = true;
    else if (word === "--max-heap") options.maxHeap = parseInt(words[0]) * (UNITS[words.shift().at(-1)] ?? 1);
    else assert.match(word, /^-O[01]$/, "this option needs the command; mark the case `;;- browser: REASON`");
  }
  return options;
}

let browser, server, page;

before(async () => {
  const folder = scratchFolder();
  cpSync(join(root, "www/package/dist"), folder, { recursive: true });
  writeFileSync(join(folder, "worker.js"), WORKER);
  writeFileSync(join(folder, "index.html"), "<!doctype html>");
  server = await serve(folder);
  browser = await launchChromium();
  page = await browser.newPage();
  await page.goto(server.url);
});

after(async () => {
  await browser?.close();
  server?.close();
});

function runInWorker(job) {
  return page.evaluate(
    ([job, patience]) =>
      new Promise((resolve) => {
        const worker = (window.worker ??= new Worker("worker.js", { type: "module" }));
        const timer = setTimeout(() => {
          worker.terminate();
          window.worker = undefined;
          resolve({ status: "no answer", stdout: "", stderr: "" });
        }, patience);
        worker.onmessage = ({ data }) => {
          clearTimeout(timer);
          resolve(data);
        };
        worker.postMessage(job);
      }),
    [job, PATIENCE_MS],
  );
}

const libraries = filesUnder("lib");
const neighbours = filesUnder("programs");
for (const program of wholePrograms()) {
  const { title, path, source, browserSkip } = program;
  test(title, { skip: browserSkip }, async () => {
    const options = { name: path ?? "case.scm", libraryPaths: ["lib"], ...loaderOptions([...program.options]) };
    const files = [...libraries, ...neighbours.filter(([other]) => path && other.startsWith(join(path, "../")))];
    judge(program, await runInWorker({ source, files, options }));
  });
}
