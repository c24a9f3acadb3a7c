// Calls between JavaScript and Scheme; `(schwa core loader)` is the other half.
//
// Scheme never calls JavaScript directly. It seals its stack and returns a request, and `drive`
// carries that out and resumes it. So no Wasm frame ever lies beneath a JavaScript one, and
// waiting for a promise is merely resuming later.
//
// Each callback nests a further `drive`. A request carries the level of the call that its
// continuation belongs to. A level below the present depth means that Scheme has jumped out of a
// callback, so the JavaScript frames in between are unwound by an exception first.
//
// Only the playground paces a module, so the standalone builds drop what is labelled `PACING`.

import { OUT_OF_MEMORY, SchemeError } from "./error.ts";
import type { RawExports } from "./exports.ts";
import { Cell, RequestKind as Kind, Status, Tag } from "./layout.ts";
import { connectValues } from "./values.ts";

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

export interface Bridge {
  drive: Drive;
  /** Whether the module has introduced itself, as one built for the web does first of all. */
  isConnected(): boolean;
}

export function connectBridge(wasm: RawExports, hostFunctions: Record<string, HostFunction>, pace?: Pace): Bridge {
  let depth = 0;
  /** Why Scheme cannot be entered just now. */
  let refusal: string | undefined;
  /** The request of a jump whose JavaScript frames are being unwound. */
  let leaving: Request | undefined;
  let pause: Promise<void> | undefined;
  /** Whether the body, or a call that was cut short, has left its dynamic state behind. */
  let needsReset = false;
  let scheme: Record<"enter" | "recover" | "describe", HostFunction> | undefined;
  /** Lets a condition that comes back through JavaScript be raised again as itself. */
  const failures = new WeakMap<object, unknown>();

  const values = connectValues(wasm, (handle, isProcedure) => {
    const procedure = (...args: unknown[]): unknown =>
      drive(() => {
        if (depth < 2 && args.length <= MAX_ARGUMENTS) return callHandle(handle, args);
        return callValue(scheme!.enter, [procedure, args]);
      });
    const opaque = { toString: () => scheme!.describe(opaque) };
    return isProcedure ? procedure : opaque;
  });

  const functions: Record<string, HostFunction> = {
    ...hostFunctions,
    "loader-connect"(recordType, procedureCode, enter, recover, describe) {
      // A program that called this again could have wrappers made with any code it liked.
      delete functions["loader-connect"];
      values.connect(recordType, procedureCode);
      scheme = { enter, recover, describe };
    },
  };

  function setCell(address: Cell, value: number): void {
    values.halves()[address >> 2] = value;
  }

  function writeArguments(args: unknown[]): void {
    for (let index = 0; index < args.length; index++) values.write(Cell.ARGUMENTS + 8 * index, args[index]);
  }

  function callHandle(handle: number, args: unknown[]): Status {
    writeArguments(args);
    wasm.fetch(handle);
    return wasm.call(args.length);
  }

  function callValue(procedure: HostFunction, args: unknown[]): Status {
    writeArguments(args);
    values.write(Cell.VALUE, procedure);
    return wasm.call(args.length);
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
    const halves = values.halves();
    if (halves[Cell.VALUE / 4 + 1] !== Tag.BOX) return values.read(Cell.VALUE);
    const vector = halves[halves[Cell.VALUE / 4] >>> 2] >>> 0;
    const field = (index: number): never => values.read(vector + 8 + 8 * index) as never;
    const kind: Kind = field(0);
    return new Request(kind, field(1), field(3), kind < Kind.RETURN ? values.hold(vector + 24) : -1);
  }

  /** Runs Wasm until it gives a value, a request or `PAUSED`. */
  function step(start: () => Status, canWait: boolean): unknown {
    refusal = "Scheme is busy; it cannot be called from an output callback or a getter";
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
        const report = new Uint8Array(wasm.memory.buffer, Cell.ARGUMENTS, values.halves()[Cell.EXPLANATION_BYTES / 4]);
        throw new SchemeError(OUT_OF_MEMORY, new TextDecoder().decode(report) || undefined);
      }
      if (status) throw new SchemeError("interrupted");
      return readOutcome();
    } catch (error) {
      needsReset = true;
      wasm.reset();
      throw error;
    } finally {
      if (values.halves()[Cell.COLLECTING / 4]) {
        refusal = "this instance was stopped during a collection and cannot be used again";
      } else {
        try {
          values.sweep();
          wasm.flush();
        } finally {
          refusal = undefined;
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
    if (refusal) throw new Error(refusal);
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

  return { drive, isConnected: () => !!scheme };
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
