// Times programs in the built playground, beside the closed module that Download .wasm gives, in one browser.
// Run `cargo xtask www`, then `node www/bench/speed.mjs [NAME...]`, with names from bench/programs.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { Playground } from "../../tests/browser/playground.mjs";
import { launchChromium, root, serve } from "../../tests/browser/support.mjs";

const USUAL_NAMES = ["fib", "calls", "closures", "records", "symbolic", "orbits", "vectors"];
const FIB = `(import (scheme base) (scheme time) (scheme write))
(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(define (run) (fib 38))`;
/** The first round includes the engine's tiers, and the interpreter's. */
const ROUNDS = `(do ((round 0 (+ round 1))) ((= round 4))
  (let* ((start (current-jiffy)) (answer (run)))
    (display (quotient (* 1000 (- (current-jiffy) start)) (jiffies-per-second)))
    (display (if answer " " "?"))))`;

const CLOSED_WORKER = buildSync({
  bundle: true,
  write: false,
  stdin: {
    resolveDir: join(root, "www/src/loader"),
    contents: `import { instantiate } from "./index.ts";
      onmessage = async ({ data }) => {
        let printed = "";
        await (await instantiate(data, { stdout: (text) => (printed += text) })).run();
        postMessage(printed);
      };`,
  },
}).outputFiles[0].text;

/** Runs in the page. */
function runClosed([script, bytes]) {
  const worker = new Worker(URL.createObjectURL(new Blob([script])));
  worker.postMessage(Uint8Array.from(bytes));
  return new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data))).finally(() => worker.terminate());
}

function sourceOf(name) {
  const text = name === "fib" ? FIB : readFileSync(join(root, `bench/programs/${name}.scm`), "utf8");
  return `${text.replace('(include "../measure.scm")', "")}\n${ROUNDS}`;
}

function figures(printed) {
  const [first, ...later] = printed.trim().split("\n").at(-1).split(" ").map(Number);
  return `${first}, then ${Math.min(...later)}`.padEnd(20);
}

const server = await serve(join(root, "www/dist"));
const browser = await launchChromium();
const page = await browser.newPage();
const playground = new Playground(page, server.url);
page.setDefaultTimeout(120_000);
await playground.open();
console.log(["milliseconds", "closed", "with import", "as a script"].map((title) => title.padEnd(20)).join(""));
for (const name of process.argv.length > 2 ? process.argv.slice(2) : USUAL_NAMES) {
  const source = sourceOf(name);
  await playground.write(source);
  const [download] = await Promise.all([page.waitForEvent("download"), page.locator("#download").dispatchEvent("click")]);
  const closed = await page.evaluate(runClosed, [CLOSED_WORKER, [...readFileSync(await download.path())]]);
  const program = await playground.run(source);
  const script = await playground.run(source.replace(/^\(import .*$/m, ""));
  console.log(name.padEnd(20) + [closed, program, script].map(figures).join(""));
}
await browser.close();
server.close();
