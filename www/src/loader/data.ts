// Deep conversion, in the shapes of SRFI 180's JSON: an object is an association list with symbols
// for keys, an array is a vector, and `null` is a symbol.
//
// Both directions work through a map, whose iterator also visits what is added along the way. So
// depth is no limit, and shared or circular nesting is kept.

import type { RawExports } from "./exports.ts";
import { type Heap, succeeded } from "./heap.ts";
import { Cell, Header, Special, Tag } from "./layout.ts";

/** Makes a value cross as Scheme data. Its getters run here, before the heap is touched. */
export class Data {
  /** The elements of each array in it, and the entries of each plain object. */
  readonly containers = new Map<unknown, unknown[]>();

  constructor(readonly target: unknown) {
    const pending = new Set([target]);
    for (const value of pending) {
      const isPlain = !!value && [Object.prototype, null].includes(Object.getPrototypeOf(value));
      const parts = Array.isArray(value) ? [...value] : isPlain && Object.entries(value as object);
      if (!parts) continue;
      this.containers.set(value, parts);
      for (const part of parts) {
        const inner = isPlain ? part[1] : part;
        if (typeof inner === "object") pending.add(inner);
      }
    }
  }
}

export function readData(heap: Heap, start: number, readOther: (address: number) => unknown): unknown {
  const { low, high, isPair, readSymbol } = heap;
  const made = new Map<number, [container: object, slots: number[]]>();
  const isKey = (address: number): boolean => high(address) === Tag.SYMBOL || (high(address) & ~1) === Tag.STRING;
  const isEntry = (address: number): boolean => isPair(address) && isKey(low(address));

  function read(address: number): unknown {
    const tag = high(address);
    const object = low(address);
    if (tag === Tag.SPECIAL && object === Special.NULL) return {};
    if (tag === Tag.SYMBOL) return readSymbol(address) === "null" ? null : readSymbol(address);
    if (!isPair(address) && (tag & ~1) !== Tag.VECTOR) return readOther(address);
    if (!made.has(object)) {
      const slots = heap.slotsOf(address);
      if (!slots) return readOther(address);
      made.set(object, [isPair(address) && slots.every(isEntry) ? {} : [], slots]);
    }
    return made.get(object)![0];
  }

  const result = read(start);
  for (const [container, slots] of made.values()) {
    for (const slot of slots) {
      if (Array.isArray(container)) {
        container.push(read(slot));
        continue;
      }
      // As for `assq`, the first entry counts. Assigning `__proto__` would set the prototype.
      const key = `${read(low(slot))}`;
      if (Object.hasOwn(container, key)) continue;
      const value = read(low(slot) + 8);
      Object.defineProperty(container, key, { value, writable: true, enumerable: true, configurable: true });
    }
  }
  return result;
}

type Write = (address: number, value: unknown) => void;

export function writeData(wasm: RawExports, heap: Heap, start: number, data: Data, writeOther: Write): void {
  const { store } = heap;
  const { containers } = data;
  const made = new Map<unknown, number>();
  const symbols = new Map<string, number>();

  function writeSymbol(address: number, name: string): void {
    if (!symbols.has(name)) {
      heap.writeString(Cell.VALUE, name);
      succeeded(wasm.intern_symbol() || -1);
      symbols.set(name, heap.low(Cell.VALUE));
    }
    store(address, Tag.SYMBOL, symbols.get(name)!);
  }

  function write(address: number, value: unknown): void {
    const parts = containers.get(value);
    const isArray = Array.isArray(value);
    if (!parts) return value === null ? writeSymbol(address, "null") : writeOther(address, value);
    if (!isArray && !parts.length) return store(address, Tag.SPECIAL, Special.NULL);
    if (!made.has(value)) made.set(value, heap.reserve(isArray ? 8 + 8 * parts.length : 32 * parts.length));
    if (isArray) store(made.get(value)!, Header.VECTOR, parts.length);
    store(address, isArray ? Tag.VECTOR : Tag.PAIR, made.get(value)!);
  }

  write(start, data.target);
  for (const [value, object] of made) {
    containers.get(value)!.forEach((part, index, { length }) => {
      if (Array.isArray(value)) return write(object + 8 + 8 * index, part);
      // A pair of the list, and after it the entry's.
      const pair = object + 32 * index;
      const [key, field] = part as [string, unknown];
      store(pair, Tag.PAIR, pair + 16);
      if (index + 1 < length) store(pair + 8, Tag.PAIR, pair + 32);
      else store(pair + 8, Tag.SPECIAL, Special.NULL);
      writeSymbol(pair + 16, key);
      write(pair + 24, field);
    });
  }
}
