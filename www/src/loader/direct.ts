// Direct calls from Scheme: the module's import calls the function at once, on top of the Wasm frames.
//
// That is all there is to it unless the function throws or calls Scheme. Then Scheme's stack is
// sealed after the fact and set aside, so that the callback finds what it would under a request.
// Afterwards Scheme asks for the outcome by a request, and `bridge.ts` settles errors and jumps.

import type { HostFunction } from "./bridge.ts";
import { Address, Cell, High, Special, Tag } from "./layout.ts";
import type { Part } from "./part.ts";

const double = new Float64Array(1);
const doubleHalves = new Int32Array(double.buffer);

export const directCalls: Part = ({ wasm, heap, values, gate, functions }) => {
  const { halves } = heap;
  /** Literals lie below the heap and never move, so each key is decoded once. */
  const literals = new Map<number, string>();
  const targets = new Map<number, HostFunction | undefined>();
  let heapStart = 0;
  let stackPointer = 0;
  /** Handles on the continuations of the calls that have been set aside. */
  const waiting: number[] = [];
  let outcome: (() => unknown) | undefined;

  const setCell = (address: Cell, value: number): number => (halves()[address >> 2] = value);

  const isLiteral = (string: number): boolean => string >= Address.STATIC_START && string < heapStart;

  function readString(string: number): string {
    const text = heap.readString(string >>> 0);
    if (isLiteral(string)) literals.set(string, text);
    return text;
  }

  /** The word at this index of `memory`. The commonest values are read here, where an engine can inline it. */
  function read(memory: Int32Array, index: number): unknown {
    const payload = memory[index];
    const tag = memory[index + 1];
    if (tag === payload >> 31) return payload;
    if (tag >= High.FLONUM_OFFSET) {
      doubleHalves[0] = payload;
      doubleHalves[1] = tag - High.FLONUM_OFFSET;
      return double[0];
    }
    if (tag === Tag.CONSTANT_STRING) return literals.get(payload) ?? readString(payload);
    if (tag === Tag.BOOLEAN) return !!payload;
    const object = tag === Tag.RECORD ? values.unwrap!(memory, payload >>> 2) : undefined;
    return object ?? values.read(4 * index);
  }

  function findTarget(name: number): HostFunction | undefined {
    const target = functions[heap.readString(name >>> 0)];
    if (isLiteral(name)) targets.set(name, target);
    return target;
  }

  /** Reads `#(name argument ...)` and makes the call. Short ones need no array. */
  function call(target: HostFunction, request: number): unknown {
    const memory = halves();
    const count = memory[request >>> 2] - 1;
    const first = (request >>> 2) + 4;
    const a = count > 0 ? read(memory, first) : undefined;
    const b = count > 1 ? read(memory, first + 2) : undefined;
    const c = count > 2 ? read(memory, first + 4) : undefined;
    const d = count > 3 ? read(memory, first + 6) : undefined;
    const e = count > 4 ? read(memory, first + 8) : undefined;
    const f = count > 5 ? read(memory, first + 10) : undefined;
    let rest: unknown[] | undefined;
    for (let index = 6; index < count; index++) (rest ??= []).push(read(memory, first + 2 * index));
    // Making a handle may grow memory, which empties this view and ends the loans so far.
    if (!memory.length) return call(target, request);
    switch (count) {
      case 0:
        return target();
      case 1:
        return target(a);
      case 2:
        return target(a, b);
      case 3:
        return target(a, b, c);
      case 4:
        return target(a, b, c, d);
      case 5:
        return target(a, b, c, d, e);
      case 6:
        return target(a, b, c, d, e, f);
      default:
        return target(a, b, c, d, e, f, ...rest!);
    }
  }

  function setAside(): void {
    gate.beforeEntry = undefined;
    wasm.seal(stackPointer);
    setCell(Cell.UNSHARED_FRAMES, 0);
    setCell(Cell.NESTING, 0);
    heap.copy(Cell.CONTINUATION, Cell.VALUE);
    waiting.push(wasm.hold());
  }

  function takeUp(): void {
    const frames = waiting.pop()!;
    if (frames < 0) throw new Error("out of memory");
    wasm.fetch(frames);
    wasm.release(frames);
    heap.copy(Cell.VALUE, Cell.CONTINUATION);
    setCell(Cell.UNSHARED_FRAMES, 0);
    setCell(Cell.NESTING, 1);
    setCell(Cell.OUTCOME_KEPT, 1);
  }

  /** To leave the value cell alone is to decline. */
  function callDirectly(sp: number, request: number, staticEnd: number): void {
    heapStart = staticEnd;
    const name = halves()[(request >>> 2) + 2];
    const target = targets.get(name) ?? findTarget(name);
    if (!target) return;
    const { refusal } = gate;
    stackPointer = sp;
    gate.refusal = undefined;
    gate.beforeEntry = setAside;
    let result: unknown;
    let threw = false;
    try {
      result = call(target, request);
    } catch (error) {
      threw = true;
      result = error;
    }
    gate.refusal = refusal;
    if (threw || !gate.beforeEntry) return keepOutcome(threw, result);
    gate.beforeEntry = undefined;
    if (result === undefined) heap.store(Cell.VALUE, Tag.SPECIAL, Special.VOID);
    else {
      values.write(Cell.ARGUMENTS, result);
      heap.copy(Cell.ARGUMENTS, Cell.VALUE);
    }
    values.loans?.revoke();
  }

  function keepOutcome(threw: boolean, result: unknown): void {
    gate.beforeEntry?.();
    values.loans?.revoke();
    takeUp();
    outcome = () => {
      outcome = undefined;
      if (threw) throw result;
      return result;
    };
  }

  gate.answerImport = callDirectly;
  return { "loader-outcome": () => outcome!() };
};
