// Bundles the playground into dist/. With --serve [--port NUMBER], then serves it on loopback.
// `cargo xtask www` runs this, once it has put the compiler in generated/.
import { readFileSync, readdirSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build, context } from "esbuild";
import { writeRelease } from "./build/release.mjs";
import { finishTour } from "./build/tour.mjs";

const { values: options } = parseArgs({ options: { serve: { type: "boolean" }, port: { type: "string" } } });
process.chdir(fileURLToPath(new URL(".", import.meta.url)));

const examples = readdirSync("examples")
  .sort()
  .map((file) => [file.replace(/^\d+-|\.scm$/g, ""), readFileSync(`examples/${file}`, "utf8")]);

/** Gives pairs of a file's name and its contents. */
async function bundle(settings) {
  const shared = { bundle: true, minify: true, target: "es2022", outdir: "dist", write: false, logLevel: "warning" };
  const { outputFiles } = await build({ ...shared, ...settings });
  return outputFiles.map(({ path, contents }) => [basename(path), contents]);
}

const page = await bundle({
  format: "esm",
  // What the page reaches through `import()` is not part of the download before the first run.
  splitting: true,
  entryPoints: [
    { in: "src/playground/main.ts", out: "playground" },
    { in: "src/playground/styles/index.css", out: "playground" },
  ],
  define: { EXAMPLE_SOURCES: JSON.stringify(Object.fromEntries(examples)) },
});
const otherPages = await bundle({
  format: "esm",
  entryPoints: [
    "src/site/reference.ts",
    "src/site/tour.ts",
    "src/site/site.css",
    "src/player/player.ts",
    "src/player/player.css",
  ],
});
const worker = await bundle({ format: "iife", entryPoints: ["src/playground/worker.ts"] });

const files = new Map([
  ...readdirSync("static").map((name) => [name, readFileSync(`static/${name}`)]),
  ["tour.html", await finishTour(readFileSync("static/tour.html", "utf8"))],
  ...page,
  ...otherPages,
  ...worker,
  ["compiler.wasm", readFileSync("generated/compiler_bg.wasm")],
  ["printer.wasm", readFileSync("generated/printer_bg.wasm")],
  ["reference.json", readFileSync("generated/reference.json")],
]);
const [[, serviceWorker]] = await bundle({ format: "iife", entryPoints: ["src/offline/service-worker.ts"] });
writeRelease(files, serviceWorker, "dist");

if (options.serve) {
  const server = await context({});
  const { port } = await server.serve({
    servedir: "dist",
    host: "127.0.0.1",
    port: options.port && Number(options.port),
  });
  console.log(`The playground is at http://127.0.0.1:${port}/ (Ctrl-C stops it)`);
} else {
  console.log("The playground is in www/dist");
}
