// The browser as the compiler's engine: `playground/src/engine.rs` calls these objects.

import type { RawExports } from "../loader/exports.ts";
import { Cell, Errno } from "../loader/layout.ts";
import { createSystem } from "../loader/wasi.ts";

export type Files = ReadonlyMap<string, Uint8Array | string>;

const MACRO_HEAP_BYTES = 256 << 20;

/** Turns what the engine throws into the phrase that the compiler expects. */
function phrased<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof Error ? error.message : String(error);
  }
}

export class Instance {
  constructor(private readonly wasm: RawExports) {}

  read(address: number, into: Uint8Array): void {
    into.set(new Uint8Array(this.wasm.memory.buffer, address, into.length));
  }

  write(address: number, from: Uint8Array): void {
    new Uint8Array(this.wasm.memory.buffer, address, from.length).set(from);
  }

  call(name: string, argument: number): number {
    // The compiler cannot be paused, so the loader's countdown to a pause must not run out here.
    if (name === "call") new Uint32Array(this.wasm.memory.buffer)[Cell.INTERRUPT / 4] = 0;
    return phrased(() => (this.wasm[name] as (argument: number) => number | undefined)(argument) ?? 0);
  }

  tableSize(): number {
    return (this.wasm.table as WebAssembly.Table).length;
  }

  install(addition: Uint8Array<ArrayBuffer>, newTableEntries: number): void {
    phrased(() => {
      (this.wasm.table as WebAssembly.Table).grow(newTableEntries);
      new WebAssembly.Instance(new WebAssembly.Module(addition), { main: this.wasm as WebAssembly.ModuleImports });
    });
  }
}

export class Platform {
  /** What `define-macro` transformers have printed. */
  printed = "";

  constructor(
    private readonly files: Files | undefined,
    private readonly busy: bigint,
  ) {}

  read(path: string): Uint8Array | undefined {
    const parts = [];
    for (const part of path.split("/")) {
      if (part === "..") parts.pop();
      else if (part && part !== ".") parts.push(part);
    }
    const file = this.files?.get(parts.join("/"));
    return typeof file === "string" ? new TextEncoder().encode(file) : file;
  }

  /** The instance for a program's macros. It has no files, no input and no JavaScript. */
  instantiate(bytes: Uint8Array<ArrayBuffer>): Instance {
    const print = (text: string): void => {
      this.printed = (this.printed + text).slice(-20_000);
    };
    return phrased(() => {
      const module = new WebAssembly.Module(bytes);
      const { calls } = createSystem({ stdout: print, stderr: print }, () => wasm.memory.buffer, refuseExit);
      for (const { name } of WebAssembly.Module.imports(module)) calls[name] ??= () => Errno.NOSYS;
      const imports = { wasi_snapshot_preview1: calls, schwa: { host: () => this.busy } };
      const wasm = new WebAssembly.Instance(module, imports).exports as RawExports;
      wasm.set_heap_limit(MACRO_HEAP_BYTES);
      return new Instance(wasm);
    });
  }
}

function refuseExit(status: number): never {
  throw new Error(`it called exit, with status ${status}`);
}
