export interface LoadOptions {
  /** Gets standard output as it is written. By default it goes to the process or the console. */
  stdout?: (text: string) => void;
  stderr?: (text: string) => void;
  /** All of standard input, or a function that gives the next piece and null at the end. */
  stdin?: string | Uint8Array | (() => string | Uint8Array | null | Promise<string | Uint8Array | null>);
  /** What `(command-line)` gives after the program's name. */
  args?: string[];
  env?: Record<string, string>;
  /** The most live data, in bytes. */
  maxHeap?: number;
  /** Where the module is, or the module itself. By default it is beside this file. */
  wasm?: string | URL | Response | BufferSource | WebAssembly.Module;
  /** The files that the program sees. What it writes appears here. */
  files?: Map<string, Uint8Array | string>;
  /** Functions for `host-call`, from `(schwa host)`. */
  functions?: Record<string, (...values: Value[]) => unknown>;
  /** What `(schwa canvas)` draws on, or a selector for it. By default the page's first canvas, or a new one. */
  canvas?: string | { width: number; height: number; getContext(kind: "2d"): unknown };
  /** For a module that uses `eval`: `import("schwa/compiler")`. */
  compiler?: object | Promise<object>;
}

/** Scheme has no static types, so a value is whatever the caller knows it to be. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Value = any;

/** A Scheme condition that nothing caught, an exhausted heap, or a call of `exit`. */
export class SchemeError extends Error {
  /** The message with its place and the Scheme backtrace, as the command prints it. */
  report: string;
  /** The object that was raised. */
  condition?: unknown;
  /** The status, if the program called `exit`. */
  exitCode?: number;
}
