// Ending the process: by itself, at a signal or at the timeout. Buffered output is written first, but no
// step waits for long.

import { constants } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import type { Worker } from "node:worker_threads";

import { stopBlocking, writeUntil } from "./output.ts";
import { type Resident, Slot } from "./protocol.ts";
import { salvage } from "./salvage.ts";

/** Those that ask a process to end, or that end one that has no use for them. Each system has some. */
const SIGNALS = [
  ...["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGBREAK"],
  ...["SIGALRM", "SIGVTALRM", "SIGXCPU", "SIGUSR1", "SIGUSR2"],
].filter((name) => name in constants.signals) as NodeJS.Signals[];

/** Lets a program that has just emptied a buffer reach its write. */
const MOMENT_MS = 20;
/** How long a reader has to take the last output. */
const FOR_READERS_MS = 1000;
/** How long the worker has to stop, unless a system call holds it. */
const FOR_WORKER_MS = 5000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export class Ending {
  resident?: Resident;
  /** Answers Ctrl-C, if given. */
  interrupt?: () => void;

  constructor(
    private readonly control: Int32Array,
    private readonly worker: Worker,
    private readonly releaseTerminal: () => void,
  ) {
    for (const signal of SIGNALS) {
      process.on(signal, () => (signal === "SIGINT" && this.interrupt ? this.interrupt() : this.bySignal(signal)));
    }
  }

  /** For a worker that has nothing left to write. */
  exit(status: number): void {
    if (this.claim()) process.exit(status);
  }

  after(seconds: number, status: number, report: string): void {
    const delay = Math.min(1000 * seconds, LONGEST_TIMER_MS);
    const left = (1000 * seconds - delay) / 1000;
    setTimeout(() => (left > 0 ? this.after(left, status, report) : this.withReport(status, report)), delay);
  }

  async withReport(status: number, report: string): Promise<void> {
    if (!this.claim()) return;
    await this.saveOutput();
    await writeUntil(performance.now() + FOR_READERS_MS, 2, Buffer.from(report));
    // Node cannot exit while the worker waits in a system call, as it does to open a FIFO.
    setTimeout(() => process.kill(process.pid, "SIGKILL"), FOR_WORKER_MS);
    await this.worker.terminate();
    process.exit(status);
  }

  async bySignal(signal: NodeJS.Signals): Promise<void> {
    if (!this.claim()) return;
    await this.saveOutput();
    process.removeAllListeners(signal);
    // A shell stops its script only if the child died of the signal itself. Windows knows no such death.
    if (process.platform !== "win32") process.kill(process.pid, signal);
    process.exit(128 + constants.signals[signal]);
  }

  /** True for the first that sets out to end the process. The worker stops at its next call of the host. */
  private claim(): boolean {
    if (Atomics.exchange(this.control, Slot.ENDING, 1)) return false;
    this.releaseTerminal();
    return true;
  }

  private async saveOutput(): Promise<void> {
    stopBlocking();
    const patience = performance.now() + FOR_READERS_MS;
    do await sleep(MOMENT_MS);
    while (Atomics.load(this.control, Slot.WRITING) && performance.now() < patience);
    const unwritten = this.resident ? salvage(this.resident) : [];
    const deadline = performance.now() + FOR_READERS_MS;
    await Promise.all([...unwritten].map(([descriptor, bytes]) => writeUntil(deadline, descriptor, bytes)));
  }
}
