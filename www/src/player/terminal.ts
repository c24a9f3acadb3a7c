// An exported program's output and input. It shows itself when it first has something to show.

import { element } from "../playground/dom.ts";

/** Older output is dropped. */
const MAX_CHARACTERS = 200_000;

export type Kind = "stdout" | "stderr" | "typed" | "note";

export class Terminal {
  hasShown = false;
  private readonly log = element("pre", { role: "log", ariaLabel: "Output", tabIndex: 0 });
  private readonly field = element("input", { ariaLabel: "Input line", autocomplete: "off", spellcheck: false });
  private readonly ender = element("button", { type: "button" }, "End of input");
  private readonly form = element("form", { hidden: true }, this.field, this.ender);
  private readonly dom = element("section", { className: "schwa-terminal" }, this.log, this.form);
  private pieces: { kind: Kind; text: string }[] = [];
  private length = 0;
  private isDue = false;
  private isLineOpen = false;

  constructor(private readonly place: (terminal: HTMLElement) => void) {}

  write(kind: Kind, text: string): void {
    if (!text) return;
    const last = this.pieces.at(-1);
    if (last?.kind === kind) last.text += text;
    else this.pieces.push({ kind, text });
    this.length += text.length;
    this.isLineOpen = !text.endsWith("\n");
    this.hasShown = true;
    if (this.length > 2 * MAX_CHARACTERS) this.dropOldest();
    if (!this.isDue) requestAnimationFrame(() => this.render());
    this.isDue = true;
  }

  /** Writes on a line of its own. */
  say(kind: Kind, text: string): void {
    this.write(kind, `${this.isLineOpen ? "\n" : ""}${text.trimEnd()}\n`);
  }

  /** Gives a line with its newline, or null at the end of input. */
  readLine(): Promise<string | null> {
    this.hasShown = true;
    this.form.hidden = false;
    this.render();
    this.field.focus();
    return new Promise((resolve) => {
      const answer = (line: string | null): void => {
        this.form.hidden = true;
        this.field.value = "";
        this.write("typed", line ?? "");
        resolve(line);
      };
      this.ender.onclick = () => answer(null);
      this.form.onsubmit = (event) => {
        event.preventDefault();
        answer(`${this.field.value}\n`);
      };
    });
  }

  /** Adds something under the output. */
  append(part: HTMLElement): void {
    this.hasShown = true;
    this.dom.append(part);
    this.render();
  }

  private dropOldest(): void {
    while (this.length > MAX_CHARACTERS) {
      const [first] = this.pieces;
      const dropped = Math.min(first.text.length, this.length - MAX_CHARACTERS);
      first.text = first.text.slice(dropped);
      this.length -= dropped;
      if (!first.text) this.pieces.shift();
    }
    const text = "Earlier output was dropped.\n";
    this.pieces.unshift({ kind: "note", text });
    this.length += text.length;
  }

  private render(): void {
    const { log } = this;
    const wasAtEnd = log.scrollHeight - log.scrollTop - log.clientHeight < 30;
    const spans = document.createDocumentFragment();
    for (const { kind, text } of this.pieces) spans.append(element("span", { className: `schwa-${kind}` }, text));
    log.replaceChildren(spans);
    if (!this.dom.isConnected) this.place(this.dom);
    if (wasAtEnd) log.scrollTop = log.scrollHeight;
    this.isDue = false;
  }
}
