// Bundles the loader into `compiler/src/web/built`. That folder is checked in, so that installing the
// command needs only Rust.
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import { buildSync } from "esbuild";

const VARIANTS = {
  "plain.js": { USES_FILES: "false", USES_EVAL: "false" },
  "files.js": { USES_FILES: "true", USES_EVAL: "false" },
  "eval.js": { USES_FILES: "true", USES_EVAL: "true" },
};

export const builtFolder = new URL("../compiler/src/web/built/", import.meta.url);

/** Pairs of a file name and its text. */
export function bundleLoaders() {
  return Object.entries(VARIANTS).map(([name, define]) => {
    const { outputFiles } = buildSync({
      entryPoints: [fileURLToPath(new URL("src/loader/standalone.ts", import.meta.url))],
      bundle: true,
      minify: true,
      format: "esm",
      target: "es2022",
      // Properties that never leave the loader.
      mangleProps: /^(halves|sweep|connect|kind|level|contents|resumer|calls|awaitInput|setU32|position|drive|isConnected)$/,
      dropLabels: ["PACING"],
      write: false,
      define,
    });
    return [name, outputFiles[0].text];
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  mkdirSync(builtFolder, { recursive: true });
  for (const [name, text] of bundleLoaders()) writeFileSync(new URL(name, builtFolder), text);
}
