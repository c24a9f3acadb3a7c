// The stepper's panel, under the editor. It is fetched at the first press of Step.

import { byId, element, svg } from "../dom.ts";
import type { Editor } from "../editor/editor.ts";
import type { Move, StepView } from "../engine/stepping.ts";
import type { Step } from "../engine/steps.ts";
import { count } from "../format.ts";
import { Highlight, type Tone } from "./highlight.ts";
import { callRows, variableRows } from "./lists.ts";
import { abridge, resultText, sentence } from "./sentence.ts";

/** A move that ends sooner does not make the panel flicker. */
const QUIET_MILLISECONDS = 250;
const LONGEST_INLINE_VALUE = 40;
const TONES: Record<Step["kind"], Tone> = { before: "before", after: "value", return: "value", error: "error", end: "value" };

const CONTROLS = {
  back: { label: "Back", key: "B", does: "Look at the step before", icon: "M6 3.5L2.5 7 6 10.5M3 7h7a3.2 3.2 0 0 1 0 6.4H8" },
  into: { label: "Into", key: "I", does: "Take the next step", icon: "M8 1.5v8M4.8 6.5L8 9.7l3.2-3.2M8 13.6v.1" },
  over: { label: "Over", key: "O", does: "Finish this expression", icon: "M2 9a6.2 6.2 0 0 1 11.5-1.5M14 3.5v4.3H9.7M8 12.6v.1" },
  out: { label: "Out", key: "U", does: "Finish this call", icon: "M8 10V2M4.8 5L8 1.8 11.2 5M8 13.6v.1" },
  continue: { label: "Continue", key: "C", does: "Run to a breakpoint or the end", icon: "M3 3v10M6.5 3v10L13.5 8z" },
};

type Control = keyof typeof CONTROLS;

export interface StepperEvents {
  move(move: Move): void;
  /** A move is taking a while. */
  running(): void;
  close(): void;
}

export class StepperPanel {
  private readonly highlight: Highlight;
  private readonly buttons = new Map<Control, HTMLButtonElement>();
  private readonly counter = element("span", { className: "hint" });
  private readonly said = element("p", { id: "step-sentence", ariaLive: "polite", ariaAtomic: "true" });
  private readonly variables = element("ul", { ariaLabel: "Local variables", tabIndex: 0 });
  private readonly calls = element("ol", { ariaLabel: "Calls in progress" });
  private readonly root = element("section", { id: "stepper", ariaLabel: "Stepper", hidden: true });
  private events?: StepperEvents;
  private source = "";
  private view?: StepView;
  private state: "waiting" | "moving" | "running" = "moving";
  private timer?: number;

  constructor(private readonly editor: Editor) {
    this.highlight = new Highlight(editor);
    const controls = (Object.keys(CONTROLS) as Control[]).map((control) => this.makeButton(control));
    const close = element("button", { className: "small close", ariaLabel: "Close the stepper", title: "Close (Esc)" }, "✕");
    close.onclick = () => this.events?.close();
    const column = (title: string, list: HTMLElement): HTMLElement => element("div", {}, element("h3", {}, title), list);
    this.root.append(
      element("div", { className: "pane-head" }, ...controls, this.counter, close),
      this.said,
      element("div", { className: "lists" }, column("Local variables", this.variables), column("Calls in progress", this.calls)),
    );
    this.root.onkeydown = (event) => this.handleKey(event);
    byId("editor").after(this.root);
  }

  open(events: StepperEvents): void {
    this.events = events;
    this.source = this.editor.text();
    this.view = undefined;
    this.root.hidden = false;
    for (const part of [this.counter, this.variables, this.calls]) part.replaceChildren();
    this.said.replaceChildren("Starting…");
    this.setState("moving");
    this.buttons.get("into")!.focus({ preventScroll: true });
    byId("source").scrollIntoView({ block: "nearest" });
  }

  close(): void {
    if (this.root.contains(document.activeElement)) byId("step").focus();
    clearTimeout(this.timer);
    this.root.hidden = true;
    this.events = undefined;
    this.highlight.clear();
  }

  show(view: StepView): void {
    const { step, number, ahead } = view;
    const earlier = this.view?.step.calls ?? [];
    const range = step.site?.range ?? { from: 0, to: 0 };
    const wasInList = [this.calls, this.variables].some((list) => list.querySelector(":focus"));
    this.view = view;
    this.setState("waiting");
    const lookingBack = ahead > 0 ? `, ${count(ahead, "step")} ago` : "";
    this.counter.textContent = `Step ${number.toLocaleString("en")}${lookingBack}`;
    this.said.replaceChildren(...sentence(view, this.source.slice(range.from, range.to), this.editor.lineInRun(range), earlier));
    this.calls.replaceChildren(...(step.site ? callRows(step, (index) => this.showCall(step, index)) : []));
    this.showCall(step, 0);
    if (wasInList) this.buttons.get("into")!.focus();
  }

  /** Shows where one of the calls in progress has come to, and its variables there. */
  private showCall(step: Step, index: number): void {
    const position = index === 0 ? step : step.calls[index - 1].caller;
    this.variables.replaceChildren(...variableRows(position ?? {}, index === 0 ? step.results : []));
    if (!position?.site) return this.highlight.clear();
    if (index > 0) return this.highlight.show(position.site.range, "waiting");
    this.highlight.show(position.site.range, TONES[step.kind], abridge(resultText(step), LONGEST_INLINE_VALUE));
  }

  private makeButton(control: Control): HTMLButtonElement {
    const { label, key, does, icon } = CONTROLS[control];
    const picture = svg("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: icon }));
    const properties = { className: "small", title: `${does} (${key})`, ariaKeyShortcuts: key };
    const button = element("button", properties, picture, element("span", {}, label));
    button.onclick = () => this.press(control);
    this.buttons.set(control, button);
    return button;
  }

  private handleKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Escape") return this.events?.close();
    const control = [...this.buttons.keys()].find((name) => CONTROLS[name].key === event.key.toUpperCase());
    if (!control) return;
    event.preventDefault();
    this.press(control);
  }

  private allows(control: Control): boolean {
    if (this.state !== "waiting") return this.state === "running" && control === "continue";
    const { step, canGoBack } = this.view!;
    return control === "back" ? canGoBack : step.kind !== "end" && step.kind !== "error";
  }

  private press(control: Control): void {
    if (!this.allows(control)) return;
    if (this.state === "running") return this.events?.move("pause");
    this.state = "moving";
    this.timer = setTimeout(() => this.showRunning(), QUIET_MILLISECONDS);
    this.events?.move(control);
  }

  private showRunning(): void {
    this.setState("running");
    this.said.replaceChildren("Running…");
    this.highlight.clear();
    this.events?.running();
  }

  /** A button that is really disabled would drop the focus. */
  private setState(state: StepperPanel["state"]): void {
    clearTimeout(this.timer);
    this.state = state;
    for (const [control, button] of this.buttons) button.ariaDisabled = String(!this.allows(control));
    this.buttons.get("continue")!.lastChild!.textContent = state === "running" ? "Pause" : CONTROLS.continue.label;
  }
}
