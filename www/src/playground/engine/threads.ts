// Starts the places where work happens away from the page: workers, and the sandboxed frame.

import { element } from "../dom.ts";
import { download } from "../downloads.ts";
import type { Start } from "./protocol.ts";

/** The compiler, fetched and compiled once. A frame of another origin cannot share the module. */
export interface CompilerCode {
  module: WebAssembly.Module;
  bytes: ArrayBuffer;
  /** The worker's script, kept so that a new worker needs no network. */
  workerUrl: string;
  /** Its text, for the frame. */
  script: string;
}

export interface Thread {
  port: MessagePort;
  end(): void;
}

export async function fetchCompiler(): Promise<CompilerCode> {
  const [bytes, script] = await Promise.all([
    download("compiler.wasm").then((response) => response.arrayBuffer()),
    download("worker.js").then((response) => response.text()),
  ]);
  const workerUrl = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  return { bytes, module: await WebAssembly.compile(bytes), workerUrl, script };
}

export function startWorker(role: Start["role"], code: CompilerCode): Thread {
  const worker = new Worker(code.workerUrl, { name: role });
  const { port1, port2 } = new MessageChannel();
  worker.postMessage({ role, compiler: code.module, port: port2 } satisfies Start, [port2]);
  return { port: port1, end: () => close(port1, () => worker.terminate()) };
}

/** Without `allow-same-origin` the frame's origin is opaque: it can reach nothing of the playground's. */
export function startFrame(stage: HTMLElement, code: CompilerCode): Thread {
  const frame = element("iframe", { title: "Page preview" });
  const { port1, port2 } = new MessageChannel();
  frame.setAttribute("sandbox", "allow-scripts allow-forms");
  // The script is inline: fetched, it would be foreign to the frame, and its errors would be hidden.
  frame.srcdoc = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Page preview</title>
    <style>body { margin: 16px; font: 15px/1.5 system-ui, sans-serif; }</style>
    <script>${code.script}</script><body></body></html>`;
  const start: Start = { role: "machine", compiler: code.bytes, port: port2 };
  frame.addEventListener("load", () => frame.contentWindow?.postMessage(start, "*", [port2]), { once: true });
  stage.prepend(frame);
  return { port: port1, end: () => close(port1, () => frame.remove()) };
}

function close(port: MessagePort, kill: () => void): void {
  port.onmessage = null;
  port.close();
  kill();
}
