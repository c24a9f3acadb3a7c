// The worker's side of what it shares with the main thread.

import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";

import { GRACE_MS, newControl, type Request, Run, type Services, Slot } from "../protocol.ts";

export class Link {
  /** When this thread first saw that the present run should stop. */
  private askedAt?: number;
  private readonly sleeper = new Int32Array(new SharedArrayBuffer(4));

  /** Without a port no thread listens, and nothing stops this one. */
  constructor(
    private readonly control = newControl(),
    private readonly port?: MessagePort,
  ) {}

  tell<Name extends keyof Services>(name: Name, ...values: Parameters<Services[Name]>): void {
    this.port?.postMessage({ name, values, wantsAnswer: false } satisfies Request);
  }

  /** Waits for the answer. */
  ask<Name extends keyof Services>(
    name: Name,
    ...values: Parameters<Services[Name]>
  ): Awaited<ReturnType<Services[Name]>> {
    Atomics.store(this.control, Slot.ANSWERED, 0);
    this.port!.postMessage({ name, values, wantsAnswer: true } satisfies Request);
    // The wake-up for the answer before may come late.
    while (!Atomics.load(this.control, Slot.ANSWERED)) Atomics.wait(this.control, Slot.ANSWERED, 0);
    return receiveMessageOnPort(this.port!)!.message;
  }

  sleep(milliseconds: number): void {
    Atomics.wait(this.sleeper, 0, 0, milliseconds);
  }

  /** The process does not end in the middle of `write`, unless that takes long. */
  writing<T>(write: () => T): T {
    Atomics.store(this.control, Slot.WRITING, 1);
    try {
      return write();
    } finally {
      Atomics.store(this.control, Slot.WRITING, 0);
      this.holdIfEnding();
    }
  }

  /** Never returns once the main thread is saving the program's output. */
  holdIfEnding(): void {
    if (Atomics.load(this.control, Slot.ENDING)) this.sleep(Infinity);
  }

  beginRun(): void {
    this.askedAt = undefined;
    Atomics.add(this.control, Slot.RUN_NUMBER, 1);
    Atomics.store(this.control, Slot.RUN, Run.RUNNING);
  }

  /** Says whether the user interrupted the run. */
  endRun(): boolean {
    return Atomics.exchange(this.control, Slot.RUN, Run.IDLE) === Run.INTERRUPTED;
  }

  wantsStop(): boolean {
    return Atomics.load(this.control, Slot.RUN) > Run.RUNNING;
  }

  isOverdue(): boolean {
    if (!this.wantsStop()) return false;
    this.askedAt ??= performance.now();
    return performance.now() - this.askedAt >= GRACE_MS;
  }
}
