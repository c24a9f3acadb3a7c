// The script of an exported file. The program runs on the page's own thread, where it has the document
// and the canvas, and pauses now and then to let the page show what it has done.

import { loadCompiler } from "../compiler/index.ts";
import { type Evaluator, SchemeError } from "../loader/index.ts";
import { load } from "../package/index.ts";
import { byId, element, saveFile } from "../playground/dom.ts";
import { type Files, PROGRAM_FILE } from "../playground/engine/protocol.ts";
import { messageOf } from "../playground/format.ts";
import { PARCEL_ID, type Parcel, unpack } from "./parcel.ts";
import { Terminal } from "./terminal.ts";

const SLICE_MILLISECONDS = 50;
const MAX_HEAP_BYTES = 512 << 20;
const NOTHING_SHOWN = "The program printed nothing. Outside the playground, a value shows only if you display it.";

const parcel: Parcel = JSON.parse(byId(PARCEL_ID).textContent);
const canvas = element("canvas", { role: "img", ariaLabel: "Picture" });
const sourceView = element("details", {}, element("summary", {}, "Source"), element("pre", {}, parcel.source));
// Beside the body, the terminal is safe from whatever a page does to that.
const terminal = new Terminal((dom) => (parcel.isPage ? document.documentElement.append(dom) : sourceView.before(dom)));

let sliceStart = performance.now();

function pace(canWait: boolean): Promise<void> | void {
  if (!canWait || performance.now() - sliceStart < SLICE_MILLISECONDS) return;
  // Unlike a timer, a message is not delayed in a hidden tab.
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      sliceStart = performance.now();
      resolve();
    };
  });
}

function showError(error: unknown): void {
  if (error instanceof SchemeError && error.exitCode !== undefined) return;
  const advice = error instanceof WebAssembly.CompileError ? "\nThis browser may lack WebAssembly tail calls." : "";
  terminal.say("stderr", error instanceof SchemeError ? error.report : `error: ${messageOf(error)}${advice}`);
}

function showUncaught(event: Event, error: unknown): void {
  event.preventDefault();
  showError(error);
}

async function prepare(files: Files): Promise<{ wasm: Uint8Array<ArrayBuffer>; evaluator?: Evaluator }> {
  const { code, source, optimize } = parcel;
  if ("module" in code) return { wasm: await unpack(code.module) };
  const compiler = await loadCompiler(await unpack(code.compiler));
  const options = { name: PROGRAM_FILE, optimize, files, interruptible: true };
  const { wasm, report, evaluator } = compiler.compile(source, options);
  if (!wasm) throw new SchemeError("the program does not compile", report);
  return { wasm, evaluator };
}

function offerWrittenFiles(files: Files, given: Files): void {
  const written = [...files.keys()].filter((name) => files.get(name) !== given.get(name));
  const saver = (name: string): HTMLElement =>
    element("button", { onclick: () => saveFile(name, files.get(name)!) }, `Save ${name}`);
  if (written.length > 0) terminal.append(element("p", {}, ...written.slice(0, 200).map(saver)));
}

async function play(): Promise<void> {
  const given: Files = new Map();
  for (const [name, contents] of parcel.files) given.set(name, await unpack(contents));
  const files = new Map(given);
  const { wasm, evaluator } = await prepare(files);
  const options = {
    name: PROGRAM_FILE,
    maxHeap: MAX_HEAP_BYTES,
    files,
    evaluator,
    pace,
    canvas: parcel.isPage ? undefined : canvas,
    stdout: (text: string) => terminal.write("stdout", text),
    stderr: (text: string) => terminal.write("stderr", text),
    stdin: () => terminal.readLine(),
  };
  const { exitCode } = await load(wasm, options).finally(() => offerWrittenFiles(files, given));
  if (exitCode !== 0) terminal.say("note", `Exited with status ${exitCode}.`);
  if (!parcel.isPage && !terminal.hasShown && !canvas.hasAttribute("width")) terminal.say("note", NOTHING_SHOWN);
}

document.title = parcel.title;
document.body.replaceChildren();
if (!parcel.isPage) {
  document.documentElement.className = "schwa-program";
  document.body.append(element("main", {}, element("h1", {}, parcel.title), canvas, sourceView));
}
addEventListener("error", (event) => showUncaught(event, event.error ?? event.message));
addEventListener("unhandledrejection", (event) => showUncaught(event, event.reason));
play().catch(showError);
