// A log that stays light under any amount of output: it keeps only the end, and when drawing gets
// slow it draws less often.

import type { Range } from "../../compiler/index.ts";
import { diagramButton } from "../diagram/button.ts";
import { element } from "../dom.ts";
import { type About, Backlog, type Chunk, type Stream } from "../engine/backlog.ts";
import { type Place, renderReport } from "./report.ts";

/** The text that last ran, which a log links to. */
export interface Source {
  visit: (place: Place) => void;
  select(form: Range): void;
  /** Highlights a form, or with none, ends that. */
  point(form?: Range): void;
  lineOf(form: Range): number;
}

export class Log {
  private backlog = new Backlog();
  /** The elements on show, with the text that each was made from. */
  private shown = new Map<Chunk, { node: HTMLElement; text: string }>();
  private readonly droppedNote = element("span", { className: "note" }, "Earlier output was dropped.\n");
  private timer?: number;
  private restUntil = 0;

  constructor(
    private readonly root: HTMLElement,
    private readonly source: Source,
  ) {}

  /** Empties the log; the hint shows until it has text again. */
  clear(hint = ""): void {
    this.backlog = new Backlog();
    this.root.dataset.hint = hint;
    this.draw();
  }

  hint(text: string): void {
    this.root.dataset.hint = text;
  }

  write(stream: Stream, text: string, afterDrop = false, about?: About): void {
    if (afterDrop) this.backlog.dropAll();
    this.backlog.add(stream, text, about);
    this.timer ??= setTimeout(() => this.draw(), this.restUntil - performance.now());
  }

  /** Writes on a line of its own, at once. */
  writeLine(stream: Stream, text: string): void {
    const midLine = this.backlog.chunks.at(-1)?.text.endsWith("\n") === false;
    this.write(stream, `${midLine ? "\n" : ""}${text.replace(/\n+$/, "")}\n`);
    this.draw();
  }

  draw(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { root, backlog } = this;
    const started = performance.now();
    const following = root.scrollHeight - root.scrollTop - root.clientHeight < 40;
    const earlier = this.shown;
    this.shown = new Map();
    for (const chunk of backlog.chunks) {
      const old = earlier.get(chunk);
      this.shown.set(chunk, old?.text === chunk.text ? old : { node: this.render(chunk), text: chunk.text });
    }
    // Unchanged elements stay in place, which keeps a selection and spares screen readers a repeat.
    for (const [chunk, old] of earlier) if (this.shown.get(chunk) !== old) old.node.remove();
    let next: HTMLElement | null = null;
    for (const { node } of [...this.shown.values()].reverse()) {
      if (!node.isConnected) root.insertBefore(node, next);
      next = node;
    }
    if (backlog.dropped) root.prepend(this.droppedNote);
    else this.droppedNote.remove();
    if (following) root.scrollTop = root.scrollHeight;
    const now = performance.now();
    this.restUntil = now + Math.max(16, 4 * (now - started));
  }

  /** The link has no text, so a copy of the log holds only the value. */
  private renderValue(text: string, { form, graph }: About): HTMLElement {
    const written = text.slice(0, -1);
    const node = element("span", { className: "value" }, written);
    if (graph) node.append(diagramButton(graph, written));
    if (form) {
      const label = `line ${this.source.lineOf(form)}`;
      const link = element("a", { href: "#", className: "origin", ariaLabel: `From ${label}` });
      link.dataset.label = label;
      link.onclick = (event) => {
        event.preventDefault();
        this.source.select(form);
      };
      node.onpointerenter = link.onfocus = () => this.source.point(form);
      node.onpointerleave = link.onblur = () => this.source.point();
      node.append(link);
    }
    node.append("\n");
    return node;
  }

  private render({ stream, text, about }: Chunk): HTMLElement {
    if (about) return this.renderValue(text, about);
    const isPlain = stream === "stdout" || stream === "typed";
    return element("span", { className: stream }, ...(isPlain ? [text] : renderReport(text, this.source.visit)));
  }
}
