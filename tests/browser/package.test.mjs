// The npm package, packed and installed in a new project: its compiler, eval and script elements.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { buildFile, typeCheck } from "./build.mjs";
import { installedProject } from "./installed.mjs";
import { launchChromium, root, schwa, serve } from "./support.mjs";

const project = installedProject();
const write = (name, text) => writeFileSync(join(project, name), text);
const run = (command, ...args) => execFileSync(command, args, { cwd: project, encoding: "utf8", stdio: "pipe" });
let browser, server;

function runInNode(source) {
  write("main.js", source);
  return run(process.execPath, "main.js");
}

before(async () => {
  write(
    "evaluate.scm",
    `(define-library (evaluate) (export evaluate) (import (scheme base) (scheme eval) (scheme read))
       (begin (define (evaluate text)
                (eval (read (open-input-string text)) (environment '(scheme base) '(schwa js))))))`,
  );
  await buildFile(join(project, "evaluate.scm"), { folder: join(project, "out") });
  const policy = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
  server = await serve(project, { headers: { "content-security-policy": policy } });
  browser = await launchChromium();
});

after(async () => {
  await browser?.close();
  server?.close();
});

/** Opens a page with these elements, and gives what its scripts logged and threw. */
async function runScripts(html) {
  write("index.html", `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">${html}`);
  const page = await browser.newPage();
  const lines = [];
  page.on("console", (message) => message.type() === "log" && lines.push(message.text().replace(/^%s /, "")));
  await page.goto(server.url);
  const error = await page.evaluate(async () => {
    const { finished } = await import("./node_modules/schwa/dist/schwa-scripts.js");
    return finished.then(() => undefined, (error) => error.stack);
  });
  await page.close();
  return { lines, error };
}

test("the package has the version of the command", () => {
  const { version } = JSON.parse(readFileSync(join(project, "node_modules/schwa/package.json")));
  assert.equal(version, readFileSync(join(root, "Cargo.toml"), "utf8").match(/^version = "(.*)"/m)[1]);
});

test("the README's example runs", () => {
  const [, example] = readFileSync(join(project, "node_modules/schwa/README.md"), "utf8").match(/```js\n([^]*?)```/);
  assert.equal(runInNode(example.replace("exports.square(12)", "console.log($&)")), "144\n");
});

test("source with errors is refused with the report", () => {
  const output = runInNode(`import { run, CompileError } from "schwa/compiler";
    await run("(display 1", { name: "open.scm" }).catch((e) => console.log(e instanceof CompileError, e.message));`);
  assert.match(output, /^true [^]*open\.scm:1/);
});

test("compile gives a module for the loader, or for any WASI engine", () => {
  const output = runInNode(`import { writeFileSync } from "node:fs";
    import { load } from "schwa";
    import { compile, load as loadWithEval } from "schwa/compiler";
    const library = "(define-library (a) (export twice) (import (scheme base)) (begin (define (twice x) (* 2 x))))";
    console.log((await load(await compile(library))).exports.twice(21));
    await loadWithEval(await compile("(display (eval '(+ 1 2) (scheme-report-environment 5))) (newline)"));
    await compile("(car", { name: "open.scm" }).catch((e) => console.log(e.name, /open.scm:1/.test(e.message)));
    writeFileSync("compiled.wasm", await compile("(display 5)", { name: "five.scm", target: "wasi" }));`);
  assert.equal(output, "42\n3\nCompileError true\n");
  write("five.scm", "(display 5)");
  run(schwa, "build", "five.scm");
  assert.deepEqual(readFileSync(join(project, "compiled.wasm")), readFileSync(join(project, "five.wasm")));
});

test("the package's types check", () => {
  typeCheck(
    project,
    `import { load, SchemeError } from "schwa";
    import { run } from "schwa/compiler";
    const { exitCode }: { exitCode: number } = await load("main.wasm", { args: ["one"] });
    await run("(exit)", { stdout: (text) => text.length + exitCode }).catch((e: SchemeError) => e.report);
    // @ts-expect-error: no such option
    await run("", { speed: 1 });`,
  );
});

test("eval in Node takes the compiler as an option, and asks for it otherwise", () => {
  const output = runInNode(`import load from "./out/evaluate.js";
    const { exports: { evaluate } } = await load({ compiler: import("schwa/compiler") });
    console.log(evaluate("(lambda (x) (* x x))")(12), evaluate("(js-call (js-global 'Math) 'max 1 2)"));
    console.log(await evaluate("(js-await 5)"));
    try { evaluate("(if)"); } catch (error) { console.log(error.name, evaluate("'(1 2)")); }
    await load().catch((error) => console.log(error.message));`);
  assert.match(output, /^144 2\n5\nSchemeError \[ 1, 2 \]\nthis module uses eval, so it needs/);
});

test("eval in a page finds the compiler beside the loader", async () => {
  cpSync(join(project, "out"), join(project, "site"), { recursive: true });
  for (const name of ["schwa-compiler.js", "schwa-compiler.wasm"]) {
    cpSync(join(project, "node_modules/schwa/dist", name), join(project, "site", name));
  }
  write("site/index.html", "<!doctype html>");
  const page = await browser.newPage();
  await page.goto(`${server.url}site/`);
  const result = await page.evaluate(async () => {
    const { default: load } = await import("./evaluate.js");
    return (await load()).exports.evaluate('(string-append "a" "λ")');
  });
  assert.equal(result, "aλ");
});

test("script elements run in order and share their definitions", async () => {
  write("square.scm", "(define (square-of x) (* x x))");
  const outcome = await runScripts(`
    <script type="text/scheme">(import (schwa js)) (define side 12)</script>
    <script type="text/scheme" src="square.scm"></script>
    <script type="text/scheme">
      (display (square-of side)) (newline)
      (display (js-get (js-global 'document) 'characterSet))
    </script>`);
  assert.deepEqual(outcome, { lines: ["144", "UTF-8"], error: undefined });
});

test("a script element may define a library for the next", async () => {
  const outcome = await runScripts(`
    <script type="text/scheme">
      (define-library (greeting) (export text) (import (scheme base)) (begin (define text "hello")))
    </script>
    <script type="text/scheme">(import (scheme write) (greeting)) (display text)</script>`);
  assert.deepEqual(outcome, { lines: ["hello"], error: undefined });
});

test("an error names its script element and line", async () => {
  const { error } = await runScripts(`
    <script type="text/scheme">(define x 5)</script>
    <script type="text/scheme">(display "a")\n(car x)</script>`);
  assert.match(error, /car: [^]*script-2:2/);
  assert.match((await runScripts('<script type="text/scheme" src="missing.scm"></script>')).error, /missing\.scm.*404/);
});

test("a page without Scheme does not fetch the compiler", async () => {
  server.requests.length = 0;
  assert.deepEqual(await runScripts(""), { lines: [], error: undefined });
  assert.deepEqual(server.requests.filter((path) => path.includes("compiler")), []);
});
