// The REPL's line editor, which has the terminal only while a prompt is shown.

import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { type CompleterResult, createInterface, type Interface } from "node:readline";
import { PassThrough } from "node:stream";

import type { Input } from "./input.ts";
import type { InputEvent } from "./protocol.ts";

const HISTORY_LINES = 1000;
const RETURN = 13;
const NEWLINE = 10;
/** Ctrl-C, Ctrl-D and the line ends. What follows one is not for this prompt. */
const CLOSING_KEYS = [3, 4, NEWLINE, RETURN];

export class Editor {
  private reader?: Interface;
  /** The newest line first. */
  private history?: string[];
  private events: InputEvent[] = [];
  private wake?: () => void;
  private complete?: (error: null, result: CompleterResult) => void;

  constructor(private readonly input: Input) {}

  /** Edits one line. */
  async prompt(prompt: string): Promise<void> {
    const keys = Object.assign(new PassThrough(), { setRawMode: (isRaw: boolean) => this.input.setRawMode(isRaw) });
    const reader = createInterface({
      input: keys,
      output: process.stdout,
      terminal: true,
      prompt,
      history: (this.history ??= readHistory()),
      historySize: HISTORY_LINES,
      completer: (text: string, complete: Editor["complete"]) => {
        this.complete = complete;
        this.add({ kind: "tab", text });
      },
    });
    this.reader = reader;
    reader.on("line", (line) => {
      if (line.trim()) keepHistory((path) => appendFileSync(path, `${line}\n`, { mode: 0o600 }));
      this.finish({ kind: "line", text: `${line}\n` });
    });
    reader.on("SIGINT", () => this.abandon("cancel"));
    reader.on("SIGCONT", () => reader.prompt(true));
    reader.on("close", () => this.reader === reader && this.abandon("end"));
    reader.prompt();
    while (this.reader === reader) {
      const bytes = await this.input.read(Infinity);
      if (!bytes) continue;
      if (!bytes.length) return reader.close();
      const end = bytes.findIndex((key) => CLOSING_KEYS.includes(key)) + 1 || bytes.length;
      // The program may be the one to read the rest of a paste.
      this.input.putBack(bytes.subarray(end).map((key) => (key === RETURN ? NEWLINE : key)));
      keys.emit("data", Buffer.from(bytes.subarray(0, end)));
    }
  }

  async nextEvent(): Promise<InputEvent> {
    if (!this.events.length) await new Promise<void>((resolve) => (this.wake = resolve));
    return this.events.shift()!;
  }

  /** Answers a `tab` event. */
  offer(prefix: string, names: string[]): void {
    if (this.reader) this.complete?.(null, [names, prefix]);
  }

  /** Gives the terminal back as it was. */
  close(): void {
    const { reader } = this;
    this.reader = undefined;
    reader?.close();
  }

  private abandon(kind: "cancel" | "end"): void {
    process.stdout.write("\n");
    this.finish({ kind, text: "" });
  }

  private finish(event: InputEvent): void {
    this.close();
    this.add(event);
  }

  private add(event: InputEvent): void {
    this.events.push(event);
    this.wake?.();
  }
}

/** The REPL works without a history file, so trouble with one is not worth a message. */
function keepHistory<T>(action: (path: string) => T): T | undefined {
  try {
    const state = process.env.XDG_STATE_HOME ?? "";
    const path = join(isAbsolute(state) ? state : join(homedir(), ".local", "state"), "schwa", "npm-history");
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    return action(path);
  } catch {
    return undefined;
  }
}

function readHistory(): string[] {
  const lines = keepHistory((path) => readFileSync(path, "utf8").split("\n").filter(Boolean)) ?? [];
  const latest = lines.slice(-HISTORY_LINES);
  if (lines.length > 2 * HISTORY_LINES) keepHistory((path) => writeFileSync(path, `${latest.join("\n")}\n`));
  return latest.reverse();
}
