// The line numbers, and the breakpoints that a click on one, or F9, sets and clears.

import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { EditorView, GutterMarker, gutterLineClass, keymap, lineNumbers } from "@codemirror/view";

class Breakpoint extends GutterMarker {
  override elementClass = "breakpoint";
}

const marker = new Breakpoint();
const replace = StateEffect.define<number[]>();

/** The starts of the lines that have one. */
const starts = StateField.define<number[]>({
  create: () => [],
  update(old, { effects, changes, docChanged, newDoc }) {
    const replaced = effects.find((effect) => effect.is(replace))?.value;
    if (replaced || !docChanged) return replaced ?? old;
    // One whose line begins inside deleted text goes with that.
    const kept = old.filter((start) => changes.touchesRange(start, start + 1) !== "cover");
    return [...new Set(kept.map((start) => newDoc.lineAt(changes.mapPos(start, 1)).from))];
  },
  provide: (field) => gutterLineClass.from(field, (all) => RangeSet.of(all.map((start) => marker.range(start)), true)),
});

function toggle(view: EditorView, position: number): boolean {
  const { from, number } = view.state.doc.lineAt(position);
  const old = view.state.field(starts);
  const wasSet = old.includes(from);
  const announcement = `Breakpoint ${wasSet ? "cleared" : "set"} on line ${number}`;
  const all = wasSet ? old.filter((start) => start !== from) : [...old, from];
  view.dispatch({ effects: [replace.of(all), EditorView.announce.of(announcement)] });
  return true;
}

export function breakpointPositions(state: EditorState): number[] {
  return state.field(starts);
}

export const breakpoints: Extension = [
  starts,
  lineNumbers({ domEventHandlers: { click: (view, line) => toggle(view, line.from) } }),
  keymap.of([{ key: "F9", run: (view) => toggle(view, view.state.selection.main.head) }]),
];
