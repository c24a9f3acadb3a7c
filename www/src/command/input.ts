// Standard input, when it is a pipe or a terminal. Nothing is read until the program asks.

import type { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { isatty, ReadStream } from "node:tty";

export class Input {
  readonly isTerminal = isatty(0);
  private stream?: Readable;
  private chunks: Uint8Array[] = [];
  private hasEnded = false;
  private wake?: (isCancelled: boolean) => void;

  /** Up to `size` bytes: none at the end, and `undefined` after `cancel`. */
  async read(size: number): Promise<Uint8Array | undefined> {
    if (!this.isReady()) {
      this.open().resume();
      if (await new Promise((resolve) => (this.wake = resolve))) return undefined;
    }
    const chunk = this.chunks.shift();
    if (!chunk) {
      // A terminal goes on after Ctrl-D.
      this.hasEnded = !this.isTerminal;
      return new Uint8Array();
    }
    this.putBack(chunk.subarray(size));
    return new Uint8Array(chunk.subarray(0, size));
  }

  putBack(bytes: Uint8Array): void {
    if (bytes.length) this.chunks.unshift(bytes);
  }

  /** Whether a read would not wait. */
  async isReadable(): Promise<boolean> {
    if (this.isReady()) return true;
    this.open().resume();
    // The second turn comes after the event loop has polled.
    await nextTurn();
    await nextTurn();
    return this.isReady();
  }

  cancel(): void {
    this.wake?.(true);
  }

  setRawMode(isRaw: boolean): void {
    if (isRaw) this.open();
    (this.stream as ReadStream | undefined)?.setRawMode(isRaw);
  }

  private isReady(): boolean {
    return this.chunks.length > 0 || this.hasEnded;
  }

  private open(): Readable {
    if (this.stream) return this.stream;
    // A stream ends for good, so a terminal gets a new one each time.
    const stream = this.isTerminal ? new ReadStream(0) : process.stdin;
    const end = (): void => {
      this.hasEnded = true;
      this.stream = undefined;
      this.wake?.(false);
    };
    stream.on("data", (chunk: Uint8Array) => {
      this.chunks.push(chunk);
      stream.pause();
      this.wake?.(false);
    });
    return (this.stream = stream.on("end", end).on("error", end));
  }
}
