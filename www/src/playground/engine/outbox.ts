// Sends a program's output to the page. Each write goes at once, until there are so many that they
// must go in batches.

import { type About, Backlog, type Stream } from "./backlog.ts";
import type { Report } from "./protocol.ts";

const BURST_MESSAGES = 5_000;
const MESSAGES_PER_MILLISECOND = 0.5;
/** A message costs the page more the longer it is. */
const CHARACTERS_PER_MESSAGE = 200;
const BATCH_MILLISECONDS = 50;

export class Outbox {
  private backlog = new Backlog();
  private allowance = BURST_MESSAGES;
  private lastWrite = 0;
  private lastSend = 0;
  private timer?: number;
  private inMidLine = false;

  constructor(private readonly send: (report: Report) => void) {}

  /** For what the program does not print itself, which must not run on after what it does. */
  writeApart(stream: Stream, text: string, about?: About): void {
    if (this.inMidLine) this.write("stdout", "\n");
    this.write(stream, text, about);
  }

  /** The page has ended the line, or what follows goes to another log. */
  startLine(): void {
    this.inMidLine = false;
  }

  write(stream: Stream, text: string, about?: About): void {
    this.inMidLine = !text.endsWith("\n");
    const now = performance.now();
    const earned = (now - this.lastWrite) * MESSAGES_PER_MILLISECOND;
    const cost = 1 + text.length / CHARACTERS_PER_MESSAGE;
    this.allowance = Math.min(BURST_MESSAGES, this.allowance + earned);
    this.lastWrite = now;
    this.backlog.add(stream, text, about);
    if (this.allowance >= cost || now - this.lastSend >= BATCH_MILLISECONDS) {
      this.allowance = Math.max(0, this.allowance - cost - (this.backlog.size - text.length) / CHARACTERS_PER_MESSAGE);
      this.flush();
    } else {
      // This fires at the program's next pause, or when a page's event handler has returned.
      this.timer ??= setTimeout(() => this.flush(), BATCH_MILLISECONDS);
    }
  }

  flush(): void {
    const { chunks, dropped } = this.backlog;
    clearTimeout(this.timer);
    this.timer = undefined;
    if (chunks.length === 0) return;
    this.send({ type: "output", chunks, afterDrop: dropped });
    this.backlog = new Backlog();
    this.lastSend = performance.now();
  }
}
