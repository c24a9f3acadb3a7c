// Describes the name under the pointer or, at a key, the one at the cursor.

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { EditorView, type Tooltip, hoverTooltip, keymap, showTooltip } from "@codemirror/view";
import { card, spoken } from "./card.ts";
import type { Meaning, Names } from "./names.ts";

const setAsked = StateEffect.define<Tooltip | null>();

/** What the key has shown. It stays until the next edit or move. */
const asked = StateField.define<Tooltip | null>({
  create: () => null,
  update(shown, { docChanged, selection, effects }) {
    for (const effect of effects) if (effect.is(setAsked)) return effect.value;
    return docChanged || selection ? null : shown;
  },
  provide: (field) => showTooltip.from(field),
});

function tooltip(meaning: Meaning, pos: number, end?: number): Tooltip {
  return { pos, end, above: true, create: () => ({ dom: card(meaning) }) };
}

async function describeAtCursor(view: EditorView, names: Names): Promise<void> {
  const { doc, selection } = view.state;
  const cursor = selection.main.head;
  const name = await names.at(doc.toString(), cursor);
  const meaning = name?.meaning ?? (await names.operatorAround(doc.toString(), cursor));
  if (view.state.doc !== doc || view.state.selection.main.head !== cursor) return;
  const shown = meaning ? tooltip(meaning, name?.from ?? cursor) : null;
  const speech = meaning ? spoken(meaning) : "There is no known name here.";
  view.dispatch({ effects: [setAsked.of(shown), EditorView.announce.of(speech)] });
}

function close(view: EditorView): boolean {
  if (!view.state.field(asked)) return false;
  view.dispatch({ effects: setAsked.of(null) });
  return true;
}

export function describing(names: Names): Extension {
  const underPointer = async (view: EditorView, position: number): Promise<Tooltip | null> => {
    const { doc } = view.state;
    const name = await names.at(doc.toString(), position);
    if (!name || view.state.doc !== doc || view.state.field(asked)) return null;
    return tooltip(name.meaning, name.from, name.to);
  };
  const atCursor = (view: EditorView): boolean => {
    void describeAtCursor(view, names);
    return true;
  };
  return [
    hoverTooltip(underPointer, { hideOnChange: true }),
    asked,
    EditorView.focusChangeEffect.of((state, focusing) => (!focusing && state.field(asked) ? setAsked.of(null) : null)),
    keymap.of([
      { key: "F1", run: atCursor },
      { key: "Mod-k", run: atCursor },
      { key: "Escape", run: close },
    ]),
  ];
}
