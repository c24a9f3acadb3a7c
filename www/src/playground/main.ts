// The page's entry point: it joins the editor, the panes and the compiler.

import { forThePage } from "./advice.ts";
import { Shelf } from "./documents/shelf.ts";
import { byId, saveFile } from "./dom.ts";
import { Editor } from "./editor/editor.ts";
import { Names } from "./editor/names.ts";
import { Analyzer, type Answer } from "./engine/analyzer.ts";
import { JS_LIBRARY, type Program } from "./engine/protocol.ts";
import { fetchCompiler } from "./engine/threads.ts";
import { formatBytes, messageOf } from "./format.ts";
import { showNotice } from "./notice.ts";
import { keepOffline } from "./offline.ts";
import { FilesPane } from "./panes/files.ts";
import { Inspector, type Stage, isStage } from "./panes/inspector.ts";
import { setUpReplEntry } from "./panes/repl.ts";
import { setUpSplitter } from "./panes/splitter.ts";
import { showFigure, showStatus } from "./panes/status.ts";
import { setUpTabs } from "./panes/tabs.ts";
import { Runner } from "./runner.ts";
import type { StepperPanel } from "./stepper/panel.ts";
import { setUpTheme } from "./theme.ts";

const TYPING_PAUSE_MILLISECONDS = 300;
/** A module whose one function is `return_call 0`. */
const TAIL_CALL_PROBE = Uint8Array.from(atob("AGFzbQEAAAABBAFgAAADAgEACgYBBAASAAs="), (byte) => byte.charCodeAt(0));
const NO_TAIL_CALLS =
  "This browser cannot run Schwa's programs, because it lacks WebAssembly tail calls. " +
  "Use a current version of Chrome, Edge, Firefox or Safari. You can still edit and share.";

const supported = typeof WebAssembly === "object" && WebAssembly.validate(TAIL_CALL_PROBE);
const code = supported ? fetchCompiler() : Promise.reject(new Error(NO_TAIL_CALLS));
const optimize = byId<HTMLInputElement>("optimize");
const runButton = byId<HTMLButtonElement>("run");
const stepButton = byId<HTMLButtonElement>("step");
const downloadButton = byId<HTMLButtonElement>("download");
const exportButton = byId<HTMLButtonElement>("export");

let stage: Stage | undefined;
let inspection: Promise<Answer<"inspect"> | undefined> | undefined;
let analysisTimer: number | undefined;
let available = supported;
let runs = 0;
let stepper: Promise<StepperPanel> | undefined;

const analyzer = new Analyzer(code);
const editor = new Editor({
  changed(own) {
    if (own) shelf.edited();
    programChanged(own ? TYPING_PAUSE_MILLISECONDS : 0);
  },
  cursorMoved: (position) => inspector.followSource(position),
  names: new Names(analyzer, (source): Program => ({ ...currentProgram(), source })),
});
const inspector = new Inspector((range, scroll) => editor.showLinked(range, scroll));
const files = new FilesPane(() => programChanged(0));
const runner = new Runner(editor, files, (program) => void showModuleSize(program));
const shelf: Shelf = new Shelf({
  text: () => editor.text(),
  update: (source) => editor.update(source),
  open(source) {
    runs++;
    runner.reset();
    editor.open(source);
  },
});

function currentProgram(): Program {
  return { source: editor.text(), optimize: optimize.checked, files: files.files };
}

function programWithEntry(entry: string): Program {
  return { ...currentProgram(), source: `${editor.text()}\n${entry}` };
}

function programChanged(delay: number): void {
  analyzer.invalidate();
  inspection = undefined;
  clearTimeout(analysisTimer);
  // Not at once: an editor that is in the middle of an update takes no other.
  queueMicrotask(() => inspector.unlink());
  analysisTimer = setTimeout(() => void Promise.all([check(), inspect()]), delay);
}

async function check(): Promise<void> {
  try {
    const checked = await analyzer.ask("check", currentProgram());
    if (!checked) return;
    editor.showDiagnostics(checked.diagnostics.map((found) => ({ ...found, message: forThePage(found.message) })));
  } catch (error) {
    if (available) editor.showDiagnostics([{ severity: "error", message: messageOf(error) }]);
  }
}

async function inspect(): Promise<void> {
  const wanted = stage;
  if (!wanted) return;
  inspector.explain(wanted, "Compiling…");
  try {
    const result = await (inspection ??= analyzer.ask("inspect", currentProgram()));
    if (!result || wanted !== stage) return;
    if (result.stages) inspector.show(wanted, result.stages);
    else inspector.explain(wanted, "The program does not compile as it stands.");
  } catch (error) {
    if (wanted === stage) inspector.explain(wanted, messageOf(error));
  }
}

/** The size of the module as downloaded; the one that runs here also carries what the REPL needs. */
async function showModuleSize(program: Program): Promise<void> {
  const run = runs;
  const built = await analyzer.ask("build", program, { evenIfChanged: true }).catch(() => undefined);
  if (built?.wasm && run === runs) showFigure("module-size", formatBytes(built.wasm.length));
}

function run(): void {
  if (!available) return;
  runs++;
  runner.run(currentProgram());
  byId("result").scrollIntoView({ block: "nearest" });
}

async function step(): Promise<void> {
  if (!available) return;
  const asked = ++runs;
  try {
    const panel = await (stepper ??= import("./stepper/panel.ts").then(({ StepperPanel }) => new StepperPanel(editor)));
    if (asked === runs) runner.run(currentProgram(), panel);
  } catch (error) {
    stepper = undefined;
    showNotice("problem", `The stepper could not be loaded (${messageOf(error)}).`);
  }
}

function howToRun({ libraries, needsCompiler }: Answer<"build">): string {
  const needsPage = libraries.includes(JS_LIBRARY) || libraries.includes("(schwa canvas)");
  if (needsPage) return "For a page of your own, build the source with “schwa build --web”.";
  if (needsCompiler) return "It uses eval, so it needs the compiler: “schwa run program.wasm”.";
  return "It runs on any WASI host with tail calls: try “wasmtime program.wasm”.";
}

async function download(): Promise<void> {
  try {
    const built = await analyzer.ask("build", currentProgram(), { evenIfChanged: true });
    if (!built?.wasm) return showNotice("problem", "There is nothing to download until the program compiles.");
    saveFile("program.wasm", built.wasm, "application/wasm");
    showNotice("plain", `Saved program.wasm. ${howToRun(built)}`);
  } catch (error) {
    showNotice("problem", `There is nothing to download: ${messageOf(error)}.`);
  }
}

async function exportPage(): Promise<void> {
  try {
    const program = currentProgram();
    await (await import("./documents/export.ts")).exportProgram(program, analyzer, code);
  } catch (error) {
    showNotice("problem", `There is nothing to export: ${messageOf(error)}.`);
  }
}

function handleShortcut(event: KeyboardEvent): void {
  const action = { Enter: event.shiftKey ? step : run, ".": () => runner.stop() }[event.key];
  if (!action || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.stopPropagation();
  void action();
}

runButton.onclick = run;
stepButton.onclick = step;
byId("stop").onclick = () => runner.stop();
downloadButton.onclick = download;
exportButton.onclick = exportPage;
optimize.onchange = () => programChanged(0);
byId("help").onclick = () => byId<HTMLDialogElement>("help-dialog").showModal();
addEventListener("keydown", handleShortcut, { capture: true });

const modifier = /Mac|iPhone|iPad/.test(navigator.userAgent) ? "⌘" : "Ctrl";
for (const key of document.querySelectorAll("kbd.mod")) key.textContent = modifier;
runButton.title = `${modifier}-Enter`;
stepButton.title = `${modifier}-Shift-Enter`;
byId("stop").title = `${modifier}-.`;

setUpTheme(byId("theme"));
setUpSplitter(byId("columns"));
setUpSplitter(byId("rows"));
setUpReplEntry(
  byId("repl-entry"),
  new Names(analyzer, programWithEntry, () => runner.names),
  (text) => available && runner.enter(text),
);
setUpTabs(byId("tabs"), (name) => {
  stage = isStage(name) ? name : undefined;
  inspector.unlink();
  void inspect();
});

void keepOffline(code);
code.then(
  (loaded) => runner.ready(loaded),
  (error) => {
    available = false;
    runner.reset();
    for (const button of [runButton, stepButton, downloadButton, exportButton]) button.disabled = true;
    showStatus("failed", "Cannot run");
    const reason = `The compiler could not be loaded (${messageOf(error)}). Reload the page to try again.`;
    showNotice("problem", supported ? reason : NO_TAIL_CALLS);
  },
);
