// Makes one HTML file of a program: the player, and a parcel for it to run.

import { PARCEL_ID, type Parcel, pack } from "../../player/parcel.ts";
import { saveFile } from "../dom.ts";
import { onDemand } from "../downloads.ts";
import type { Analyzer } from "../engine/analyzer.ts";
import { JS_LIBRARY, type Program } from "../engine/protocol.ts";
import type { CompilerCode } from "../engine/threads.ts";
import { count, formatBytes } from "../format.ts";
import { showNotice } from "../notice.ts";
import { titleOf } from "./drafts.ts";

const fetchScript = onDemand("player.js", (response) => response.text());
const fetchStyle = onDemand("player.css", (response) => response.text());

/** All of the visitor's text is in the JSON, where without `<` none can end the element. */
function pageOf(parcel: Parcel, script: string, style: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>A Scheme program</title>
<style>${style}</style>
<script type="application/json" id="${PARCEL_ID}">${JSON.stringify(parcel).replaceAll("<", "\\u003c")}</script>
<script type="module">${script}</script>
<body><noscript>This program needs JavaScript.</noscript></body></html>`;
}

export async function exportProgram(program: Program, analyzer: Analyzer, code: Promise<CompilerCode>): Promise<void> {
  // A run may change the files meanwhile.
  const files = [...program.files];
  const [built, script, style] = await Promise.all([
    analyzer.ask("buildForPlayer", program, { evenIfChanged: true }),
    fetchScript(),
    fetchStyle(),
  ]);
  if (!built?.wasm) return showNotice("problem", "There is nothing to export until the program compiles.");
  const parcel: Parcel = {
    title: titleOf(program.source),
    source: program.source,
    optimize: program.optimize,
    isPage: built.libraries.includes(JS_LIBRARY),
    code: built.needsCompiler ? { compiler: await pack((await code).bytes) } : { module: await pack(built.wasm) },
    files: await Promise.all(files.map(async ([name, bytes]) => [name, await pack(bytes)] as [string, string])),
  };
  const page = new TextEncoder().encode(pageOf(parcel, script, style));
  saveFile("program.html", page, "text/html");
  const contents = ["the source"];
  if (files.length > 0) contents.push(`${count(files.length, "file")} from the Files tab`);
  if (built.needsCompiler) contents.push("the compiler, which this program needs as it runs");
  const listed = new Intl.ListFormat("en").format(contents);
  showNotice("plain", `Saved program.html (${formatBytes(page.length)}), which runs offline. It holds ${listed}.`);
}
