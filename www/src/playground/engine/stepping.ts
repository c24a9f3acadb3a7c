// The stepper's moves. Every step is recorded, also those that a move passes over, and the latest are
// kept. Back only looks at an earlier record; the program waits at the newest, and goes on when a move
// gets past that.

import { Operation } from "../../loader/layout.ts";
import type { Step, StepReader } from "./steps.ts";

/** At least so many are kept, and at most twice as many. */
const KEPT_STEPS = 1_000;

export type Move = "into" | "over" | "out" | "back" | "continue" | "pause";

export interface StepView {
  step: Step;
  /** Counted from 1. */
  number: number;
  /** How many later steps the program has already taken. */
  ahead: number;
  canGoBack: boolean;
  isAtBreakpoint: boolean;
}

type Goal = (step: Step) => boolean;

const KINDS: Record<number, Step["kind"]> = {
  [Operation.BEFORE_STEP]: "before",
  [Operation.AFTER_STEP]: "after",
  [Operation.LAST_STEP]: "return",
};

const depthOf = (step: Step): number => step.calls[0]?.depth ?? 0;

/** Whether both are in one call, or in calls of which one has replaced the other. */
const isSameChain = (a: Step, b: Step): boolean => a.calls[0]?.first === b.calls[0]?.first;

/** The first step that is no part of the present expression, or that gives its value. */
function over(from: Step): Goal {
  const nesting = from.kind === "before" ? from.site!.nesting : Infinity;
  return (step) => {
    if (depthOf(step) > depthOf(from)) return false;
    if (!isSameChain(step, from) || step.kind === "return") return true;
    return step.calls[0]?.number === from.calls[0]?.number && step.site!.nesting <= nesting;
  };
}

/** The step that gives the value of the present call, or at the top level, of the present form. */
function out(from: Step): Goal {
  if (depthOf(from) === 0) return (step) => depthOf(step) === 0 && step.site!.nesting === 0;
  return (step) => depthOf(step) < depthOf(from) || (isSameChain(step, from) && step.kind === "return");
}

const GOALS = { into: (): Goal => () => true, over, out, continue: (): Goal => () => false };

export class Stepping {
  /** The program has come to a step that it should wait at. */
  isDue = false;
  hasEnded = false;
  private readonly steps: Step[] = [];
  private forgotten = 0;
  private cursor = 0;
  private goal: Goal = () => true;
  private breakpoints: number[] = [];
  private goOn?: () => void;

  constructor(
    private readonly reader: StepReader,
    private readonly show: (view: StepView) => void,
  ) {}

  hear(operation: Operation, position: bigint, value: bigint): void {
    const kind = KINDS[operation];
    const step = this.reader.read(kind, position, value, false);
    this.isDue = this.stopsAt(step);
    this.record(this.isDue ? this.reader.read(kind, position, value, true) : step);
  }

  /** Shows the newest step, and calls `goOn` when the program is to take further ones. */
  wait(goOn: () => void): void {
    this.goOn = goOn;
    this.look(this.steps.length - 1);
  }

  move(move: Move, breakpoints: number[]): void {
    this.breakpoints = breakpoints;
    if (move === "pause") this.goal = () => true;
    if (move === "pause" || !(this.goOn || this.hasEnded)) return;
    if (move === "back") return this.look(Math.max(this.cursor - 1, 0));
    const from = this.steps[this.cursor];
    if (!isLast(from)) this.goal = GOALS[move](from);
    const found = this.steps.findIndex((step, index) => index > this.cursor && (isLast(step) || this.stopsAt(step)));
    if (found >= 0 || this.hasEnded) return this.look(Math.max(found, this.cursor));
    this.goOn!();
    this.goOn = undefined;
  }

  /** The run is over, with an error if there is a message. */
  end(message?: string): void {
    this.hasEnded = true;
    this.goOn = undefined;
    const ending: Step = { kind: "end", results: [], calls: [] };
    this.record(message === undefined ? ending : { ...ending, ...this.failing(), kind: "error", message });
    this.look(this.steps.length - 1);
  }

  /** An error comes from the expression that had begun, or from the one that wanted the latest value. */
  private failing(): Partial<Step> {
    const latest = this.steps.at(-1);
    if (!latest) return {};
    const { kind, site, values, calls } = latest;
    if (kind === "before") return { site, values, calls };
    if (kind === "return") return { ...calls[0].caller, calls: calls.slice(1) };
    // The variables are those that the inner expression saw.
    return { site: { ...site!, range: (site!.parent ?? site!).range }, values, calls };
  }

  private stopsAt(step: Step): boolean {
    return this.goal(step) || this.isAtBreakpoint(step);
  }

  private isAtBreakpoint({ kind, site }: Step): boolean {
    if (!site || isLast({ kind }) || (kind !== "before" && !site.isAtom)) return false;
    return this.breakpoints.some((line) => line >= site.lines[0] && line <= site.lines[1]);
  }

  private record(step: Step): void {
    if (this.steps.length === 2 * KEPT_STEPS) this.forgotten += this.steps.splice(0, KEPT_STEPS).length;
    this.steps.push(step);
  }

  private look(cursor: number): void {
    const step = this.steps[(this.cursor = cursor)];
    this.show({
      step,
      number: this.forgotten + cursor + 1,
      ahead: this.steps.length - 1 - cursor,
      canGoBack: cursor > 0,
      isAtBreakpoint: this.isAtBreakpoint(step),
    });
  }
}

function isLast({ kind }: Pick<Step, "kind">): boolean {
  return kind === "end" || kind === "error";
}
