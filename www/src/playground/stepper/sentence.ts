// What the stepper says of a step. A screen reader hears this alone, so it must stand by itself.

import type { StepView } from "../engine/stepping.ts";
import type { Call, Step } from "../engine/steps.ts";
import { element } from "../dom.ts";

const LONGEST_EXCERPT = 60;

type Phrase = (string | HTMLElement)[];

const code = (text: string): HTMLElement => element("code", {}, text);

export function abridge(text: string, room = LONGEST_EXCERPT): string {
  const characters = [...text.slice(0, 40 * room).replace(/\s+/g, " ")];
  return characters.length > room ? `${characters.slice(0, room).join("")}…` : characters.join("");
}

export function resultText({ results }: Step): string {
  return results.map(({ text }) => text).join(", ");
}

/** How the present call came about, unless the step shown before was in it, or deeper. */
function arrival(call: Call | undefined, earlier: Call[]): Phrase {
  if (!call || call.number <= (earlier[0]?.number ?? 0)) return [];
  if (call.replaced) return ["The tail call ", code(call.text), " replaces ", code(call.replaced), ". "];
  return ["In the call ", code(call.text), ". "];
}

function event(step: Step, expression: HTMLElement): Phrase {
  const value = step.results.length > 0 ? code(resultText(step)) : "no value";
  if (step.kind === "before") return ["about to evaluate ", expression, "."];
  if (step.kind === "error") return [expression, " failed: ", code(step.message!)];
  const returning = step.kind === "return" ? [", and so does ", code(step.calls[0].text)] : [];
  return [expression, " gives ", value, ...returning, "."];
}

/** `source` is the expression's text, and `earlier` the calls of the step that was shown before. */
export function sentence({ step, isAtBreakpoint }: StepView, source: string, line: number, earlier: Call[]): Phrase {
  if (step.kind === "end") return ["The program has finished."];
  if (!step.site) return ["The program failed: ", code(step.message!)];
  const place = `${isAtBreakpoint ? "Breakpoint at line" : "Line"} ${line}: `;
  return [...arrival(step.calls[0], earlier), place, ...event(step, code(abridge(source)))];
}
