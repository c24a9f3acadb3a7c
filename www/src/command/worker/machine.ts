// A Schwa module instantiated in Node. `playground/command/src/machine.rs` calls these methods.

import { setFlagsFromString } from "node:v8";

import type { RawExports } from "../../loader/exports.ts";
import { Address } from "../constants.ts";
import { Memory } from "../wasi-memory.ts";
import { compiler } from "./compiler.ts";
import { phrased } from "./errors.ts";
import { wasiCalls } from "./wasi.ts";
import type { World } from "./world.ts";

/** Why a call ended without returning. */
class Stop extends Error {
  constructor(
    message: string,
    readonly exitStatus?: number,
  ) {
    super(message);
  }
}

/** Ends a call that still waits to write when its grace period is over. */
const BROKEN_OFF = new Stop("it ran out of time");

function breakOff(): never {
  throw BROKEN_OFF;
}

/** The compiler itself gave out, so nothing more can be asked of it. */
class Crash extends Error {}

function stopFor(error: unknown): Stop {
  if (error instanceof Stop) return error;
  if (error instanceof RangeError) return new Stop("the native stack is exhausted");
  if (error instanceof WebAssembly.RuntimeError) return new Stop(`${error.message}; this is a bug in Schwa`);
  throw error;
}

/**
 * V8 starts a function in its baseline compiler and cannot leave that within a call, so a long loop at a
 * program's top level would take twice as long. The switch holds for the whole process, and would slow
 * Schwa's compiler down, so it waits for a program that has no further use for that.
 */
function optimizeFromTheStart(module: WebAssembly.Module): void {
  const callsCompiler = WebAssembly.Module.imports(module).some(({ name }) => name === "host");
  if (!callsCompiler) setFlagsFromString("--no-liftoff");
}

export class Machine {
  /** Of the call before the latest `recover`, or of the output that it wrote. */
  wasBrokenOff = false;
  private readonly wasm: RawExports;
  private readonly memory: Memory;
  /** What ended the latest call, until someone acts on it. */
  private stop?: Stop;

  constructor(bytes: Uint8Array<ArrayBuffer>, world: World, isProgram: boolean) {
    const module = new WebAssembly.Module(bytes);
    if (isProgram) optimizeFromTheStart(module);
    const imports: Record<string, WebAssembly.ModuleImports> = {
      wasi_snapshot_preview1: {
        ...wasiCalls(world, () => this.memory, breakOff),
        proc_exit(status: number) {
          throw new Stop(`it called exit with status ${status}`, status);
        },
      },
      schwa: {
        host: (operation: number, a: bigint, b: bigint) => this.answer(operation, a, b),
        // A module that was built for the web calls this only under the JavaScript loader.
        call() {},
      },
    };
    const lacking = WebAssembly.Module.imports(module).find(({ module, name }) => !imports[module]?.[name]);
    if (lacking) throw new Error(`the module needs ${lacking.name} from its host`);
    this.wasm = new WebAssembly.Instance(module, imports).exports as RawExports;
    const { memory } = this.wasm;
    if (!(memory instanceof WebAssembly.Memory)) throw new Error("the module has no memory");
    if (memory.buffer.byteLength < Address.NURSERY_START) throw new Error("the module's memory is too small");
    this.memory = new Memory(memory);
    world.link.tell("admit", { module, memory: memory.buffer, outputs: world.outputs() });
  }

  read(address: number, into: Uint8Array): void {
    into.set(this.memory.bytes(address, into.length));
  }

  write(address: number, from: Uint8Array): void {
    this.memory.put(address, from);
  }

  call(name: string, argument: number): number {
    const exported = this.wasm[name];
    if (typeof exported !== "function") throw `the module does not export ${name}`;
    try {
      return exported(argument) ?? 0;
    } catch (error) {
      this.stop = stopFor(error);
      throw this.stop.message;
    }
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

  /** What the latest call gave to `exit`, if that is how it ended. */
  exitStatus(): number | undefined {
    return this.stop?.exitStatus;
  }

  /** Readies the instance for another call, and writes out its buffered output. Gives an exit status. */
  recover(): number | undefined {
    let stop = this.takeStop();
    if (stop) this.wasm.reset?.();
    try {
      this.wasm.flush();
    } catch (error) {
      stop ??= stopFor(error);
      this.wasm.reset?.();
    }
    // A request to stop may have come too late to be seen.
    this.memory.putSize(Address.INTERRUPT, 0);
    this.wasBrokenOff = stop === BROKEN_OFF;
    return stop?.exitStatus;
  }

  /** The import `schwa.host`. */
  private answer(operation: number, a: bigint, b: bigint): bigint {
    let answer;
    try {
      answer = compiler.answer(this, operation, a, b);
    } catch (cause) {
      throw new Crash((cause as Error).message, { cause });
    }
    const stop = this.takeStop();
    if (stop) throw stop;
    return answer;
  }

  private takeStop(): Stop | undefined {
    const { stop } = this;
    this.stop = undefined;
    return stop;
  }
}
