// The end of a stream of text, within fixed bounds.

import type { Range } from "../../compiler/index.ts";
import type { Graph } from "./graph.ts";

const WHOLE = { characters: 400_000, lines: 12_000, chunks: 2_000 };
/** Text that has outgrown those bounds may well be endless, and must be cheap to draw again and again. */
const TAIL = { characters: 30_000, lines: 1_000, chunks: 200 };
/** Small chunks let a log redraw only its end. */
const CHUNK_CHARACTERS = 2_000;

export type Stream = "stdout" | "stderr" | "warning" | "typed" | "note" | "value";

export interface Chunk {
  stream: Stream;
  text: string;
  lines: number;
  /** For the stream "value", which has a chunk for each. */
  about?: About;
}

export interface About {
  /** The expression that gave it, unless that was typed into the REPL. */
  form?: Range;
  graph?: Graph;
}

export class Backlog {
  chunks: Chunk[] = [];
  /** Whether anything has fallen off the front. */
  dropped = false;
  size = 0;
  private lines = 0;

  add(stream: Stream, text: string, about?: About): void {
    if (about) return this.addPiece(stream, text, about);
    if (text.length > WHOLE.characters) {
      this.dropAll();
      text = text.slice(-TAIL.characters);
    }
    for (let start = 0; start < text.length;) {
      let end = start + CHUNK_CHARACTERS;
      if (/[\udc00-\udfff]/.test(text.charAt(end))) end++;
      this.addPiece(stream, text.slice(start, end));
      start = end;
    }
  }

  dropAll(): void {
    this.chunks = [];
    this.size = this.lines = 0;
    this.dropped = true;
  }

  private overflows(): boolean {
    const { characters, lines, chunks } = this.dropped ? TAIL : WHOLE;
    return this.size > characters || this.lines > lines || this.chunks.length > chunks;
  }

  private addPiece(stream: Stream, text: string, about?: About): void {
    let lines = 0;
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lines++;
    const last = this.chunks.at(-1);
    // A line that comes in parts stays whole, so that a place in it can become a link.
    const room = last?.text.endsWith("\n") ? CHUNK_CHARACTERS : 2 * CHUNK_CHARACTERS;
    if (!about && last?.stream === stream && last.text.length < room) {
      last.text += text;
      last.lines += lines;
    } else {
      this.chunks.push({ stream, text, lines, about });
    }
    this.size += text.length;
    this.lines += lines;
    while (this.chunks.length > 1 && this.overflows()) {
      const first = this.chunks.shift()!;
      this.size -= first.text.length;
      this.lines -= first.lines;
      this.dropped = true;
    }
  }
}
