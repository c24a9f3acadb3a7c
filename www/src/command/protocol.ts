// What the command's two threads share. The worker compiles and runs the program, and never returns to
// its event loop meanwhile. The main thread hears signals and timers, and does the I/O that may wait.

import type { MessagePort } from "node:worker_threads";

/** As much as the native command has. */
export const STACK_MEGABYTES = 256;

/** The words of an `Int32Array` that both threads see. */
export const enum Slot {
  /** Set once an answer is in the port. */
  ANSWERED,
  /** Set once the main thread is ending the process. */
  ENDING,
  /** Set while the worker writes. */
  WRITING,
  /** A `Run`. */
  RUN,
  /** Counts the REPL's runs. */
  RUN_NUMBER,
  COUNT,
}

/** What the REPL's instance is doing. */
export const enum Run {
  IDLE,
  RUNNING,
  TIMED_OUT,
  INTERRUPTED,
}

/** How long code in the REPL has to stop by itself. */
export const GRACE_MS = 2000;

export interface WorkerData {
  words: string[];
  control: Int32Array;
  port: MessagePort;
}

/** The instance that is running. Its memory is shared. */
export interface Resident {
  module: WebAssembly.Module;
  memory: ArrayBufferLike;
  /** The process's descriptor for each of the instance's that can be written. */
  outputs: Map<number, number>;
}

export interface InputEvent {
  kind: "line" | "tab" | "cancel" | "end" | "end of pipe";
  /** A line with its end, or for `tab` what stands before the cursor. */
  text: string;
}

/** What the worker asks of the main thread. */
export interface Services {
  /** Up to `size` bytes of standard input: none at its end, and `undefined` if the run was stopped. */
  readInput(size: number): Promise<Uint8Array | undefined>;
  hasInput(): Promise<boolean>;
  writeTerminal(descriptor: number, bytes: Uint8Array): Promise<void>;
  admit(resident: Resident): void;
  noteOutput(descriptor: number, own: number | undefined): void;
  endAfter(seconds: number, status: number, report: string): void;
  /** From now on Ctrl-C stops a run and not the process. */
  watchRuns(seconds: number | undefined): void;
  prompt(text: string): void;
  nextEvent(): Promise<InputEvent>;
  offer(prefix: string, names: string[]): void;
  exit(status: number): void;
}

export interface Request {
  name: keyof Services;
  values: unknown[];
  wantsAnswer: boolean;
}

export function newControl(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * Slot.COUNT));
}
