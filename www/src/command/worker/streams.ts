// What a WASI file descriptor stands for.

import { closeSync, fstatSync, readSync, writeSync } from "node:fs";
import { isatty } from "node:tty";

import { FileType } from "../constants.ts";
import { codeOf, systemError } from "./errors.ts";
import type { Link } from "./link.ts";

const NEWLINE = 10;
const LONGEST_PAUSE_MS = 20;

/** A stream lacks the methods that would only fail. */
export interface Stream {
  /** By default WASI has no name for it. */
  readonly type?: FileType;
  /** The process's descriptor, if the stream writes to one. */
  readonly output?: number;
  /** A preopened folder. Every path is checked against the program's `Access`, so it grants nothing. */
  readonly folder?: string;
  /** For a folder that is being listed, the names that it had when it was opened. */
  readonly names?: Buffer[];
  read?(into: Uint8Array): number;
  /** Writes all the bytes. */
  write?(bytes: Uint8Array): void;
  seek?(offset: number, whence: number): number;
  /** Whether a read would not wait. By default it is true. */
  isReadable?(): boolean;
  close?(): void;
}

export type StandardStreams = [input: Stream, output: Stream, errors: Stream];

/** Tries again while a non-blocking descriptor is not ready. */
function patiently(link: Link, givesUp: () => boolean, transfer: () => number): number {
  for (let pause = 0.05; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
    }
    if (givesUp()) throw systemError("ECANCELED");
    link.sleep(pause);
  }
}

/** A descriptor that is read and written wherever it stands. */
export function sequential(link: Link, descriptor: number): Required<Pick<Stream, "read" | "write">> {
  return {
    read: (into) =>
      patiently(
        link,
        () => link.wantsStop(),
        () => readSync(descriptor, into),
      ),
    write(bytes) {
      // Giving up loses the bytes, so a slow reader gets the grace period too.
      while (bytes.length)
        bytes = bytes.subarray(
          patiently(
            link,
            () => link.isOverdue(),
            () => writeSync(descriptor, bytes),
          ),
        );
    },
  };
}

/** Node has no `lseek`, so a file that has been moved in keeps its own position. */
export class RegularFile implements Stream {
  readonly type = FileType.REGULAR_FILE;
  private position = 0;
  /** Until then the descriptor's own position is right, which a last flush from the main thread needs. */
  private hasMoved = false;

  constructor(
    private readonly descriptor: number,
    private readonly isWritten: boolean,
    private readonly appends: boolean,
  ) {}

  get output(): number | undefined {
    return this.isWritten && !this.hasMoved ? this.descriptor : undefined;
  }

  read(into: Uint8Array): number {
    const count = readSync(this.descriptor, into, 0, into.length, this.hasMoved ? this.position : null);
    this.position += count;
    return count;
  }

  write(bytes: Uint8Array): void {
    while (bytes.length) {
      const count = writeSync(this.descriptor, bytes, 0, bytes.length, this.hasMoved ? this.position : null);
      this.position = this.appends ? this.size() : this.position + count;
      bytes = bytes.subarray(count);
    }
  }

  seek(offset: number, whence: number): number {
    const position = offset + ([0, this.position][whence] ?? this.size());
    if (position < 0 || !Number.isSafeInteger(position)) throw systemError("EINVAL");
    this.hasMoved ||= position !== this.position;
    return (this.position = position);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private size(): number {
    return fstatSync(this.descriptor).size;
  }
}

export function standardStreams(link: Link): StandardStreams {
  return [standardInput(link), standardOutput(link, 1), standardOutput(link, 2)];
}

/** The main thread reads what may wait, so that a wait can be ended. */
function standardInput(link: Link): Stream {
  const status = fstatSync(0);
  const isTerminal = isatty(0);
  if (status.isFile() || (status.isCharacterDevice() && !isTerminal)) return { read: sequential(link, 0).read };
  return {
    type: isTerminal ? FileType.CHARACTER_DEVICE : undefined,
    read(into) {
      const bytes = link.ask("readInput", into.length);
      if (!bytes) throw systemError("ECANCELED");
      into.set(bytes);
      return bytes.length;
    },
    isReadable: () => link.ask("hasInput"),
  };
}

/** Only Node's own streams write Unicode to the console of Windows. */
function standardOutput(link: Link, output: number): Stream {
  if (!isatty(output)) return { output, write: sequential(link, output).write };
  return {
    type: FileType.CHARACTER_DEVICE,
    output,
    write: (bytes) => link.ask("writeTerminal", output, bytes.slice()),
  };
}

/** Gives one line a read, so that the REPL gets the lines that the program leaves. */
export function lineByLine(input: Stream): Stream {
  const buffer = new Uint8Array(1 << 16);
  let ahead = buffer.subarray(0, 0);
  return {
    type: input.type,
    read(into) {
      if (!ahead.length) ahead = buffer.subarray(0, input.read!(buffer));
      const count = Math.min(ahead.indexOf(NEWLINE) + 1 || ahead.length, into.length);
      into.set(ahead.subarray(0, count));
      ahead = ahead.subarray(count);
      return count;
    },
    isReadable: () => ahead.length > 0 || (input.isReadable?.() ?? true),
  };
}
