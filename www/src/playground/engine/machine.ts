// Compiles and runs one program, then the REPL's entries in its instance. It lives in a worker, or
// for a `(schwa js)` program in the preview frame.

import type { Compiler, Session } from "../../compiler/index.ts";
import { directCalls } from "../../loader/direct.ts";
import { memoryFiles } from "../../loader/files.ts";
import { type Machine as Instance, type Options, SchemeError, instantiate } from "../../loader/index.ts";
import { javaScript } from "../../loader/js.ts";
import type { Part } from "../../loader/part.ts";
import { messageOf } from "../format.ts";
import { Canvas } from "./canvas.ts";
import { readHeapHistory } from "./heap.ts";
import { Outbox } from "./outbox.ts";
import { Pacer, Stopped } from "./pacer.ts";
import {
  type Command,
  type Ending,
  type Files,
  JS_LIBRARY,
  PROGRAM_FILE,
  type Program,
  type Report,
} from "./protocol.ts";
import type { StepView } from "./stepping.ts";
import { Watcher } from "./watcher.ts";

const MAX_HEAP_BYTES = 512 << 20;
const MAX_FILE_BYTES = 64 << 20;
const HEAP_REPORT_MILLISECONDS = 250;
const FOR_THE_REPL = { name: PROGRAM_FILE, interactive: true, interruptible: true, watch: "values" } as const;

function refuseJavaScript(): never {
  throw new Error("JavaScript is only available to a page: import (schwa js) in the program, and run it");
}

const withoutJavaScript: Part = (core) =>
  Object.fromEntries(Object.keys(javaScript(core)).map((name) => [name, refuseJavaScript]));

export class Machine {
  private readonly files: Files = new Map();
  private readonly outbox = new Outbox((report) => this.port.postMessage(report));
  private readonly canvas = new Canvas((bitmap, waiting) => this.showPicture(bitmap, waiting));
  private readonly pacer = new Pacer();
  private live?: { session: Session; instance: Instance; watcher: Watcher };
  private isBusy = false;
  private lineTyped?: (text: string | null) => void;
  private frameShown?: () => void;
  private heapReported = { collections: -1, time: 0 };

  /** Only `inPage`, in the preview frame, may programs reach JavaScript. */
  constructor(
    private readonly port: MessagePort,
    private readonly compiler: Promise<Compiler>,
    private readonly inPage = false,
  ) {
    port.onmessage = ({ data }: MessageEvent<Command>) => void this.obey(data);
  }

  /** Shows an error that nothing caught. */
  uncaught(error: unknown): void {
    if (error instanceof SchemeError && error.exitCode !== undefined) return;
    this.outbox.writeApart("stderr", error instanceof SchemeError ? error.report : `error: ${messageOf(error)}\n`);
  }

  private obey(command: Command): Promise<void> | void {
    switch (command.type) {
      case "warm-up":
        // Engines compile a Wasm function at its first call, and every worker then shares the result.
        return this.compiler.then((loaded) => loaded.compile('(display "")', FOR_THE_REPL).session.close());
      case "run":
        return this.perform(command.program.files, () => this.run(command.program, command.steps));
      case "enter":
        return this.perform(command.files, () => this.enter(command.text));
      case "stop":
        return this.stop();
      case "move":
        return this.live?.watcher.stepping?.move(command.move, command.breakpoints);
      case "input":
        this.outbox.startLine();
        return this.lineTyped?.(command.text);
      case "frame-shown":
        this.canvas.controls = command.controls;
        return this.frameShown?.();
    }
  }

  private stop(): void {
    if (!this.isBusy) return;
    if (this.live) this.live.watcher.stepping = undefined;
    this.pacer.stop();
  }

  private async perform(files: Files, task: () => Promise<Outcome | undefined>): Promise<void> {
    this.files.clear();
    for (const [name, bytes] of files) this.files.set(name, bytes);
    this.outbox.startLine();
    this.isBusy = true;
    const outcome = await task().catch((error): Outcome => {
      this.uncaught(error);
      return { ending: { how: "rejected" } };
    });
    this.isBusy = this.pacer.isStopping = false;
    if (!outcome) return;
    if (this.live?.session.lost) this.live = undefined;
    this.canvas.settle();
    this.reportHeap(0);
    this.send({ type: "done", ...outcome, files: this.files, names: this.live?.session.names() });
  }

  private async run({ source, optimize }: Program, steps = false): Promise<Outcome | undefined> {
    const compiler = await this.compiler;
    const started = performance.now();
    const options = { ...FOR_THE_REPL, optimize, files: this.files, ...(steps && { watch: "steps" as const }) };
    const { wasm, report, libraries, session } = compiler.compile(source, options);
    if (!this.inPage && libraries.includes(JS_LIBRARY)) return void this.send({ type: "needs-page" });
    if (report) this.showReport(report, wasm ? "warning" : "stderr");
    if (!wasm) return { ending: { how: "rejected" } };
    const watcher = new Watcher(session, source, this.outbox, steps ? (view) => this.showStep(view) : undefined);
    const instance = await instantiate(wasm, { ...this.loaderOptions(), evaluator: watcher.evaluator });
    if (this.pacer.isStopping) return { ending: { how: "stopped" } };
    this.live = { session, instance, watcher };
    this.pacer.attach(instance.wasm);
    if (source) this.send({ type: "compiled", milliseconds: performance.now() - started });
    const running = performance.now();
    const { ending, message } = await this.endingOf(instance.run());
    watcher.stepping?.end(message);
    return { ending, milliseconds: steps ? undefined : performance.now() - running };
  }

  /** The page keeps warnings apart from the rest, which is errors and what macros printed. */
  private showReport(report: string, stream: "warning" | "stderr"): void {
    const parts = report.split(/^(?=warning: |error: )/m);
    const isWarning = (part: string): boolean => part.startsWith("warning: ");
    this.send({ type: "warnings", warnings: parts.filter(isWarning) });
    for (const part of parts) if (!isWarning(part)) this.outbox.write(stream, part);
  }

  private async enter(text: string): Promise<Outcome> {
    const start = this.live ? undefined : await this.run({ source: "", optimize: true, files: this.files });
    if (start?.ending.how === "stopped") return start;
    const { session, instance } = this.live!;
    for (const { thunk, report } of session.enter(instance, text)) {
      if (report) this.outbox.writeApart(thunk === undefined ? "stderr" : "warning", report);
      if (thunk === undefined) return { ending: { how: "rejected" } };
      const result = instance.runValue(thunk);
      const { ending } = await this.endingOf(result);
      if (ending.how !== "finished" || (await result).exited) return { ending };
    }
    return { ending: { how: "finished" } };
  }

  private async endingOf(running: Promise<{ exitCode: number }>): Promise<{ ending: Ending; message?: string }> {
    try {
      const { exitCode } = await running;
      return { ending: exitCode === 0 ? { how: "finished" } : { how: "exited", status: exitCode } };
    } catch (error) {
      if (error instanceof Stopped) {
        this.outbox.writeApart("note", `Stopped${error.places}\n`);
        return { ending: { how: "stopped" } };
      }
      this.uncaught(error);
      return { ending: { how: "failed" }, message: messageOf(error) };
    }
  }

  private loaderOptions(): Options {
    const writer = (stream: "stdout" | "stderr") => (text: string) => {
      this.outbox.write(stream, text);
      this.pacer.hurryIfDue();
    };
    const sleep = (milliseconds: number): Promise<void> => this.pacer.until((wake) => setTimeout(wake, milliseconds));
    return {
      name: PROGRAM_FILE,
      maxHeap: MAX_HEAP_BYTES,
      files: memoryFiles(this.files, MAX_FILE_BYTES),
      parts: [directCalls, this.inPage ? javaScript : withoutJavaScript],
      functions: { ...this.canvas.functions, "loader-sleep": sleep },
      pace: (canWait) => this.pace(canWait),
      stdout: writer("stdout"),
      stderr: writer("stderr"),
      // An empty piece of input is not its end, so a stopped program does not act on it.
      stdin: () =>
        this.pacer.wait<string | null>((settle) => {
          this.lineTyped = settle;
          this.send({ type: "wants-input" });
        }, ""),
    };
  }

  private pace(canWait: boolean): Promise<void> | void {
    const stepping = this.live?.watcher.stepping;
    if (stepping?.isDue) {
      stepping.isDue = false;
      if (canWait) return this.pacer.until((goOn) => stepping.wait(goOn));
    }
    this.canvas.flushIfDue();
    this.reportHeap(HEAP_REPORT_MILLISECONDS);
    return this.pacer.pace(canWait);
  }

  private showStep(view: StepView): void {
    this.send({ type: "step", view });
  }

  private showPicture(bitmap: ImageBitmap, waiting: boolean): Promise<void> | void {
    this.outbox.flush();
    this.reportHeap(HEAP_REPORT_MILLISECONDS);
    this.port.postMessage({ type: "picture", bitmap, place: this.canvas.place, waiting, keys: this.canvas.wanted } satisfies Report, [bitmap]);
    if (waiting) return this.pacer.until((goOn) => (this.frameShown = goOn));
  }

  private reportHeap(interval: number): void {
    const time = performance.now();
    if (!this.live || time - this.heapReported.time < interval) return;
    const history = readHeapHistory(this.live.instance.wasm);
    if (history.collections !== this.heapReported.collections)
      this.port.postMessage({ type: "heap", history } satisfies Report);
    this.heapReported = { collections: history.collections, time };
  }

  /** Sends a report, after the output that came before it. */
  private send(report: Report): void {
    this.outbox.flush();
    this.port.postMessage(report);
  }
}

interface Outcome {
  ending: Ending;
  milliseconds?: number;
}
