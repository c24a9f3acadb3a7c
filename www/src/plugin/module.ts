// The JavaScript that stands for a Scheme file, and its types.

import { existsSync, readFileSync, writeFileSync } from "node:fs";

import type { Built } from "./compiler.ts";

const NOTICE = "// Written by Schwa's bundler plugin.\n/* eslint-disable */\n";
const quote = JSON.stringify;

/** `bindWasm` is a statement that binds `$wasm`. With `onRequest` nothing runs until `load` is called. */
export function moduleText(built: Built, name: string, bindWasm: string, onRequest: boolean): string {
  const lines = [
    `import { load as $instantiate } from "${built.needsCompiler ? "schwa/compiler" : "schwa"}";`,
    bindWasm,
    `const $load = (options) => $instantiate($wasm, { name: ${quote(name)}, ...options });`,
  ];
  if (onRequest) {
    lines.push("export default $load;");
  } else if (built.isLibrary) {
    lines.push("const { exports: $exports } = await $load();", "export default $exports;");
    // Under names of their own, an export such as `URL` would hide the global one from the lines above.
    built.exports.forEach((each, index) => {
      lines.push(`const $${index} = $exports[${quote(each.name)}];`, `export { $${index} as ${each.identifier} };`);
    });
  } else {
    // A program may run for as long as the page is open, so its importer does not wait for it.
    lines.push("export default $load();");
  }
  return `${lines.join("\n")}\n`;
}

function declarationText({ declarations, exports, isLibrary }: Built): string {
  // Its last paragraph declares the `load` of a built folder. Of the rest, only the types are there.
  const types = declarations
    .slice(0, declarations.trimEnd().lastIndexOf("\n\n"))
    .replace(/^export class/gm, "declare class");
  const named = exports.map(
    ({ identifier, name, comment }) => `${comment}export const ${identifier}: Exports[${quote(name)}];\n`,
  );
  const whole = isLibrary ? "Exports" : "Promise<{ exitCode: number }>";
  return `${NOTICE}${types}\n\n${named.join("")}declare const $whole: ${whole};\nexport default $whole;\n`;
}

/** Writes `FILE.d.ts`, unless that is current or is the user's own. */
export function writeDeclarations(file: string, built: Built): void {
  const path = `${file}.d.ts`;
  const text = declarationText(built);
  // A checkout on Windows may have changed the line ends.
  const old = existsSync(path) ? readFileSync(path, "utf8").replaceAll("\r\n", "\n") : NOTICE;
  if (old !== text && old.startsWith(NOTICE)) writeFileSync(path, text);
}
