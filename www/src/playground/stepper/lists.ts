// The stepper's two lists: the local variables, and the calls in progress.

import { diagramButton } from "../diagram/button.ts";
import { element } from "../dom.ts";
import type { Call, Position, Step } from "../engine/steps.ts";
import type { Shown } from "../engine/words.ts";
import { count } from "../format.ts";

const note = (text: string): HTMLElement => element("li", { className: "remark" }, text);

function row(name: string, { text, graph }: Shown, className = ""): HTMLElement {
  const value = element("code", {}, text, ...(graph ? [diagramButton(graph, text)] : []));
  return element("li", { className }, element("b", {}, name), " ", value);
}

/** The value of the expression comes first, where it can be opened as a diagram. */
export function variableRows({ site, values = [] }: Partial<Position>, results: Shown[] = []): HTMLElement[] {
  const rows = values.flatMap((value, index) => (value ? [row(site!.names[index], value)] : []));
  const resultRows = results.filter(({ graph }) => graph).map((result) => row("⇒", result, "result"));
  return [...resultRows, ...(rows.length > 0 ? rows : [note("None here")])];
}

function replacedRow({ replaced, tailCalls }: Call): HTMLElement {
  const earlier = tailCalls > 1 ? ` and ${(tailCalls - 1).toLocaleString("en")} before it` : "";
  return element("small", {}, "replaced ", element("s", {}, replaced!), earlier);
}

/** Innermost first. `choose` hears which one's place and variables are wanted. */
export function callRows(step: Step, choose: (index: number) => void): HTMLElement[] {
  const { calls } = step;
  const hidden = (calls.at(-1)?.depth ?? 1) - 1;
  const texts = hidden > 0 ? calls.map(({ text }) => text) : [...calls.map(({ text }) => text), "top level"];
  const buttons = texts.map((text, index) => {
    const button = element("button", { ariaPressed: String(index === 0) }, text);
    button.onclick = () => {
      for (const other of buttons) other.ariaPressed = String(other === button);
      choose(index);
    };
    return button;
  });
  const rows = buttons.map((button, index) =>
    element("li", {}, button, ...(calls[index]?.replaced ? [" ", replacedRow(calls[index])] : [])),
  );
  return hidden > 0 ? [...rows, note(`and ${count(hidden, "more call")}`)] : rows;
}
