// One library through the bundler plugin, in each bundler and on each host.
import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";

import { finish, installedProject, OFFLINE, requireTool, start, writeFiles } from "./installed.mjs";
import { launchChromium, requirePackage, root, serve } from "./support.mjs";

const project = installedProject();
const env = { ...process.env, ...OFFLINE };
const STRICT_POLICY = { "content-security-policy": "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'" };
const ANSWER = "12 true 2 car";
const units = (factor) =>
  `(define-library (units) (export scale) (import (scheme base)) (begin (define scale ${factor})))`;
const page = (script) =>
  `<!doctype html><link rel="icon" href="data:,"><script type="module" src="${script}"></script>`;

const APP = {
  "units.sld": units(1),
  "geo.scm": `(define-library (geo)
  (export rectangle-area square? count! first)
  (import (scheme base) (units))
  (begin
    ;; The area of a rectangle.
    (define (rectangle-area width height) (* width height scale))
    (define (square? width height) (= width height))
    (define count 0)
    (define (count!) (set! count (+ count 1)) count)
    (define (first pair) (car pair))))`,
  "main.js": `import geo, { rectangleArea, isSquare, first } from "./geo.scm";
    const failure = () => { try { first(5); } catch (error) { return error.message.split(":")[0]; } };
    geo["count!"]();
    const answer = [rectangleArea(3, 4), isSquare(2, 2), geo["count!"](), failure()].join(" ");
    if (globalThis.document) document.title = answer; else console.log(answer);`,
  "index.html": page("./main.js"),
};

let browser, plugins;
let apps = 0;

before(async () => {
  const names = ["vite", "esbuild", "rollup", "webpack"];
  writeFileSync(
    join(project, "plugins.js"),
    names.map((name) => `export { default as ${name} } from "schwa/${name}";`).join("\n"),
  );
  plugins = await import(pathToFileURL(join(project, "plugins.js")));
  browser = await launchChromium();
  process.chdir(project);
});
after(() => browser?.close());

const newApp = (files) => writeFiles(join(project, `app-${++apps}`), { ...APP, ...files });
const filesIn = (folder) => readdirSync(folder, { recursive: true }).filter((name) => name.includes("."));
const titled = (tab, title) =>
  tab.waitForFunction((expected) => document.title === expected, title, { timeout: 120_000 });

function importVite(name) {
  const manifest = (name === "vite" ? requirePackage : requireTool).resolve(`${name}/package.json`);
  return import(pathToFileURL(join(dirname(manifest), "dist/node/index.js")));
}

async function open(t, url) {
  const tab = await browser.newPage();
  tab.on("pageerror", (error) => t.diagnostic(error.message));
  t.after(() => tab.close());
  await tab.goto(url);
  return tab;
}

async function openBuilt(t, folder) {
  const server = await serve(folder, { prefix: "/some/where/", headers: STRICT_POLICY });
  t.after(server.close);
  return open(t, server.url);
}

async function develop(t, name, config) {
  const { createServer } = await importVite(name);
  const server = await createServer({
    configFile: false,
    logLevel: "silent",
    server: { host: "127.0.0.1", port: 0 },
    ...config,
  });
  t.after(() => server.close());
  await server.listen();
  return open(t, server.resolvedUrls.local[0]);
}

/** The output has the module with its source map beside it, and neither the compiler nor this machine's paths. */
async function checkBuilt(t, folder) {
  const [wasm, ...others] = filesIn(folder).filter((name) => name.endsWith(".wasm"));
  assert.deepEqual(others, []);
  const bytes = readFileSync(join(folder, wasm));
  assert.ok(bytes.length < 200_000 && !bytes.includes(project));
  const [link] = WebAssembly.Module.customSections(new WebAssembly.Module(bytes), "sourceMappingURL");
  const map = JSON.parse(readFileSync(join(folder, dirname(wasm), Buffer.from(link, 1).toString())));
  assert.ok(map.sourcesContent.includes(APP["geo.scm"]));
  if (!existsSync(join(folder, "index.html"))) writeFileSync(join(folder, "index.html"), APP["index.html"]);
  await titled(await openBuilt(t, folder), ANSWER);
}

function esbuild(app, options, pluginOptions) {
  const common = {
    entryPoints: [join(app, "main.js")],
    outdir: join(app, "dist"),
    bundle: true,
    format: "esm",
    logLevel: "silent",
  };
  return requirePackage("esbuild").build({ ...common, plugins: [plugins.esbuild(pluginOptions)], ...options });
}

for (const name of ["vite5", "vite7", "vite"]) {
  test(`${name} builds it`, async (t) => {
    const app = newApp();
    const { build } = await importVite(name);
    await build({
      root: app,
      base: "./",
      configFile: false,
      logLevel: "silent",
      build: { sourcemap: true },
      plugins: [plugins.vite()],
    });
    await checkBuilt(t, join(app, "dist"));
  });

  test(`${name} serves it, shows errors in the overlay, and follows an imported library`, async (t) => {
    const app = newApp({ "units.sld": units("(let-values)") });
    const tab = await develop(t, name, { root: app, base: "/base/", plugins: [plugins.vite()] });
    const overlay = await tab.locator("vite-error-overlay .window").innerText({ timeout: 120_000 });
    assert.match(overlay, /let-values[^]*units\.sld:1/);
    writeFileSync(join(app, "units.sld"), units(1));
    await titled(tab, ANSWER);
    writeFileSync(join(app, "units.sld"), units(10));
    await titled(tab, ANSWER.replace("12", "120"));
  });

  test(`${name} serves schwa/compiler without the plugin`, async (t) => {
    writeFiles(project, {
      "index.html": page("./compiling.js"),
      "compiling.js": `import { run } from "schwa/compiler"; run("(display (* 6 7))", { stdout: (text) => (document.title = text) });`,
    });
    await titled(
      await develop(t, name, { root: project, optimizeDeps: { entries: ["index.html"], force: true } }),
      "42",
    );
  });
}

test("esbuild builds it, and Node, Bun and Deno run that too", async (t) => {
  const app = newApp();
  await esbuild(app, { sourcemap: true, assetNames: "files/[name]-[hash]" });
  await checkBuilt(t, join(app, "dist"));
  // Each keeps its program in the one package of this scope that suits the machine.
  const program = (scope, name) => {
    const folder = join(root, "tests/tools/node_modules", scope);
    return join(folder, readdirSync(folder).sort()[0], name);
  };
  const hosts = [
    [process.execPath],
    [program("@oven", "bin/bun"), "--no-install"],
    [program("@deno", "deno"), "run", "--no-remote", "--no-npm", "--allow-read"],
  ];
  for (const [host, ...words] of hosts) {
    const outcome = await finish(host, [...words, "dist/main.js"], {
      cwd: app,
      env: { ...env, DENO_DIR: join(app, "deno") },
    });
    assert.deepEqual(outcome, { stdout: `${ANSWER}\n`, stderr: "", status: 0 }, host);
  }
});

test("Vite's server-side code gets the module inline", async (t) => {
  const { createServer } = await importVite("vite");
  const config = { root: newApp(), configFile: false, logLevel: "silent", plugins: [plugins.vite()] };
  const server = await createServer({ ...config, server: { middlewareMode: true, ws: false } });
  t.after(() => server.close());
  assert.equal((await server.ssrLoadModule("/geo.scm")).rectangleArea(3, 4), 12);
});

test("rollup builds it", async (t) => {
  const app = newApp();
  const resolver = {
    name: "resolver",
    resolveId: (id) => (id === "schwa" ? join(project, "node_modules/schwa/dist/schwa.js") : null),
  };
  const bundle = await requireTool("rollup").rollup({
    input: join(app, "main.js"),
    plugins: [plugins.rollup(), resolver],
  });
  await bundle.write({ dir: join(app, "dist"), sourcemap: true });
  assert.ok(bundle.watchFiles.includes(join(app, "units.sld")));
  await checkBuilt(t, join(app, "dist"));
});

test("webpack builds it", async (t) => {
  const app = newApp();
  const config = {
    mode: "production",
    context: app,
    entry: "./main.js",
    devtool: "source-map",
    optimization: { minimize: false },
  };
  const stats = await new Promise((resolve, reject) => {
    const done = (error, result) => (error ? reject(error) : resolve(result));
    requireTool("webpack")({ ...config, output: { path: join(app, "dist") }, plugins: [plugins.webpack()] }, done);
  });
  assert.deepEqual([...stats.compilation.errors, ...stats.compilation.warnings], []);
  assert.ok(stats.compilation.fileDependencies.has(join(app, "units.sld")));
  await checkBuilt(t, join(app, "dist"));
});

test("an error fails the build, at its place", async () => {
  const app = newApp({ "units.sld": `\n${units("(let-values)")}` });
  const { errors } = await esbuild(app).catch((failure) => failure);
  assert.match(errors[0].text, /let-values/);
  assert.deepEqual([errors[0].location.file.endsWith("units.sld"), errors[0].location.line], [true, 2]);
});

test("a program, a module on request, and one with eval", async () => {
  const app = newApp({
    "hello.scm": '(display "hello") (newline) (exit 3)',
    "evaluates.scm": `(define-library (e) (export evaluate) (import (scheme base) (scheme eval))
                        (begin (define (evaluate n) (eval (list '* n n) (environment '(scheme base))))))`,
    "main.js": `import finished from "./hello.scm";
      import load from "./geo.scm?load";
      import { evaluate } from "./evaluates.scm";
      const { exitCode } = await finished;
      const count = async () => (await load()).exports["count!"]();
      console.log([exitCode, await count(), await count(), evaluate(9)].join(" "));`,
  });
  const { warnings } = await esbuild(app, { external: ["schwa/compiler"] }, { wasm: "inline", types: false });
  assert.match(warnings.map(({ text }) => text).join(), /evaluates\.scm uses eval/);
  assert.deepEqual(
    filesIn(app).filter((name) => /\.(wasm|ts)$/.test(name)),
    [],
  );
  const outcome = await finish(process.execPath, ["dist/main.js"], { cwd: app });
  assert.deepEqual(outcome, { stdout: "hello\n3 1 1 81\n", stderr: "", status: 0 });
});

test("the types check", async () => {
  const app = newApp({
    "use.ts": `/// <reference types="schwa/client" />
      import geo, { type Exports, isSquare, rectangleArea } from "./geo.scm";
      import load from "./geo.scm?load";
      import schwa from "schwa/vite";
      export const all = [rectangleArea(1, 2), isSquare(1, 1), geo["count!"](), schwa({ wasm: "inline" })];
      (await load<Exports>({ maxHeap: 1e7 })).exports.first([1]);
      // @ts-expect-error: an argument is missing
      rectangleArea(1);
      // @ts-expect-error: no such option
      schwa({ speed: 1 });`,
  });
  await esbuild(app);
  const flags = [
    "--strict",
    "--noEmit",
    "--skipLibCheck",
    "--module",
    "preserve",
    "--target",
    "es2022",
    "--lib",
    "es2022,dom",
  ];
  const outcome = await finish(process.execPath, [requirePackage.resolve("typescript/bin/tsc"), ...flags, "use.ts"], {
    cwd: app,
  });
  assert.deepEqual(outcome, { stdout: "", stderr: "", status: 0 });
  assert.match(
    readFileSync(join(app, "geo.scm.d.ts"), "utf8"),
    /The area of a rectangle\.[^]{0,9}export const rectangleArea/,
  );
});

/** Serves `workerd.capnp` in `folder` on a free port of loopback, and gives its URL. */
async function startWorkerd(t, folder) {
  const words = ["serve", "workerd.capnp", "--socket-addr=http=127.0.0.1:0", "--control-fd=1"];
  const { child, printed, ended } = start(requireTool("workerd").default, words, { cwd: folder });
  t.after(() => child.kill("SIGKILL") && ended);
  return `http://127.0.0.1:${/"port":(\d+)/.exec(await printed(/"port":\d+\D/))[1]}/`;
}

const copyExample = (name) => {
  cpSync(join(root, "examples", name), join(project, name), {
    recursive: true,
    filter: (path) => !/(node_modules|dist)$/.test(path),
  });
  return join(project, name);
};

test("workerd runs it", async (t) => {
  const reply = "export default { fetch: () => new Response(answer) };";
  const app = newApp({ "main.js": APP["main.js"].replace(/if \(globalThis.*/, reply) });
  await esbuild(app, { entryNames: "worker", assetNames: "orders" }, { wasm: "import" });
  cpSync(join(root, "examples/worker/workerd.capnp"), join(app, "workerd.capnp"));
  assert.equal(await (await fetch(await startWorkerd(t, app))).text(), ANSWER);
});

test("the Worker example answers JSON requests", async (t) => {
  const folder = copyExample("worker");
  writeFiles(folder, { "node_modules/esbuild": { link: join(root, "www/node_modules/esbuild") } });
  assert.deepEqual(await finish(process.execPath, ["build.js"], { cwd: folder }), {
    stdout: "",
    stderr: "",
    status: 0,
  });
  const url = await startWorkerd(t, folder);
  const post = async (body) => {
    const response = await fetch(url, { method: "POST", body });
    return [response.status, await response.json()];
  };
  const order = JSON.stringify({
    items: [
      { cents: 1999, count: 3 },
      { cents: 501, count: 1 },
    ],
    people: 4,
  });
  const bill = [200, { total: 6498, shares: [1625, 1625, 1624, 1624] }];
  assert.deepEqual(await post(order), bill);
  assert.deepEqual(await post('{ "items": [], "people": 0 }'), [
    400,
    { error: "people must be a whole number from 1 to 100" },
  ]);
  assert.equal((await post("{"))[0], 400);
  assert.deepEqual(await post(order), bill);
});

test("the game example builds with Vite, and is played with the keys", async (t) => {
  const folder = copyExample("game");
  await (await importVite("vite")).build({ root: folder, logLevel: "silent" });
  const tab = await openBuilt(t, join(folder, "dist"));
  /** Waits until the paddle covers this point of its row. */
  const paddleAt = (x) =>
    tab.waitForFunction(
      (x) => document.querySelector("canvas").getContext("2d").getImageData(x, 345, 1, 1).data[0] === 255,
      x,
      {
        timeout: 120_000,
      },
    );
  await paddleAt(240);
  await tab.keyboard.down("ArrowLeft");
  await paddleAt(2);
  await tab.keyboard.up("ArrowLeft");
  await tab.keyboard.press("Space");
  await tab
    .locator("#score")
    .filter({ hasText: /^[1-9]/ })
    .waitFor({ timeout: 120_000 });
});
