// Converts values by reading and writing the module's heap in place.
//
// Nothing that runs here collects, so addresses stay good for a whole conversion; only the view
// of memory goes stale, when an allocation grows it. A Scheme value is named by the address of a
// word that holds it. Arrays are filled from a work list and not by recursion, so depth is no
// limit and shared or circular nesting is kept.
//
// Objects without a counterpart cross by reference. JavaScript holds a Scheme object through a
// strong handle, released when the wrapper is finalized. Scheme holds a JavaScript object
// through a wrapper on its heap, which the runtime watches and reports once it has died.

import { OUT_OF_MEMORY, SchemeError } from "./error.ts";
import type { RawExports } from "./exports.ts";
import { Cell, Header, High, Special, Tag } from "./layout.ts";
import { divide, fromLimbs, narrow, toLimbs } from "./numbers.ts";

/** Makes an array or a `Uint8Array` cross by reference instead of as a copy. */
export class Reference {
  constructor(readonly target: unknown) {}
}

export interface Values {
  /** Memory as 32-bit halves. Do not keep it across anything that allocates. */
  halves(): Int32Array;
  read(address: number): unknown;
  write(address: number, value: unknown): void;
  /** Takes a strong handle on the value at this address. */
  hold(address: number): number;
  /** Lets go of the JavaScript objects that Scheme has dropped. */
  sweep(): void;
  /** Learns the record type and the code of the wrappers that `(schwa core loader)` defines. */
  connect(recordType: number, procedureCode: number): void;
}

/** Makes the JavaScript face of a held Scheme object. */
export type Wrap = (handle: number, isProcedure: boolean) => object;

const HALF = 2 ** 32;
const CHARACTERS_AT_ONCE = 4096;

const double = new Float64Array(1);
const doubleHalves = new Int32Array(double.buffer);

export function connectValues(wasm: RawExports, wrap: Wrap): Values {
  let view = new Int32Array();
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

  const halves = (): Int32Array => (view.length ? view : (view = new Int32Array(wasm.memory.buffer)));
  const low = (address: number): number => halves()[address >>> 2] >>> 0;
  const high = (address: number): number => halves()[(address >>> 2) + 1];
  const bytesAt = (address: number, length: number): Uint8Array => new Uint8Array(halves().buffer, address, length);
  const isPair = (address: number): boolean => (high(address) & ~1) === Tag.PAIR;

  function store(address: number, highHalf: number, lowHalf: number): void {
    halves()[address >>> 2] = lowHalf;
    view[(address >>> 2) + 1] = highHalf;
  }

  const copy = (from: number, to: number): void => store(to, high(from), low(from));

  function succeeded(id: number): number {
    if (id === -1) throw new SchemeError(OUT_OF_MEMORY);
    return id;
  }

  function hold(address: number): number {
    copy(address, Cell.VALUE);
    return succeeded(wasm.hold());
  }

  /** Zeroes are fixnums, so the heap stays sound if a conversion stops halfway. */
  function allocate(bytes: number): number {
    bytes = Math.ceil(bytes / 8) * 8;
    const address = succeeded((bytes < HALF && wasm.allocate(bytes)) || -1) >>> 0;
    halves().fill(0, address / 4, (address + bytes) / 4);
    return address;
  }

  function allocateRaw(bytes: number): number {
    const address = allocate(8 + bytes);
    store(address, Header.RAW, bytes);
    return address;
  }

  function readString(string: number): string {
    const length = low(string);
    const start = low(string + 8) + 8;
    const isWide = high(string + 8) === Tag.WIDE_TEXT;
    const codes = isWide ? new Uint32Array(view.buffer, start, length) : bytesAt(start, length);
    let text = "";
    for (let done = 0; done < length; done += CHARACTERS_AT_ONCE) {
      text += String.fromCodePoint.apply(null, codes.subarray(done, done + CHARACTERS_AT_ONCE) as never);
    }
    return text;
  }

  /** The addresses of a list's elements; nothing if it is dotted or circular. */
  function listSlots(address: number): number[] | undefined {
    const slots = [];
    for (; isPair(address); address = low(address) + 8) {
      if (low(address) === slots[slots.length >> 1]) return;
      slots.push(low(address));
    }
    return high(address) === Tag.SPECIAL && low(address) === Special.NULL ? slots : undefined;
  }

  function vectorSlots(vector: number): number[] {
    const slots = [];
    for (let index = 1; index <= low(vector); index++) slots.push(vector + 8 * index);
    return slots;
  }

  function readArray(address: number): unknown {
    const object = low(address);
    const known = arraysRead.get(object);
    if (known) return known[0];
    const slots = isPair(address) ? listSlots(address) : vectorSlots(object);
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
      const handle = hold(Cell.VALUE);
      wrapper = wrap(handle, tag === Tag.PROCEDURE);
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
        return readString(payload);
      case Tag.BYTEVECTOR:
        return bytesAt(payload + 8, low(payload)).slice();
      case Tag.VALUES:
        return low(payload) ? readArray(address) : undefined;
      case Tag.PAIR:
      case Tag.VECTOR:
        return readArray(address);
      case Tag.BIGNUM: {
        const magnitude = fromLimbs(new BigUint64Array(view.buffer, payload + 16, low(payload) / 8 - 1));
        return narrow(low(payload + 8) ? -magnitude : magnitude);
      }
      case Tag.RATNUM:
        return divide(BigInt(readOne(payload) as number), BigInt(readOne(payload + 8) as number));
      case Tag.RECORD:
        return low(payload) === recordType ? jsObjects.get(low(payload + 16)) : readHandle(address);
      case Tag.PROCEDURE:
        return low(payload) === procedureCode ? jsObjects.get(low(payload + 16)) : readHandle(address);
    }
    return readHandle(address);
  }

  function writeInteger(address: number, integer: number | bigint): void {
    const upper = Math.floor(Number(integer) / HALF);
    if (upper >= -High.FIXNUM_LIMIT && upper < High.FIXNUM_LIMIT) return store(address, upper, Number(integer));
    const limbs = toLimbs(BigInt(integer < 0 ? -integer : integer));
    const bignum = allocateRaw(8 + 8 * limbs.length);
    store(bignum + 8, 0, +(integer < 0));
    new BigUint64Array(view.buffer, bignum + 16, limbs.length).set(limbs);
    store(address, Tag.BIGNUM, bignum);
  }

  function writeString(address: number, text: string): void {
    // A lone surrogate is no character, so it becomes U+FFFD.
    const wide = /[^\0-\xff]/.test(text) && Array.from(text.replace(/\p{Cs}/gu, "\ufffd"), (c) => c.codePointAt(0)!);
    const { length } = wide || text;
    const body = allocateRaw(wide ? 4 * length : length);
    if (wide) halves().set(wide, body / 4 + 2);
    else for (let bytes = bytesAt(body + 8, length), i = 0; i < length; i++) bytes[i] = text.charCodeAt(i);
    const string = allocate(16);
    store(string, Header.FIXED + 1, length);
    store(string + 8, wide ? Tag.WIDE_TEXT : Tag.BYTEVECTOR, body);
    store(address, Tag.STRING, string);
  }

  function writeArray(address: number, array: unknown[]): void {
    const { length } = array;
    if (!length) return store(address, Tag.SPECIAL, Special.NULL);
    if (!arraysWritten.has(array)) arraysWritten.set(array, [allocate(16 * length), length]);
    store(address, Tag.PAIR, arraysWritten.get(array)![0]);
  }

  function sweep(): void {
    for (let watch; jsObjects.size && (watch = wasm.next_dead()) !== -1; jsObjects.delete(watch)) {
      watches.delete(jsObjects.get(watch));
    }
  }

  /** A wrapper's slots are itself, for a procedure's code to pass back, and its watch. */
  function writeWrapper(address: number, object: unknown): void {
    sweep();
    const known = watches.get(object);
    if (known != null) {
      wasm.fetch_watched(known);
      return copy(Cell.VALUE, address);
    }
    const tag = typeof object === "function" ? Tag.PROCEDURE : Tag.RECORD;
    const wrapper = allocate(24);
    store(wrapper, Header.FIXED + 2, tag === Tag.RECORD ? recordType : procedureCode);
    store(wrapper + 8, tag, wrapper);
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
    } else if (typeof value === "string") writeString(address, value);
    else if (typeof value === "boolean") store(address, Tag.BOOLEAN, +value);
    else if (typeof value === "bigint") writeInteger(address, value);
    else if (value === undefined) store(address, Tag.SPECIAL, Special.VOID);
    else if (Array.isArray(value)) writeArray(address, value);
    else if (value instanceof Uint8Array) {
      const { length } = value;
      const bytevector = allocateRaw(length);
      bytesAt(bytevector + 8, length).set(value);
      store(address, Tag.BYTEVECTOR, bytevector);
    } else if (handles.has(value as object)) {
      wasm.fetch(handles.get(value as object)!);
      copy(Cell.VALUE, address);
    } else if (value instanceof Reference) {
      const { target } = value;
      (Array.isArray(target) || target instanceof Uint8Array ? writeWrapper : writeOne)(address, target);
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

  return {
    halves,
    hold,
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
}
