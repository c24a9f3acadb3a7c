// Instantiates a module that Schwa built, in a page, a worker or Node.

import { connectBridge, type HostFunction, type Pace } from "./bridge.ts";
import { Data } from "./data.ts";
import { SchemeError } from "./error.ts";
import type { RawExports } from "./exports.ts";
import { Cell, Errno, type Status } from "./layout.ts";
import type { Core, Part, PartOptions } from "./part.ts";
import { roomForStack } from "./stack.ts";
import { Reference } from "./values.ts";
import { waitFunctions } from "./waits.ts";
import { createSystem, node, type SystemCalls, type SystemOptions } from "./wasi.ts";

export { SchemeError };
export type { HostFunction };

export type WasmSource = string | URL | Response | BufferSource | WebAssembly.Module;

/** Answers the module's `schwa.host` import, through which `eval` reaches a compiler. */
export type Evaluator = (machine: Machine) => (operation: number, a: bigint, b: bigint) => bigint;

export interface Options extends SystemOptions, PartOptions {
  /** The most live data, in bytes. */
  maxHeap?: number;
  /** Functions that Scheme can call by name. */
  functions?: Record<string, HostFunction>;
  /** The names of a library's exports, in the compiler's order, for a module that does not list them. */
  exportNames?: string[];
  parts?: Part[];
  evaluator?: Evaluator;
  /** Called now and then by an interruptible module. It may throw, or if `canWait`, delay. */
  pace?: Pace;
  imports?: WebAssembly.Imports;
}

export interface Outcome {
  /** A library's exports under their Scheme names and, not enumerably, in camelCase. */
  exports: Record<string, unknown>;
  /** What the program gave to `exit`, or else 0. */
  exitCode: number;
}

export interface Machine {
  module: WebAssembly.Module;
  wasm: RawExports;
  /** Runs the program, or the body of the library. */
  run(): Promise<Outcome>;
  /** Calls a boxed procedure of no arguments, such as the entry of an addition. */
  runValue(procedure: bigint): Promise<{ value?: unknown; exited: boolean; exitCode: number }>;
}

/** What `compiler/src/session/interface.rs` writes. */
interface Interface {
  exports?: [name: string, alias?: string][];
  typedArrays?: boolean;
}

const FORMAT_VERSION = 1;

/** Fetches what names a module. A string is a URL, and in Node may be a path. */
export async function readWasm(source: WasmSource): Promise<BufferSource | WebAssembly.Module> {
  if (typeof source === "string" || source instanceof URL) {
    const fs = node?.getBuiltinModule?.("fs");
    if (fs && !/^(https?|data|blob):/.test(`${source}`)) {
      return fs.readFileSync(/^file:/.test(`${source}`) ? new URL(source) : (source as URL));
    }
    source = await fetch(source);
  }
  if (!(source instanceof Response)) return source;
  if (!source.ok) throw new Error(`cannot load ${source.url}: status ${source.status}`);
  return source.arrayBuffer();
}

async function compile(source: WasmSource): Promise<WebAssembly.Module> {
  // Streaming gives the module its URL, which a browser needs to find the source map.
  if (!node && (typeof source === "string" || source instanceof URL)) source = await fetch(source);
  if (source instanceof Response && source.ok && source.headers.get("content-type") === "application/wasm") {
    return WebAssembly.compileStreaming(source);
  }
  const wasm = await readWasm(source);
  return wasm instanceof WebAssembly.Module ? wasm : WebAssembly.compile(wasm);
}

export async function instantiate(source: WasmSource, options: Options = {}): Promise<Machine> {
  const module = await compile(source);
  const [format] = WebAssembly.Module.customSections(module, "schwa");
  if (!format || new Uint8Array(format)[0] !== FORMAT_VERSION) {
    throw new Error("this module was not built by this version of Schwa");
  }

  const [section] = WebAssembly.Module.customSections(module, "schwa.interface");
  const offered: Interface = section ? JSON.parse(new TextDecoder().decode(section)) : {};
  const names = offered.exports ?? options.exportNames?.map((name): [string, string?] => [name]);

  const system = createSystem(
    options,
    () => wasm.memory.buffer,
    (exitCode) => {
      throw Object.assign(new SchemeError(`exit with status ${exitCode}`), { exitCode });
    },
  );
  const calls: SystemCalls = {};
  for (const { name } of WebAssembly.Module.imports(module)) calls[name] = system.calls[name] ?? (() => Errno.NOSYS);
  const host = (operation: number, a: bigint, b: bigint): bigint => {
    if (!evaluate) throw new SchemeError("this module uses eval, so it needs the compiler");
    return evaluate(operation, a, b);
  };
  const schwa: WebAssembly.ModuleImports = { host };
  PARTS: schwa.call = (sp: number, request: number, end: number) => bridge.gate.answerImport?.(sp, request, end);
  const imports = { wasi_snapshot_preview1: calls, schwa, ...options.imports };
  const wasm = (await WebAssembly.instantiate(module, imports)).exports as RawExports;
  const stackBytes = roomForStack();
  if (stackBytes) wasm.set_stack_bytes(stackBytes);
  if (options.maxHeap != null) wasm.set_heap_limit(Math.min(options.maxHeap, 2 ** 32 - 1));

  const functions = { ...waitFunctions, ...options.functions, "loader-input": system.awaitInput };
  const bridge = connectBridge(wasm, functions, offered.typedArrays, options.pace);
  const { drive, isConnected } = bridge;
  PARTS: addParts(options.parts ?? [], { ...bridge, wasm, options, Reference, Data });

  async function untilExit(start: () => Status): ReturnType<Machine["runValue"]> {
    try {
      // The wrapping keeps a promise that the program happens to end with from being awaited.
      return (await drive(start, (value) => ({ value, exited: false, exitCode: 0 }))) as never;
    } catch (error) {
      if (!(error instanceof SchemeError) || error.exitCode == null) throw error;
      return { exited: true, exitCode: error.exitCode };
    }
  }

  const machine: Machine = {
    module,
    wasm,
    async run() {
      const exports = Object.create(null);
      // A module that was not built for the web can only be run from start to end.
      if (!wasm.run_entry) return { exports, exitCode: runPlain(wasm) };
      const { value, exitCode } = await untilExit(wasm.run_entry);
      if (names?.length && !isConnected()) throw new Error("to be loaded, a library must be built with --web");
      names?.forEach(([name, alias], index) => {
        exports[name] = (value as unknown[] | undefined)?.[index];
        if (alias) Object.defineProperty(exports, alias, { value: exports[name], writable: true, configurable: true });
      });
      return { exports, exitCode };
    },
    runValue: (procedure) =>
      untilExit(() => {
        PACING: bridge.values.loans?.revoke();
        new BigInt64Array(wasm.memory.buffer, Cell.VALUE)[0] = procedure;
        return wasm.call(0);
      }),
  };
  const evaluate = options.evaluator?.(machine);
  return machine;
}

function addParts(parts: Part[], core: Core): void {
  for (const part of parts) {
    for (const [name, added] of Object.entries(part(core))) core.functions[name] ??= added;
  }
}

function runPlain(wasm: RawExports): number {
  try {
    wasm._start();
    return 0;
  } catch (error) {
    if (error instanceof SchemeError && error.exitCode != null) return error.exitCode;
    throw error;
  }
}
