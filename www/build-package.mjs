// Fills package/dist. `cargo xtask package` runs this, once the compiler is in generated/.
import { execFileSync } from "node:child_process";
import { cpSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";

import { build } from "esbuild";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
rmSync("package/dist", { recursive: true, force: true });

const BUNDLERS = ["esbuild", "rollup", "vite", "webpack"];

const lazyCompiler = {
  name: "lazy-compiler",
  setup(bundle) {
    bundle.onResolve({ filter: /^\.\/compiler\.ts$/ }, () => ({ path: "./schwa-compiler.js", external: true }));
  },
};

// Each file stands alone, so that a site can copy just those that it needs.
await build({
  entryPoints: {
    schwa: "src/package/index.ts",
    "schwa-compiler": "src/package/compiler.ts",
    "schwa-scripts": "src/package/scripts.ts",
  },
  outdir: "package/dist",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  plugins: [lazyCompiler],
});
cpSync("generated/compiler_bg.wasm", "package/dist/schwa-compiler.wasm");

// The command and the plugin run in Node, and stay readable for the sake of stack traces.
await build({
  entryPoints: {
    "schwa-command": "src/command/main.ts",
    "schwa-command-worker": "src/command/worker/index.ts",
    "schwa-plugin-worker": "src/plugin/worker.ts",
    ...Object.fromEntries(BUNDLERS.map((name) => [`schwa-${name}`, `src/plugin/bundlers/${name}.ts`])),
  },
  outdir: "package/dist",
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20",
});
cpSync("generated/command_bg.wasm", "package/dist/schwa-command.wasm");

for (const licence of ["LICENSE-MIT", "LICENSE-APACHE"]) cpSync(`../${licence}`, `package/dist/${licence}`);
for (const project of ["src/package", "src/plugin"]) {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--project", project], { stdio: "inherit" });
}
