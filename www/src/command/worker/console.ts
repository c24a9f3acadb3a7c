// The REPL's input, from the main thread's line editor or from a pipe.

import { FileType } from "../constants.ts";
import type { InputEvent } from "../protocol.ts";
import { attempt } from "./files.ts";
import type { Link } from "./link.ts";
import { lineByLine, type StandardStreams, type Stream } from "./streams.ts";

const NEWLINE = 10;

export class Console {
  private readonly onTerminal: boolean;
  private readonly input: Stream;
  private readonly output: Stream;
  /** The last thing that the program wrote did not end its line. */
  private isInMidLine = false;

  /** It replaces each of `streams` by one that it can follow. */
  constructor(
    private readonly link: Link,
    streams: StandardStreams,
    greeting: string,
    seconds: number | undefined,
  ) {
    this.onTerminal = streams[0].type === FileType.CHARACTER_DEVICE;
    this.input = streams[0] = lineByLine(streams[0]);
    this.output = streams[1];
    streams[1] = this.followed(streams[1]);
    streams[2] = this.followed(streams[2]);
    link.ask("watchRuns", seconds);
    if (this.onTerminal) this.print(greeting);
  }

  prompt(continuesEntry: boolean): void {
    if (this.onTerminal) this.link.tell("prompt", continuesEntry ? "  " : "> ");
  }

  nextEvent(): InputEvent {
    if (this.onTerminal) return this.link.ask("nextEvent");
    const pieces = [];
    do {
      const piece = new Uint8Array(4096);
      pieces.push(piece.subarray(0, attempt(() => this.input.read!(piece)) ?? 0));
    } while ((pieces.at(-1)!.at(-1) ?? NEWLINE) !== NEWLINE);
    const text = Buffer.concat(pieces).toString();
    return { kind: text ? "line" : "end of pipe", text };
  }

  offer(prefix: string, names: string[]): void {
    this.link.tell("offer", prefix, names);
  }

  beginRun(): void {
    this.link.beginRun();
  }

  wantsStop(): boolean {
    return this.link.wantsStop();
  }

  endRun(): boolean {
    return this.link.endRun();
  }

  endLine(wasInterrupted: boolean): void {
    if (this.onTerminal && (this.isInMidLine || wasInterrupted)) this.print("\n");
    this.isInMidLine = false;
  }

  private print(text: string): void {
    attempt(() => this.output.write!(new TextEncoder().encode(text)));
  }

  private followed(stream: Stream): Stream {
    const write = (bytes: Uint8Array): void => {
      stream.write!(bytes);
      if (bytes.length) this.isInMidLine = bytes.at(-1) !== NEWLINE;
    };
    return { ...stream, write };
  }
}
