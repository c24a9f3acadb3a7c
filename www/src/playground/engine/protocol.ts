// The messages between the page and the workers, or the preview frame, that do its work.

import type { Controls } from "../../loader/canvas/controls.ts";
import type { Chunk } from "./backlog.ts";
import type { HeapHistory } from "./heap.ts";
import type { Move, StepView } from "./stepping.ts";

export const PROGRAM_FILE = "program.scm";
export const JS_LIBRARY = "(schwa js)";

export type Files = Map<string, Uint8Array>;

export interface Program {
  source: string;
  optimize: boolean;
  files: Files;
}

/** A worker's first message; everything after it goes through the port. */
export interface Start {
  role: "analyzer" | "machine";
  compiler: WebAssembly.Module | ArrayBuffer;
  port: MessagePort;
}

export type Command =
  | { type: "warm-up" }
  | { type: "run"; program: Program; steps?: boolean }
  | { type: "enter"; text: string; files: Files }
  | { type: "stop" }
  | { type: "move"; move: Move; breakpoints: number[] }
  | { type: "input"; text: string | null }
  | { type: "frame-shown"; controls: Controls };

export type Ending = { how: "finished" | "failed" | "rejected" | "stopped" } | { how: "exited"; status: number };

export type Report =
  | { type: "needs-page" }
  | { type: "compiled"; milliseconds: number }
  | { type: "output"; chunks: Chunk[]; afterDrop: boolean }
  | { type: "warnings"; warnings: string[] }
  | { type: "wants-input" }
  | { type: "step"; view: StepView }
  | { type: "picture"; bitmap: ImageBitmap; place: number; waiting: boolean; keys: Set<string> }
  | { type: "heap"; history: HeapHistory }
  | { type: "done"; ending: Ending; milliseconds?: number; files?: Files; names?: string[] };
