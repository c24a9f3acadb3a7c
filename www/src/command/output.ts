// The main thread's writes.

import { writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { isatty } from "node:tty";

export function standardStream(descriptor: number): NodeJS.WriteStream {
  return descriptor === 1 ? process.stdout : process.stderr;
}

/**
 * Has a write to a full pipe fail rather than wait, which Node arranges when it opens the stream.
 * Node cannot exit while one of its threads waits in a system call.
 */
export function stopBlocking(): void {
  for (const descriptor of [1, 2]) standardStream(descriptor);
}

/** A terminal that has gone takes nothing, and a signal follows. */
export function writeStream(stream: NodeJS.WriteStream, bytes: Uint8Array): Promise<void> {
  if (!stream.listenerCount("error")) stream.on("error", () => {});
  return new Promise((resolve) => stream.write(bytes, () => resolve()));
}

/** Writes what the reader takes before the deadline. There is nowhere left to report a failure. */
export async function writeUntil(deadline: number, descriptor: number, bytes: Uint8Array): Promise<void> {
  if (descriptor <= 2 && isatty(descriptor)) return writeStream(standardStream(descriptor), bytes);
  while (bytes.length && performance.now() < deadline) {
    try {
      bytes = bytes.subarray(writeSync(descriptor, bytes));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return;
      await sleep(1);
    }
  }
}
