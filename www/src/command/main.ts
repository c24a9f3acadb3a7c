#!/usr/bin/env node
// The `schwa` command on Node: its main thread. `protocol.ts` says how the work is shared.

import { MessageChannel, Worker } from "node:worker_threads";

import { Editor } from "./editor.ts";
import { Ending } from "./ending.ts";
import { Input } from "./input.ts";
import { newControl, type Request, type Services, Slot, STACK_MEGABYTES, type WorkerData } from "./protocol.ts";
import { RunWatch } from "./run-watch.ts";
import { standardStream, stopBlocking, writeStream } from "./output.ts";

const FAULT_STATUS = 70;

const control = newControl();
const { port1: port, port2: workerPort } = new MessageChannel();
const workerData: WorkerData = { words: process.argv.slice(2), control, port: workerPort };
const worker = new Worker(new URL("./schwa-command-worker.js", import.meta.url), {
  workerData,
  transferList: [workerPort],
  resourceLimits: { stackSizeMb: STACK_MEGABYTES },
  // The main thread may yet write to the program's files.
  trackUnmanagedFds: false,
  // Otherwise Node opens the process's own streams, which makes a pipe non-blocking for all who share it.
  stdout: true,
  stderr: true,
});

const input = new Input();
const editor = new Editor(input);
const ending = new Ending(control, worker, () => editor.close());

const services: Services = {
  readInput: (size) => input.read(size),
  hasInput: () => input.isReadable(),
  writeTerminal: (descriptor, bytes) => writeStream(standardStream(descriptor), bytes),
  admit: (resident) => (ending.resident = resident),
  noteOutput(descriptor, own) {
    if (own === undefined) ending.resident?.outputs.delete(descriptor);
    else ending.resident?.outputs.set(descriptor, own);
  },
  endAfter(seconds, status, report) {
    stopBlocking();
    ending.after(seconds, status, report);
  },
  watchRuns(seconds) {
    stopBlocking();
    const watch = new RunWatch(control, ending, input, seconds);
    ending.interrupt = () => watch.interrupt();
  },
  prompt: (text) => void editor.prompt(text),
  nextEvent: () => editor.nextEvent(),
  offer: (prefix, names) => editor.offer(prefix, names),
  exit: (status) => void ending.exit(status),
};

port.on("message", async ({ name, values, wantsAnswer }: Request) => {
  const answer = await (services[name] as (...values: unknown[]) => unknown)(...values);
  if (!wantsAnswer) return;
  port.postMessage(answer);
  Atomics.store(control, Slot.ANSWERED, 1);
  Atomics.notify(control, Slot.ANSWERED);
});

worker.on("error", (error: Error) => {
  const advice = "error: the compiler ran out of memory, or this is a bug in Schwa and not in your program";
  void ending.withReport(FAULT_STATUS, `${error.message ?? error}\n${advice}\n`);
});
