// Completes names, showing what each takes and, once it is selected, what it does.

import {
  type Completion,
  type CompletionSource,
  acceptCompletion,
  autocompletion,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import type { EditorState, Extension } from "@codemirror/state";
import { type EditorView, keymap } from "@codemirror/view";
import { card } from "./card.ts";
import type { Meaning, Names } from "./names.ts";
import { KEYWORDS, NAME_CHARACTER } from "./scheme.ts";

const NAME = new RegExp(`${NAME_CHARACTER.source}+`);
const WHOLE_NAME = new RegExp(`^${NAME.source}$`);

/** The names that the text uses, which it may not have defined yet. */
function namesUsed(state: EditorState, skipped: number): string[] {
  const names: string[] = [];
  syntaxTree(state).iterate({
    enter({ name, from, to }) {
      if (/^variableName|^operator/.test(name) && from !== skipped) names.push(state.sliceDoc(from, to));
    },
  });
  return names;
}

function optionOf(label: string, meaning?: Meaning): Completion {
  if (!meaning) return { label, boost: -1 };
  const parameters = /^\(\S+ (.*)\)$/.exec(meaning.signatures[0] ?? "")?.[1];
  return { label, detail: parameters, info: () => card(meaning), boost: meaning.library ? 0 : 1 };
}

function completeFrom(names: Names): CompletionSource {
  return async (context) => {
    const { state, pos, explicit } = context;
    const word = context.matchBefore(NAME) ?? { from: pos, text: "" };
    if (/comment|string|number/.test(syntaxTree(state).resolveInner(pos, -1).name)) return null;
    if (!explicit && word.text.length < 2) return null;
    // The analyzer drops a question about an older text, so the editor must ask again.
    context.addEventListener("abort", () => {}, { onDocChange: true });
    const meanings = await names.finishing(state.doc.toString(), pos);
    const labels = new Set([...meanings.keys(), ...KEYWORDS, ...names.others(), ...namesUsed(state, word.from)]);
    return {
      from: word.from,
      options: [...labels].map((label) => optionOf(label, meanings.get(label))),
      validFor: (text) => text.startsWith(word.text) && WHOLE_NAME.test(text),
    };
  };
}

/** Nothing is selected until asked for, so Enter stays a new line; Tab takes the best match. */
function acceptBestCompletion(view: EditorView): boolean {
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

export function completing(names: Names): Extension {
  return [
    autocompletion({ override: [completeFrom(names)], selectOnOpen: false, icons: false, interactionDelay: 0 }),
    keymap.of([{ key: "Tab", run: acceptBestCompletion }]),
  ];
}
