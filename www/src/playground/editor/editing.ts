// What the program editor and the REPL's entry line share: Scheme editing and completion.

import {
  type CompletionSource,
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentSelection } from "@codemirror/commands";
import { bracketMatching, syntaxTree } from "@codemirror/language";
import { EditorState, type Extension, Prec } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap } from "@codemirror/view";
import { focusable } from "./focusable.ts";
import { KEYWORDS, NAME_CHARACTER, highlighting, scheme } from "./scheme.ts";
import { TAB_WIDTH } from "./style.ts";

const NAME = new RegExp(`${NAME_CHARACTER.source}+`);

/** Offers the names in scope, and those that the text itself uses: a half-written one has no scope yet. */
function completeFrom(namesInScope: () => string[]): CompletionSource {
  return (context) => {
    const { state, pos, explicit } = context;
    const tree = syntaxTree(state);
    const word = context.matchBefore(NAME) ?? { from: pos, text: "" };
    if (/comment|string|number/.test(tree.resolveInner(pos, -1).name)) return null;
    if (!explicit && word.text.length < 2) return null;
    const names = new Set([...KEYWORDS, ...namesInScope()]);
    tree.iterate({
      enter({ name, from, to }) {
        if (/^variableName|^operator/.test(name) && from !== word.from) names.add(state.sliceDoc(from, to));
      },
    });
    return {
      from: word.from,
      options: [...names].map((label) => ({ label })),
      validFor: new RegExp(`^${NAME.source}$`),
    };
  };
}

/** Nothing is selected until asked for, so Enter stays a new line; Tab takes the best match. */
function acceptBestCompletion(view: EditorView): boolean {
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

/** The bracket in `#\(` needs no partner. */
const characterLiterals = EditorView.inputHandler.of((view, from, _to, text) => {
  if (view.state.sliceDoc(Math.max(0, from - 2), from) !== "#\\" || !/^[()[\]"]$/.test(text)) return false;
  view.dispatch(view.state.replaceSelection(text), { userEvent: "input.type" });
  return true;
});

export function schemeEditing(label: string, namesInScope: () => string[]): Extension {
  return [
    scheme,
    highlighting,
    EditorState.tabSize.of(TAB_WIDTH),
    history(),
    highlightSpecialChars(),
    bracketMatching({ brackets: "()[]" }),
    Prec.high(characterLiterals),
    closeBrackets(),
    autocompletion({ override: [completeFrom(namesInScope)], selectOnOpen: false, icons: false, interactionDelay: 0 }),
    keymap.of([
      { key: "Tab", run: acceptBestCompletion },
      { key: "Mod-i", run: indentSelection, preventDefault: true },
      ...closeBracketsKeymap,
      ...defaultKeymap,
      ...historyKeymap,
    ]),
    focusable,
    EditorView.contentAttributes.of({ "aria-label": label }),
  ];
}
