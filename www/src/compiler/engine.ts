// The browser as the compiler's engine: `playground/src/engine.rs` calls these objects.

import type { RawExports } from "../loader/exports.ts";
import { Cell, Errno, Status } from "../loader/layout.ts";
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
    if (name === "call") return phrased(() => this.callWithoutPause(argument));
    return phrased(() => (this.wasm[name] as (argument: number) => number | undefined)(argument) ?? 0);
  }

  /** The compiler cannot be paused, so a paced module gets all the fuel that there is. */
  private callWithoutPause(count: number): Status {
    const cells = (): Int32Array => new Int32Array(this.wasm.memory.buffer);
    const fuel = cells()[Cell.FUEL / 4];
    cells()[Cell.FUEL / 4] = 2 ** 31 - 1;
    const status = this.wasm.call(count);
    cells()[Cell.FUEL / 4] = fuel;
    if (status === Status.INTERRUPTED) throw new Error("it ran for too long, and was stopped");
    return status;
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
