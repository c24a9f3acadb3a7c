// Converts values by reading and writing the module's heap in place.
//
// Arrays are filled from a work list and not by recursion, so depth is no limit and shared or
// circular nesting is kept.
//
// Objects without a counterpart cross by reference. JavaScript holds a Scheme object through a
// strong handle, released when the wrapper is finalized. Scheme holds a JavaScript object
// through a wrapper on its heap, which the runtime watches and reports once it has died.

import { Data, readData, writeData } from "./data.ts";
import type { RawExports } from "./exports.ts";
import { HALF, type Heap, succeeded } from "./heap.ts";
import { Cell, Header, High, Special, Tag } from "./layout.ts";
import { divide, fromLimbs, narrow, toLimbs } from "./numbers.ts";

/** Makes an array or a typed array cross by reference instead of as a copy. */
export class Reference {
  constructor(readonly target: unknown) {}
}

/** How `(schwa core loader)` marks a value for another conversion. Lower marks are loans. */
const DEEP_MARK = -1;

/** Views of the heap itself, which `loans.ts` makes. */
export interface Loans {
  lend(address: number, mark: number): unknown;
  /** Writes the vector behind a view, if the value is one that is on loan. */
  takeBack(address: number, value: unknown): boolean;
  /** Ends the loans. This must come before Scheme runs. */
  revoke(): void;
}

export interface Values {
  loans?: Loans;
  /** The JavaScript object behind the record at this index of memory, if it is a wrapper. */
  unwrap?(memory: Int32Array, index: number): unknown;
  read(address: number): unknown;
  write(address: number, value: unknown): void;
  /** A view of a bytevector's or a numeric vector's elements, unless they are complex. */
  viewOf(address: number): InstanceType<(typeof TYPED_ARRAYS)[number]> | undefined;
  /** Lets go of the JavaScript objects that Scheme has dropped. */
  sweep(): void;
  /** Learns the record type and the code of the wrappers that `(schwa core loader)` defines. */
  connect(recordType: number, procedureCode: number): void;
}

/** Makes the JavaScript face of a held Scheme object. The label says briefly what that is. */
export type Wrap = (handle: number, isProcedure: boolean, label: string) => object;

/** In the order of the numeric vectors' tags, after the bytevector's. */
const TYPED_ARRAYS = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  BigUint64Array,
  BigInt64Array,
  Float32Array,
  Float64Array,
];

const double = new Float64Array(1);
const doubleHalves = new Int32Array(double.buffer);

/** Unless `takesTypedArrays`, the module has no use for a numeric vector, and only a `Uint8Array` is copied. */
export function connectValues(wasm: RawExports, heap: Heap, takesTypedArrays: unknown, wrap: Wrap): Values {
  const { halves, low, high, store, copy, reserve, reserveRaw } = heap;
  let recordType: number;
  let procedureCode: number;

  const schemeObjects = new Map<number | string, Pick<WeakRef<object>, "deref">>();
  const handles = new WeakMap<object, number>();
  // Some hosts, such as older Cloudflare Workers, hide collection. There a handle lasts as long as the instance.
  const finalizer =
    globalThis.FinalizationRegistry &&
    new FinalizationRegistry<[number | string, number]>(([identity, handle]) => {
      wasm.release(handle);
      if (!schemeObjects.get(identity)?.deref()) schemeObjects.delete(identity);
    });
  const jsObjects = new Map<number, unknown>();
  const watches = new Map<unknown, number>();

  /** The arrays of the conversion in progress. */
  const arraysRead = new Map<number, [array: unknown[], slots: number[]]>();
  const arraysWritten = new Map<unknown[], [start: number, length: number]>();

  function viewOf(address: number): ReturnType<Values["viewOf"]> {
    const type = TYPED_ARRAYS[Math.max(high(address) - Tag.NUMERIC_VECTOR + 1, 0)];
    const object = low(address);
    return type && new type(halves().buffer as ArrayBuffer, object + 8, low(object) / type.BYTES_PER_ELEMENT);
  }

  /** A record's type is a vector that starts with its name. */
  function labelOf(address: number): string {
    const tag = high(address);
    if (tag === Tag.SYMBOL) return `'${heap.readSymbol(address)}`;
    const name = tag === Tag.RECORD && low(low(address)) + 8;
    return `#<${name && high(name) === Tag.SYMBOL ? heap.readSymbol(name) : heap.isPair(address) ? "pair" : "scheme"}>`;
  }

  function readArray(address: number): unknown {
    const object = low(address);
    const known = arraysRead.get(object);
    if (known) return known[0];
    const slots = heap.slotsOf(address);
    if (!slots) return readHandle(address);
    const array: unknown[] = [];
    arraysRead.set(object, [array, slots]);
    return array;
  }

  function readHandle(address: number): object {
    const tag = high(address);
    const payload = low(address);
    store(Cell.VALUE, tag, payload);
    const identity = tag > Tag.LAST_POINTER ? `${tag} ${payload}` : succeeded(wasm.identify());
    let wrapper = schemeObjects.get(identity)?.deref();
    if (!wrapper) {
      store(Cell.VALUE, tag, payload);
      const handle = heap.keep(Cell.VALUE);
      wrapper = wrap(handle, tag === Tag.PROCEDURE, labelOf(Cell.VALUE));
      schemeObjects.set(identity, finalizer ? new WeakRef(wrapper) : { deref: () => wrapper });
      handles.set(wrapper, handle);
      finalizer?.register(wrapper, [identity, handle]);
    }
    return wrapper;
  }

  function readOne(address: number): unknown {
    const tag = high(address);
    const payload = low(address);
    if (tag >= -High.FIXNUM_LIMIT && tag < High.FIXNUM_LIMIT) return tag * HALF + payload;
    if (tag < 0 || tag >= High.FLONUM_OFFSET) {
      doubleHalves[0] = payload;
      doubleHalves[1] = tag - High.FLONUM_OFFSET;
      return double[0];
    }
    // Below `PROCEDURE`, an odd tag marks a constant of the type before it.
    switch (tag < Tag.PROCEDURE ? tag & ~1 : tag) {
      case Tag.BOOLEAN:
        return !!payload;
      case Tag.SPECIAL:
        return payload === Special.NULL ? [] : payload === Special.VOID ? undefined : readHandle(address);
      case Tag.STRING:
        return heap.readString(payload);
      case Tag.BYTEVECTOR:
        return viewOf(address)!.slice();
      case Tag.VALUES:
        return low(payload) ? readArray(address) : undefined;
      case Tag.PAIR:
      case Tag.VECTOR:
        return readArray(address);
      case Tag.BIGNUM: {
        const magnitude = fromLimbs(new BigUint64Array(halves().buffer, payload + 16, low(payload) / 8 - 1));
        return narrow(low(payload + 8) ? -magnitude : magnitude);
      }
      case Tag.RATNUM:
        return divide(BigInt(readOne(payload) as number), BigInt(readOne(payload + 8) as number));
      case Tag.RECORD:
        if (low(payload) !== recordType) break;
        return high(payload + 16) ? readMarked(payload + 8, low(payload + 16) | 0) : jsObjects.get(low(payload + 16));
      case Tag.PROCEDURE:
        return low(payload) === procedureCode ? jsObjects.get(low(payload + 16)) : readHandle(address);
    }
    const isNumeric = tag >= Tag.NUMERIC_VECTOR && tag <= Tag.LAST_POINTER;
    return (isNumeric && viewOf(address)?.slice()) || readHandle(address);
  }

  function readMarked(address: number, mark: number): unknown {
    PARTS: if (mark !== DEEP_MARK) return values.loans!.lend(address, mark);
    return readData(heap, address, readOne);
  }

  function writeInteger(address: number, integer: number | bigint): void {
    const upper = Math.floor(Number(integer) / HALF);
    if (upper >= -High.FIXNUM_LIMIT && upper < High.FIXNUM_LIMIT) return store(address, upper, Number(integer));
    const limbs = toLimbs(BigInt(integer < 0 ? -integer : integer));
    const bignum = reserveRaw(8 + 8 * limbs.length);
    store(bignum + 8, 0, +(integer < 0));
    new BigUint64Array(halves().buffer, bignum + 16, limbs.length).set(limbs);
    store(address, Tag.BIGNUM, bignum);
  }

  function writeTypedArray(address: number, array: ArrayBufferView): void {
    PARTS: if (values.loans?.takeBack(address, array)) return;
    const index = TYPED_ARRAYS.findIndex((type) => array instanceof type);
    if (index < 0 || (index && !takesTypedArrays)) return writeWrapper(address, array);
    const { byteLength } = array;
    const vector = reserveRaw(byteLength);
    store(address, index ? Tag.NUMERIC_VECTOR + index - 1 : Tag.BYTEVECTOR, vector);
    // A detached array is empty, and refuses to be copied.
    if (byteLength) viewOf(address)!.set(array as never);
  }

  function writeArray(address: number, array: unknown[]): void {
    const { length } = array;
    if (!length) return store(address, Tag.SPECIAL, Special.NULL);
    if (!arraysWritten.has(array)) arraysWritten.set(array, [reserve(16 * length), length]);
    store(address, Tag.PAIR, arraysWritten.get(array)![0]);
  }

  function sweep(): void {
    for (let watch; jsObjects.size && (watch = wasm.next_dead()) !== -1; jsObjects.delete(watch)) {
      watches.delete(jsObjects.get(watch));
    }
  }

  /** A wrapper's slots are itself, for a procedure's code to pass back, or else its class; and its watch. */
  function writeWrapper(address: number, object: unknown): void {
    sweep();
    const known = watches.get(object);
    if (known != null) {
      wasm.fetch_watched(known);
      return copy(Cell.VALUE, address);
    }
    const tag = typeof object === "function" ? Tag.PROCEDURE : Tag.RECORD;
    const wrapper = reserve(24);
    store(wrapper, Header.FIXED + 2, tag === Tag.RECORD ? recordType : procedureCode);
    if (tag === Tag.RECORD) heap.writeString(wrapper + 8, classOf(object));
    else store(wrapper + 8, tag, wrapper);
    store(Cell.VALUE, tag, wrapper);
    const watch = succeeded(wasm.watch());
    store(wrapper + 16, 0, watch);
    store(address, tag, wrapper);
    watches.set(object, watch);
    jsObjects.set(watch, object);
  }

  function writeOne(address: number, value: unknown): void {
    if (typeof value === "number") {
      if (Number.isSafeInteger(value) && !Object.is(value, -0)) return writeInteger(address, value);
      // Any other NaN could read as a tagged value.
      if (isNaN(value)) return store(address, High.CANONICAL_NAN + High.FLONUM_OFFSET, 0);
      double[0] = value;
      store(address, doubleHalves[1] + High.FLONUM_OFFSET, doubleHalves[0]);
    } else if (typeof value === "string") heap.writeString(address, value);
    else if (typeof value === "boolean") store(address, Tag.BOOLEAN, +value);
    else if (typeof value === "bigint") writeInteger(address, value);
    else if (value === undefined) store(address, Tag.SPECIAL, Special.VOID);
    else if (Array.isArray(value)) writeArray(address, value);
    else if (ArrayBuffer.isView(value)) writeTypedArray(address, value);
    else if (value instanceof Data) writeData(wasm, heap, address, value, writeOne);
    else if (handles.has(value as object)) {
      wasm.fetch(handles.get(value as object)!);
      copy(Cell.VALUE, address);
    } else if (value instanceof Reference) {
      const { target } = value;
      (Array.isArray(target) || ArrayBuffer.isView(target) ? writeWrapper : writeOne)(address, target);
    } else writeWrapper(address, value);
  }

  // A map's iterator also visits the entries that are added along the way.
  function fillArrays(): void {
    for (const [array, slots] of arraysRead.values()) for (const slot of slots) array.push(readOne(slot));
  }

  function fillLists(): void {
    for (const [array, [start, length]] of arraysWritten) {
      for (let index = 0, pair = start; index < length; pair += 16) {
        writeOne(pair, array[index]);
        if (++index < length) store(pair + 8, Tag.PAIR, pair + 16);
        else store(pair + 8, Tag.SPECIAL, Special.NULL);
      }
    }
  }

  const values: Values = {
    viewOf,
    read(address) {
      try {
        const value = readOne(address);
        if (arraysRead.size) fillArrays();
        return value;
      } finally {
        if (arraysRead.size) arraysRead.clear();
      }
    },
    write(address, value) {
      try {
        writeOne(address, value);
        if (arraysWritten.size) fillLists();
      } finally {
        if (arraysWritten.size) arraysWritten.clear();
      }
    },
    sweep,
    connect(type, code) {
      recordType = type;
      procedureCode = code;
    },
  };
  PARTS: values.unwrap = (memory, index) =>
    memory[index] === recordType && memory[index + 5] === 0 ? jsObjects.get(memory[index + 4]) : undefined;
  return values;
}

function classOf(object: unknown): string {
  try {
    return {}.toString.call(object).slice("[object ".length, -1);
  } catch {
    // A proxy may refuse even this.
    return "Object";
  }
}
