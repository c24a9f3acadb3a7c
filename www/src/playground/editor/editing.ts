// What the program editor and the REPL's entry line share: Scheme editing, completion and hover.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentSelection } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { EditorState, type Extension, Prec } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap } from "@codemirror/view";
import { completing } from "./completion.ts";
import { focusable } from "./focusable.ts";
import { describing } from "./hover.ts";
import type { Names } from "./names.ts";
import { highlighting, scheme } from "./scheme.ts";
import { TAB_WIDTH } from "./style.ts";

/** The bracket in `#\(` needs no partner. */
const characterLiterals = EditorView.inputHandler.of((view, from, _to, text) => {
  if (view.state.sliceDoc(Math.max(0, from - 2), from) !== "#\\" || !/^[()[\]"]$/.test(text)) return false;
  view.dispatch(view.state.replaceSelection(text), { userEvent: "input.type" });
  return true;
});

export function schemeEditing(label: string, names: Names): Extension {
  return [
    scheme,
    highlighting,
    EditorState.tabSize.of(TAB_WIDTH),
    history(),
    highlightSpecialChars(),
    bracketMatching({ brackets: "()[]" }),
    Prec.high(characterLiterals),
    closeBrackets(),
    completing(names),
    describing(names),
    keymap.of([
      { key: "Mod-i", run: indentSelection, preventDefault: true },
      ...closeBracketsKeymap,
      ...defaultKeymap,
      ...historyKeymap,
    ]),
    focusable,
    EditorView.contentAttributes.of({ "aria-label": label }),
  ];
}
