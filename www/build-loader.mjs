// Bundles the loader into `compiler/src/web/built`. That folder is checked in, so that installing the
// command needs only Rust.
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import { buildSync } from "esbuild";

const VARIANTS = {
  "plain.js": { USES_FILES: "false", USES_EVAL: "false" },
  "with-parts.js": { USES_FILES: "false", USES_EVAL: "false" },
  "files.js": { USES_FILES: "true", USES_EVAL: "false" },
  "eval.js": { USES_FILES: "true", USES_EVAL: "true" },
};

export const builtFolder = new URL("../compiler/src/web/built/", import.meta.url);

/** The optional parts: the file and the export of each. */
const PARTS = {
  "direct.js": ["direct.ts", "directCalls"],
  "js.js": ["js.ts", "javaScript"],
  "canvas.js": ["canvas/page.ts", "pageCanvas"],
};

/** Properties that never leave the loader. */
const OWN_PROPERTIES = `halves sweep connect kind level contents resumer calls awaitInput setU32 position drive
  isConnected low high store copy bytesAt keep reserve reserveRaw readString writeString readSymbol isPair slotsOf
  viewOf unwrap loans lend takeBack revoke containers heap gate refusal beforeEntry answerImport Reference Data target
  enter recover describe callDeeply pixelsInARow firstFrame finishPath styles stage settle drew`;

/** Pairs of a file name and its text. */
export function bundleLoaders() {
  const resolveDir = fileURLToPath(new URL("src/loader", import.meta.url));
  // The parts and the rest must agree on the short names.
  let mangleCache = {};
  function bundle(settings) {
    const result = buildSync({
      bundle: true,
      minify: true,
      target: "es2022",
      mangleProps: new RegExp(`^(${OWN_PROPERTIES.split(/\s+/).join("|")})$`),
      mangleCache,
      write: false,
      ...settings,
    });
    ({ mangleCache } = result);
    return result.outputFiles[0].text;
  }
  const variants = Object.entries(VARIANTS).map(([name, define]) => {
    const dropLabels = name === "plain.js" ? ["PACING", "PARTS"] : ["PACING"];
    return [name, bundle({ entryPoints: [`${resolveDir}/standalone.ts`], format: "esm", define, dropLabels })];
  });
  const parts = Object.entries(PARTS).map(([name, [file, part]]) => {
    const contents = `import { ${part} } from "./${file}"; SCHWA_MODULE.parts.push(${part});`;
    return [name, bundle({ stdin: { contents, resolveDir }, format: "iife" })];
  });
  return [...variants, ...parts];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  mkdirSync(builtFolder, { recursive: true });
  for (const [name, text] of bundleLoaders()) writeFileSync(new URL(name, builtFolder), text);
}
