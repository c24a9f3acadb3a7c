// The module's heap, word by word. A Scheme value is named by the address of a word that holds it.
//
// Nothing here collects, so addresses stay good until Scheme next runs; only the view of memory
// goes stale, when an allocation grows it.

import { OUT_OF_MEMORY, SchemeError } from "./error.ts";
import type { RawExports } from "./exports.ts";
import { Cell, Header, Special, Tag } from "./layout.ts";

export interface Heap {
  /** Memory as 32-bit halves. Do not keep it across anything that allocates. */
  halves(): Int32Array;
  low(address: number): number;
  high(address: number): number;
  store(address: number, highHalf: number, lowHalf: number): void;
  copy(from: number, to: number): void;
  bytesAt(address: number, length: number): Uint8Array;
  /** Takes a strong handle on the value at this address. */
  keep(address: number): number;
  /** Zeroes are fixnums, so the heap stays sound if a conversion stops halfway. */
  reserve(bytes: number): number;
  /** An object of this many bytes, which the caller fills. */
  reserveRaw(bytes: number): number;
  /** `string` is the address of the object itself. */
  readString(string: number): string;
  writeString(address: number, text: string): void;
  /** The name of a symbol. */
  readSymbol(address: number): string;
  isPair(address: number): boolean;
  /** The addresses of the elements of a list or a vector; nothing if a list is dotted or circular. */
  slotsOf(address: number): number[] | undefined;
}

export const HALF = 2 ** 32;
const CHARACTERS_AT_ONCE = 4096;
/** Up to here, a loop makes a string sooner than a view does. */
const SHORT_STRING = 12;

export function succeeded(id: number): number {
  if (id === -1) throw new SchemeError(OUT_OF_MEMORY);
  return id;
}

export function openHeap(wasm: RawExports): Heap {
  let view = new Int32Array();

  const halves = (): Int32Array => (view.length ? view : (view = new Int32Array(wasm.memory.buffer)));
  const low = (address: number): number => halves()[address >>> 2] >>> 0;
  const high = (address: number): number => halves()[(address >>> 2) + 1];
  const bytesAt = (address: number, length: number): Uint8Array => new Uint8Array(halves().buffer, address, length);
  const isPair = (address: number): boolean => (high(address) & ~1) === Tag.PAIR;
  const copy = (from: number, to: number): void => store(to, high(from), low(from));
  const allocate = (bytes: number): number => succeeded((bytes < HALF - 8 && wasm.allocate(bytes)) || -1) >>> 0;

  function store(address: number, highHalf: number, lowHalf: number): void {
    halves()[address >>> 2] = lowHalf;
    view[(address >>> 2) + 1] = highHalf;
  }

  function keep(address: number): number {
    copy(address, Cell.VALUE);
    return succeeded(wasm.hold());
  }

  function reserve(bytes: number): number {
    const address = allocate(bytes);
    halves().fill(0, address / 4, (address + bytes) / 4);
    return address;
  }

  function reserveRaw(bytes: number): number {
    const address = allocate(8 + bytes);
    // The padding is zero.
    store(address + Math.ceil(bytes / 8) * 8, 0, 0);
    store(address, Header.RAW, bytes);
    return address;
  }

  function readString(string: number): string {
    const length = low(string);
    const start = low(string + 8) + 8;
    const isWide = high(string + 8) === Tag.WIDE_TEXT;
    let text = "";
    if (!isWide && length <= SHORT_STRING) {
      for (let at = start; at < start + length; at++) text += String.fromCharCode((low(at) >> (8 * (at & 3))) & 255);
      return text;
    }
    const codes = isWide ? new Uint32Array(view.buffer, start, length) : bytesAt(start, length);
    for (let done = 0; done < length; done += CHARACTERS_AT_ONCE) {
      text += String.fromCodePoint.apply(null, codes.subarray(done, done + CHARACTERS_AT_ONCE) as never);
    }
    return text;
  }

  function writeString(address: number, text: string): void {
    // A lone surrogate is no character, so it becomes U+FFFD.
    const wide = /[^\0-\xff]/.test(text) && Array.from(text.replace(/\p{Cs}/gu, "\ufffd"), (c) => c.codePointAt(0)!);
    const { length } = wide || text;
    const body = reserveRaw(wide ? 4 * length : length);
    if (wide) halves().set(wide, body / 4 + 2);
    else for (let bytes = bytesAt(body + 8, length), i = 0; i < length; i++) bytes[i] = text.charCodeAt(i);
    const string = allocate(16);
    store(string, Header.FIXED + 1, length);
    store(string + 8, wide ? Tag.WIDE_TEXT : Tag.BYTEVECTOR, body);
    store(address, Tag.STRING, string);
  }

  function readSymbol(address: number): string {
    copy(address, Cell.VALUE);
    wasm.name_symbol();
    return readString(low(Cell.VALUE));
  }

  function slotsOf(address: number): number[] | undefined {
    const slots = [];
    if (!isPair(address)) {
      const vector = low(address);
      for (let index = 1; index <= low(vector); index++) slots.push(vector + 8 * index);
      return slots;
    }
    for (; isPair(address); address = low(address) + 8) {
      if (low(address) === slots[slots.length >> 1]) return;
      slots.push(low(address));
    }
    return high(address) === Tag.SPECIAL && low(address) === Special.NULL ? slots : undefined;
  }

  const words = { halves, low, high, store, copy, bytesAt, keep, reserve, reserveRaw };
  return { ...words, readString, writeString, readSymbol, isPair, slotsOf };
}
