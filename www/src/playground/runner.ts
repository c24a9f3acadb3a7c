// Runs the program and the REPL's entries, and shows what they do. Each run has a fresh worker,
// started ahead of time. Stop asks the program to give up, and ends the worker only if it does not.

import { byId } from "./dom.ts";
import type { Editor } from "./editor/editor.ts";
import type { Command, Ending, Program, Report } from "./engine/protocol.ts";
import type { StepView } from "./engine/stepping.ts";
import { type CompilerCode, type Thread, startFrame, startWorker } from "./engine/threads.ts";
import { formatTime } from "./format.ts";
import { takeControls } from "./game-controls.ts";
import type { FilesPane } from "./panes/files.ts";
import { showHeap } from "./panes/heap.ts";
import { InputLine } from "./panes/input.ts";
import { Log, type Source } from "./panes/log.ts";
import { showPicture } from "./panes/pictures.ts";
import { firstPlace } from "./panes/report.ts";
import { type Phase, showFigure, showStatus } from "./panes/status.ts";
import { Warnings } from "./panes/warnings.ts";
import type { StepperPanel } from "./stepper/panel.ts";

const SPARE_DELAY_MILLISECONDS = 250;
/** A macro, or one operation on a huge number, cannot be interrupted. */
const STOP_PATIENCE_MILLISECONDS = 5_000;
const STOPPED_BY_FORCE = "Stopped by force. Run the program to get its definitions back.";

type Status = [Phase, string];

export class Runner {
  /** The names that the REPL knows. */
  names: string[] = [];
  private readonly source: Source = {
    visit: ({ line, column }) => this.editor.showFailure(line, column, true),
    select: (form) => this.editor.select(this.editor.sinceRun(form) ?? form),
    point: (form) => this.editor.showLinked(form && this.editor.sinceRun(form), false),
    lineOf: (form) => this.editor.lineInRun(form),
  };
  private readonly output = new Log(byId("output"), this.source);
  private readonly repl = new Log(byId("repl-log"), this.source);
  private readonly warnings = new Warnings(this.source.visit);
  private readonly input = new InputLine((text) => this.answer(text));
  private readonly stage = byId("stage");
  private readonly stopButton = byId<HTMLButtonElement>("stop");
  private code?: CompilerCode;
  private machine?: Thread;
  private spare?: Thread;
  private task?: Command & { type: "run" | "enter" };
  private inPage = false;
  private lastError = "";
  /** How the last run ended, which the REPL's entries leave as it is. */
  private runStatus: Status = ["idle", "Ready"];
  private stopTimer?: number;
  private stepper?: StepperPanel;

  /** `compiled` hears when a run's program has compiled. */
  constructor(
    private readonly editor: Editor,
    private readonly files: FilesPane,
    private readonly compiled: (program: Program) => void,
  ) {
    this.reset();
    this.repl.clear("Try expressions here. The REPL sees what the last run defined.");
  }

  /** Starts whatever was asked for while the compiler was loading. */
  ready(code: CompilerCode): void {
    this.code = code;
    if (this.task) return this.begin(this.task);
    this.spare = startWorker("machine", code);
    this.spare.port.postMessage({ type: "warm-up" } satisfies Command);
    showStatus("idle", "Ready");
  }

  /** Clears away the last run. */
  reset(): void {
    this.endMachine();
    this.runStatus = ["idle", "Ready"];
    this.output.clear("Press Run, and the program's values and what it prints appear here.");
    this.warnings.clear();
    this.stage.replaceChildren();
    this.stage.hidden = true;
    for (const figure of ["module-size", "compile-time", "run-time"] as const) showFigure(figure);
    showHeap(byId("heap"));
    if (this.code) showStatus("idle", "Ready");
  }

  /** With a panel, the program is stepped. */
  run(program: Program, stepper?: StepperPanel): void {
    this.reset();
    this.output.clear();
    this.editor.startRun();
    this.stepper = stepper;
    stepper?.open({
      move: (move) => this.send({ type: "move", move, breakpoints: this.editor.breakpointLines() }),
      running: () => this.task?.type === "run" && showStatus("busy", "Running…"),
      close: () => (this.task?.type === "run" ? this.stop() : this.closeStepper()),
    });
    this.begin({ type: "run", program, steps: stepper !== undefined });
  }

  /** Returns whether the entry was taken. */
  enter(text: string): boolean {
    if (this.task) {
      const advice = this.stepper ? "Step to its end" : "Wait for it";
      this.repl.writeLine("note", `Something is still running. ${advice}, or press Stop.`);
      return false;
    }
    this.repl.writeLine("typed", `> ${text.replaceAll("\n", "\n  ")}`);
    byId("repl-log").scrollTop = byId("repl-log").scrollHeight;
    this.begin({ type: "enter", text, files: this.files.files });
    return true;
  }

  /** A second press does not wait. Only the end of its frame ends a page's timers and handlers. */
  stop(): void {
    if (this.stopButton.disabled) return;
    const endsPage = this.inPage && this.task?.type !== "enter";
    if (endsPage || !this.machine) return this.stopByForce();
    if (this.stopTimer !== undefined) return this.stopByForce(STOPPED_BY_FORCE);
    this.closeStepper();
    this.stopTimer = setTimeout(() => this.stopByForce(STOPPED_BY_FORCE), STOP_PATIENCE_MILLISECONDS);
    this.send({ type: "stop" });
    showStatus("busy", "Stopping…");
  }

  private stopByForce(note?: string): void {
    if (note) this.log.writeLine("note", note);
    this.endMachine();
    this.output.draw();
    this.runStatus = ["idle", "Stopped"];
    showStatus(...this.runStatus);
  }

  private closeStepper(): void {
    this.stepper?.close();
    this.stepper = undefined;
  }

  private setTask(task?: Runner["task"]): void {
    this.task = task;
    clearTimeout(this.stopTimer);
    this.stopTimer = undefined;
    byId("repl-entry").ariaBusy = String(task?.type === "enter");
  }

  private get log(): Log {
    return this.task?.type === "enter" ? this.repl : this.output;
  }

  private begin(task: Runner["task"] & object): void {
    this.setTask(task);
    this.lastError = "";
    this.allowStop(true);
    const { code } = this;
    if (!code) return;
    showStatus("busy", task.type === "run" ? "Compiling…" : "Evaluating…");
    if (!this.machine) {
      this.attach(this.spare ?? startWorker("machine", code));
      this.spare = undefined;
      setTimeout(() => (this.spare ??= startWorker("machine", code)), SPARE_DELAY_MILLISECONDS);
    }
    this.send(task);
  }

  private attach(machine: Thread): void {
    this.machine = machine;
    machine.port.onmessage = ({ data }) => this.receive(data);
  }

  private send(command: Command): void {
    this.machine?.port.postMessage(command);
  }

  private endMachine(): void {
    this.machine?.end();
    this.machine = undefined;
    this.setTask();
    this.closeStepper();
    this.inPage = false;
    this.names = [];
    this.stage.hidden = this.stage.childElementCount === 0;
    this.input.close();
    this.allowStop(false);
  }

  private allowStop(allowed: boolean): void {
    if (!allowed && document.activeElement === this.stopButton) byId("run").focus();
    this.stopButton.disabled = !allowed;
  }

  private receive(report: Report): void {
    switch (report.type) {
      case "needs-page":
        return this.moveToPage();
      case "compiled":
        showFigure("compile-time", formatTime(report.milliseconds));
        if (this.stopTimer === undefined) showStatus("busy", "Running…");
        return this.task?.type === "run" ? this.compiled(this.task.program) : undefined;
      case "warnings":
        return this.warnings.show(report.warnings);
      case "output":
        return report.chunks.forEach(({ stream, text, about }, index) => {
          this.log.write(stream, text, report.afterDrop && index === 0, about);
          if (stream === "stderr" || stream === "note") this.lastError = (this.lastError + text).slice(-10_000);
        });
      case "wants-input":
        showStatus("waiting", "Waiting for input");
        this.input.ask();
        return this.log.draw();
      case "step":
        return this.showStep(report.view);
      case "picture":
        return this.showPicture(report);
      case "heap":
        return showHeap(byId("heap"), report.history);
      case "done":
        return this.finish(report);
    }
  }

  private showStep(view: StepView): void {
    if (!this.stepper) return;
    if (this.task?.type === "run") {
      showStatus("waiting", "Paused");
      this.input.close();
      this.output.draw();
    }
    this.stepper.show(view);
  }

  private moveToPage(): void {
    if (this.inPage || !this.task) return;
    this.machine?.end();
    this.inPage = true;
    this.stage.hidden = false;
    this.attach(startFrame(this.stage, this.code!));
    this.send(this.task);
  }

  private answer(text: string | null): void {
    if (text !== null) this.log.write("typed", text);
    showStatus("busy", "Running…");
    this.send({ type: "input", text });
  }

  private showPicture({ bitmap, place, waiting, keys }: Report & { type: "picture" }): void {
    const canvas = showPicture(this.stage, place, bitmap);
    const { machine } = this;
    const answer = (): void => this.send({ type: "frame-shown", controls: takeControls(canvas, keys) });
    if (waiting) requestAnimationFrame(() => machine === this.machine && answer());
  }

  private finish({ ending, milliseconds, files, names }: Report & { type: "done" }): void {
    if (this.task?.type === "run") {
      if (milliseconds !== undefined) showFigure("run-time", formatTime(milliseconds));
      this.output.hint(this.stage.hidden ? "The program gave no value and printed nothing." : "");
      const hasPlace = ending.how === "stopped" || (ending.how === "failed" && !this.stepper);
      const place = hasPlace ? firstPlace(this.lastError) : undefined;
      if (place) this.editor.showFailure(place.line, place.column, false);
      if (ending.how === "rejected") this.closeStepper();
      this.runStatus = this.inPage && ending.how === "finished" ? ["live", "The page is live"] : statusOf(ending);
    } else if (ending.how === "exited") {
      this.repl.writeLine("note", statusOf(ending)[1]);
    }
    this.input.close();
    this.log.draw();
    // Of several mistakes, the first is the one to read.
    if (this.task?.type === "run" && ending.how === "rejected") byId("output").scrollTop = 0;
    this.setTask();
    if (files) this.files.show(files);
    if (names) this.names = names;
    this.allowStop(this.inPage);
    showStatus(...this.runStatus);
  }
}

function statusOf(ending: Ending): Status {
  if (ending.how === "exited") return ["failed", `Exited with status ${ending.status}`];
  if (ending.how === "rejected") return ["failed", "Did not compile"];
  if (ending.how === "failed") return ["failed", "Ended in an error"];
  return ending.how === "stopped" ? ["idle", "Stopped"] : ["finished", "Finished"];
}
