// The sandboxed frame, in which `(schwa js)` programs get a page of their own.

import { loadCompiler } from "../compiler/index.ts";
import { Machine } from "./engine/machine.ts";
import type { Start } from "./engine/protocol.ts";

export function startPreview({ source, data }: MessageEvent<Start>): void {
  if (source !== parent) return;
  removeEventListener("message", startPreview);
  const machine = new Machine(data.port, loadCompiler(data.compiler), true);
  const report = (event: Event, error: unknown): void => {
    event.preventDefault();
    machine.uncaught(error);
  };
  addEventListener("error", (event) => report(event, event.error ?? event.message));
  addEventListener("unhandledrejection", (event) => report(event, event.reason));
}
