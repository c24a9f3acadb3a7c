// Copies the shape of a value out of the heap, for a diagram. The copy is small and plain, so it shows
// the value as it was, whatever the program does next. Nothing here runs Scheme or collects.

import type { RawExports } from "../../loader/exports.ts";
import { Cell, Tag } from "../../loader/layout.ts";

/** An atom as written, the index of a box, or null for a part that was left out. */
export type Field = string | number | null;

export interface Box {
  kind: "pair" | "vector" | "record";
  /** A record's type. */
  name?: string;
  /** A record's field names, or a vector's indices. */
  labels?: string[];
  fields: Field[];
}

/** The value itself comes first. */
export type Graph = Box[];

const MOST_FIELDS = 240;
const MOST_FIELDS_IN_A_BOX = 20;
const LONGEST_ATOM = 28;
/** Anything larger is named, since writing it out could take long. */
const LARGEST_WRITTEN_BYTES = 4096;

const tagOf = (value: bigint): number => Number(value >> 32n);
const addressOf = (value: bigint): number => Number(BigInt.asUintN(32, value));
/** An odd tag marks a constant of the type before it. */
const isOfType = (value: bigint, tag: Tag): boolean => (tagOf(value) & ~1) === tag;

class Reader {
  constructor(private readonly wasm: RawExports) {}

  /** The kind of box that a value is drawn as. A record with only hidden fields is an atom. */
  kind(value: bigint): Box["kind"] | undefined {
    if (isOfType(value, Tag.PAIR)) return "pair";
    if (isOfType(value, Tag.VECTOR)) return "vector";
    return tagOf(value) === Tag.RECORD && this.fieldName(value, 0) !== undefined ? "record" : undefined;
  }

  /** A box without its fields, and their values. */
  open(value: bigint): { box: Box; parts: (bigint | null)[] } {
    const address = addressOf(value);
    const kind = this.kind(value)!;
    if (kind === "pair") return { box: { kind, fields: [] }, parts: [this.word(address), this.word(address + 8)] };
    const isRecord = kind === "record";
    const labelAt = (index: number): string | undefined => {
      if (isRecord) return this.fieldName(value, index);
      return index < this.count(address) ? String(index) : undefined;
    };
    const labels: string[] = [];
    const parts: (bigint | null)[] = [];
    for (let label; parts.length < MOST_FIELDS_IN_A_BOX && (label = labelAt(parts.length)); ) {
      labels.push(label);
      parts.push(this.word(address + 8 * labels.length));
    }
    if (labelAt(parts.length)) {
      labels.push(isRecord ? "more" : `to ${this.count(address) - 1}`);
      parts.push(null);
    }
    const name = isRecord ? this.atom(this.word(this.count(address) + 8)).replace(/^<(.+)>$/, "$1") : undefined;
    return { box: { kind, name, labels, fields: [] }, parts };
  }

  atom(value: bigint): string {
    const tag = tagOf(value);
    const isText = isOfType(value, Tag.STRING);
    const isBytes = isOfType(value, Tag.BYTEVECTOR);
    const isNumeric = tag >= Tag.NUMERIC_VECTOR && tag <= Tag.LAST_POINTER;
    const isSized = isText || isBytes || isNumeric || tag === Tag.BIGNUM;
    if (isSized && this.count(addressOf(value)) > LARGEST_WRITTEN_BYTES) {
      return `#<long ${isText ? "string" : isBytes ? "bytevector" : isNumeric ? "vector" : "integer"}>`;
    }
    const characters = this.written(value);
    const shown = String.fromCodePoint(...characters.subarray(0, LONGEST_ATOM));
    return characters.length > LONGEST_ATOM ? `${shown}…` : shown;
  }

  /** A record's header points to `#(name field ...)`. Its fields are hidden from the first `%name` on. */
  private fieldName(record: bigint, index: number): string | undefined {
    const type = this.count(addressOf(record));
    if (index + 1 >= this.count(type)) return undefined;
    const symbol = this.word(type + 8 * (index + 2));
    const name = tagOf(symbol) === Tag.SYMBOL ? this.atom(symbol) : undefined;
    return name?.startsWith("%") ? undefined : name;
  }

  /** What the REPL would write, by the runtime's own printer, which a live module exports. */
  private written(value: bigint): Uint8Array | Uint32Array {
    const showedNames = this.count(Cell.SHOWS_NAMES);
    this.view().setUint32(Cell.SHOWS_NAMES, 1, true);
    const string = (this.wasm.written_form as (value: bigint) => bigint)(value);
    this.view().setUint32(Cell.SHOWS_NAMES, showedNames, true);
    if (!isOfType(string, Tag.STRING)) return new TextEncoder().encode("#<no memory left>");
    const body = this.word(addressOf(string) + 8);
    const Codes = tagOf(body) === Tag.WIDE_TEXT ? Uint32Array : Uint8Array;
    return new Codes(this.wasm.memory.buffer, addressOf(body) + 8, this.count(addressOf(string)));
  }

  private view(): DataView {
    return new DataView(this.wasm.memory.buffer);
  }

  private word(address: number): bigint {
    return this.view().getBigInt64(address, true);
  }

  /** The low half of a word, which in a header is a length or a record's type. */
  private count(address: number): number {
    return this.view().getUint32(address, true);
  }
}

/** Reads the boxes nearest to a value of a live module. Gives nothing for an atom. */
export function readGraph(wasm: RawExports, value: bigint): Graph | undefined {
  const reader = new Reader(wasm);
  if (!reader.kind(value)) return undefined;
  const opened: ReturnType<Reader["open"]>[] = [];
  const indices = new Map<number, number>();
  let room = MOST_FIELDS;

  function fieldFor(part: bigint | null): Field {
    if (part === null) return null;
    if (!reader.kind(part)) return reader.atom(part);
    const known = indices.get(addressOf(part));
    if (known !== undefined || room <= 0) return known ?? null;
    const next = reader.open(part);
    room -= Math.max(next.parts.length, 2);
    indices.set(addressOf(part), opened.length);
    return opened.push(next) - 1;
  }

  fieldFor(value);
  // The loop also visits the boxes that it adds.
  for (const { box, parts } of opened) box.fields = parts.map(fieldFor);
  return opened.map(({ box }) => box);
}
