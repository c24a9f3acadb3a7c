// The program editor.

import { forEachDiagnostic, lintKeymap, nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { ChangeSet, EditorState, type Extension, type Text, Transaction } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  type ViewUpdate,
  highlightActiveLine,
  highlightActiveLineGutter,
  keymap,
  placeholder,
} from "@codemirror/view";
import type { Diagnostic, Range } from "../../compiler/index.ts";
import { byId } from "../dom.ts";
import { count } from "../format.ts";
import { breakpointPositions, breakpoints } from "./breakpoints.ts";
import { schemeEditing } from "./editing.ts";
import { Marks } from "./marks.ts";
import type { Names } from "./names.ts";

export interface EditorEvents {
  /** The text is different; `own` if the visitor changed it here. */
  changed(own: boolean): void;
  cursorMoved(position: number): void;
  names: Names;
}

export class Editor {
  readonly view: EditorView;
  private readonly extensions: Extension;
  private readonly linked = new Marks();
  private readonly failed = new Marks();
  private readonly problems = byId("problems");
  /** The text that last ran and the edits since, which keep its errors' links true. */
  private ran?: { text: Text; changes: ChangeSet };

  constructor(private readonly events: EditorEvents) {
    this.extensions = [
      schemeEditing("Program", events.names),
      breakpoints,
      highlightActiveLine(),
      highlightActiveLineGutter(),
      placeholder('(display "Hello")'),
      keymap.of([...searchKeymap, ...lintKeymap]),
      this.linked.extension,
      this.failed.extension,
      EditorView.updateListener.of((update) => this.updated(update)),
    ];
    this.view = new EditorView({ parent: byId("editor"), extensions: this.extensions });
    this.problems.onclick = () => {
      this.view.focus();
      nextDiagnostic(this.view);
    };
  }

  text(): string {
    return this.view.state.doc.toString();
  }

  open(source: string): void {
    this.ran = undefined;
    this.view.setState(EditorState.create({ doc: source, extensions: this.extensions }));
    this.view.scrollDOM.scrollTo(0, 0);
    this.problems.hidden = true;
    this.events.changed(false);
  }

  update(source: string): void {
    const changes = { from: 0, to: this.view.state.doc.length, insert: source };
    this.view.dispatch({ changes, annotations: Transaction.remote.of(true) });
  }

  showDiagnostics(diagnostics: Diagnostic[]): void {
    const { state } = this.view;
    const clamp = (position = 0): number => Math.min(position, state.doc.length);
    const underlines = diagnostics.map(({ range, severity, message }) => ({
      from: clamp(range?.from),
      to: clamp(range?.to),
      severity,
      message,
    }));
    this.view.dispatch(setDiagnostics(state, underlines));
    const found = { error: 0, warning: 0 };
    forEachDiagnostic(this.view.state, ({ severity }) => found[severity === "error" ? "error" : "warning"]++);
    this.problems.hidden = diagnostics.length === 0;
    this.problems.classList.toggle("errors", found.error > 0);
    this.problems.textContent = found.error > 0 ? count(found.error, "error") : count(found.warning, "warning");
  }

  /** Highlights the expression that some Wasm came from. */
  showLinked(range: Range | undefined, scroll: boolean): void {
    const shown = range && range.from < range.to && range.to <= this.view.state.doc.length ? [range] : [];
    this.linked.set(
      this.view,
      shown.map(({ from, to }) => Decoration.mark({ class: "linked" }).range(from, to)),
    );
    if (scroll && shown.length > 0) scrollWithin(this.view, shown[0].from);
  }

  startRun(): void {
    const { doc } = this.view.state;
    this.ran = { text: doc, changes: ChangeSet.empty(doc.length) };
    this.failed.set(this.view, []);
  }

  /** Where a part of the text that last ran is now. */
  sinceRun({ from, to }: Range): Range | undefined {
    const changes = this.ran?.changes;
    if (!changes) return undefined;
    const end = changes.mapPos(Math.min(to, changes.length), -1);
    return { from: Math.min(changes.mapPos(Math.min(from, changes.length), 1), end), to: end };
  }

  /** The line on which a part of the text that last ran began. */
  lineInRun({ from }: Range): number {
    return this.ran?.text.lineAt(Math.min(from, this.ran.text.length)).number ?? 1;
  }

  /** The lines of the text that last ran that have breakpoints now. */
  breakpointLines(): number[] {
    const { ran } = this;
    if (!ran) return [];
    const lineOf = (position: number): number => ran.text.lineAt(ran.changes.invertedDesc.mapPos(position, 1)).number;
    return breakpointPositions(this.view.state).map(lineOf);
  }

  select({ from, to }: Range): void {
    const effects = EditorView.scrollIntoView(from, { y: "center" });
    this.view.dispatch({ selection: { anchor: from, head: to }, effects });
    this.view.focus();
  }

  /** Marks a line of the text that last ran; with `visit`, also moves the cursor there. */
  showFailure(line: number, column: number, visit: boolean): void {
    if (!this.ran || line < 1 || line > this.ran.text.lines) return;
    const { from, text } = this.ran.text.line(line);
    const anchor = this.ran.changes.mapPos(from + [...text].slice(0, column - 1).join("").length, 1);
    this.failed.set(this.view, [Decoration.line({ class: "failed" }).range(this.view.state.doc.lineAt(anchor).from)]);
    if (!visit) return;
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.view.focus();
  }

  private updated(update: ViewUpdate): void {
    if (update.docChanged) {
      if (this.ran) this.ran.changes = this.ran.changes.compose(update.changes);
      this.events.changed(!update.transactions.some((change) => change.annotation(Transaction.remote)));
    } else if (update.selectionSet) {
      this.events.cursorMoved(update.state.selection.main.from);
    }
  }
}

/** Brings a position into an editor's view without scrolling the page, as CodeMirror's own way would. */
export function scrollWithin(view: EditorView, position: number): void {
  const { top, bottom } = view.lineBlockAt(position);
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top < scrollTop || bottom + 20 > scrollTop + clientHeight) view.scrollDOM.scrollTop = top - clientHeight / 4;
}
