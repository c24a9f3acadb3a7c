// One program's session in the compiler's module. A stack overflow or a trap leaves that module's
// memory in no known state, so it is replaced by a fresh one, and the sessions in it are lost.

import * as glue from "../../generated/compiler.js";
import type { Evaluator, Machine } from "../loader/index.ts";
import { type Range, locator } from "./diagnostics.ts";
import { Instance } from "./engine.ts";

/** What `playground/src/lib.rs` reads. */
export interface Settings {
  optimize: boolean;
  interruptible: boolean;
  showsValues: boolean;
  steps: boolean;
  foldCase: boolean;
  web: boolean;
  dumps: boolean;
  nesting: number;
  libraryPaths: string[];
}

/** A place that watched code reports; `compiler/src/watch/sites.rs` describes the fields. */
export interface Site {
  range: Range;
  parent?: Site;
  nesting: number;
  lines: [first: number, last: number];
  names: string[];
  isAtom: boolean;
  hasRest: boolean;
}

/** The compiler itself gave out. The message is fit to show. */
export class CompilerCrash extends Error {}

let generation = 0;

function explain(error: unknown): string {
  // Firefox alone names this error InternalError.
  if (error instanceof RangeError || (error as Error).name === "InternalError") {
    return "this code is nested too deeply for the browser's stack; split it into smaller procedures";
  }
  return "the compiler ran out of memory or met a fault of its own; the browser's console may say more";
}

/** An object in the compiler's module. */
export class Held<Raw extends { free(): void }> {
  private readonly generation = generation;
  private raw?: Raw;
  /** A module that asks anything meanwhile is running a macro for the compiler. */
  working = false;

  constructor(private readonly create: () => Raw) {}

  get lost(): boolean {
    return this.generation !== generation;
  }

  /** Every call into the compiler goes through here. */
  use<T>(action: (raw: Raw) => T): T {
    if (this.lost) throw new CompilerCrash("the compiler was restarted, and no longer knows this program");
    this.working = true;
    try {
      return action((this.raw ??= this.create()));
    } catch (error) {
      // A string is the compiler's own refusal, after which it is sound.
      if (typeof error === "string") throw new Error(error, { cause: error });
      generation++;
      glue.__wbg_reset_state();
      throw new CompilerCrash(explain(error), { cause: error });
    } finally {
      this.working = false;
    }
  }

  /** Gives the memory back now, rather than when JavaScript collects this object. */
  close(): void {
    if (this.raw && !this.lost) this.use((raw) => raw.free());
    this.raw = undefined;
  }
}

export class Session extends Held<glue.Session> {
  /** For the loader's option of that name. */
  readonly evaluator: Evaluator = (machine) => {
    const instance = new Instance(machine.wasm);
    return (operation, a, b) =>
      this.working ? glue.busy() : this.use((raw) => raw.hostCall(instance, operation, a, b));
  };

  /** Gives the function from a site's number to the site, in the program with this source. */
  sites(source: string): (number: number) => Site {
    const offset = locator(source);
    const known: Site[] = [];
    const read = (number: number): Site => {
      const { start, end, parent, ...rest } = JSON.parse(this.use((raw) => raw.site(number))!);
      const range = { from: offset(start[0], start[1]), to: offset(end[0], end[1]) };
      return { ...rest, range, parent: parent < 0 ? undefined : siteOf(parent) };
    };
    const siteOf = (number: number): Site => (known[number] ??= read(number));
    return siteOf;
  }

  /** The names that a REPL entry can use. */
  names(): string[] {
    return this.use((raw) => raw.names());
  }

  /**
   * Compiles a REPL entry form by form. Give each `thunk` to the machine's `runValue` before asking
   * for the next. A step without one reports errors, and is the last.
   */
  *enter(machine: Machine, text: string): Generator<{ thunk?: bigint; report: string }> {
    const instance = new Instance(machine.wasm);
    this.use((raw) => raw.beginEntry(text));
    for (;;) {
      const [thunk, [, report]] = this.use((raw) => [raw.nextStep(instance), raw.takeDiagnostics()] as const);
      if (thunk !== undefined || report) yield { thunk, report };
      if (thunk === undefined) return;
    }
  }
}
