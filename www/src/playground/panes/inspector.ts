// The compiler's stages as text. In the WAT, lines and source expressions highlight each other.

import { searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import { Decoration, EditorView, highlightActiveLine, keymap } from "@codemirror/view";
import type { Range } from "../../compiler/index.ts";
import type { WatLink } from "../../compiler/printer.ts";
import { byId } from "../dom.ts";
import { scrollWithin } from "../editor/editor.ts";
import { focusable } from "../editor/focusable.ts";
import { Marks } from "../editor/marks.ts";
import { highlighting, scheme } from "../editor/scheme.ts";
import { wat } from "../editor/wat.ts";
import type { Stages } from "../engine/questions.ts";

const STAGES = {
  expanded: { label: "Expanded source", note: "The source with every macro expanded, down to a few core forms." },
  optimized: { label: "Optimized IR", note: "After inlining, folding and pruning. Your procedures come first." },
  flow: { label: "Flow graphs", note: "Loops, closures and the checks that type inference could not remove." },
  wat: { label: "WAT", note: "Put the cursor in an expression or an instruction to see its counterpart." },
};

export type Stage = keyof typeof STAGES;

export function isStage(name: string): name is Stage {
  return name in STAGES;
}

export class Inspector {
  private readonly view = new EditorView({ parent: byId("listing") });
  private readonly marks = new Marks();
  private readonly note = byId("listing-note");
  private shown?: Stage;
  private links: WatLink[] = [];

  constructor(private readonly showSource: (range: Range | undefined, scroll: boolean) => void) {}

  show(stage: Stage, stages: Stages): void {
    const scrollTop = stage === this.shown ? this.view.scrollDOM.scrollTop : 0;
    this.setText(stage, stages[stage]);
    this.view.scrollDOM.scrollTop = scrollTop;
    this.links = stage === "wat" ? stages.links : [];
    this.note.textContent = STAGES[stage].note;
  }

  /** Says why there is nothing current to show. The same stage's last text stays, unlinked. */
  explain(stage: Stage, reason: string): void {
    if (stage !== this.shown) this.setText(stage, "");
    this.unlink();
    this.note.textContent = reason;
  }

  unlink(): void {
    if (this.links.length > 0) this.highlight(undefined, "source");
    this.links = [];
  }

  /** Highlights the innermost expression at a source position that has code of its own. */
  followSource(position: number): void {
    if (this.links.length === 0) return;
    const around = this.links.filter(({ from, to }) => from <= position && position <= to);
    this.highlight(around.sort((a, b) => a.to - a.from - (b.to - b.from))[0], "source");
  }

  private followListing(position: number): void {
    if (this.links.length === 0) return;
    const line = this.view.state.doc.lineAt(position).number;
    this.highlight(
      this.links.find(({ firstLine, lastLine }) => firstLine <= line && line <= lastLine),
      "listing",
    );
  }

  private highlight(range: Range | undefined, cause: "source" | "listing"): void {
    const { doc } = this.view.state;
    const within = this.links.filter(({ from, to }) => range && range.from <= from && to <= range.to);
    const starts = within.flatMap(({ firstLine, lastLine }) =>
      Array.from({ length: lastLine - firstLine + 1 }, (_, index) => doc.line(firstLine + index).from),
    );
    this.marks.set(
      this.view,
      starts.map((start) => Decoration.line({ class: "linked" }).range(start)),
    );
    if (cause === "source" && starts.length > 0) this.reveal(starts[0]);
    this.showSource(range, cause === "listing");
  }

  private reveal(lineStart: number): void {
    const { scrollDOM, state, defaultCharacterWidth } = this.view;
    const indent = state.doc.lineAt(lineStart).text.search(/\S/) * defaultCharacterWidth;
    scrollDOM.scrollLeft = indent - scrollDOM.clientWidth / 4;
    scrollWithin(this.view, lineStart);
  }

  private setText(stage: Stage, doc: string): void {
    this.unlink();
    this.shown = stage;
    const extensions = [
      stage === "wat" ? wat : scheme,
      highlighting,
      focusable,
      highlightActiveLine(),
      keymap.of(searchKeymap),
      this.marks.extension,
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ "aria-label": STAGES[stage].label, inputmode: "none" }),
      EditorView.updateListener.of(({ selectionSet, state }) => {
        if (selectionSet) this.followListing(state.selection.main.head);
      }),
    ];
    this.view.setState(EditorState.create({ doc, extensions }));
  }
}
