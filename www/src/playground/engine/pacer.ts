// Lets a running program be heard from and stopped, with no memory shared between threads. Its code
// counts polls and interrupts itself every so many, and now and then this gives the thread's event
// loop a turn, in which a message can arrive.

import type { RawExports } from "../../loader/exports.ts";
import { Cell } from "../../loader/layout.ts";
import { Words } from "./words.ts";

const SLICE_MILLISECONDS = 40;
/** A page's callback cannot wait, and some browsers run its frame on the playground's own thread. */
const LONGEST_CALLBACK_MILLISECONDS = 3_000;
/** A program that has just been woken needs a few polls to get back to its own code. */
const POLLS_TO_FIND_A_PLACE = 100;

/** Ends the computation, and leaves the instance as it is. */
export class Stopped extends Error {
  constructor(readonly places: string) {
    super("stopped");
  }
}

export class Pacer {
  isStopping = false;
  private wasm?: RawExports;
  /** When the event loop last had a turn, if Scheme has been running since. */
  private busySince?: number;
  private pollsSinceStop = 0;
  private readonly sleepers = new Set<() => void>();
  /** A timer would take up to 4 ms over each turn. */
  private readonly turns = new MessageChannel();
  private turnTaken?: () => void;

  constructor() {
    this.turns.port1.onmessage = () => {
      this.busySince = undefined;
      this.turnTaken?.();
      this.turnTaken = undefined;
    };
  }

  attach(wasm: RawExports): void {
    this.wasm = wasm;
  }

  /** For the loader's option of that name. */
  pace(canWait: boolean): Promise<void> | void {
    if (this.isStopping && canWait) return this.stopAtAPlace();
    const elapsed = this.busyTime();
    if (canWait && elapsed > SLICE_MILLISECONDS) return new Promise((resolve) => (this.turnTaken = resolve));
    if (elapsed > LONGEST_CALLBACK_MILLISECONDS) throw new Error("a callback held the page for 3 seconds, and was stopped");
  }

  /** For work outside Wasm, which uses time and no polls. */
  hurryIfDue(): void {
    if (this.busyTime() > SLICE_MILLISECONDS) this.interruptAtNextPoll();
  }

  stop(): void {
    this.isStopping = true;
    this.pollsSinceStop = 0;
    this.interruptAtNextPoll();
    for (const wake of this.sleepers) wake();
  }

  /** A promise that `start` settles, unless Stop comes first and gives it the value `cutShort`. */
  wait<T>(start: (settle: (value: T) => void) => void, cutShort: T): Promise<T> {
    return new Promise((resolve) => {
      const settle = (value: T): void => {
        this.sleepers.delete(wake);
        resolve(value);
      };
      const wake = (): void => settle(cutShort);
      if (this.isStopping) return wake();
      this.sleepers.add(wake);
      start(settle);
    });
  }

  /** The same, with nothing to give. */
  until(start: (goOn: () => void) => void): Promise<void> {
    return this.wait<undefined>((settle) => start(() => settle(undefined)), undefined);
  }

  private stopAtAPlace(): void {
    const places = new Words(this.wasm!).interruptedPlaces();
    if (places || ++this.pollsSinceStop > POLLS_TO_FIND_A_PLACE) throw new Stopped(places);
    this.interruptAtNextPoll();
  }

  private busyTime(): number {
    const now = performance.now();
    if (this.busySince === undefined) this.turns.port2.postMessage(null);
    return now - (this.busySince ??= now);
  }

  private interruptAtNextPoll(): void {
    if (this.wasm) new Int32Array(this.wasm.memory.buffer)[Cell.FUEL / 4] = 0;
  }
}
