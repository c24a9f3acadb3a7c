// Lends JavaScript a view of a vector where it lies in the heap.
//
// The collector moves objects, so a view that outlived its loan could corrupt the heap. Growing
// memory by nothing detaches its buffer, and that empties every view before Scheme runs again.

import type { Core } from "./part.ts";
import type { Loans } from "./values.ts";

/** The mark of a plain loan. An image's is lower by its width. */
const LOAN_MARK = -2;

export function keepLoans({ wasm, heap, values }: Core): Loans {
  const lent = new Map<unknown, [tag: number, vector: number]>();
  return {
    lend(address, mark) {
      const view = values.viewOf(address)!;
      lent.set(view, [heap.high(address), heap.low(address)]);
      if (mark === LOAN_MARK) return view;
      const pixels = new Uint8ClampedArray(view.buffer as ArrayBuffer, view.byteOffset, view.byteLength);
      const width = LOAN_MARK - mark;
      // Node has no ImageData, but its canvas libraries take an object of the same shape.
      if (!globalThis.ImageData) return { data: pixels, width, height: pixels.length / 4 / width };
      return new ImageData(pixels, width);
    },
    takeBack(address, value) {
      const vector = lent.get(value);
      if (vector) heap.store(address, ...vector);
      return !!vector;
    },
    revoke() {
      if (!lent.size) return;
      lent.clear();
      wasm.memory.grow(0);
    },
  };
}
