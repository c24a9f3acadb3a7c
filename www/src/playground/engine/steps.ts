// Copies a step out of the heap as text, so that it can be shown as it was, however the program goes on.
// `(schwa core stepper)` makes the positions and frames that this reads.

import type { Site } from "../../compiler/index.ts";
import { Frame, Special, Tag } from "../../loader/layout.ts";
import { type Shown, type Words, special, tagOf } from "./words.ts";

const VALUE_BYTES = 200;
const ARGUMENT_BYTES = 40;
const MOST_ARGUMENTS = 8;
/** Only the innermost calls are shown. */
const MOST_CALLS = 30;
const MOST_REMEMBERED_CALLS = 5_000;
const UNBOUND = special(Special.UNBOUND);

export interface Position {
  site: Site;
  /** For each of the site's names; nothing until its definition has run. */
  values: (Shown | undefined)[];
}

export interface Call {
  number: number;
  depth: number;
  /** The number of the call that began its chain of tail calls. */
  first: number;
  /** Such as `(fact 3)`. */
  text: string;
  replaced?: string;
  tailCalls: number;
  /** Where its value is awaited. */
  caller?: Position;
}

export interface Step extends Partial<Position> {
  /** With `return`, the expression's value is its procedure's too. */
  kind: "before" | "after" | "return" | "error" | "end";
  results: Shown[];
  /** Innermost first. */
  calls: Call[];
  message?: string;
}

export class StepReader {
  private readonly calls = new Map<number, Call>();
  private latestCalls: Call[] = [];

  constructor(
    private readonly words: Words,
    private readonly siteOf: (number: number) => Site,
  ) {}

  /** Only a step that is stopped at is worth reading `inFull`, with diagrams. */
  read(kind: Step["kind"], position: bigint, value: bigint, inFull: boolean): Step {
    const results = kind === "before" ? [] : this.words.results(value).slice(0, MOST_ARGUMENTS);
    const { site, values } = this.position(position, inFull);
    const calls = this.callsFrom(this.words.slot(position, 1));
    return { kind, site, values, calls, results: results.map((result) => this.value(result, inFull)) };
  }

  private value(value: bigint, inFull: boolean): Shown {
    return inFull ? this.words.show(value, VALUE_BYTES) : { text: this.words.text(value, VALUE_BYTES) };
  }

  private position(position: bigint, inFull: boolean): Position {
    const read = (value: bigint): Shown | undefined => (value === UNBOUND ? undefined : this.value(value, inFull));
    return { site: this.siteIn(position), values: this.words.slots(position, 2).map(read) };
  }

  private siteIn(vector: bigint): Site {
    return this.siteOf(Number(this.words.slot(vector, 0)));
  }

  private callsFrom(frame: bigint): Call[] {
    if (!isPresent(frame)) return [];
    if (this.call(frame) === this.latestCalls[0]) return this.latestCalls;
    const calls = [];
    while (isPresent(frame) && calls.length < MOST_CALLS) {
      calls.push(this.call(frame));
      const caller = this.words.slot(frame, Frame.CALLER);
      frame = isPresent(caller) ? this.words.slot(caller, 1) : caller;
    }
    return (this.latestCalls = calls);
  }

  private call(frame: bigint): Call {
    const field = (index: Frame): bigint => this.words.slot(frame, index);
    const number = Number(field(Frame.NUMBER));
    const known = this.calls.get(number);
    if (known) return known;
    const caller = field(Frame.CALLER);
    const replaced = field(Frame.REPLACED);
    const call: Call = {
      number,
      depth: Number(field(Frame.DEPTH)),
      first: Number(field(Frame.FIRST)),
      text: this.callText(field(Frame.CALL)),
      replaced: isPresent(replaced) ? this.callText(replaced) : undefined,
      tailCalls: Number(field(Frame.TAIL_CALLS)),
      caller: isPresent(caller) ? this.position(caller, false) : undefined,
    };
    if (this.calls.size > MOST_REMEMBERED_CALLS) this.calls.clear();
    this.calls.set(number, call);
    return call;
  }

  private callText(call: bigint): string {
    const { names, hasRest } = this.siteIn(call);
    const values = this.words.slots(call, 1);
    const texts = values.slice(0, MOST_ARGUMENTS).map((value) => this.words.text(value, ARGUMENT_BYTES));
    // The elements of a rest list were the call's last arguments.
    if (values.length > MOST_ARGUMENTS) texts.push("...");
    else if (hasRest) texts.push(texts.pop()!.replace(/^\(|\)$/g, ""));
    return `(${[...names, ...texts].join(" ").trimEnd()})`;
  }
}

/** Each of these fields is a vector or `#f`. */
function isPresent(field: bigint): boolean {
  return tagOf(field) !== Tag.BOOLEAN;
}
