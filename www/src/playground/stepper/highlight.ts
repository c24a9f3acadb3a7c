// The stepper's mark in the editor: the present expression, and after it, its value.

import { StateEffect } from "@codemirror/state";
import { Decoration, WidgetType } from "@codemirror/view";
import type { Range } from "../../compiler/index.ts";
import { element } from "../dom.ts";
import { type Editor, scrollWithin } from "../editor/editor.ts";
import { Marks } from "../editor/marks.ts";

export type Tone = "before" | "value" | "error" | "waiting";

class ValueWidget extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  override eq(other: ValueWidget): boolean {
    return this.text === other.text;
  }

  /** The panel says the same to a screen reader, and the editor's text stays the program's alone. */
  toDOM(): HTMLElement {
    const node = element("span", { className: "step-value", ariaHidden: "true" });
    node.dataset.value = this.text;
    return node;
  }
}

export class Highlight {
  private readonly marks = new Marks();

  constructor(private readonly editor: Editor) {}

  /** `range` is in the text that last ran. */
  show(range: Range, tone: Tone, value?: string): void {
    const { view } = this.editor;
    const { from, to } = this.editor.sinceRun(range) ?? range;
    if (from === to) return this.clear();
    // Opening another program gives the editor a new state, without this.
    if (!view.state.field(this.marks.extension, false)) {
      view.dispatch({ effects: StateEffect.appendConfig.of(this.marks.extension) });
    }
    const decorations = [Decoration.mark({ class: `step ${tone}` }).range(from, to)];
    if (value) decorations.push(Decoration.widget({ widget: new ValueWidget(value), side: 1 }).range(to));
    this.marks.set(view, decorations);
    scrollWithin(view, value ? to : from);
  }

  clear(): void {
    this.marks.set(this.editor.view, []);
  }
}
