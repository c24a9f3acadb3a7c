// An optional part of the loader. A web build bundles each on its own and takes only those that its
// module uses, so a part imports no code from the rest: it is handed what it needs.

import type { Bridge, HostFunction } from "./bridge.ts";
import type { Data } from "./data.ts";
import type { RawExports } from "./exports.ts";
import type { Reference } from "./values.ts";

export interface PartOptions {
  /** What `(schwa canvas)` draws on, or a selector for it. By default the page's first canvas, or a new one. */
  canvas?: string | HTMLCanvasElement | OffscreenCanvas;
}

export interface Core extends Bridge {
  wasm: RawExports;
  options: PartOptions;
  Reference: typeof Reference;
  Data: typeof Data;
}

/** Gives functions for Scheme to call. The host's own, under the same names, come first. */
export type Part = (core: Core) => Record<string, HostFunction>;
