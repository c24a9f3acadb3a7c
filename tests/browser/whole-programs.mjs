// The whole-program tests, for the hosts in JavaScript. `tests/programs.rs` describes their format.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

import { root } from "./support.mjs";

const marked = (text, mark) => [...text.matchAll(new RegExp(`^;;${mark} ?(.*)$`, "gm"))].map((match) => match[1]);
const markedWords = (text, mark) => marked(text, mark).join(" ").split(/\s+/).filter(Boolean);

/** Pairs of a path under `tests` and the file's text. */
export function filesUnder(folder) {
  const paths = readdirSync(join(root, "tests", folder), { recursive: true }).map((path) => join(folder, path));
  const files = paths.filter((path) => statSync(join(root, "tests", path)).isFile()).sort();
  return files.map((path) => [path, readFileSync(join(root, "tests", path), "utf8")]);
}

function expectations(text) {
  const [status = 0, ...errorWords] = markedWords(text, "!");
  return {
    status: Number(status),
    errorWords,
    lines: marked(text, ">"),
    options: markedWords(text, "@"),
    browserSkip: marked(text, "- browser:")[0] ?? false,
  };
}

/** A program that is a file has its `path` under `tests`. A case has none. */
export function* wholePrograms() {
  for (const [path, file] of filesUnder("cases").filter(([path]) => path.endsWith(".cases"))) {
    for (const section of file.split(/^;;; /m).slice(1)) {
      const [, name, text] = section.match(/(.*)\n?([^]*)/);
      yield { title: `${path}: ${name}`, source: text.replace(/^;;[>!@].*\n?/gm, ""), ...expectations(text) };
    }
  }
  for (const [path, source] of filesUnder("programs").filter(([path]) => path.endsWith(".scm"))) {
    yield { title: path, path, source, ...expectations(source) };
  }
}

export function judge(program, { status, stdout, stderr }) {
  const shown = `status ${status}\n--- stdout\n${stdout.slice(0, 4000)}\n--- stderr\n${stderr.slice(0, 4000)}`;
  assert.equal(status, program.status, shown);
  if (program.path && !program.lines.length) assert.match(stdout, / passed, 0 failed\n$/);
  else assert.equal(stdout.replace(/\n+$/, ""), program.lines.join("\n"));
  for (const word of program.errorWords) assert.ok(stderr.includes(word), `expected ${word}: ${shown}`);
}
