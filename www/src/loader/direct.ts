// Direct calls from Scheme: the module's import calls the function at once, on top of the Wasm frames.
//
// That is all there is to it unless the function throws or calls Scheme. Then Scheme's stack is
// sealed after the fact and set aside, so that the callback finds what it would under a request.
// Afterwards Scheme asks for the outcome by a request, and `bridge.ts` settles errors and jumps.

import { Address, Cell, Tag } from "./layout.ts";
import type { Part } from "./part.ts";

export const directCalls: Part = ({ wasm, heap, values, gate, functions }) => {
  const { halves, low } = heap;
  /** Literals lie below the heap and never move, so each key is decoded once. */
  const literals = new Map<number, string>();
  let heapStart = 0;
  let stackPointer = 0;
  /** Handles on the continuations of the calls that have been set aside. */
  const waiting: number[] = [];
  let outcome: (() => unknown) | undefined;

  const setCell = (address: Cell, value: number): number => (halves()[address >> 2] = value);

  function read(address: number): unknown {
    if (heap.high(address) !== Tag.CONSTANT_STRING) return values.read(address);
    const string = low(address);
    let text = literals.get(string);
    if (text === undefined) {
      text = heap.readString(string);
      if (string >= Address.STATIC_START && string < heapStart) literals.set(string, text);
    }
    return text;
  }

  function readArguments(request: number): unknown[] {
    const memory = halves();
    const args = new Array(low(request) - 1);
    for (let index = 0; index < args.length; index++) args[index] = read(request + 16 + 8 * index);
    // Making a handle may grow memory, which ends the loans before it.
    return memory.length ? args : readArguments(request);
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

  /** The request is `#(name argument ...)`. To leave the value cell alone is to decline. */
  function callDirectly(sp: number, request: number, staticEnd: number): void {
    request >>>= 0;
    heapStart = staticEnd;
    const target = functions[read(request + 8) as string];
    if (!target) return;
    const args = readArguments(request);
    const { refusal } = gate;
    stackPointer = sp;
    gate.refusal = undefined;
    gate.beforeEntry = setAside;
    let result: unknown;
    let threw = false;
    try {
      result = target(...args);
    } catch (error) {
      threw = true;
      result = error;
    }
    gate.refusal = refusal;
    if (threw || !gate.beforeEntry) return keepOutcome(threw, result);
    gate.beforeEntry = undefined;
    values.write(Cell.ARGUMENTS, result);
    values.loans?.revoke();
    heap.copy(Cell.ARGUMENTS, Cell.VALUE);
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
