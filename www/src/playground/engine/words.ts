// Reads values in a live module's heap. Nothing here runs Scheme or collects, so an address stays
// good until the program goes on.

import type { RawExports } from "../../loader/exports.ts";
import { High, Special, Tag } from "../../loader/layout.ts";
import { type Graph, readGraph } from "./graph.ts";

/** A value as it was when it was shown. */
export interface Shown {
  text: string;
  graph?: Graph;
}

export const special = (payload: Special): bigint => (BigInt(Tag.SPECIAL) << 32n) | BigInt(payload);
export const VOID = special(Special.VOID);
export const tagOf = (value: bigint): number => Number(value >> 32n);
export const addressOf = (value: bigint): number => Number(BigInt.asUintN(32, value));

const CHARACTERS_AT_ONCE = 4096;

export class Words {
  private words = new BigInt64Array();

  constructor(private readonly wasm: RawExports) {}

  /** An element of a vector or of multiple values, or the body of a string. */
  slot(object: bigint, index: number): bigint {
    return this.word(addressOf(object) + 8 + 8 * index);
  }

  /** The elements from `start` on. */
  slots(object: bigint, start = 0): bigint[] {
    const slots = [];
    for (let index = start, length = this.length(object); index < length; index++) slots.push(this.slot(object, index));
    return slots;
  }

  /** What an expression gave: any number of values, without those that mean nothing. */
  results(value: bigint): bigint[] {
    return (tagOf(value) === Tag.VALUES ? this.slots(value) : [value]).filter((result) => result !== VOID);
  }

  /** With its diagram, and labels for its cycles. */
  show(value: bigint, room: number): Shown {
    return { text: this.text(value, room, true), graph: readGraph(this.wasm, value) };
  }

  /** Without `findsCycles`, this takes no longer for a large value than for a small one. */
  text(value: bigint, room: number, findsCycles = false): string {
    const tag = tagOf(value);
    if (tag >= -High.FIXNUM_LIMIT && tag < High.FIXNUM_LIMIT) return String(value);
    const abridge = this.wasm.abridged_form as (value: bigint, room: number, findsCycles: number) => bigint;
    return this.string(abridge(value, room, Number(findsCycles)));
  }

  /** The lines of a backtrace for the computation that has been interrupted. */
  interruptedPlaces(): string {
    return this.string((this.wasm.interrupted_places as () => bigint)()).trimEnd();
  }

  private string(string: bigint): string {
    if (tagOf(string) !== Tag.STRING) return "#<no memory left>";
    const body = this.slot(string, 0);
    const Codes = tagOf(body) === Tag.WIDE_TEXT ? Uint32Array : Uint8Array;
    const codes = new Codes(this.words.buffer, addressOf(body) + 8, this.length(string));
    let text = "";
    for (let done = 0; done < codes.length; done += CHARACTERS_AT_ONCE) {
      text += String.fromCodePoint.apply(null, codes.subarray(done, done + CHARACTERS_AT_ONCE) as never);
    }
    return text;
  }

  private length(object: bigint): number {
    return addressOf(this.word(addressOf(object)));
  }

  private word(address: number): bigint {
    // A view is empty once the memory has grown.
    if (!this.words.length) this.words = new BigInt64Array(this.wasm.memory.buffer);
    return this.words[address / 8];
  }
}
