// Stops a form in the REPL, at Ctrl-C or the timeout. It stops at its next safe point, which keeps the
// instance sound.

import { Address } from "./constants.ts";
import type { Ending } from "./ending.ts";
import type { Input } from "./input.ts";
import { GRACE_MS, Run, Slot } from "./protocol.ts";

const TICK_MS = 10;
const INTERRUPTED_STATUS = 130;

export class RunWatch {
  private ticker?: NodeJS.Timeout;
  /** The run that was last seen, and since when it has been in its state. */
  private seen = { number: -1, state: Run.IDLE, since: 0, isStuck: false };

  constructor(
    private readonly control: Int32Array,
    private readonly ending: Ending,
    private readonly input: Input,
    private readonly seconds: number | undefined,
  ) {
    if (seconds !== undefined) this.tick();
  }

  /** What Ctrl-C does: it stops a computation, or ends a REPL that is waiting on a pipe. */
  interrupt(): void {
    const state = Atomics.compareExchange(this.control, Slot.RUN, Run.RUNNING, Run.INTERRUPTED);
    if (state === Run.IDLE && !this.input.isTerminal) void this.ending.exit(INTERRUPTED_STATUS);
    else if (state > Run.RUNNING && this.seen.isStuck) void this.ending.bySignal("SIGINT");
    else this.tick();
  }

  private tick(): void {
    const state: Run = Atomics.load(this.control, Slot.RUN);
    const number = Atomics.load(this.control, Slot.RUN_NUMBER);
    const now = performance.now();
    if (number !== this.seen.number || state !== this.seen.state)
      this.seen = { number, state, since: now, isStuck: false };
    const elapsed = now - this.seen.since;
    if (state > Run.RUNNING) {
      this.askToStop(elapsed);
    } else if (state === Run.RUNNING && elapsed >= 1000 * (this.seconds ?? Infinity)) {
      Atomics.compareExchange(this.control, Slot.RUN, Run.RUNNING, Run.TIMED_OUT);
    }
    clearTimeout(this.ticker);
    if (state > Run.RUNNING || this.seconds !== undefined) this.ticker = setTimeout(() => this.tick(), TICK_MS);
  }

  private askToStop(elapsed: number): void {
    this.input.cancel();
    const cell = new Int32Array(this.ending.resident!.memory, Address.INTERRUPT, 1);
    Atomics.store(cell, 0, 1);
    // The request must not reach the next form.
    if (Atomics.load(this.control, Slot.RUN) <= Run.RUNNING) Atomics.store(cell, 0, 0);
    // A write to a slow reader gives up after one grace period.
    if (elapsed < 1.5 * GRACE_MS || this.seen.isStuck) return;
    this.seen.isStuck = true;
    process.stderr.write("\nnote: this step cannot be stopped before it ends; Ctrl-C now leaves the REPL\n");
  }
}
