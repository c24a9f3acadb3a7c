// The REPL's entry line: Enter sends a complete entry, and the arrows walk through earlier ones.

import { ensureSyntaxTree } from "@codemirror/language";
import { type EditorState, Prec } from "@codemirror/state";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { schemeEditing } from "../editor/editing.ts";
import type { Names } from "../editor/names.ts";

/** Whether every bracket is closed. The compiler explains anything else that is missing. */
function isBalanced(state: EditorState): boolean {
  let depth = 0;
  ensureSyntaxTree(state, state.doc.length, 200)?.iterate({
    enter({ name, from, to }) {
      if (name === "bracket") depth += "([".includes(state.sliceDoc(from, to)) ? 1 : -1;
    },
  });
  return depth <= 0;
}

/** Whether the cursor is before brackets that closed themselves, with the entry still to be continued. */
function isMidEntry({ doc, selection }: EditorState): boolean {
  return /^[)\]]+$/.test(doc.sliceString(selection.main.head)) && doc.lines > 1;
}

/** `submit` returns whether it took the entry. */
export function setUpReplEntry(parent: HTMLElement, names: Names, submit: (text: string) => boolean): void {
  const earlier: string[] = [];
  let position = 0;
  let unsent = "";

  const show = (view: EditorView, insert: string): void =>
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, selection: { anchor: insert.length } });

  const send = (view: EditorView): boolean => {
    const text = view.state.doc.toString().trim();
    if (!isBalanced(view.state) || isMidEntry(view.state)) return false;
    if (text && submit(text)) {
      if (earlier.at(-1) !== text) earlier.push(text);
      position = earlier.length;
      show(view, "");
    }
    return true;
  };

  const recall = (view: EditorView, step: -1 | 1): boolean => {
    const { doc, selection } = view.state;
    const atEdge = doc.lineAt(selection.main.head).number === (step < 0 ? 1 : doc.lines);
    if (!atEdge || position + step < 0 || position + step > earlier.length) return false;
    if (position === earlier.length) unsent = doc.toString();
    position += step;
    show(view, earlier[position] ?? unsent);
    return true;
  };

  const keys = keymap.of([
    { key: "Enter", run: send },
    { key: "ArrowUp", run: (view) => recall(view, -1) },
    { key: "ArrowDown", run: (view) => recall(view, 1) },
  ]);
  new EditorView({
    parent,
    extensions: [Prec.high(keys), schemeEditing("REPL entry", names), placeholder("(+ 1 2)"), EditorView.lineWrapping],
  });
}
