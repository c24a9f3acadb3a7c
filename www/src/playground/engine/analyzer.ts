// Asks the compiler about the program, in a worker of its own so that a running program is no
// obstacle. Macros run there too, and may never end; so a question has a time limit.

import { onDemand } from "../downloads.ts";
import type { Program } from "./protocol.ts";
import type { Answer, Asking, Question } from "./questions.ts";
import { type CompilerCode, type Thread, startWorker } from "./threads.ts";

const LIMIT_MILLISECONDS = 10_000;
/** How long a question about an older text may hold up the next. */
const PATIENCE_MILLISECONDS = 1_000;

const fetchPrinter = onDemand("printer.wasm", async (response) => WebAssembly.compile(await response.arrayBuffer()));

export type { Answer };
export type Reply = { answer: unknown } | { failure: string };

export class Analyzer {
  private thread?: Thread;
  private queue: Promise<unknown> = Promise.resolve();
  private generation = 0;
  private hurry?: () => void;

  constructor(private readonly code: Promise<CompilerCode>) {}

  /** The program has changed: the questions asked so far resolve to undefined. */
  invalidate(): void {
    this.generation++;
    this.hurry?.();
  }

  /** Rejects, with a message fit to show, if the compiler cannot answer. */
  ask<Q extends Question>(
    question: Q,
    program: Program,
    { evenIfChanged = false, offset = 0 } = {},
  ): Promise<Answer<Q> | undefined> {
    const { generation } = this;
    const isStale = (): boolean => !evenIfChanged && generation !== this.generation;
    const result = this.queue.then(async () => {
      const code = await this.code;
      const printer = question === "inspect" ? await fetchPrinter() : undefined;
      if (isStale()) return undefined;
      const reply = await this.exchange(code, { question, program, printer, offset }, !evenIfChanged);
      if (isStale()) return undefined;
      if ("failure" in reply) throw new Error(reply.failure);
      return reply.answer as Answer<Q>;
    });
    this.queue = result.catch(() => {});
    return result;
  }

  private exchange(code: CompilerCode, asking: Asking, mayHurry: boolean): Promise<Reply> {
    const thread = (this.thread ??= startWorker("analyzer", code));
    return new Promise((resolve) => {
      const settle = (reply: Reply): void => {
        timers.forEach(clearTimeout);
        this.hurry = undefined;
        resolve(reply);
      };
      const giveUp = (): void => {
        thread.end();
        this.thread = undefined;
        settle({ failure: "compiling did not end within 10 seconds; a macro may be running for ever" });
      };
      const timers = [setTimeout(giveUp, LIMIT_MILLISECONDS)];
      if (mayHurry) this.hurry = () => timers.push(setTimeout(giveUp, PATIENCE_MILLISECONDS));
      thread.port.onmessage = ({ data }) => settle(data);
      thread.port.postMessage(asking);
    });
  }
}
