// Calls between JavaScript and Scheme; `(schwa core loader)` is the other half.
//
// To call JavaScript, Scheme seals its stack and returns a request, and `drive` carries that out and
// resumes it. So no Wasm frame lies beneath the JavaScript one, and waiting for a promise is merely
// resuming later. `direct.ts` is a short cut, which falls back on this.
//
// Each callback nests a further `drive`. A request carries the level of the call that its
// continuation belongs to. A level below the present depth means that Scheme has jumped out of a
// callback, so the JavaScript frames in between are unwound by an exception first.
//
// Only the playground paces a module, so the standalone builds drop what is labelled `PACING`.
// The plain one also drops `PARTS`, which only an optional part needs.

import { Data } from "./data.ts";
import { OUT_OF_MEMORY, SchemeError } from "./error.ts";
import type { RawExports } from "./exports.ts";
import { type Heap, openHeap } from "./heap.ts";
import { Cell, RequestKind as Kind, Status, Tag } from "./layout.ts";
import { connectValues, type Values } from "./values.ts";

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Scheme decides what is passed.
export type HostFunction = (...values: any[]) => unknown;
export type Pace = (canWait: boolean) => void | Promise<void>;
type Finish = (value: unknown) => unknown;

class Request {
  constructor(
    readonly kind: Kind,
    readonly level: number,
    readonly contents: unknown[],
    /** The handle of the procedure that resumes Scheme, after `CALL` and `AWAIT`. */
    readonly resumer = -1,
  ) {}
}

/** Leaves room on the engine's stack, even in a worker, for the Wasm frames on top. */
const MAX_DEPTH = 200;
/** Longer argument lists travel as a list. */
const MAX_ARGUMENTS = 64;
const POLLS_PER_PACE = 100000;
const PAUSED = {};

/** Starts a computation in Wasm. `finish` gets its value, and lets `pace` make it wait. */
export type Drive = (start: () => Status, finish?: Finish) => unknown;

/** The way into Scheme. */
export interface Gate {
  /** Why Scheme cannot be entered just now. */
  refusal?: string;
  /** What must be done first. */
  beforeEntry?: () => void;
  /** Answers the module's `schwa.call`. */
  answerImport?: (stackPointer: number, request: number, heapStart: number) => void;
}

export interface Bridge {
  drive: Drive;
  heap: Heap;
  values: Values;
  gate: Gate;
  /** What Scheme can call by name. */
  functions: Record<string, HostFunction>;
  /** Whether the module has introduced itself, as one built for the web does first of all. */
  isConnected(): boolean;
}

export function connectBridge(
  wasm: RawExports,
  hostFunctions: Record<string, HostFunction>,
  takesTypedArrays?: boolean,
  pace?: Pace,
): Bridge {
  const heap = openHeap(wasm);
  const gate: Gate = {};
  let depth = 0;
  /** The request of a jump whose JavaScript frames are being unwound. */
  let leaving: Request | undefined;
  let pause: Promise<void> | undefined;
  /** Whether the body, or a call that was cut short, has left its dynamic state behind. */
  let needsReset = false;
  let scheme: Record<"enter" | "recover" | "describe" | "callDeeply", HostFunction> | undefined;
  /** Lets a condition that comes back through JavaScript be raised again as itself. */
  const failures = new WeakMap<object, unknown>();

  /** A Scheme object that has no counterpart. A browser's console shows its label, and Node's all of it. */
  class Handle {
    constructor(label: string) {
      Object.defineProperty(this, Symbol.toStringTag, { value: label });
    }

    toString(): unknown {
      return scheme!.describe(this);
    }

    [Symbol.for("nodejs.util.inspect.custom")](): string {
      return gate.refusal ? (this as never)[Symbol.toStringTag] : `${this}`;
    }
  }

  const values = connectValues(wasm, heap, takesTypedArrays, (handle, isProcedure, label) => {
    if (!isProcedure) return new Handle(label);
    const procedure = (...args: unknown[]): unknown =>
      drive(() => {
        if (depth < 2 && args.length <= MAX_ARGUMENTS) return callHandle(handle, args);
        return callValue(scheme!.enter, [procedure, args]);
      });
    const deep = (...args: unknown[]): unknown => scheme!.callDeeply(procedure, ...args.map((arg) => new Data(arg)));
    return Object.defineProperty(procedure, "deep", { value: deep });
  });

  const functions: Record<string, HostFunction> = {
    ...hostFunctions,
    "loader-connect"(recordType, procedureCode, enter, recover, describe, callDeeply) {
      // A program that called this again could have wrappers made with any code it liked.
      delete functions["loader-connect"];
      values.connect(recordType, procedureCode);
      scheme = { enter, recover, describe, callDeeply };
    },
  };

  function setCell(address: Cell, value: number): void {
    heap.halves()[address >> 2] = value;
  }

  function writeArguments(args: unknown[]): void {
    for (let index = 0; index < args.length; index++) values.write(Cell.ARGUMENTS + 8 * index, args[index]);
  }

  function callHandle(handle: number, args: unknown[]): Status {
    writeArguments(args);
    wasm.fetch(handle);
    return call(args.length);
  }

  function callValue(procedure: HostFunction, args: unknown[]): Status {
    writeArguments(args);
    values.write(Cell.VALUE, procedure);
    return call(args.length);
  }

  function call(count: number): Status {
    PARTS: values.loans?.revoke();
    return wasm.call(count);
  }

  /** Resumes with a result, or with what JavaScript threw. */
  function resume(request: Request, threw: boolean, value: unknown): () => Status {
    const args = threw ? [failures.get(value as object) ?? value, describeThrown(value)] : [value, false];
    return () => {
      try {
        return callHandle(request.resumer, args);
      } finally {
        wasm.release(request.resumer);
      }
    };
  }

  /** A request is a box, which programs never see, around `#(kind level resumer contents)`. */
  function readOutcome(): unknown {
    if (heap.high(Cell.VALUE) !== Tag.BOX) return readWhole(Cell.VALUE);
    const vector = heap.low(heap.low(Cell.VALUE));
    const kind: Kind = heap.low(vector + 8);
    const resumer = kind < Kind.RETURN ? heap.keep(vector + 24) : -1;
    return new Request(kind, heap.low(vector + 16), readWhole(vector + 32) as unknown[], resumer);
  }

  /** A first reading that grows memory, to make handles, has ended the loans that it made. */
  function readWhole(address: number): unknown {
    PARTS: if (values.loans) {
      const memory = heap.halves();
      heap.copy(address, Cell.ARGUMENTS);
      const value = values.read(Cell.ARGUMENTS);
      return memory.length ? value : values.read(Cell.ARGUMENTS);
    }
    return values.read(address);
  }

  /** Runs Wasm until it gives a value, a request or `PAUSED`. */
  function step(start: () => Status, canWait: boolean): unknown {
    gate.refusal = "Scheme is busy; it cannot be called from an output callback or a getter";
    try {
      let status = start();
      PACING: for (; status === Status.INTERRUPTED; status = wasm.proceed()) {
        setCell(Cell.FUEL, POLLS_PER_PACE);
        wasm.flush();
        const wait = pace?.(canWait);
        if (wait && canWait) {
          pause = wait;
          return PAUSED;
        }
      }
      if (status === Status.OUT_OF_MEMORY) {
        // This names the runaway recursion, if that is what has filled the heap.
        const report = new Uint8Array(wasm.memory.buffer, Cell.ARGUMENTS, heap.halves()[Cell.EXPLANATION_BYTES / 4]);
        throw new SchemeError(OUT_OF_MEMORY, new TextDecoder().decode(report) || undefined);
      }
      if (status) throw new SchemeError("interrupted");
      return readOutcome();
    } catch (error) {
      needsReset = true;
      wasm.reset();
      throw error;
    } finally {
      if (heap.halves()[Cell.COLLECTING / 4]) {
        gate.refusal = "this instance was stopped during a collection and cannot be used again";
      } else {
        try {
          values.sweep();
          wasm.flush();
        } finally {
          gate.refusal = undefined;
        }
      }
    }
  }

  function perform(request: Request): () => Status {
    const [target, args] = request.contents as [string | HostFunction, unknown[]];
    try {
      if (typeof target !== "string") return resume(request, false, target(...args));
      if (!Object.hasOwn(functions, target)) throw new Error(`${target} is not available here`);
      return resume(request, false, functions[target](...args));
    } catch (error) {
      return resume(request, true, error);
    }
  }

  function failure({ kind, contents }: Request): SchemeError {
    if (kind === Kind.EXIT) {
      return Object.assign(new SchemeError(`exit with status ${contents[0]}`), { exitCode: contents[0] });
    }
    const [message, report, original, condition, ...cause] = contents as [string, string, ...unknown[]];
    const error = new SchemeError(message, report);
    error.condition = condition;
    if (cause.length) error.cause = cause[0];
    failures.set(error, original);
    return error;
  }

  function drive(start: () => Status, finish?: Finish): unknown {
    // Like JavaScript's own events, calls queue up behind a computation that has not ended.
    PACING: if (pause) {
      const retry = (): unknown => drive(start, finish);
      return pause.then(retry, retry);
    }
    if (gate.refusal) throw new Error(gate.refusal);
    PARTS: gate.beforeEntry?.();
    if (leaving) throw unwinding();
    if (depth >= MAX_DEPTH) throw new SchemeError("calls between Scheme and JavaScript are nested too deeply");
    if (needsReset && !depth) {
      needsReset = false;
      scheme?.recover();
    }
    setCell(Cell.DEPTH, ++depth);
    try {
      let outcome = step(start, !!finish && depth < 2);
      for (;;) {
        PACING: if (outcome === PAUSED) {
          const goOn = (start: () => Status): unknown => {
            pause = undefined;
            return drive(start, finish);
          };
          const giveUp = (error: unknown) => (): never => {
            throw error;
          };
          return pause!.then(
            () => goOn(wasm.proceed),
            (error) => goOn(giveUp(error)),
          );
        }
        if (!(outcome instanceof Request)) {
          if (depth < 2 && !finish) return outcome;
          needsReset = true;
          outcome = new Request(Kind.RETURN, 1, [outcome]);
        }
        const request = outcome as Request;
        const [first] = request.contents;
        if (request.level < depth) {
          leaving = request;
          throw unwinding();
        }
        if (request.kind === Kind.RETURN) return finish ? finish(first) : first;
        if (request.kind === Kind.AWAIT) return resumeAfter(first, request, finish);
        if (request.kind !== Kind.CALL) throw failure(request);
        const next = perform(request);
        // A jump goes on even if JavaScript caught the exception that was to unwind it.
        if (leaving) wasm.release(request.resumer);
        outcome = leaving ?? step(next, !!finish && depth < 2);
        leaving = undefined;
      }
    } finally {
      setCell(Cell.DEPTH, --depth);
    }
  }

  function resumeAfter(promise: unknown, request: Request, finish: Finish = (value) => value): Promise<unknown> {
    return Promise.resolve(promise).then(
      (value) => drive(resume(request, false, value), finish),
      (error) => drive(resume(request, true, error), finish),
    );
  }

  return { drive, heap, values, gate, functions, isConnected: () => !!scheme };
}

function unwinding(): Error {
  return new Error("a Scheme continuation has left this call");
}

function describeThrown(thrown: unknown): string {
  try {
    return String((thrown as Error | undefined)?.message ?? thrown);
  } catch {
    return "a JavaScript exception";
  }
}
