// The playground's editor indents as the formatter does. It needs no page for that.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { requirePackage, root, schwa } from "./support.mjs";

const { outputFiles } = requirePackage("esbuild").buildSync({
  stdin: {
    contents: `export { IndentContext, StringStream, ensureSyntaxTree, indentRange } from "@codemirror/language";
               export { EditorState } from "@codemirror/state";
               export { parser, scheme } from "./playground/editor/scheme.ts";`,
    resolveDir: join(root, "www/src"),
  },
  bundle: true,
  format: "esm",
  write: false,
});
const bundle = `data:text/javascript;base64,${Buffer.from(outputFiles[0].text).toString("base64")}`;
const { EditorState, IndentContext, StringStream, ensureSyntaxTree, indentRange, parser, scheme } = await import(bundle);

/** The lines that the editor would move. It reads the text once, where the editor starts again for each line. */
function misplacedLines(text) {
  const editor = EditorState.create({ doc: text });
  const context = new IndentContext(editor);
  const state = parser.startState();
  const misplaced = [];
  for (let number = 1; number <= editor.doc.lines; number++) {
    const line = editor.doc.line(number);
    context.pos = line.from;
    const column = line.text.trim() ? parser.indent(state, line.text.trimStart(), context) : null;
    if (column !== null && column !== line.text.search(/\S/)) misplaced.push(number);
    if (line.text === "") parser.blankLine(state);
    for (const stream = new StringStream(line.text, 8, 2); !stream.eol(); stream.start = stream.pos) {
      parser.token(stream, state);
    }
  }
  return misplaced;
}

test("the editor would move no line of our own Scheme, which another test holds to the formatter", () => {
  for (const folder of ["bench", "compiler/lib", "tests/indentation", "tests/programs", "www/examples"]) {
    const names = readdirSync(join(root, folder), { recursive: true }).filter((name) => /\.(scm|sld)$/.test(name));
    assert.ok(names.length > 0);
    for (const name of names) {
      assert.deepEqual(misplacedLines(readFileSync(join(root, folder, name), "utf8")), [], `${folder}/${name}`);
    }
  }
});

test("indenting a selection gives what `schwa fmt` gives", () => {
  for (const name of readdirSync(join(root, "tests/indentation"))) {
    const text = readFileSync(join(root, "tests/indentation", name), "utf8");
    for (const input of [text.replace(/^ +/gm, ""), text.replace(/^(?=.)/gm, "   ")]) {
      const state = EditorState.create({ doc: input, extensions: scheme });
      ensureSyntaxTree(state, input.length, Infinity);
      const indented = indentRange(state.update().state, 0, input.length).apply(state.doc).toString();
      assert.equal(indented, execFileSync(schwa, ["fmt"], { input, encoding: "utf8" }), name);
    }
  }
});
